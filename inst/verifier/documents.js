// Reads plan.json and record.json, and checks their form.
"use strict";

/**
 * @typedef {object} Plan
 * @property {Reading & {sha256: string, sha256_lf: string, rows: number}} frame
 * @property {FrameDesign | ManifestDesign} design
 */

/**
 * @typedef {object} DrawRecord
 * @property {string} plan
 * @property {string} seed
 * @property {{size: Size, sample_sha256: string, draws: number[]}[]} rounds
 */

/** @typedef {(value: any) => boolean} Test */

const FORMAT_VERSION = 1;
const MAX_DRAWS = 1e6;

/** @type {Test} */
const isText = (value) => typeof value === "string";
/** @type {Test} */
const isFlag = (value) => typeof value === "boolean";
/** @type {(most: number) => Test} */
const wholeTo = (most) => (value) => Number.isInteger(value) && value >= 0 && value <= most;
/** @type {(...choices: unknown[]) => Test} */
const oneOf = (...choices) => (value) => choices.includes(value);
/** @type {(...tests: Test[]) => Test} */
const either = (...tests) => (value) => tests.some((test) => test(value));
/** @type {(test: Test) => Test} */
const listOf = (test) => (value) => Array.isArray(value) && value.every(test);
/** @type {(form: Record<string, Test>) => Test} */
const fits = (form) => (value) =>
  value instanceof Object &&
  Object.keys(value).length === Object.keys(form).length &&
  Object.entries(form).every(([name, test]) => test(value[name]));

const isNull = oneOf(null);
const isCount = wholeTo(2 ** 31 - 1);
const isSize = either(isNull, wholeTo(MAX_DRAWS), listOf(fits({ stratum: listOf(isText), size: wholeTo(MAX_DRAWS) })));
const COMMON = { format: isText, version: oneOf(FORMAT_VERSION), checksum: isText };

const FORMS = {
  plan: fits({
    ...COMMON,
    software: isText,
    title: either(isNull, isText),
    seed_source: either(isNull, isText),
    frame: fits({
      sha256: isText,
      sha256_lf: isText,
      rows: isCount,
      encoding: isText,
      sep: (value) => isText(value) && /^[^"\r\n]?$/.test(value),
      dec: oneOf(".", ","),
      skip: isCount,
      header: isCount,
      skip_end: isCount,
      columns: listOf(isText),
      types: either(isNull, listOf(isText)),
    }),
    design: either(
      fits({
        size: isSize,
        replace: isFlag,
        strata: listOf(isText),
        cluster: listOf(isText),
        proportional_to: either(isNull, isText),
        allocation: oneOf("each", "proportional"),
      }),
      fits({
        size: wholeTo(MAX_DRAWS),
        replace: isFlag,
        count: isText,
        method: oneOf("indices", "rivest", "arlo"),
        id: listOf(isText),
      }),
    ),
  }),
  record: fits({
    ...COMMON,
    plan: isText,
    seed: (value) => isText(value) && value !== "",
    rounds: (value) =>
      listOf(fits({ size: isSize, time: isText, software: isText, sample_sha256: isText, draws: listOf(Number.isInteger) }))(value) &&
      value.length >= 1 &&
      value.length <= 1000,
  }),
};

/**
 * @param {Uint8Array} bytes
 * @param {"plan" | "record"} kind
 */
function readDocument(bytes, kind) {
  const damaged = `${kind}.json is damaged or has been changed`;
  let fields;
  try {
    fields = JSON.parse(decode(bytes, "UTF-8", `${kind}.json`));
  } catch {
    throw new Failure(`${damaged}: it is not JSON.`);
  }
  need(fields?.format === `fairdraw ${kind}`, `${damaged}: it is not a fairdraw ${kind}.`);
  need(!(fields.version > FORMAT_VERSION), `${kind}.json is from a newer fairdraw. Use a newer verifier.`);
  need(FORMS[kind](fields), `${damaged}: a field is missing, unknown or invalid.`);
  return fields;
}

/**
 * The bytes, with each CRLF or CR as LF.
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
function withLf(bytes) {
  return bytes.filter((byte, i) => byte !== 10 || bytes[i - 1] !== 13).map((byte) => (byte === 13 ? 10 : byte));
}

/** @param {string} name */
function onlyLineEndings(name) {
  return `${name} has been changed, but only in its line endings, as git and mail programs do. Get the original.`;
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {string} name
 */
async function checkChecksum(bytes, name) {
  const holds = async (/** @type {Uint8Array<ArrayBuffer>} */ all) =>
    new TextDecoder().decode(all.slice(-68)) === `${await sha256Hex(all.slice(0, -68))}"\n}\n`;
  if (await holds(bytes)) return;
  need(!(await holds(withLf(bytes))), onlyLineEndings(name));
  throw new Failure(`${name} has been changed since it was written: its checksum does not match.`);
}
