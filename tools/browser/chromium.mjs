// Headless Chromium with no network, and what a reader does in the verifier.

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export function launch() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * The verdict's state, once there is one.
 * @param {Page} page
 */
export function settled(page) {
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        const verdict = document.querySelector("#verdict");
        const look = () => verdict.dataset.state !== "checking" && resolve(verdict.dataset.state);
        new MutationObserver(look).observe(verdict, { attributes: true });
        look();
      }),
  );
}

/**
 * @param {Page} page
 * @param {string} query
 */
export async function search(page, query) {
  await page.fill("#search", "");
  await page.fill("#search", query);
  await page.waitForSelector("#matches p", { timeout: 120000 });
}
