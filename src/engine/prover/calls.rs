//! The calls that have been made. If a rule fails after a call, the next rule may reach that call by another premise,
//! and a recursion would then double the work at each level.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::proof::{Answer, Goal, Stop};
use crate::value::Value;

/// With more, all are forgotten. The calls that matter are the latest, and cost little to make once more.
const MOST_CALLS: usize = 20_000;

#[derive(Default)]
pub struct Calls<'r>(HashMap<u64, (Goal, Answer<'r>)>);

impl<'r> Calls<'r> {
    pub fn answer_to(&self, goal: &Goal) -> Option<Answer<'r>> {
        self.0.get(&key(goal)).filter(|(earlier, _)| earlier.is_same(goal)).map(|(_, answer)| answer.clone())
    }

    pub fn keep(&mut self, goal: &Goal, answer: &Answer<'r>) {
        if self.0.len() >= MOST_CALLS {
            self.0.clear();
        }
        if !matches!(answer.outcome, Err(Stop::Limit(_))) {
            self.0.insert(key(goal), (goal.clone(), answer.clone()));
        }
    }
}

/// Made of the body's place, the arguments and the place in the input.
fn key(goal: &Goal) -> u64 {
    let mut hasher = fnv::FnvHasher::default();
    (goal.place.span.start, goal.read).hash(&mut hasher);
    for (_, value) in goal.environment.blocks().iter().rev().take(2).flat_map(|block| block.bindings()) {
        match value.value() {
            Value::Int(n) => n.to_f64().to_bits().hash(&mut hasher),
            Value::Double(x) => x.to_bits().hash(&mut hasher),
            value => (*value == Value::Bool(true)).hash(&mut hasher),
        }
    }
    hasher.finish()
}
