// What a seed may be.
"use strict";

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
