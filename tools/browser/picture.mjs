// Takes a picture of a page, or prints it if the output ends in .pdf. For the README's picture:
//
//   Rscript tools/browser/readme-picture.R
//
// Usage: node picture.mjs PAGE OUTPUT [--width PX] [--until SELECTOR] [--fingerprint TEXT]
//   [--seed TEXT] [--search TEXT] [--file PATH]... [--no-script]

import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { launch, search, settled } from "./chromium.mjs";

const text = { type: "string" };
const {
  values: given,
  positionals: [source, path],
} = parseArgs({
  allowPositionals: true,
  options: {
    width: text,
    until: text,
    fingerprint: text,
    seed: text,
    search: text,
    file: { ...text, multiple: true },
    "no-script": { type: "boolean" },
  },
});

const browser = await launch();
const width = Number(given.width ?? 720);
const page = await browser.newPage({
  offline: true,
  javaScriptEnabled: !given["no-script"],
  viewport: { width, height: 700 },
  deviceScaleFactor: 1.5,
});
await page.goto(pathToFileURL(source).href);
if (given.file) await page.setInputFiles("#files", given.file);
if (!given["no-script"]) await settled(page);
for (const id of ["fingerprint", "seed"]) if (given[id]) await page.fill(`#${id}`, given[id]);
if (given.search) await search(page, given.search);
if (path.endsWith(".pdf")) await page.pdf({ path, format: "A4" });
else {
  const height = await page
    .locator(given.until ?? "main")
    .evaluate((last) => last.getBoundingClientRect().bottom + scrollY);
  await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width, height: height + 12 } });
}
await browser.close();
