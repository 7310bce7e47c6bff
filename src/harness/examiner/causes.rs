//! Mistakes that students make. Each is a way to work out what an interpreter with that mistake would print.

use super::coverage::Division;
use super::question::Question;
use super::respell::instead_of_mark;
use super::rewriting::*;
use crate::harness::program::Answer;
use crate::harness::topics::{Category, Topic};
use crate::options::{Assignment, CallBy, Options, Order};
use crate::syntax::term::Term;
use crate::text::join;
use crate::value::{BinaryOp, Value};

type Prediction = Box<dyn Fn(&Question) -> Option<Answer>>;

pub struct Cause {
    pub topic: Topic,
    /// It is empty for one that is never claimed, and is only there to be told from its neighbour.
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
        Topic::Uninitialized => vec![
            cause("your variables start as zero; they must start with no value", rewriting(starts_as::<0>)),
            cause("", rewriting(starts_as::<1>)),
            cause("", rewriting(argument_is_zero)),
        ],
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
        _ if topic.category() == Category::Conversion => vec![cause(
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
        for (written, meant) in
            operators.iter().flat_map(|a| operators.iter().map(move |b| (*a, *b))).filter(|(a, b)| a != b)
        {
            let predict = Box::new(move |Question { program, options, .. }: &Question| {
                let confuse =
                    |part: &Term| part.with_operator(meant).filter(|_| part.operator().as_deref() == Some(written));
                program.with_tree(&program.tree(*options)?.replacing(confuse)).answer(*options)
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
    Box::new(move |question| question.program.answer(change(question.options)))
}

/// With another result for the first division by `op` in which that differs.
fn dividing(op: BinaryOp, wrong: impl Fn(&Value, &Value) -> Option<Value> + 'static) -> Prediction {
    Box::new(move |question| {
        let (span, value) = question.divisions.iter().find_map(|Division { span, op: used, left, right }| {
            let value = wrong(left, right).filter(|_| *used == op)?;
            (op.apply(left.clone(), right).ok()? != value).then_some((*span, value))
        })?;
        let Question { program, options, .. } = question;
        let (tree, _) = instead_of_mark(&program.parse(*options)?.unit.term(Some(span)), &program.literal(&value))?;
        program.with_tree(&tree).answer(*options)
    })
}

/// With each printed number cut to a width.
fn wrapped(cut: fn(i128) -> i64) -> Prediction {
    Box::new(move |question| {
        let numbers = question.answer.output.split_whitespace().map(|word| word.parse().ok().map(cut));
        Some(Answer { output: join(numbers.collect::<Option<Vec<i64>>>()?, "\n"), error: None, read: 0 })
    })
}

/// As the right interpreter would run the program after this `rewrite`.
fn rewriting(rewrite: Rewrite) -> Prediction {
    Box::new(move |Question { program, options, .. }| {
        let mut tree = program.tree(*options)?;
        rewrite_all(&mut tree, rewrite, &program.course().spellings, &mut Vec::new());
        program.with_tree(&tree).answer(*options)
    })
}
