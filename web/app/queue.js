// What was typed or clicked, waiting for the session. Each is echoed at the prompt, and run in its turn.
import { byId } from "#viewer/dom.js";

/**
 * @typedef {Omit<import("./session.js").Lines, "files" | "columns"> & {isRun?: boolean, course?: string, isOfLink?:
 *   boolean, step?: number}} Typed A `course` is one that a file needs, and a `step` is where its `:view` should start.
 */

export class Queue {
  /** What is running, and then what was typed meanwhile. @type {Typed[]} */
  waiting = [];

  /** @param {(typed: Typed) => Promise<void>} run */
  constructor(run) {
    this.run = run;
  }

  /** @param {Typed} typed */
  async add(typed) {
    this.waiting.push(typed);
    if (this.waiting.length > 1) return;
    this.setBusy(true);
    while (this.waiting.length > 0) {
      await this.run(this.waiting[0]);
      this.waiting.shift();
    }
    this.setBusy(false);
  }

  /** As in a terminal, what was typed ahead is there for a program to read. */
  takeTypedAhead() {
    const next = this.waiting[1];
    return next && !next.isButton ? this.waiting.splice(1, 1)[0].text : null;
  }

  /** Drops all but what is running. False if nothing is. */
  dropLater() {
    this.waiting.splice(1);
    return this.waiting.length > 0;
  }

  /** @param {boolean} isBusy */
  setBusy(isBusy) {
    byId("console").ariaBusy = byId("run").ariaDisabled = String(isBusy);
    byId("stop").ariaDisabled = String(!isBusy);
  }
}
