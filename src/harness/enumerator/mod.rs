//! Small programs, by enumeration: each form, with each of a few telling parts in each of its places. Probes find only
//! what somebody has thought of, and a random program seldom makes two things meet.
//!
//! The piece that a program is about is its *focus*. It is a [`Shape`] with a part of the course's [`Kit`] in each
//! place. The parts come in *kinds*, which are all alike to the checker, such as the expressions of one type. Nothing
//! here knows which kinds go together: the checker is asked.

mod choices;
mod kit;
mod shape;
mod stock;

pub use kit::{Kit, Trial};
pub use shape::Shape;

use super::course::{Homework, Sections};
use super::program::{Program, USUAL_INPUT};
use crate::options::Options;
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Sort};
use crate::rulebook::heading::Heading;
use crate::rulebook::rule::Relation;
use crate::syntax::term::Term;
use crate::value::Value;
use choices::{meetings, nearest_first};
use kit::HOLE;
use stock::Stock;

/// A program, as its focus and what stands around that.
#[derive(Clone)]
pub struct Sketch {
    pub focus: Datum,
    pub functions: String,
    pub statements: String,
    /// If so, the focus is in a function, and the statements only call that.
    is_in_function: bool,
}

impl Sketch {
    pub fn program(&self, homework: &'static Homework) -> Program {
        let text = (homework.assemble)(&[Sections { functions: &self.functions, statements: &self.statements }]);
        Program::as_it_is(homework, text, USUAL_INPUT)
    }

    /// With no more than the focus needs, for a program that is only to be checked.
    pub fn bare_program(&self, homework: &'static Homework) -> Program {
        let main = super::course_of(homework.lang).kit.map_or(HOLE, |kit| kit.bare_program);
        let statements = if self.is_in_function { "" } else { &self.statements };
        Program::as_it_is(homework, format!("{} {}", self.functions, main.replace(HOLE, statements)), "")
    }
}

pub struct Enumerator {
    homework: &'static Homework,
    options: Options,
    to_run: Stock,
    to_check: Stock,
}

impl Enumerator {
    /// None for a course that has no kit.
    pub fn new(homework: &'static Homework, options: Options, heading: Option<&Heading>) -> Option<Enumerator> {
        let kit = super::course_of(homework.lang).kit?;
        let [to_check, to_run] = Relation::BOTH.map(|relation| Stock::new(kit, relation, heading));
        Some(Enumerator { homework, options, to_run, to_check })
    }

    fn is_well_typed(&self, sketch: &Sketch) -> bool {
        let entry = sketch.program(self.homework).parse(self.options);
        entry.is_some_and(|entry| entry.job(self.options).is_ok())
    }

    /// Programs that show what `shape` does: it stands in a block that shadows, and every variable is printed inside
    /// and after that. These `values` are tried besides the kit's. A few of the programs fail, or never end.
    pub fn to_run(&self, shape: &Shape, values: &[Value]) -> Vec<Sketch> {
        let (stock, mut sketches) = (&self.to_run, Vec::new());
        let kinds: Vec<Vec<Vec<Datum>>> = shape.places().map(|sort| stock.kinds(sort, values)).collect();
        for chosen in nearest_first(&kinds) {
            let sample = shape.filled(chosen.iter().map(|kind| &kind[0]));
            for frame in if returns(&sample) { stock.functions_of_each_type() } else { stock.frames_for(&sample) } {
                let suits = |usage: &&Term| self.is_well_typed(&stock.sketch(&sample, usage, frame));
                let Some(usage) = stock.uses_of(&sample).iter().find(suits) else { continue };
                for parts in meetings(&chosen) {
                    let focus = shape.filled(parts.into_iter());
                    // A part may bring a `return` with it.
                    let frame = if returns(&sample) { frame } else { &stock.frames_for(&focus)[0] };
                    sketches.push(stock.sketch(&focus, usage, frame));
                }
            }
        }
        sketches
    }

    /// Programs that show how `shape` is checked, well typed or not. Each place gets each type, and each name is new,
    /// shadowing, declared twice and out of scope. What follows a sound focus shows its type, or what it has declared.
    pub fn to_check(&self, shape: &Shape) -> Vec<Sketch> {
        let (stock, mut sketches) = (&self.to_check, Vec::new());
        let kinds: Vec<Vec<Vec<Datum>>> = shape.places().map(|sort| stock.kinds(sort, &[])).collect();
        for chosen in nearest_first(&kinds) {
            let focus = shape.filled(chosen.iter().map(|kind| &kind[0]));
            let mut all_uses = vec![stock.uses_of(&focus).to_vec()];
            // A name that is declared twice where it stands is only shadowed in a block of its own.
            if matches!(focus.form(), Some(form::DECLARATION | form::INITIALISATION)) {
                all_uses.push(all_uses[0].iter().map(|usage| Term::Block(usage.parts())).collect());
            }
            let frames = if returns(&focus) { stock.functions_of_each_type() } else { stock.frames_for(&focus) };
            for (frame, uses) in frames.iter().flat_map(|frame| all_uses.iter().map(move |uses| (frame, uses))) {
                let plain = stock.sketch(&focus, &uses[0], frame);
                let is_sound = self.is_well_typed(&plain);
                sketches.push(plain);
                if is_sound {
                    sketches.extend(uses[1..].iter().map(|usage| stock.sketch(&focus, usage, frame)));
                }
            }
        }
        sketches
    }

    /// A `focus` in each place where a checker could forget to look.
    pub fn in_each_place(&self, focus: &Datum) -> Vec<Sketch> {
        let stock = &self.to_check;
        let in_statements = stock.places.iter().map(|place| stock.sketch(focus, place, &stock.frames_for(focus)[0]));
        let in_functions =
            stock.functions_of_each_type().iter().map(|frame| stock.sketch(focus, &stock.uses_of(focus)[0], frame));
        in_statements.chain(in_functions).collect()
    }
}

fn returns(code: &Datum) -> bool {
    code.form() == Some(form::RETURN) || (code.sort() != Some(Sort::Expression) && code.parts().iter().any(returns))
}
