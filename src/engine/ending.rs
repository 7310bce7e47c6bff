//! What a whole program prints after its last statement.

use super::{Finish, Job};
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::runtime::{Buffer, Cell, Input, Interrupt, Reason, Run, Runtime};
use crate::source::Span;
use crate::value::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Nothing,
    /// The final `y` of a program that was given X.
    Y,
    /// Every variable, for a program that has no other way to show anything.
    Storage,
}

impl Job {
    pub fn print_ending(&self, finish: &Finish, runtime: &mut Runtime) -> Result<(), Error> {
        let printed = match self.ending {
            Ending::Nothing => Ok(()),
            Ending::Y => runtime.print(self.final_y(finish)?, "\n", self.end()).map(drop),
            Ending::Storage => self.print_storage(finish, runtime),
        };
        printed.map_err(|fault| self.report(fault))
    }

    /// How a run went, with the text of its ending.
    pub fn ending_of(&self, finish: Run<Finish>, interrupt: &Interrupt) -> Result<String, Error> {
        let finish = finish.map_err(|fault| self.report(fault))?;
        let mut host = Buffer::default();
        self.print_ending(&finish, &mut Runtime::new(&mut host, &mut Input::default(), interrupt, 0))?;
        Ok(host.output().into())
    }

    pub fn final_y<'f>(&self, finish: &'f Finish) -> Result<&'f Value, Error> {
        match self.global("y").map(|index| &finish.globals[index]) {
            Some(Cell::Value(value)) => Ok(value),
            Some(Cell::Failed(error)) => Err(self.report(Reason::Stored(error.clone()).at(self.end()))),
            _ => Err(Diagnostic::new(ErrorKind::Interpreter, "uninitialized variable y")
                .label(&self.program.listing.source, self.end(), "the program ends here")
                .help("run with an argument, a program leaves its result in `y`")
                .into()),
        }
    }

    pub fn print_storage(&self, finish: &Finish, runtime: &mut Runtime) -> Run<()> {
        let end = self.end();
        for &index in &finish.order {
            runtime.write(&format!("{} = ", self.program.globals[index].variable.name), end)?;
            match &finish.globals[index] {
                Cell::Value(value) => drop(runtime.print(value, "\n", end)?),
                other => runtime.write(&format!("{}\n", other.brief(0)), end)?,
            }
        }
        Ok(())
    }

    /// The last character of the program.
    fn end(&self) -> Span {
        let text = self.program.listing.source.text.trim_end();
        Span::new(text.floor_char_boundary(text.len().saturating_sub(1)), text.len())
    }
}
