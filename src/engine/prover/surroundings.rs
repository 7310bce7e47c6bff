//! What rules can reach outside their own terms: the input, the output and the program's functions.

use std::collections::HashMap;
use std::rc::Rc;

use super::proof::{Prints, Stop, World};
use crate::engine::Job;
use crate::rulebook::checked;
use crate::rulebook::datum::{Datum, Place};
use crate::runtime::Runtime;
use crate::value::{Type, Value};

pub struct Surroundings<'r, 'p, 'h> {
    pub job: &'p Job,
    pub runtime: &'p mut Runtime<'h>,
    /// What each token of input came to.
    pub input: Vec<Result<Value, Stop<'r>>>,
    pub prints: Prints,
    definitions: HashMap<Rc<str>, Datum>,
}

impl<'r, 'p, 'h> Surroundings<'r, 'p, 'h> {
    pub fn new(job: &'p Job, runtime: &'p mut Runtime<'h>) -> Self {
        Surroundings { job, runtime, input: Vec::new(), prints: Prints::default(), definitions: HashMap::new() }
    }

    /// The next token, as a value of the type of the expression that reads it.
    pub fn read(&mut self, world: &mut World, place: &Place) -> Result<Value, Stop<'r>> {
        if world.read == self.input.len() {
            let value = self.runtime.read(place.ty.filter(|ty| ty.is_number()).unwrap_or(Type::Int), place.span);
            self.input.push(value.map_err(|fault| Stop::of_fault(fault, place)));
        }
        let value = self.input[world.read].clone()?;
        world.read += 1;
        Ok(value)
    }

    /// `known` are the prints that other rules for the same goal have made. The same print is not made twice.
    pub fn print(&mut self, value: Value, world: &mut World, known: &mut Vec<usize>) {
        let prints = &mut self.prints.0;
        let is_same = |index: &&usize| prints[**index].0 == world.printed && prints[**index].1.same(&value);
        let index = known.iter().find(is_same).copied().unwrap_or(prints.len());
        if index == prints.len() {
            prints.push((world.printed, value));
            known.push(index);
        }
        world.printed = Some(index);
    }

    /// `σ(f)`, unless the function has no body.
    pub fn definition(&mut self, name: &Rc<str>) -> Option<Datum> {
        if !self.definitions.contains_key(name) {
            let functions = &self.job.functions;
            self.definitions.insert(name.clone(), checked::definition(functions.named(name)?, functions)?);
        }
        Some(self.definitions[name].clone())
    }
}
