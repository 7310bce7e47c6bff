//! `:rules`.

use super::command::{Command, Subject};
use super::files::path_of;
use super::words::Argument;
use super::workspace::Workspace;
use crate::diagnostic::Error;
use crate::rulebook::language;
use crate::text::escape_lines;

pub const RULES: Command = Command {
    name: "rules",
    usage: "[FILE|off]",
    summary: "mark rules, and run by them",
    details: DETAILS,
    subject: Subject::Path,
    run: rules,
    ..Command::PLAIN
};

const DETAILS: &str = "\
It marks FILE, and then uses it for C-- entries, :derive and :view, until `:rules off`. Alone, it shows the rules in \
force. The standard rules cover what yours say nothing about.

A rule is premises, a bar with a name and side conditions, and a conclusion. Blank lines separate rules.
  γ ⊢ e ⇓ ⟨v; γ₁⟩
  ──────────────────────── Return
  γ ⊢ return e; ⇓ return v
In ASCII that premise is: g |- e => <v; g1>
Metavariables, told apart by digits and primes:
  γ environment   δ block        e expression   s statement
  x y variable    f function     t type         op operator
  v u i b value   r any outcome  es ss xs vs lists
Judgements:
  γ ⊢ e ⇓ ⟨v; γ′⟩   γ ⊢ s ⇓ γ′   γ ⊢ s ⇓ return v
Environments:
  γ.  with a new block        γ.δ  with δ as its innermost block
  γ(x)  the value of x        γ[x=v]  with x changed
  (γ, x=v)  with x declared   (xs=vs)  parameters
Side conditions:
  v = v₁ op v₂   v ≠ 0   read v   print v   σ(f) = t f(xs) { ss }
Typing has the context Γ and the block Δ (G and D), and the literals i, d and b:
  Γ ⊢ e : t   Γ ⊢ₜ s ⇒ Γ′   Γ.   Γ.Δ, x:t   Γ(x)
  x ∉ Δ   t ∈ {int, double}   t ≠ void   Σ(f) = (t₁, …, tₙ) → t
`bigstep rules --exercise` lists questions to answer.";

fn rules(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let semantics = workspace.session.semantics().clone();
    match (argument.text, &semantics.rules) {
        ("", None) => workspace.console.show(language().about().rules),
        ("", Some(rules)) => {
            workspace.console.show(&format!("{}\n", escape_lines(rules.source.text.trim_end())))?;
            workspace.console.note(&format!("that is {}; the standard rules cover the rest", rules.source.name));
            Ok(())
        }
        ("off", _) => {
            workspace.refused_rules = None;
            workspace
                .session
                .configure(":rules off".into(), |session| session.set_semantics(semantics.with_rules(None)))
        }
        (text, _) => workspace.load_rules(path_of(text, workspace.console.frontend)),
    }
}
