// Each rule in general form. Those of evaluation are the language's standard rules, which come with the run.

/** A conclusion, and then its premises. @type {Record<string, string>} */
const TYPING = {
  Lit: "Γ ⊢ v : t  if  v is a literal of type t",
  Var: "Γ ⊢ x : t  if  Γ(x) = t",
  Op: "Γ ⊢ a ∘ b : u  if  Γ ⊢ a : t,  Γ ⊢ b : t  and  ∘ takes t to u",
  And: "Γ ⊢ a && b : bool  if  Γ ⊢ a : bool  and  Γ ⊢ b : bool",
  Or: "Γ ⊢ a || b : bool  if  Γ ⊢ a : bool  and  Γ ⊢ b : bool",
  Coerce: "Γ ⊢ e : u  if  Γ ⊢ e : t  and  t converts to u",
  Assign: "Γ ⊢ x = e : t  if  Γ(x) = t  and  Γ ⊢ e : t",
  Incr: "Γ ⊢ x++ : t  if  Γ(x) = t, a type of numbers",
  Call: "Γ ⊢ f(e) : u  if  f takes t to u  and  Γ ⊢ e : t",
  Print: "Γ ⊢ print e valid  if  Γ ⊢ e : t, the type that is printed",
  Read: "Γ ⊢ read : t, the type that is read",
  Expr: "Γ ⊢ e; valid  if  Γ ⊢ e : t",
  Decl: "Γ ⊢ t x = e; valid  if  x is new in its block  and  Γ, x:t ⊢ e : t",
  If: "Γ ⊢ if (e) s else t valid  if  Γ ⊢ e : bool,  Γ ⊢ s valid  and  Γ ⊢ t valid",
  While: "Γ ⊢ while (e) s valid  if  Γ ⊢ e : bool  and  Γ ⊢ s valid",
  Block: "Γ ⊢ { s } valid  if  Γ.() ⊢ s valid",
  Return: "Γ ⊢ return e; valid  if  Γ ⊢ e : t, the function's result type",
  Function: "⊢ u f(t x) { s } valid  if  (x:t) ⊢ s valid",
};

/** @param {string} rule */
export function typingForms(rule) {
  return [TYPING[rule] ?? "valid  if  each of its parts is"];
}

/** The rules that a judgement's `rule` stands for. The engine's `Call` is also `Call-Void`. @param {import("./run.js").Run} run @param {string} rule */
export function generalForms({ rules, byRules }, rule) {
  if (byRules !== null) return [rules.find(({ name }) => name === rule)?.text ?? "the arguments, from first to last"];
  // Until its first premise has a value, a rule such as `If` has no side to take.
  if (rules.some(({ name }) => name === `${rule}-True`)) return ["no rule applies until the first premise has a value"];
  return rules.filter(({ name }) => name === rule || name.startsWith(`${rule}-`)).map(({ text }) => text);
}
