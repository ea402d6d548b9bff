// The text that says where a run is and what is wrong with a program.

import { byId, make } from "../dom.js";

/** @import {Diagnostic, Piece, View} from "../api.js" */
/** @import {Activity} from "./player.js" */

const timeline = byId("timeline", HTMLInputElement);
const stepNumber = byId("step-number", HTMLInputElement);
const output = byId("output", HTMLElement);

/**
 * @param {Diagnostic} diagnostic
 * @returns {HTMLElement}
 */
export function diagnosticItem({ severity, message, labels, hints }) {
  return make(
    "li",
    severity,
    make("strong", "", `${severity}: `),
    message,
    ...labels.map(({ span, message }) => make("div", "", `${span.place} `, make("code", "", message.includes(`\`${span.text}\``) ? "" : `${span.text} `), message)),
    ...hints.map((hint) => make("div", "", `Help: ${hint}`)),
  );
}

/**
 * @param {View | undefined} view Undefined if the program cannot run.
 * @param {Activity} activity
 */
export function showStatus(view, activity) {
  const [step, furthest] = [view?.step ?? 0, view?.furthest ?? 0];
  timeline.max = String(furthest);
  if (!timeline.matches(":active")) timeline.value = String(step);
  stepNumber.value = String(step);
  byId("step-total", HTMLElement).textContent = view ? `of ${furthest.toLocaleString("en")}${view.complete ? "" : "+"}` : "";
  showPiece("last-piece", view?.last, view ? "nothing yet" : "");
  showPiece("next-piece", view?.next, view ? "the program has finished" : "");
  const notice = view?.ending?.notice;
  byId("ending", HTMLElement).replaceChildren(...(notice ? [diagnosticItem(notice)] : []));
  if (output.textContent !== (view?.output ?? "")) {
    output.textContent = view?.output ?? "";
    output.scrollTop = output.scrollHeight;
  }

  const canGoOn = view !== undefined && !view.ending;
  const enabled = { run: view !== undefined, play: view !== undefined, stop: activity !== "idle", restart: step > 0, back: step > 0, step: canGoOn, out: canGoOn };
  for (const [id, isEnabled] of Object.entries(enabled)) byId(id, HTMLButtonElement).disabled = !isEnabled;
  byId("play", HTMLButtonElement).textContent = activity === "playing" ? "Pause" : "Play";
}

/**
 * @param {string} id
 * @param {Piece | null | undefined} piece
 * @param {string} otherwise
 */
function showPiece(id, piece, otherwise) {
  const parts = piece ? [make("code", "", piece.span.text), ` — ${piece.operation}`, make("small", "", piece.span.place)] : [otherwise];
  byId(id, HTMLElement).replaceChildren(...parts);
}
