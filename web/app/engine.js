// The ways to reach the Rust library: at once for what takes no time, and through a worker for the rest.
import { __wbg_reset_state, about_text, decode, initSync } from "engine";

/**
 * @typedef {{start: number, bytes: ArrayBuffer}} Snapshot All of an engine's memory, between two requests.
 * @typedef {{reply?: any, snapshot?: Snapshot, trap?: string}} Answer After a trap, the engine has to be restarted.
 * @typedef {{show: (text: string) => void, download: (name: string, text: string) => void}} Listener
 */

/**
 * @typedef {object} State What a session shows of itself. From `viewed` on, it is of the entry that has just run.
 * @property {string} prompt
 * @property {string} lang
 * @property {boolean} pinned
 * @property {string[]} names
 * @property {Record<string, string>} options
 * @property {string | null} rules The file in force.
 * @property {string | null} saved Null if it is too large.
 * @property {boolean} hasMore
 * @property {string | null} viewed The name of what `:view` asked for.
 * @property {Marks | null} marks
 * @property {boolean} hasFailed
 * @property {{file: string, text: string, mark: import("@codemirror/lint").Diagnostic} | null} failedAt
 */

/**
 * @typedef {object} Marks
 * @property {string} file
 * @property {string} text What the file held.
 * @property {string} summary
 * @property {{part: string, text: string, verdict: string, fault: number | null}[]} forms Each with its first fault.
 * @property {Fault[]} faults
 */

/**
 * @typedef {object} Fault A counterexample.
 * @property {string} rule
 * @property {number} line 0 if the fault is that there is no rule.
 * @property {string} program
 * @property {string} input
 * @property {string} verdict
 * @property {boolean} isOfTyping
 * @property {import("../viewer/run.js").Recording | null} recording
 * @property {string} judgement The one at fault, which the `remarks` are about.
 * @property {string[]} remarks
 */

/** @param {string} id */
const embedded = (id) => document.getElementById(id)?.textContent ?? "";

/** @type {WebAssembly.Module} */
let module;
const workerUrl = URL.createObjectURL(new Blob([JSON.parse(embedded("worker"))], { type: "text/javascript" }));

/** Unpacks the module that is in the page. */
export async function loadEngine() {
  const packed = atob(embedded("wasm"));
  const bytes = new Uint8Array(packed.length);
  for (let index = 0; index < packed.length; index++) bytes[index] = packed.charCodeAt(index);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  module = await WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  initSync({ module });
}

/** @param {object} request @param {any} [fallback] The answer for a text that is nested too deeply for the stack. */
function askNow(request, fallback) {
  try {
    return JSON.parse(about_text(JSON.stringify(request)));
  } catch {
    __wbg_reset_state();
    return fallback;
  }
}

export const quick = {
  /** The words that each option takes. @returns {Record<string, string[]>} */
  choices: () => askNow({ do: "choices" }),
  /** @returns {Record<string, string>} */
  defaults: () => askNow({ do: "defaults" }),
  /** The name and the question of each. @returns {[string, string][]} */
  exercises: () => askNow({ do: "exercises" }),
  /** What a file has before its rules, if that asks for something. @param {string} text @returns {string | null} */
  question: (text) => askNow({ do: "question", text }, null),
  /** What `:help` says of a topic. @param {string} text @returns {string} */
  help: (text) => askNow({ do: "help", text }, ""),
  /** That of a file, which may be "rules". @param {string} name @param {string} text @returns {string} */
  language: (name, text) => askNow({ do: "language", name, text }, "cmm"),
  /**
   * A letter for each character, as in the viewer's sources.
   * @param {string} text
   * @param {string} lang
   * @returns {string}
   */
  colours: (text, lang) => askNow({ do: "colours", text, lang }, ""),
  /** Whether an entry needs another line. @param {string} text @param {State} state @returns {boolean} */
  continues: (text, state) => askNow({ do: "continues", text, state: { ...state, saved: null } }, false),
  /** @param {object} request @returns {import("@codemirror/lint").Diagnostic[]} */
  check: (request) => askNow(request, []),
  /**
   * Null if a path is being typed.
   * @param {string} text
   * @param {State} state
   * @returns {{start: number, words: string[]} | null}
   */
  complete: (text, state) => askNow({ do: "complete", text, state: { ...state, saved: null } }, null),
  /** The text of a file. Throws the reason if it has none. @param {Uint8Array} bytes */
  decode(bytes) {
    const result = decode(bytes);
    if (result.startsWith("-")) throw new Error(result.slice(1));
    return result.slice(1);
  },
};

/** An engine in a worker. It answers requests in order. */
export class Engine {
  /** @type {Worker | null} */
  worker = null;
  /** @type {((answer: Answer) => void)[]} */
  waiting = [];

  /** @param {Listener} [listener] */
  constructor(listener) {
    this.listener = listener;
  }

  /** Ends the worker, whatever it is doing. The requests in progress get the trap "stopped". */
  stop() {
    this.worker?.terminate();
    this.worker = null;
    for (const resolve of this.waiting.splice(0)) resolve({ trap: "stopped" });
  }

  /** Starts again, from a snapshot or from nothing. @param {Snapshot | null} snapshot */
  restart(snapshot) {
    this.stop();
    const worker = new Worker(workerUrl);
    worker.postMessage({ module, snapshot });
    worker.onmessage = ({ data }) => {
      if (worker !== this.worker) return;
      if ("download" in data) this.listener?.download(data.download, data.text);
      else if ("text" in data) this.listener?.show(data.text);
      else this.waiting.shift()?.(data);
    };
    worker.onerror = (event) => this.waiting.shift()?.({ trap: event.message || "the worker did not start" });
    this.worker = worker;
    return worker;
  }

  /** `src/browser` says what can be asked. @param {object} request @returns {Promise<Answer>} */
  ask(request, wantsSnapshot = false) {
    (this.worker ?? this.restart(null)).postMessage({ request, wantsSnapshot });
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}
