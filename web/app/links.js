// A program in an address: `#lang=cmm&code=TEXT`. `docs/browser.md` has the other fields.

/**
 * @typedef {{lang: string, code: string, x: string, input: string, rules: string, entry: string, step: number | null,
 *   options: Record<string, string>}} Link
 */

/** @param {string} hash */
export function isLink(hash) {
  return /[#&](code|entry)=/.test(hash);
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
  const options = Object.fromEntries([...fields].filter(([name]) => optionNames.includes(name)));
  const text = (/** @type {string} */ name) => (fields.get(name) ?? "").replace(/\r\n?/g, "\n");
  const [lang, code, x, input, rules, entry] = ["lang", "code", "x", "input", "rules", "entry"].map(text);
  return { lang, code, x: x.replace(/\s+/g, " "), input, rules, entry, step: step >= 0 ? step : null, options };
}

/** @param {Link} link */
export function writeLink({ lang, code, x, input, rules, entry, step, options }) {
  const extras = Object.entries({ x, input, ...options, rules, entry, step: String(step ?? "") }).filter(
    ([, value]) => value !== "",
  );
  // A chat or a mail program would take a last bracket or stop for its own.
  const encode = (/** @type {string} */ text) =>
    encodeURIComponent(text).replace(/[!'()*.]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  const fields = [["lang", lang], ["code", code], ...extras].map(([name, value]) => `${name}=${encode(value)}`);
  return `${location.href.split("#")[0]}#${fields.join("&")}`;
}
