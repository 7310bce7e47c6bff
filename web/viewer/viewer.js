// The viewer has one current step, and every part follows it.
import { connectControls, drawControls } from "#viewer/controls.js";
import { DerivationPane } from "#viewer/derivation.js";
import { byId, thousands } from "#viewer/dom.js";
import { EnvironmentPane } from "#viewer/environment.js";
import { drawFailure, drawOutput, forgetOutput } from "#viewer/output.js";
import { generalForms, typingForms } from "#viewer/rules.js";
import { climb, searchHeld, typeOfPlace } from "#viewer/search.js";
import { SourcePane } from "#viewer/source.js";
import { drawReductions, drawTrace } from "#viewer/tables.js";

/** @typedef {import("./run.js").Run} Run @typedef {import("./run.js").Place} Place */

const TABS = ["derivation", "trace", "reductions"];
const ZOOM = 1.2;
/** This near the edge of the steps that are held, the next stretch is asked for. */
const MARGIN = 100;

/** @param {string} path */
const baseName = (path) => path.replace(/.*[/\\]/, "");

export class Viewer {
  current = 0;
  tab = TABS[0];
  typesSwitch = /** @type {HTMLInputElement} */ (byId("types"));
  /** Where other stretches of the run come from, unless it is all here. @type {import("./run.js").Feed | null} */
  feed = null;
  isFetching = false;
  /** If only a typing is shown, its judgement at fault. @type {number | null} */
  atFault = null;
  environment = new EnvironmentPane();

  /**
   * A document has one viewer, which may show one run after another.
   * @param {Run} run
   * @param {(step: number) => void} onStep
   */
  constructor(run, onStep) {
    this.run = run;
    this.onStep = onStep;
    const go = this.go.bind(this);
    const point = this.drawSource.bind(this);
    this.source = new SourcePane((source, line) => this.seek({ source: this.run.sources[source].name, line }));
    this.derivation = new DerivationPane(false, go, point);
    this.types = new DerivationPane(true, go, point);
    for (const name of TABS) {
      byId(`tab-${name}`).addEventListener("click", () => {
        this.tab = name;
        this.go(this.current);
      });
    }
    this.typesSwitch.addEventListener("change", () => this.go(this.current));
    byId("zoom-out").addEventListener("click", () => this.tree().zoom(1 / ZOOM));
    byId("zoom-in").addEventListener("click", () => this.tree().zoom(ZOOM));
    byId("fit").addEventListener("click", () => this.tree().zoom(null));
    byId("unfold").addEventListener("click", () => this.tree().toggleAll());
    new ResizeObserver(() => this.tree().followPaneSize()).observe(byId("deriving"));
    connectControls(go, {
      first: () => go(0),
      back: () => go(this.current - 1),
      next: () => go(this.current + 1),
      over: () => this.leave(0),
      out: () => this.leave(1),
      last: () => go(this.run.last),
    });
  }

  /** The derivation that is chosen: of the run, or of its types. */
  tree() {
    return this.typesSwitch.checked ? this.types : this.derivation;
  }

  /** @param {Run} run @param {import("./run.js").Feed | null} feed @param {number} step */
  show(run, feed, step) {
    if (this.atFault !== null) this.typesSwitch.checked = false;
    this.atFault = null;
    this.start(run, feed, step);
  }

  /** A program that is only checked, and has no steps. @param {Run} run @param {number} atFault */
  showTyping(run, atFault) {
    [this.typesSwitch.checked, this.atFault] = [true, atFault];
    this.start(run, null, 0);
  }

  /** @param {Run} run @param {import("./run.js").Feed | null} feed @param {number} step */
  start(run, feed, step) {
    byId("panes").parentElement?.classList.toggle("only-typing", this.atFault !== null);
    this.feed = feed;
    this.isFetching = false;
    for (const unfolded of [this.derivation.folds, this.types.folds, this.environment]) unfolded.forget();
    forgetOutput();
    this.hold(run);
    byId("title").textContent = baseName(run.sources[0].name);
    this.go(step);
  }

