// What a reader should weigh although the files agree. The specification names the cautions.
"use strict";

/** The columns that some design adds. */
const RESULT_COLUMNS = "row prob weight fpc draw ticket rank place position item".split(" ");

/**
 * @param {Verified} verified
 * @returns {Said[]}
 */
function seedCautions({ plan, record }) {
  const { version, dice, beacon } = plan;
  const unseen =
    record &&
    NOT_VISIBLE.test(record.seed) &&
    `The seed, ${spelt(record.seed, 100)}, has characters that cannot be seen. ` +
      "They change the result, and could have been chosen to steer it.";
  const free =
    `The plan${version === 1 ? ", which is in fairdraw's first format," : ""} does not fix the form of the seed. ` +
    "An organiser who can choose among ways of writing it can choose among results, so compare it character by " +
    "character with the one made in public.";
  const few = "With so few dice, an organiser could have tried out lists against every possible seed.";
  const out =
    "By this device's clock the beacon's round is already out, so the result can be known. " +
    "A fingerprint first published now proves nothing.";
  return [
    ["unseen_seed", [unseen]],
    ["free_seed", [!dice && !beacon && free]],
    ["few_dice", [(dice ?? 10) < 10 && few]],
    ["round_out", [beacon && !record && dueDate(beacon.round) < new Date() && out]],
  ];
}

/**
 * Where no ids have tickets, the first column may have any labels, so those in plain ASCII are let pass.
 * @param {Verified} verified
 */
function alikeCaution({ table: { records }, urn: { ids } }) {
  const isOdd = (/** @type {string} */ text) => /[^ -~]/.test(text) && lookOf(text) !== "";
  const cells = ids || records.length > 1e6 ? [] : records.map((record) => record[0]);
  const sets = alikeSets(new Set(ids ?? (cells.some(isOdd) ? cells : []))).filter((set) => ids || set.some(isOdd));
  if (sets.length === 0) return null;
  const largest = sets.reduce((a, b) => (b.length > a.length ? b : a));
  return (
    `${commas(totalOf(sets.map((set) => set.length)))} ids look like another on the list, but each has a chance of ` +
    "its own. If they are one person's, that person has extra chances. " +
    `The most that look alike are ${commas(largest.length)}: ${listedTheirs(largest, 5, spelt)}.`
  );
}

/**
 * The rows that may hide others. Such cells in most rows are addresses or notes.
 * @param {Verified} verified
 */
function swallowingRows({ table: { records, columns, sep }, urn: { ids } }) {
  const isMark = (/** @type {string} */ character) => character === sep || ",;\t|".includes(character);
  /** @type {(cell: string, j: number) => boolean} */
  const holdsRows = (cell, j) =>
    j < columns.length && spansLines(cell) && [...cell].filter(isMark).length >= columns.length - 1;
  const holding = new Set([...records.keys()].filter((row) => records[row].some(holdsRows)));
  if (2 * holding.size > records.length) holding.clear();
  return [...records.keys()].filter((row) => holding.has(row) || spansLines(ids?.[row] ?? ""));
}

/** @param {Verified} verified */
function swallowedCaution(verified) {
  const rows = swallowingRows(verified);
  const numbers = rows.map((row) => String(row + 1));
  return (
    rows.length > 0 &&
    `A cell runs over several lines that could be rows of their own, in ${rows.length > 1 ? "rows" : "row"} ` +
      `${listedTheirs(numbers, 8, String)}. If a stray quote joined them, those lines had no chance.`
  );
}

/**
 * The list's columns that could be taken for part of the result.
 * @param {Verified} verified
 */
function imitations({ table: { columns }, urn: { words } }) {
  const earlier = columns.includes(".prob") ? [".row", ".prob", ".weight", ".fpc", ".draw", ".ticket"] : [];
  return columns.filter((name) => {
    const plain = plainLetters(name);
    const word = plain.replace(/^[^a-z0-9]+|[(].*|[^a-z0-9]/g, "");
    if (/^ *[._]/.test(plain) && RESULT_COLUMNS.includes(word) && !earlier.includes(name)) return true;
    return words.results?.includes(word) && name !== words.id && !words.columns.includes(name);
  });
}

/**
 * @param {Verified} verified
 * @param {Folder} folder
 * @returns {Said[]}
 */
function fileCautions({ pageKinds: { known, unknown, tabled } }, { others }) {
  const unchecked = others.filter((name) => !known.includes(name));
  const edited =
    `This draw's files are inside ${listedTheirs(unknown)}, but not all else in it is as fairdraw writes it. ` +
    "It has been edited, or is from a later release. Do not rely on what it shows.";
  const old = "The tables in this draw's own report.html are not checked. Rely on those here.";
  const names = listedTheirs(unchecked, MOST_LISTED, (name) => theirs(name, 100));
  return [
    ["unknown_page", [unknown.length > 0 && edited]],
    ["old_report", [tabled.length > 0 && old]],
    ["unchecked_files", [unchecked.length > 0 && `These files were not checked, and may say anything: ${names}.`]],
  ];
}

/**
 * @param {Verified} verified
 * @param {Folder} folder
 */
function cautionsOf(verified, folder) {
  const { urn, sizes } = verified;
  const enlarged =
    `The draw was extended beyond the plan, in ${counted(sizes.length - 1, "later round")}. ` +
    "The seed was known by then, so whoever chose the new size could tell what it would add.";
  const like = imitations(verified);
  const imitating =
    `The list has a column that could be taken for part of the result: ${listedTheirs(like, 8, spelt)}. ` +
    "It is the organiser's, and did not come from this draw.";
  return factsIn([
    ...seedCautions(verified),
    ["enlarged", [sizes.length > 1 && enlarged]],
    ["alike_ids", [alikeCaution(verified)]],
    ["swallowed_lines", [swallowedCaution(verified)]],
    ["imitating_column", [like.length > 0 && imitating]],
    ...(urn.words.cautions ?? []),
    ...fileCautions(verified, folder),
  ]);
}
