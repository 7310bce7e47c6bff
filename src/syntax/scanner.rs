//! Knows where statements end, by following brackets line by line. It has to make sense of wrong text too.

use super::Lang;
use super::tokens::{Kind, Token, code_tokens, tokens};
use crate::text::is_space;

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(is_space).len()
}

fn starts_definition(line: &str, lang: Lang) -> bool {
    let words: Vec<&str> = code_tokens(line, lang).take(3).map(|token| token.text).collect();
    (lang.about().starts_function)(&words)
}

/// What the last token was.
#[derive(Clone, Copy, PartialEq)]
pub enum Last {
    /// A name, a literal, or anything else that a statement could stop at if its `;` were left out.
    Operand,
    /// An operator after an operand.
    Operator,
    /// An operator with no operand before it.
    Prefix,
    /// `if`, `while` or `for`.
    Keyword,
    /// `else`, or the `)` after a condition: a statement must follow.
    Header,
    /// Any other `)`.
    Bracket,
    /// xy's `read`, `write` or `print`, which alone is a name.
    Verb,
    OpenBrace,
    /// `;` or `}`.
    End,
}

#[derive(Clone, Copy)]
pub struct Scanner {
    pub lang: Lang,
    /// Among lists, every kind of bracket counts as round.
    pub braces: usize,
    pub round: usize,
    /// How the comment or string that is still open began.
    pub unclosed: &'static str,
    pub last: Last,
    /// Whether an open block has gone on past the line of its `{`.
    pub block_spans_lines: bool,
    /// Whether a `;` has shown that a `(` will never be closed.
    pub lost_bracket: bool,
    /// The `if`s outside braces that have no `else`.
    ifs: usize,
    /// The `do`s outside braces that have no `while`. C-- has none, but a refused one should be refused whole.
    pub dos: usize,
    /// How far the entry's first line is indented.
    margin: usize,
    /// Whether a definition could be a part of the entry, as it is of a SIMP list of functions.
    may_hold_definitions: bool,
    in_header: bool,
    in_for: bool,
}

impl Scanner {
    /// A scanner that has followed `text`, the start of an entry.
    pub fn of(lang: Lang, text: &str) -> Scanner {
        let mut scanner = Scanner {
            lang,
            braces: 0,
            round: 0,
            unclosed: "",
            last: Last::End,
            block_spans_lines: false,
            lost_bracket: false,
            ifs: 0,
            dos: 0,
            margin: indentation(text),
            may_hold_definitions: lang.about().has_lists() && !starts_definition(text, lang),
            in_header: false,
            in_for: false,
        };
        for line in text.split('\n') {
            scanner.feed(line);
        }
        scanner
    }

    /// Follows one more line, and gives its first token.
    pub fn feed(&mut self, line: &str) -> Option<String> {
        let text = format!("{} {line}", std::mem::take(&mut self.unclosed));
        let (mut first, was_in_block) = (None, self.braces > 0);
        for token in tokens(&text, self.lang) {
            if !token.closed {
                self.unclosed =
                    ["/*", "#|", "\""].into_iter().find(|opener| token.text.starts_with(opener)).unwrap_or("");
            }
            if token.kind != Kind::Comment {
                self.follow(&token);
                first.get_or_insert_with(|| token.text.to_owned());
            }
        }
        if first.is_some() {
            self.block_spans_lines = self.braces > 0 && (was_in_block || self.last == Last::OpenBrace);
        }
        first
    }

    pub(super) fn follow(&mut self, token: &Token) {
        match token.kind {
            _ if !self.lang.about().has_lists() => self.follow_braces(token),
            Kind::Open => self.round += 1,
            Kind::Close => self.round = self.round.saturating_sub(1),
            _ => {}
        }
    }

    /// Round brackets never hold a brace or, outside a `for`, a `;`. So those tell of a `)` that was forgotten.
    fn follow_braces(&mut self, token: &Token) {
        let after_operand = matches!(self.last, Last::Operand | Last::Bracket | Last::Verb);
        self.last = match token.text {
            "{" => {
                (self.braces, self.round) = (self.braces + 1, 0);
                Last::OpenBrace
            }
            "}" => {
                (self.braces, self.round) = (self.braces.saturating_sub(1), 0);
                Last::End
            }
            ";" if self.round > 0 && self.in_for => Last::Prefix,
            ";" => {
                self.lost_bracket |= self.round > 0 && self.braces == 0;
                self.round = 0;
                Last::End
            }
            "(" | "[" => {
                self.round += 1;
                Last::Prefix
            }
            ")" | "]" => {
                self.round = self.round.saturating_sub(1);
                if self.round == 0 && self.in_header { Last::Header } else { Last::Bracket }
            }
            "do" if self.braces == 0 && !after_operand => {
                self.dos += 1;
                Last::Operand
            }
            "if" | "while" | "for" => {
                self.dos = self.dos.saturating_sub(usize::from(token.text == "while" && self.braces == 0));
                (self.in_header, self.in_for) = (true, token.text == "for");
                self.ifs += usize::from(token.text == "if" && self.braces == 0);
                Last::Keyword
            }
            "else" => {
                self.ifs = self.ifs.saturating_sub(usize::from(self.braces == 0));
                Last::Header
            }
            "read" | "write" | "print" => Last::Verb,
            _ if token.kind != Kind::Symbol || token.text == "++" || token.text == "--" => Last::Operand,
            _ if after_operand => Last::Operator,
            _ => Last::Prefix,
        };
        if self.round == 0 && self.last != Last::Keyword {
            (self.in_header, self.in_for) = (false, false);
        }
    }

    /// Whether `line` starts a definition at the margin, which can be no part of this entry.
    pub fn meets_definition(&self, line: &str) -> bool {
        !self.may_hold_definitions && !self.is_indented(line) && starts_definition(line, self.lang)
    }

    pub fn is_indented(&self, line: &str) -> bool {
        indentation(line) > self.margin
    }

    pub fn is_closed(&self) -> bool {
        self.braces == 0 && self.round == 0 && self.unclosed.is_empty()
    }

    pub fn may_end(&self) -> bool {
        self.is_closed() && matches!(self.last, Last::Operand | Last::Bracket | Last::Verb | Last::End)
    }

    /// Whether an `else` could come next.
    pub fn open_if(&self) -> bool {
        self.ifs > 0 && self.may_end()
    }
}
