//! The commands that only look.

use super::{Repl, commands};
use crate::check::tree::{Node, Stmt, StmtKind};
use crate::diagnostic::Error;
use crate::explain::outline;
use crate::runtime::Host;
use crate::terminal::Console;
use crate::text::{count, did_you_mean, quote};

pub fn env(repl: &mut Repl, names: &str) -> Result<(), Error> {
    let Repl { session, console, .. } = repl;
    if names.is_empty() {
        if session.variables().next().is_none() && console.keyboard.is_some() {
            console.note("there are no variables yet");
        }
        return session.variables().try_for_each(|variable| console.show(&format!("{variable}\n")));
    }
    for name in names.split_whitespace() {
        let variable = session.variable(name).ok_or_else(|| {
            let help = did_you_mean(name, session.variables().map(|variable| variable.name()));
            Error::usage(format!("there is no variable {}", quote(name))).help(help)
        })?;
        // Millions of digits take seconds.
        let interrupt = console.interrupt.clone();
        let Some(value) = variable.value().cloned() else {
            console.show(&format!("{variable}\n"))?;
            continue;
        };
        let digits =
            console.busy(|_| interrupt.unless_raised(move || value.to_string())).ok_or_else(Error::interrupted)?;
        console.show(&format!("{name} : {} = {digits}\n", variable.ty()))?;
    }
    Ok(())
}

pub fn funs(repl: &mut Repl, _: &str) -> Result<(), Error> {
    if repl.session.functions().next().is_none() && repl.console.keyboard.is_some() {
        repl.console.note("there are no functions yet");
    }
    repl.session.functions().try_for_each(|function| {
        let remark = if function.body.is_none() { " (prototype)" } else { "" };
        repl.console.show(&format!("{}{remark}\n", function.signature()))
    })
}

pub fn output(repl: &mut Repl, _: &str) -> Result<(), Error> {
    let (text, dropped) = repl.session.output.kept();
    if dropped > 0 {
        repl.console
            .note(&format!("there was more: this is the last 1 MiB, without the earlier {}", count(dropped, "byte")));
    }
    repl.console.write(text).map_err(Console::failure)?;
    repl.console.end_line()
}

pub fn type_of(repl: &mut Repl, text: &str) -> Result<(), Error> {
    let program = commands::replay(repl, text)?.job.program;
    let (Node::Expr(expr) | Node::Stmt(Stmt { kind: StmtKind::Expr(expr), .. })) = program.root() else {
        return Err(Error::usage("only an expression has a type")
            .help(Some("`:derive --types` shows why a statement is well typed")));
    };
    repl.console.show(&format!("{} : {}\n", program.listing.phrase(expr.span, 200), expr.ty))
}

pub fn ast(repl: &mut Repl, text: &str) -> Result<(), Error> {
    let job = commands::replay(repl, text)?.job;
    job.own_functions().try_for_each(|function| repl.console.show(&outline::of_function(function)))?;
    if job.program.is_empty() {
        return Ok(());
    }
    repl.console.show(&outline::of_node(job.program.root(), &job.program.listing))
}
