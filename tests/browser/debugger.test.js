import assert from "node:assert/strict";
import { test } from "node:test";
import { BACK_END, serve } from "./back-ends.js";
import { atStep, eventually, finished, focused, goToStep, holds, loadExample, newProfile, open, openTab, openWith, placeCaret, readText, ready, shows, texts, write } from "./harness.js";

const examples = [
  { name: "mwot/hello", first: "When the last", second: "boat had gone,", changed: ["1"] },
  { name: "mawp/fibonacci", first: "0", second: "@", changed: ["0"] },
  { name: "wiwh-ih/alphabet", first: "+26 semitones", second: "+1 cent", changed: ["26"] },
  { name: "wordwang/fill", first: "responsibilities", second: "internationalisation", changed: ["1"] },
  { name: "mott/countdown", first: "time Five", second: "tick One", changed: ["5"] },
];

for (const { name, first, second, changed } of examples) {
  test(`${name} steps forward and back, stops at a breakpoint and runs to its end`, async () => {
    const page = await open();
    await loadExample(page, name);
    assert.deepEqual(await texts(page, "#marks .next"), [first]);

    await page.click("#step");
    await atStep(page, 1);
    assert.deepEqual(await texts(page, "#marks .next"), [second]);
    assert.deepEqual(await texts(page, "#state .changed"), changed);

    await page.keyboard.press("ArrowLeft");
    await atStep(page, 0);
    assert.deepEqual(await texts(page, "#marks .next"), [first]);
    assert.deepEqual(await texts(page, "#state .changed"), []);

    const fourthDot = page.locator(".meaning .dot").nth(3);
    await fourthDot.click();
    await page.click("#run");
    await atStep(page, 3);
    assert.equal(await page.locator("#marks .breakpoint .next").count(), 1);

    await fourthDot.click();
    await page.keyboard.press("Control+Enter");
    await shows(page, "#next-piece", /finished/);
    assert.equal(await page.textContent("#output"), readText(`examples/${name}.out`));
  });
}

test("running out of a loop stops just after it, and playing reaches the end", async () => {
  const page = await openWith("brainfuck", "+++[>++[-]<-]+.");
  await goToStep(page, 5);
  await page.click("#out");
  await atStep(page, 37);
  assert.deepEqual(await texts(page, "#marks .last"), ["]"]);
  await page.selectOption("#speed", "20");
  await page.click("#play");
  await finished(page);
  await shows(page, "#history-caption", /cells 0 to 1/);
});

test("cells show their character too", async () => {
  const page = await openWith("brainfuck", ",>,>,>+");
  await page.fill("#input", "A \n");
  await goToStep(page, 7);
  const cells = await page.$$eval("#state .value", (values) => values.slice(0, 4).map((value) => value.textContent + value.dataset.character));
  assert.deepEqual(cells, ["65A", "32␣", "10\\n", "1"]);
});

test("Space presses the focused button, and plays only when there is none", async () => {
  const page = await openWith("brainfuck", "+[]");
  await page.press("#step", "Space");
  await atStep(page, 1);
  assert.equal(await page.textContent("#play-label"), "Play");
  await page.locator("#step").blur();
  await page.keyboard.press("Space");
  await shows(page, "#play-label", "Pause");
});

test("Ctrl+Enter in the same instant as typing runs what was typed", async () => {
  const page = await openWith("mawp", "[");
  await page.$eval("#source", (source) => {
    source.select();
    document.execCommand("insertText", false, "67W:");
    source.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true }));
  });
  await shows(page, "#output", "42");
});

test("the focus stays on Step at the last step, and on Back at the first", async () => {
  const page = await openWith("brainfuck", "+");
  await page.press("#step", "Enter");
  await finished(page);
  assert.equal(await page.getAttribute("#step", "aria-disabled"), "true");
  assert.equal(await focused(page), "step");
  await page.press("#back", "Enter");
  await atStep(page, 0);
  assert.equal(await focused(page), "back");
});

test("a breakpoint on the first instruction stops each run once", async () => {
  const page = await openWith("mawp", "7:");
  await placeCaret(page, 0);
  await page.keyboard.press("F9");
  for (const button of ["#run", "#play"]) {
    await page.click(button);
    await shows(page, "#run-status", "Breakpoint");
    await atStep(page, 0);
    await page.click(button);
    await finished(page);
  }
});

test("a breakpoint stays on its instruction through edits above it, errors included", async () => {
  const page = await openWith("brainfuck", "++\n++.");
  await page.click(".line[data-number='2']", { position: { x: -12, y: 10 }, force: true });
  await shows(page, ".line.has-breakpoint", ["++.\n"]);
  await placeCaret(page, 0);
  for (const key of ["+", "[", "-", "]", "Enter"]) {
    await page.keyboard.press(key);
    await ready(page);
  }
  await page.click("#run");
  await shows(page, "#run-status", "Breakpoint");
  assert.match(await page.textContent("#next-piece"), /3:1/);
});

test("a breakpoint in MWOT outlasts a word that regroups all after it", async () => {
  const page = await openWith("mwot", "just one more\nsay it loud");
  await placeCaret(page, 15);
  await page.keyboard.press("F9");
  await shows(page, "#marks .breakpoint", ["say it loud"]);
  await placeCaret(page, 0);
  for (const word of ["take ", "one ", "off "]) {
    await page.keyboard.insertText(word);
    await ready(page);
  }
  assert.deepEqual(await texts(page, "#marks .breakpoint"), ["say it loud"]);
});

test("the page waits for a server that has gone, and carries on when it is back", { skip: BACK_END !== "serve" }, async (context) => {
  let server = await serve();
  context.after(() => server.stop());
  const page = await openTab(await newProfile({}, server.address), server.address);
  await write(page, "mawp", "1:");
  await server.stop();
  await page.fill("#source", "2:[");
  await page.waitForSelector("#offline");
  server = await serve(new URL(server.address).port);
  await shows(page, "#problem-count", "1 error");
  await eventually(() => page.isVisible("#offline"), false);
  await holds(page, "#source", "2:[");
});
