//! What the readers share: building nodes within the limit on depth, and refusing extras.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::ast::{Body, Definition, Expr, ExprKind, Findings, Function, Stmt, StmtKind, Unit};
use super::term::Term;
use super::{Form, Lang, Listing, Rule, depth};
use crate::diagnostic::{Breach, Diagnostic, ErrorKind};
use crate::memory::tree_depth;
use crate::options::Variant;
use crate::source::{Source, Span};
use crate::value::{Int, Value};

pub type Pair<'i> = pest::iterators::Pair<'i, Rule>;
pub type Pairs<'i> = pest::iterators::Pairs<'i, Rule>;
pub type Read<T> = Result<T, Diagnostic>;

/// The Pratt parser recurses before any node exists to be measured, so the tokens of the expressions
/// in progress are bounded too. The bound is loose: a chain within the limit on depth stays far below it.
const TOKENS_A_LEVEL: usize = 15;

/// Its state is in cells because the Pratt parser's callbacks all hold it at once.
pub struct Reader<'s> {
    pub source: &'s Arc<Source>,
    pub form: Form,
    pub variant: Variant,
    pub findings: RefCell<Findings>,
    pub lang: Lang,
    /// The word that picks one of several programs in the text.
    pub choice: Option<&'s str>,
    depth: Cell<u32>,
    deepest: u32,
    tokens_in_progress: Cell<usize>,
    spellings: RefCell<HashMap<Span, Term>>,
}

pub fn span_of(pair: &Pair) -> Span {
    let span = pair.as_span();
    Span::new(span.start(), span.end())
}

/// The parts of a rule, in order. Asking for one that the grammar does not promise is a bug.
pub struct Parts<'i>(Pairs<'i>);

impl<'i> Parts<'i> {
    pub fn of(pair: Pair<'i>) -> Parts<'i> {
        Parts(pair.into_inner())
    }

    pub fn part(&mut self) -> Pair<'i> {
        self.next().expect("the grammar gives this rule another part")
    }

    pub fn next_if(&mut self, rule: Rule) -> Option<Pair<'i>> {
        self.0.peek().filter(|pair| pair.as_rule() == rule).and_then(|_| self.next())
    }
}

impl<'i> From<Pairs<'i>> for Parts<'i> {
    fn from(pairs: Pairs<'i>) -> Parts<'i> {
        Parts(pairs)
    }
}

impl<'i> Iterator for Parts<'i> {
    type Item = Pair<'i>;

    /// A missing `;` that got this far is the optional one at the end of an entry.
    fn next(&mut self) -> Option<Pair<'i>> {
        self.0.find(|pair| !matches!(pair.as_rule(), Rule::missing_semicolon | Rule::simp_skipped | Rule::EOI))
    }
}

impl<'s> Reader<'s> {
    pub fn new(source: &'s Arc<Source>, lang: Lang, form: Form, variant: Variant) -> Reader<'s> {
        Reader {
            source,
            form,
            variant,
            lang,
            choice: None,
            findings: RefCell::default(),
            depth: Cell::new(0),
            deepest: tree_depth(),
            tokens_in_progress: Cell::new(0),
            spellings: RefCell::default(),
        }
    }

    pub fn finish(&self, functions: Vec<Function>, body: Body) -> Unit {
        let (source, spellings) = (self.source.clone(), self.spellings.take());
        let listing = Rc::new(Listing { source, lang: self.lang, variant: self.variant, spellings });
        let define = |function| Definition { listing: listing.clone(), function: Rc::new(function) };
        let definitions = functions.into_iter().map(define).collect();
        Unit { listing, definitions, body, findings: self.findings.take() }
    }

    pub fn text(&self, span: Span) -> &'s str {
        self.source.slice(span)
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message).at(self.source, span)
    }

    /// Records a type error, to be reported if the rest of the text parses.
    pub fn breach(&self, rule: Option<Breach>, span: Span, message: impl Into<String>, help: &str) {
        let error = Diagnostic::new(ErrorKind::Type, message).at(self.source, span).help(help);
        self.findings.borrow_mut().breaches.push(match rule {
            Some(rule) => error.breaking(rule),
            None => error,
        });
    }

    /// Allows the extra called `what`, unless only the course form is wanted.
    pub fn extra(&self, span: Span, what: &str) -> Read<()> {
        if self.variant.course { Err(extra_refused(self.source, span, what, self.lang)) } else { Ok(()) }
    }

    /// Says how to print the made-up node at `span`, which no other node may share.
    pub fn spell(&self, span: Span, term: Term) -> Span {
        self.spellings.borrow_mut().insert(span, term);
        span
    }

    /// Reads something one level further down the tree.
    pub fn nested<T>(&self, span: Span, read: impl FnOnce() -> Read<T>) -> Read<T> {
        if self.depth.get() >= self.deepest {
            return Err(depth::too_deep(self.source, span));
        }
        self.depth.set(self.depth.get() + 1);
        let result = read();
        self.depth.set(self.depth.get() - 1);
        result
    }

    /// Reads the flat list of operands and operators in `pair`. A lone `operand` needs no Pratt parser.
    pub fn chain<'i>(
        &self,
        pair: Pair<'i>,
        operand: fn(&Reader, Pair) -> Read<Expr>,
        read: impl FnOnce(Pairs<'i>) -> Read<Expr>,
    ) -> Read<Expr> {
        let (span, before) = (span_of(&pair), self.tokens_in_progress.get());
        let tokens = pair.into_inner();
        if before + tokens.len() > TOKENS_A_LEVEL * self.deepest as usize {
            return Err(depth::too_deep(self.source, span));
        }
        self.tokens_in_progress.set(before + tokens.len());
        let result = if tokens.len() == 1 { operand(self, Parts(tokens).part()) } else { read(tokens) };
        self.tokens_in_progress.set(before);
        result
    }

    pub fn expr(&self, kind: ExprKind, span: Span) -> Read<Expr> {
        use ExprKind::*;
        let height = match &kind {
            Lit(_) | Var(_) | Incr { .. } => 0,
            // These are not written, so they do not count.
            Convert(_, inner) | Expect(_, inner) => inner.height,
            Unary(_, inner) | Assign(_, inner) => inner.height + 1,
            Binary(_, left, right) | And(left, right) | Or(left, right) => left.height.max(right.height) + 1,
            Call(call) | Print(_, call) | Read(_, call) => {
                call.arguments.iter().map(|argument| argument.height).max().unwrap_or(0) + 1
            }
        };
        if self.depth.get() + height > self.deepest {
            return Err(depth::too_deep(self.source, span));
        }
        Ok(Expr { kind, span, height, bracketed: false })
    }

    pub fn integer(&self, span: Span) -> Read<Expr> {
        let value = Int::parse(self.text(span)).ok_or_else(|| self.error(span, "this is not an integer"))?;
        self.expr(ExprKind::Lit(Value::Int(value)), span)
    }

    /// Where a file of `functions` starts, if it has a `main`.
    pub fn main_of(&self, functions: &[Function]) -> Option<usize> {
        functions.iter().position(|function| self.text(function.name) == "main" && function.body.is_some())
    }
}

pub fn bracketed(inner: Expr, span: Span) -> Expr {
    Expr { span, bracketed: true, ..inner }
}

pub fn while_loop(test: Expr, body: Stmt) -> StmtKind {
    StmtKind::While { test, body: Box::new(body), step: None }
}

pub fn extra_refused(source: &Arc<Source>, span: Span, what: &str, lang: Lang) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, format!("{what} is an extra, not in the course's {lang}"))
        .at(source, span)
        .help("extras are allowed without `--course`, or after `:set course off`")
}
