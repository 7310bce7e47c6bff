//! Cuts a stream of lines into entries and commands. Typed, pasted and piped text all go through here.

mod joining;
mod lines;
mod refused;
mod scanner;
mod transcript;

use std::collections::HashSet;

pub use lines::{Lines, is_command};
pub use transcript::typed_lines;

use crate::diagnostic::Diagnostic;
use crate::limits::SOURCE_BYTES;
use crate::source::Source;
use crate::syntax::Dialect;
use crate::syntax::ast::Unit;
use joining::Joiner;
use lines::Ahead;
use refused::Refused;
use scanner::Scanner;

/// An entry up to this size is parsed again after every line, so that a mistake is refused at once.
/// A longer one is parsed when it may have ended, or has doubled, which keeps the work linear.
const SMALL: usize = 2048;

/// An entry, or a command with its argument.
pub struct Item {
    pub text: String,
    /// Whether the lines ran out in the middle of it.
    pub unfinished: bool,
    /// Whether an `else` could still follow.
    pub open_if: bool,
    /// What parsing the entry gave, if that has been done.
    pub parsed: Option<Result<Unit, Diagnostic>>,
}

impl Item {
    pub fn unit(&self) -> Option<&Unit> {
        self.parsed.as_ref()?.as_ref().ok()
    }
}

/// What the splitter needs to know of the prompt.
pub struct Context<'c> {
    /// What errors will call the entry.
    pub name: String,
    pub dialect: Dialect,
    pub has_function: &'c dyn Fn(&str) -> bool,
    pub has_variable: &'c dyn Fn(&str) -> bool,
    /// Where in a command's line an entry starts, if the command takes one.
    pub entry_in_command: fn(&str) -> Option<usize>,
}

#[derive(Default)]
pub struct Splitter {
    /// The last entry, if it was refused.
    refused: Option<Refused>,
    joiner: Joiner,
}

impl Splitter {
    /// Drops the rest of the last entry if it was refused. Counts the lines dropped that looked like entries.
    pub fn skip_refused(&mut self, lines: &mut dyn Lines) -> usize {
        self.refused.take().map_or(0, |refused| refused.skip_rest(lines))
    }

    pub fn next(&mut self, lines: &mut dyn Lines, context: &Context) -> Option<Item> {
        self.skip_refused(lines);
        let mut item = self.single(lines, context)?;
        if let Some(unit) = item.unit().filter(|unit| !is_command(&item.text) && unit.only_defines()) {
            let callees = self.callees(unit, lines, context);
            item.parsed.take_if(|_| !callees.is_empty());
            item.text.push_str(&callees);
        }
        Some(item)
    }

    /// As in a file, a function may call one that is defined further on: this takes the definitions that
    /// follow `unit`, for as long as some that are called are missing.
    fn callees(&mut self, unit: &Unit, lines: &mut dyn Lines, context: &Context) -> String {
        let (mut defined, mut missing, mut text) = (HashSet::new(), HashSet::new(), String::new());
        let mut is_complete = |unit: &Unit| {
            for definition in &unit.definitions {
                missing.remove(definition.name());
                defined.insert(definition.name().to_owned());
            }
            let called = unit.findings.calls.iter().map(|&name| unit.listing.source.slice(name));
            missing.extend(
                called.filter(|name| !defined.contains(*name) && !(context.has_function)(name)).map(String::from),
            );
            missing.is_empty()
        };
        let mut done = is_complete(unit);
        while !done && let Some(next) = self.single(lines, context) {
            let fits =
                |other: &&Unit| other.only_defines() && (other.is_empty() || other.listing.lang == unit.listing.lang);
            match next.unit().filter(fits).filter(|_| !is_command(&next.text)) {
                Some(other) => done = is_complete(other),
                None => {
                    self.refused = None;
                    next.text.rsplit('\n').for_each(|line| lines.unread(line.into()));
                    break;
                }
            }
            text = text + "\n" + &next.text;
        }
        text
    }

    fn single(&mut self, lines: &mut dyn Lines, context: &Context) -> Option<Item> {
        let line = lines.next_line()?;
        let text = transcript::after_prompt(&line, context.has_variable).map(String::from).unwrap_or(line);
        let mut item = Item { text, unfinished: false, open_if: false, parsed: None };
        let start = if is_command(&item.text) { (context.entry_in_command)(&item.text) } else { Some(0) };
        let Some(start) = start else { return Some(item) };
        let mut scanner = Scanner::of(context.dialect.likely(&item.text[start..]), &item.text[start..]);
        let mut parsed = 0;
        loop {
            let size = item.text.len();
            let joins_else =
                scanner.open_if() && Ahead::new(lines, true).first_token(scanner.lang).as_deref() == Some("else");
            if size > SOURCE_BYTES || (!joins_else && (size <= SMALL || size >= 2 * parsed || scanner.may_end())) {
                parsed = size;
                match context.dialect.parse_entry(&Source::new(&context.name, &item.text[start..])) {
                    Err(refusal) if refusal.unfinished => {}
                    Err(refusal) => {
                        self.refused = Some(Refused { scanner, long: size > SMALL && item.text.contains('\n') });
                        return Some(Item { parsed: Some(Err(refusal.error)), ..item });
                    }
                    Ok(unit) => {
                        let rest = self.joiner.rest_of(&item.text[start..], scanner, lines, context);
                        if rest.is_empty() {
                            return Some(Item { open_if: scanner.open_if(), parsed: Some(Ok(unit)), ..item });
                        }
                        for line in rest {
                            scanner.feed(&line);
                            item.text = item.text + "\n" + &line;
                        }
                        continue;
                    }
                }
            }
            match lines.next_line() {
                // A command ends an unfinished entry, unless it is inside a comment or a string.
                Some(line) if is_command(&line) && scanner.unclosed.is_empty() => {
                    lines.unread(line);
                    return Some(item);
                }
                Some(line) => {
                    item.text = item.text + "\n" + &line;
                    // An entry may show its language only after its first line.
                    let lang = if item.text.len() <= SMALL {
                        context.dialect.likely(&item.text[start..])
                    } else {
                        scanner.lang
                    };
                    if lang == scanner.lang {
                        scanner.feed(&line);
                    } else {
                        scanner = Scanner::of(lang, &item.text[start..]);
                    }
                }
                None => return Some(Item { unfinished: true, ..item }),
            }
        }
    }
}
