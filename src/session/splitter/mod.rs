//! Cuts a stream of lines into entries and commands. Typed, pasted and piped text all go through here.

mod group;
mod joining;
mod lines;
mod misspelt;
mod refused;
mod transcript;

pub use lines::{Lines, is_command};
pub use transcript::{split_prompt, typed_lines};

use crate::diagnostic::{Diagnostic, Error};
use crate::limits::SOURCE_BYTES;
use crate::source::Source;
use crate::syntax::Dialect;
use crate::syntax::ast::Unit;
use crate::syntax::scanner::Scanner;
use group::Group;
use joining::Joiner;
use lines::{Ahead, Look, cuts_off, unread_text};
use refused::Refused;

/// An entry up to this size is parsed again after every line, so that a mistake is found at once.
/// A longer one is parsed when it may have ended, or has doubled, which keeps the work linear.
const SMALL: usize = 2048;

/// An entry, or a command with its argument.
pub struct Item {
    pub text: String,
    /// Whether the lines ran out in the middle of it.
    pub unfinished: bool,
    /// Whether an `else` could still follow.
    pub open_if: bool,
    /// Of a refused entry, how many lines of code come after the one at which it was refused.
    pub skipped: usize,
    /// What parsing the entry gave, if that has been done.
    pub parsed: Option<Result<Unit, Diagnostic>>,
}

impl Item {
    pub fn unit(&self) -> Option<&Unit> {
        self.parsed.as_ref()?.as_ref().ok()
    }

    fn definitions(&self) -> Option<&Unit> {
        self.unit().filter(|unit| unit.only_defines() && !is_command(&self.text))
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
    /// The definitions that the last entry is made of, if it is several.
    group: Option<Group>,
    joiner: Joiner,
}

impl Splitter {
    pub fn next(&mut self, lines: &mut dyn Lines, context: &Context) -> Option<Item> {
        self.group = None;
        let item = self.single(lines, context)?;
        let Some(unit) = item.definitions() else { return Some(item) };
        let group = self.with_callees(&item.text, unit, lines, context);
        let Some(text) = group.text() else { return Some(item) };
        self.group = Some(group);
        Some(Item { text, parsed: None, ..item })
    }

    /// For the `error` of the last entry. If that was several definitions, the sound ones will come again.
    /// Gives the names of those that are lost because they call one that has a mistake.
    pub fn sort_out(&mut self, error: &Error, lines: &mut dyn Lines) -> Vec<String> {
        self.group.take().map_or(Vec::new(), |group| group.sort_out(error, lines))
    }

    /// Takes the definitions that follow `first`, for as long as some that are called are missing.
    fn with_callees(&mut self, text: &str, first: &Unit, lines: &mut dyn Lines, context: &Context) -> Group {
        let (mut group, mut for_later) = (Group::default(), Vec::new());
        group.add(text, first, context.has_function);
        while !group.is_complete()
            && let Some(next) = self.single(lines, context)
        {
            match next.definitions().filter(|unit| unit.is_empty() || unit.listing.lang == first.listing.lang) {
                Some(unit) if group.is_redefined_by(unit) => for_later.push(next.text),
                Some(unit) => group.add(&next.text, unit, context.has_function),
                None => {
                    for_later.push(next.text);
                    break;
                }
            }
        }
        for_later.iter().rev().for_each(|text| unread_text(lines, text));
        group
    }

    fn single(&mut self, lines: &mut dyn Lines, context: &Context) -> Option<Item> {
        let line = lines.next_line()?;
        let text = split_prompt(&line, context.has_variable).map(|(_, typed)| typed.to_owned()).unwrap_or(line);
        let mut item = Item { text, unfinished: false, open_if: false, skipped: 0, parsed: None };
        let start = if is_command(&item.text) { (context.entry_in_command)(&item.text) } else { Some(0) };
        let Some(start) = start else { return Some(item) };
        let mut scanner = Scanner::of(context.dialect.likely(&item.text[start..]), &item.text[start..]);
        let mut parsed = 0;
        loop {
            let size = item.text.len();
            let goes_on = goes_on(&item.text[start..], scanner, lines, context);
            if size > SOURCE_BYTES || (!goes_on && (size <= SMALL || size >= 2 * parsed || scanner.may_end())) {
                parsed = size;
                match context.dialect.parse_entry(&Source::new(&context.name, &item.text[start..])) {
                    Err(refusal) if refusal.unfinished => {}
                    Err(refusal) => {
                        item.parsed = Some(Err(refusal.error));
                        return Some(Refused::new(item, start, scanner).with_its_rest(lines, context));
                    }
                    // The checker will refuse it, for a name that means nothing.
                    Ok(unit) if misspelt::ending(&item.text[start..], unit.listing.lang, context).is_some() => {
                        item.parsed = Some(Ok(unit));
                        return Some(Refused::new(item, start, scanner).with_its_rest(lines, context));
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
                Some(line) if cuts_off(&line, &scanner) => {
                    lines.unread(line);
                    return Some(item);
                }
                Some(line) => {
                    item.text = item.text + "\n" + &line;
                    follow_line(&mut scanner, &item.text[start..], &line, context);
                }
                None => return Some(Item { unfinished: true, ..item }),
            }
        }
    }
}

/// Lets `scanner` follow `line`, which has just been added to `text`. Says whether the line has any code.
fn follow_line(scanner: &mut Scanner, text: &str, line: &str, context: &Context) -> bool {
    let has_code = scanner.feed(line).is_some();
    // An entry may show its language only after its first line.
    if text.len() <= SMALL {
        let before = &text[..text.len() - line.len() - 1];
        let lang = context.dialect.likely(text);
        if lang != context.dialect.likely(before) {
            *scanner = Scanner::of(lang, text);
        }
    }
    has_code
}

/// Whether more belongs to `text`, even if the grammar would take it or refuse it as it is.
fn goes_on(text: &str, scanner: Scanner, lines: &mut dyn Lines, context: &Context) -> bool {
    let mut next_token = || Ahead::new(lines, scanner, Look::Waiting).first_token();
    let after_do = text.trim().strip_prefix("do").map(str::trim_start).filter(|_| !(context.has_variable)("do"));
    if after_do.is_some_and(|rest| rest.is_empty() || rest.starts_with('{')) {
        // Were it refused now, the `while (e);` that is typed next would run as a loop.
        let awaits_while = scanner.dos > 0 && next_token().is_none_or(|token| token == "while");
        return after_do == Some("") || !scanner.is_closed() || awaits_while;
    }
    // To SIMP, the `/*` of a pasted comment would be a name.
    let is_in_comment = scanner.unclosed == "/*" && text.trim_start().starts_with("/*");
    is_in_comment || (scanner.open_if() && next_token().is_some_and(|token| misspelt::stands_for_else(&token, context)))
}
