// The files inside a page. Another page is only ever searched as text: it is not parsed or run.
"use strict";

/** @typedef {{name: string, hash: string, base64: string}} FileLine */

/**
 * @typedef {object} Page
 * @property {string} name
 * @property {FileLine[]} lines
 * @property {{fingerprint: string, rounds: number, right: boolean} | null} seal
 * @property {string | null} edition That of the verifier around the lines, if it is all of a piece.
 * @property {string | undefined} oldSeed What a report of format 1 shows, as HTML.
 */

// Written with \x3c, so that a browser does not take them for tags of this page.
const FILE_LINE_START = '\x3cscript type="text/plain" data-file="';
const FILE_LINE = /^([^"]*)" data-sha256="([^"]*)">([^\x3c]*)\x3c\/script>$/;
const SEAL = /^\x3c!-- ([0-9a-f]{64}) (\d{4}) ([0-9a-f]{64}) -->\n$/;
const SEAL_LENGTH = 144;
const MOST_HELD = 2 ** 25;
const FILES_PLACE = "\x3c!-- files -->\n";
const EDITIONS_START = '\x3cmeta name="editions" content="';

const OWN_FILES = new Map([
  ["plan.html", "plan.json frame.csv"],
  ["report.html", "plan.json frame.csv record.json sample.csv"],
]);

/**
 * The hash by which a blank verifier is known, or null if it claims to be another edition.
 * @param {string} blank
 */
function editionOf(blank) {
  if (!blank.includes(EDITIONS_START)) return sha256Hex(blank);
  const at = blank.indexOf(EDITIONS_START) + EDITIONS_START.length;
  const hash = sha256Hex(blank.slice(0, at) + "0".repeat(64) + blank.slice(at + 64));
  return blank.startsWith(hash, at) ? hash : null;
}

/**
 * The page without its seal and its lines of files, or null unless those lines are together.
 * @param {string} text
 * @param {number[]} starts Where each line starts.
 */
function blankOf(text, starts) {
  const ends = starts.map((start) => text.indexOf("\n", start) + 1);
  if (starts.length === 0 || starts.slice(1).some((start, i) => start !== ends[i])) return null;
  return text.slice(0, starts[0]) + FILES_PLACE + text.slice(ends[ends.length - 1], -SEAL_LENGTH);
}

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 * @returns {Page}
 */
function readPage(name, bytes) {
  const text = new TextDecoder("UTF-8", { ignoreBOM: true }).decode(bytes);
  const starts = [];
  for (let at = -1; starts.length <= 4 && (at = text.indexOf(FILE_LINE_START, at + 1)) >= 0;) {
    if (at === 0 || text[at - 1] === "\n") starts.push(at);
  }
  need(starts.length <= 4, `${theirs(name)} holds more files than a draw has.`);
  const lines = starts.map((start) => {
    const line = text.slice(start + FILE_LINE_START.length, Math.max(start, text.indexOf("\n", start)));
    const parts = FILE_LINE.exec(line);
    need(
      parts,
      line.endsWith("\r") ? onlyLineEndings(theirs(name)) : `${theirs(name)} is damaged or has been changed.`,
    );
    return { name: parts[1], hash: parts[2], base64: parts[3] };
  });
  const seal = SEAL.exec(text.slice(-SEAL_LENGTH));
  const right = seal !== null && seal[3] === sha256Hex(bytes.subarray(0, -SEAL_LENGTH));
  const blank = right ? blankOf(text, starts) : null;
  return {
    name,
    lines,
    seal: seal && { fingerprint: seal[1], rounds: Number(seal[2]), right },
    edition: blank === null ? null : editionOf(blank),
    oldSeed: /id="shown-seed"[^>\x3c]*>([^\x3c]*)/.exec(text)?.[1],
  };
}

/**
 * @param {FileLine} line
 * @param {string} holder The page, as the reader knows it.
 */
function bytesInLine({ name, hash, base64 }, holder) {
  const changed = `The copy of ${theirs(name)} inside ${holder} is damaged or has been changed.`;
  let binary;
  try {
    binary = atob(base64);
  } catch {
    throw new Failure(changed);
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  need(btoa(binary) === base64 && sha256Hex(bytes) === hash, changed);
  return bytes;
}

/**
 * @param {FileLine[]} lines
 * @param {string} holder
 * @param {Map<string, Held>} files
 */
function checkLines(lines, holder, files) {
  for (const line of lines) {
    const file = files.get(line.name);
    need(
      file?.hash === line.hash,
      `The files agree with each other, but ${holder} holds another draw, or another round of it.`,
    );
    if (line.base64 !== "" && file.line !== line) bytesInLine(line, holder);
  }
}

/**
 * A report of format 1 has tables instead of files.
 * @param {Page} page
 * @param {string} fingerprint
 * @param {string} seed
 */
function checkOldReport({ seal, oldSeed }, fingerprint, seed) {
  /** @type {Record<string, string>} */
  const entities = { "&": "&amp;", "\x3c": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;", "\r": "&#13;" };
  const written = seed.replace(/[&\x3c>"'\r]/g, (character) => entities[character]);
  const same = (seal?.fingerprint ?? fingerprint) === fingerprint && (oldSeed ?? written) === written;
  need(same, "The files agree with each other, but report.html shows another draw.");
}

/**
 * A page is known or unknown if it holds the draw. It is known if some release wrote every byte.
 * @typedef {Record<"known" | "unknown" | "tabled" | "other", string[]>} PageKinds
 */

/**
 * @param {Page} page
 * @param {Folder} folder
 * @param {Verified} verified
 * @returns {keyof PageKinds}
 */
function checkPage(page, { files, editions }, { plan, fingerprint, record }) {
  const own = OWN_FILES.get(page.name);
  if (page.lines.length === 0 && (own === undefined || plan.version === 1)) {
    if (page.name !== "report.html") return "other";
    checkOldReport(page, fingerprint, record?.seed ?? "");
    return "tabled";
  }
  checkLines(page.lines, theirs(page.name), files);
  const held = page.lines.map((line) => line.name).join(" ");
  need(own === undefined || (page.seal?.right && held === own), `${page.name} has been changed since it was written.`);
  const rounds = held === OWN_FILES.get("plan.html") ? 0 : record?.rounds.length;
  const sealed = page.seal?.fingerprint === fingerprint && page.seal.rounds === rounds;
  const fits = totalOf(page.lines.map(({ name }) => files.get(name)?.bytes.length ?? 0)) <= MOST_HELD;
  const asDue = page.lines.every(({ name, base64 }) => (base64 !== "") === (fits || name === "plan.json"));
  const whole = sealed && asDue && [...OWN_FILES.values()].includes(held);
  return whole && editions.includes(page.edition ?? "") ? "known" : "unknown";
}
