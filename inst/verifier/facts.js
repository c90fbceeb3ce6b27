// Says what was drawn from what, in words for anyone.
"use strict";

/** @typedef {[label: string, ...values: string[]]} Fact */

/**
 * @typedef {object} Grid
 * @property {string} caption
 * @property {string[]} head
 * @property {string[][]} rows Perhaps only the first.
 * @property {number} total
 */

const MOST_LISTED = 200;

/** @param {Verified} verified */
function listFacts({ plan, table, urn, sizes }) {
  /** @type {Map<string, number>} */
  const barred = new Map();
  let spanning = 0;
  table.records.forEach((record, row) => {
    const why = urn.barred(row, sizes[sizes.length - 1]);
    if (why !== null) barred.set(why, (barred.get(why) ?? 0) + 1);
    if (record.some((cell) => /[\r\n]/.test(cell))) spanning++;
  });
  const [rows, source] = [table.records.length, plan.frame.source];
  const outside = [
    table.above.length > 0 && `${counted(table.above.length, "line")} skipped at the top`,
    table.header > 0 && `${counted(table.header, "row")} taken as a header`,
    table.below.length > 0 && `${counted(table.below.length, "row")} left out at the end`,
  ];
  return [
    barred.size === 0
      ? `${counted(rows, "row")}, all in the draw.`
      : `${counted(rows, "row")}, of which ${commas(rows - totalOf([...barred.values()]))} can be drawn.`,
    ...[...barred].map(([why, count]) => `A row cannot be drawn if ${why}, which is so for ${counted(count, "row")}.`),
    outside.some(Boolean)
      ? `The file also has ${listed(present(outside))}, shown below.`
      : "No line of the file is left out.",
    spanning > 0 && `${counted(spanning, "row runs", "rows run")} over several lines. Each counts once.`,
    source &&
      `The plan says that the list was made from a fuller one, leaving out ${counted(source.withheld, "column")}, ` +
        `${counted(source.skip, "line")} at the top and ${counted(source.skip_end, "row")} at the end. ` +
        "That cannot be checked here.",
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
function seedRule({ dice, beacon, seed_source: source }) {
  return [
    beacon
      ? `Round ${beacon.round} of drand's quicknet, a public source of random numbers, due at ${dueText(beacon.round)}.`
      : dice
        ? `Exactly ${counted(dice, "digit")}, from dice.`
        : "The plan allows any text.",
    source !== null && `The organiser says: ${theirs(source, 10000)}`,
  ];
}

/**
 * @param {Verified} verified
 * @param {Folder} folder
 * @returns {Fact[]}
 */
function factsOf(verified, { files, pages }) {
  const { plan, urn, record, sizes } = verified;
  const [planned, final] = [sizes[0], sizes[sizes.length - 1]].map((round) => counted(totalOf(round), urn.words.unit));
  const rounds = record?.rounds.map(
    ({ draws, time, software }, r) =>
      `${sizes.length > 1 ? `Round ${r + 1} added ${commas(draws.length)} at` : "At"} ` +
      `${theirs(time.replace(/^([\d-]+)T([\d:]+)Z$/, "$1 $2 UTC"))}, with ${theirs(software)}.`,
  );
  const origins = new Set([...files.values()].map(({ origin }) => origin));
  const compared = pages.filter(({ lines }) => lines.length > 0).map(({ name }) => name);
  /** @type {[string, (string | false | null | undefined)[]][]} */
  const facts = [
    ["The list", listFacts(verified)],
    ["The method", urn.words.method],
    ["The size", [urn.words.sized && (record ? `Planned: ${planned}. Drawn: ${final}.` : `Planned: ${planned}.`)]],
    ["The seed's source", seedRule(plan)],
    ["The seed", [record && seedWords(record.seed)]],
    ["The plan's fingerprint", [spelt(verified.fingerprint)]],
    ["Drawn, by the organiser's account", rounds ?? []],
    [
      "Files checked",
      [
        ...[...origins].map(
          (origin) => `${listed([...files.keys()].filter((name) => files.get(name)?.origin === origin))}, ${origin}.`,
        ),
        compared.length > 0 &&
          `The files inside ${listedTheirs(compared)} are the same. What another page displays is not checked.`,
      ],
    ],
  ];
  return facts.flatMap(([label, values]) => {
    const said = present(values);
    return said.length > 0 ? [[label, ...said]] : [];
  });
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

/**
 * @param {Verified} verified
 * @param {Folder} folder
 */
function cautionsOf({ plan, urn, record, sizes }, { pages }) {
  const { version, beacon } = plan;
  return present([
    !plan.dice &&
      !beacon &&
      "The plan does not fix the form of the seed. An organiser who can choose among ways of writing it can choose " +
        "among results, so compare it character by character with the one made in public.",
    (plan.dice ?? 10) < 10 && "With so few dice, an organiser could have tried out lists against every possible seed.",
    record &&
      NOT_VISIBLE.test(record.seed) &&
      `The seed, ${spelt(record.seed, 100)}, has characters that cannot be seen. ` +
        "They change the result, and could have been chosen to steer it.",
    sizes.length > 1 &&
      `The draw was extended beyond the plan, in ${counted(sizes.length - 1, "later round")}. ` +
        "The seed was known by then, so whoever chose the new size could tell what it would add.",
    beacon &&
      !record &&
      dueDate(beacon.round) < new Date() &&
      "By this device's clock the beacon's round is already out, so the result can be known. " +
        "A fingerprint first published now proves nothing.",
    version === 1 && "This draw is in fairdraw's first format, whose plans cannot bind the seed to dice or a beacon.",
    urn.words.caution,
    pages.some(({ name, lines }) => name === "report.html" && lines.length === 0) &&
      "The tables in this draw's own report.html are not checked. Rely on those here.",
  ]);
}
