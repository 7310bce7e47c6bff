//! A tree as a list, which can be stored and read without recursion however long a loop was.

use std::rc::Rc;

use super::{Tree, Verdict};
use crate::source::Span;
use crate::value::Type;

pub struct Judgement {
    /// The index of the judgement that this is a premise of. The root has its own.
    pub parent: usize,
    pub rule: String,
    pub context: Rc<str>,
    pub subject: String,
    /// `s` for a statement, and `e` for an expression.
    pub letter: &'static str,
    /// The right-hand side, in two parts, either of which may be empty. With a context, `result` is the function's type.
    pub result: String,
    pub environment: Rc<str>,
    pub side_condition: String,
    pub is_stuck: bool,
    /// Whether some of its premises are left out.
    pub is_cut: bool,
    pub span: Span,
}

impl Tree {
    /// The judgements in the order in which they were opened.
    pub fn flatten(self) -> Vec<Judgement> {
        let (mut list, mut waiting) = (Vec::new(), vec![(0, self)]);
        while let Some((parent, tree)) = waiting.pop() {
            let index = list.len();
            waiting.extend(tree.premises.into_iter().rev().map(|premise| (index, premise)));
            let is_stuck = tree.verdict == Verdict::Stuck;
            let (result, environment) = match tree.verdict {
                Verdict::Value(value, environment) => (value, environment),
                Verdict::Environment(environment) => (String::new(), Some(environment)),
                Verdict::Abrupt(how) => (how, None),
                Verdict::Stuck => ("stuck".into(), None),
                Verdict::Type(ty) => (format!(": {ty}"), None),
                Verdict::Context(left) => (tree.result_type.map_or("", Type::name).into(), Some(left)),
                Verdict::Accepted => (String::new(), None),
                Verdict::Refused => ("fails".into(), None),
            };
            list.push(Judgement {
                parent,
                rule: tree.rule,
                context: tree.context,
                subject: tree.subject,
                letter: tree.letter,
                result,
                environment: environment.unwrap_or_default(),
                side_condition: tree.side_condition.unwrap_or_default(),
                is_stuck,
                is_cut: tree.folded,
                span: tree.span,
            });
        }
        list
    }
}
