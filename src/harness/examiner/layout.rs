//! Breaks a made-up program into lines, as a person would: whatever fits a line stays on one.

use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, Token, tokens};

const WIDTH: usize = 74;

pub fn laid_out(text: &str, lang: Lang) -> String {
    let mut writer = Writer { tokens: tokens(text, lang).collect(), text: String::new() };
    let all = writer.tokens.len();
    if lang == Lang::Simp {
        writer.forms(0, all, 0);
    } else {
        writer.statements(0, all, 0);
    }
    writer.text.trim().to_owned() + "\n"
}

struct Writer<'t> {
    tokens: Vec<Token<'t>>,
    text: String,
}

impl Writer<'_> {
    /// The index after the token at `start`, or after the whole group that it opens.
    fn end_of(&self, start: usize) -> usize {
        let mut depth = 0;
        for (index, token) in self.tokens.iter().enumerate().skip(start) {
            depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
            if depth <= 0 {
                return index + 1;
            }
        }
        self.tokens.len()
    }

    /// Whether these tokens can go on the current line.
    fn fits(&self, start: usize, end: usize) -> bool {
        let used = self.text.len() - self.text.rfind('\n').map_or(0, |at| at + 1);
        let needed: usize =
            (start..end).map(|index| self.tokens[index].text.len() + usize::from(self.is_spaced(index))).sum();
        used + needed <= WIDTH && !self.tokens[start..end].iter().any(ends_line)
    }

    fn is_spaced(&self, index: usize) -> bool {
        let (Some(before), token) = (self.tokens[..index].last(), &self.tokens[index]) else { return false };
        let hugs = ["(", "["].contains(&before.text) || [")", "]", ";"].contains(&token.text);
        before.end() < token.start && !hugs
    }

    fn write(&mut self, start: usize, end: usize) {
        for index in start..end {
            if self.is_spaced(index) && !self.text.ends_with([' ', '\n']) {
                self.text.push(' ');
            }
            self.text.push_str(self.tokens[index].text);
        }
    }

    fn new_line(&mut self, depth: usize) {
        self.text.truncate(self.text.trim_end().len());
        self.text += &format!("\n{}", "  ".repeat(depth));
    }

    /// xy and C--: a statement a line.
    fn statements(&mut self, mut at: usize, end: usize, depth: usize) {
        while at < end {
            let (token, next) = (self.tokens[at], self.end_of(at).min(end));
            if token.text == "{" && !self.fits(at, next) && next - at > 2 {
                self.write(at, at + 1);
                self.new_line(depth + 1);
                self.statements(at + 1, next - 1, depth + 1);
                self.new_line(depth);
                self.write(next - 1, next);
            } else {
                self.write(at, next);
            }
            let else_follows = self.tokens.get(next).is_some_and(|token| token.text == "else");
            if ends_line(&token) || ([";", "{"].contains(&token.text) && !else_follows) {
                self.new_line(depth);
            }
            at = next;
        }
    }

    /// SIMP: a form a line. One that is too long keeps its first two parts on its first line.
    fn forms(&mut self, mut at: usize, end: usize, depth: usize) {
        while at < end {
            let next = self.end_of(at).min(end);
            self.new_line(depth);
            if self.fits(at, next) || next - at < 4 {
                self.write(at, next);
            } else {
                let second_ends = self.end_of(self.end_of(at + 1).min(next - 2)).min(next - 1);
                self.write(at, second_ends);
                self.forms(second_ends, next - 1, depth + 1);
                self.write(next - 1, next);
            }
            at = next;
        }
    }
}

fn ends_line(token: &Token) -> bool {
    token.kind == Kind::Comment && !token.text.starts_with("/*")
}
