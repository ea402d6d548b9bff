// Starts the playground and a headless Chromium for the tests beside this file.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error("install Chromium, or set CHROMIUM to its path");
  return found;
}

export async function start() {
  const server = spawn(process.env.ESORUN, ["serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const [announcement] = await once(server.stdout, "data");
  const address = String(announcement).match(/http:\S+/)[0];
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-background-networking", "--disable-quic"] });
  return {
    address,
    async open(url = address, settings = {}) {
      const page = await browser.newPage({ viewport: { width: 1360, height: 860 }, ...settings });
      page.setDefaultTimeout(30_000);
      await page.goto(url);
      await ready(page);
      return page;
    },
    async stop() {
      await browser.close();
      server.kill();
    },
  };
}

export const ready = (page) => page.waitForSelector("html[data-ready=true]");

export async function atStep(page, step) {
  await page.waitForFunction((step) => document.getElementById("step-number").value === String(step) && document.getElementById("stop").disabled, step);
}

export async function loadExample(page, name) {
  await page.selectOption("#language", name.split("/")[0]);
  await page.selectOption("#example", name);
  await ready(page);
}

export async function type(page, language, source) {
  await page.selectOption("#language", language);
  await page.fill("#source", source);
  await ready(page);
}
