// The design of sample_lottery().
"use strict";

/**
 * @typedef {object} LotteryDesign
 * @property {null} size
 * @property {{kind: string, count: number}[]} places
 * @property {string} id
 * @property {string | null} entries
 * @property {string | null} priority
 * @property {string[]} levels
 */

/** @typedef {{kind: string, count: number, eligible: boolean[] | null}} Places */

const YES_OR_NO = new Map([
  ...["yes", "y", "true", "t", "1"].map((word) => /** @type {const} */ ([word, true])),
  ...["no", "n", "false", "f", "0"].map((word) => /** @type {const} */ ([word, false])),
]);

/**
 * @param {Table} table
 * @param {string} kind
 */
function readEligible(table, kind) {
  return readColumn(table, kind, "yes or no", (cell) =>
    YES_OR_NO.get(trimmed(cellValue(table, cell) ?? "").replace(/[A-Z]/g, (letter) => letter.toLowerCase())),
  );
}

/**
 * Each entrant's priority as a number, the lowest best.
 * @param {Table} table
 * @param {LotteryDesign} design
 */
function readPriorities(table, { priority, levels }) {
  /** @type {Map<string | null, number>} */
  const order = new Map(levels.map((level, i) => [level, i]));
  need(
    order.size === levels.length && (priority !== null || order.size === 0),
    "The levels in plan.json are not valid.",
  );
  if (priority === null) return null;
  if (order.size === 0) return numbers(table, priority, "a number", () => true);
  return readColumn(table, priority, "one of the plan's levels", (cell) => order.get(cellValue(table, cell)));
}

/**
 * Gives each winner their `place`, and each of the others their position in `waiting`.
 * @param {Draw[]} ranked
 * @param {Places[]} kinds
 */
function fillPlaces(ranked, kinds) {
  /** @type {(kind: string, count: number, eligible: boolean[] | null) => number} Gives the number left. */
  const fill = (kind, count, eligible) => {
    for (const draw of ranked) {
      if (count === 0) break;
      if (draw.place !== undefined || eligible?.[draw.rows[0]] === false) continue;
      draw.place = kind;
      count--;
    }
    return count;
  };
  fill(
    "open",
    kinds.reduce((left, { kind, count, eligible }) => left + fill(kind, count, eligible), 0),
    null,
  );
  let waiting = 0;
  for (const draw of ranked) if (draw.place === undefined) draw.waiting = ++waiting;
}

/**
 * @param {Table} table
 * @param {LotteryDesign} design
 * @returns {Urn}
 */
function lotteryUrn(table, design) {
  const added = [".row", ".ticket", ".rank", ".place"];
  needUnused(table, added);
  const rows = [...table.records.keys()];
  need(rows.length <= MAX_DRAWS, "A public lottery may have at most 1,000,000 entrants.");
  need(
    new Set(design.places.map(({ kind }) => kind)).size === design.places.length,
    "plan.json repeats a kind of place.",
  );
  const ids = readIds(table, design.id, rows);
  const isCount = (/** @type {number} */ value) => Number.isInteger(value) && value >= 1;
  const entries =
    design.entries === null ? null : numbers(table, design.entries, "a whole number, at least 1", isCount);
  need(entries === null || totalOf(entries) <= 1e8, "The entries come to more than 100,000,000.");
  const priorities = readPriorities(table, design);
  const kinds = design.places.map((place) => ({
    ...place,
    eligible: place.kind === "open" ? null : readEligible(table, place.kind),
  }));

  /** @type {Urn["draw"]} */
  function draw(_, seed) {
    const tickets = lowestTickets(seed, ids, entries);
    progress.begin("Ranking the entrants");
    const order = [...rows].sort(
      (a, b) => (priorities ? priorities[a] - priorities[b] : 0) || byText(tickets[a], tickets[b]),
    );
    const ranked = order.map((row, i) => ({
      stratum: 0,
      number: i + 1,
      key: row + 1,
      rows: [row],
      ticket: tickets[row],
    }));
    fillPlaces(ranked, kinds);
    return ranked;
  }

  return {
    added,
    units: [rows.length],
    extensible: false,
    sizes: () => [rows.length],
    draw,
    addedCells: (drawn) => [drawn.key, drawn.ticket ?? "", drawn.number, drawn.place ?? "NA"],
    barred: () => null,
    entries,
    ids,
    words: lotteryWords(table, design, { ids, entries, priorities, kinds }),
  };
}

/** @type {Kind} */
const LOTTERY = {
  urn: lotteryUrn,
  form: (newer) => ({
    size: oneOf(null),
    ...(newer && {
      places: listOf(fits({ kind: isText, count: isCount }), 1),
      id: isText,
      entries: orNull(isText),
      priority: orNull(isText),
      levels: listOf(isText),
    }),
  }),
};
