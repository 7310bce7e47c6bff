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

impl Last {
    pub fn ends_operand(self) -> bool {
        matches!(self, Last::Operand | Last::Bracket | Last::Verb)
    }
}

/// A bracket that may be of the wrong kind, as what comes after it will show.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    None,
    /// A `(` or `[` where a block would start. A `;` in it shows that it is one.
    RoundAsBlock,
    /// A block that a `)` or `]` closes: one that began with its partner, or a `{` in the middle of an expression.
    BlockAsRound,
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
    /// Whether an `if`, an `else` or a loop has begun, and its body has not.
    pub awaits_body: bool,
    doubt: Doubt,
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
            awaits_body: false,
            doubt: Doubt::None,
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
        // Each token waits here until the next has been seen. A line can be too long to hold all of them.
        let (mut first, mut waiting) = (None, None);
        for token in tokens(&text, self.lang) {
            if !token.closed {
                self.unclosed =
                    ["/*", "#|", "\""].into_iter().find(|opener| token.text.starts_with(opener)).unwrap_or("");
            }
            if token.kind == Kind::Comment {
                continue;
            }
            first.get_or_insert_with(|| token.text.to_owned());
            // A string that the end of its line has cut off must not hide the brackets on that line.
            let is_cut_off = token.kind == Kind::String && token.closed && !token.text[1..].ends_with('"');
            let hidden = code_tokens(if is_cut_off { &token.text[1..] } else { "" }, self.lang);
            for next in [token].into_iter().chain(hidden) {
                if let Some(token) = waiting.replace(next) {
                    self.follow_as_meant(token, Some(&next));
                }
            }
        }
        if let Some(last) = waiting {
            self.follow_as_meant(last, None);
        }
        first
    }

    /// Follows `token`, or the bracket that it was typed in place of, as the `next` token on its line shows.
    fn follow_as_meant(&mut self, mut token: Token, next: Option<&Token>) {
        let goes_on = next.is_some_and(|next| next.kind == Kind::Symbol || next.text == ")" || next.text == "{");
        let is_after_header = matches!(self.last, Last::Header | Last::Bracket);
        match token.text {
            "}" if self.round > 0 && goes_on => token.text = ")",
            "(" | "[" if self.round == 0 && is_after_header && next.is_none() => self.doubt = Doubt::RoundAsBlock,
            _ => {}
        }
        self.follow(&token);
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
        let (before, after_operand) = (self.last, self.last.ends_operand());
        self.last = match token.text {
            "{" => {
                let is_in_expression = matches!(before, Last::Operand | Last::Operator | Last::Keyword);
                self.doubt = if is_in_expression { Doubt::BlockAsRound } else { Doubt::None };
                (self.braces, self.round) = (self.braces + 1, 0);
                Last::OpenBrace
            }
            "}" => {
                self.doubt = Doubt::None;
                (self.braces, self.round) = (self.braces.saturating_sub(1), 0);
                Last::End
            }
            ";" if self.round > 0 && self.in_for => Last::Prefix,
            ";" => {
                if self.round > 0 && self.doubt == Doubt::RoundAsBlock {
                    (self.braces, self.doubt) = (self.braces + 1, Doubt::BlockAsRound);
                }
                self.round = 0;
                Last::End
            }
            ")" | "]" if self.round == 0 && self.doubt == Doubt::BlockAsRound => {
                (self.braces, self.doubt) = (self.braces - 1, Doubt::None);
                Last::Bracket
            }
            "(" | "[" => {
                self.round += 1;
                Last::Prefix
            }
            ")" | "]" => {
                self.round = self.round.saturating_sub(1);
                if self.round == 0 && self.doubt == Doubt::RoundAsBlock {
                    self.doubt = Doubt::None;
                }
                if self.round == 0 && self.in_header { Last::Header } else { Last::Bracket }
            }
            "do" if self.braces == 0 && !after_operand => {
                self.dos += 1;
                Last::Operand
            }
            "if" | "while" | "for" => {
                self.dos = self.dos.saturating_sub(usize::from(token.text == "while" && self.braces == 0));
                (self.in_header, self.in_for) = (self.round == 0, token.text == "for");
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
        match self.last {
            Last::Keyword | Last::Header if self.round == 0 => self.awaits_body = true,
            Last::Operand | Last::Verb if before == Last::Header => self.awaits_body = false,
            Last::End => self.awaits_body = false,
            _ => {}
        }
        if self.round == 0 && self.last != Last::Keyword {
            (self.in_header, self.in_for) = (false, false);
        }
    }

    /// Whether `line` starts a definition at the margin, which can be no part of this entry.
    pub fn meets_definition(&self, line: &str) -> bool {
        // `int b(3);` only looks like one.
        let has_no_body = || !line.contains('{') && code_tokens(line, self.lang).any(|token| token.text == ";");
        !self.may_hold_definitions && !self.is_indented(line) && starts_definition(line, self.lang) && !has_no_body()
    }

    pub fn is_indented(&self, line: &str) -> bool {
        indentation(line) > self.margin
    }

    pub fn is_closed(&self) -> bool {
        self.braces == 0 && self.round == 0 && self.unclosed.is_empty()
    }

    pub fn may_end(&self) -> bool {
        self.is_closed() && (self.last.ends_operand() || self.last == Last::End)
    }

    /// Whether an `else` could come next.
    pub fn open_if(&self) -> bool {
        self.ifs > 0 && self.may_end()
    }
}
