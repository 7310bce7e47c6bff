// Starts the page: on the visitor's own work, or on what is in a link.
import { byId } from "#viewer/dom.js";
import { connectPanes } from "#viewer/panes.js";
import { App } from "./app.js";
import { loadEngine, quick } from "./engine.js";
import { EXTENSIONS } from "./files.js";
import { isLink, readLink } from "./links.js";
import { EXAMPLES } from "./offered.js";
import { mayTakeFocus } from "./prompt.js";
import { nameOfAnswer, toAnswerIn } from "./question.js";
import { Store } from "./store.js";

const FIRST_EXAMPLE = "factorial.cc";
const LINKED_RULES = "link/link.rules";

/** @param {string} name @param {string} text @param {string} link @returns {import("./store.js").Kept} */
function newDesk(name, text, link) {
  return { name, text, x: "", input: "", session: null, history: [], entry: "", link };
}

/** @param {import("./links.js").Link} link */
function languageOf({ lang, code, question, entry }) {
  if (question) return "rules";
  const name = lang.toLowerCase();
  return { "c--": "cmm", simpl: "simp" }[name] ?? (name || quick.language("", code || entry));
}

/** @param {Store} store @param {import("./links.js").Link} link */
async function openLink(store, link) {
  const { code, question, x, input, output, options, entry, step } = link;
  const lang = languageOf(link);
  const isKnown = Object.hasOwn(EXTENSIONS, lang);
  const name = question ? nameOfAnswer(question) : `link${isKnown ? `.${EXTENSIONS[lang]}` : ""}`;
  const text = question ? toAnswerIn(question) + code : code;
  const values = { x, input, expected: output === null ? null : { name: `${name}.output`, text: output, input } };
  /** @type {import("./offered.js").Offered} */
  const linked = link.rules ? { [LINKED_RULES]: { text: link.rules } } : {};
  linked[`link/${name}`] = { text, ...values };
  if (question)
    byId("link-brought").textContent = "This question came from a link. Your answer is kept among your files:";
  const kept = store.desk();
  if (kept) return new App(store, kept, linked).start();

  const [rules, history] = [link.rules ? LINKED_RULES : null, entry ? [entry] : []];
  const answers = link.isAllInput ? [null] : [];
  const app = new App(
    store,
    { ...newDesk(name, text, store.link), ...values, answers, options, rules, history },
    linked,
  );
  if (!(await app.start())) return;
  if (!isKnown) return app.log.complain(`the link's language is \`${link.lang}\`, and not xy, simp, cmm or rules`);
  const isStepOfEntry = /^\s*:v/m.test(entry);
  if (step !== null && !isStepOfEntry) app.steps.resume({ isShown: true, step, fault: 0 });
  // Rules may be an exercise, and marking them would give its answer.
  if (lang !== "rules" && (code.trim() || !entry)) app.runner.runProgram(link.isAllInput);
  if (entry) app.runner.add({ text: entry, isButton: true, isOfLink: true, step: step ?? 0 });
}

/** @param {Store} store */
async function open(store) {
  if (!store.link) {
    const kept = store.desk() ?? newDesk(FIRST_EXAMPLE, EXAMPLES[`examples/${FIRST_EXAMPLE}`].text, "");
    return new App(store, kept, {}).start();
  }
  let link;
  try {
    link = readLink(store.link, Object.keys(quick.choices()));
  } catch {
    const app = new App(store, store.desk() ?? newDesk("link.cc", "", store.link), {});
    await app.start();
    return app.log.complain(
      "this link is damaged, or was cut short: a `%` in it is not followed by a character's code",
    );
  }
  return openLink(store, link);
}

async function start() {
  addEventListener("hashchange", () => location.reload());
  await loadEngine();
  connectPanes();
  const store = new Store(isLink(location.hash) ? location.hash : "", () => {
    byId("not-kept").hidden = false;
  });
  byId("linked").hidden = store.link === "";
  await open(store);
  byId("app").inert = false;
  byId("loading").hidden = true;
  // A phone would cover the page with its keyboard.
  if (matchMedia("(pointer: fine)").matches && mayTakeFocus()) byId("entry").focus({ preventScroll: true });
}

start().catch((error) => {
  byId("loading").textContent = `bigstep cannot start in this browser: ${error}`;
});
