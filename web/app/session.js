// The session in its worker. Before each entry the page has a snapshot, to which Stop, a read or a trap goes back.
import { Engine } from "./engine.js";

/**
 * @typedef {import("./engine.js").State} State
 * @typedef {import("./engine.js").Listener & {changed: (state: State) => void, endLine: () => void, readLine: () =>
 *   Promise<string | null | undefined>}} Listener A line, null at the end of the input, or nothing if stopped.
 * @typedef {{text: string, files: Record<string, string>, columns: number, input?: string, isButton?: boolean, rules?:
 *   string, needsRules?: boolean, expected?: {name: string, text: string} | null}} Lines `rules` is a file to put in
 *   force first. Lines that need their rules are not run if those have a slip.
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
      this.snapshot = answer.snapshot;
      this.state = answer.reply;
      this.listener.changed(this.state);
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

  /** Runs entries and commands, one at a time. @param {Lines} lines */
  async run(lines) {
    [this.isStopping, this.answers] = [false, []];
    let { trap } = await this.ask({ do: "queue", ...lines });
    while (!trap && this.state.hasMore) trap = await this.runEntry();
    if (!trap) return;
    this.isStopping = true;
    this.listener.endLine();
    this.engine.restart(this.snapshot);
    await this.ask({ do: "abandon", why: trap });
  }

  /** A worker cannot wait for input. So a read ends the try, and the entry is tried again with one more answer. */
  async runEntry() {
    this.answers = [];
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
