// Answers the page's requests. It runs in a worker, so that no draw can freeze the page.
"use strict";

/**
 * All that the page shows of a draw whose files agree.
 * @typedef {object} Account
 * @property {string | null} title
 * @property {string} fingerprint
 * @property {Drawn | null} drawn
 * @property {string | null} due When the beacon's round is.
 * @property {string} summary
 * @property {Fact[]} cautions
 * @property {Grid} main
 * @property {Fact[]} facts
 * @property {Grid[]} grids
 * @property {Fact[]} compared
 * @property {File[]} files
 */

/** @typedef {{seed: string, signature: string | null, bound: boolean}} Drawn */

/** @typedef {{chosen: File[], own: FileLine[], editions: string[]} | {query: string}} Question */

/**
 * @typedef {{state: "waiting" | "failed", message: string}
 *   | {state: "checking", message: string, share: number | null}
 *   | {state: "agreed", account: Account}} Finding
 */

/** @typedef {Finding | {state: "searched", query: string, matches: Matches}} Answer */

/**
 * @param {Verified} verified
 * @param {Folder} folder
 * @returns {Account}
 */
function accountOf(verified, folder) {
  const { plan, record, fingerprint } = verified;
  return {
    title: plan.title ? theirs(plan.title) : null,
    fingerprint,
    drawn: record && {
      seed: record.seed,
      signature: record.signature ?? null,
      bound: Boolean(plan.dice ?? plan.beacon),
    },
    due: plan.beacon ? dueText(plan.beacon.round) : null,
    summary: verified.urn.words.summary(verified),
    cautions: cautionsOf(verified, folder),
    main: mainGrid(verified),
    facts: factsOf(verified),
    grids: gridsOf(verified),
    compared: comparedOf(verified, folder),
    files: [...folder.files].map(([name, { bytes }]) => new File([bytes], name, { type: "application/octet-stream" })),
  };
}

/**
 * @param {Folder} folder
 * @param {File[]} chosen
 */
function stillWanted(folder, chosen) {
  const missing = `Still missing: ${missingFiles(folder).join(", ")}.`;
  const lines = [folder.own, ...folder.pages.map((page) => page.lines)].flat();
  if (lines.some((line) => line.base64 === "")) return `This draw is too large to fit inside a page. ${missing}`;
  if (folder.files.size > 0) return missing;
  return chosen.length > 0 ? `What you chose holds none of a draw's files. ${missing}` : "Choose the draw's files.";
}

/**
 * @param {(answer: Answer) => void} send
 * @returns {(question: Question) => Promise<void>}
 */
function answerer(send) {
  /** @type {ReturnType<typeof searcher> | undefined} */
  let search;
  return async (question) => {
    try {
      if ("query" in question) {
        progress.listener = () => {};
        return search && send({ state: "searched", query: question.query, matches: search(question.query) });
      }
      progress.listener = (message, share) => send({ state: "checking", message, share });
      const folder = await gather(question.chosen, question.own, question.editions);
      if (!folder.complete && missingFiles(folder).length > 0) {
        return send({ state: "waiting", message: stillWanted(folder, question.chosen) });
      }
      const verified = verify(folder);
      search = searcher(verified);
      send({ state: "agreed", account: accountOf(verified, folder) });
    } catch (error) {
      send({
        state: "failed",
        message: error instanceof Failure ? error.message : `The check broke off: ${theirs(String(error))}`,
      });
    }
  };
}

if (typeof document === "undefined") {
  const answer = answerer((message) => postMessage(message));
  addEventListener("message", (event) => answer(event.data));
}
