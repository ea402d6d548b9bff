// Keyboard shortcuts. Each presses a button, so it does nothing while that button is disabled.

import { byId } from "../dom.js";

/** @type {Record<string, string>} */
const ANYWHERE = {
  "Ctrl+Enter": "run",
  Escape: "stop",
  F10: "step",
  "Shift+F10": "back",
  "Shift+F11": "out",
  F8: "play",
  "Shift+F8": "restart",
};

/** @type {Record<string, string>} */
const OUTSIDE_TEXT = { r: "run", ArrowRight: "step", ArrowLeft: "back", o: "out", " ": "play", Home: "restart" };

/** @param {() => void} toggleBreakpoint */
export function listenForKeys(toggleBreakpoint) {
  document.addEventListener("keydown", (event) => {
    if (event.altKey || document.querySelector("dialog[open]")) return;
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.shiftKey ? "Shift+" : "") + event.key;
    const usesKeys = event.target instanceof Element && event.target.matches("textarea, input, select");
    const button = ANYWHERE[key] ?? (usesKeys ? undefined : OUTSIDE_TEXT[key]);
    if (key === "F9") toggleBreakpoint();
    else if (button) byId(button, HTMLButtonElement).click();
    else return;
    event.preventDefault();
  });
}
