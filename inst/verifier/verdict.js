// The verdict, from what the checks found and what the reader gave.
"use strict";

/** @typedef {{state: string, headline: string, detail: string}} Verdict */

/**
 * @param {Account} account
 * @param {boolean} hasFingerprint Whether the reader gave the right one.
 * @returns {Verdict}
 */
function plannedVerdict({ due }, hasFingerprint) {
  const compared = hasFingerprint
    ? "The plan has the fingerprint that you gave."
    : "Its fingerprint has not been compared with a published one.";
  const deadline = due === null ? "the seed is made" : due;
  return {
    state: "planned",
    headline: "Planned, with no result here.",
    detail: `The plan and the list agree. ${compared} The fingerprint must be public before ${deadline}.`,
  };
}

/**
 * @param {Account} account
 * @param {Comparison} fingerprint
 * @param {Comparison} seed
 * @returns {Verdict}
 */
function verdictOn(account, fingerprint, seed) {
  const failed = (/** @type {string} */ detail) => ({ state: "failed", headline: "Not verified.", detail });
  if (fingerprint.result === "different") {
    const found = `The fingerprint of this plan is ${grouped(account.fingerprint)}, not the one that you gave.`;
    return failed(present([found, fingerprint.hint]).join(" "));
  }
  const { drawn, due } = account;
  if (drawn === null) return plannedVerdict(account, fingerprint.result === "same");
  if (seed.result === "different")
    return failed(`The seed of this draw is ${seedWords(drawn.seed)}, not the one that you gave.`);
  const signed = due === null ? "" : " The seed is the beacon's, by its signature.";
  const proviso = `The fingerprint had to be public before ${due ?? "the seed was made"}.`;
  const lacking = [
    ...(fingerprint.result === "same" ? [] : ["fingerprint"]),
    ...(seed.result === "same" || (due !== null && seed.result !== "slip") ? [] : ["seed"]),
  ];
  if (lacking.length === 0) {
    const follows = "The result follows from the plan, the list and the seed.";
    const [headline, rest] =
      due === null
        ? ["Verified.", `The fingerprint and the seed are those that you gave. ${proviso}`]
        : [
            `Verified, if the fingerprint was public before ${due}.`,
            `The fingerprint is the one that you gave.${signed}`,
          ];
    const { length } = account.cautions;
    const but = length > 0 ? ` But there ${length > 1 ? `are ${length} cautions` : "is a caution"}.` : "";
    return { state: "passed", headline: headline + but, detail: `${follows} ${rest}` };
  }
  return {
    state: "consistent",
    headline: "The files agree, but the check is not complete.",
    detail:
      `The result follows from the files.${signed} But anyone can make such files, and the ${listed(lacking)} ` +
      `${lacking.length > 1 ? "have" : "has"} not been compared with what was made public.${due ? ` ${proviso}` : ""}`,
  };
}

/**
 * @param {Exclude<Finding, {state: "agreed"}>} finding
 * @returns {Verdict}
 */
function verdictWithout({ state, message }) {
  const headline = { waiting: "Not checked yet.", checking: "Checking.", failed: "Not verified." }[state];
  return { state, headline, detail: state === "checking" ? `${message}…` : message };
}
