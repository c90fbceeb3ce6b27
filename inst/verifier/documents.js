// Reads plan.json and record.json, and checks their form.
"use strict";

/**
 * @typedef {object} PlannedFrame
 * @property {string} sha256
 * @property {string} sha256_lf
 * @property {number} rows
 * @property {{withheld: number, skip: number, skip_end: number} | null} [source]
 */

/**
 * The optional fields are those that format 1 lacks.
 * @typedef {object} Plan
 * @property {number} version
 * @property {string} software
 * @property {string | null} title
 * @property {string | null} seed_source
 * @property {number | null} [dice]
 * @property {{round: number} | null} [beacon]
 * @property {Reading & PlannedFrame} frame
 * @property {FrameDesign | ManifestDesign | LotteryDesign} design
 */

/**
 * @typedef {object} DrawRecord
 * @property {number} version
 * @property {string} plan
 * @property {string} seed
 * @property {string | null} [signature]
 * @property {{size: Size, time: string, software: string, sample_sha256: string, draws: number[]}[]} rounds
 */

/** @typedef {(value: any) => boolean} Test */
/** @typedef {{[field: string]: Test | Form}} Form */

const NEWEST_FORMAT = 2;
const MAX_DRAWS = 1e6;
/** The names in the WHATWG standard, without their other labels. */
const ENCODING_NAME =
  /^(UTF-(8|16BE|16LE)|IBM866|KOI8-[RU]|macintosh|x-mac-cyrillic|ISO-8859-([2-8]|8-I|1[03-6])|windows-(874|125[0-8])|GBK|gb18030|Big5|EUC-(JP|KR)|ISO-2022-JP|Shift_JIS|x-user-defined)$/;

/** @type {Test} */
const isText = (value) => typeof value === "string" && !/[\0\p{Cs}]/u.test(value);
/** @type {Test} */
const isFlag = (value) => typeof value === "boolean";
/** @type {Test} */
const isObject = (value) => value instanceof Object && !Array.isArray(value);
/** @type {(pattern: RegExp) => Test} */
const matching = (pattern) => (value) => isText(value) && pattern.test(value);
/** @type {(least: number, most: number) => Test} */
const whole = (least, most) => (value) => Number.isInteger(value) && value >= least && value <= most;
/** @type {(...choices: unknown[]) => Test} */
const oneOf =
  (...choices) =>
  (value) =>
    choices.includes(value);
/** @type {(test: Test) => Test} */
const orNull = (test) => (value) => value === null || test(value);
/** @type {(test: Test, least?: number, most?: number) => Test} */
const listOf =
  (test, least = 0, most = Infinity) =>
  (value) =>
    Array.isArray(value) && value.length >= least && value.length <= most && value.every(test);
/** @type {(form: Form) => Test} */
const fits = (form) => (value) => isObject(value) && firstMisfit(value, form) === undefined;

/**
 * The name of a field that is missing, unknown or invalid.
 * @param {any} fields
 * @param {Form} form
 * @returns {string | undefined}
 */
function firstMisfit(fields, form) {
  for (const [name, test] of Object.entries(form)) {
    const value = fields[name];
    const wrong =
      typeof test === "function" ? (test(value) ? undefined : name) : isObject(value) ? firstMisfit(value, test) : name;
    if (wrong !== undefined) return wrong;
  }
  return Object.keys(fields).find((name) => !Object.hasOwn(form, name));
}

const isHash = matching(/^[0-9a-f]{64}$/);
const isCount = whole(0, 2 ** 31 - 1);
const isDrawCount = whole(0, MAX_DRAWS);
const isSize = orNull(
  (value) => isDrawCount(value) || listOf(fits({ stratum: listOf(isText, 1), size: isDrawCount }), 1)(value),
);