  /** @param {Run} run */
  hold(run) {
    this.run = run;
    this.source.hold(run.sources);
    drawFailure(run);
    this.derivation.hold(run.derivation, this.feed !== null, (rule) => generalForms(run, rule));
    this.types.hold(run.types, false, (rule) => typingForms(run, rule));
    // Only a derivation can follow a user's rules.
    for (const name of TABS.slice(1)) byId(`tab-${name}`).hidden = run.byRules !== null;
    if (run.byRules !== null) this.tab = TABS[0];
    byId("tab-derivation").textContent = run.byRules === null ? "Derivation" : `Derivation by ${baseName(run.byRules)}`;
  }

  /** Whether the current step can be drawn, and so can those within `margin` of it. */
  isHeld(margin = 0) {
    const { first, end, last, reductions } = this.run;
    if (this.tab === "reductions" && !reductions) return false;
    return (first === 0 || this.current > first + margin) && (end === last || this.current < end - margin);
  }

  /** @param {number} step */
  go(step) {
    this.current = Math.max(0, Math.min(this.run.last, step));
    this.onStep(this.current);
    this.draw();
    if (!this.isHeld(MARGIN)) this.fetch();
  }

  /** Asks for one stretch at a time, however fast the slider moves. */
  async fetch() {
    const { feed, current, tab } = this;
    if (!feed || this.isFetching) return;
    this.isFetching = true;
    const run = await feed.around(current, tab === "reductions");
    if (feed !== this.feed) return;
    this.isFetching = false;
    if (!run) return;
    this.hold(run);
    if (current === this.current && tab === this.tab) this.draw();
    else this.go(this.current);
  }

  /** @param {import("./run.js").Sought} sought */
  async seek(sought) {
    const { run, feed, current } = this;
    const holdsAll = run.first === 0 && run.end === run.last;
    const found = searchHeld(run, current, sought, holdsAll);
    this.go(found ?? (await feed?.search(current, sought)) ?? current);
  }

  /** Goes to the next step that is this many `calls` further out. @param {number} calls */
  leave(calls) {
    if (!this.isHeld()) return;
    const depth = this.run.step(this.current).depth - calls;
    if (depth < 0) this.go(this.run.last);
    else this.seek({ depth });
  }

  draw() {
    const { run, current } = this;
    const isHeld = this.isHeld();
    const status = `Step ${thousands(current)} of ${thousands(run.last)}${run.hasMore ? "+" : ""}`;
    drawControls(current, run.last, status, isHeld ? run.step(current).text : "loading");
    byId("panes").ariaBusy = String(!isHeld);
    if (!isHeld) return;
    const moment = run.moment(current);
    const isLast = current === run.last;
    const more = run.waitsForInput
      ? "The program waits for input."
      : `The run goes on: this page holds its first ${thousands(run.last)} steps.`;
    drawOutput(moment.output, isLast ? run.error : "", isLast && run.hasMore ? more : "");
    this.drawSource(null);
    this.environment.draw(moment, run.sources.length > 1);
    this.drawTab();
  }

  /** @param {Place | null} pointed */
  drawSource(pointed) {
    const { run, current } = this;
    if (!this.isHeld()) return;
    const done = run.step(current).place;
    const next = current < run.last ? run.step(current + 1).place : null;
    const atFault = this.atFault === null ? null : run.types.judgement(this.atFault).place;
    const failed = atFault ?? (next ? null : run.failedAt);
    this.source.draw({ done, next, failed, pointed }, pointed ?? failed ?? (current === 0 && next ? next : done));
  }

  drawTab() {
    const { run, current, tab } = this;
    for (const name of TABS) {
      byId(name === "derivation" ? "deriving" : name).hidden = name !== tab;
      byId(`tab-${name}`).ariaSelected = String(name === tab);
    }
    byId("tree-tools").hidden = tab !== "derivation";
    this.typesSwitch.ariaChecked = String(this.typesSwitch.checked);
    if (tab === "trace") {
      drawTrace(run, current, this.go.bind(this));
    } else if (tab === "reductions") {
      drawReductions(run, current, this.go.bind(this));
    } else if (this.typesSwitch.checked) {
      this.types.show(this.atFault ?? typeOfPlace(run.types, run.step(current).place));
    } else if (current === run.last && run.failedAt) {
      this.derivation.show(climb(run.derivation, (id) => run.derivation.judgement(id).result === "stuck"));
    } else {
      this.derivation.show(run.step(current).judgement);
    }
  }
}
