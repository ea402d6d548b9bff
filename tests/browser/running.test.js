import assert from "node:assert/strict";
import { test } from "node:test";
import { atStep, eventually, finished, focused, goToStep, holds, openWith, reload, shows, texts, write } from "./harness.js";

test("output appears while a program runs, and Stop ends it and keeps that", async () => {
  const page = await openWith("brainfuck", "++++++++[>++++++++<-]>+.[-]++++++++++.[]");
  await page.click("#run");
  await shows(page, "#output", "A\n");
  assert.equal(await page.textContent("#run-status"), "Running");
  await page.keyboard.press("Escape");
  await shows(page, "#run-status", "Stopped");
  assert.equal(await page.textContent("#output"), "A\n");

  await write(page, "mawp", "7:");
  await page.click("#run");
  await shows(page, "#output", "7");
});

test("Run is not held to the debugger's number of steps", async () => {
  // About 10^10 steps.
  const page = await openWith("brainfuck", "-[>-[>-[>-[-]<-]<-]<-]++++++++[>++++++++<-]>+.");
  await page.click("#run");
  await finished(page);
  assert.equal(await page.textContent("#output"), "A");
  await page.click("#step");
  await atStep(page, 1);
});

test("a flood of output ends with a message, and its end is shown", async () => {
  const page = await openWith("mawp", "[!:]");
  await page.click("#run");
  await shows(page, "#ending", /output limit/);
  assert.match(await page.textContent("#output"), /^1{1000,}$/);
  assert.equal(await page.isVisible("#output-cut"), true);
});

test("a program that fills memory costs nothing that was typed", async () => {
  const doubling = '"ab"1[\\!+\\]';
  const page = await openWith("mawp", doubling);
  await page.click("#run");
  await shows(page, "#ending", /memory/);
  assert.doesNotMatch(await page.textContent("#ending"), /`|--\w/);
  await reload(page);
  await holds(page, "#source", doubling);
});

test("a fault is marked in the program, and its message leads there", async () => {
  const page = await openWith("mott", "unit One. P unit.\nP gone.");
  await page.click("#run");
  await shows(page, "#run-status", "Failed");
  assert.equal(await page.textContent("#output"), "1\n");
  await shows(page, "#marks .error", ["gone"]);
  await page.click("#ending button.place");
  assert.equal(await page.$eval("#source", ({ value, selectionStart, selectionEnd }) => value.slice(selectionStart, selectionEnd)), "gone");
});

test("the input shows how much has been read", async () => {
  const page = await openWith("brainfuck", ",,,");
  await page.fill("#input", "abcd\n");
  await goToStep(page, 2);
  assert.deepEqual(await texts(page, "#input-marks mark"), ["ab"]);
  assert.equal(await page.textContent("#input-read"), "read 2 of 5 characters");
});

test("a program that wants more input asks for it, until it is told that there is none", async () => {
  const page = await openWith("brainfuck", ",[.[-],]");
  await page.click("#run");
  for (const [line, output] of [["one", "one\n"], ["two", "one\ntwo\n"]]) {
    await eventually(() => focused(page), "answer");
    await page.keyboard.type(`${line}\n`);
    await shows(page, "#output", output);
  }
  await page.click("#end-input");
  await finished(page);
  assert.equal(await page.inputValue("#input"), "one\ntwo\n");
});

test("a last line with no line feed is a line all the same", async () => {
  const page = await openWith("mawp", "@:");
  await page.fill("#input", "12");
  await page.click("#run");
  await finished(page);
  assert.equal(await page.textContent("#output"), "12");
});

test("stepping asks for input too, and goes on from the same step", async () => {
  const page = await openWith("brainfuck", "+>,.");
  await goToStep(page, 2);
  await page.fill("#answer", "A");
  await page.keyboard.press("Enter");
  await atStep(page, 3);
  assert.deepEqual(await texts(page, "#state .changed"), ["65"]);
});

test("the output has room, can be given more, and keeps that size", async () => {
  const page = await openWith("mawp", "1:");
  const height = async () => (await page.locator("#output-box").boundingBox()).height;
  const before = await height();
  assert.ok(before > 200, `${before} pixels`);
  const { x, y } = await page.locator("#console-end").boundingBox();
  await page.mouse.move(x + 50, y + 4);
  await page.mouse.down();
  await page.mouse.move(x + 50, y + 154);
  await page.mouse.up();
  await reload(page);
  assert.ok((await height()) > before + 140);
});
