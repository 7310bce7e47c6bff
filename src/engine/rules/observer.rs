//! What the rules report as they are applied. Each method does nothing unless an observer wants it.

use super::{Environment, Outcome};
use crate::check::tree::{Function, Node, Stmt};
use crate::runtime::{Fault, Run};
use crate::source::Span;
use crate::value::Value;

/// A step just done. Its span is in the text of the environment's current call.
#[derive(Clone, Copy)]
pub enum Step<'s> {
    Statement,
    /// An expression typed by itself.
    Expression(&'s Value),
    /// A condition, with its value unless that is ⊥.
    Test(Option<bool>),
    /// The call that is now the environment's current one.
    Enter,
    Leave(&'s Function, &'s Value),
    /// A delayed argument was evaluated, in its caller's environment.
    Argument(&'s Value),
}

/// The right-hand side of a judgement.
#[derive(Clone, Copy)]
pub enum Conclusion<'c> {
    Value(&'c Value),
    Outcome(&'c Outcome),
    /// No rule applies, here or in a premise.
    Stuck,
}

impl<'c> Conclusion<'c> {
    pub(super) fn of_expression(result: &'c Run<Value>) -> Conclusion<'c> {
        result.as_ref().map_or(Conclusion::Stuck, Conclusion::Value)
    }

    pub(super) fn of_statement(result: &'c Run<Outcome>) -> Conclusion<'c> {
        result.as_ref().map_or(Conclusion::Stuck, Conclusion::Outcome)
    }
}

/// `begin` and `step` can stop the run by returning a fault.
pub trait Observer {
    /// A judgement about this node is opened. Those opened before it concludes are its premises.
    fn enter(&mut self, _: Node, _: &Environment) {}

    /// The loop of the innermost open judgement goes round again, as that judgement's last premise.
    /// One conclusion serves the whole chain.
    fn again(&mut self, _: &Stmt, _: &Environment) {}

    fn conclude(&mut self, _: Conclusion, _: &Environment) {}

    /// A simple statement or a condition is about to be evaluated.
    fn begin(&mut self, _: Span, _: &Environment) -> Run<()> {
        Ok(())
    }

    fn step(&mut self, _: Step, _: Span, _: &Environment) -> Run<()> {
        Ok(())
    }

    /// The binding with this index was given a value.
    fn changed(&mut self, _: usize, _: &Environment) {}

    fn printed(&mut self, _: &str) {}

    /// A lazy assignment stored a fault, and the calls that it cut short are gone.
    fn recovered(&mut self, _: &Environment) {}

    /// The run is over. After a fault, the environment is that of the place where it arose.
    fn end(&mut self, _: Option<&Fault>, _: &Environment) {}
}

pub struct Unobserved;

impl Observer for Unobserved {}
