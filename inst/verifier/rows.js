// The list and the result as a reader sees them.
"use strict";

/**
 * @typedef {object} Entry A row that a search found.
 * @property {string} name
 * @property {string} outcome
 * @property {string} [unlike] Why it may not be the row that is sought.
 * @property {Fact[]} facts
 * @property {Fact[]} others The columns that have no part in the draw.
 * @property {{key: string, ticket: string} | null} commands
 */

const [MOST_ROWS, MOST_COLUMNS] = [2000, 30];

/**
 * @param {Table} table
 * @param {string | undefined} cell
 */
function shownCell(table, cell) {
  return cell ? theirs(table.types === null ? cell : unguarded(cell)) : "";
}

/**
 * The places of the columns to show: all of the design's own, with any id first, and then some others.
 * @param {Verified} verified
 */
function shownColumns({ table, urn }) {
  const { id, columns } = urn.words;
  const own = new Set([...(id === null ? [] : [id]), ...columns].map((name) => table.columns.indexOf(name)));
  const others = [...table.columns.keys()].filter((j) => !own.has(j) && !urn.added.includes(table.columns[j]));
  const places = [...own, ...others.slice(0, MOST_COLUMNS)];
  return { places, own: own.size, omitted: own.size + others.length - places.length };
}

/**
 * The start of the result, or of the list if there is none yet.
 * @param {Verified} verified
 * @returns {Grid}
 */
function mainGrid(verified) {
  const { table, urn, record, draws, sizes } = verified;
  const { places, omitted } = shownColumns(verified);
  const cells = (/** @type {string[]} */ all) => places.map((j) => shownCell(table, all[j]));
  const wide = omitted > 0 ? `, without ${counted(omitted, "more column")}` : "";
  if (record === null) {
    const rows = table.records.slice(0, MOST_ROWS).map((all, row) => [commas(row + 1), ...cells(all)]);
    return {
      caption: `The rows of the list${wide}`,
      head: ["Row", ...cells(table.columns)],
      rows,
      total: table.records.length,
    };
  }
  /** @type {GridColumn[]} */
  const own = places.map((j) => [
    shownCell(table, table.columns[j]),
    (_, row) => shownCell(table, table.records[row][j]),
  ]);
  if (sizes.length > 1) own.unshift(["Round", (draw) => commas(roundOf(draw, sizes) + 1)]);
  const grid = urn.words.grid(draws, own);
  const drawn = grid.draws
    .slice(0, MOST_ROWS)
    .flatMap((draw) => draw.rows.slice(0, MOST_ROWS).map((row) => ({ draw, row })));
  return {
    caption: `${grid.caption}${wide}`,
    head: grid.columns.map(([label]) => label),
    rows: drawn.slice(0, MOST_ROWS).map(({ draw, row }) => grid.columns.map(([, say]) => say(draw, row))),
    total: totalOf(draws.map((draw) => draw.rows.length)),
  };
}

/**
 * @param {Verified} verified
 * @param {number} row
 * @param {Draw[]} own The draws that have the row.
 */
function outcomeOf({ urn, record, sizes }, row, own) {
  const barred = urn.barred(row, sizes[sizes.length - 1]);
  if (barred !== null) return `On the list, but cannot be drawn: ${barred}`;
  if (record === null) return "On the list";
  if (own.length === 0) return "Not drawn";
  const round = sizes.length > 1 ? `${own.length > 1 ? ", first" : ""} in round ${roundOf(own[0], sizes) + 1}` : "";
  return urn.words.outcome(own, round);
}

/**
 * @param {Verified} verified
 * @param {number} row
 * @param {Draw[]} own
 * @param {(id: string) => string} show
 * @returns {Entry}
 */
function entryOf(verified, row, own, show) {
  const { table, urn, record } = verified;
  const [idName, entries] = [urn.words.id, urn.entries?.[row] ?? 1];
  const id = idName === null ? null : cellValue(table, table.records[row][table.columns.indexOf(idName)]);
  const said = urn.words.explained ?? [];
  const { places, own: used } = shownColumns(verified);
  /** @type {(j: number) => Fact} */
  const factOf = (j) => [shownCell(table, table.columns[j]), shownCell(table, table.records[row][j]) || "(empty)"];
  const isUnsaid = (/** @type {number} */ j) => !said.includes(table.columns[j]) || table.columns[j] === idName;
  const facts = places.slice(0, used).filter(isUnsaid).map(factOf);
  // The id comes first, and then what the design says.
  facts.splice(1, 0, ...(urn.words.entry?.(row, own) ?? []));
  if (record && id !== null) facts.push(["Ticket", spelt(own[0]?.ticket ?? lowestTickets(record.seed, [id], null)[0])]);
  if (id !== null) facts.push(["Row of the list", commas(row + 1)]);
  const name = id === null ? `Row ${commas(row + 1)}` : show(id);
  return {
    name,
    outcome: outcomeOf(verified, row, own),
    facts,
    others: places.slice(used).map(factOf),
    commands: record && id !== null ? ticketCommands(record.seed, id, entries) : null,
  };
}
