//! Breakpoints and watches.

use std::rc::Rc;

use crate::check::tree::Node;
use crate::diagnostic::Error;
use crate::engine::Job;
use crate::explain::timeline::{Breakpoint, Timeline};
use crate::syntax::Listing;
use crate::text::{did_you_mean, join, quote};

/// `place` is a function's name, or a line's number.
pub fn add_breakpoint(timeline: &mut Timeline, place: &str) -> Result<(), Error> {
    let job = &timeline.replay.job;
    let breakpoint = match (place.parse(), job.functions.named(place), &timeline.now.mark) {
        (Ok(line), _, mark) => Breakpoint::Line(text_with(line, job, mark.as_ref().map(|mark| &mark.0))?, line),
        (_, Some(_), _) if place == "main" && job.program.is_main => {
            let first = job.program.root().children().into_iter().find(|node| matches!(node, Node::Stmt(_)));
            let start = first.filter(|_| job.program.root().rule() == "Seq").unwrap_or(job.program.root());
            Breakpoint::Line(job.program.listing.clone(), job.program.listing.source.line(start.span()))
        }
        (_, Some(function), _) => Breakpoint::Function(function.name.clone()),
        _ => {
            let help = did_you_mean(place, job.functions.iter().map(|function| &*function.name));
            return Err(
                Error::usage(format!("`break` takes a line's number or a function, not {}", quote(place))).help(help)
            );
        }
    };
    if !timeline.breakpoints.iter().any(|other| is_same(other, &breakpoint)) {
        timeline.breakpoints.push(breakpoint);
    }
    Ok(())
}

fn is_same(a: &Breakpoint, b: &Breakpoint) -> bool {
    match (a, b) {
        (Breakpoint::Line(a, at), Breakpoint::Line(b, other)) => at == other && Rc::ptr_eq(a, b),
        (Breakpoint::Function(a), Breakpoint::Function(b)) => a == b,
        _ => false,
    }
}

/// The text that a line's number is about: the one that is `shown`, or else the only one with a statement there.
fn text_with(line: usize, job: &Job, shown: Option<&Rc<Listing>>) -> Result<Rc<Listing>, Error> {
    let mut texts: Vec<&Rc<Listing>> = Vec::new();
    let mut pending = vec![(job.program.root(), &job.program.listing)];
    for function in job.functions.iter() {
        pending.extend(function.body.iter().map(|body| (Node::Stmt(body), function.listing())));
        if function.listing().source.line(function.definition.function.name) == line {
            texts.push(function.listing());
        }
    }
    while let Some((node, listing)) = pending.pop() {
        if !["Block", "Seq"].contains(&node.rule()) && listing.source.line(node.span()) == line {
            texts.push(listing);
        }
        pending.extend(node.children().into_iter().map(|child| (child, listing)));
    }
    let first = texts.first().ok_or_else(|| Error::usage(format!("no statement starts on line {line}")))?;
    match shown.filter(|shown| texts.iter().any(|text| Rc::ptr_eq(text, shown))) {
        Some(shown) => Ok(shown.clone()),
        None if texts.iter().all(|text| Rc::ptr_eq(text, first)) => Ok((*first).clone()),
        None => Err(Error::usage(format!("several entries have a line {line}"))
            .help(Some("`break NAME` stops in a function, and there a number means one of its lines"))),
    }
}

pub fn add_watch(timeline: &mut Timeline, name: &str) -> Result<(), Error> {
    let Job { program, functions, .. } = &timeline.replay.job;
    let mut listings: Vec<&Rc<Listing>> =
        functions.iter().map(|function| function.listing()).chain([&program.listing]).collect();
    listings.dedup_by(|a, b| Rc::ptr_eq(a, b));
    let words = || listings.iter().flat_map(|listing| listing.words());
    if !words().any(|word| word == name) {
        let help = did_you_mean(name, words());
        return Err(Error::usage(format!("the program has no variable {}", quote(name))).help(help));
    }
    timeline.watched.insert(name.into());
    Ok(())
}

/// Removes those with this line or name, or with none given all.
pub fn delete(timeline: &mut Timeline, which: &str) {
    let is_meant = |name: &str| which.is_empty() || name == which;
    timeline.watched.retain(|name| !is_meant(name));
    timeline.breakpoints.retain(|stop| match stop {
        Breakpoint::Line(_, line) => !is_meant(&line.to_string()),
        Breakpoint::Function(name) => !is_meant(name),
    });
}

pub fn list(timeline: &Timeline) -> String {
    let watches = timeline.watched.iter().map(|name| format!("watching {name}"));
    let stops = join(timeline.breakpoints.iter().map(Breakpoint::to_string).chain(watches), ", ");
    format!("{}\n", if stops.is_empty() { "no breakpoints or watches" } else { &stops })
}
