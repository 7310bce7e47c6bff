//! Cuts a stream of lines into entries and commands. Typed, pasted and piped text all go through here.

use std::collections::{HashSet, VecDeque};

use super::scanner::Scanner;
use crate::diagnostic::Diagnostic;
use crate::limits::SOURCE_BYTES;
use crate::source::Source;
use crate::syntax::ast::Unit;
use crate::syntax::{Dialect, Lang};
use crate::text::is_space;

/// An entry up to this size is parsed again after every line, so that a mistake is refused at once.
/// A longer one is parsed when it may have ended, or has doubled, which keeps the work linear.
const SMALL: usize = 2048;

pub trait Lines {
    fn next_line(&mut self) -> Option<String>;
    /// Puts a line back, to be the next.
    fn unread(&mut self, line: String);
}

impl Lines for VecDeque<String> {
    fn next_line(&mut self) -> Option<String> {
        self.pop_front()
    }

    fn unread(&mut self, line: String) {
        self.push_front(line);
    }
}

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
    /// Where in a command's line an entry starts, if the command takes one.
    pub entry_in_command: fn(&str) -> Option<usize>,
}

#[derive(Default)]
pub struct Splitter {
    /// A refused entry whose brackets are still open, and whether it was long.
    refused: Option<(Scanner, bool)>,
}

pub fn is_command(line: &str) -> bool {
    line.trim_start_matches(is_space).strip_prefix(':').is_some_and(|rest| !rest.starts_with('='))
}

impl Splitter {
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

    /// The rest of a refused function must not run as entries of its own. But the mistake may have been to
    /// leave a bracket open, so only lines that look like its inside are taken for that; or, after a long
    /// start, all lines up to where the brackets do close.
    fn skip_refused(&mut self, lines: &mut dyn Lines) {
        let Some((mut scanner, long)) = self.refused.take() else { return };
        let (mut doubtful, mut bytes) = (Vec::new(), 0);
        while scanner.depth > 0
            && bytes <= 4 * SOURCE_BYTES
            && let Some(line) = lines.next_line()
        {
            let is_inside = line.is_empty()
                || line.starts_with(|c| is_space(c) || "})]".contains(c))
                || line.trim_matches(['{', '(']).is_empty();
            if is_command(&line) || !(is_inside || long) {
                lines.unread(line);
                break;
            }
            scanner.feed(&line);
            if !is_inside || !doubtful.is_empty() {
                bytes += line.len() + 1;
                doubtful.push(line);
            }
        }
        if scanner.depth > 0 {
            doubtful.into_iter().rev().for_each(|line| lines.unread(line));
        }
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
        let mut item = Item { text: lines.next_line()?, unfinished: false, open_if: false, parsed: None };
        let start = if is_command(&item.text) { (context.entry_in_command)(&item.text) } else { Some(0) };
        let Some(start) = start else { return Some(item) };
        let mut scanner = Scanner::new(context.dialect.likely(&item.text[start..]));
        scanner.feed(&item.text[start..]);
        let mut parsed = 0;
        loop {
            let size = item.text.len();
            let joins_else = scanner.open_if() && scanner.may_end() && else_follows(lines, scanner.lang);
            if size > SOURCE_BYTES || (!joins_else && (size <= SMALL || size >= 2 * parsed || scanner.may_end())) {
                parsed = size;
                match context.dialect.parse_entry(&Source::new(&context.name, &item.text[start..])) {
                    Err(refusal) if refusal.unfinished => {}
                    result => {
                        self.refused = result.is_err().then_some((scanner, size > SMALL && item.text.contains('\n')));
                        return Some(Item {
                            open_if: scanner.open_if() && scanner.may_end(),
                            parsed: Some(result.map_err(|refusal| refusal.error)),
                            ..item
                        });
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
                    scanner.feed(&line);
                    item.text = item.text + "\n" + &line;
                }
                None => return Some(Item { unfinished: true, ..item }),
            }
        }
    }
}

/// Looks past blank lines and comments, and leaves the lines as they were.
fn else_follows(lines: &mut dyn Lines, lang: Lang) -> bool {
    let (mut seen, mut scanner) = (Vec::new(), Scanner::new(lang));
    while scanner.starts_with_else.is_none()
        && let Some(line) = lines.next_line()
    {
        scanner.feed(&line);
        seen.push(line);
    }
    seen.into_iter().rev().for_each(|line| lines.unread(line));
    scanner.starts_with_else == Some(true)
}
