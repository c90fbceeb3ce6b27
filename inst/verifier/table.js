// Reads frame.csv as the plan says, and guesses nothing.
"use strict";

/**
 * @typedef {object} Reading
 * @property {string} encoding
 * @property {string} sep
 * @property {boolean} [spaced]
 * @property {string} dec
 * @property {number} skip
 * @property {number} header
 * @property {number} skip_end
 * @property {string[]} columns
 * @property {string[] | null} types
 */

/**
 * @typedef {object} Contents
 * @property {string[][]} records
 * @property {string[]} above The lines that are skipped.
 * @property {string[][]} headings The rows that name the columns.
 * @property {string[][]} below The rows that are left out at the end.
 */

/** @typedef {Reading & Contents} Table */

/** @param {string} cell */
function isBlank(cell) {
  return !/[^\0- \xa0]/.test(cell);
}

/**
 * The text without these characters at its ends. One pattern for both ends takes quadratic time.
 * @param {string} text
 */
function trimmed(text, space = /[\0- \xa0]/) {
  let [start, end] = [0, text.length];
  while (start < end && space.test(text[start])) start++;
  while (start < end && space.test(text[end - 1])) end--;
  return text.slice(start, end);
}

/** @type {[string, number[]][]} */
const BYTE_ORDER_MARKS = [
  ["UTF-8", [0xef, 0xbb, 0xbf]],
  ["UTF-16LE", [0xff, 0xfe]],
  ["UTF-16BE", [0xfe, 0xff]],
];

/**
 * @param {Uint8Array} bytes
 * @param {string} declared
 */
function frameText(bytes, declared) {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  let text;
  try {
    const { encoding } = new TextDecoder(declared);
    text = new TextDecoder(marked?.[0] ?? encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Failure(`frame.csv cannot be read as text in the encoding ${theirs(declared)}.`);
  }
  need(!text.includes("\0"), "frame.csv holds a NUL byte, so it is not text.");
  return text;
}

/**
 * The rows of the text that are not blank.
 * @param {string} text
 * @param {Reading} reading
 */
function splitRows(text, { sep, spaced }) {
  const rows = [];
  /** @type {string[]} */
  const row = [];
  for (let at = 0; at <= text.length; at++) {
    let field = "";
    if (spaced && row.length > 0) {
      let after = at;
      while (text[after] === " ") after++;
      if (text[after] === '"') at = after;
    }
    // A doubled quote closes the quoted part and opens it again.
    for (let part = 0; text[at] === '"'; part++) {
      const close = text.indexOf('"', at + 1);
      need(close >= 0, "A quote in frame.csv is never closed.");
      field += text.slice(part === 0 ? at + 1 : at, close);
      at = close + 1;
    }
    const start = at;
    while (at < text.length && text[at] !== sep && text[at] !== "\n" && text[at] !== "\r") at++;
    row.push(field + text.slice(start, at));
    if (text[at] !== sep) {
      if (!row.every(isBlank)) progress.tick(rows.push(row.slice()), (rows.length * text.length) / at);
      row.length = 0;
    }
  }
  return rows;
}

/**
 * @param {Uint8Array} bytes
 * @param {Reading} reading
 * @returns {Table}
 */
function readTable(bytes, reading) {
  const text = frameText(bytes, reading.encoding);
  const line = /([^\r\n]*)(\r\n|\r|\n|$)/y;
  const above = [];
  while (above.length < reading.skip && line.lastIndex < text.length) above.push(line.exec(text)?.[1] ?? "");
  const rows = splitRows(text.slice(line.lastIndex), reading);
  const end = rows.length - reading.skip_end;
  need(end >= reading.header, "frame.csv has fewer rows than plan.json leaves out.");
  const headings = rows.slice(0, reading.header);
  reading.columns.forEach((name, j) => {
    const cells = headings.map((row) => row[j] ?? "").filter((cell) => !isBlank(cell));
    const found = cells.map((cell) => trimmed(cell, /[\0- \xa0\ufeff]/)).join(" ") || `V${j + 1}`;
    need(found === name, "The columns of frame.csv are not those that plan.json lists.");
  });
  const records = rows.slice(reading.header, end);
  const width = reading.columns.length;
  const fit = records.every((record) => record.length <= width || record.slice(width).every(isBlank));
  need(fit, "frame.csv has more columns than plan.json lists.");
  return { ...reading, records, above, headings, below: rows.slice(end) };
}

/**
 * @param {Table} table
 * @param {string} name
 */
function column(table, name) {
  const j = table.columns.indexOf(name);
  const once = j >= 0 && table.columns.lastIndexOf(name) === j;
  need(once, `plan.json names ${theirs(name)}, which is not one column of frame.csv.`);
  return table.records.map((record) => record[j] ?? "");
}

/**
 * A column as `read` makes it, which gives undefined for a cell that will not do.
 * @template T
 * @param {Table} table
 * @param {string} name
 * @param {string} wanted
 * @param {(cell: string) => T | undefined} read
 */
function readColumn(table, name, wanted, read) {
  return column(table, name).map((cell, row) => {
    const value = read(cell);
    if (value !== undefined) return value;
    const held = cell === "" ? "nothing" : theirs(cell);
    throw new Failure(`Row ${commas(row + 1)} of the list has ${held} for ${theirs(name)}, which must be ${wanted}.`);
  });
}

/**
 * @param {Table} table
 * @param {string[]} added
 */
function needUnused(table, added) {
  const taken = added.find((name) => table.columns.includes(name));
  need(taken === undefined, `frame.csv already has a column ${taken}, which the draw would replace.`);
}

/**
 * The text that a cell of frame.csv stands for, or null if it is missing.
 * @param {Table} table
 * @param {string} cell
 */
function cellValue(table, cell) {
  if (cell === "NA") return null;
  return table.types === null ? cell || null : unguarded(cell);
}
