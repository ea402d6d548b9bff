// The pane beside the editor, whose tabs are the lesson, the reference and the whole specification.

import { byId } from "../dom.js";
import { renderProse } from "../wording.js";

/** @import {Workspace} from "../work/workspace.js" */

const lessonTab = byId("lesson-tab", HTMLButtonElement);
const referenceTab = byId("reference-tab", HTMLButtonElement);
const tabs = [lessonTab, referenceTab, byId("spec-tab", HTMLButtonElement)];

/** @param {Workspace} workspace */
export function setUpGuide(workspace) {
  for (const tab of tabs) {
    tab.addEventListener("click", () => choose(tab));
    tab.addEventListener("keydown", (event) => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      const shown = tabs.filter(({ hidden }) => !hidden);
      const neighbour = shown.at((shown.indexOf(tab) + direction) % shown.length) ?? tab;
      choose(neighbour);
      neighbour.focus();
    });
  }
  workspace.onChange((change) => {
    if (change !== "open") return;
    const { language, exercise } = workspace;
    byId("reference", HTMLElement).replaceChildren(renderProse(language.reference));
    byId("spec", HTMLElement).replaceChildren(renderProse(language.spec));
    document.documentElement.classList.toggle("in-exercise", exercise !== null);
    lessonTab.hidden = !exercise;
    if (exercise) showLesson();
    else choose(referenceTab);
  });
}

/** Brings the lesson into view, wherever it has been put away. */
export function showLesson() {
  choose(lessonTab);
  if (document.documentElement.classList.contains("no-guide")) byId("toggle-guide", HTMLButtonElement).click();
}

/** @param {HTMLButtonElement} chosen */
function choose(chosen) {
  for (const tab of tabs) {
    [tab.ariaSelected, tab.tabIndex] = tab === chosen ? ["true", 0] : ["false", -1];
    byId(tab.getAttribute("aria-controls") ?? "", HTMLElement).hidden = tab !== chosen;
  }
}
