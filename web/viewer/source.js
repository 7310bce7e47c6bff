// The source, with its colours and marks.
import { byId, element, reveal } from "#viewer/dom.js";

/** @typedef {Record<string, import("./run.js").Place | null>} Marks Each is named after its class. */

export class SourcePane {
  pane = byId("source");
  shown = -1;
  /** Where each line starts. @type {number[]} */
  starts = [];
  /** @type {number[]} */
  markedLines = [];

  /** @type {import("./run.js").Source[]} */
  sources = [];

  /** @param {(source: number, line: number) => void} onLine */
  constructor(onLine) {
    this.onLine = onLine;
    // The keyboard's way to click a line.
    const field = /** @type {HTMLInputElement} */ (byId("to-line"));
    field.onkeydown = (event) => {
      if (event.key === "Enter") this.onLine(this.shown, Number(field.value));
    };
  }

  /** @param {import("./run.js").Source[]} sources */
  hold(sources) {
    if (sources[this.shown]?.text !== this.sources[this.shown]?.text) this.shown = -1;
    this.sources = sources;
  }

  /** Shows the text that holds `focus`. @param {Marks} marks @param {import("./run.js").Place} focus */
  draw(marks, focus) {
    if (focus.source !== this.shown) this.open(focus.source);
    const lines = [];
    for (const place of Object.values(marks)) {
      if (place?.source !== this.shown) continue;
      const last = this.lineOf(place.end);
      for (let line = this.lineOf(place.start); line <= last; line++) lines.push(line);
    }
    for (const line of new Set([...this.markedLines, ...lines])) {
      this.pane.children[line].replaceWith(this.line(line, marks));
    }
    this.markedLines = lines;
    const line = this.pane.children[this.lineOf(focus.start)];
    reveal(this.pane, line.firstElementChild);
    reveal(this.pane, line.querySelector(".pointed") ?? line.querySelector(".failed") ?? line.querySelector(".done"));
  }

  /** @param {number} source */
  open(source) {
    const { name, text } = this.sources[source];
    this.shown = source;
    this.starts = [0, ...Array.from(text.matchAll(/\n(?!$)/g), (match) => match.index + 1)];
    this.markedLines = [];
    this.pane.replaceChildren();
    for (const line of this.starts.keys()) this.pane.append(this.line(line, {}));
    byId("source-heading").textContent = this.sources.length > 1 ? `Source: ${name}` : "Source";
  }

  /** @param {number} offset */
  lineOf(offset) {
    return this.starts.findLastIndex((start) => start <= offset);
  }

  /** @param {number} line @param {Marks} marks */
  line(line, marks) {
    const { text, kinds } = this.sources[this.shown];
    const drawn = element("div", "line", element("span", "number", String(line + 1)));
    const end = this.starts[line + 1] ?? text.length;
    /** @type {{classes: string, text: string}[]} */
    const pieces = [];
    for (let at = this.starts[line]; at < end && !"\r\n".includes(text[at]); at++) {
      let classes = kinds[at] ?? " ";
      for (const [name, place] of Object.entries(marks)) {
        if (place?.source === this.shown && place.start <= at && at < place.end) classes += ` ${name}`;
      }
      if (pieces.at(-1)?.classes !== classes) pieces.push({ classes, text: "" });
      pieces[pieces.length - 1].text += text[at];
    }
    for (const piece of pieces) drawn.append(element("span", piece.classes.trim(), piece.text));
    drawn.addEventListener("click", () => this.onLine(this.shown, line + 1));
    return drawn;
  }
}
