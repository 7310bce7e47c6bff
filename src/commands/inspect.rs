//! The commands that only look.

use super::command::{Command, Subject};
use super::words::Argument;
use super::workspace::Workspace;
use crate::check::tree::{Node, Stmt, StmtKind};
use crate::diagnostic::Error;
use crate::explain::outline;
use crate::text::{count, did_you_mean, quote};

pub const ENV: Command = Command {
    name: "env",
    usage: "[NAME...]",
    summary: "show variables",
    details: "In order of creation. A number of over 1,000 digits is shortened unless you name its variable.",
    subject: Subject::Words,
    run: env,
    ..Command::PLAIN
};

pub const FUNS: Command = Command {
    name: "funs",
    summary: "show function signatures",
    details: "Define a function again to replace it.",
    run: funs,
    ..Command::PLAIN
};

pub const OUTPUT: Command = Command {
    name: "output",
    summary: "show what programs printed",
    details: "The last 1 MiB is kept.",
    run: output,
    ..Command::PLAIN
};

pub const TYPE: Command = Command {
    name: "type",
    usage: "EXPR",
    summary: "show an expression's type",
    details: "Nothing is run.",
    subject: Subject::Entry,
    run: type_of,
    ..Command::PLAIN
};

pub const AST: Command = Command {
    name: "ast",
    usage: "ENTRY",
    summary: "show the syntax tree",
    details: "With the conversions that checking put in. Nothing is run.",
    subject: Subject::Entry,
    run: ast,
    ..Command::PLAIN
};

fn env(Workspace { session, console, .. }: &mut Workspace, names: &Argument) -> Result<(), Error> {
    if names.text.is_empty() {
        if session.variables().next().is_none() && console.is_interactive() {
            console.note("there are no variables yet");
        }
        return session.variables().try_for_each(|variable| console.show(&format!("{variable}\n")));
    }
    for name in names.text.split_whitespace() {
        let variable = session.variable(name).ok_or_else(|| {
            let help = did_you_mean(name, session.variables().map(|variable| variable.name()));
            Error::usage(format!("there is no variable {}", quote(name))).help(help)
        })?;
        let Some(value) = variable.value().cloned() else {
            console.show(&format!("{variable}\n"))?;
            continue;
        };
        // Millions of digits take seconds.
        let digits = console.busy(|console| console.interrupt.unless_raised(move || value.to_string()));
        console.show(&format!("{name} : {} = {}\n", variable.ty(), digits.ok_or_else(Error::interrupted)?))?;
    }
    Ok(())
}

fn funs(Workspace { session, console, .. }: &mut Workspace, _: &Argument) -> Result<(), Error> {
    if session.functions().next().is_none() && console.is_interactive() {
        console.note("there are no functions yet");
    }
    for function in session.functions() {
        let remark = if function.body.is_none() { " (prototype)" } else { "" };
        console.show(&format!("{}{remark}\n", function.signature()))?;
    }
    Ok(())
}

fn output(Workspace { session, console, .. }: &mut Workspace, _: &Argument) -> Result<(), Error> {
    let (text, dropped) = session.output.kept();
    if dropped > 0 {
        console
            .note(&format!("there was more: this is the last 1 MiB, without the earlier {}", count(dropped, "byte")));
    }
    console.write(text)?;
    console.end_line()
}

fn type_of(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let program = workspace.replay(argument.text)?.job.program;
    let (Node::Expr(expr) | Node::Stmt(Stmt { kind: StmtKind::Expr(expr), .. })) = program.root() else {
        return Err(Error::usage("only an expression has a type")
            .help(Some("`:derive --types` shows why a statement is well typed")));
    };
    workspace.console.show(&format!("{} : {}\n", program.listing.phrase(expr.span, 200), expr.ty))
}

fn ast(workspace: &mut Workspace, argument: &Argument) -> Result<(), Error> {
    let job = workspace.replay(argument.text)?.job;
    job.own_functions().try_for_each(|function| workspace.console.show(&outline::of_function(function)))?;
    if job.program.is_empty() {
        return Ok(());
    }
    workspace.console.show(&outline::of_node(job.program.root(), &job.program.listing))
}
