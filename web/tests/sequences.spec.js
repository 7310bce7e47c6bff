// Random visits. After each action, Run must give what the native binary gives for what is on screen, and all that was
// typed must still be there. `SEEDS=50 npx playwright test sequences` tries more.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./app.js";
import { BIGSTEP, seeded } from "./support.js";

const [SEEDS, ACTIONS] = [Number(process.env.SEEDS ?? 4), 30];
const MENUS = {
  course: "Course form",
  edition: "C-- edition",
  call: "Call by",
  shortcut: "Shortcut",
  order: "Order",
  assign: "Assignment",
};
/** Every option changes what one of these does, and so do X, the input and the rules. */
const TEXTS = {
  cmm: (n) =>
    "int twice(int a) { return a + a; }\nint say(int a) { printInt(a); return a; }\n" +
    `int main() { int n = readInt(); printInt(twice(n++) - say(${n}) * say(n)); false && say(0) > 0; printDouble(n); }`,
  xy: (n) => `{ read a; y := (a * x) - ${n} - 1; print y; z := 1 / 0; print a; }`,
  simp: (n) => `(vars [(a ${n})] (iif (and (< a 0) (< (div 1 0) 0)) (print 0) (print a)))`,
  rules: (n) => (n % 3 === 0 ? `γ ⊢ x ⇓ # ${n}` : `γ ⊢ x ⇓ ⟨${n}; γ⟩`),
};

/** What a person would read off the screen. */
function onScreen(menus) {
  const value = (label) => document.querySelector(`[aria-label="${label}"]`).value;
  const [x, input] = ["x", "input"].map((id) => document.getElementById(id));
  return {
    path: value("File or example"),
    language: value("Language"),
    text: [...document.querySelectorAll(".cm-line")].map((line) => line.textContent).join("\n"),
    x: x.disabled ? "" : x.value,
    input: input.value,
    options: Object.fromEntries(Object.entries(menus).map(([name, label]) => [name, value(label)])),
    rules: value("C-- rules"),
  };
}

/** A run's output and its kind of error, without notes and layout. */
function essence(text) {
  return text.split("\n").flatMap((line) => /^-?[\d.]+$|^[A-Z]+ ERROR/.exec(line) ?? []);
}

class Visit {
  /** What must not be lost: each file's text and fields, and each tab's variables. */
  files = new Map();
  fields = new Map();
  /** The variables of the session that was changed last, which a new tab gets. */
  latest = [];
  count = 0;

