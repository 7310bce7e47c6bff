//! Finds the SIMP programs that are quoted among Racket code. None of that code is evaluated.

use super::data::{first_with, forms_of, head_of, is_form, items, quoted_program};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::source::{Source, Span};
use crate::syntax::reader::{Pair, Parts, Read, Reader, span_of};
use crate::syntax::tokens::{Kind, tokens};
use crate::syntax::{Lang, Rule};
use crate::text::{clip, count, join, quote};

/// Programs listed when one must be picked.
const MOST_LISTED: usize = 200;

pub struct Program<'i> {
    forms: Vec<Pair<'i>>,
    span: Span,
    /// The names of the `define`s around it, outermost first.
    names: Vec<&'i str>,
}

impl Program<'_> {
    /// `LINE:COLUMN`, which picks this program even if it shares its line and has no name.
    pub fn place(&self, source: &Source) -> String {
        format!("{}:{}", source.line(self.span), source.column(self.span))
    }

    fn answers_to(&self, word: &str, source: &Source) -> bool {
        self.names.contains(&word) || word.parse() == Ok(source.line(self.span)) || word == self.place(source)
    }

    fn is_one_function(&self) -> bool {
        matches!(self.forms.as_slice(), [only] if head_of(only) == "fun")
    }
}

/// The forms of the program in a file whose top-level data are `data`. The word `choice` picks one of several.
pub fn program_of<'i>(r: &Reader, data: Vec<Pair<'i>>, choice: Option<&str>) -> Read<Vec<Pair<'i>>> {
    let all = programs(r.source, &data);
    if all.is_empty() {
        return match (racket_code(&data), choice) {
            (Some(code), _) => Err(only_in_comments(r, &data).unwrap_or_else(|| no_program(r, code))),
            (None, Some(word)) => Err(usage(format!(
                "{} picks nothing: only an xy program takes an argument, and this file is one SIMP program",
                quote(word)
            ))),
            (None, None) => Ok(data.into_iter().flat_map(forms_of).collect()),
        };
    }
    if choice.is_none() && is_plain(&data, &all) {
        return Ok(data.into_iter().flat_map(forms_of).collect());
    }
    let chosen: Vec<&Program> =
        all.iter().filter(|program| choice.is_none_or(|word| program.answers_to(word, r.source))).collect();
    let name = &r.source.name;
    let (problem, candidates) = match (chosen.as_slice(), choice) {
        ([only], _) => return Ok(only.forms.clone()),
        ([], Some(word)) => (format!("{name} has no program {}", quote(word)), all.iter().collect()),
        (_, Some(word)) => {
            (format!("{} could be any of {} in {name}", quote(word), count(chosen.len(), "program")), chosen)
        }
        (_, None) => (format!("{name} has {}", count(all.len(), "SIMP program")), chosen),
    };
    Err(usage(problem).help(listing(r, &candidates)))
}

/// The programs that a file offers a choice of: none if it is simply one SIMP text.
pub fn choices<'i>(source: &Source, data: &[Pair<'i>]) -> Vec<Program<'i>> {
    let all = programs(source, data);
    if is_plain(data, &all) { Vec::new() } else { all }
}

fn programs<'i>(source: &Source, data: &[Pair<'i>]) -> Vec<Program<'i>> {
    let mut found = Vec::new();
    // A long program with no quote in it need not be searched.
    if source.text.contains(['\'', '`']) || source.text.contains("quote") {
        for datum in data {
            search(datum.clone(), &mut Vec::new(), &mut found);
        }
    }
    found
}

fn search<'i>(mut pair: Pair<'i>, names: &mut Vec<&'i str>, found: &mut Vec<Program<'i>>) {
    // Only brackets have a limit on their depth, so a run of prefixes is followed without recursion.
    loop {
        if let Some(forms) = whole_program(&pair) {
            // With a `,` inside, it is a pattern or a template of the compiler's.
            if first_with(&forms, &[Rule::racket_unquoted]).is_none() {
                return found.push(Program { forms, span: span_of(&pair), names: names.clone() });
            }
            if pair.as_rule() == Rule::simp_list {
                return;
            }
        }
        if pair.as_rule() == Rule::simp_list {
            break;
        }
        let Some(inner) = Parts::of(pair).next() else { return };
        pair = inner;
    }
    let outer = names.len();
    names.extend(defined_name(&pair));
    for item in Parts::of(pair) {
        search(item, names, found);
    }
    names.truncate(outer);
}

