//! Why a run stopped early. A fault gathers the call stack on its way out, then becomes a diagnostic.

use std::io;
use std::rc::Rc;
use std::sync::Arc;

use crate::check::tree::Function;
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::limits::{BROWSER_CALL_DEPTH, IN_BROWSER, INTEGER_BITS, STACK_LEVELS};
use crate::memory;
use crate::source::{Source, Span};
use crate::text::{clip, count, join, quote, thousands};
use crate::value::{ArithmeticError, Int, Type};

pub type Run<T> = Result<T, Fault>;

/// Calls shown at each end of a deep stack.
const CALLS_SHOWN: usize = 4;

#[derive(Debug)]
pub enum Reason {
    /// The fault's span is the variable's name.
    Uninitialized,
    Arithmetic(ArithmeticError),
    /// The type wanted, and the token found.
    BadInput(Type, Option<String>),
    NoReturn(Arc<str>),
    Undefined(Arc<str>),
    /// A ⊥ was needed; this is the error that made it.
    Stored(Rc<Diagnostic>),
    TooDeep(usize),
    StackFull,
    /// There is no memory for more stack.
    NoStack,
    MemoryFull,
    TooManySteps(u64),
    Interrupted,
    Unreadable(io::Error),
    Output(io::Error),
    /// A run by a user's rules has made its own report.
    Reported(Diagnostic),
    /// The observer has seen what it wanted.
    Paused,
}

#[derive(Debug)]
pub struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    reason: Reason,
    span: Span,
    /// The text that `span` is in, once the fault has left the code that it arose in.
    source: Option<Arc<Source>>,
    calls: Vec<String>,
    folded: usize,
    variables: String,
}

impl Reason {
    #[cold]
    pub fn at(self, span: Span) -> Fault {
        let variables = String::new();
        Fault(Box::new(Details { reason: self, span, source: None, calls: Vec::new(), folded: 0, variables }))
    }

    /// The fault of leaving `function` without a result, placed at its last bracket.
    #[cold]
    pub fn no_result(function: &Function) -> Fault {
        let (name, end) = (function.name.clone(), function.definition.function.span.end);
        match function.body {
            Some(_) => Reason::NoReturn(name).at(Span { start: end - 1, end }),
            None => Reason::Undefined(name).at(function.definition.function.name),
        }
    }
}

