// Each rule in general form: its conclusion, and then its premises.

/** @type {Record<string, string>} */
const EVALUATION = {
  Lit: "γ ⊢ v ⇓ ⟨v; γ⟩",
  Var: "γ ⊢ x ⇓ ⟨v; γ⟩  if  γ(x) = v",
  Op: "γ ⊢ a ∘ b ⇓ ⟨u ∘ v; γ″⟩  if  γ ⊢ a ⇓ ⟨u; γ′⟩  and  γ′ ⊢ b ⇓ ⟨v; γ″⟩, and likewise with one operand",
  "And-False": "γ ⊢ a && b ⇓ ⟨false; γ′⟩  if  γ ⊢ a ⇓ ⟨false; γ′⟩",
  "And-True": "γ ⊢ a && b ⇓ ⟨v; γ″⟩  if  γ ⊢ a ⇓ ⟨true; γ′⟩  and  γ′ ⊢ b ⇓ ⟨v; γ″⟩",
  "Or-True": "γ ⊢ a || b ⇓ ⟨true; γ′⟩  if  γ ⊢ a ⇓ ⟨true; γ′⟩",
  "Or-False": "γ ⊢ a || b ⇓ ⟨v; γ″⟩  if  γ ⊢ a ⇓ ⟨false; γ′⟩  and  γ′ ⊢ b ⇓ ⟨v; γ″⟩",
  Coerce: "γ ⊢ e ⇓ ⟨v as the type wanted; γ′⟩  if  γ ⊢ e ⇓ ⟨v; γ′⟩",
  Assign: "γ ⊢ x = e leaves γ′[x=v]  if  γ ⊢ e ⇓ ⟨v; γ′⟩",
  Incr: "γ ⊢ x++ ⇓ ⟨v; γ[x=v+1]⟩  and  γ ⊢ ++x ⇓ ⟨v+1; γ[x=v+1]⟩  if  γ(x) = v",
  Call: "γ ⊢ f(e) ⇓ ⟨v; γ′⟩  if  γ ⊢ e ⇓ ⟨u; γ′⟩  and  (x=u) ⊢ s ⇓ return v, where f(x) has the body s",
  Print: "γ ⊢ print e outputs v and leaves γ′  if  γ ⊢ e ⇓ ⟨v; γ′⟩",
  Read: "γ ⊢ read gives v  if  v is the next input",
  Skip: "γ ⊢ skip ⇓ γ",
  Expr: "γ ⊢ e; ⇓ γ′  if  γ ⊢ e ⇓ ⟨v; γ′⟩",
  Decl: "γ ⊢ t x = e; ⇓ γ′[x=v]  if  γ, x=null ⊢ e ⇓ ⟨v; γ′⟩",
  "If-True": "γ ⊢ if (e) s else t ⇓ γ″  if  γ ⊢ e ⇓ ⟨true; γ′⟩  and  γ′ ⊢ s ⇓ γ″",
  "If-False": "γ ⊢ if (e) s else t ⇓ γ″  if  γ ⊢ e ⇓ ⟨false; γ′⟩  and  γ′ ⊢ t ⇓ γ″",
  "If-Bottom": "γ ⊢ if (e) s else t ⇓ ⊥  if  e has no value",
  "While-True": "γ ⊢ while (e) s ⇓ γ‴  if  γ ⊢ e ⇓ ⟨true; γ′⟩,  γ′ ⊢ s ⇓ γ″  and  γ″ ⊢ while (e) s ⇓ γ‴",
  "While-False": "γ ⊢ while (e) s ⇓ γ′  if  γ ⊢ e ⇓ ⟨false; γ′⟩",
  "While-Bottom": "γ ⊢ while (e) s ⇓ ⊥  if  e has no value",
  Block: "γ ⊢ { s } ⇓ γ′  if  γ.() ⊢ s ⇓ γ′.δ",
  Seq: "γ ⊢ s t ⇓ γ″  if  γ ⊢ s ⇓ γ′  and  γ′ ⊢ t ⇓ γ″",
  Return: "γ ⊢ return e; ⇓ return v  if  γ ⊢ e ⇓ ⟨v; γ′⟩",
  Break: "γ ⊢ break; ⇓ break",
  Continue: "γ ⊢ continue; ⇓ continue",
};

/** @type {Record<string, string>} */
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

/** @param {string} rule @param {boolean} isTyping */
export function generalForm(rule, isTyping) {
  if (isTyping) return TYPING[rule] ?? "valid  if  each of its parts is";
  return EVALUATION[rule] ?? "no rule applies until the first premise has a value";
}
