// Each rule in general form. They are the standard rules, which come with the run.

/** @param {import("./run.js").NamedRule[]} rules @param {string} rule */
function family(rules, rule) {
  return rules.filter(({ name }) => name === rule || name.startsWith(`${rule}-`)).map(({ text }) => text);
}

/** The typing rules that a judgement's `rule` stands for. @param {import("./run.js").Run} run @param {string} rule */
export function typingForms({ typingRules }, rule) {
  if (rule === "Coerce") return ["given: an expression also has each type that its own converts to"];
  // To typing, a built-in is a function like any other.
  const forms = family(typingRules, rule === "Print" || rule === "Read" ? "Call" : rule);
  return forms.length > 0 ? forms : ["given: each body is checked from a block of its parameters"];
}

/**
 * The rules that a judgement's `rule` stands for. The engine's `Call` is also `Call-Void`.
 * @param {import("./run.js").Run} run
 * @param {string} rule
 */
export function generalForms({ rules, byRules }, rule) {
  if (byRules !== null) return [rules.find(({ name }) => name === rule)?.text ?? "the arguments, from first to last"];
  // Until its first premise has a value, a rule such as `If` has no side to take.
  if (rules.some(({ name }) => name === `${rule}-True`)) return ["no rule applies until the first premise has a value"];
  return family(rules, rule);
}
