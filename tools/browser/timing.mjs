// Times the verifier on each page given: the seconds to its verdict and to a first search, and the
// longest wait of a 10 ms timer in the page, which is the longest freeze that a reader meets.

import { pathToFileURL } from "node:url";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { launch, search, settled } from "./chromium.mjs";

function watchTimer() {
  let last = performance.now();
  globalThis.longest = 0;
  setInterval(() => {
    globalThis.longest = Math.max(globalThis.longest, performance.now() - last);
    last = performance.now();
  }, 10);
}

const browser = await launch();
for (const path of process.argv.slice(2)) {
  const page = await browser.newPage({ offline: true });
  await page.addInitScript(watchTimer);
  const start = performance.now();
  await page.goto(pathToFileURL(path).href, { timeout: 120000 });
  if ((await settled(page)) === "waiting") {
    const files = ["frame.csv", "record.json", "sample.csv"].map((name) => join(dirname(path), name));
    await page.setInputFiles("#files", files.filter(existsSync));
  }
  const state = await settled(page);
  const checked = performance.now();
  if (state !== "failed") await search(page, "12345");
  const seconds = [checked - start, performance.now() - checked, await page.evaluate("longest")].map((ms) =>
    (ms / 1000).toFixed(2),
  );
  console.log(`${path}: ${state} in ${seconds[0]} s, search ${seconds[1]} s, longest freeze ${seconds[2]} s`);
  await page.close();
}
await browser.close();
