// The server's API, and the shapes of what it sends.

/**
 * @typedef {{lang: string, options: Record<string, string>, source: string, input: string, args: string[]}} Program
 * @typedef {{name: string, help: string, default: string, suggestions: string[]}} Option
 * @typedef {{name: string, summary: string, options: Option[], takesArguments: boolean, derivation: string[], specHtml: string}} Language
 * @typedef {{name: string, summary: string, program: Program}} Example
 * @typedef {{languages: Language[], examples: Example[], opening: Program | null}} Catalogue
 *
 * @typedef {[start: number, end: number]} Range Offsets in the editor's text.
 * @typedef {{range: Range | null, place: string, text: string}} Span A span in a called file has no range.
 * @typedef {{severity: string, message: string, labels: {span: Span, message: string}[], hints: string[]}} Diagnostic
 * @typedef {{range: Range, derivation: string[], meaning: string}} Gloss
 * @typedef {{runnable: boolean, diagnostics: Diagnostic[], glosses: Gloss[]}} Checked
 *
 * @typedef {number | string | {number: string}} Value
 * @typedef {{first: number, head: number, cells: Value[]}} Tape
 * @typedef {{hidden: number, values: Value[]}} Stack
 * @typedef {{partial: boolean, rows: Record<string, Value>}} Table
 * @typedef {Record<string, Tape | Stack | Table>} State
 * @typedef {{span: Span, operation: string}} Piece
 * @typedef {{breakpoints: number[], outOfLoopAt?: number, until?: number}} RunGoal
 *
 * @typedef {object} View The run after some step.
 * @property {number} step
 * @property {boolean} arrived False if the server ran out of time on the way, and must be asked again.
 * @property {number} furthest
 * @property {boolean} complete Whether `furthest` is the run's end.
 * @property {Piece | null} last
 * @property {Piece | null} next
 * @property {State} before
 * @property {State} state
 * @property {string} output
 * @property {{kind: string, notice: Diagnostic | null} | null} ending
 */

/**
 * @template T
 * @param {string} route
 * @param {object} [query]
 * @returns {Promise<T>}
 */
async function ask(route, query) {
  const request = query && { method: "POST", body: JSON.stringify(query) };
  const response = await fetch(`api/${route}`, request).catch(() => {
    throw new Error("The server does not answer. Is `esorun serve` still running?");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** @returns {Promise<Catalogue>} */
export const catalogue = () => ask("catalogue");

/**
 * @param {Program} program
 * @returns {Promise<Checked>}
 */
export const check = (program) => ask("check", program);

/**
 * Goes to `step`, or with `run` goes on from it.
 * @param {Program} program
 * @param {number} step
 * @param {RunGoal} [run]
 * @returns {Promise<View>}
 */
export const seek = (program, step, run) => ask("seek", { program, step, run });

/**
 * @param {Program} program
 * @param {number} step
 * @returns {Promise<{step: number, state: State}[]>}
 */
export const history = (program, step) => ask("history", { program, step });
