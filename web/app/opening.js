// Files from the visitor's computer. As in a course's tests, `NAME.input` and `NAME.output` go with the program `NAME`.
import { byId } from "#viewer/dom.js";
import { quick } from "./engine.js";

/** No program is longer, even as UTF-16. */
const MOST_BYTES = 32 << 20;
const COMPANION = /^(.+)\.(input|output)$/i;

/** @typedef {{name: string, text: string}} Opened */

/** With or without the program's extension. @param {Opened} companion @param {string} program */
function goesWith(companion, program) {
  return [program, program.replace(/\.[^.]*$/, "")].includes(companion.name.replace(COMPANION, "$1"));
}

export class Opener {
  /** Those that were opened before their program. @type {Opened[]} */
  early = [];

  /**
   * @param {import("./desk.js").Desk} desk
   * @param {import("./files.js").Files} files
   * @param {import("./log.js").Log} log
   * @param {() => void} run
   */
  constructor(desk, files, log, run) {
    this.desk = desk;
    this.files = files;
    this.log = log;
    this.run = run;
    const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
    byId("open").addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", async () => {
      await this.openAll([...(chooser.files ?? [])]);
      chooser.value = "";
    });
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.openAll([...event.dataTransfer.files]);
    });
  }

  /** If the last has an output to compare with, it is run. @param {File[]} chosen */
  async openAll(chosen) {
    const all = await this.read(chosen);
    const left = new Set(all.filter(({ name }) => COMPANION.test(name)));
    let isAccompanied = false;
    /** @param {Opened[]} companions */
    const accompany = (companions) => {
      for (const companion of companions) left.delete(companion);
      if (companions.length > 0) this.accompany(companions);
      isAccompanied ||= companions.length > 0;
    };
    for (const program of all.filter((file) => !left.has(file))) {
      this.openProgram(program);
      const isOwn = (/** @type {Opened} */ companion) => goesWith(companion, program.name);
      accompany([...left, ...this.early].filter(isOwn));
      this.early = this.early.filter((companion) => !isOwn(companion));
    }
    for (const companion of left) {
      const owner = this.ownerOf(companion);
      if (owner === undefined) {
        this.early.unshift(companion);
        this.log.note(`\`${companion.name}\` goes with a program of that name: open that too`);
        continue;
      }
      if (owner !== this.desk.now.name) this.files.choose(owner);
      accompany([...left].filter((other) => this.ownerOf(other) === owner));
    }
    if (isAccompanied && this.desk.expectedNow()) this.run();
  }

  /** @param {File[]} chosen */
  async read(chosen) {
    /** @type {Opened[]} */
    const all = [];
    for (const file of chosen) {
      try {
        if (file.size > MOST_BYTES) throw new Error("it is too large");
        const text = quick.decode(new Uint8Array(await file.arrayBuffer())).replace(/\r\n?/g, "\n");
        // The name is to be typed after `:load`, on one line.
        all.push({ name: file.name.trim().replace(/\s/g, " "), text });
      } catch (error) {
        this.log.complain(`cannot read \`${file.name}\`: ${error instanceof Error ? error.message : error}`);
      }
    }
    return all;
  }

  /** @param {Opened} program */
  openProgram({ name, text }) {
    this.files.open(name, text);
    this.files.save();
    const openedAs = { ...this.desk.now.openedAs, [name]: this.desk.now.name };
    if (openedAs[name] === name) delete openedAs[name];
    else this.log.note(`you have another ${name}, so this one is ${openedAs[name]}`);
    this.desk.change({ openedAs });
  }

  /**
   * The file on screen if it fits, and otherwise the one of its name that was opened last.
   * @param {Opened} companion
   */
  ownerOf(companion) {
    const [{ name, openedAs }, own] = [this.desk.now, this.files.ownNames()];
    const renamed = Object.keys(openedAs)
      .filter((old) => goesWith(companion, old))
      .map((old) => openedAs[old]);
    if (goesWith(companion, name) || renamed.includes(name)) return name;
    return renamed.find((other) => own.includes(other)) ?? own.find((other) => goesWith(companion, other));
  }

  /** Gives the file on screen what its `companions` say. @param {Opened[]} companions */
  accompany(companions) {
    const { now } = this.desk;
    const input = companions.find(({ name }) => /input$/i.test(name))?.text.trimEnd() ?? now.input;
    const output = companions.find(({ name }) => /output$/i.test(name)) ?? now.expected;
    this.files.save();
    this.files.changeValues({ input, expected: output && { ...output, input } });
  }
}
