// Short names for long environments and statements, and the list that says what they stand for.
import { element } from "#viewer/dom.js";

/** The most characters that go without a name, in a pane with room and in a narrow one. */
const LONGEST = { roomy: { environment: 12, code: 26 }, narrow: { environment: 5, code: 22 } };
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

export class Legend {
  /** @type {Map<string, string>} */
  names = new Map();
  /** @type {Map<string, number>} */
  counts = new Map();

  /**
   * Names are given to the whole tree at once, so that one means the same at every step.
   * @param {import("./run.js").Tree} tree @param {string} letter Of its environments. @param {boolean} isNarrow
   */
  constructor(tree, letter, isNarrow) {
    this.isNarrow = isNarrow;
    const longest = isNarrow ? LONGEST.narrow : LONGEST.roomy;
    /**
     * The judgements that are open, as the run went, and what each will leave.
     * @type {{id: number, environment: string}[]}
     */
    const open = [];
    const close = () => this.add(letter, open.pop()?.environment ?? "", longest.environment);
    for (let id = 0; id < tree.size; id++) {
      while (open.length > 0 && open.at(-1)?.id !== tree.parent(id)) close();
      const judgement = tree.judgement(id);
      this.add(letter, judgement.context, longest.environment);
      this.add(judgement.letter, judgement.subject, longest.code);
      open.push({ id, environment: judgement.environment });
    }
    while (open.length > 0) close();
  }

  /** @param {string} letter @param {string} text @param {number} longest */
  add(letter, text, longest) {
    if (text.length <= longest || this.names.has(text)) return;
    const count = (this.counts.get(letter) ?? 0) + 1;
    this.counts.set(letter, count);
    this.names.set(text, letter + String(count).replace(/\d/g, (digit) => SUBSCRIPTS[Number(digit)]));
  }

  /** `text`, or its name if it has one. @param {string} className @param {string} text */
  piece(className, text) {
    const name = this.names.get(text);
    if (!name) return element("span", className, text);
    return Object.assign(element("abbr", className, name), { title: text });
  }
}

/**
 * Lists the names that are used in `drawing`, those of the `first` part before the others.
 * @param {HTMLElement} list
 * @param {Element} drawing
 * @param {Element | null} first
 */
export function drawLegend(list, drawing, first) {
  /** @param {Element | null} part @returns {[string, string][]} */
  const namesIn = (part) =>
    [...(part?.querySelectorAll("abbr") ?? [])].map((used) => [used.textContent ?? "", used.title]);
  const marked = new Map(namesIn(first));
  const others = namesIn(drawing).sort(
    ([a], [b]) => a[0].localeCompare(b[0]) || a.length - b.length || a.localeCompare(b),
  );
  const entries = [...new Map([...marked, ...others])];
  list.replaceChildren(
    ...entries.map(([name, text]) =>
      element("p", marked.has(name) ? "marked" : "", element("b", "", name), " = ", text),
    ),
  );
}
