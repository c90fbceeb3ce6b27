// Says what was drawn from what, in words for anyone. The specification names the facts.
"use strict";

/**
 * @typedef {object} Grid
 * @property {string} caption
 * @property {string[]} head
 * @property {string[][]} rows Perhaps only the first.
 * @property {number} total
 */

const MOST_LISTED = 200;

/** @param {string} cell */
function spansLines(cell) {
  return /[\r\n]/.test(cell);
}

/**
 * @param {Verified} verified
 * @returns {Said[]}
 */
function listFacts({ plan, table, urn, sizes }) {
  /** @type {Map<string, number>} */
  const barred = new Map();
  let spanning = 0;
  table.records.forEach((record, row) => {
    const why = urn.barred(row, sizes[sizes.length - 1]);
    if (why !== null) barred.set(why, (barred.get(why) ?? 0) + 1);
    if (record.some((cell, j) => j < table.columns.length && spansLines(cell))) spanning++;
  });
  const [rows, { source, skip, skip_end: skipEnd, header }] = [table.records.length, plan.frame];
  const size =
    barred.size === 0
      ? `${counted(rows, "row")}, all in the draw.`
      : `${counted(rows, "row")}, of which ${commas(rows - totalOf([...barred.values()]))} can be drawn.`;
  const reasons = [...barred].map(
    ([why, count]) => `A row cannot be drawn if ${why}, which is so for ${counted(count, "row")}.`,
  );
  const outside = present([
    skip > 0 && `${counted(skip, "line")} at the top`,
    skipEnd > 0 && `${counted(skipEnd, "row")} at the end`,
  ]);
  const fuller =
    source &&
    `The plan says that the list was made from a fuller one, leaving out ${counted(source.withheld, "column")}, ` +
      `${counted(source.skip, "line")} at the top and ${counted(source.skip_end, "row")} at the end. ` +
      "That cannot be checked here.";
  const long = `${counted(spanning, "row runs", "rows run")} over several lines. Each counts once.`;
  return [
    ["List", [size, ...reasons]],
    ["Long rows", [spanning > 0 && long]],
    ["Header", [header > 0 ? `${counted(header, "row")}, taken as the columns' names and shown below.` : "None."]],
    ["Left out", [outside.length > 0 && `${listed(outside)}, shown below.`]],
    ["Not public", [fuller]],
  ];
}

/**
 * The lines of frame.csv that are no part of the list, each with the reason.
 * @param {Table} table
 */
function leftOut({ above, headings, below, sep }) {
  return [
    ...above.map((line) => ["Skipped at the top", line]),
    ...headings.map((cells) => ["Taken as a header", cells.join(sep)]),
    ...below.map((cells) => ["Left out at the end", cells.join(sep)]),
  ];
}

/** @param {Plan} plan */
function seedRule({ dice, beacon }) {
  if (!beacon) return dice ? `Exactly ${counted(dice, "digit")}, from dice.` : "The plan allows any text.";
  const source = "drand's quicknet, a public source of random numbers";
  return `Round ${beacon.round} of ${source}, due at ${dueText(beacon.round)}.`;
}

/**
 * No fingerprint covers these words, so only those of a fixed form are shown.
 * @param {DrawRecord} record
 */
function roundWords({ rounds }) {
  const each = rounds.map(({ draws, time, software }, r) => {
    const when = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)Z$/.exec(time);
    return (
      `${rounds.length > 1 ? `Round ${r + 1} added ${commas(draws.length)} at` : "At"} ` +
      `${when ? `${when[1]} ${when[2]} UTC` : "an unknown time"}, ` +
      `with ${/^fairdraw \d{1,4}(\.\d{1,4}){1,3}$/.test(software) ? software : "other software"}.`
    );
  });
  return [...each, "That is the organiser's account, which nothing checks."];
}

/** @param {Verified} verified */
function factsOf(verified) {
  const { plan, urn, record, sizes } = verified;
  const last = sizes[sizes.length - 1];
  const [planned, final] = [sizes[0], last].map((round) => counted(totalOf(round), urn.words.unit));
  const strata = urn.stratumCells ? urn.units.length : 0;
  return factsIn([
    ["Title", [plan.title && theirs(plan.title, 10000)]],
    ["Design", urn.words.method],
    ["Size", [urn.words.sized && (record ? `Planned: ${planned}. Drawn: ${final}.` : `Planned: ${planned}.`)]],
    ["Strata", [strata > 0 && `${counted(strata, "group")}, shown below.`]],
    ...urn.words.facts(last),
    ...listFacts(verified),
    ["Seed", [record && seedWords(record.seed)]],
    ["Seed's rule", [seedRule(plan)]],
    ["Seed's source", [plan.seed_source && `The organiser says: ${theirs(plan.seed_source, 10000)}`]],
    ["Drawn", record ? roundWords(record) : []],
  ]);
}

/**
 * What the checks were made on.
 * @param {Verified} verified
 * @param {Folder} folder
 */
function comparedOf({ fingerprint, pageKinds }, { files }) {
  const origins = [...new Set([...files.values()].map(({ origin }) => origin))];
  const from = (/** @type {string} */ origin) => [...files.keys()].filter((name) => files.get(name)?.origin === origin);
  const known = pageKinds.known;
  return factsIn([
    ["Fingerprint", [grouped(fingerprint)]],
    ["Files", origins.map((origin) => `${listed(from(origin))}, ${origin}.`)],
    ["Pages", [known.length > 0 && `Every byte is as fairdraw writes it in ${listedTheirs(known)}.`]],
  ]);
}

/**
 * @param {Verified} verified
 * @returns {Grid[]}
 */
function gridsOf({ table, urn, sizes, record }) {
  const lines = leftOut(table);
  const rounds = record ? [sizes[0], sizes[sizes.length - 1]] : sizes;
  const strata = urn.stratumCells ? urn.units : [];
  return [
    {
      caption: "Lines of the file that are not in the draw",
      head: ["Why", "Line"],
      rows: lines.slice(0, MOST_LISTED).map(([why, line]) => [why, theirs(line)]),
      total: lines.length,
    },
    {
      caption: "The groups",
      head: ["Group", "Has", "Planned", "Drawn"].slice(0, 2 + rounds.length),
      rows: strata
        .slice(0, MOST_LISTED)
        .map((units, j) => [
          (urn.stratumCells?.(j) ?? []).map((cell) => shownCell(table, cell) || "(empty)").join(" / "),
          ...[units, ...rounds.map((round) => round[j])].map(commas),
        ]),
      total: strata.length,
    },
  ].filter((grid) => grid.total > 0);
}
