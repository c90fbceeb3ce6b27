// The text by which Arlo knows each batch of a manifest.
"use strict";

/**
 * Python's text of a string or of None.
 * @param {string | null} text
 */
function pythonText(text) {
  if (text === null) return "None";
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  /** @type {Record<string, string>} */
  const short = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r", [quote]: `\\${quote}` };
  const written = [...text].map((character) => {
    if (character in short) return short[character];
    if (character === " " || !/[\p{C}\p{Z}]/u.test(character)) return character;
    const hex = (character.codePointAt(0) ?? 0).toString(16);
    if (hex.length <= 2) return `\\x${hex.padStart(2, "0")}`;
    return hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
  });
  return quote + written.join("") + quote;
}

/**
 * A number as C writes it with "%.*g", which rounds a tie to even.
 * @param {number} value Above 0.
 * @param {number} precision
 */
function cText(value, precision) {
  const [exact, power] = value.toExponential(100).replace(".", "").split("e");
  const down = /^[02468]50*$/.test(exact.slice(precision - 1));
  const [rounded, exponent] = down ? [exact.slice(0, precision), power] : value.toExponential(precision - 1).split("e");
  const digits = rounded.replace(".", "").replace(/0+$/, "");
  /** @type {(point: number) => string} */
  const pointed = (point) => `${digits.slice(0, point).padEnd(point, "0")}.${digits.slice(point)}`.replace(/\.$/, "");
  const e = Number(exponent);
  if (e < -4 || e >= precision) return `${pointed(1)}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
  return e < 0 ? `0.${"0".repeat(-e - 1)}${digits}` : pointed(e + 1);
}

/**
 * The id that format 1 makes of a value in a column of the type "double".
 * @param {string} text
 */
function oldNumericId(text) {
  if (/^-?Inf$/.test(text)) return text;
  if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return null;
  const size = Math.abs(Number(text));
  const sign = Number(text) < 0 ? "-" : "";
  if (size === Infinity) return `${sign}Inf`;
  if (Number.isInteger(size) && size <= 2 ** 64) return sign + BigInt(size);
  return sign + [15, 16, 17].map((precision) => cText(size, precision)).find((written) => Number(written) === size);
}

// eslint-disable-next-line no-control-regex -- Python counts these as white space.
const PYTHON_SPACE = /[\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

/** @param {string} text */
function pythonStripped(text) {
  return trimmed(text.replace(/\r\n?/g, "\n"), PYTHON_SPACE);
}

/**
 * One column of Arlo's ids.
 * @param {Table} table
 * @param {string} name
 * @param {number} version
 */
function batchIds(table, name, version) {
  const type = table.types?.[table.columns.indexOf(name)];
  return column(table, name).map((cell) => {
    if (version > 1 && type === undefined) return cellValue(table, pythonStripped(cell));
    const value = cellValue(table, cell);
    if (value === null) return null;
    if (version > 1) return pythonStripped(value);
    return type === "double" ? oldNumericId(value) : value;
  });
}

/**
 * Python's text of each batch's tuple.
 * @param {Table} table
 * @param {string[]} names
 * @param {number} version
 */
function batchTuples(table, names, version) {
  const columns = names.map((name) => batchIds(table, name, version));
  return table.records.map(
    (_, row) => `(${columns.map((ids) => pythonText(ids[row])).join(", ")}${names.length === 1 ? "," : ""})`,
  );
}
