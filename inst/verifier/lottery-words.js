// How the page speaks of a lottery.
"use strict";

/** @typedef {{ids: string[], entries: number[] | null, priorities: number[] | null, kinds: Places[]}} Entrants */

const MOST_PRIORITIES = 50;

/** @param {string} kind */
function placeWords(kind) {
  return kind === "open" ? "open to all" : `reserved for ${theirs(kind)}`;
}

/** @param {Draw} draw */
function lotteryOutcome({ place, waiting }) {
  if (place === undefined) return `Waiting list, number ${commas(waiting ?? 0)}`;
  return place === "open" ? "Won a place" : `Won a place ${placeWords(place)}`;
}

/**
 * The rows of each priority, the best first.
 * @param {Entrants} entrants
 */
function tiersOf({ ids, priorities }) {
  if (priorities === null) return [[...ids.keys()]];
  const tier = new Map([...new Set(priorities)].sort((a, b) => a - b).map((value, i) => [value, i]));
  return membersOf(
    priorities.map((value) => tier.get(value) ?? 0),
    tier.size,
  );
}

/** @param {Places[]} kinds */
function placesWords(kinds) {
  const each = kinds.slice(0, MOST_LISTED).map(({ kind, count, eligible }) => {
    const among = eligible ? ` (${commas(eligible.filter(Boolean).length)} eligible)` : "";
    return `${commas(count)} ${placeWords(kind)}${among}`;
  });
  const reserved = kinds.filter(({ eligible }) => eligible).length;
  return [
    `${each.join("; ")}.`,
    reserved > 0 && "They go in that order to the best-ranked eligible entrants. Any left over are open to all.",
    reserved > 1 && "With several reserved kinds, not every entrant whose outcome is certain may be found.",
  ];
}

/**
 * @param {Table} table
 * @param {LotteryDesign} design
 * @param {Entrants} entrants
 * @returns {Words}
 */
function lotteryWords(table, design, entrants) {
  const [{ id, priority, levels }, { ids, entries, kinds }] = [design, entrants];
  const count = ids.length;
  const tiers = tiersOf(entrants);
  const prospects = prospectsOf(tiers, kinds);
  const [sure, hopeless] = [SURE, HOPELESS].map((prospect) => ids.filter((_, row) => prospects[row] === prospect));
  const exact = kinds.filter(({ eligible }) => eligible).length <= 1;
  const priorityCell = (/** @type {number} */ row) => table.records[row][table.columns.indexOf(priority ?? "")];

  /** @param {number} row */
  function priorityOf(row) {
    if (priority === null) return "The same for all";
    const level = levels.indexOf(cellValue(table, priorityCell(row)) ?? "");
    const place = level < 0 ? "lowest first" : `level ${level + 1} of ${levels.length}`;
    return `${shownCell(table, priorityCell(row))} (${place})`;
  }

  /** @param {number[]} rows */
  function tierWords(rows) {
    const [win, lose] = [SURE, HOPELESS].map((prospect) => rows.filter((row) => prospects[row] === prospect).length);
    const fixed = present([win > 0 && `${commas(win)} must win`, lose > 0 && `${commas(lose)} cannot win`]);
    const label = shownCell(table, priorityCell(rows[0]));
    return `${label}: ${counted(rows.length, "entrant")}${fixed.length > 0 ? `, of whom ${listed(fixed)}` : ""}.`;
  }

  /** @type {(among: string[], fate: string) => string | false} */
  const fateWords = (among, fate) =>
    among.length > 0 &&
    `${exact ? "" : "At least "}${counted(among.length, "entrant")} would ${fate} whatever the seed: ` +
      `${listedTheirs(among, 10)}.`;

  /** @type {Said[]} */
  const facts = [["Places", placesWords(kinds)]];
  if (priority !== null && count > 0) {
    const more = tiers.length > MOST_PRIORITIES && `And ${commas(tiers.length - MOST_PRIORITIES)} more.`;
    facts.push(["Priorities", ["From first to last:", ...tiers.slice(0, MOST_PRIORITIES).map(tierWords), more]]);
  }
  if (entries !== null && count > 0) {
    const [least, most] = [Math.min, Math.max].map((pick) => commas(entries.reduce((a, b) => pick(a, b))));
    const all = `${commas(totalOf(entries))} in all, by ${theirs(design.entries ?? "")}`;
    facts.push(["Entries", [`${all}, from ${least} to ${most} each.`]]);
  }
  facts.push(["Certain", [fateWords(sure, "win a place")]]);
  facts.push(["Cannot win", [fateWords(hopeless, "be on the waiting list")]]);

  return {
    unit: "entrant",
    id,
    columns: present([priority, design.entries, ...kinds.map(({ kind, eligible }) => eligible && kind)]),
    results: ["rank", "place", "outcome", "result", "chance", "ticket", "priority", "entries"],
    method: [
      `The seed and each entrant's ${theirs(id)} give them a ticket, and the lowest ticket comes first.`,
      entries && "Each has a ticket for every entry, and their lowest counts.",
      priority !== null && `Priority counts before tickets. It is given by ${theirs(priority)}.`,
    ],
    facts: () => facts,
    summary({ record, draws }) {
      const [all, places] = [counted(count, "entrant"), counted(totalOf(kinds.map((kind) => kind.count)), "place")];
      const fixed = present([
        sure.length > 0 && `${exact ? "" : "at least "}${commas(sure.length)} would win`,
        hopeless.length > 0 && `${exact ? "" : "at least "}${commas(hopeless.length)} could not win`,
      ]);
      const settled = fixed.length > 0 ? ` Whatever the seed, ${listed(fixed)}.` : "";
      if (record === null) return `${all} will be ranked for ${places}.${settled}`;
      const waiting = draws.filter((draw) => draw.waiting).length;
      const [won, wait] = [commas(count - waiting), counted(waiting, "is", "are")];
      return `Of ${all} for ${places}, ${won} won a place and ${wait} on the waiting list.${settled}`;
    },
    sized: false,
    outcome: ([draw]) => lotteryOutcome(draw),
    grid: (draws, [first, ...rest]) => ({
      caption: "The winners, and then the waiting list",
      // A reserved place can go to someone far down the ranking.
      draws: [...draws.filter((draw) => !draw.waiting), ...draws.filter((draw) => draw.waiting)],
      // On a phone only the first few columns show, and `first` is the id.
      columns: [["Rank", (draw) => commas(draw.number)], first, ["Outcome", lotteryOutcome], ...rest],
    }),
    explained: [priority, design.entries],
    entry: (row, own) =>
      factsIn([
        ["Chance", [prospects[row] !== 0 && `${prospects[row] > 0 ? "Wins" : "Cannot win"}, whatever the seed`]],
        ["Priority", [priorityOf(row)]],
        ["Entries", [commas(entries?.[row] ?? 1)]],
        ["Rank", own.map((draw) => `${commas(draw.number)} of ${commas(count)}`)],
      ]),
  };
}
