// Starts the page: on the visitor's own work, or on the program in a link.
import { byId } from "#viewer/dom.js";
import { connectPanes } from "#viewer/panes.js";
import { App } from "./app.js";
import { loadEngine, quick } from "./engine.js";
import { EXAMPLES, EXTENSIONS } from "./files.js";
import { isLink, readLink } from "./links.js";
import { Store } from "./store.js";

const FIRST_EXAMPLE = "factorial.cc";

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
    const app = new App(store, newDesk("link.cc", "", hash));
    await app.start({});
    return app.complain("this link is damaged, or was cut short: a `%` in it is not followed by a character's code");
  }
  const lang = { "c--": "cmm", simpl: "simp" }[link.lang.toLowerCase()] ?? (link.lang.toLowerCase() || quick.language("", link.code));
  const isKnown = Object.hasOwn(EXTENSIONS, lang);
  const desk = newDesk(isKnown ? `link.${EXTENSIONS[lang]}` : "link", link.code.replace(/\r\n?/g, "\n"), hash);
  const app = new App(store, { ...desk, x: link.x.replace(/\s+/g, " "), input: link.input });
  if (!(await app.start(link.options))) return;
  if (!isKnown) return app.complain(`the link's language is \`${link.lang}\`, and not xy, simp or cmm`);
  if (link.step !== null) app.showSteps(link.step);
  app.run();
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
  const desk = store.desk(hash);
  if (hash && !desk) await openLink(store, hash);
  else await new App(store, desk ?? newDesk(FIRST_EXAMPLE, EXAMPLES[`examples/${FIRST_EXAMPLE}`].text, "")).start({});
  byId("app").inert = false;
  byId("loading").hidden = true;
  // A phone would cover the page with its keyboard.
  if (matchMedia("(pointer: fine)").matches) byId("entry").focus({ preventScroll: true });
}

start().catch((error) => {
  byId("loading").textContent = `bigstep cannot start in this browser: ${error}`;
});
