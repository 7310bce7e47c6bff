//! `whle (t < 0)` is a call as far as the grammar knows, and `esle` a variable. But the lines after them are a body.

use super::Context;
use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, code_tokens};

/// The words by which other languages go on after an `if`.
const FOREIGN: [&str; 3] = ["elif", "elsif", "elseif"];

fn is_near(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword) || (word.len() > 2 && strsim::damerau_levenshtein(word, keyword) == 1)
}

/// Whether `word` is `else`, or is a name of nothing and was surely meant as that.
pub fn stands_for_else(word: &str, context: &Context) -> bool {
    word == "else" || (is_unknown(word, context) && (is_near(word, "else") || FOREIGN.contains(&word)))
}

fn is_unknown(word: &str, context: &Context) -> bool {
    !(context.has_variable)(word) && !(context.has_function)(word)
}

/// How a text ends, if it is with a name that means nothing, in the place of a keyword.
#[derive(PartialEq)]
pub enum Ending {
    /// The name is nearly a keyword, so a body is to come.
    Header,
    /// It is some other call, such as `main()`, which a block may follow.
    Call,
}

pub fn ending(text: &str, lang: Lang, context: &Context) -> Option<Ending> {
    let about = lang.about();
    let (mut first, mut last) = (None, "");
    for token in code_tokens(text, lang) {
        first = if [";", "{", "}"].contains(&token.text) { None } else { first.or(Some(token)) };
        last = token.text;
    }
    let word = first.filter(|token| token.kind == Kind::Word && !about.has_lists())?.text;
    let is_languages = about.keywords.contains(&word) || about.builtins.contains(&word);
    // A name that stands twice may be declared in this very text.
    let is_only_use = code_tokens(text, lang).filter(|token| token.text == word).count() == 1;
    if is_languages || !is_only_use || !is_unknown(word, context) {
        return None;
    }
    let after = code_tokens(text, lang).skip_while(|token| token.text != word).nth(1).map(|token| token.text);
    let is_call = after == Some("(") && last == ")";
    let is_header = is_call && (is_near(word, "if") || is_near(word, "while"));
    if is_header || (stands_for_else(word, context) && (is_call || after.is_none())) {
        return Some(Ending::Header);
    }
    is_call.then_some(Ending::Call)
}
