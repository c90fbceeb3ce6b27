// Connects the checks to the page. Text from the files is only ever set as text.
"use strict";

const fileInput = /** @type {HTMLInputElement} */ (document.getElementById("files"));
const fingerprintInput = /** @type {HTMLInputElement} */ (document.getElementById("fingerprint"));
const verdict = /** @type {HTMLElement} */ (document.getElementById("verdict"));
const checkList = /** @type {HTMLElement} */ (document.getElementById("checks"));

/** @type {Map<string, File>} */
const chosen = new Map();

/** The number of the latest check. An earlier one that is still running may not touch the page. */
let latest = 0;

function missingFiles() {
  return [...LIMITS.keys()].filter((name) => !chosen.has(name));
}

/**
 * A report shows a draw, which must be the one in the files.
 * @param {Awaited<ReturnType<typeof verify>>} found
 */
function checkShown(found) {
  const fingerprint = document.getElementById("shown-fingerprint")?.textContent;
  if (fingerprint === undefined) return;
  const seed = document.getElementById("shown-seed")?.textContent;
  const keys = [...document.querySelectorAll("#shown-sample td:first-child")].map((cell) => cell.textContent);
  need(
    fingerprint === found.fingerprint && seed === found.seed && keys.join() === found.keys.slice(0, 5000).join(),
    "The files agree with each other, but this page shows another draw, or another round of it.",
  );
}

async function check() {
  const run = ++latest;
  /** @type {(state: string, text: string) => void} */
  const say = (state, text) => {
    if (run !== latest) return;
    verdict.dataset.state = state;
    verdict.textContent = text;
  };
  /** @param {string} text */
  const passed = (text) => {
    if (run === latest) checkList.appendChild(document.createElement("li")).textContent = text;
  };
  checkList.replaceChildren();
  if (missingFiles().length > 0) {
    say("waiting", `Not checked yet. Still missing: ${missingFiles().join(", ")}.`);
    return;
  }
  say("checking", "Checking.");
  try {
    need(crypto.subtle, "This browser cannot hash on a page without https. Save the page and open your copy.");
    const published = fingerprintInput.value.replace(/\s/g, "").toLowerCase();
    checkShown(await verify(new Map(chosen), published, passed, (text) => say("checking", text)));
    say("passed", "Verified. The sample follows from the plan and the seed.");
  } catch (error) {
    say("failed", `Not verified. ${error instanceof Failure ? error.message : `The check broke off: ${error}`}`);
  }
}

/**
 * Files may come one at a time, as on a phone. Once all four are there, the next starts afresh.
 * @param {FileList | null | undefined} files
 */
function add(files) {
  if (missingFiles().length === 0) chosen.clear();
  // Browsers save a second download as "plan (1).json".
  for (const file of files ?? []) chosen.set(file.name.replace(/ ?\(\d+\)\./, ".").toLowerCase(), file);
  check();
}

fileInput.addEventListener("change", () => add(fileInput.files));
fingerprintInput.addEventListener("input", check);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  add(event.dataTransfer?.files);
});
