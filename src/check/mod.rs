//! The checker: resolves names to slots, finds types and puts in conversions. It does not know which
//! language a tree came from.

mod expr;
mod flow;
mod functions;
mod names;
mod stmt;
pub mod tree;

use std::collections::HashSet;
use std::rc::Rc;

pub use flow::{empty_bodies, missing_return};
pub use functions::{Functions, Listed, reach};
pub use names::Outside;

use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::source::Span;
use crate::syntax::{Listing, ast};
use crate::value::Type;
use functions::Signatures;
use names::Scopes;
use tree::{Body, Function, FunctionId, Program, Stmt};

/// More errors than this at once help nobody.
const MOST_ERRORS: usize = 20;

/// Only this many of a session's newest names are searched for one that a mistake resembles.
const SUGGESTED: usize = 200;

/// What a unit is checked against.
pub struct Context<'a> {
    pub variables: &'a dyn Outside,
    pub functions: &'a Functions,
    /// Whether later entries will follow, which may call `main` or define what a prototype promised.
    pub lasting: bool,
    /// A file sees an outside variable only where it would otherwise be refused.
    pub is_file: bool,
    /// A variable that is given a value before the program starts. It is the first of the globals.
    pub given: Option<&'a str>,
    /// A variable that the program has even if its text does not name it.
    pub implied: Option<&'a str>,
}

pub struct Checked {
    pub program: Program,
    /// The functions that the unit defines, in order.
    pub defined: Vec<Rc<Function>>,
    /// Older functions, checked again because they call one whose signature changed.
    pub rechecked: Vec<Rc<Function>>,
    /// Those that the new signature does not suit, each with the error to give if that is not to be allowed.
    pub broken: Vec<(FunctionId, Diagnostic)>,
}

/// Checks `unit`, reporting all its independent errors together.
pub fn check(unit: &ast::Unit, context: &Context) -> Result<Checked, Error> {
    let mut errors = unit.findings.breaches.clone();
    let signatures = Signatures::collect(unit, context, &mut errors);
    let main = match unit.body {
        ast::Body::Main(index) => Some(&unit.definitions[index]),
        _ => None,
    };
    let main_is_called =
        context.lasting || unit.findings.calls.iter().any(|&name| unit.listing.source.slice(name) == "main");

    let mut defined = Vec::new();
    for (id, definition) in signatures.new_definitions() {
        let is_main = main.is_some_and(|main| Rc::ptr_eq(&main.function, &definition.function));
        // The body of `main` is checked below, as the program, and its errors are reported there.
        let mut repeated = Vec::new();
        let errors = if is_main { &mut repeated } else { &mut errors };
        let checker = Checker::new(&definition.listing, context, &signatures, errors);
        defined.push(checker.function(id, definition, !is_main || main_is_called));
    }
    let program = Checker::new(&unit.listing, context, &signatures, &mut errors).program(&unit.body, main);
    errors.sort_by_key(|error| error.labels.first().map(|label| label.span.start));
    fail_on(errors)?;
    let (rechecked, broken) = signatures.recheck_callers(context);
    Ok(Checked { program, defined, rechecked, broken })
}

/// Fails if there are any `errors`.
pub fn fail_on(errors: impl IntoIterator<Item = Diagnostic>) -> Result<(), Error> {
    let mut errors = errors.into_iter().take(MOST_ERRORS);
    match errors.next() {
        Some(first) => Err(Error { first, others: errors.collect() }),
        None => Ok(()),
    }
}

/// An error that is already in the list. Whatever contains the mistake is left out of the tree.
struct Reported;

type Check<T> = Result<T, Reported>;

