//! A mistake does not end an entry. If it did, the lines after the mistake would run as entries of their own.
//!
//! The grammar cannot say where wrong text ends, so brackets and keywords have to.

use super::lines::{Ahead, Lines, Look};
use super::misspelt::{self, Ending};
use super::{Context, Item, follow_line};
use crate::limits::SOURCE_BYTES;
use crate::memory::tree_depth;
use crate::syntax::Lang;
use crate::syntax::scanner::{Last, Scanner};
use crate::syntax::tokens::{Kind, code_tokens};

/// The signs of operators that stand between two operands, and the comma.
const BETWEEN_OPERANDS: [char; 11] = ['+', '-', '*', '/', '%', '<', '>', '=', '&', '|', ','];

/// What a refused entry still lacks.
#[derive(Clone, Copy, PartialEq)]
enum Lack {
    /// The end of a block, a list, a comment or a string. Every line is a part of the entry until then.
    Closer,
    /// The `)` of an expression or of a header.
    Parenthesis,
    /// The body of an `if`, an `else` or a loop, or the operand after an operator.
    NextLine,
    FunctionBody,
    /// The `while` of a `do`.
    While,
    Nothing,
}

pub struct Refused {
    item: Item,
    /// Where in the item's text the entry starts.
    start: usize,
    scanner: Scanner,
    /// Whether no line has been added to the entry's first.
    is_one_line: bool,
    /// Whether the last line with code ends in an operator.
    ends_in_operator: bool,
}

impl Refused {
    /// The entry starts at `start` in the text of `item`, and `scanner` has followed it.
    pub fn new(item: Item, start: usize, mut scanner: Scanner) -> Refused {
        let text = &item.text[start..];
        // SIMP would take each `;` in a block of another language for a comment, and miss the `}` after it.
        let first = code_tokens(text, scanner.lang).next();
        if scanner.lang.about().has_lists() && first.is_some_and(|token| token.kind == Kind::Word || token.text == "{")
        {
            scanner = Scanner::of(Lang::USUAL, text);
        }
        let (is_one_line, ends_in_operator) = (!text.contains('\n'), ends_in_operator(text, scanner.lang));
        Refused { item, start, scanner, is_one_line, ends_in_operator }
    }

    /// The item, with all the lines that belong to it.
    pub fn with_its_rest(mut self, lines: &mut dyn Lines, context: &Context) -> Item {
        self.scanner.awaits_body |= self.ends_in_header(&self.item.text[self.start..], context);
        while let Some(part) = self.next_part(lines, context) {
            part.iter().for_each(|line| self.add(line, context));
        }
        let unfinished = self.lack() != Lack::Nothing && !self.is_too_deep();
        Item { unfinished, open_if: self.scanner.open_if(), ..self.item }
    }

    fn add(&mut self, line: &str, context: &Context) {
        self.is_one_line = false;
        // What is too long for an entry is not kept, so that endless text cannot fill the memory.
        if self.item.text.len() <= SOURCE_BYTES {
            self.item.text.push('\n');
            self.item.text.push_str(line);
        }
        if follow_line(&mut self.scanner, &self.item.text[self.start..], line, context) {
            self.item.skipped += 1;
            self.ends_in_operator = ends_in_operator(line, self.scanner.lang);
            self.scanner.awaits_body |= self.ends_in_header(line, context);
        }
    }

    fn ends_in_header(&self, text: &str, context: &Context) -> bool {
        misspelt::ending(text, self.scanner.lang, context) == Some(Ending::Header)
    }

    fn lack(&self) -> Lack {
        let scanner = self.scanner;
        let is_in_list = scanner.lang.about().has_lists() && scanner.round > 0;
        if scanner.braces > 0 || is_in_list || !scanner.unclosed.is_empty() {
            Lack::Closer
        } else if scanner.round > 0 {
            Lack::Parenthesis
        } else if scanner.awaits_body || (scanner.last == Last::Operator && self.ends_in_operator) {
            Lack::NextLine
        } else if scanner.last == Last::Bracket && is_signature(&self.item.text[self.start..], scanner.lang) {
            Lack::FunctionBody
        } else if scanner.dos > 0 {
            Lack::While
        } else {
            Lack::Nothing
        }
    }

