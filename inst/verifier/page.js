// Connects the reader, the checks and the view.
"use strict";

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (part(id));

const BLANK_TITLE = document.title;

/** @type {FileLine[]} */
const ownLines = Array.from(document.querySelectorAll("script[data-file]"), (script) => ({
  name: script.getAttribute("data-file") ?? "",
  hash: script.getAttribute("data-sha256") ?? "",
  base64: script.textContent ?? "",
}));

const editions = (document.querySelector("meta[name=editions]")?.getAttribute("content") ?? "").split(" ");

const checksSource = Array.from(document.querySelectorAll("script[data-checks]"), (script) => script.textContent).join(
  "\n",
);
const checksUrl = URL.createObjectURL(new Blob([checksSource], { type: "text/javascript" }));

/** @type {File[]} */
let chosen = [];
/** @type {Finding} */
let finding = { state: "checking", message: "Starting", share: null };
/** @type {Account | null} What is on show. */
let shown = null;
/** @type {{ask: (question: Question) => void, stop: () => void} | undefined} */
let checker;
let searching = false;
/** @type {EventTarget | null} The field in which the reader is typing. */
let typing = null;

/**
 * Starts the checks in a worker, or in the page itself where its host forbids workers.
 * @param {Question} first
 * @param {(answer: Answer) => void} hear
 */
function startChecker(first, hear) {
  let [stopped, heard] = [false, false];
  const send = (/** @type {Answer} */ answer) => {
    heard = true;
    if (!stopped) hear(answer);
  };
  /** @type {Worker | undefined} */
  let worker;
  /** @type {(question: Question) => void} */
  let ask = (question) => worker?.postMessage(question);
  const fallBack = () => {
    if (heard) return send({ state: "failed", message: "The check broke off." });
    ask = answerer(send);
    setTimeout(ask, 50, first);
  };
  try {
    worker = new Worker(checksUrl);
    worker.addEventListener("message", (event) => send(event.data));
    worker.addEventListener("error", fallBack);
    ask(first);
  } catch {
    fallBack();
  }
  const stop = () => {
    stopped = true;
    worker?.terminate();
  };
  return { ask: (/** @type {Question} */ question) => ask(question), stop };
}

/**
 * The start of the right text is not yet wrong while the reader is typing it.
 * @param {string} id
 * @param {Comparison} [comparison]
 * @returns {Comparison}
 */
function settled(id, { result, hint } = { result: "absent" }) {
  if (result === "begun" && typing !== input(id)) result = "different";
  const notes = {
    absent: "Not compared.",
    begun: "Not complete, so not compared.",
    slip: `Not compared yet. ${hint}`,
    same: "It is the same.",
    different: "It is NOT the same.",
  };
  part(`${id}-note`).replaceChildren(...prose(notes[result]));
  part(`${id}-note`).dataset.comparison = result;
  return { result, hint };
}

/**
 * Says the verdict at the top, and again by the fields once the reader has typed in one.
 * @param {Verdict} verdict
 * @param {number} cautions
 */
function showVerdict({ state, headline, detail }, cautions) {
  for (const box of [part("verdict"), part("verdict-here")]) {
    const words = [element("strong", [headline]), " ", ...prose(detail)];
    // A screen reader would say it again at each change.
    if (box.dataset.said !== headline + detail) box.replaceChildren(...words);
    Object.assign(box.dataset, { state, said: headline + detail });
  }
  part("here").hidden = input("fingerprint").value === "" && input("seed").value === "";
  part("cautions-here").hidden = cautions === 0;
  part("cautions-here").textContent = `Read the ${cautions > 1 ? counted(cautions, "caution") : "caution"} above`;
}