/// Checks one function, or the top level.
struct Checker<'a> {
    listing: &'a Rc<Listing>,
    context: &'a Context<'a>,
    signatures: &'a Signatures<'a>,
    errors: &'a mut Vec<Diagnostic>,
    scopes: Scopes<'a>,
    /// The function that `return` would leave.
    function: Option<&'a ast::Function>,
    loops: usize,
    /// Where the declaration being checked starts.
    statement_start: u32,
    /// The level of the node being checked, and the deepest level reached since a call began.
    level: usize,
    deepest: usize,
    calls: Vec<FunctionId>,
    assigns_parameters: bool,
    /// Names already reported as unknown.
    unknown: HashSet<&'a str>,
}

impl<'a> Checker<'a> {
    fn new(
        listing: &'a Rc<Listing>,
        context: &'a Context<'a>,
        signatures: &'a Signatures<'a>,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Checker<'a> {
        Checker {
            listing,
            context,
            signatures,
            errors,
            scopes: Scopes::default(),
            function: None,
            loops: 0,
            statement_start: 0,
            level: 0,
            deepest: 0,
            calls: Vec::new(),
            assigns_parameters: false,
            unknown: HashSet::new(),
        }
    }

    /// The top level. A file's `main` becomes the top level, so that its variables can outlive it.
    fn program(mut self, body: &'a ast::Body, main: Option<&'a ast::Definition>) -> Program {
        self.function = main.map(|main| &*main.function);
        if let Some(name) = self.context.given {
            let slot = self.imply(name);
            self.note_assignment(slot);
        }
        let nothing = || Body::Statement(Stmt { kind: tree::StmtKind::Seq(Vec::new()), span: Span::default() });
        let body = match body {
            ast::Body::Expression(expr) => self.expr(expr).map_or_else(|_| nothing(), Body::Expression),
            ast::Body::Statements(statements) => Body::Statement(self.top_level(statements)),
            ast::Body::Main(_) => self.function.and_then(|main| self.main(main)).map_or_else(nothing, Body::Statement),
        };
        if let Some(name) = self.context.implied {
            self.imply(name);
        }
        Program {
            listing: self.listing.clone(),
            globals: self.scopes.globals,
            body,
            calls: self.calls,
            is_main: main.is_some(),
        }
    }

    fn function(mut self, id: FunctionId, definition: &'a ast::Definition, with_body: bool) -> Rc<Function> {
        let function = &*definition.function;
        self.function = Some(function);
        self.scopes.push();
        let parameters = function.parameters.iter().map(|p| self.declare_parameter(p).1).collect();
        let body = if with_body { self.statement_of(function) } else { None };
        Rc::new(Function {
            id,
            name: definition.name().into(),
            result: function.result,
            parameters,
            body,
            assigns_parameters: self.assigns_parameters,
            calls: self.calls,
            definition: definition.clone(),
        })
    }

    /// The body of `main` as the top level. Parameters are an error already reported, but must not cause more.
    fn main(&mut self, main: &'a ast::Function) -> Option<Stmt> {
        for parameter in &main.parameters {
            self.declare_parameter(parameter);
        }
        self.statement_of(main)
    }

    fn statement_of(&mut self, function: &'a ast::Function) -> Option<Stmt> {
        function.body.as_ref().map(|body| stmt::unwrap_single(self.stmt(body)))
    }

    fn text(&self, span: Span) -> &'a str {
        self.listing.source.slice(span)
    }

    fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Type, message).at(&self.listing.source, span)
    }

    fn report(&mut self, error: Diagnostic) -> Reported {
        if !self.has_enough_errors() {
            self.errors.push(error);
        }
        Reported
    }

    fn has_enough_errors(&self) -> bool {
        self.errors.len() >= MOST_ERRORS
    }

    fn deeper<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.level += 1;
        self.deepest = self.deepest.max(self.level);
        let checked = check(self);
        self.level -= 1;
        checked
    }
}

/// A type with its article, for messages.
fn a(ty: Type) -> &'static str {
    match ty {
        Type::Int => "an `int`",
        Type::Double => "a `double`",
        Type::Bool => "a `bool`",
        Type::Void => "`void`",
    }
}
