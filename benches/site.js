// Times the built site in Chromium: node benches/site.js PROGRAM.b
// It gives the time until the page is ready, and that of Run beside `esorun --engine vm`.
// ESORUN, ESORUN_SITE and PLAYGROUND choose what is timed, as for the browser tests.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { ESORUN, startBackEnd } from "../tests/browser/back-ends.js";
import { launchChromium } from "../tests/browser/chromium.js";

const RUNS = 5;

/**
 * @param {() => unknown} work
 * @returns {Promise<number>} Milliseconds.
 */
async function time(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const program = process.argv[2];
if (!program) {
  console.error("usage: node benches/site.js PROGRAM.b");
  process.exit(2);
}
const [backEnd, browser] = [await startBackEnd(), await launchChromium()];
const best = { ready: Infinity, page: Infinity, native: Infinity };
for (let run = 0; run < RUNS; run++) {
  // A new page has a profile of its own, so nothing is cached.
  const page = await browser.newPage();
  const untilReady = () => page.waitForSelector("html[data-ready=true]", { state: "attached" });
  best.ready = Math.min(best.ready, await time(() => page.goto(backEnd.address).then(untilReady)));
  await page.click("#go-sandbox");
  await page.selectOption("#language", "brainfuck");
  await page.fill("#source", readFileSync(program, "utf8"));
  await untilReady();
  const status = await page.waitForSelector("#run-status", { state: "attached" });
  const untilFinished = () => page.waitForFunction((element) => element.textContent === "Finished", status);
  best.page = Math.min(best.page, await time(() => page.click("#run").then(untilFinished)));
  const shown = await page.textContent("#output");
  await page.close();

  const runNatively = () => assert.equal(shown, execFileSync(ESORUN, ["--engine", "vm", program], { encoding: "utf8" }));
  best.native = Math.min(best.native, await time(runNatively));
}
await Promise.all([browser.close(), backEnd.stop()]);

console.log(`Ready in ${best.ready.toFixed()} ms.`);
console.log(`Run takes ${best.page.toFixed()} ms, and the native VM ${best.native.toFixed()} ms: ${(best.page / best.native).toFixed(2)} times as long.`);
