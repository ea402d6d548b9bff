import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { atStep, loadExample, ready, start, type } from "./harness.js";

let playground;
before(async () => (playground = await start()));
after(() => playground.stop());

const texts = (page, selector) => page.locator(selector).allTextContents();
const finished = (page) => page.waitForSelector("#next-piece:has-text('finished')");

const examples = [
  { name: "mwot/hello", first: "When the last", second: "boat had gone,", changed: ["1"] },
  { name: "mawp/fibonacci", first: "0", second: "@", changed: ["0"] },
  { name: "wiwh-ih/alphabet", first: "+26 semitones", second: "+1 cent", changed: ["26"] },
  { name: "wordwang/fill", first: "responsibilities", second: "internationalisation", changed: ["1"] },
  { name: "mott/countdown", first: "time Five", second: "tick One", changed: ["5"] },
];

for (const { name, first, second, changed } of examples) {
  test(`${name} steps forward and back, stops at a breakpoint and runs to its end`, async () => {
    const page = await playground.open();
    await loadExample(page, name);
    assert.deepEqual(await texts(page, "mark.next"), [first]);

    await page.click("#step");
    await atStep(page, 1);
    assert.deepEqual(await texts(page, "mark.next"), [second]);
    assert.deepEqual(await texts(page, "#state .changed"), changed);

    await page.keyboard.press("ArrowLeft");
    await atStep(page, 0);
    assert.deepEqual(await texts(page, "mark.next"), [first]);
    assert.deepEqual(await texts(page, "#state .changed"), []);

    const fourthPiece = page.locator(".meaning:not(.heading)").nth(3);
    await fourthPiece.click();
    await page.click("#run");
    await atStep(page, 3);
    assert.equal(await page.locator("mark.next.breakpoint").count(), 1);

    await fourthPiece.click();
    await page.keyboard.press("Control+Enter");
    await finished(page);
    assert.equal(await page.textContent("#output"), readFileSync(`examples/${name}.out`, "utf8"));
    await page.close();
  });
}

test("a mistake is shown as it is typed", async () => {
  const page = await playground.open();
  await type(page, "mott", "Add one two.");
  assert.match(await page.textContent("#diagnostics"), /`Add` has 3 letters and a capital, so it multiplies/);
  assert.deepEqual(await texts(page, "mark.warning"), ["Add"]);
  await type(page, "mawp", "5[:");
  assert.deepEqual(await texts(page, "mark.error"), ["["]);
  assert.equal(await page.isDisabled("#run"), true);
});

test("a link reopens the program, its options, its input and its step", async () => {
  const page = await playground.open();
  await type(page, "mawp", '"é😀":@!*:');
  await page.fill("#options input[name=dialect]", "2.0");
  await page.fill("#input", "12");
  await ready(page);
  await page.fill("#step-number", "5");
  await page.press("#step-number", "Enter");
  await atStep(page, 5);
  await page.click("#share");

  const reopened = await playground.open(page.url());
  await atStep(reopened, 5);
  assert.equal(await reopened.inputValue("#options input[name=dialect]"), "2.0");
  assert.deepEqual(await texts(reopened, "#state .stack .value"), ["144", "1"]);
  assert.equal(await reopened.textContent("#output"), "é😀");
});

test("a version 1 link still opens, and a damaged one says so", async () => {
  const stored = "#v1.eyJsYW5nIjoid2l3aC1paCIsIm9wdGlvbnMiOnsiZW9mIjoiMCJ9LCJzb3VyY2UiOiIvIC0yIGNlbnRzIDo6IC8gbGlzdGVuIGNsb3NlbHkgOjoiLCJpbnB1dCI6IiIsImFyZ3MiOlsiUSJdLCJzdGVwIjoyfQ";
  const page = await playground.open(playground.address + stored);
  assert.equal(await page.textContent("#output"), "Q");
  const damaged = await playground.open(playground.address + stored.slice(0, 60));
  assert.match(await damaged.textContent("#notice"), /damaged/);
});

test("marks fit emoji, accents and CRLF, and markup stays text", async () => {
  const page = await playground.open();
  await type(page, "mott", "e\u0301te\u0301s 👩‍👩‍👧 <b>x</b>.\r\nP e\u0301te\u0301s.");
  await page.click("#step");
  await atStep(page, 1);
  assert.deepEqual(await texts(page, "mark.last"), ["e\u0301te\u0301s 👩‍👩‍👧 <b>x</b>"]);
  assert.deepEqual(await texts(page, "mark.next"), ["P e\u0301te\u0301s"]);
  await page.click("#step");
  await finished(page);
  assert.equal(await page.textContent("#output"), "👩‍👩‍👧 <b>x</b>\n");
  assert.equal(await page.locator("main b").count(), 0);
});

test("running out of a loop stops just after it, and playing reaches the end", async () => {
  const page = await playground.open();
  await type(page, "brainfuck", "+++[>++[-]<-]+.");
  await page.fill("#step-number", "5");
  await page.press("#step-number", "Enter");
  await atStep(page, 5);
  await page.click("#out");
  await atStep(page, 37);
  assert.deepEqual(await texts(page, "mark.last"), ["]"]);
  await page.selectOption("#speed", "20");
  await page.click("#play");
  await finished(page);
  assert.match(await page.textContent("#history-caption"), /cells 0 to 1/);
});

test("an endless program can be stopped, and a flood keeps its output with a notice", async () => {
  const page = await playground.open();
  await type(page, "brainfuck", "+[]");
  await page.click("#run");
  await page.waitForFunction(() => Number(document.getElementById("step-number").value) > 0);
  await page.keyboard.press("Escape");
  assert.equal(await page.isDisabled("#stop"), true);

  await type(page, "mawp", "[!:]");
  await page.click("#run");
  await page.waitForSelector("#ending:has-text('the output limit was reached')");
  assert.equal(await page.textContent("#output"), "1".repeat(256 * 1024));
});
