// The back end that is esorun's core, compiled to WebAssembly and run in workers.
//
// A busy worker hears no messages, so the way to stop one is to end it and start another. That loses
// nothing, since every question carries its whole program.

/** @import {Backend, Watch} from "../api.js" */

/** @typedef {{module: WebAssembly.Module, workerUrl: string}} Code */

/** How long a question that should be soon answered may hold up the others. */
const ANSWER_TIMEOUT_MS = 30_000;

/** A worker that has grown past this is replaced, since WebAssembly never gives memory back. */
const MAX_IDLE_BYTES = 512 << 20;

/** A worker failed on one question, most likely for want of memory. The next gets a new worker. */
export class Crash extends Error {}

/** @returns {Backend | undefined} Undefined unless `scripts/site` has named the code in the page's head. */
export function wasmBackend() {
  const [core, worker] = ["esorun-core", "esorun-worker"].map((id) => document.getElementById(id)?.getAttribute("content"));
  if (!core || !worker) return undefined;
  const code = load(core, worker);
  const [questions, programs] = [new Lane(code), new Lane(code)];
  return {
    ask: (route, query) => questions.call(route, query, {}, ANSWER_TIMEOUT_MS),
    perform: (route, query, watch) => programs.call(route, query, watch),
  };
}

/**
 * Fetches everything once, so that a new worker needs no network.
 * @param {string} coreUrl Gzipped, as not every file server compresses.
 * @param {string} workerUrl
 * @returns {Promise<Code>}
 */
async function load(coreUrl, workerUrl) {
  const [core, script] = await Promise.all([download(coreUrl), download(workerUrl)]);
  const unpacked = core.stream().pipeThrough(new DecompressionStream("gzip"));
  return {
    module: await WebAssembly.compileStreaming(new Response(unpacked, { headers: { "Content-Type": "application/wasm" } })),
    workerUrl: URL.createObjectURL(new Blob([script], { type: "text/javascript" })),
  };
}

/**
 * @param {string} url
 * @returns {Promise<Blob>}
 */
async function download(url) {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error(`The playground could not load \`${url}\`. Reload the page to try again.`);
  return response.blob();
}

/** One worker at a time, which takes calls in turn. */
class Lane {
  #code;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Promise<unknown>} */
  #lastCall = Promise.resolve();

  /** @param {Promise<Code>} code */
  constructor(code) {
    this.#code = code;
  }

  /**
   * @param {string} route
   * @param {object | undefined} query
   * @param {Watch} watch
   * @param {number} [timeout]
   * @returns {Promise<any>}
   */
  call(route, query, watch, timeout) {
    const request = { route, body: JSON.stringify(query ?? {}) };
    const answer = this.#lastCall.then(async () => this.#exchange(await this.#code, request, watch, timeout));
    this.#lastCall = answer.catch(() => {});
    const { signal } = watch;
    // A call that is still waiting its turn must end on an abort too.
    return new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason));
      answer.then(resolve, reject);
    });
  }

  /**
   * @param {Code} code
   * @param {{route: string, body: string}} request
   * @param {Watch} watch
   * @param {number} [timeout]
   * @returns {Promise<any>}
   */
  async #exchange({ module, workerUrl }, request, { signal, onOutput }, timeout) {
    signal?.throwIfAborted();
    const worker = (this.#worker ??= new Worker(workerUrl));
    let [isReusable, timer] = [false, 0];
    try {
      const { answer, memoryBytes } = await new Promise((resolve, reject) => {
        signal?.addEventListener("abort", () => reject(signal.reason));
        if (timeout) timer = setTimeout(() => reject(new Crash("this program takes too long to read")), timeout);
        worker.onerror = () => reject(new Crash("the browser stopped esorun's worker"));
        worker.onmessage = ({ data }) => {
          if ("output" in data) onOutput?.(data.output);
          else if ("crash" in data) reject(new Crash(data.crash));
          else resolve(data);
        };
        worker.postMessage({ module, ...request });
      });
      isReusable = memoryBytes <= MAX_IDLE_BYTES;
      if (answer.error) throw new Error(answer.error);
      return answer;
    } finally {
      clearTimeout(timer);
      worker.onmessage = null;
      if (!isReusable) {
        worker.terminate();
        this.#worker = undefined;
      }
    }
  }
}