/** @param {Account | null} account */
function showAccount(account) {
  if (account === shown) return;
  shown = account;
  for (const link of part("downloads").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  const heading =
    account === null ? BLANK_TITLE : account.drawn ? "A public random draw" : "The plan of a public random draw";
  part("kicker").textContent = account?.title ? `${heading}, which its organiser calls` : "";
  part("title").replaceChildren(...prose(account?.title ?? heading));
  part("result-heading").textContent = account?.drawn ? "The result" : "The list";
  part("facts-heading").textContent = account?.drawn ? "What was drawn from what" : "What will be drawn from what";
  part("summary").replaceChildren(...prose(account?.summary ?? ""));
  part("cautions").replaceChildren(...(account?.cautions ?? []).map(cautionView));
  const rest = `The search finds any row, and all are in ${account?.drawn ? "sample.csv" : "frame.csv"}.`;
  part("rows").replaceChildren(...(account ? [gridView(account.main, rest)] : []));
  part("facts").replaceChildren(
    ...(account
      ? [factList(account.facts), ...account.grids.map((grid) => gridView(grid, "The rest are in frame.csv."))]
      : []),
  );
  part("compared").replaceChildren(...(account ? [factList(account.compared)] : []));
  part("downloads").replaceChildren(...(account?.files ?? []).map(downloadLink));
  part("matches").replaceChildren();
  part("result").hidden = part("details").hidden = account === null;
  search();
}

function render() {
  const account = finding.state === "agreed" ? finding.account : null;
  const fingerprint = settled(
    "fingerprint",
    account ? compareFingerprint(input("fingerprint").value, account.fingerprint) : undefined,
  );
  const seed = settled("seed", account?.drawn ? compareSeed(input("seed").value, account.drawn) : undefined);
  const verdict = finding.state === "agreed" ? verdictOn(finding.account, fingerprint, seed) : verdictWithout(finding);
  const { state } = verdict;
  showVerdict(verdict, state === "failed" ? 0 : (account?.cautions.length ?? 0));
  part("next").hidden = state !== "consistent";
  part("progress").hidden = state !== "checking";
  if (finding.state === "checking" && finding.share !== null)
    part("progress").setAttribute("value", String(finding.share));
  else part("progress").removeAttribute("value");
  part("seed-need").textContent = account?.due
    ? " (not needed: the beacon fixes it)"
    : account?.drawn === null
      ? " (once there is a result)"
      : "";
  part("chosen").replaceChildren(
    ...prose(chosen.length > 0 ? `You chose ${listedTheirs(chosen.map(({ name }) => name))}. ` : ""),
  );
  part("forget").hidden = chosen.length === 0;
  // The files are asked for at the top until there is something else to show.
  const before = part(account !== null || (ownLines.length > 0 && state === "checking") ? "limits" : "result");
  if (part("choose").nextElementSibling !== before) before.before(part("choose"));
  showAccount(state === "failed" ? null : account);
}

/** Asks one question at a time, so that fast typing makes no queue. */
function search() {
  const query = input("search").value;
  const idle = shown === null || query.trim() === "";
  part("matches").setAttribute("aria-busy", String(!idle));
  if (idle) return part("matches").replaceChildren();
  if (!searching) checker?.ask({ query });
  searching = true;
}

/** @param {Answer} answer */
function hear(answer) {
  if (answer.state !== "searched") {
    finding = answer;
    render();
    // The files may have been chosen far below.
    if (chosen.length > 0 && answer.state !== "checking") part("verdict").scrollIntoView({ block: "nearest" });
    return;
  }
  searching = false;
  if (shown === null || answer.query !== input("search").value) return search();
  const { summary, entries } = answer.matches;
  const [first, ...rest] = summary;
  part("matches").setAttribute("aria-busy", "false");
  part("matches").replaceChildren(
    Object.assign(element("p", [element("b", prose(first)), ...prose(["", ...rest].join(" "))]), { role: "status" }),
    ...entries.map(entryView),
  );
}

/** @param {File[]} files */
function check(files) {
  chosen = files;
  checker?.stop();
  searching = false;
  hear({ state: "checking", message: "Reading the files", share: null });
  checker = startChecker({ chosen, own: ownLines, editions }, hear);
}

/**
 * Files may come one at a time, as on a phone. A zip, or a second file of a name, starts afresh.
 * @param {FileList | null | undefined} list
 */
function add(list) {
  const files = [...(list ?? [])];
  if (files.length === 0) return;
  const held = new Set(chosen.map(({ name }) => usualName(name)));
  const afresh =
    files.some(({ name }) => held.has(usualName(name))) ||
    [...chosen, ...files].some(({ name }) => /\.zip$/i.test(name));
  check(afresh ? files : [...chosen, ...files]);
}

/** @param {Event} event */
function compareAgain(event) {
  const byKey =
    event instanceof InputEvent &&
    (event.isComposing || event.data?.length === 1 || event.inputType.startsWith("delete"));
  typing = byKey ? event.target : null;
  // The result above the field may come or go.
  const field = /** @type {HTMLElement} */ (event.target);
  const { top } = field.getBoundingClientRect();
  if (event.type === "input") part(`${field.id}-note`).after(part("here"));
  render();
  scrollBy(0, field.getBoundingClientRect().top - top);
  const isNews = ["same", "different"].includes(part(`${field.id}-note`).dataset.comparison ?? "");
  if (event.type === "input" && isNews) part("here").scrollIntoView({ block: "nearest" });
}

for (const id of ["fingerprint", "seed"]) {
  for (const type of ["input", "change", "blur"]) input(id).addEventListener(type, compareAgain);
}
input("search").addEventListener("input", search);
input("files").addEventListener("change", () => {
  add(input("files").files);
  input("files").value = "";
});
part("forget").addEventListener("click", () => check([]));
document.addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  add(event.dataTransfer.files);
});
addEventListener("beforeprint", () => {
  // Someone who has searched wants their own entry on paper, and not everyone's.
  if (!part("matches").hasChildNodes())
    for (const grid of document.querySelectorAll("figure")) grid.dispatchEvent(new Event("unfold"));
  for (const steps of document.querySelectorAll("details")) steps.open = true;
});

// A copy that a browser has saved holds what was on show.
for (const id of ["verdict", "verdict-here"]) delete part(id).dataset.said;
part("organisers").hidden = ownLines.length === 0;
part("result").hidden = part("details").hidden = true;
part("choose").hidden = part("compare").hidden = false;
check([]);
