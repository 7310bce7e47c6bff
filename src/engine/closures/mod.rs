//! The fast engine. A statement means a function from storage to storage, and `if`, `while` and blocks
//! are ways to combine such functions. Each node is turned into its function once; then they are run.
//!
//! - [`combinators`] and [`calls`] are those ways, and are complete: they can run any program. [`lazy`] adds ⊥.
//! - [`compile`] picks the combinator for each node.
//! - [`quick`] and [`fused`] are specialisations for common shapes. Whenever one meets anything unusual it
//!   leaves the work to the plain combinator, so they change the speed and nothing else.
//! - [`word`] and [`machine`] have the storage that all of them work on, and [`code`] the type of what they build.
//!
//! | term | meaning |
//! |---|---|
//! | word | the result of anything, in 64 bits: a value, how a statement ended, or `FAILED` |
//! | plain | of a word: simply a value, and none of the reserved ones |
//! | frame, slot | the words of one call's variables, and the place of one among them |
//! | part, code | a compiled node; as code, its shape is hidden behind a pointer |
//! | routine | a compiled function |
//! | careful | code made of the combinators alone, which handles every case |
//! | quick | an expression that only reads plain words, and gives up on anything else |
//! | consumer | what is built around a quick expression, such as the `if` that tests it |
//! | inlined | code so small that whoever runs it does its work on the spot |
//! | hot | of a place in the program: in a loop or a function, so that it repays a quick form |

mod calls;
mod code;
mod combinators;
mod compile;
mod fused;
mod lazy;
mod machine;
mod quick;
mod word;

use super::{Finish, Job, failure};
use crate::check::tree::{Body, Stmt, StmtKind};
use crate::runtime::{Run, Runtime};
use compile::Compiler;
use machine::Machine;
use word::{FAILED, Layout, NEXT};

pub fn run(job: &Job, runtime: &mut Runtime) -> Run<Finish> {
    let (routines, numbers) = compile::routines(job);
    let mut compiler = Compiler::of_top_level(job, &numbers);
    let globals = &job.program.globals;
    let (mut machine, mut frame) = (Machine::new(runtime, &routines, job.existing.clone()), Vec::new());
    machine.make_room(&mut frame, globals.len());
    for (slot, cell) in job.start.iter().enumerate() {
        machine.put_cell(&mut frame, slot, cell);
    }
    let mut run = |code: code::Code, room| {
        machine.make_room(&mut frame, room);
        code.closure.run(&mut frame, &mut machine)
    };
    let word = match &job.program.body {
        // Each is compiled when it is reached and then dropped, so that a long program takes no memory for its code.
        Body::Statement(Stmt { kind: StmtKind::Seq(all), .. }) => {
            all.iter().map(|stmt| run(compiler.stmt(stmt), compiler.room)).find(|&word| word != NEXT).unwrap_or(NEXT)
        }
        Body::Statement(stmt) => run(compiler.stmt(stmt), compiler.room),
        Body::Expression(expr) => run(compiler.expr(expr), compiler.room),
    };
    machine.runtime.meter = machine.meter.clone();
    if word == FAILED {
        let (fault, order, layout) = (machine.take_fault(), machine.order.clone(), Layout::of_top_level(&job.program));
        let cell = |slot, ty| machine.cell(&frame, layout.index(slot), ty);
        return Err(failure::at_top(fault, &job.program, &order, cell));
    }
    let value = match &job.program.body {
        Body::Expression(expr) => Some(machine.value(word, expr.ty)),
        Body::Statement(_) => None,
    };
    let globals =
        globals.iter().enumerate().map(|(slot, global)| machine.cell(&frame, slot, global.final_type)).collect();
    Ok(Finish { value, globals, order: machine.order })
}
