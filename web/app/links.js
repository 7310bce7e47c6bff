// A program or a question in an address: `#lang=cmm&code=TEXT`. `docs/browser.md` has the other fields.

/**
 * @typedef {object} Link
 * @property {string} lang
 * @property {string} code
 * @property {string} question
 * @property {string} x
 * @property {string} input
 * @property {boolean} isAllInput
 * @property {string | null} output What is expected.
 * @property {Record<string, string>} options
 * @property {string} rules
 * @property {string} entry
 * @property {number | null} step
 */

/** @param {string} hash */
export function isLink(hash) {
  return /[#&](code|entry|question)=/.test(hash);
}

/**
 * Throws if it is damaged. Unlike in a form, `+` is itself, as a program needs.
 * @param {string} hash
 * @param {string[]} optionNames
 * @returns {Link}
 */
export function readLink(hash, optionNames) {
  const fields = new Map();
  for (const field of hash.slice(1).split("&")) {
    const [name, ...value] = field.split("=");
    fields.set(name, decodeURIComponent(value.join("=")));
  }
  const step = Number.parseInt(fields.get("step"), 10);
  const text = (/** @type {string} */ name) => (fields.get(name) ?? "").replace(/\r\n?/g, "\n");
  return {
    lang: text("lang"),
    code: text("code"),
    question: text("question"),
    x: text("x").replace(/\s+/g, " "),
    input: text("input"),
    isAllInput: fields.get("end") === "1",
    output: fields.has("output") ? text("output") : null,
    options: Object.fromEntries([...fields].filter(([name]) => optionNames.includes(name))),
    rules: text("rules"),
    entry: text("entry"),
    step: step >= 0 ? step : null,
  };
}

/** @param {Partial<Link>} link */
export function writeLink({ lang, code, question, x, input, isAllInput, output, options, rules, entry, step }) {
  const extras = { x, input, end: isAllInput ? "1" : "", ...options, rules, entry, step: String(step ?? "") };
  // An empty program is one, and so is an empty output.
  const fields = Object.entries({ lang, code, question, output }).filter(([, value]) => typeof value === "string");
  fields.push(...Object.entries(extras).filter(([, value]) => value));
  return `${location.href.split("#")[0]}#${fields.map(([name, value]) => `${name}=${encode(value ?? "")}`).join("&")}`;
}

/** A chat or a mail program would take a last bracket or stop for its own. @param {string} text */
function encode(text) {
  const escaped = (/** @type {string} */ mark) => `%${mark.charCodeAt(0).toString(16)}`;
  return encodeURIComponent(text).replace(/[!'()*.]/g, escaped);
}
