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
  3 1B7 417 437 4E0
  a 251 391 3B1 410 430 13AA A4EE
  b 392 3B2 412 432 13F4 A4D0
  c 421 441 13DF 1D04 A4DA
  d 500 501 13A0 A4D3
  e 395 3B5 415 435 13AC A4F0
  f 3DC 3DD A4DD
  g 261 50C 50D 581 13C0 A4D6
  h 397 3B7 41D 43D 4BA 4BB 570 13BB A4E7
  i 131 269 399 3B9 406 456 4C0 13A5 A4F2
  j 37F 3F3 408 458 13AB A4D9
  k 39A 3BA 41A 43A 13E6 A4D7
  l 1C0 4CF 13DE A4E1
  m 39C 3BC 41C 43C 13B7 A4DF
  n 39D 578 A4E0
  o 39F 3BF 41E 43E 555 585 1D0F A4F3
  p 3A1 3C1 420 440 13E2 A4D1
  q 51A 51B 566
  r 13A1 13D2 A4E3
  s 405 455 54F 13DA A4E2
  t 3A4 3C4 422 442 13A2 A4D4
  u 3C5 54D 57D A4F4
  v 3BD 474 475 13D9 A4E6
  w 51C 51D 13B3 A4EA
  x D7 3A7 3C7 425 445 A4EB
  y 3A5 423 443 4AE 4AF A4EC
  z 396 3B6 13C3 A4DC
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
 * The text in lower case, with nothing unseen, and with ASCII for what can pass for it.
 * @param {string} text
 */
function plainLetters(text) {
  if (!/[^ -~]/.test(text)) return text.toLowerCase();
  const seen = text.replace(/[\t\n\r\xa0\u3000]/g, " ").replace(ANY_UNSEEN, "");
  return seen
    .normalize("NFKD")
    .replace(/[^ -~]/g, (character) => PASSES_FOR.get(character) ?? character)
    .toLowerCase();
}

/**
 * Its plain letters, without spaces and zeros that add nothing.
 * @param {string} text
 */
function lookOf(text) {
  return trimmed(plainLetters(text), / /)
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
