// The fingerprint and the seed that a reader gives. A slip in copying one is no sign of fraud.
"use strict";

/**
 * How something that the reader gave compares. It is `begun` if it is the start of a seed that may
 * be any text, and a `slip` if it cannot be a fingerprint or a seed of the planned kind.
 * @typedef {object} Comparison
 * @property {"absent" | "begun" | "slip" | "same" | "different"} result
 * @property {string} [hint]
 */

/**
 * In groups, for copying to a letter and from one.
 * @param {string} fingerprint
 */
function grouped(fingerprint) {
  return spelt(fingerprint.replace(/.{4}(?=.)/g, "$& "));
}

/**
 * Why the text is not `length` digits, or null if it is.
 * @param {string} text
 * @param {number} length
 * @param {RegExp} stray What is no digit.
 */
function slipIn(text, length, stray) {
  const odd = stray.exec(text);
  if (odd) {
    const meant = { o: "0", i: "1", l: "1" }[odd[0]];
    const advice = meant ? `Try the digit ${meant}.` : "Look at it again.";
    return `Character ${odd.index + 1} is ${spelt(odd[0].toUpperCase())}, which cannot be in it. ${advice}`;
  }
  if (text.length === length) return null;
  return `It has ${counted(text.length, "character")}, and should have ${commas(length)}.`;
}

/**
 * @param {string} given
 * @param {string} fingerprint
 * @returns {Comparison}
 */
function compareFingerprint(given, fingerprint) {
  const plain = plainLetters(given).replace(/[-:., ]/g, "").replace(/^fingerprint/, "");
  if (plain === "") return { result: "absent" };
  if (plain === fingerprint) return { result: "same" };
  const stray = /[^0-9a-f]/u;
  const wrong = [...plain].flatMap((digit, i) => (digit === fingerprint[i] ? [] : [Math.floor(i / 4) + 1]));
  const slip = slipIn(plain, 64, stray);
  if (slip !== null) {
    const parts = !stray.test(plain) && wrong[0] <= 16;
    return { result: "slip", hint: parts ? `${slip} It first differs from this plan's in group ${wrong[0]}.` : slip };
  }
  const groups = [...new Set(wrong)].map(String);
  const near = `They differ only in ${groups.length > 1 ? "groups" : "group"} ${listed(groups)}`;
  return { result: "different", hint: wrong.length <= 4 ? `${near}, so it was probably miscopied.` : undefined };
}

/**
 * @param {string} given
 * @param {Drawn} drawn
 * @returns {Comparison}
 */
function compareSeed(given, { seed, signature, bound }) {
  if (given === "") return { result: "absent" };
  if (!bound) {
    const readings = [given, trimmed(given, /[\t-\r ]/)];
    if (readings.includes(seed)) return { result: "same" };
    return { result: readings.some((text) => seed.startsWith(text)) ? "begun" : "different" };
  }
  const plain = given.replace(/[\t-\r \xa0]/g, "").toLowerCase();
  if (plain === seed || plain === signature) return { result: "same" };
  const length = signature !== null && plain.length > seed.length ? signature.length : seed.length;
  const hint = slipIn(plain, length, signature === null ? /\D/u : /[^0-9a-f]/u);
  return hint === null ? { result: "different" } : { result: "slip", hint };
}
