//! Mistakes that students make. Each is a way to work out what an interpreter with that mistake would print.

use super::coverage::Division;
use super::program::Program;
use super::question::{Answer, Question, answer_under, parse};
use crate::harness::topics::Topic;
use crate::options::{Assignment, CallBy, Options, Order};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Stmt, StmtKind};
use crate::syntax::walk::Part;
use crate::text::join;
use crate::value::{BinaryOp, Type, Value};

type Prediction = Box<dyn Fn(&Question) -> Option<Answer>>;

pub struct Cause {
    pub topic: Topic,
    pub hint: String,
    pub predict: Prediction,
}

/// Operators that are typed for each other, with the topic that this gets wrong.
const CONFUSED: [(Topic, &[&str]); 10] = [
    (Topic::StrictBoundary, &["<", "<="]),
    (Topic::StrictBoundary, &[">", ">="]),
    (Topic::InclusiveBoundary, &["<=", "<"]),
    (Topic::InclusiveBoundary, &[">=", ">"]),
    (Topic::Ordering, &["<", ">", "<=", ">="]),
    (Topic::Equality, &["==", "!="]),
    (Topic::Logic, &["&&", "||"]),
    (Topic::Logic, &["and", "or"]),
    (Topic::Increment, &["++", "--"]),
    (Topic::DoubleArithmetic, &["+", "-", "*", "/"]),
];

/// Those that could be behind a fault in `topic`.
pub fn causes(topic: Topic, question: &Question) -> Vec<Cause> {
    let cause = |hint: &str, predict| Cause { topic, hint: hint.into(), predict };
    let mut causes = match topic {
        Topic::ShortCircuit => {
            vec![cause(
                "this is what evaluating both operands gives",
                under(|usual| Options { shortcut: false, ..usual }),
            )]
        }
        Topic::OperandOrder => vec![cause("this is what evaluating the right operand first gives", under(right_first))],
        Topic::ArgumentOrder => {
            vec![cause("this is what evaluating the last argument first gives", under(right_first))]
        }
        Topic::CallByValue => vec![
            cause(
                "this is what evaluating an argument only when it is used gives",
                under(|usual| Options { call: CallBy::Need, ..usual }),
            ),
            cause(
                "this is what evaluating an argument at each use gives",
                under(|usual| Options { call: CallBy::Name, ..usual }),
            ),
        ],
        Topic::LazyAssignment => vec![cause(
            "this is what a strict storage gives, such as Haskell's `Data.Map.Strict`",
            under(|usual| Options { assign: Some(Assignment::Eager), ..usual }),
        )],
        Topic::Grouping => {
            vec![cause("this is what grouping to the left gives", under(|usual| Options { course: false, ..usual }))]
        }
        Topic::IncrementValue => vec![
            cause("`x++` or `x--` gives the new value", rewriting(postfix_as_prefix)),
            cause("`++x` or `--x` gives the old value", rewriting(prefix_as_postfix)),
        ],
        Topic::EarlyReturn | Topic::ReturnInLoop | Topic::VoidReturn => vec![
            cause("your function goes on after this `return`", rewriting(return_goes_on)),
            cause("your `return` does not make the call that it has", rewriting(return_makes_no_call)),
        ],
        Topic::MainResult => vec![cause("your `main` skips the expression of its `return`", rewriting(return_is_zero))],
        Topic::BranchScope => {
            vec![cause("a declaration without braces takes the place of the outer variable", rewriting(body_assigns))]
        }
        Topic::Shadowing => {
            vec![cause("an inner declaration takes the place of the outer variable", rewriting(declaration_assigns))]
        }
        Topic::Uninitialized => {
            vec![cause("your variables start as zero; they must start with no value", rewriting(starts_as_zero))]
        }
        Topic::OwnInitialiser => {
            vec![cause("you evaluate the initialiser before you declare the variable", rewriting(initialiser_first))]
        }
        Topic::FreshVariable => {
            vec![cause("the new variable has the value of an earlier one of its name", rewriting(no_new_variable))]
        }
        Topic::BigIntegers => vec![
            cause("your integers have 64 bits; Haskell's `Int` does, but not its `Integer`", wrapped(|n| n as i64)),
            cause("your integers have 32 bits", wrapped(|n| i64::from(n as i32))),
        ],
        Topic::Rounding => {
            let roundings = question.program.course().wrong_roundings.iter();
            roundings
                .map(|way| cause(way.hint, dividing(way.right, |a, b| way.wrong.apply(a.clone(), b).ok())))
                .collect()
        }
        _ if topic.is_conversion() => vec![cause(
            "this is what dividing two `int`s gives, so the value was never converted to a `double`",
            dividing(BinaryOp::Div, |a, b| match (a, b) {
                (Value::Double(a), Value::Double(b)) => Some(Value::Double((a / b).trunc())),
                _ => None,
            }),
        )],
        _ => Vec::new(),
    };
    causes.extend(confusions(topic, question));
    causes
}

