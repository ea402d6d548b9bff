// The theme, the size of text and the sizes of the panes, all of which are kept.

import { byId, onClicks } from "../dom.js";
import * as storage from "../work/storage.js";

/** How far an arrow key moves a divider, in percent. */
const NUDGE = 2;

const root = document.documentElement;

export function setUpAppearance() {
  /** @type {Record<string, unknown>} */
  const settings = { ...storage.read("appearance") };
  const dividers = [...document.querySelectorAll(".divider")].filter((divider) => divider instanceof HTMLElement);

  const apply = () => {
    if (settings.theme === "dark" || settings.theme === "light") root.dataset.theme = settings.theme;
    root.classList.toggle("large", settings.large === true);
    root.classList.toggle("no-guide", settings.guide === false);
    byId("enlarge", HTMLElement).setAttribute("aria-pressed", String(settings.large === true));
    byId("toggle-guide", HTMLElement).setAttribute("aria-pressed", String(settings.guide !== false));
    for (const divider of dividers) showShare(divider, settings[divider.id]);
  };
  /** @type {(name: string, value: unknown) => void} */
  const change = (name, value) => {
    settings[name] = value;
    storage.write("appearance", { ...storage.read("appearance"), [name]: value });
    apply();
  };

  onClicks({
    enlarge: () => {
      change("large", !settings.large);
      // Large text leaves no room for the reference, but a lesson must stay.
      if (!root.classList.contains("in-exercise")) change("guide", !settings.large);
    },
    "toggle-guide": () => change("guide", settings.guide === false),
    theme: () => {
      const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
      change("theme", isDark ? "light" : "dark");
    },
  });
  for (const divider of dividers) makeMovable(divider, (share) => change(divider.id, share));
  apply();
}

/**
 * A divider sets the CSS variable of its own name to its place in its parent, in percent.
 * @param {HTMLElement} divider
 * @param {unknown} share
 */
function showShare(divider, share) {
  if (typeof share !== "number") return;
  const allowed = Math.min(Math.max(share, Number(divider.ariaValueMin)), Number(divider.ariaValueMax));
  root.style.setProperty(`--${divider.id}`, `${allowed}%`);
  divider.ariaValueNow = String(Math.round(allowed));
}

/**
 * @param {HTMLElement} divider
 * @param {(share: number) => void} moveTo
 */
function makeMovable(divider, moveTo) {
  const isUpright = divider.ariaOrientation === "vertical";
  /** @type {(point: {x: number, y: number}) => number} */
  const shareAt = ({ x, y }) => {
    const parent = (divider.parentElement ?? root).getBoundingClientRect();
    return 100 * (isUpright ? (x - parent.x) / parent.width : (y - parent.y) / parent.height);
  };
  divider.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener("pointermove", (event) => divider.hasPointerCapture(event.pointerId) && moveTo(shareAt(event)));
  divider.addEventListener("keydown", (event) => {
    const direction = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    moveTo(shareAt(divider.getBoundingClientRect()) + direction * NUDGE);
  });
}