/** @type {Record<"plan" | "record", (fields: any, newer: boolean) => Form>} */
const FORMS = {
  plan: (fields, newer) => ({
    software: isText,
    title: orNull(isText),
    seed_source: orNull(isText),
    ...(newer && {
      dice: orNull(whole(1, 1000)),
      beacon: orNull(
        (value) => fields.dice === null && fits({ chain: oneOf("quicknet"), round: whole(1, 1e10) })(value),
      ),
    }),
    frame: {
      sha256: isHash,
      sha256_lf: isHash,
      rows: isCount,
      encoding: (value) => isText(value) && ENCODING_NAME.test(value),
      sep: matching(/^[^"\r\n\x80-\uffff]?$/),
      dec: oneOf(".", ","),
      skip: isCount,
      header: whole(0, 100),
      skip_end: isCount,
      columns: listOf(isText, 1, 2 ** 17),
      types: orNull(
        (value) =>
          listOf(oneOf("text", "logical", "integer", "double", "date", "row.names"))(value) &&
          value.length === fields.frame.columns.length,
      ),
      ...(newer && { spaced: isFlag, source: orNull(fits({ withheld: isCount, skip: isCount, skip_end: isCount })) }),
    },
    design: kindOf(fields.design).form(newer),
  }),
  record: (_, newer) => ({
    plan: isHash,
    seed: (value) => isText(value) && value !== "" && ENCODER.encode(value).length <= 2 ** 20,
    ...(newer && { signature: orNull(matching(/^[0-9a-f]{96}$/)) }),
    rounds: listOf(
      fits({ size: isSize, time: isText, software: isText, sample_sha256: isHash, draws: listOf(Number.isFinite) }),
      1,
      1000,
    ),
  }),
};

/**
 * How many keys a text of valid JSON has. JSON.parse() keeps the last of any that are repeated.
 * @param {string} text
 */
function keysWritten(text) {
  let [keys, quoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === '"') quoted = !quoted;
    else if (text[at] === ":" && !quoted) keys++;
  }
  return keys;
}

/**
 * Adds up the keys and values of something that fits a form.
 * @param {unknown} value
 */
function tally(value, counts = { keys: 0, values: 0 }) {
  counts.values++;
  const parts = value instanceof Object ? Object.values(value) : [];
  if (isObject(value)) counts.keys += parts.length;
  if (isObject(value) || isObject(parts[0])) for (const part of parts) tally(part, counts);
  return counts;
}

/**
 * @param {Uint8Array} bytes
 * @param {"plan" | "record"} kind
 */
function readDocument(bytes, kind) {
  const damaged = `${kind}.json is damaged or has been changed`;
  let text, fields;
  try {
    text = new TextDecoder("UTF-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    fields = JSON.parse(text);
  } catch {
    throw new Failure(`${damaged}: it is not JSON.`);
  }
  need(fields?.format === `fairdraw ${kind}`, `${damaged}: it is not a fairdraw ${kind}.`);
  need(
    !whole(NEWEST_FORMAT + 1, Infinity)(fields.version),
    `${kind}.json is from a newer fairdraw. Use a newer verifier.`,
  );
  const form = {
    format: isText,
    version: whole(1, NEWEST_FORMAT),
    ...FORMS[kind](fields, fields.version !== 1),
    checksum: isText,
  };
  const wrong = firstMisfit(fields, form);
  need(wrong === undefined, () => `${damaged}: ${theirs(wrong ?? "")} is missing, unknown or invalid.`);
  const { keys, values } = tally(fields);
  need(keys === keysWritten(text), `${damaged}: it repeats a key.`);
  need(values <= 1e6, `${damaged}: it has over a million values.`);
  need(Object.keys(fields).pop() === "checksum", `${damaged}: its checksum is not last.`);
  return fields;
}

/**
 * The bytes, with each CRLF or CR as LF.
 * @param {Uint8Array} bytes
 */
function withLf(bytes) {
  const changed = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 10 || bytes[i - 1] !== 13) changed[length++] = bytes[i] === 13 ? 10 : bytes[i];
  }
  return changed.subarray(0, length);
}

/** @param {string} name */
function onlyLineEndings(name) {
  return `${name} has been changed, but only in its line endings, as git and mail programs do. Get the original.`;
}

/**
 * @param {Uint8Array} bytes
 * @param {string} name
 */
function checkChecksum(bytes, name) {
  const holds = (/** @type {Uint8Array} */ all) =>
    String.fromCharCode(...all.subarray(-68)) === `${sha256Hex(all.subarray(0, -68))}"\n}\n`;
  if (holds(bytes)) return;
  need(!holds(withLf(bytes)), onlyLineEndings(name));
  throw new Failure(`${name} has been changed since it was written: its checksum does not match.`);
}