/// An interpreter has a case for each operator at each pair of types, so a slip in one may show only beside a conversion.
fn confusions(suspect: Topic, question: &Question) -> Vec<Cause> {
    let of_types = [Topic::BoolEquality, Topic::DoubleComparison, Topic::DoubleIncrement];
    let mut causes = Vec::new();
    for (topic, operators) in CONFUSED.into_iter().filter(|(topic, _)| question.topics.has(*topic)) {
        let topic = match suspect {
            Topic::ConvertOperand => topic,
            _ if suspect == topic || of_types.contains(&suspect) => suspect,
            _ => continue,
        };
        for (written, meant) in operators.iter().flat_map(|a| operators.iter().map(move |b| (*a, *b))) {
            let predict = Box::new(move |question: &Question| {
                let text = question.program.with_tokens(|token| (token.text == written).then(|| meant.into()));
                answer_under(&question.program.with_text(&text), question.options)
            });
            causes.push(Cause {
                topic,
                hint: format!("this is what `{meant}` gives in the place of `{written}`"),
                predict,
            });
        }
    }
    causes
}

fn right_first(usual: Options) -> Options {
    Options { order: Order::Right, ..usual }
}

/// By other rules.
fn under(change: fn(Options) -> Options) -> Prediction {
    Box::new(move |question| answer_under(&question.program, change(question.options)))
}

/// With another result for the first division by `op` in which that differs.
fn dividing(op: BinaryOp, wrong: impl Fn(&Value, &Value) -> Option<Value> + 'static) -> Prediction {
    Box::new(move |question| {
        let (span, value) = question.divisions.iter().find_map(|Division { span, op: used, left, right }| {
            let value = wrong(left, right).filter(|_| *used == op)?;
            (op.apply(left.clone(), right).ok()? != value).then_some((*span, value))
        })?;
        let program = &question.program;
        answer_under(&program.with_text(&program.edited(span, &program.literal(&value))), question.options)
    })
}

/// With each printed number cut to a width.
fn wrapped(cut: fn(i128) -> i64) -> Prediction {
    Box::new(move |question| {
        let numbers = question.answer.output.split_whitespace().map(|word| word.parse().ok().map(cut));
        Some(Answer { output: join(numbers.collect::<Option<Vec<i64>>>()?, "\n"), error: None })
    })
}

/// A part of a program, with what a mistake needs to know of its place.
struct Place<'p> {
    program: &'p Program,
    part: Part<'p>,
    /// Whether it is the last statement of its function.
    is_last: bool,
}

