// The list and the result as a reader sees them, and the search for one's own entry.
"use strict";

/**
 * @typedef {object} Entry A row that a search found.
 * @property {string} name
 * @property {string} outcome
 * @property {Fact[]} facts
 * @property {{key: string, ticket: string} | null} commands
 */

/** @typedef {{summary: string, entries: Entry[]}} Matches */

const [MOST_ROWS, MOST_COLUMNS, MOST_MATCHES] = [2000, 30, 10];

/**
 * @param {Table} table
 * @param {string | undefined} cell
 */
function shownCell(table, cell) {
  return cell ? theirs(table.types === null ? cell : unguarded(cell)) : "";
}

/**
 * The places of the columns to show, with any id first.
 * @param {Verified} verified
 */
function shownColumns({ table, urn }) {
  const { id } = urn.words;
  const places = [...table.columns.keys()].filter(
    (j) => table.columns[j] !== id && !urn.added.includes(table.columns[j]),
  );
  return [...(id === null ? [] : [table.columns.indexOf(id)]), ...places].slice(0, MOST_COLUMNS);
}

/**
 * The start of the result, or of the list if there is none yet.
 * @param {Verified} verified
 * @returns {Grid}
 */
function mainGrid(verified) {
  const { table, urn, record, draws, sizes } = verified;
  const places = shownColumns(verified);
  const cells = (/** @type {string[]} */ all) => places.map((j) => shownCell(table, all[j]));
  const wide = places.length === MOST_COLUMNS ? `, in the first ${MOST_COLUMNS} columns` : "";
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
 * @returns {Entry}
 */
function entryOf(verified, row, own) {
  const { table, urn, record } = verified;
  const [idName, entries] = [urn.words.id, urn.entries?.[row] ?? 1];
  const id = idName === null ? null : cellValue(table, table.records[row][table.columns.indexOf(idName)]);
  const said = urn.words.explained ?? [];
  /** @type {Fact[]} */
  const facts = shownColumns(verified)
    .filter((j) => !said.includes(table.columns[j]) || table.columns[j] === idName)
    .map((j) => [shownCell(table, table.columns[j]), shownCell(table, table.records[row][j]) || "(empty)"]);
  facts.push(...(urn.words.entry?.(row, own) ?? []));
  if (record && id !== null) facts.push(["Ticket", spelt(own[0]?.ticket ?? lowestTickets(record.seed, [id], null)[0])]);
  if (id !== null) facts.push(["Row of the list", commas(row + 1)]);
  const name = id === null ? `Row ${commas(row + 1)}` : theirs(id);
  return {
    name,
    outcome: outcomeOf(verified, row, own),
    facts,
    commands: record && id !== null ? ticketCommands(record.seed, id, entries) : null,
  };
}

/**
 * Text without what people leave out in typing: case, accents, spacing and what cannot be seen.
 * @param {string} text
 */
function folded(text) {
  const plain = /[^ -~]/.test(text) ? text.normalize("NFKD").replace(/[\u0300-\u036f\p{Cf}]/gu, "") : text;
  return plain.toLowerCase().replace(/\s+/g, "");
}

/**
 * A function that searches the whole list.
 * @param {Verified} verified
 * @returns {(query: string) => Matches}
 */
function searcher(verified) {
  const { table, urn, draws } = verified;
  const { id } = urn.words;
  const idPlace = id === null ? -1 : table.columns.indexOf(id);
  /** @type {string[] | undefined} Each row's cells, between NULs. */
  let texts;
  return (query) => {
    texts ??= table.records.map(
      (cells) => `\0${cells.map((cell) => folded(table.types ? unguarded(cell) : cell)).join("\0")}\0`,
    );
    const wanted = folded(query).replaceAll("\0", "");
    /** @type {number[][]} Rows with that id, with such a cell, and with it inside a cell. */
    const [byId, byCell, byPart] = [[], [], []];
    texts.forEach((text, row) => {
      if (!text.includes(wanted)) return;
      if (!text.includes(`\0${wanted}\0`)) byPart.push(row);
      else (text.split("\0")[idPlace + 1] === wanted ? byId : byCell).push(row);
    });
    const exact = byId.length > 0 ? byId : byCell;
    const found = byId.length > 0 ? byId : [...byCell, ...byPart];
    const own = new Map(found.slice(0, MOST_MATCHES).map((row) => [row, /** @type {Draw[]} */ ([])]));
    for (const draw of draws) for (const row of draw.rows) own.get(row)?.push(draw);
    const outside = leftOut(table).filter(([, line]) => folded(line).includes(wanted));
    const others = byId.length + byCell.length + byPart.length - exact.length;
    const what = byId.length > 0 ? `this ${theirs(id ?? "")}` : "this in a cell of its own";
    const summary = [
      id !== null && byId.length === 0 && `No row has this ${theirs(id)}.`,
      exact.length > 0 && `${counted(exact.length, "row has", "rows have")} ${what}.`,
      others > 0 && `It is part of ${counted(others, exact.length > 0 ? "other row" : "row")}.`,
      found.length === 0 && `It is nowhere in the ${counted(table.records.length, "row")} of the list.`,
      found.length > own.size && `The first ${own.size} are shown.`,
      byId.length === 0 &&
        outside.length > 0 &&
        `It is in ${counted(outside.length, "line")} of the file ` +
          `that ${outside.length === 1 ? "is" : "are"} not in the draw: ${theirs(outside[0][1])}`,
    ];
    return {
      summary: present(summary).join(" "),
      entries: [...own].map(([row, drawn]) => entryOf(verified, row, drawn)),
    };
  };
}
