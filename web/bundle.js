// The last part of `web/build`: puts the engine, the scripts, the styles and the examples into one file.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const OUT = "../target/web";
const STYLES = ["viewer/layout.css", "viewer/parts.css", "viewer/derivation.css", "app/app.css"];

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

/** @param {string} entry */
function bundled(entry) {
  const alias = { engine: `${OUT}/bound/engine.js` };
  return buildSync({ entryPoints: [entry], alias, bundle: true, minify: true, write: false, logLevel: "error" })
    .outputFiles[0].text;
}

/** Without `<`, nothing in it can end its element. @param {string} id @param {unknown} value */
function data(id, value) {
  return `<script id="${id}" type="application/json">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;
}

/** @param {string} name */
function example(name) {
  const path = `../examples/${name}`;
  const args = existsSync(`${path}.args`) ? read(`${path}.args`).split(/\s/) : [];
  const x = args.find((word) => /^\d+$/.test(word)) ?? "";
  return [`examples/${name}`, { text: read(path), x, course: args.includes("--course") ? "on" : "off" }];
}

const exercises = readdirSync("../examples/rules").map((name) => `rules/${name}`);
const examples = [...readdirSync("../examples"), ...exercises].filter((name) => /\.(xy|simp|cc|rules)$/.test(name));
const wasm = gzipSync(readFileSync(`${OUT}/bound/engine_bg.wasm`), { level: 9 });
const notices = [read("../LICENSE"), `It includes CodeMirror.\n\n${read("node_modules/@codemirror/view/LICENSE")}`];
/** @type {Record<string, string>} */
const parts = {
  styles: `<style>\n${STYLES.map(read).join("")}</style>`,
  viewer: read("viewer/page.html").split(/<\/?main>/)[1],
  scripts: [
    `<!--\n${notices.join("\n")}-->`,
    `<script id="wasm" type="application/octet-stream">${wasm.toString("base64")}</script>`,
    data("examples", Object.fromEntries(examples.map(example))),
    data("worker", bundled("app/worker.js")),
    `<script>${bundled("app/main.js")}</script>`,
  ].join("\n"),
};
const page = read("app/app.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);
writeFileSync(`${OUT}/bigstep.html`, page);
console.log(`target/web/bigstep.html: ${Math.round(Buffer.byteLength(page) / 1000)} KB`);
