// The address bar: what the page opens with, and Copy link.
//
// A link stays in the address only while it is what the page shows, so a reload never brings back
// older text.

import { make } from "../dom.js";
import { notify, notifyError } from "../shell/notice.js";
import { lastPlace } from "./drafts.js";
import { decodeLink, encodeLink } from "./link.js";
import { exerciseOf, loadProgram, openExercise } from "./loading.js";
import { readFromTab, writeToTab } from "./storage.js";

/** @import {Workspace} from "./workspace.js" */

/**
 * Opens the link in the address, or the file given to `esorun serve`, or else where the student left off.
 * @param {Workspace} workspace
 * @returns {Promise<number>} The step to show.
 */
export async function openFirst(workspace) {
  const fragment = location.hash;
  await resume(workspace);
  if (fragment) return openLink(workspace, fragment);
  const { opening } = workspace.catalogue;
  if (opening && readFromTab("opening") !== JSON.stringify(opening)) {
    writeToTab("opening", JSON.stringify(opening));
    loadProgram(workspace, opening, null, "Opened the file that `esorun serve` was given.");
  }
  return 0;
}

/**
 * @param {Workspace} workspace
 * @param {string} fragment
 * @returns {Promise<number>} The step to show.
 */
export async function openLink(workspace, fragment) {
  try {
    const { lang, program, step, suite } = decodeLink(fragment);
    const exercise = suite && (await exerciseOf(workspace, suite));
    if (program) loadProgram(workspace, { ...program, target: exercise?.target ?? "" }, exercise, "Opened the link.");
    else if (exercise) openExercise(workspace, exercise, lang);
    setFragment(fragment);
    return step;
  } catch (error) {
    setFragment("");
    notifyError(error);
    return 0;
  }
}

/**
 * @param {Workspace} workspace
 * @param {number} step
 * @returns {Promise<void>}
 */
export async function copyLink(workspace, step) {
  setFragment(encodeLink(workspace.program, step, workspace.exercise?.suite));
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied, and is in the address bar.");
  } catch {
    const field = Object.assign(make("input", ""), { value: location.href, readOnly: true, ariaLabel: "The link" });
    notify("Copy the link from here or from the address bar.", field);
    field.select();
  }
}

/** @param {string} fragment */
export function setFragment(fragment) {
  if (location.hash !== fragment) history.replaceState(history.state, "", location.href.replace(/#.*/s, "") + fragment);
}

/**
 * Goes to the last place, or on a first visit, to the start of the course.
 * @param {Workspace} workspace
 * @returns {Promise<void>}
 */
async function resume(workspace) {
  const { languages, course } = workspace.catalogue;
  const place = lastPlace();
  if (place && languages.some(({ name }) => name === place.lang)) {
    workspace.open(place.lang, await workspace.exerciseAt(place).catch(() => null));
  } else {
    workspace.open(course[0]?.lang ?? workspace.language.name, course[0]?.steps[0] ?? null);
  }
}
