// The marks behind the program's text, and its breakpoints.

import { byId, make, reveal } from "../dom.js";

/** @import {Range} from "../api.js" */
/** @typedef {{range: Range, kind: string}} Mark */

const source = byId("source", HTMLTextAreaElement);
const backdrop = byId("marks", HTMLElement);

export class Editor {
  /** @type {Map<string, Mark[]>} */
  #layers = new Map();
  #text = "";

  constructor() {
    source.addEventListener("scroll", () => (backdrop.scrollTop = source.scrollTop));
  }

  /** @returns {number[]} The starts of the pieces that have a breakpoint. */
  breakpoints() {
    return (this.#layers.get("breakpoints") ?? []).map(({ range }) => range[0]);
  }

  /** @param {Range} range */
  toggleBreakpoint(range) {
    const marks = this.#layers.get("breakpoints") ?? [];
    const others = marks.filter((mark) => mark.range[0] !== range[0]);
    this.mark("breakpoints", others.length < marks.length ? others : [...marks, { range, kind: "breakpoint" }]);
  }

  /**
   * Drops the breakpoints that no longer start a piece.
   * @param {Range[]} pieces
   */
  keepBreakpointsOn(pieces) {
    const starts = new Set(this.breakpoints());
    this.mark("breakpoints", pieces.filter(([start]) => starts.has(start)).map((range) => ({ range, kind: "breakpoint" })));
  }

  /** Follows a change to the text: breakpoints outside the changed part move with it, and other marks go. */
  follow() {
    const [before, after] = [this.#text, source.value];
    const shorter = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shorter && before[head] === after[head]) head++;
    while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const growth = after.length - before.length;
    const moved = (this.#layers.get("breakpoints") ?? []).flatMap(({ range: [start, end], kind }) => {
      const shift = end <= head ? 0 : growth;
      return end <= head || start >= before.length - tail ? [{ range: /** @type {Range} */ ([start + shift, end + shift]), kind }] : [];
    });
    this.#text = after;
    this.#layers.clear();
    this.mark("breakpoints", moved);
  }

  /**
   * Replaces one layer of marks.
   * @param {string} layer
   * @param {Mark[]} marks
   */
  mark(layer, marks) {
    this.#layers.set(layer, marks);
    const all = [...this.#layers.values()].flat();
    const cuts = [...new Set([0, ...all.flatMap(({ range }) => range), this.#text.length])].sort((a, b) => a - b);
    const parts = cuts.slice(1).map((end, index) => {
      const start = cuts[index] ?? 0;
      const kinds = all.filter(({ range }) => range[0] <= start && end <= range[1]).map(({ kind }) => kind);
      const text = this.#text.slice(start, end);
      return kinds.length > 0 ? make("mark", kinds.join(" "), text) : text;
    });
    // A text box shows a last empty line, which a `pre` would not.
    backdrop.replaceChildren(...parts, "\n");
    backdrop.scrollTop = source.scrollTop;
  }

  /** Scrolls to the next step. */
  revealNext() {
    const next = backdrop.querySelector("mark.next");
    if (next instanceof HTMLElement) reveal(source, next.offsetTop, next.offsetHeight);
  }
}
