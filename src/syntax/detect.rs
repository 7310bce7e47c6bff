//! Which language a text is in.

use std::sync::Arc;

use super::ast::Unit;
use super::tokens::{Kind, Token, code_tokens};
use super::{Form, Lang, Refusal, parse};
use crate::source::Source;
use crate::value::Type;

/// How entries are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub lang: Lang,
    /// Whether `lang` stays, whatever an entry looks like.
    pub pinned: bool,
    pub course: bool,
}

impl Dialect {
    /// Reads an entry in the current language, or in another whose mark it bears and in which it parses.
    pub fn parse_entry(self, source: &Arc<Source>) -> Result<Unit, Refusal> {
        let attempt = |lang| parse(source, lang, Form::Entry, self.course);
        let marked = marked_language(&source.text).filter(|&lang| lang != self.lang);
        if self.pinned {
            let help = marked.map(|lang| {
                format!("this looks like {lang}, but the language is pinned to {}; `:lang auto` unpins it", self.lang)
            });
            return attempt(self.lang).map_err(|refusal| match refusal.error.help {
                Some(_) => refusal,
                None => Refusal { error: refusal.error.maybe_help(help), ..refusal },
            });
        }
        let there = match marked.map(attempt) {
            Some(Ok(unit)) => return Ok(unit),
            there => there.and_then(Result::err),
        };
        let here = match attempt(self.lang) {
            Ok(unit) if !there.as_ref().is_some_and(|there| there.unfinished) => return Ok(unit),
            here => here.err(),
        };
        match (here, there) {
            (Some(here), Some(there)) if !there.unfinished && (here.unfinished || here.reached > there.reached) => {
                Err(here)
            }
            (Some(here), None) if !here.unfinished => self.without_mark(source, here),
            (here, there) => Err(there.or(here).expect("one of the two attempts failed")),
        }
    }

    /// A pasted program may start with comments, or open a block, before it shows its language.
    fn without_mark(self, source: &Arc<Source>, here: Refusal) -> Result<Unit, Refusal> {
        for lang in Lang::ALL.into_iter().filter(|&lang| lang != self.lang) {
            let mut code = code_tokens(&source.text, lang);
            let opens = code.next().is_none_or(|first| ["{", "if", "while", "for"].contains(&first.text));
            match opens.then(|| parse(source, lang, Form::Entry, self.course)) {
                Some(Ok(unit)) if unit.is_empty() => return Ok(unit),
                Some(Err(there)) if there.unfinished && !self.shares_blocks_with(lang) => return Err(there),
                _ => {}
            }
        }
        Err(here)
    }

    /// xy and C-- open blocks alike, so a mistake in one is not an unfinished entry of the other.
    fn shares_blocks_with(self, other: Lang) -> bool {
        self.lang != Lang::Simp && other != Lang::Simp
    }

    /// The language that `text` will most likely be read in, judged without parsing it.
    pub fn likely(self, text: &str) -> Lang {
        if self.pinned { self.lang } else { marked_language(text).unwrap_or(self.lang) }
    }
}

/// The language of a file, by its name or else by its text.
pub fn language_of_file(source: &Arc<Source>) -> Lang {
    let parses = |lang: &Lang| parse(source, *lang, Form::Library, false).is_ok();
    Lang::of_name(&source.name)
        .or_else(|| marked_language(&source.text))
        .or_else(|| [Lang::Cmm, Lang::Xy, Lang::Simp].into_iter().find(parses))
        .unwrap_or(Lang::Cmm)
}

fn marked_language(text: &str) -> Option<Lang> {
    if starts_as_simp(text) {
        return Some(Lang::Simp);
    }
    let mut previous = "";
    for token in code_tokens(text, Lang::Cmm) {
        let is_value = matches!(token.kind, Kind::Word | Kind::Number | Kind::String);
        match (previous, token.text) {
            (_, ":=") => return Some(Lang::Xy),
            ("read" | "write" | "print", _) if is_value => return Some(Lang::Xy),
            (ty, _) if token.kind == Kind::Word && Type::named(ty).is_some() => return Some(Lang::Cmm),
            (name, "(") if Lang::Cmm.builtins().contains(&name) => return Some(Lang::Cmm),
            _ => previous = token.text,
        }
    }
    None
}

fn starts_as_simp(text: &str) -> bool {
    let start: Vec<Token> = code_tokens(text, Lang::Simp).take(6).collect();
    let opened = start.iter().take_while(|token| ["'", "(", "["].contains(&token.text)).count();
    let is_name = |token: &Token| {
        token.text.starts_with(|c: char| c.is_alphabetic())
            && !token.text.contains(['+', '*', '/', '=', '<', '>', '%', '&'])
    };
    let is_infix = |token: &Token| token.text.chars().all(|c| "+-*/%<>=!&|".contains(c));
    match &start[opened..] {
        [first, ..] if ["#;", "#t", "#f"].contains(&first.text) => true,
        [] => start.first().is_some_and(|first| first.text == "'" || text.trim_start().starts_with([';', '#'])),
        _ if opened == 0 => false,
        [_, second, ..] if is_infix(second) => false,
        [head, ..] if ["true", "false"].contains(&head.text) => false,
        [head, ..] if Lang::Simp.keywords().contains(&head.text) || is_infix(head) => true,
        // `(f 1)` and `(f x)` are calls in no other language.
        [head, second, ..] => {
            is_name(head) && (is_name(second) || second.text.starts_with(|c: char| c.is_ascii_digit()))
        }
        _ => false,
    }
}
