// Joins the parts of the page.

import * as api from "./api.js";
import { byId, notify } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { Form } from "./form.js";
import { History } from "./run/history.js";
import { listenForKeys } from "./shell/keys.js";
import * as link from "./work/link.js";
import { Meanings } from "./editor/meanings.js";
import { Player } from "./run/player.js";
import { showState } from "./run/state.js";
import { diagnosticItem, showStatus } from "./run/status.js";

/** @import {Piece, Program, Range} from "./api.js" */

const TYPING_PAUSE_MS = 120;

const root = document.documentElement;
const source = byId("source", HTMLTextAreaElement);
const timeline = byId("timeline", HTMLInputElement);
const stepNumber = byId("step-number", HTMLInputElement);

addEventListener("unhandledrejection", (event) => notify(event.reason.message));

const catalogue = await api.catalogue();
const form = new Form(catalogue, () => refresh(TYPING_PAUSE_MS, 0));
const editor = new Editor();
const meanings = new Meanings(() => editor.breakpoints(), toggleBreakpoint);
const player = new Player(showRun);
const tapeHistory = new History((step) => player.goTo(step));
let edition = 0;

/**
 * Checks the program once it has stopped changing, and shows it at `step`.
 * @param {number} delay
 * @param {number} step
 * @returns {Promise<void>}
 */
async function refresh(delay, step) {
  const current = ++edition;
  root.dataset.ready = "false";
  editor.follow();
  player.open(undefined);
  await new Promise((resolve) => setTimeout(resolve, delay));
  if (current !== edition) return;
  const program = form.program();
  const { runnable, diagnostics, glosses } = await api.check(program);
  if (current !== edition) return;

  if (delay > 0) notify("");
  byId("diagnostics", HTMLElement).replaceChildren(...diagnostics.map(diagnosticItem));
  editor.mark("diagnostics", diagnostics.flatMap(({ severity, labels }) => labels.flatMap((label) => marks(label, severity))));
  editor.keepBreakpointsOn(glosses.map(({ range }) => range));
  meanings.show(glosses, form.language().derivation, program.source);
  showCaretMeaning();
  player.open(runnable ? program : undefined);
  await player.goTo(step);
  if (current === edition) root.dataset.ready = "true";
}

/**
 * @param {Pick<Piece, "span"> | null | undefined} piece
 * @param {string} kind
 * @returns {import("./editor/editor.js").Mark[]}
 */
function marks(piece, kind) {
  return piece?.span.range ? [{ range: piece.span.range, kind }] : [];
}

/** @param {Program | undefined} program */
function showRun(program) {
  const { view, activity } = player;
  showStatus(view, activity);
  showState(view?.state ?? {}, view?.before ?? {});
  editor.mark("run", [...marks(view?.last, "last"), ...marks(view?.next, "next")]);
  meanings.markNext(view?.next?.span.range);
  if (!program || !view) return tapeHistory.hide();
  // Scrolling back to the start after each keystroke would take the text from under the caret.
  if (view.step > 0 || document.activeElement !== source) editor.revealNext();
  if (activity !== "running") tapeHistory.show(program, view);
}

/** @param {Range | undefined} range */
function toggleBreakpoint(range = meanings.at(source.selectionStart)?.range) {
  if (range) editor.toggleBreakpoint(range);
  meanings.draw();
}

function showCaretMeaning() {
  const gloss = document.activeElement === source ? meanings.at(source.selectionStart) : undefined;
  byId("caret-meaning", HTMLElement).textContent = gloss ? [...gloss.derivation, gloss.meaning].filter(Boolean).join("  ⇒  ") : "";
}

/** @returns {Promise<void>} */
function openAddress() {
  form.load(catalogue.opening ?? form.firstExample(catalogue.languages[0]?.name ?? ""));
  let step = 0;
  try {
    if (location.hash) {
      const opened = link.decode(location.hash);
      form.load(opened.program);
      step = opened.step;
    }
    notify("");
  } catch (error) {
    notify(/** @type {Error} */ (error).message);
  }
  return refresh(0, step);
}

/** @returns {Promise<void>} */
async function share() {
  history.replaceState(null, "", link.encode(form.program(), player.view?.step ?? 0));
  const copied = await navigator.clipboard.writeText(location.href).then(() => true, () => false);
  notify(copied ? "The link is copied, and is in the address bar." : "The link is in the address bar.");
}

const actions = {
  run: () => player.run(editor.breakpoints(), false),
  out: () => player.run(editor.breakpoints(), true),
  stop: () => player.stop(),
  restart: () => player.goTo(0),
  back: () => player.moveBy(-1),
  step: () => player.moveBy(1),
  play: () => player.activity === "playing" ? player.stop() : player.play(() => editor.breakpoints(), () => Number(byId("speed", HTMLSelectElement).value)),
  share,
  "show-keys": () => byId("keys", HTMLDialogElement).showModal(),
  "show-spec": () => {
    // The spec is esorun's own text, not the user's.
    byId("spec-text", HTMLElement).innerHTML = form.language().specHtml;
    byId("spec", HTMLDialogElement).showModal();
  },
  enlarge: () => byId("enlarge", HTMLButtonElement).setAttribute("aria-pressed", String(root.classList.toggle("large"))),
  theme: () => {
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = isDark ? "light" : "dark";
    tapeHistory.draw();
  },
};
for (const [id, action] of Object.entries(actions)) byId(id, HTMLButtonElement).addEventListener("click", action);

timeline.addEventListener("input", () => player.goTo(timeline.valueAsNumber));
stepNumber.addEventListener("change", () => player.goTo(Math.min(Math.trunc(stepNumber.valueAsNumber) || 0, Number.MAX_SAFE_INTEGER)));
source.addEventListener("click", ({ altKey }) => altKey && toggleBreakpoint());
document.addEventListener("selectionchange", showCaretMeaning);
addEventListener("hashchange", openAddress);
listenForKeys(toggleBreakpoint);
await openAddress();
