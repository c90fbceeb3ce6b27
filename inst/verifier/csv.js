// The CSV that fairdraw writes.
"use strict";

const FORMULA = String.raw`[\t\r\n]|[ \xa0]*[-=+@\uff0d\uff1d\uff0b\uff20]`;
const RISKY = new RegExp(`^(${FORMULA})`);
const GUARDED = new RegExp(`^'(?='*(${FORMULA}|NA$))`);
const NEGATIVE_NUMBER = /^-[.,]?\d[\d.,]*([eE][-+]?\d+)?$/;

/** @param {string} cell */
function unguarded(cell) {
  return cell[0] === "'" ? cell.replace(GUARDED, "") : cell;
}

/** @param {number} value At least 0. */
function numberText(value) {
  if (Number.isSafeInteger(value)) return String(value);
  if (value === Infinity) return "Inf";
  // Of two shortest decimals that are equally near, JavaScript takes the even one unless it is told
  // the number of digits.
  const shortest = value.toExponential();
  const rounded = value.toExponential(Math.max(0, shortest.indexOf("e") - 2));
  const text = Number(rounded) === value ? rounded : shortest;
  if (value < 1e-7 || value >= 1e21) return text.replace("+", "");
  const [digits, exponent] = text.replace(".", "").split("e");
  const point = Number(exponent) + 1;
  if (point <= 0) return `0.${"0".repeat(-point)}${digits}`;
  return point >= digits.length ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** @param {string | number} cell */
function csvCell(cell) {
  if (typeof cell === "number") return numberText(cell);
  const text = RISKY.test(cell) && !NEGATIVE_NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;|\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * The lines of sample.csv, each with its ending.
 * @param {Table} table
 * @param {Urn} urn
 * @param {Draw[]} draws Those of the last round.
 * @param {number[]} sizes Those of the round wanted.
 */
function* sampleLines(table, urn, draws, sizes) {
  const names = [...table.columns, ...urn.added.filter((name) => !table.columns.includes(name))];
  const sources = names.map((name, j) => (names.indexOf(name) === j ? urn.added.indexOf(name) : -1));
  yield `${names.map(csvCell).join(",")}\n`;
  for (const [done, draw] of draws.entries()) {
    progress.tick(done, draws.length);
    if (draw.number > sizes[draw.stratum]) continue;
    for (const row of draw.rows) {
      const [record, added] = [table.records[row], urn.addedCells(draw, row, sizes)];
      yield `${sources.map((source, j) => csvCell(source < 0 ? (record[j] ?? "") : added[source])).join(",")}\n`;
    }
  }
}
