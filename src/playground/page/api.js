// What the page can ask of esorun, and the shapes of the answers.
//
// The same Rust handlers answer over HTTP (`esorun serve`) or as WebAssembly in a worker (the built
// site). A call that is refused rejects with an Error whose message is for the user. In any message
// or meaning, backticks enclose code.

import { serverBackend, Unreachable } from "./backend/server.js";
import { Crash, wasmBackend } from "./backend/wasm.js";

export { Unreachable };

/**
 * @typedef {object} Program
 * @property {string} lang
 * @property {Record<string, string>} options
 * @property {string} source
 * @property {string} input
 * @property {string[]} args
 * @property {boolean} [inputOpen] A read past the input's end then stops the run with the ending
 *   "input". To go on, ask again with more input or without this: a program always runs the same way.
 *
 * @typedef {string | {tag: string, children: Prose[]}} Prose Markdown as a tree. A string is only
 *   ever text. The tags are p, h1 to h6, em, strong, code, pre, ul, ol, li, table, thead, tbody, tr,
 *   th, td, blockquote, br and hr, and none has attributes.
 *
 * @typedef {{name: string, help: string, default: string, suggestions: string[]}} Option
 *
 * @typedef {object} Language
 * @property {string} name
 * @property {string} summary
 * @property {string[]} extensions Without the dot; a file is saved with the first.
 * @property {Option[]} options
 * @property {boolean} takesArguments
 * @property {string[]} derivation The headings for a gloss's derivation.
 * @property {string | null} target What a program can be written towards, such as "brainfuck".
 * @property {Prose[]} reference One screen of it.
 * @property {Prose[]} spec
 * @property {string} specHtml The same as `spec`.
 *
 * @typedef {{name: string, summary: string, program: Program}} Example
 * @typedef {{lang: string, steps: Exercise[]}} Lesson
 * @typedef {{languages: Language[], examples: Example[], course: Lesson[], opening: Program | null}} Catalogue
 */

/**
 * @typedef {[start: number, end: number]} Range Offsets in the editor's text.
 * @typedef {{range: Range | null, place: string, text: string}} Span A span in a called file has no range.
 * @typedef {{severity: string, message: string, labels: {span: Span, message: string}[], hints: string[]}} Diagnostic
 * @typedef {{range: Range, derivation: string[], meaning: string}} Gloss
 * @typedef {"arithmetic" | "move" | "io" | "control" | "data" | "comment" | "plain"} Role
 * @typedef {[start: number, end: number, role: Role, tag: string | null, group: number | null]} Highlight
 *   A tag is a small mark on a word, such as MWOT's bit. Words of one group make one instruction.
 * @typedef {{runnable: boolean, diagnostics: Diagnostic[], glosses: Gloss[], highlights: Highlight[]}} Checked
 *
 * @typedef {{form: string, meaning: string, role: Role, current: boolean}} Choice What a word of some form would do.
 * @typedef {{range: Range, heading: string, choices: Choice[]}} NextWord
 * @typedef {{piece: string, words: string[]}} Needed An instruction of the target, and the words that it still needs.
 * @typedef {{right: number, total: number, summary: string, mistake: Diagnostic | null, coming: Needed[]}} Progress
 * @typedef {{nextWord: NextWord | null, progress: Progress | null}} Assistance
 */

/**
 * @typedef {number | string | {number: string}} Value
 * @typedef {{first: number, head: number, cells: Value[]}} Tape
 * @typedef {{hidden: number, values: Value[]}} Stack
 * @typedef {{partial: boolean, rows: Record<string, Value>}} Table
 * @typedef {Record<string, Tape | Stack | Table>} State
 * @typedef {{span: Span, operation: string}} Piece
 * @typedef {{breakpoints: number[], outOfLoopAt?: number, until?: number}} RunGoal
 * @typedef {{kind: "halted" | "fault" | "limit" | "input" | "stopped", notice: Diagnostic | null}} Ending
 *
 * @typedef {object} View The run after some step.
 * @property {number} step
 * @property {boolean} arrived False if the back end ran out of time on the way, and must be asked again.
 * @property {number} furthest
 * @property {boolean} complete Whether `furthest` is the run's end.
 * @property {Piece | null} last
 * @property {Piece | null} next
 * @property {State} before
 * @property {State} state
 * @property {string} output
 * @property {number} inputRead How far into the program's `input` it has read.
 * @property {Ending | null} ending
 *
 * @typedef {{ending: Ending, inputRead: number | null}} Finished A run that was stopped cannot say what it read.
 */