/// Every program has a `vars`. Without one, `'(fun (z) …)` is a term of the course's other language, Faux Racket.
fn whole_program<'i>(pair: &Pair<'i>) -> Option<Vec<Pair<'i>>> {
    let has_vars =
        |form: &Pair| head_of(form) == "vars" || Parts::of(form.clone()).any(|part| head_of(&part) == "vars");
    quoted_program(pair).filter(|forms| forms.iter().any(has_vars))
}

/// The name in `(define name …)` or `(define (name …) …)`.
fn defined_name<'i>(pair: &Pair<'i>) -> Option<&'i str> {
    if head_of(pair) != "define" {
        return None;
    }
    let target = items(pair)?.nth(1)?;
    Some(if target.as_rule() == Rule::simp_list { head_of(&target) } else { target.as_str() })
}

/// Whether the file is one SIMP text, whose forms may each have a quote in front.
fn is_plain(data: &[Pair], programs: &[Program]) -> bool {
    let at_the_top = data.iter().filter(|datum| whole_program(datum).is_some()).count();
    let whole_programs = programs.iter().filter(|program| !program.is_one_function()).count();
    let only_simp = data.iter().cloned().flat_map(forms_of).all(|form| is_form(&form));
    only_simp && at_the_top == programs.len() && whole_programs <= 1
}

/// The first form that shows a file to be Racket code, and not SIMP with a mistake.
fn racket_code<'d, 'i>(data: &'d [Pair<'i>]) -> Option<&'d Pair<'i>> {
    let starts = ["define", "require", "provide", "struct", "module"];
    if ["vars", "fun"].contains(&head_of(data.first()?)) {
        return None;
    }
    data.iter().find(|datum| starts.iter().any(|start| head_of(datum).starts_with(start)))
}

/// The error for code that has a program only in a comment, or after `#;` between its `data`.
fn only_in_comments(r: &Reader, data: &[Pair]) -> Option<Diagnostic> {
    let text = &r.source.text;
    let comments: Vec<Span> =
        tokens(text, Lang::Simp).filter(|token| token.kind == Kind::Comment).map(|token| token.span()).collect();
    let code: Vec<Span> = data.iter().map(span_of).collect();
    let is_in = |spans: &[Span], at: usize| {
        spans.get(spans.partition_point(|span| span.range().end <= at)).is_some_and(|span| span.range().contains(&at))
    };
    let (at, start) = text.match_indices("(vars").find(|&(at, _)| is_in(&comments, at) || !is_in(&code, at))?;
    let error =
        r.error(Span::new(at, at + start.len()), "this is Racket code, and its only SIMP programs are in comments");
    Some(error.help("take the one to run out of its comment, or copy it to a file of its own"))
}

fn no_program(r: &Reader, code: &Pair) -> Diagnostic {
    r.error(span_of(code), "this is Racket code, and there is no SIMP program in it").help(
        "among Racket code, a program is `'(vars […] …)` or `'((fun …) …)`: quoted, with no `,` inside. \
         SIMP itself declares variables with `vars`, and functions with `fun`",
    )
}

fn usage(message: String) -> Diagnostic {
    Diagnostic::new(ErrorKind::Usage, message)
}

fn listing(r: &Reader, programs: &[&Program]) -> String {
    let line_of = |program: &Program| r.source.line(program.span);
    let describe = |program: &&Program| {
        let shares_line = programs.iter().filter(|other| line_of(other) == line_of(program)).count() > 1;
        let place = if shares_line { program.place(r.source) } else { line_of(program).to_string() };
        match program.names.last() {
            Some(name) => format!("  line {place}: {}", clip(name, 60)),
            None => format!("  line {place}: {}", clip(&join(r.text(program.span).split_whitespace(), " "), 50)),
        }
    };
    let more = if programs.len() > MOST_LISTED { "\n  …" } else { "" };
    let lines = join(programs.iter().take(MOST_LISTED).map(describe), "\n");
    format!("pick one by its name or its line's number, after the file's name:\n{lines}{more}")
}
