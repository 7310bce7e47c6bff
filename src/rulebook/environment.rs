//! Environments and contexts as values: a change makes a new one, which shares the blocks that it leaves alone.

use std::rc::Rc;

use super::values::text_of;
use crate::text::some_last;
use crate::value::{Type, Value};

/// What a variable has: a value in an environment, and a type in a context.
#[derive(Clone)]
pub enum Held {
    Value(Value),
    Type(Type),
}

impl Held {
    /// `null` for a type.
    pub fn value(&self) -> &Value {
        if let Held::Value(value) = self { value } else { &Value::Void }
    }

    fn is_like(&self, other: &Held, alike: fn(&Value, &Value) -> bool) -> bool {
        match (self, other) {
            (Held::Type(a), Held::Type(b)) => a == b,
            _ => alike(self.value(), other.value()),
        }
    }

    fn text(&self, name: &str) -> String {
        match self {
            Held::Value(value) => format!("{name}={}", text_of(value)),
            Held::Type(ty) => format!("{name}:{ty}"),
        }
    }
}

#[derive(Clone, Default)]
pub struct Block(Rc<[(Rc<str>, Held)]>);

/// Blocks, the innermost last.
#[derive(Clone, Default)]
pub struct Environment(Rc<[Block]>);

impl FromIterator<(Rc<str>, Held)> for Block {
    fn from_iter<I: IntoIterator<Item = (Rc<str>, Held)>>(bindings: I) -> Block {
        Block(bindings.into_iter().collect())
    }
}

impl Block {
    pub fn bindings(&self) -> &[(Rc<str>, Held)] {
        &self.0
    }

    pub fn get(&self, name: &str) -> Option<&Held> {
        self.0.iter().find(|(own, _)| **own == *name).map(|(_, value)| value)
    }

    /// With `name` added or changed.
    pub fn with(&self, name: &Rc<str>, value: &Held) -> Block {
        let added = self.get(name).is_none().then(|| (name.clone(), value.clone()));
        let changed = self.0.iter().map(|(own, old)| (own.clone(), if own == name { value } else { old }.clone()));
        changed.chain(added).collect()
    }

    /// The order of the variables does not matter.
    pub fn is_like(&self, other: &Block, alike: fn(&Value, &Value) -> bool) -> bool {
        let is_in_other =
            |(name, value): &(Rc<str>, Held)| other.get(name).is_some_and(|own| value.is_like(own, alike));
        Rc::ptr_eq(&self.0, &other.0) || (self.0.len() == other.0.len() && self.0.iter().all(is_in_other))
    }

    pub fn text(&self) -> String {
        format!("({})", some_last(&self.0, |(name, value)| value.text(name), ", "))
    }
}

impl Environment {
    pub fn blocks(&self) -> &[Block] {
        &self.0
    }

    /// `γ.δ`.
    pub fn push(&self, block: Block) -> Environment {
        Environment(self.0.iter().cloned().chain([block]).collect())
    }

    /// The γ and the δ of which it is `γ.δ`.
    pub fn pop(&self) -> Option<(Environment, Block)> {
        let (innermost, others) = self.0.split_last()?;
        Some((Environment(others.into()), innermost.clone()))
    }

    /// `γ(x)`.
    pub fn get(&self, name: &str) -> Option<&Held> {
        self.0.iter().rev().find_map(|block| block.get(name))
    }

    /// `γ[x=v]`, if there is an `x`.
    pub fn update(&self, name: &Rc<str>, value: &Held) -> Option<Environment> {
        Some(self.with_in(self.0.iter().rposition(|block| block.get(name).is_some())?, name, value))
    }

    /// `(γ, x=v)`, if there is a block.
    pub fn extend(&self, name: &Rc<str>, value: &Held) -> Option<Environment> {
        Some(self.with_in(self.0.len().checked_sub(1)?, name, value))
    }

    fn with_in(&self, place: usize, name: &Rc<str>, value: &Held) -> Environment {
        let block = |(index, old): (usize, &Block)| if index == place { old.with(name, value) } else { old.clone() };
        Environment(self.0.iter().enumerate().map(block).collect())
    }

    pub fn is_like(&self, other: &Environment, alike: fn(&Value, &Value) -> bool) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&*other.0).all(|(a, b)| a.is_like(b, alike))
    }

    /// How many blocks and variables it has.
    pub fn size(&self) -> usize {
        self.0.iter().map(|block| 1 + block.0.len()).sum()
    }

    pub fn text(&self) -> String {
        if self.0.is_empty() { "(no block)".into() } else { some_last(&self.0, Block::text, ".") }
    }
}
