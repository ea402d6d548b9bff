// Joins the parts of the page.

import { Unreachable } from "./api.js";
import { setUpGuide } from "./course/guide.js";
import { Lesson } from "./course/lesson.js";
import { byId, onClicks } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { NextWord } from "./editor/next-word.js";
import { setUpOptions } from "./editor/options.js";
import { Debugger } from "./run/debugger.js";
import { setUpAppearance } from "./shell/appearance.js";
import { connect, reconnect } from "./shell/connection.js";
import { listenForKeys } from "./shell/keys.js";
import { setUpMenus } from "./shell/menus.js";
import { dismissNews, notifyError } from "./shell/notice.js";
import { copyLink, openFirst, openLink, setFragment } from "./work/address.js";
import { setUpFiles } from "./work/files.js";
import { setUpLibrary } from "./work/library.js";
import { undoLoadAfterTyping } from "./work/loading.js";
import { setUpPlaces, watchSafety } from "./work/places.js";
import { Workspace } from "./work/workspace.js";

/** @returns {Promise<void>} */
async function start() {
  setUpAppearance();
  setUpMenus();
  const workspace = new Workspace(await connect());
  // A link in the address, or an offer to undo, is out of date once anything changes.
  workspace.onChange(() => {
    setFragment("");
    dismissNews();
  });

  // The editor comes first, since the parts after it read its caret and mark its text.
  const editor = new Editor(workspace);
  const nextWord = new NextWord(workspace, editor);
  const debug = new Debugger(workspace, editor);
  new Lesson(workspace, debug);
  for (const setUp of [setUpPlaces, setUpGuide, setUpOptions, setUpFiles, setUpLibrary, watchSafety]) setUp(workspace);

  onClicks({
    share: () => copyLink(workspace, debug.step),
    "show-keys": () => byId("keys", HTMLDialogElement).showModal(),
  });
  listenForKeys({
    toggleBreakpoint: () => debug.toggleBreakpoint(editor.caret),
    undo: () => undoLoadAfterTyping(workspace),
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    if (event.reason instanceof Unreachable) reconnect(() => Promise.all([debug.refresh(), nextWord.refresh()]));
    else notifyError(event.reason);
  });

  /** @type {(step: number) => unknown} */
  const showStep = (step) => step > 0 && debug.goTo(step);
  addEventListener("hashchange", () => location.hash && openLink(workspace, location.hash).then(showStep));
  const step = await openFirst(workspace);
  byId("source", HTMLTextAreaElement).readOnly = false;
  showStep(step);
}

start().catch(notifyError);
