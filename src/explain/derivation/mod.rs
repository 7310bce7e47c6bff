//! Derivation trees: of a real run ([`of_run`]) or of a program's types ([`of_types`]), as text, LaTeX or JSON.

mod by_rules;
mod by_typing_rules;
mod flat;
mod json;
pub mod latex;
mod legend;
mod record;
mod text;
pub mod typeset;
mod typing;

use std::rc::Rc;

pub use by_rules::by_rules;
pub use by_typing_rules::by_typing_rules;
pub use flat::Judgement;
pub use record::{Recorder, of_run};
pub use typing::of_types;

use crate::check::tree::Node;
use crate::source::{Span, seal};
use crate::text::some_last;
use crate::value::Type;

/// Code in a judgement is cut here.
const LONGEST_CODE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Text,
    Latex,
    Json,
}

impl Format {
    pub const NAMES: [&str; 3] = ["text", "latex", "json"];

    /// By its name or by a file's extension.
    pub fn named(word: &str) -> Format {
        match word {
            "latex" | "tex" => Format::Latex,
            "json" => Format::Json,
            _ => Format::Text,
        }
    }

    /// `text` as a file has it: with a checksum, where the format allows a remark.
    pub fn sealed(self, text: &str) -> String {
        match self {
            Format::Text => seal(&format!("{text}\n("), ")\n"),
            Format::Latex => seal(&format!("{}% ", text.trim_end_matches(latex::END)), &format!("\n{}", latex::END)),
            Format::Json => seal(&format!("{},\"seal\":\"", text.trim_end_matches("}\n")), "\"}\n"),
        }
    }

    /// The most judgements worth showing: a person reads two of the formats, and a program the third.
    pub fn most_judgements(self) -> usize {
        match self {
            Format::Text => 2_000,
            Format::Latex => 1_000,
            Format::Json => 100_000,
        }
    }
}

/// A judgement, with the rule and the premises that derive it.
pub struct Tree {
    pub rule: String,
    /// γ or Γ.
    context: Rc<str>,
    /// In the typing of a statement, the type of its function's result.
    result_type: Option<Type>,
    subject: String,
    /// The letter that names a long subject in a legend.
    letter: &'static str,
    pub verdict: Verdict,
    side_condition: Option<String>,
    pub premises: Vec<Tree>,
    /// Whether its premises are left out.
    pub folded: bool,
    /// Whether this is the premise of While-True that is the same loop again.
    again: bool,
    /// Where its subject is written.
    span: Span,
}

/// The right-hand side of a judgement.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// With the environment left, in a language whose expressions can change it.
    Value(String, Option<Rc<str>>),
    Environment(Rc<str>),
    /// `return v`, `break` or `continue`.
    Abrupt(String),
    Stuck,
    /// The rest are of typing.
    Type(String),
    Context(Rc<str>),
    /// A function or a program, which leaves nothing.
    Accepted,
    Refused,
}

/// A tree, and the depth at which it had to be folded to be of a size worth showing.
pub struct Derivation {
    pub tree: Tree,
    pub folded_at: Option<usize>,
}

pub struct Rendered {
    pub text: String,
    pub shape: Shape,
}

/// How a tree was made to fit.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Whole,
    /// The first, D₁, has the root.
    Parts,
    /// The root is on the first line.
    Outline,
}

/// A part of a judgement. Users' text is kept apart from notation, so that no format mistakes one for the other.
enum Piece<'t> {
    /// Text that may be given a short name, made from this letter.
    Named(&'static str, &'t str),
    Code(&'t str),
    /// As text, and as LaTeX.
    Symbol(&'static str, &'static str),
}

impl Tree {
    fn new(rule: &str, context: Rc<str>, subject: String, letter: &'static str, verdict: Verdict) -> Tree {
        let (side_condition, premises) = (None, Vec::new());
        Tree {
            rule: rule.into(),
            context,
            result_type: None,
            subject,
            letter,
            verdict,
            side_condition,
            premises,
            folded: false,
            again: false,
            span: Span::default(),
        }
    }