    /// So many brackets are themselves the mistake, and there is no use in waiting for their partners.
    fn is_too_deep(&self) -> bool {
        self.scanner.braces + self.scanner.round > tree_depth() as usize
    }

    /// The next lines, if they belong to the entry.
    fn next_part(&self, lines: &mut dyn Lines, context: &Context) -> Option<Vec<String>> {
        if self.is_too_deep() {
            let look = if self.is_one_line { Look::Now } else { Look::Waiting };
            return rest_of_too_deep(Ahead::new(lines, self.scanner, look));
        }
        let lack = self.lack();
        // An entry that lacks nothing is owed its answer now, unless an `else` may come.
        let look = if lack == Lack::Nothing && !self.scanner.open_if() { Look::Now } else { Look::Waiting };
        let mut ahead = Ahead::new(lines, self.scanner, look);
        if lack == Lack::Closer {
            ahead.line()?;
            return Some(ahead.take());
        }
        let token = ahead.first_token()?;
        let token = if misspelt::stands_for_else(&token, context) { "else" } else { &token };
        let belongs = self.goes_on_with(lack, token, ahead.seen().last()?);
        belongs.then(|| ahead.take())
    }

    /// Whether `line`, which starts with `token`, is the entry's next.
    fn goes_on_with(&self, lack: Lack, token: &str, line: &str) -> bool {
        let scanner = self.scanner;
        let is_indented = scanner.is_indented(line);
        match lack {
            Lack::Closer | Lack::NextLine => true,
            // After `f(1 +* 2`, a line that starts with a name shows that the `)` was forgotten too.
            Lack::Parenthesis => {
                let is_new = scanner.last.ends_operand() && token.starts_with(char::is_alphanumeric) && !is_indented;
                !(is_new && self.is_one_line && !scanner.awaits_body)
            }
            _ if token == "else" => scanner.open_if(),
            _ if token == "while" && scanner.dos > 0 => true,
            _ if scanner.last == Last::End => false,
            _ => {
                let ends_statement = code_tokens(line, scanner.lang).any(|token| token.text == ";");
                token == "{" || is_indented || (token.starts_with(BETWEEN_OPERANDS) && ends_statement)
            }
        }
    }
}

/// A line that only opens more brackets, or else the lines up to where the brackets close, if they do.
fn rest_of_too_deep(mut ahead: Ahead) -> Option<Vec<String>> {
    if ahead.line()?.trim().trim_matches(['{', '(']).is_empty() {
        return Some(ahead.take());
    }
    let mut bytes = 0;
    while !ahead.scanner.is_closed() {
        bytes += ahead.line()?.len() + 1;
        if bytes > SOURCE_BYTES {
            return None;
        }
    }
    Some(ahead.take())
}

fn ends_in_operator(text: &str, lang: Lang) -> bool {
    code_tokens(text, lang).last().is_some_and(|token| token.text.ends_with(BETWEEN_OPERANDS))
}

/// Whether `text` starts as a function does, even with a type that is misspelt or left out.
fn is_signature(text: &str, lang: Lang) -> bool {
    let about = lang.about();
    let is_type = |word: &str| about.types.contains(&word);
    let is_name = |word: &str| word.starts_with(char::is_alphabetic) && !about.keywords.contains(&word);
    let words: Vec<&str> = code_tokens(text, lang).take(3).map(|token| token.text).collect();
    match words[..] {
        _ if about.types.is_empty() => false,
        [first, _, third] if is_type(first) => third != "=" && third != ",",
        [first, "(", third] => is_name(first) && is_type(third),
        [first, second, "("] => is_name(first) && is_name(second),
        _ => false,
    }
}
