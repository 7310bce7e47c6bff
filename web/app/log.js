// What the prompt has shown. It keeps only the end, so that endless printing takes bounded memory.
import { button, byId, element } from "#viewer/dom.js";

const MOST_LINES = 3000;
const MOST_CHARACTERS = 300_000;
/** More than any screen shows. */
const LINES_IN_SIGHT = 200;
const ESCAPE = "\u001b";

/** The colours of a terminal, as classes. @type {Record<number, string>} */
const CLASSES = {
  1: "bold",
  2: "faint",
  4: "underlined",
  7: "done",
  31: "red",
  32: "green",
  33: "yellow",
  34: "blue",
  35: "purple",
  36: "blue",
};

/** `text`, without its oldest lines if it has too many. @param {string} text */
function endOf(text) {
  let start = text.length;
  for (let lines = 0; lines < MOST_LINES && start > 0; lines++) start = text.lastIndexOf("\n", start - 1);
  return text.slice(start > 0 ? start + 1 : 0).slice(-MOST_CHARACTERS);
}

/**
 * Only bigstep's own colours are in `text`: it writes a program's control characters as escapes.
 * @param {string} text
 */
function coloured(text) {
  const [plain, ...parts] = text.split(`${ESCAPE}[`);
  const piece = element("span", "", plain);
  let classes = "";
  for (const part of parts) {
    const end = part.indexOf("m");
    for (const code of part.slice(0, end).split(";").map(Number)) {
      classes = code === 0 || code === 39 ? "" : `${classes} ${CLASSES[code >= 90 ? code - 60 : code] ?? ""}`;
    }
    piece.append(element("span", classes.trim(), part.slice(end + 1)));
  }
  return piece;
}

/**
 * Laying out thousands of lines is slow, so a flood's older ones wait until they are scrolled to.
 * @param {string} text
 */
function flood(text) {
  const lines = text.split("\n");
  if (lines.length <= LINES_IN_SIGHT || text.includes(ESCAPE)) return coloured(text);
  const older = lines.splice(0, lines.length - LINES_IN_SIGHT);
  const above = element("span", "out-of-sight", `${older.join("\n")}\n`);
  above.style.containIntrinsicHeight = `auto ${older.length}lh`;
  return element("span", "", above, lines.join("\n"));
}

export class Log {
  text = byId("log");
  waiting = "";
  timer = 0;
  /** @type {{piece: HTMLElement, lines: number, characters: number}[]} */
  pieces = [];
  lines = 0;
  characters = 0;
  isLineOpen = false;
  pane = byId("console");
  /** Whether the pane keeps to the end, as it does until the user scrolls up; and where it was last put. */
  isFollowing = true;
  lastTop = 0;

  constructor() {
    this.pane.addEventListener("scroll", () => this.noteScrolling());
  }

  noteScrolling() {
    const { scrollTop, scrollHeight, clientHeight } = this.pane;
    if (scrollHeight - scrollTop - clientHeight < 2) this.isFollowing = true;
    else if (scrollTop < this.lastTop) this.isFollowing = false;
    this.lastTop = scrollTop;
  }

  goToEnd() {
    this.pane.scrollTop = this.pane.scrollHeight;
    [this.isFollowing, this.lastTop] = [true, this.pane.scrollTop];
  }

  clear() {
    this.waiting = "";
    this.dropOldest(this.pieces.length);
    byId("log-cut").hidden = byId("greeting").hidden = true;
  }

  /** Text that comes in a flood is drawn in batches. @param {string} text */
  show(text) {
    this.waiting += text;
    if (this.waiting.length > 2 * MOST_CHARACTERS) this.waiting = this.waiting.slice(-MOST_CHARACTERS - 1);
    this.isLineOpen = !text.endsWith("\n");
    this.timer ||= window.setTimeout(() => this.drawWaiting(), 30);
  }

  /** While the user reads further up, what would push those lines out has to wait. */
  drawWaiting() {
    this.noteScrolling();
    const wouldPushOut = () =>
      this.characters + this.waiting.length > MOST_CHARACTERS ||
      this.lines + this.waiting.split("\n").length > MOST_LINES;
    if (!this.isFollowing && wouldPushOut()) this.timer = window.setTimeout(() => this.drawWaiting(), 200);
    else this.flush();
  }

  flush() {
    clearTimeout(this.timer);
    this.timer = 0;
    this.noteScrolling();
    const kept = endOf(this.waiting);
    const isFlood = kept.length < this.waiting.length;
    if (isFlood) this.dropOldest(this.pieces.length);
    this.waiting = "";
    if (kept) this.add(isFlood ? flood(kept) : coloured(kept), kept);
  }

  /**
   * Adds a line of the page's own, or of the user's, which stays text.
   * @param {string} className
   * @param {string} start
   * @param {string} text
   */
  say(className, start, text) {
    this.flush();
    const line = `${endOf(text)}\n`;
    const piece = element("span", "", this.isLineOpen ? "\n" : "", element("span", className, start), line);
    this.add(piece, line);
    this.isLineOpen = false;
    return piece;
  }

  /** @param {string} text */
  complain(text) {
    this.say("red bold", "error", `: ${text}`);
  }

  /** @param {string} text */
  note(text) {
    this.say("green bold", "note", `: ${text}`);
  }

  /**
   * A long message would leave only its end in sight.
   * @param {HTMLElement} echo That of the entry, which may be gone.
   */
  revealError(echo) {
    const later = this.pieces.slice(this.pieces.findIndex(({ piece }) => piece === echo) + 1);
    const error = later.map(({ piece }) => piece.querySelector(".red.bold")).find((found) => found !== null);
    const above = this.pane.getBoundingClientRect().top - (error?.getBoundingClientRect().top ?? Infinity);
    if (above > 0) this.pane.scrollTop -= above + 2;
  }

  /** Adds a line with a button. @param {string} label @param {() => void} action */
  offer(label, action) {
    this.flush();
    this.add(element("span", "", button("tool", action, label), "\n"), `${label}\n`);
  }

  /** @param {HTMLElement} piece @param {string} text */
  add(piece, text) {
    const size = { lines: text.split("\n").length - 1, characters: text.length };
    this.lines += size.lines;
    this.characters += size.characters;
    while (this.pieces.length > 0 && (this.lines > MOST_LINES || this.characters > MOST_CHARACTERS)) this.dropOldest(1);
    this.pieces.push({ piece, ...size });
    this.text.append(piece);
    if (this.isFollowing) this.goToEnd();
  }

  /** @param {number} count */
  dropOldest(count) {
    for (const { piece, lines, characters } of this.pieces.splice(0, count)) {
      piece.remove();
      this.lines -= lines;
      this.characters -= characters;
    }
    byId("log-cut").hidden = false;
  }

  /** The characters that fit on a line. */
  columns() {
    const width = byId("ruler").getBoundingClientRect().width / 10;
    return width > 0 ? Math.floor(this.text.clientWidth / width) - 1 : 80;
  }
}