impl Fault {
    pub fn reason(&self) -> &Reason {
        &self.0.reason
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Whether it is the program's own error, which a lazy assignment stores, and not a limit.
    pub fn can_be_stored(&self) -> bool {
        use Reason::*;
        matches!(
            self.0.reason,
            Uninitialized
                | Arithmetic(ArithmeticError::DivisionByZero)
                | BadInput(..)
                | NoReturn(_)
                | Undefined(_)
                | Stored(_)
        )
    }

    pub fn is_bad_input(&self) -> bool {
        matches!(self.0.reason, Reason::BadInput(..))
    }

    /// Whether it is still in the code that it arose in, and the variables there are worth showing.
    pub fn lacks_variables(&self) -> bool {
        use Reason::*;
        // A long operation may have taken its operand out of the variable, and a function that has ended has none.
        let is_mid_statement = matches!(
            self.0.reason,
            Uninitialized
                | Arithmetic(ArithmeticError::DivisionByZero)
                | BadInput(..)
                | TooDeep(_)
                | TooManySteps(_)
                | Interrupted
        );
        is_mid_statement && self.0.source.is_none()
    }

    pub fn with_variables(mut self, variables: String) -> Fault {
        self.0.variables = variables;
        self
    }

    /// Notes that the fault is leaving code written in `source`.
    pub fn within(mut self, source: &Arc<Source>) -> Fault {
        self.0.source.get_or_insert_with(|| source.clone());
        self
    }

    /// Notes that the fault is leaving a call of `function` made at `site`, with `outer` calls still to leave.
    /// Only the two ends of the stack are shown, so only they are asked for their arguments.
    pub fn through(
        self,
        function: &Function,
        site: (&Arc<Source>, Span),
        outer: usize,
        mut argument: impl FnMut(usize) -> String,
    ) -> Fault {
        let mut fault = self.within(&function.listing().source);
        let Details { calls, folded, .. } = &mut *fault.0;
        if calls.len() >= CALLS_SHOWN && outer >= CALLS_SHOWN {
            *folded += 1;
            return fault;
        }
        if *folded > 0 {
            calls.push(format!("… {} …", count(std::mem::take(folded), "more call")));
        }
        let arguments =
            function.parameters.iter().enumerate().map(|(index, p)| format!("{} = {}", p.name, argument(index)));
        calls.push(format!(
            "{}({}), called at {}",
            function.name,
            clip(&join(arguments, ", "), 200),
            site.0.locate(site.1)
        ));
        fault
    }

    /// The error that a ⊥ holds, when an assignment in `source` met this fault.
    pub fn stored_by_assignment(self, source: &Arc<Source>) -> Rc<Diagnostic> {
        self.stored(source, None)
    }

    /// The same, when a condition met it in a lazy storage.
    pub fn stored_by_condition(self, source: &Arc<Source>) -> Rc<Diagnostic> {
        self.stored(source, Some("the course's storage is lazy, so this failed condition made every variable ⊥"))
    }

    fn stored(self, source: &Arc<Source>, help: Option<&str>) -> Rc<Diagnostic> {
        match self.reason() {
            Reason::Stored(original) => original.clone(),
            _ => Rc::new(self.into_diagnostic(source, false).maybe_help(help)),
        }
    }

    /// The report. `source` is the text of the code that the fault has come out into.
    pub fn into_diagnostic(self, source: &Arc<Source>, in_main: bool) -> Diagnostic {
        let Details { reason, span, source: inner, mut calls, variables, .. } = *self.0;
        let source = inner.as_ref().unwrap_or(source);
        match reason {
            Reason::Stored(original) => return needed_here(&original, source, span),
            Reason::Reported(error) => return error,
            _ => {}
        }
        if in_main && !calls.is_empty() {
            calls.push("main()".into());
        }
        let (kind, message, help) = describe(&reason, source.slice(span));
        Diagnostic::new(kind, message).at(source, span).calls(calls, variables).maybe_help(help)
    }
}

fn needed_here(original: &Diagnostic, source: &Arc<Source>, span: Span) -> Diagnostic {
    let why = "assignment is lazy, so the error waited until the value was needed";
    original.clone().label(source, span, "needed here").help(original.help.as_deref().unwrap_or(why))
}

fn describe(reason: &Reason, marked: &str) -> (ErrorKind, String, Option<&'static str>) {
    const RECURSION: &str = "does the recursion reach its base case?";
    let (message, help) = match reason {
        Reason::Uninitialized => (format!("uninitialized variable {}", clip(marked, 200)), None),
        Reason::Arithmetic(ArithmeticError::DivisionByZero) => ("division by zero".into(), None),
        Reason::Arithmetic(ArithmeticError::TooLarge) => (too_large(), None),
        Reason::BadInput(ty, token) => bad_input(*ty, token.as_deref()),
        Reason::NoReturn(name) => {
            (format!("{} ended without `return`", quote(name)), Some("end every path with `return`"))
        }
        Reason::Undefined(name) => (format!("{} has a prototype, but no definition yet", quote(name)), None),
        Reason::Stored(original) => (original.message.clone(), None),
        Reason::Reported(error) => (error.message.clone(), None),
        Reason::TooDeep(limit) => {
            let help = if IN_BROWSER && *limit == BROWSER_CALL_DEPTH {
                "does the recursion reach its base case? A browser allows no more; bigstep in a terminal does"
            } else {
                "does the recursion reach its base case? `--max-depth` or `:set max-depth` changes the limit"
            };
            (format!("the depth of calls passed its limit of {}", thousands(limit)), Some(help))
        }
        Reason::StackFull => (
            format!(
                "the depth of calls passed its limit: together they hold over {} levels of syntax",
                thousands(STACK_LEVELS)
            ),
            Some(RECURSION),
        ),
        Reason::NoStack => ("the depth of calls passed the limit that the memory at hand sets".into(), Some(RECURSION)),
        Reason::MemoryFull => (
            format!("the integers in use passed their limit of {} MiB in all", memory::integer_bytes() >> 20),
            Some(RECURSION),
        ),
        Reason::TooManySteps(limit) => (
            format!("the run passed its limit of {}", count(limit, "step")),
            Some("`--max-steps` or `:set max-steps` changes the limit"),
        ),
        Reason::Unreadable(error) => (format!("cannot read the input: {error}"), None),
        Reason::Interrupted | Reason::Paused => {
            return (ErrorKind::Interrupted, "the program was stopped here".into(), None);
        }
        Reason::Output(error) => {
            return (ErrorKind::Output(error.kind()), format!("cannot write the output: {error}"), None);
        }
    };
    (ErrorKind::Interpreter, message, help)
}

fn too_large() -> String {
    format!("an integer passed the limit of 2^{} bits, about ten million digits", INTEGER_BITS.ilog2())
}

fn bad_input(ty: Type, token: Option<&str>) -> (String, Option<&'static str>) {
    let wanted = if ty == Type::Int { "an integer" } else { "a number" };
    let Some(token) = token else { return (format!("expected {wanted}, found the end of the input"), None) };
    let message = format!("expected {wanted} in the input, found {}", quote(token));
    match token {
        _ if Int::is_numeral(token) => (too_large(), None),
        _ if token.contains(',') => (
            message + ", which has a comma",
            Some("a decimal point is `.`, as in `3.14`; white space alone separates numbers"),
        ),
        _ if token.starts_with(['−', '–']) => (message, Some("that is a Unicode minus; type `-` instead")),
        _ => (message, None),
    }
}