impl Place<'_> {
    fn text(&self, span: Span) -> &str {
        &self.program.text[span.range()]
    }

    fn returned(&self) -> Option<&Expr> {
        if let Part::Stmt(Stmt { kind: StmtKind::Return(value), .. }) = self.part { value.as_ref() } else { None }
    }

    /// The type, the name and the initialiser, if it declares one variable.
    fn declared(&self) -> Option<(Type, &str, Option<&str>)> {
        let Part::Stmt(Stmt { kind: StmtKind::Declare(ty, list), .. }) = self.part else { return None };
        let [(name, value)] = list.as_slice() else { return None };
        Some((*ty, self.text(*name), value.as_ref().map(|value| self.text(value.span))))
    }

    /// The same, if the name was declared before.
    fn declared_again(&self) -> Option<(Type, &str, Option<&str>)> {
        let before = self.text(Span::new(0, self.part.span().start as usize));
        self.declared().filter(|(ty, name, _)| before.contains(&format!("{ty} {name}")))
    }
}

/// As the right interpreter would run the program with each part that `rewrite` has a text for replaced by that.
fn rewriting(rewrite: fn(&Place) -> Option<String>) -> Prediction {
    Box::new(move |Question { program, options, .. }| {
        let entry = parse(program, *options)?;
        let last: Vec<Span> =
            entry.unit.roots().iter().filter_map(|body| Some(body.children().last()?.span())).collect();
        let mut edits: Vec<(Span, String)> = Vec::new();
        for (part, _) in entry.unit.parts() {
            if !edits.iter().any(|(edited, _)| edited.covers(part.span())) {
                let place = Place { program, part, is_last: last.contains(&part.span()) };
                edits.extend(rewrite(&place).map(|new| (part.span(), new)));
            }
        }
        edits.sort_by_key(|(span, _)| span.start);
        let mut text = program.text.clone();
        edits.iter().rev().for_each(|(span, new)| text.replace_range(span.range(), new));
        answer_under(&program.with_text(&text), *options)
    })
}

fn postfix_as_prefix(place: &Place) -> Option<String> {
    let Part::Expr(Expr { kind: ExprKind::Incr { name, op, postfix: true }, .. }) = place.part else { return None };
    Some(format!("({0}{0}{1})", op.symbol(), place.text(name.span)))
}

fn prefix_as_postfix(place: &Place) -> Option<String> {
    let Part::Expr(Expr { kind: ExprKind::Incr { name, op, postfix: false }, .. }) = place.part else { return None };
    Some(format!("({1}{0}{0})", op.symbol(), place.text(name.span)))
}

fn return_goes_on(place: &Place) -> Option<String> {
    let (value, spellings) = (place.returned().filter(|_| !place.is_last)?, &place.program.course().spellings);
    Some(
        spellings
            .after_expression
            .map_or(spellings.empty_statement.into(), |end| format!("{}{end}", place.text(value.span))),
    )
}

fn return_makes_no_call(place: &Place) -> Option<String> {
    let is_call = matches!(place.returned()?.kind, ExprKind::Call(_) | ExprKind::Print(..));
    is_call.then(|| place.program.course().spellings.empty_statement.into())
}

fn return_is_zero(place: &Place) -> Option<String> {
    let value = place.text(place.returned()?.span);
    Some(place.text(place.part.span()).replace(value, "0"))
}

fn declaration_assigns(place: &Place) -> Option<String> {
    let (_, name, value) = place.declared_again()?;
    Some(value.map_or("{}".into(), |value| format!("{name} = {value};")))
}

/// A body that is one declaration is in a block with the same text.
fn body_assigns(place: &Place) -> Option<String> {
    let Part::Stmt(Stmt { kind: StmtKind::Block(body), span }) = place.part else { return None };
    declaration_assigns(&Place { part: Part::Stmt(body.first().filter(|only| only.span == *span)?), ..*place })
}

fn starts_as_zero(place: &Place) -> Option<String> {
    let (ty, name, None) = place.declared()? else { return None };
    Some(format!("{ty} {name} = {};", Value::int(0).convert(ty)))
}

fn initialiser_first(place: &Place) -> Option<String> {
    let (ty, name, value) = place.declared_again()?;
    Some(format!("{ty} early{name} = {}; {ty} {name} = early{name};", value?))
}

fn no_new_variable(place: &Place) -> Option<String> {
    place.declared_again().filter(|(_, _, value)| value.is_none()).map(|_| "{}".into())
}
