// Does what readers would in the verifier, and prints what the page then says, for the tests.
// The argument is a JSON file of jobs. Each has a `page`, and may have, in the order of their use:
//
//   javascript   false to turn it off          workers      false to have the browser refuse them
//   files        paths to choose together      then         paths to choose next, one at a time
//   fingerprint  text to paste                 seed         text to paste
//   typed        a seed to type key by key     search       text to search for
//   evaluate     an expression, whose value is given back
//
// With `phone`, the window is as small as a phone's above its keyboard. Jobs that choose files on
// one page share a load of it.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { launch, search, settled } from "./chromium.mjs";

const browser = await launch();

/** @type {string[]} What a page must never do. */
const incidents = [];
let restarts = 0;

/** @param {{javascript?: boolean, workers?: boolean, phone?: boolean}} job */
async function newPage(job) {
  const page = await browser.newPage({ offline: true, javaScriptEnabled: job.javascript ?? true });
  if (job.phone) await page.setViewportSize({ width: 360, height: 380 });
  page.on("pageerror", (error) => incidents.push(`error: ${error.message}`));
  page.on("worker", () => restarts++);
  page.on("request", (request) => {
    if (!request.isNavigationRequest() && !request.url().startsWith("blob:"))
      incidents.push(`request: ${request.url()}`);
  });
  page.on("dialog", (dialog) => {
    incidents.push(`dialog: ${dialog.message()}`);
    dialog.dismiss();
  });
  if (job.workers === false) await page.addInitScript("Worker = function () { throw new Error('refused'); }");
  return page;
}

function readPage() {
  const texts = (/** @type {string} */ selector) =>
    Array.from(document.querySelectorAll(selector), (node) => node.textContent);
  const verdict = document.querySelector("#verdict");
  const [red, green, blue] = getComputedStyle(verdict).borderLeftColor.match(/\d+/g).map(Number);
  /** The page's own words, without any from the files. */
  const ownWords = (/** @type {Element} */ node) => {
    const copy = node.cloneNode(true);
    for (const theirs of copy.querySelectorAll("bdi")) theirs.remove();
    return copy.textContent;
  };
  const facts = [];
  for (const node of document.querySelectorAll("#facts dl > *")) {
    if (node.tagName === "DT") facts.push(`${node.textContent}:`);
    else facts[facts.length - 1] += ` ${ownWords(node)}`;
  }
  const here = document.querySelector("#verdict-here").getBoundingClientRect();
  return {
    facts,
    cautions: Array.from(document.querySelectorAll("#cautions li"), (li) => `${li.dataset.name}: ${ownWords(li)}`),
    summary: texts("#matches > p").join(""),
    inView: here.height > 0 && here.top >= 0 && here.bottom <= innerHeight + 1,
    state: verdict.dataset.state,
    text: verdict.textContent,
    green: green > red && green > blue,
    shown: document.querySelector("main").innerText,
    rows: Array.from(document.querySelectorAll("#rows tbody tr"), (row) =>
      Array.from(row.cells, (cell) => cell.textContent).join("|"),
    ),
    outcomes: texts("#matches h3"),
    commands: texts("#matches pre"),
  };
}

const usual = await newPage({});
const results = [];
for (const job of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
  const page = job.javascript === false || job.workers === false || job.phone ? await newPage(job) : usual;
  const url = pathToFileURL(job.page).href;
  if (page.url() !== url || !job.files) await page.goto(url);
  else {
    await page.evaluate(() => {
      for (const field of document.querySelectorAll("input")) field.value = "";
      document.querySelector("#forget").click();
    });
  }
  for (const files of [...(job.files ? [job.files] : []), ...(job.then ?? [])])
    await page.setInputFiles("#files", files);
  if (job.javascript !== false) await settled(page);
  restarts = 0;
  for (const id of ["fingerprint", "seed"]) if (job[id]) await page.fill(`#${id}`, job[id]);
  if (job.typed) await page.locator("#seed").pressSequentially(job.typed);
  if (job.search) await search(page, job.search);
  const value = job.evaluate && (await page.evaluate(job.evaluate));
  const counts = { workers: page.workers().length, restarts };
  results.push({ ...(await page.evaluate(readPage)), ...counts, value, incidents: incidents.splice(0) });
}
await browser.close();
console.log(JSON.stringify(results));
