// The viewer, fed by a worker of its own, so that looking changes nothing and stops nothing.
import { byId } from "#viewer/dom.js";
import { recordedRun } from "#viewer/run.js";
import { Viewer } from "#viewer/viewer.js";
import { Engine } from "./engine.js";

/**
 * @typedef {{name: string, files: Record<string, string>, x: string, input: string, isAllInput: boolean,
 *   options: Record<string, string>, rules: string | null}} Program
 *   All that decides a run. Unless it `isAllInput`, a read that finds none waits for more.
 */

export class Steps {
  engine = new Engine();
  /** @type {Viewer | null} */
  viewer = null;
  /** Null while nothing is open. @type {import("../viewer/run.js").Feed | null} */
  feed = null;

  /** @param {(step: number) => void} onStep */
  constructor(onStep) {
    this.onStep = onStep;
  }

  /**
   * Opens a program, or else the run that `:view` left in a snapshot.
   * @param {import("./engine.js").Snapshot | null} snapshot @param {Program | null} program
   * @param {number | ((run: import("../viewer/run.js").Run) => number)} start The step, or the way to find it.
   */
  async open(snapshot, program, start) {
    const [subject, step] = [{ ...program, columns: 80 }, typeof start === "number" ? start : 0];
    this.close();
    this.say("Recording…");
    this.engine.restart(snapshot);
    /** @param {object} request */
    const ask = async (request) => {
      const { reply, trap } = await this.engine.ask({ ...subject, ...request });
      if (feed !== this.feed) return null;
      if (trap === "stack") this.say("This run nests too deeply for this browser to show its steps.");
      else if (trap) this.say(`The browser ended the recording: ${trap}`);
      else if (reply.failure) this.say(reply.failure);
      else return reply;
      return null;
    };
    /** @type {import("../viewer/run.js").Feed} */
    const feed = {
      async around(step, withReductions) {
        const data = await ask({ do: "steps", step, withReductions });
        return data && recordedRun(data);
      },
      search: (from, sought) => ask({ do: "search", from, ...sought }),
    };
    this.feed = feed;
    const run = await feed.around(step, false);
    if (!run) return;
    this.say("");
    byId("asking").hidden = !run.waitsForInput;
    this.viewer ??= new Viewer(run, this.onStep);
    this.viewer.show(run, feed, typeof start === "number" ? start : start(run));
  }

  close() {
    this.feed = null;
    byId("asking").hidden = true;
    this.engine.stop();
  }

  /** Shows `text` instead of the viewer. @param {string} text */
  say(text) {
    byId("no-steps").textContent = text;
    byId("no-steps").hidden = text === "";
    byId("viewer").hidden = text !== "";
  }
}