    /// `columns` is the width that text should fit.
    pub fn render(&self, format: Format, columns: usize, ascii: bool) -> Rendered {
        match format {
            Format::Text => text::render(self, columns, ascii),
            Format::Latex => Rendered { text: latex::render(self), shape: Shape::Whole },
            Format::Json => Rendered { text: json::render(self), shape: Shape::Whole },
        }
    }

    fn pieces(&self) -> Vec<Piece<'_>> {
        use Piece::*;
        const EVALUATES: Piece = Symbol(" ⇓ ", r"\;\Downarrow\;");
        let is_typing =
            matches!(self.verdict, Verdict::Type(_) | Verdict::Context(_) | Verdict::Accepted | Verdict::Refused);
        let letter = if is_typing { "Γ" } else { "γ" };
        let turnstile = match self.result_type {
            Some(Type::Int) => Symbol(" ⊢_int ", r"\;\vdash_{\code{\scriptsize int}}\;"),
            Some(Type::Double) => Symbol(" ⊢_double ", r"\;\vdash_{\code{\scriptsize double}}\;"),
            Some(Type::Bool) => Symbol(" ⊢_bool ", r"\;\vdash_{\code{\scriptsize bool}}\;"),
            Some(Type::Void) => Symbol(" ⊢_void ", r"\;\vdash_{\code{\scriptsize void}}\;"),
            None => Symbol(" ⊢ ", r"\;\vdash\;"),
        };
        let mut pieces = vec![Named(letter, &self.context), turnstile, Named(self.letter, &self.subject)];
        pieces.extend(match &self.verdict {
            Verdict::Value(value, Some(env)) => {
                vec![
                    EVALUATES,
                    Symbol("⟨", r"\langle "),
                    Code(value),
                    Symbol("; ", ";"),
                    Named(letter, env),
                    Symbol("⟩", r"\rangle "),
                ]
            }
            Verdict::Value(text, None) | Verdict::Abrupt(text) => vec![EVALUATES, Code(text)],
            Verdict::Environment(env) => vec![EVALUATES, Named(letter, env)],
            Verdict::Stuck => vec![EVALUATES, Symbol("stuck", r"\textit{stuck}")],
            Verdict::Type(ty) => vec![Symbol(" : ", ":"), Code(ty)],
            Verdict::Context(left) => vec![Symbol(" ⇒ ", r"\;\Rightarrow\;"), Named(letter, left)],
            Verdict::Accepted => Vec::new(),
            Verdict::Refused => vec![Symbol(" fails", r"\;\textit{fails}")],
        });
        pieces
    }

    /// The judgement in full.
    pub fn judgement(&self) -> String {
        self.pieces().iter().map(|(Piece::Named(_, text) | Piece::Code(text) | Piece::Symbol(text, _))| *text).collect()
    }
}

/// `(z=3.14, y=1).(z=0, x=null)`, innermost last.
fn environment<T>(blocks: &[impl AsRef<[T]>], show: impl Fn(&T) -> String) -> Rc<str> {
    some_last(blocks, |block| format!("({})", some_last(block.as_ref(), &show, ", ")), ".").into()
}

/// Counts the judgements at each depth, to find how deep a tree can be shown.
struct Census {
    by_depth: Vec<usize>,
    most: usize,
}

impl Census {
    fn new(most: usize) -> Census {
        Census { by_depth: Vec::new(), most }
    }

    fn count(&mut self, depth: usize) {
        if let Some(count) = self.by_depth.get_mut(depth) {
            *count += 1;
        } else if depth <= self.most {
            self.by_depth.push(1);
        }
    }

    /// The depth to show, given the one `asked` for, and that depth again if it had to be less.
    fn depth(&self, asked: Option<usize>) -> (usize, Option<usize>) {
        let asked = asked.unwrap_or(usize::MAX);
        let mut total = 0;
        let too_deep = self.by_depth.iter().position(|count| {
            total += count;
            total > self.most
        });
        let forced = too_deep.map(|depth| depth - 1).filter(|&depth| depth < asked);
        (forced.unwrap_or(asked), forced)
    }
}

fn letter_of(node: Node) -> &'static str {
    match node {
        Node::Stmt(_) => "s",
        Node::Expr(_) => "e",
    }
}
