// The Examples and Earlier menus.

import { byId, make, makeButton } from "../dom.js";
import { shortened, withCode } from "../wording.js";
import { earlierDrafts, keptExercises } from "./drafts.js";
import { loadProgram } from "./loading.js";

/** @import {Workspace} from "./workspace.js" */

/** @param {Workspace} workspace */
export function setUpLibrary(workspace) {
  fillOnOpening("examples", () => exampleItems(workspace));
  fillOnOpening("earlier", () => [...exerciseItems(workspace), ...earlierItems(workspace)]);
}

/**
 * @param {string} id
 * @param {() => HTMLElement[]} items
 */
function fillOnOpening(id, items) {
  const menu = byId(id, HTMLElement);
  menu.addEventListener("beforetoggle", ({ newState }) => newState === "open" && menu.replaceChildren(...items()));
  menu.addEventListener("click", ({ target }) => target instanceof Element && target.closest("button") && menu.hidePopover());
}

/**
 * @param {string} title
 * @param {string | Node} detail
 * @param {() => unknown} choose
 * @returns {HTMLElement}
 */
function item(title, detail, choose) {
  return makeButton("item", choose, make("strong", "", title), make("small", "", detail));
}

/**
 * @param {Workspace} workspace
 * @returns {HTMLElement[]}
 */
function exampleItems(workspace) {
  const examples = workspace.catalogue.examples.filter(({ program }) => program.lang === workspace.language.name);
  return examples.map(({ name: path, summary, program }) => {
    const name = path.replace(/.*\//, "");
    return item(name, withCode(summary), () => loadProgram(workspace, { ...program, name }, null, `Loaded the example ${name}.`));
  });
}

/**
 * @param {Workspace} workspace
 * @returns {HTMLElement[]}
 */
function exerciseItems(workspace) {
  const items = keptExercises().map(({ id, title, lang }) =>
    item(shortened(String(title), 60), lang, async () => workspace.open(lang, await workspace.exerciseAt({ lang, exercise: id }))));
  return items.length > 0 ? [make("h2", "", "Exercises that you have opened"), ...items] : [];
}

/**
 * @param {Workspace} workspace
 * @returns {HTMLElement[]}
 */
function earlierItems(workspace) {
  const items = earlierDrafts().map(({ place, draft, time }) => {
    const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const restore = async () => loadProgram(workspace, { ...draft, lang: place.lang }, await workspace.exerciseAt(place), "Brought back the draft.");
    return item(shortened(draft.source.trim(), 60) || "(blank)", `${place.lang}, replaced ${when}`, restore);
  });
  const none = make("p", "", "When an example, a link or a file takes the place of your work, your work is kept here.");
  return [make("h2", "", "Drafts that were replaced"), ...(items.length > 0 ? items : [none])];
}
