// What a reader would take a text for.
"use strict";

const UNSEEN = (
  "0-1F 7F-A0 AD 34F 61C 115F-1160 1680 17B4-17B5 180B-180F 2000-200F 2028-202F 205F-206F 2800 3000 3164 " +
  "E000-F8FF FE00-FE0F FEFF FFA0 FFF0-FFFF 13430-1343F 1BCA0-1BCA3 1D159 1D173-1D17A E0000-10FFFF"
).replace(/(\w+) ?/g, "\\u{$1}");
const ANY_UNSEEN = new RegExp(`[${UNSEEN}]`, "gu");

/** Each line has a character, and the codes of those that can pass for it. */
const TWINS = `
  - 2D7 58A 5BE 1806 2010 2012 2013 2014 2015 2043 2212 2500 2796 2E3A 30FC
  . 660 6F0 A4F8
  ' 2B9 2BC 2018 2019 2032
  3 292 437 4E1
  a 251 3B1 430 A4EE AB7A
  b 3B2 432 13FC A4D0
  c 441 1D04 A4DA ABAF
  d 501 A4D3 AB70
  e 3B5 435 A4F0 AB7C
  f 3DD A4DD
  g 261 50D 581 A4D6 AB90
  h 3B7 43D 4BB 570 A4E7 AB8B
  i 131 269 3B9 456 4CF A4F2 AB75
  j 3F3 458 A4D9 AB7B
  k 3BA 43A A4D7 ABB6
  l 1C0 A4E1 ABAE
  m 3BC 43C A4DF AB87
  n 3BD 578 A4E0
  o 3BF 43E 585 1D0F A4F3
  p 3C1 440 A4D1 ABB2
  q 51B 566
  r A4E3 AB71 ABA2
  s 455 57F A4E2 ABAA
  t 3C4 442 A4D4 AB72
  u 57D A4F4
  v 475 A4E6 ABA9
  w 51D A4EA AB83
  x D7 3C7 445 A4EB
  y 3C5 443 4AF A4EC
  z 3B6 A4DC AB93
`;

const PASSES_FOR = new Map(
  TWINS.trim()
    .split("\n")
    .flatMap((line) => {
      const [plain, ...codes] = line.trim().split(" ");
      return codes.map((code) => /** @type {const} */ ([String.fromCharCode(parseInt(code, 16)), plain]));
    }),
);

/**
 * Two Greek letters look like other Latin ones than their capitals do.
 * @param {string} text
 */
function asLatin(text) {
  return text.replaceAll("\u03bd", "v").replaceAll("\u03c5", "u");
}

/**
 * The text in lower case, with nothing unseen, and with ASCII for what can pass for it.
 * @param {string} text
 */
function plainLetters(text) {
  if (!/[^ -~]/.test(text)) return text.toLowerCase();
  const seen = text.replace(/[\t\n\r\xa0\u2000-\u2009\u202f\u205f\u3000]/g, " ").replace(ANY_UNSEEN, "");
  let letters = seen.normalize("NFKD");
  if (!/[^ -~\u03bd\u03c5]/.test(letters)) letters = asLatin(letters);
  return letters.toLowerCase().replace(/[^ -~]/g, (character) => PASSES_FOR.get(character) ?? character);
}

/**
 * Its plain letters, without spaces and zeros that add nothing.
 * @param {string} text
 */
function lookOf(text) {
  return trimmed(plainLetters(text), / /)
    .replace(/\do+/g, (run) => run.replaceAll("o", "0"))
    .replace(/^(\d*)[.,]00?$/, "$1")
    .replace(/(\d?) +(?=(\d?))/g, (_, before, after) => (before && after ? `${before} ` : before))
    .replace(/(^|[^\d.,])0+(?=\d)/g, "$1");
}

/**
 * The sets of two or more texts that have one look, in the order of their first.
 * @param {Iterable<string>} texts
 */
function alikeSets(texts) {
  /** @type {Map<string, string[]>} */
  const sets = new Map();
  for (const text of texts) {
    const look = lookOf(text);
    if (!sets.get(look)?.push(text)) sets.set(look, [text]);
  }
  return [...sets.values()].filter((set) => set.length > 1);
}
