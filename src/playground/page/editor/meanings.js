// The list of what each piece of the program means. Only the rows in view are made.

import { byId, make, reveal } from "../dom.js";

/** @import {Gloss, Range} from "../api.js" */

const ROW_HEIGHT_REM = 1.8;

const box = byId("meanings", HTMLElement);
const rows = byId("meaning-rows", HTMLElement);

export class Meanings {
  /** @type {Gloss[]} */
  #glosses = [];
  /** @type {string[]} */
  #headings = [];
  /** @type {number[]} The share of the width that each column takes. */
  #shares = [];
  #text = "";
  /** @type {number | undefined} */
  #nextStart;
  #breakpoints;

  /**
   * @param {() => number[]} breakpoints
   * @param {(range: Range) => void} onClick
   */
  constructor(breakpoints, onClick) {
    this.#breakpoints = breakpoints;
    box.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(box);
    rows.addEventListener("click", ({ clientY }) => {
      const gloss = this.#glosses[Math.floor((clientY - rows.getBoundingClientRect().top) / rowHeight()) - 1];
      if (gloss) onClick(gloss.range);
    });
  }

  /**
   * @param {Gloss[]} glosses
   * @param {string[]} derivation The headings of the derivation's columns.
   * @param {string} text
   */
  show(glosses, derivation, text) {
    [this.#glosses, this.#headings, this.#text] = [glosses, ["source", ...derivation, "meaning"], text];
    const sample = [this.#headings, ...glosses.slice(0, 300).map((gloss) => this.#cells(gloss))];
    this.#shares = this.#headings.map((_, column) => Math.min(36, Math.max(...sample.map((cells) => cells[column]?.length ?? 0))) + 2);
    this.draw();
  }

  /**
   * The piece that holds an offset, or ends at it.
   * @param {number} offset
   * @returns {Gloss | undefined}
   */
  at(offset) {
    return this.#glosses.findLast(({ range }) => range[0] <= offset && offset <= range[1]);
  }

  /** @param {Range | null | undefined} range */
  markNext(range) {
    this.#nextStart = range?.[0];
    const index = this.#glosses.findIndex((gloss) => gloss.range[0] === this.#nextStart);
    if (index >= 0) reveal(box, (index + 1) * rowHeight(), rowHeight());
    this.draw();
  }

  draw() {
    const height = rowHeight();
    const first = Math.max(0, Math.floor(box.scrollTop / height) - 1);
    const breakpoints = new Set(this.#breakpoints());
    const visible = this.#glosses.slice(first, first + Math.ceil(box.clientHeight / height) + 2).map((gloss, index) => {
      const row = this.#row(this.#cells(gloss), (first + index + 1) * height);
      row.classList.toggle("next", gloss.range[0] === this.#nextStart);
      row.classList.toggle("breakpoint", breakpoints.has(gloss.range[0]));
      return row;
    });
    const heading = this.#row(this.#headings, 0);
    heading.classList.add("heading");
    rows.style.height = `${(this.#glosses.length + 1) * height}px`;
    rows.replaceChildren(heading, ...visible);
  }

  /**
   * @param {Gloss} gloss
   * @returns {string[]}
   */
  #cells({ range: [start, end], derivation, meaning }) {
    return [this.#text.slice(start, Math.min(end, start + 200)).trim() || "␣", ...derivation, meaning];
  }

  /**
   * @param {string[]} cells
   * @param {number} top
   * @returns {HTMLElement}
   */
  #row(cells, top) {
    const row = make("div", "meaning", ...cells.map((text, column) => {
      const cell = make(column === 0 ? "code" : column === cells.length - 1 ? "strong" : "span", "", text);
      cell.title = text;
      cell.style.flexGrow = String(this.#shares[column]);
      return cell;
    }));
    row.style.top = `${top}px`;
    return row;
  }
}

/** @returns {number} */
function rowHeight() {
  return ROW_HEIGHT_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);
}
