// Moves through a run. Each new order cancels the one before.

import * as api from "../api.js";

/** @import {Program, RunGoal, View} from "../api.js" */
/** @typedef {"idle" | "running" | "playing"} Activity */

const FRAME_MS = 40;

export class Player {
  /** @type {Program | undefined} */
  #program;
  /** @type {View | undefined} */
  view;
  /** @type {Activity} */
  activity = "idle";
  /** The step that is shown, or is on its way to being shown. */
  #goal = 0;
  #order = 0;
  #onChange;

  /** @param {(program: Program | undefined) => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @param {Program | undefined} program The program to move through, if it can run. */
  open(program) {
    [this.#program, this.view] = [program, undefined];
    this.stop();
  }

  stop() {
    this.#order++;
    [this.activity, this.#goal] = ["idle", this.view?.step ?? 0];
    this.#onChange(this.#program);
  }

  /**
   * @param {number} step
   * @returns {Promise<void>}
   */
  goTo(step) {
    const goal = (this.#goal = Math.max(0, step));
    return this.#repeat("running", (program) => api.seek(program, goal), (view) => view.arrived);
  }

  /**
   * @param {number} steps
   * @returns {Promise<void>}
   */
  moveBy(steps) {
    return this.goTo(this.#goal + steps);
  }

  /**
   * Runs to a breakpoint or the end, or if asked, out of the loop. At the end it starts again.
   * @param {number[]} breakpoints
   * @param {boolean} outOfLoop
   * @returns {Promise<void>}
   */
  run(breakpoints, outOfLoop) {
    let from = this.#startingStep();
    /** @type {RunGoal} */
    const goal = outOfLoop ? { breakpoints, outOfLoopAt: from } : { breakpoints };
    return this.#repeat("running", (program) => api.seek(program, from, goal), (view) => {
      from = this.#goal = view.step;
      return view.arrived;
    });
  }

  /**
   * @param {() => number[]} breakpoints
   * @param {() => number} stepsPerSecond
   * @returns {Promise<void>}
   */
  play(breakpoints, stepsPerSecond) {
    let [from, due] = [this.#startingStep(), 0];
    /** @type {(program: Program) => Promise<View>} */
    const advance = async (program) => {
      await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
      const steps = Math.ceil((stepsPerSecond() * FRAME_MS) / 1000);
      due = performance.now() + (1000 * steps) / stepsPerSecond();
      return api.seek(program, from, { breakpoints: breakpoints(), until: from + steps });
    };
    return this.#repeat("playing", advance, (view) => {
      from = this.#goal = view.step;
      return view.ending !== null || breakpoints().includes(view.next?.span.range?.[0] ?? -1);
    });
  }

  /** @returns {number} */
  #startingStep() {
    return this.view?.ending ? 0 : (this.view?.step ?? 0);
  }

  /**
   * Shows one answer after another, until one is the last or another order is given.
   * @param {Activity} activity
   * @param {(program: Program) => Promise<View>} ask
   * @param {(view: View) => boolean} isLast
   * @returns {Promise<void>}
   */
  async #repeat(activity, ask, isLast) {
    const [program, order] = [this.#program, ++this.#order];
    if (!program) return;
    this.activity = activity;
    try {
      for (;;) {
        const view = await ask(program);
        if (order !== this.#order) return;
        this.view = view;
        if (isLast(view)) return;
        this.#onChange(program);
      }
    } finally {
      if (order === this.#order) this.stop();
    }
  }
}