/**
 * @typedef {object} Suite A `*.cases.toml` file.
 * @property {string} text
 * @property {Record<string, string>} [files] The files that its cases name, each in base64.
 *
 * @typedef {object} Case
 * @property {string} name
 * @property {string} input
 * @property {string[]} args
 * @property {Record<string, string>} options
 * @property {string} expected
 * @property {string | null} lang
 * @property {string | null} source Its own program, if it has one.
 *
 * @typedef {object} Exercise
 * @property {string} id A key for drafts and progress: "mott/1-hello" in the course, and otherwise a hash.
 * @property {string} title
 * @property {Prose[]} task
 * @property {string} starter
 * @property {string | null} target
 * @property {string | null} answer The model answer to a step of the course.
 * @property {string | null} lang Null if any language will do.
 * @property {Suite} suite
 * @property {Case[]} cases
 *
 * @typedef {object} Verdict
 * @property {string} name
 * @property {boolean} passed
 * @property {boolean} skipped
 * @property {string} reason Why it failed or was skipped.
 * @property {string} expected
 * @property {string} actual
 * @property {Diagnostic | null} notice The source error, fault or limit that ended the run.
 * @property {Program} program The program with the case's options and input, for the debugger.
 */

/**
 * @typedef {object} Backend
 * @property {(route: string, query?: object) => Promise<any>} ask For a question that is soon answered.
 * @property {(route: string, query: object, watch: Watch) => Promise<any>} perform For one that runs
 *   a program at full speed. It holds up no other, and rejects as soon as the signal is aborted.
 *
 * @typedef {object} Watch
 * @property {AbortSignal} [signal]
 * @property {(text: string) => void} [onOutput] Gets each new piece of output.
 * @property {(note: Diagnostic) => void} [onNote] Hears of what does not stop the run, such as a full tape.
 */

const backend = wasmBackend() ?? serverBackend;

/** @returns {Promise<Catalogue>} */
export const catalogue = () => backend.ask("catalogue");

/**
 * @param {Program} program
 * @returns {Promise<Checked>}
 */
export const check = (program) => backend.ask("check", program);

/**
 * What the word at the caret could be, and how far the program has got towards a target.
 * @param {Program} program
 * @param {number} caret
 * @param {string} [target]
 * @returns {Promise<Assistance>}
 */
export const assist = (program, caret, target) => backend.ask("assist", { program, caret, target });

/**
 * Goes to `step`, or with `run` goes on from it.
 * @param {Program} program
 * @param {number} step
 * @param {RunGoal} [run]
 * @returns {Promise<View>}
 */
export const seek = (program, step, run) => backend.ask("seek", { program, step, run });

/**
 * @param {Program} program
 * @param {number} step
 * @returns {Promise<{step: number, state: State}[]>}
 */
export const history = (program, step) => backend.ask("history", { program, step });

/**
 * Runs a program on the optimised VM, which counts no steps and shows no state. Aborting the signal
 * gives the ending "stopped".
 * @param {Program} program
 * @param {Watch} watch
 * @returns {Promise<Finished>}
 */
export async function run(program, watch) {
  try {
    return await backend.perform("run", program, watch);
  } catch (error) {
    if (watch.signal?.aborted) return { ending: { kind: "stopped", notice: null }, inputRead: null };
    if (!(error instanceof Crash)) throw error;
    const notice = { severity: "error", message: error.message, labels: [], hints: [] };
    return { ending: { kind: "limit", notice }, inputRead: null };
  }
}

/**
 * Rejects if the suite has a mistake, or names a file that is not among its `files`.
 * @param {Suite} suite
 * @returns {Promise<Exercise>}
 */
export const readSuite = (suite) => backend.ask("exercise", suite);

/**
 * Judges a program as `esorun test --programs` judges its saved file, so only its `lang` and `source`
 * count. Rejects with the signal's reason if that is aborted.
 * @param {Exercise} exercise
 * @param {Program} program
 * @param {{signal?: AbortSignal, onVerdict?: (verdict: Verdict) => void}} [watch]
 * @returns {Promise<Verdict[]>}
 */
export async function judge({ suite, cases }, { lang, source }, { signal, onVerdict } = {}) {
  const verdicts = [];
  for (const [index, { name, expected, options, input, args }] of cases.entries()) {
    /** @type {Verdict} */
    const verdict = await backend.perform("judge", { suite, case: index, lang, source }, { signal }).catch((error) => {
      if (!(error instanceof Crash)) throw error;
      const program = { lang, options, source, input, args };
      return { name, passed: false, skipped: false, reason: error.message, expected, actual: "", notice: null, program };
    });
    verdicts.push(verdict);
    onVerdict?.(verdict);
  }
  return verdicts;
}
