// Reads frame.csv as the plan says, and guesses nothing.
"use strict";

/**
 * @typedef {object} Reading
 * @property {string} encoding
 * @property {string} sep
 * @property {string} dec
 * @property {number} skip
 * @property {number} header
 * @property {number} skip_end
 * @property {string[]} columns
 * @property {string[] | null} types
 */

/** @typedef {Reading & {records: string[][]}} Table */

/** @param {string} cell */
function isBlank(cell) {
  return /^[\0- \xa0]*$/.test(cell);
}

/**
 * @param {Uint8Array} bytes
 * @param {string} encoding
 * @param {string} name
 */
function decode(bytes, encoding, name) {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Failure(`${name} is damaged or too large: it cannot be read as ${encoding} text.`);
  }
}

/**
 * The rows of the text that are not blank.
 * @param {string} text
 * @param {string} sep
 */
function splitRows(text, sep) {
  const rows = [];
  let row = [];
  for (let at = 0; at <= text.length; at++) {
    let field = "";
    // A doubled quote closes the quoted part and opens it again.
    for (let part = 0; text[at] === '"'; part++) {
      const close = text.indexOf('"', at + 1);
      need(close >= 0, "A quote in a CSV file is never closed.");
      field += text.slice(part === 0 ? at + 1 : at, close);
      at = close + 1;
    }
    const start = at;
    while (at < text.length && text[at] !== sep && text[at] !== "\n" && text[at] !== "\r") at++;
    row.push(field + text.slice(start, at));
    if (text[at] !== sep) {
      if (!row.every(isBlank)) rows.push(row);
      row = [];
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
  const text = decode(bytes, reading.encoding, "frame.csv");
  const line = /[^\r\n]*(\r\n|\r|\n|$)/y;
  for (let i = 0; i < reading.skip && line.lastIndex < text.length; i++) line.exec(text);
  const rows = splitRows(text.slice(line.lastIndex), reading.sep);
  const header = rows.slice(0, reading.header);
  reading.columns.forEach((name, j) => {
    const cells = header.map((row) => row[j] ?? "").filter((cell) => !isBlank(cell));
    const found = cells.map((cell) => cell.replace(/^[\0- \xa0\ufeff]+|[\0- \xa0\ufeff]+$/g, ""));
    const same = (found.join(" ") || `V${j + 1}`) === name;
    need(same, "The columns of frame.csv are not those that plan.json lists.");
  });
  const records = rows.slice(reading.header, Math.max(0, rows.length - reading.skip_end));
  const fit = records.every((record) => record.slice(reading.columns.length).every(isBlank));
  need(fit, "frame.csv has more columns than plan.json lists.");
  return { ...reading, records };
}

/**
 * @param {Table} table
 * @param {string} name
 */
function column(table, name) {
  const j = table.columns.indexOf(name);
  const once = j >= 0 && table.columns.lastIndexOf(name) === j;
  need(once, `plan.json names "${name}", which is not one column of frame.csv.`);
  return table.records.map((record) => record[j] ?? "");
}

/**
 * For each record, its cells in these columns.
 * @param {Table} table
 * @param {string[]} names
 */
function cellsOf(table, names) {
  const columns = names.map((name) => column(table, name));
  return table.records.map((_, row) => columns.map((cells) => cells[row]));
}

/**
 * A column of measures or counts.
 * @param {Table} table
 * @param {string} name
 */
function numbers(table, name) {
  return column(table, name).map((cell, row) => {
    const ungrouped = cell.replaceAll(table.dec === "." ? "," : ".", "");
    const plain = ungrouped.replace(/[\0- '\xa0\u202f\u2019]/g, "").replace(",", ".");
    const value = /^[-+.\deE]+$/.test(plain) ? Number(plain) : NaN;
    need(value >= 0 && value < Infinity, `Row ${row + 1} of frame.csv has no valid "${name}".`);
    return value;
  });
}

const FORMULA = String.raw`[\t\r\n]|[ \xa0]*[-=+@\uff0d\uff1d\uff0b\uff20]`;
const RISKY = new RegExp(`^(${FORMULA})`);
const GUARDED = new RegExp(`^'(?='*(${FORMULA}|NA$))`);

/**
 * A cell as sample.csv has it.
 * @param {string} cell
 */
function guarded(cell) {
  const isNegativeNumber = /^-[.,]?\d[\d.,]*([eE][-+]?\d+)?$/.test(cell);
  return RISKY.test(cell) && !isNegativeNumber ? `'${cell}` : cell;
}

/**
 * The text that a cell of frame.csv stands for, or null if it is missing.
 * @param {Table} table
 * @param {string} cell
 */
function cellValue(table, cell) {
  if (cell === "NA") return null;
  return table.types === null ? cell || null : cell.replace(GUARDED, "");
}