  constructor(visitor, below, folder) {
    Object.assign(this, { tabs: [visitor], tab: visitor, below, folder });
    visitor.variables = [];
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  screen(tab = this.tab) {
    return tab.page.evaluate(onScreen, MENUS);
  }

  async changeMenu() {
    const menu = this.tab.page.getByLabel(this.pick([...Object.values(MENUS), "C-- rules", "C-- rules"]));
    const values = await menu.locator("option").evaluateAll((all) => all.map(({ value }) => value));
    const value = this.pick(values.filter((value) => !value.startsWith("examples/")));
    await menu.selectOption(value);
    return { menu, value };
  }

  async edit() {
    const { language } = await this.screen();
    const text = TEXTS[language](++this.count);
    await this.tab.write(text);
    this.files.set((await this.screen()).path, text);
  }

  async fill() {
    const { path, language } = await this.screen();
    if (language === "rules") return;
    const input = this.pick([String(++this.count), `${this.count} 1`, ""]);
    await this.tab.input.fill(input);
    if (language === "xy") await this.tab.page.getByLabel("X", { exact: true }).fill(String(this.below(9)));
    this.fields.set(path, input);
  }

  actions = {
    edit: () => this.edit(),
    fill: () => this.fill(),
    menu: () => this.changeMenu(),
    standard: async () => {
      for (const label of Object.values(MENUS)) await this.tab.page.getByLabel(label).selectOption({ index: 0 });
      await this.changeMenu();
    },
    create: async () => {
      await this.tab.press("New");
      await expect(this.tab.input).toHaveValue("");
      await this.tab.page.getByLabel("Language").selectOption(this.pick(["cmm", "cmm", "xy", "simp", "rules"]));
      await this.edit();
      await this.fill();
    },
    choose: () => this.tab.choose(this.pick([...this.files.keys()])),
    define: async () => {
      const name = `kept${++this.count}`;
      // In xy this is an entry whatever the options and the rules are.
      expect(await this.tab.type(`${name} := 1;`)).toContain(`${name} = 1`);
      this.tab.variables.push(name);
      this.latest = [...this.tab.variables];
    },
    command: async () => {
      const entry = this.pick([
        ":set call name",
        ":set order right",
        ":set course on",
        ":set edition 2018",
        ":rules off",
      ]);
      const before = await this.screen();
      await this.tab.type(entry);
      if (JSON.stringify(await this.screen()) === JSON.stringify(before) || this.below(2) === 0) return;
      await this.tab.type(":undo");
      expect(await this.screen()).toEqual(before);
    },
    stop: async () => {
      await this.tab.send(this.pick(["{ z := 0; while (z < 1) z := 0; }", "read z;"]));
      await expect(this.tab.page.locator("#console")).toHaveAttribute("aria-busy", "true");
      const { menu, value } = await this.changeMenu();
      await this.tab.press("Stop");
      await this.tab.idle();
      if (!(await this.tab.log.textContent()).includes("does not go with")) await expect(menu).toHaveValue(value);
    },
    reload: async () => {
      const before = await this.screen();
      await this.tab.entry.fill("half typed");
      await this.tab.reload();
      await expect(this.tab.entry).toHaveValue("half typed");
      expect(await this.screen()).toEqual(before);
    },
    newTab: async () => {
      if (this.tabs.length === 3) await this.tabs.shift().page.close();
      this.tab = Object.assign(await this.tabs[0].newTab(), { variables: [...this.latest] });
      this.tabs.push(this.tab);
    },
    otherTab: async () => {
      this.tab = this.pick(this.tabs);
      await this.tab.page.bringToFront();
    },
  };

  async checkNothingIsLost() {
    await this.tab.idle();
    for (const tab of this.tabs) {
      const { path } = await this.screen(tab);
      await expect.poll(async () => (await this.screen(tab)).text).toBe(this.files.get(path));
      await expect(tab.input).toHaveValue(this.fields.get(path) ?? "");
    }
    const own = this.tab.page.locator("optgroup[label='Your files'] option");
    await expect(own).toHaveText([...this.files.keys()].sort());
    expect((await this.tab.type(":env")).match(/kept\d+/g) ?? []).toEqual(this.tab.variables);
  }

  /** False if what is on screen is no program. */
  async checkRun() {
    const { path, language, text, x, input, options, rules } = await this.screen();
    if (language === "rules") return false;
    const args = ["run", path, ...(x ? [x] : [])];
    for (const [name, value] of Object.entries(options)) {
      if (name !== "course") args.push(`--${name}`, value);
      else if (value === "on") args.push("--course");
    }
    const files = { [path]: text };
    if (rules && language === "cmm") {
      files[rules] = this.files.get(rules);
      args.push("--rules", rules);
    }
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), content);
    }
    const native = spawnSync(BIGSTEP, args, { input, cwd: this.folder, encoding: "utf8" });
    const shown = await this.tab.answerTo(async () => {
      await this.tab.press("Run");
      await this.tab.page.locator("#end-input:not([hidden]), #console[aria-busy=false]").first().waitFor();
      if (await this.tab.page.locator("#end-input").isVisible()) await this.tab.press("End of input");
    });
    expect(essence(shown), `${args.join(" ")}\n${shown}`).toEqual(essence(native.stdout + native.stderr));
    expect(essence(shown)).not.toEqual([]);
    // A run that finishes leaves its variables in the session, so it may have made this the latest.
    if (!shown.includes("ERROR")) await this.actions.define();
    return true;
  }
}

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`random visit ${seed}`, async ({ visitor }, info) => {
    test.setTimeout(600_000);
    const visit = new Visit(visitor, seeded(seed), info.outputPath());
    await visit.edit();
    await visit.fill();
    let runs = 0;
    for (let number = 0; number < ACTIONS; number++) {
      const name = visit.pick(Object.keys(visit.actions));
      await test.step(name, async () => {
        await visit.actions[name]();
        await visit.checkNothingIsLost();
        runs += await visit.checkRun();
      });
    }
    expect(runs).toBeGreaterThan(0);
    info.annotations.push({ type: "runs compared", description: String(runs) });
  });
}
