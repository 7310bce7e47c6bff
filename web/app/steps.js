// The viewer, fed by a worker of its own, so that looking changes nothing and stops nothing.
import { byId } from "#viewer/dom.js";
import { judgementText } from "#viewer/proofs.js";
import { recordedRun } from "#viewer/run.js";
import { Viewer } from "#viewer/viewer.js";
import { Engine } from "./engine.js";

/**
 * Failing the very judgement, the first by its rule, or the root.
 * @param {import("../viewer/run.js").Tree} tree
 * @param {import("./engine.js").Fault} fault
 */
function judgementAtFault(tree, { judgement, rule, isOfTyping }) {
  // The type under a turnstile is not always shown.
  const plain = (/** @type {string} */ text) => text.replace(/ ⊢\S* /, " ⊢ ");
  const all = Array.from({ length: tree.size }, (_, id) => tree.judgement(id));
  const found = all.findLastIndex((one) => plain(judgementText(one, isOfTyping) ?? "") === plain(judgement));
  if (found >= 0) return found;
  const byRule = all.findIndex((one) => one.rule === rule);
  return Math.max(0, byRule);
}

export class Steps {
  engine = new Engine();
  /** @type {Viewer | null} */
  viewer = null;
  /** Null while no run is being followed. @type {import("../viewer/run.js").Feed | null} */
  feed = null;

  /** @param {(step: number) => void} onStep */
  constructor(onStep) {
    this.onStep = onStep;
  }

  /**
   * Opens a program, or else the run that `:view` left in a snapshot.
   * @param {import("./engine.js").Snapshot | null} snapshot
   * @param {import("./desk.js").Program | null} program
   * @param {number} step
   */
  async open(snapshot, program, step) {
    const subject = { ...program, columns: 80 };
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
    byId("asking").hidden = !run.waitsForInput;
    this.viewerOf(run).show(run, feed, step);
  }

  /** A counterexample comes recorded. @param {import("./engine.js").Fault} fault @param {number | null} step */
  openFault(fault, step) {
    this.close();
    if (fault.recording === null) return this.say(fault.program);
    const run = recordedRun(fault.recording);
    const tree = fault.isOfTyping ? run.types : run.derivation;
    const atFault = judgementAtFault(tree, fault);
    if (fault.isOfTyping) this.viewerOf(run).showTyping(run, atFault);
    else this.viewerOf(run).show(run, null, step ?? tree.judgement(atFault).step);
  }

  /** @param {import("../viewer/run.js").Run} run */
  viewerOf(run) {
    this.say("");
    this.viewer ??= new Viewer(run, this.onStep);
    return this.viewer;
  }

  /** A pane that was hidden has forgotten how far it was scrolled. */
  redraw() {
    if (!byId("viewer").hidden) this.viewer?.draw();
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
