// The search for one's own entry. It says first whether there is an exact match.
"use strict";

/** @typedef {{summary: string[], entries: Entry[]}} Matches */

const MOST_MATCHES = 10;

/** The ways in which a row can match, from the best. */
const [EXACT, NEAR, IN_COLUMN, PART, SWALLOWED] = [0, 1, 2, 3, 4];

/** Some letters that have no accent to drop, and what is typed for them. */
const TYPED_AS = new Map(
  "\u03c2\u03c3 \xf8o \u0142l \u0111d \xf0d \xdfss \xe6ae \u0153oe"
    .split(" ")
    .map((pair) => [pair[0], pair.slice(1)]),
);

/**
 * Text without what people leave out or change in typing: case, accents, spacing and punctuation.
 * @param {string} text
 */
function folded(text) {
  // A part of a text must fold as it does in the whole.
  return plainLetters(asLatin(text.normalize("NFKD").toLowerCase()))
    .replace(/[\u0300-\u036f\p{P}\p{Z}]/gu, "")
    .replace(/[^ -~]/g, (letter) => TYPED_AS.get(letter) ?? letter);
}

/**
 * An id as it might be typed, folded and with digits for the letters that pass for them. Its numbers
 * lose their leading zeros after its punctuation has gone, and before.
 * @param {string} text
 */
function idKeys(text) {
  /** @type {(text: string) => string} */
  const short = (text) =>
    text
      .replaceAll("o", "0")
      .replace(/[il]/g, "1")
      .replace(/(^|\D)0+(?=\d)/g, "$1");
  return [short(folded(text)), folded(short(plainLetters(text)))];
}

/**
 * A function that gives each way of matching its rows.
 * @param {Verified} verified
 * @returns {(query: string) => number[][]}
 */
function matcher(verified) {
  const [{ table }, { ids }] = [verified, verified.urn];
  const swallowing = new Set(swallowingRows(verified));
  const cellsOf = (/** @type {number} */ row) =>
    table.types ? table.records[row].map(unguarded) : table.records[row];
  // Each row's cells, between NULs.
  const texts = table.records.map((_, row) => `\0${cellsOf(row).map(folded).join("\0")}\0`);
  const keys = table.records.map((_, row) => idKeys(ids?.[row] ?? cellsOf(row)[0]));
  const looks = ids?.map(lookOf);
  return (query) => {
    const [spellings, wanted, look] = [[query, query.trim()], folded(query), lookOf(query)];
    // A word such as "No." may have been typed in front.
    const sought = [query, query.trim().replace(/^\S+\s+(?=\S*[^\d\s])/, "")].flatMap(idKeys).filter(Boolean);

    /** @param {number} row */
    function wayOf(row) {
      if (ids && spellings.includes(ids[row])) return EXACT;
      const cells = texts[row].includes(wanted) ? cellsOf(row) : [];
      if (!ids && cells.some((cell) => spellings.includes(cell))) return EXACT;
      if (looks?.[row] === look || keys[row].some((key) => sought.includes(key))) return NEAR;
      if (wanted === "" || cells.length === 0) return null;
      if (texts[row].includes(`\0${wanted}\0`)) return ids ? IN_COLUMN : NEAR;
      const isLater = (/** @type {string} */ cell) =>
        spansLines(cell) && folded(cell.slice(cell.search(/[\r\n]/))).includes(wanted);
      return swallowing.has(row) && cells.some(isLater) ? SWALLOWED : PART;
    }

    /** @type {number[][]} */
    const ways = [[], [], [], [], []];
    for (const row of texts.keys()) ways[wayOf(row) ?? ways.length]?.push(row);
    return ways;
  };
}

/**
 * What a search found, in sentences.
 * @param {Verified} verified
 * @param {string} query
 * @param {number[]} counts How many rows match in each way.
 */
function searchSummary({ table, urn }, query, counts) {
  const { id } = urn.words;
  const what = id === null ? `${theirs(query.trim())} in a cell` : `${theirs(query.trim())} as its ${theirs(id)}`;
  const rows = (/** @type {number} */ way) => counts[way] > 0 && counted(counts[way], "row has", "rows have");
  const others = present([
    rows(NEAR) && `${rows(NEAR)} nearly that`,
    rows(IN_COLUMN) && `${rows(IN_COLUMN)} it in another column`,
    rows(PART) && `${rows(PART)} it as part of something longer`,
  ]);
  const wanted = folded(query);
  const outside = leftOut(table).filter(([, line]) => wanted !== "" && folded(line).includes(wanted));
  return present([
    rows(EXACT) ? `Exact match: ${rows(EXACT)} ${what}.` : `No exact match: no row has ${what}.`,
    others.length > 0 && `But ${listed(others)}, and may be someone else's.`,
    counts[SWALLOWED] > 0 &&
      `It is on a later line of a cell in ${counted(counts[SWALLOWED], "row")}. ` +
        "Such a line is no entry, and has no chance of its own. A stray quote can cause that, so ask the organiser.",
    totalOf(counts) === 0 && `It is nowhere in the ${counted(table.records.length, "row")} of the list.`,
    counts[EXACT] === 0 &&
      outside.length > 0 &&
      `It is in ${counted(outside.length, "line")} of the file ` +
        `that ${outside.length === 1 ? "is" : "are"} not in the draw: ${theirs(outside[0][1])}`,
  ]);
}

/**
 * A function that searches the whole list.
 * @param {Verified} verified
 * @returns {(query: string) => Matches}
 */
function searcher(verified) {
  const reasons = [undefined, "Near match", "Match in another column", "Partial match", "Another entry"];
  /** @type {ReturnType<typeof matcher> | undefined} */
  let match;
  return (query) => {
    const ways = (match ??= matcher(verified))(query);
    // Beside one's own id, only its look-alikes matter.
    if (verified.urn.ids && ways[EXACT].length > 0) ways.fill([], IN_COLUMN);
    const counts = ways.map((rows) => rows.length);
    const found = ways.flatMap((rows, way) => rows.slice(0, MOST_MATCHES).map((row) => ({ row, way })));
    const shown = found.slice(0, MOST_MATCHES);
    const own = new Map(shown.map(({ row }) => [row, /** @type {Draw[]} */ ([])]));
    for (const draw of verified.draws) for (const row of draw.rows) own.get(row)?.push(draw);
    const more = totalOf(counts) > shown.length ? [`The first ${shown.length} are shown.`] : [];
    return {
      summary: [...searchSummary(verified, query, counts), ...more],
      entries: shown.map(({ row, way }) => {
        // A letter of another script may be all that tells a near id from the one that was typed.
        const show = way === NEAR && !/[^ -~]/.test(query) ? spelt : theirs;
        return { ...entryOf(verified, row, own.get(row) ?? [], show), unlike: reasons[way] };
      }),
    };
  };
}
