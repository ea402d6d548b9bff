// The Examples and Earlier menus.

import { byId, make, makeButton } from "../dom.js";
import { shortened, withCode } from "../wording.js";
import { earlierDrafts, keptExercises } from "./drafts.js";
import { loadProgram } from "./loading.js";
import { remove } from "./storage.js";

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
  menu.addEventListener("click", ({ target }) => target instanceof Element && target.closest(".item") && menu.hidePopover());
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
 * An item with a button that deletes its record, which is how room is made in a full storage.
 * @param {string} key
 * @param {HTMLElement} choice
 * @returns {HTMLElement}
 */
function deletable(key, choice) {
  const row = make("div", "deletable", choice);
  const button = makeButton("quiet", () => {
    if (button.textContent === "Delete") return (button.textContent = "Sure?");
    remove(key);
    byId("show-earlier", HTMLElement).focus();
    return row.remove();
  }, "Delete");
  row.append(button);
  return row;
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
  const items = keptExercises().map(({ key, id, title, lang }) => {
    const open = async () => workspace.open(lang, await workspace.exerciseAt({ lang, exercise: id }));
    return deletable(key, item(shortened(String(title), 60), lang, open));
  });
  return items.length > 0 ? [make("h2", "", "Exercises that you have opened"), ...items] : [];
}

/**
 * @param {Workspace} workspace
 * @returns {HTMLElement[]}
 */
function earlierItems(workspace) {
  const items = earlierDrafts().map(({ key, place, draft, time }) => {
    const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const restore = async () => loadProgram(workspace, { ...draft, lang: place.lang }, await workspace.exerciseAt(place), "Brought back the draft.");
    return deletable(key, item(shortened(draft.source.trim(), 40) || "(blank)", `${place.lang}, ${when}`, restore));
  });
  const none = make("p", "", "When an example, a link or a file takes the place of your work, your work is kept here.");
  return [make("h2", "", "Drafts that were replaced"), ...(items.length > 0 ? items : [none])];
}
