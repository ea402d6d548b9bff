// Keyboard shortcuts. Most press a button, so they do nothing while that button is greyed out.

import { byId } from "../dom.js";

/** @type {Record<string, string>} */
const ANYWHERE = {
  "Ctrl+Enter": "run",
  "Ctrl+Shift+Enter": "check",
  "Ctrl+s": "save",
  "Ctrl+o": "open",
  Escape: "stop",
  F10: "step",
  "Shift+F10": "back",
  "Shift+F11": "out",
  F8: "play",
  "Shift+F8": "restart",
};

/** @type {Record<string, string>} */
const OUTSIDE_TEXT = { r: "run", ArrowRight: "step", ArrowLeft: "back", o: "out", " ": "play", Home: "restart" };

/**
 * @param {object} commands
 * @param {() => void} commands.toggleBreakpoint
 * @param {() => void} commands.undo Besides the browser's own.
 */
export function listenForKeys({ toggleBreakpoint, undo }) {
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.isComposing || event.altKey) return;
    if (document.querySelector("dialog[open], :popover-open")) return;
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.shiftKey ? "Shift+" : "") + event.key;
    const focused = document.activeElement ?? document.body;
    const button = ANYWHERE[key] ?? (usesKey(focused, key) ? undefined : OUTSIDE_TEXT[key]);
    if (key === "Ctrl+z" && !focused.matches("textarea:not(#source), input")) undo();
    if (key === "F9") toggleBreakpoint();
    else if (button) byId(button, HTMLButtonElement).click();
    else return;
    event.preventDefault();
  });
}

/**
 * @param {Element} element
 * @param {string} key
 * @returns {boolean} Whether the key already does something while the element has the focus.
 */
function usesKey(element, key) {
  if (element.matches("textarea, input, select")) return true;
  if ((key === " " || key === "Home") && element.closest("#guide")) return true;
  if (key === " ") return element.matches("button, summary");
  return key.startsWith("Arrow") && element.scrollWidth > element.clientWidth;
}
