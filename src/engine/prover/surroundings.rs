//! What rules can reach outside their own terms: the input, the output and the program's functions.

use std::collections::HashMap;
use std::rc::Rc;

use super::prints::Prints;
use super::proof::Stop;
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
    pub work: u64,
    definitions: HashMap<Rc<str>, Datum>,
}

impl<'r, 'p, 'h> Surroundings<'r, 'p, 'h> {
    pub fn new(job: &'p Job, runtime: &'p mut Runtime<'h>) -> Self {
        Surroundings {
            job,
            runtime,
            input: Vec::new(),
            prints: Prints::default(),
            work: 0,
            definitions: HashMap::new(),
        }
    }

    /// The token after those that were `read`, as a value of the type of the expression that reads it.
    pub fn read(&mut self, read: &mut usize, place: &Place) -> Result<Value, Stop<'r>> {
        if *read == self.input.len() {
            let value = self.runtime.read(place.ty.filter(|ty| ty.is_number()).unwrap_or(Type::Int), place.span);
            self.input.push(value.map_err(|fault| Stop::of_fault(fault, place)));
        }
        let value = self.input[*read].clone()?;
        *read += 1;
        Ok(value)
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
