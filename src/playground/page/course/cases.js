// An exercise's cases: what each expects, and once checked, that beside what the program wrote.

import { make, makeButton } from "../dom.js";
import { shortened, withCode } from "../wording.js";

/** @import {Case, Verdict} from "../api.js" */

const MAX_SHOWN_LENGTH = 4000;

/**
 * @param {Case} testCase
 * @param {Verdict | undefined} verdict
 * @param {() => unknown} debug Opens the case in the debugger.
 * @returns {HTMLDetailsElement}
 */
export function caseItem({ name, input, args, expected }, verdict, debug) {
  const result = !verdict ? "unchecked" : verdict.skipped ? "skipped" : verdict.passed ? "passed" : "failed";
  const summary = make("summary", "", make("span", "name", shortened(name, 200)), " ", make("span", "result", verdict ? result : ""));
  const differsAt = verdict && result === "failed" ? firstDifference(verdict.expected, verdict.actual) : Infinity;
  const texts = make("div", "texts");
  if (input !== "") texts.append(textBox("given", "Input", input, Infinity));
  if (args.length > 0) texts.append(textBox("given", "Arguments", args.join("\n"), Infinity));
  texts.append(textBox("expected", "Expected", verdict?.expected ?? expected, differsAt));
  if (verdict && !verdict.skipped) texts.append(textBox("actual", "Actual", verdict.actual, differsAt));

  const reasons = new Set(result === "passed" ? [] : [verdict?.reason, verdict?.notice?.message]);
  const why = [...reasons].flatMap((reason) => (reason ? [make("p", "reason", withCode(shortened(reason, 600)))] : []));
  return make("details", `case ${result}`, summary, texts, ...why, makeButton("debug", debug, "Open in the debugger"));
}

/**
 * @param {string} a
 * @param {string} b
 * @returns {number} Infinity if there is none.
 */
function firstDifference(a, b) {
  if (a === b) return Infinity;
  let index = 0;
  while (index < a.length && a.codePointAt(index) === b.codePointAt(index)) index++;
  return index;
}

/**
 * @param {string} className
 * @param {string} caption
 * @param {string} text
 * @param {number} differsAt The text is marked from here on.
 * @returns {HTMLElement}
 */
function textBox(className, caption, text, differsAt) {
  // Of a long text, the part that is shown is the part around the difference.
  const start = Number.isFinite(differsAt) ? Math.max(0, differsAt - MAX_SHOWN_LENGTH / 2) : 0;
  const shown = (start > 0 ? "…" : "") + shortened(text.slice(start), MAX_SHOWN_LENGTH);
  const split = differsAt - start + (start > 0 ? 1 : 0);
  const [same, different] = [shown.slice(0, split), shown.slice(split)];
  const body = make("pre", "", ...visible(same), ...(different ? [make("mark", "", ...visible(different))] : []));
  return make("figure", className, make("figcaption", "", caption), Object.assign(body, { tabIndex: 0 }));
}

/**
 * Gives line ends and control characters a sign, since they are often all that differs.
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function visible(text) {
  return text.split(/(\p{Cc})/u).filter(Boolean).map((part) => {
    if (!/\p{Cc}/u.test(part)) return part;
    const sign = make("span", "invisible", part === "\n" ? part : "");
    sign.dataset.sign = part === "\n" ? "↵" : `\\x${part.charCodeAt(0).toString(16).padStart(2, "0")}`;
    return sign;
  });
}
