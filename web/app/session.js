// The session in its worker. Before each entry the page has a snapshot, to which Stop, a read or a trap goes back.
import { Engine } from "./engine.js";

/**
 * @typedef {import("./engine.js").State} State
 * @typedef {object} Hearer
 * @property {(before: State) => void} changed
 * @property {() => void} endLine
 * @property {() => Promise<string | null | undefined>} readLine Null at the end of the input, and nothing if stopped.
 * @typedef {import("./engine.js").Listener & Hearer} Listener
 */

/**
 * @typedef {object} Lines
 * @property {string} text
 * @property {Record<string, string>} files
 * @property {number} columns
 * @property {boolean} [isButton] Whether they were not typed, and so are no command for the stepper.
 * @property {string} [input] In the place of the session's.
 * @property {boolean} [isAllInput] Whether a read past that finds the end, and does not ask.
 * @property {{name: string, text: string} | null} [expected]
 */

export class Session {
  /** @type {import("./engine.js").Snapshot | null} */
  snapshot = null;
  state = /** @type {State} */ ({});
  /** The lines that were typed for the reads of the last entry. @type {(string | null)[]} */
  answers = [];
  isStopping = false;

  /** @param {Listener} listener */
  constructor(listener) {
    this.listener = listener;
    this.engine = new Engine(listener);
  }

  /** @param {object} request */
  async ask(request) {
    const answer = await this.engine.ask(request, true);
    if (answer.snapshot && !answer.reply.failure) {
      const before = this.state;
      [this.snapshot, this.state] = [answer.snapshot, answer.reply];
      this.listener.changed(before);
    }
    return answer;
  }

  /**
   * Gives the reason if that fails.
   * @param {string | null} saved
   * @param {Record<string, string>} options
   * @param {string | null} rules
   * @returns {Promise<string | undefined>}
   */
  async resume(saved, options, rules) {
    const { reply, trap } = await this.ask({ do: "resume", saved, options, rules });
    if (trap) this.engine.restart(this.snapshot);
    return trap ?? reply.failure;
  }

  /** It says itself what it refuses. @param {Record<string, string>} options @param {string | null} rules */
  async follow(options, rules) {
    const { trap } = await this.ask({ do: "follow", options, rules });
    if (trap) this.engine.restart(this.snapshot);
  }

  /** Runs entries and commands, one at a time. @param {Lines} lines */
  async run(lines) {
    [this.isStopping, this.answers] = [false, []];
    let { trap } = await this.ask({ do: "queue", ...lines });
    while (!trap && this.state.hasMore) trap = await this.runEntry(lines.isAllInput ?? false);
    if (!trap) return;
    this.isStopping = true;
    this.listener.endLine();
    this.engine.restart(this.snapshot);
    await this.ask({ do: "abandon", why: trap });
  }

  /**
   * A worker cannot wait for input. So a read ends the try, and the entry is tried again with one more answer.
   * @param {boolean} isAllInput
   */
  async runEntry(isAllInput) {
    this.answers = isAllInput ? [null] : [];
    for (let shown = 0; ; ) {
      const { reply, trap } = await this.ask({ do: "next", answers: this.answers, shown });
      if (trap || !("waitsAfter" in reply)) return trap ?? reply.failure;
      shown = reply.waitsAfter;
      this.engine.restart(this.snapshot);
      const line = await this.listener.readLine();
      if (line === undefined) return "stopped";
      this.answers.push(line);
    }
  }

  stop() {
    if (!this.isStopping) this.engine.stop();
    this.isStopping = true;
  }
}
