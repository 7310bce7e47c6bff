//! A program, as the goals that typing rules have to solve. What rules do not speak of is given, and is checked here.

use std::collections::HashMap;
use std::rc::Rc;

use super::solved::Goal;
use crate::check::fail_on;
use crate::diagnostic::{Breach, Diagnostic, Error};
use crate::engine::Job;
use crate::options::Edition;
use crate::rulebook::datum::{Datum, Place};
use crate::rulebook::environment::{Block, Environment, Held};
use crate::rulebook::form::{self, Sort};
use crate::rulebook::parsed::Parsed;
use crate::rulebook::rule::Relation;
use crate::rulebook::{checked, language};
use crate::source::Span;
use crate::syntax::Listing;
use crate::syntax::ast::{self, Definition, Unit};
use crate::text::join;
use crate::value::Type;

pub struct Typable {
    pub bodies: Vec<Body>,
    /// Σ, without the built-ins.
    signatures: HashMap<Rc<str>, Datum>,
    has_conversion: bool,
}

pub struct Body {
    /// The head of its function. None for what stands outside any.
    pub head: Option<String>,
    pub goal: Goal,
}

fn signature(parameters: impl DoubleEndedIterator<Item = Type>, result: Type) -> Datum {
    let parameters = Datum::list(Sort::Types, parameters.map(|ty| Datum::name(ty.name())));
    Datum::node(form::SIGNATURE, vec![parameters, Datum::name(result.name())])
}

impl Typable {
    /// A `unit` need not be well typed, but fails with those of the checker's `errors` that no rule could mend.
    pub fn of_unit(unit: &Unit, errors: Option<&Error>) -> Result<Typable, Error> {
        fail_on(errors.iter().flat_map(|errors| errors.all()).filter(|error| is_given(error, unit)).cloned())?;
        let (mut program, parsed) = (Typable::new(&unit.listing), Parsed(&unit.listing, Relation::Typing));
        for definition in &unit.definitions {
            program.declare(definition);
            program.define(definition);
        }
        let (subject, span) = match &unit.body {
            ast::Body::Expression(expr) => (parsed.expression(expr), expr.span),
            ast::Body::Statements(list) if let Some(first) = list.first() => {
                (Datum::list(Sort::Statements, parsed.statements(list).into_iter()), first.span)
            }
            _ => return Ok(program),
        };
        program.add(None, Block::default(), Type::Void, subject, Place::exactly(&unit.listing, span));
        Ok(program)
    }

    /// What a session has checked, with the variables and functions that it had.
    pub fn of_job(job: &Job) -> Typable {
        let (listing, mut program) = (&job.program.listing, Typable::new(&job.program.listing));
        job.functions.iter().for_each(|function| program.declare(&function.definition));
        job.defined.iter().for_each(|function| program.define(&function.definition));
        if !job.program.is_main && !job.program.is_empty() {
            let variables = job.existing.iter().map(|&index| &job.program.globals[index].variable);
            let known = variables.map(|variable| (Rc::from(&*variable.name), Held::Type(variable.ty))).collect();
            let subject = checked::body(&job.program, &job.functions, Relation::Typing);
            program.add(None, known, Type::Void, subject, Place::exactly(listing, job.program.root().span()));
        }
        program
    }

    fn new(listing: &Listing) -> Typable {
        let has_conversion = listing.variant.edition != Edition::Of2018;
        Typable { bodies: Vec::new(), signatures: HashMap::new(), has_conversion }
    }

    fn declare(&mut self, definition: &Definition) {
        let ast::Function { parameters, result, .. } = &*definition.function;
        self.signatures.insert(definition.name().into(), signature(parameters.iter().map(|own| own.ty), *result));
    }

    fn define(&mut self, Definition { listing, function }: &Definition) {
        let Some(body) = &function.body else { return };
        let named = || function.parameters.iter().map(|own| (listing.name(own.name), own.ty));
        let parameters = join(named().map(|(name, ty)| format!("{ty} {name}")), ", ");
        let head = format!("{} {}({parameters})", function.result, listing.name(function.name));
        let statements = Parsed(listing, Relation::Typing).statements(std::slice::from_ref(body));
        let block = named().map(|(name, ty)| (name.into(), Held::Type(ty))).collect();
        let subject = Datum::list(Sort::Statements, statements.into_iter());
        self.add(Some(head), block, function.result, subject, Place::exactly(listing, function.name));
    }

    fn add(&mut self, head: Option<String>, block: Block, result: Type, subject: Datum, place: Place) {
        let (context, place) = (Environment::default().push(block), subject.place_or(&Rc::new(place)));
        self.bodies.push(Body { head, goal: Goal { context, result, subject, place } });
    }

    /// `Σ(f)`.
    pub fn signature(&self, name: &str) -> Option<Datum> {
        match (language().about().type_of_builtin)(name) {
            Some((parameters, result)) => Some(signature(parameters.iter().copied(), result)),
            None => self.signatures.get(name).cloned(),
        }
    }

    /// `from ≤ to`.
    pub fn converts(&self, from: Type, to: Type) -> bool {
        from == to || (self.has_conversion && (from, to) == (Type::Int, Type::Double))
    }
}

/// Whether it is about functions, parameters or the place of a jump.
fn is_given(error: &Diagnostic, unit: &Unit) -> bool {
    let place: Option<Span> = error.labels.first().map(|label| label.span);
    let mut parameters = unit.definitions.iter().flat_map(|definition| &definition.function.parameters);
    match error.breach {
        Some(Breach::VoidVariable | Breach::DeclaredTwice) => parameters.any(|parameter| Some(parameter.name) == place),
        Some(Breach::Main | Breach::DefinedTwice | Breach::NotAVariable | Breach::ReturnPlace) | None => true,
        Some(_) => false,
    }
}
