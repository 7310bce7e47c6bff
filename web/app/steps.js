// The viewer, fed by a worker of its own, so that looking changes nothing and stops nothing.
import { byId } from "#viewer/dom.js";
import { recordedRun } from "#viewer/run.js";
import { Viewer } from "#viewer/viewer.js";
import { Engine } from "./engine.js";

/**
 * @typedef {{name: string, files: Record<string, string>, x: string, input: string, options: Record<string, string>}} Program
 *   All that decides a run.
 */

export class Steps {
  engine = new Engine();
  /** @type {Viewer | null} */
  viewer = null;
  /** The step that is being shown, if one is. @type {number | null} */
  current = null;
  /** @type {import("../viewer/run.js").Feed | null} */
  feed = null;

  /** The program that is being shown, as JSON; null for an entry, or for nothing. @type {string | null} */
  program = null;

  /** @param {Program} program @param {number} step */
  showProgram(program, step) {
    this.open(null, { ...program, columns: 80 }, step);
    this.program = JSON.stringify(program);
  }

  /** The run that `:view` left in a session. @param {import("./engine.js").Snapshot | null} snapshot @param {string} title */
  showEntry(snapshot, title) {
    this.open(snapshot, {}, 0);
    byId("entry-title").textContent = title;
    byId("of-entry").hidden = false;
  }

  /** @param {import("./engine.js").Snapshot | null} snapshot @param {object} subject @param {number} step */
  async open(snapshot, subject, step) {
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
    this.viewer ??= new Viewer(run, (step) => {
      this.current = step;
    });
    this.viewer.show(run, feed, step);
  }

  close() {
    this.feed = this.current = this.program = null;
    byId("of-entry").hidden = true;
    this.engine.stop();
  }

  /** Shows `text` instead of the viewer. @param {string} text */
  say(text) {
    byId("no-steps").textContent = text;
    byId("no-steps").hidden = text === "";
    byId("viewer").hidden = text !== "";
  }
}
