// Gives a page some files in headless Chromium, and prints what it then says, for test-report.R.
// The argument is a JSON file of jobs, each with a `page`, its `files` and a `fingerprint`.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const executablePath =
  process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
const page = await browser.newPage({ offline: true });

/** @type {string[]} What a page must never do. */
const incidents = [];
page.on("pageerror", (error) => incidents.push(`error: ${error.message}`));
page.on("request", (request) => request.isNavigationRequest() || incidents.push(`request: ${request.url()}`));
page.on("dialog", (dialog) => {
  incidents.push(`dialog: ${dialog.message()}`);
  dialog.dismiss();
});

const results = [];
for (const job of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
  await page.goto(pathToFileURL(job.page).href);
  if (job.fingerprint) await page.fill("#fingerprint", job.fingerprint);
  await page.setInputFiles("#files", job.files);
  const verdict = page.locator("#verdict:not([data-state=checking])");
  const state = await verdict.getAttribute("data-state", { timeout: 120000 });
  results.push({ state, text: await verdict.textContent(), incidents: incidents.splice(0) });
}
await browser.close();
console.log(JSON.stringify(results));
