//! Which language a text is in.

use std::sync::Arc;

use super::ast::Unit;
use super::tokens::code_tokens;
use super::{Form, Lang, Refusal, parse};
use crate::options::Variant;
use crate::source::Source;

/// A text longer than this would have shown a mark, so other languages are not tried on it.
const LONGEST_UNMARKED: usize = 1 << 14;

/// How entries are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub lang: Lang,
    /// Whether `lang` stays, whatever an entry looks like.
    pub pinned: bool,
    pub variant: Variant,
}

impl Dialect {
    /// Reads an entry in the current language, or in another whose mark it bears and in which it parses.
    pub fn parse_entry(self, source: &Arc<Source>) -> Result<Unit, Refusal> {
        let marked = marked_language(&source.text).filter(|&lang| lang != self.lang);
        let here = || self.attempt(source, self.lang);
        let Some(marked) = marked else {
            // To SIMP, a block of another language is a list that a comment has left open.
            let may_be_block = self.lang.about().has_lists() && source.text.trim_start().starts_with('{');
            return match here() {
                Err(refusal) if !self.pinned && (!refusal.unfinished || may_be_block) => {
                    self.without_mark(source, refusal)
                }
                result => result,
            };
        };
        if self.pinned {
            let help = format!(
                "this looks like {marked}, but the language is pinned to {}; `:lang auto` unpins it",
                self.lang
            );
            return here().map_err(|refusal| advised(refusal, help));
        }
        match self.attempt(source, marked) {
            // It is wrong there. It may be right here; if not, the language that understood more explains.
            Err(there) if !there.unfinished => {
                here().map_err(|here| if here.unfinished || here.reached > there.reached { here } else { there })
            }
            there => there,
        }
    }

    fn attempt(self, source: &Arc<Source>, lang: Lang) -> Result<Unit, Refusal> {
        parse(source, lang, Form::Entry, self.variant)
    }

    /// An entry with no mark, refused `here`, may still be the start of a pasted program: its comments, or a
    /// block that has not yet shown its language.
    fn without_mark(self, source: &Arc<Source>, here: Refusal) -> Result<Unit, Refusal> {
        if source.text.len() > LONGEST_UNMARKED {
            return Err(here);
        }
        let mut parses_as = None;
        let (is_among_lists, title) = (self.lang.about().has_lists(), self.lang.about().title);
        for lang in Lang::ALL.into_iter().filter(|&lang| lang != self.lang) {
            let first = code_tokens(&source.text, lang).next().map(|token| token.text);
            // xy and C-- open blocks alike, so a mistake in one is not an unfinished entry of the other.
            let opens_block = first.is_none_or(|first| is_among_lists && ["{", "if", "while", "for"].contains(&first));
            match self.attempt(source, lang) {
                Ok(unit) if unit.is_empty() || (lang.about().has_lists() && first == Some("(")) => return Ok(unit),
                Ok(_) if !lang.about().has_lists() => parses_as = Some(lang),
                Err(there) if there.unfinished && opens_block => return Err(there),
                _ => {}
            }
        }
        Err(match parses_as {
            Some(lang) if is_among_lists => Refusal {
                error: here.error.help(format!("this is not {title}, but would be {lang}: `:lang {lang}` switches")),
                unfinished: false,
                ..here
            },
            Some(lang) => advised(here, format!("this would be {lang}: `:lang {lang}` switches")),
            None => here,
        })
    }

    /// The language that `text` will most likely be read in, judged without parsing it.
    pub fn likely(self, text: &str) -> Lang {
        let has_c_comment = self.lang.about().has_lists() && text.trim_start().starts_with("/*");
        match marked_language(text) {
            _ if self.pinned => self.lang,
            None if has_c_comment => Lang::USUAL,
            marked => marked.unwrap_or(self.lang),
        }
    }
}

/// `refusal`, with `help` unless it has better.
fn advised(refusal: Refusal, help: String) -> Refusal {
    if refusal.error.help.is_some() { refusal } else { Refusal { error: refusal.error.help(help), ..refusal } }
}

/// The language of a file, by its name or else by its text.
pub fn language_of_file(source: &Arc<Source>) -> Lang {
    let parses = |lang: &Lang| parse(source, *lang, Form::Library, Variant::default()).is_ok();
    Lang::of_name(&source.name)
        .or_else(|| marked_language(&source.text))
        .or_else(|| [Lang::USUAL].into_iter().chain(Lang::ALL).find(parses))
        .unwrap_or(Lang::USUAL)
}

/// The language whose mark comes first.
fn marked_language(text: &str) -> Option<Lang> {
    let marks = Lang::ALL.into_iter().filter_map(|lang| Some((lang, (lang.about().mark)(text)?)));
    marks.min_by_key(|(_, place)| *place).map(|(lang, _)| lang)
}
