// Starts the page: on the visitor's own work, or on the program in a link.
import { byId } from "#viewer/dom.js";
import { connectPanes } from "#viewer/panes.js";
import { App } from "./app.js";
import { loadEngine, quick } from "./engine.js";
import { EXAMPLES, EXTENSIONS } from "./files.js";
import { isLink, readLink } from "./links.js";
import { mayTakeFocus } from "./prompt.js";
import { Store } from "./store.js";

const FIRST_EXAMPLE = "factorial.cc";
const LINKED_RULES = "link/link.rules";

/** @param {string} name @param {string} text @param {string} link @returns {import("./store.js").Desk} */
function newDesk(name, text, link) {
  return { name, text, x: "", input: "", session: null, history: [], entry: "", link };
}

/** @param {Store} store @param {string} hash */
async function openLink(store, hash) {
  let link;
  try {
    link = readLink(hash, Object.keys(quick.choices()));
  } catch {
    const app = new App(store, store.desk(hash) ?? newDesk("link.cc", "", hash));
    await app.start({}, {});
    return app.complain("this link is damaged, or was cut short: a `%` in it is not followed by a character's code");
  }
  const { code, x, input, rules, entry, step } = link;
  const lang =
    { "c--": "cmm", simpl: "simp" }[link.lang.toLowerCase()] ??
    (link.lang.toLowerCase() || quick.language("", code || entry));
  const isKnown = Object.hasOwn(EXTENSIONS, lang);
  const name = isKnown ? `link.${EXTENSIONS[lang]}` : "link";
  /** @type {import("./files.js").Offered} */
  const linked = rules ? { [LINKED_RULES]: { text: rules, x: "", course: null } } : {};
  linked[`link/${name}`] = { text: code, x, input, course: null };
  const kept = store.desk(hash);
  if (kept) return new App(store, kept).start({}, linked);

  const app = new App(store, {
    ...newDesk(name, code, hash),
    x,
    input,
    rules: rules ? LINKED_RULES : null,
    history: entry ? [entry] : [],
  });
  if (!(await app.start(link.options, linked))) return;
  if (!isKnown) return app.complain(`the link's language is \`${link.lang}\`, and not xy, simp, cmm or rules`);
  const isStepOfEntry = /^\s*:v/m.test(entry);
  if (step !== null && !isStepOfEntry) app.steps.resume({ isShown: true, step, fault: 0 });
  // Rules may be an exercise, and marking them would give its answer.
  if (lang !== "rules" && (code.trim() || !entry)) app.run();
  if (entry) app.queue.add({ text: entry, isButton: true, isOfLink: true, step: step ?? 0 });
}

async function start() {
  await loadEngine();
  connectPanes();
  const store = new Store(() => {
    byId("not-kept").hidden = false;
  });
  addEventListener("hashchange", () => {
    store.forgetLinkDesk();
    location.reload();
  });
  const hash = isLink(location.hash) ? location.hash : "";
  byId("linked").hidden = hash === "";
  if (hash) await openLink(store, hash);
  else
    await new App(
      store,
      store.desk("") ?? newDesk(FIRST_EXAMPLE, EXAMPLES[`examples/${FIRST_EXAMPLE}`].text, ""),
    ).start({}, {});
  byId("app").inert = false;
  byId("loading").hidden = true;
  // A phone would cover the page with its keyboard.
  if (matchMedia("(pointer: fine)").matches && mayTakeFocus()) byId("entry").focus({ preventScroll: true });
}

start().catch((error) => {
  byId("loading").textContent = `bigstep cannot start in this browser: ${error}`;
});
