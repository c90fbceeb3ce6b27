// Strata and clusters, and the sharing of a size among strata.
"use strict";

/**
 * Each row's number among the groups with equal cells in these columns, and each group's first row.
 * @param {Table} table
 * @param {string[]} names
 */
function numberGroups(table, names) {
  const columns = names.map((name) => column(table, name));
  /** @type {Map<string, number>} */
  const numbered = new Map();
  /** @type {number[]} */
  const first = [];
  const number = table.records.map((_, row) => {
    // No cell holds a NUL.
    const key = columns.length === 1 ? columns[0][row] : columns.map((cells) => cells[row]).join("\0");
    if (!numbered.has(key)) numbered.set(key, first.push(row) - 1);
    return numbered.get(key) ?? 0;
  });
  return { number, first, cells: (/** @type {number} */ group) => columns.map((cells) => cells[first[group]]) };
}

/**
 * For each group, the places in `number` that have it.
 * @param {number[]} number
 * @param {number} count
 */
function membersOf(number, count) {
  const members = Array.from({ length: count }, () => /** @type {number[]} */ ([]));
  number.forEach((group, i) => members[group].push(i));
  return members;
}

/**
 * The text by which a stratum's cell settles a tie, or null if it comes last.
 * @param {Table} table
 * @param {string} cell
 */
function tieText(table, cell) {
  const text = unguarded(cell);
  if (text === "NA") return null;
  return table.types === null ? text : unguarded(text);
}

/**
 * Compares lists of texts by code points, with missing ones last.
 * @param {(string | null)[]} a
 * @param {(string | null)[]} b
 */
function byCodePoints(a, b) {
  const sortable = (/** @type {string | null} */ text) =>
    text === null ? "\u0100" : Array.from(ENCODER.encode(text), (byte) => String.fromCharCode(byte)).join("");
  const j = a.findIndex((text, i) => text !== b[i]);
  return j < 0 ? 0 : byText(sortable(a[j]), sortable(b[j]));
}

/**
 * @param {number} total
 * @param {number[]} counts
 * @param {(i: number, j: number) => number} onTie
 */
function largestRemainders(total, counts, onTie) {
  const all = sum(counts.map(BigInt)) || 1n;
  const quotas = counts.map((count) => BigInt(total) * BigInt(count));
  const shares = quotas.map((quota) => Number(quota / all));
  const left = total - totalOf(shares);
  const order = [...counts.keys()].sort((i, j) => Number((quotas[j] % all) - (quotas[i] % all)) || onTie(i, j));
  for (const i of order.slice(0, left)) shares[i]++;
  return shares;
}
