// What a seed may be, and whether it is the one that the reader saw.
"use strict";

const UNSEEN = (
  "0-1F 7F-A0 AD 34F 61C 115F-1160 1680 17B4-17B5 180B-180F 2000-200F 2028-202F 205F-206F 2800 3000 3164 " +
  "E000-F8FF FE00-FE0F FEFF FFA0 FFF0-FFFF 13430-1343F 1BCA0-1BCA3 1D159 1D173-1D17A E0000-10FFFF"
).replace(/(\w+) ?/g, "\\u{$1}");
const NOT_VISIBLE = new RegExp(`[${UNSEEN}]|^ | $| {2}`, "u");

/** @param {string} seed */
function seedWords(seed) {
  return `${spelt(seed)} (${counted([...seed].length, "character")})`;
}

/**
 * @param {Plan} plan
 * @param {DrawRecord} record
 */
function checkSeed({ version, dice, beacon }, { seed, signature }) {
  if (beacon) {
    need(signature, "record.json lacks the signature of the beacon's round.");
    progress.begin("Checking the beacon's signature");
    need(
      isRoundSigned(beacon.round, signature),
      `The signature in record.json is not that of the beacon's round ${beacon.round}.`,
    );
    need(seed === sha256Hex(bytesOfHex(signature)), "The seed in record.json is not the one that the beacon gives.");
    return;
  }
  need(!signature, "record.json has a signature, but the plan has no beacon.");
  if (dice) {
    need(
      /^\d*$/.test(seed) && seed.length === dice,
      `The plan says that the seed is ${counted(dice, "digit")}, but it is ${seedWords(seed)}.`,
    );
  } else {
    need(
      version === 1 || !NOT_VISIBLE.test(seed),
      `The seed ${spelt(seed, 100)} has characters that a reader cannot see.`,
    );
  }
}

/**
 * How something that the reader gave compares. It is `begun` if it is the start of the right text.
 * @typedef {"absent" | "begun" | "same" | "different"} Comparison
 */

/**
 * @param {string[]} readings The ways to read what the reader gave.
 * @param {string[]} right
 * @returns {Comparison}
 */
function compared(readings, right) {
  if (readings.some((text) => right.includes(text))) return "same";
  return readings.some((text) => right.some((one) => one.startsWith(text))) ? "begun" : "different";
}

/**
 * @param {string} given
 * @param {string} fingerprint
 */
function compareFingerprint(given, fingerprint) {
  const plain = given.replace(/[\t-\r \xa0:.,-]/g, "").toLowerCase();
  return plain === "" ? "absent" : compared([plain], [fingerprint]);
}

/**
 * @param {string} given
 * @param {{seed: string, signature: string | null, bound: boolean}} drawn
 */
function compareSeed(given, { seed, signature, bound }) {
  if (given === "") return "absent";
  if (!bound) return compared([given, trimmed(given, /[\t-\r ]/)], [seed]);
  return compared([given.replace(/[\t-\r \xa0]/g, "").toLowerCase()], [seed, signature ?? seed]);
}
