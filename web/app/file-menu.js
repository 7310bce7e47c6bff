// The menus of files and of languages, and the buttons beside them.
import { byId, element } from "#viewer/dom.js";
import { questionOf } from "./question.js";

/** @param {string} name @param {string} text */
export function download(name, text) {
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** @param {import("./desk.js").Desk} desk @param {import("./files.js").Files} files */
export function connectFileMenu(desk, files) {
  const menu = /** @type {HTMLSelectElement} */ (byId("file"));
  const language = /** @type {HTMLSelectElement} */ (byId("language"));
  menu.addEventListener("change", () => files.choose(menu.value));
  language.addEventListener("change", () => files.rename(language.value));
  byId("new").addEventListener("click", () => files.openNew());
  byId("download").addEventListener("click", () => download(desk.now.name, desk.now.text));
  byId("delete").addEventListener("click", () => {
    if (!desk.now.isStored || confirm(`Delete ${desk.now.name} from this browser?`)) files.remove();
  });

  let listed = "";
  desk.watchers.push(() => {
    const own = files.ownNames();
    // A menu that is open would close.
    if (JSON.stringify(own) !== listed) {
      listed = JSON.stringify(own);
      const offered = Object.entries(files.groups).map(([label, paths]) => group(label, Object.keys(paths)));
      menu.replaceChildren(...[group("Your files", own), ...offered].filter((one) => one.hasChildNodes()));
    }
    // An example stays chosen where it is listed, so that an arrow key goes on to the next.
    menu.value = files.origin ?? desk.now.name;
    language.value = desk.now.language;
    // An answer in another language would be lost to its question.
    language.disabled = questionOf(desk.now.name, desk.now.text) !== "";
  });
}

/** @param {string} label @param {string[]} paths */
function group(label, paths) {
  return Object.assign(element("optgroup", "", ...paths.map((path) => new Option(path, path))), { label });
}
