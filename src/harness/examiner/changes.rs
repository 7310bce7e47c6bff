//! Ways to change one thing in a program. They know nothing of types: the checker says which results are ill typed.

use crate::harness::course_of;
use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, Token, code_tokens};

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    /// A literal becomes a value of another type. `false` is left alone, so that it can keep code from running.
    Value,
    /// A literal becomes an expression whose type has to be worked out.
    Expression,
    /// A literal becomes `true`, or a name that nothing declares.
    Slip,
    Operator,
    Type,
    /// A name becomes another.
    Name,
    /// A list of arguments or parameters gets one more, or one fewer.
    Count,
}

impl Change {
    pub const ALL: [(&str, Change); 7] = [
        ("value", Change::Value),
        ("expression", Change::Expression),
        ("slip", Change::Slip),
        ("operator", Change::Operator),
        ("type", Change::Type),
        ("name", Change::Name),
        ("count", Change::Count),
    ];
}

/// Every text that `change` can make of `text`.
pub fn changed(text: &str, lang: Lang, change: Change) -> Vec<String> {
    let tokens: Vec<Token> = code_tokens(text, lang).collect();
    let is_name = |token: &Token| {
        token.kind == Kind::Word
            && token.text.starts_with(char::is_alphabetic)
            && !lang.about().keywords.contains(&token.text)
    };
    let mut names: Vec<&str> =
        tokens.iter().filter(|token| is_name(token)).map(|token| token.text).chain(["nowhere"]).collect();
    names.sort_unstable();
    names.dedup();

    let (spellings, mut texts) = (&course_of(lang).spellings, Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        let is_literal = token.kind == Kind::Number || token.text == "true";
        let replacements: &[&str] = match change {
            Change::Value if is_literal => spellings.values,
            Change::Expression if is_literal => spellings.expressions,
            Change::Slip if is_literal => &["true", "nowhere"],
            Change::Operator if spellings.operators.contains(&token.text) => spellings.operators,
            Change::Type if lang.about().types.contains(&token.text) => lang.about().types,
            Change::Name if is_name(token) => &names,
            Change::Count if is_name(token) => {
                texts.extend(with_other_counts(text, &tokens, index, lang));
                continue;
            }
            _ => continue,
        };
        for replacement in replacements.iter().filter(|replacement| **replacement != token.text) {
            texts.push(format!("{}{replacement}{}", &text[..token.start], &text[token.end()..]));
        }
    }
    texts
}

/// If the name at `index` is a function's, the texts in which its list is longer or shorter.
fn with_other_counts(text: &str, tokens: &[Token], index: usize, lang: Lang) -> Vec<String> {
    let is_list = lang.about().has_lists();
    let (bracket, first) = if is_list { (index.wrapping_sub(1), index + 1) } else { (index + 1, index + 2) };
    let (Some("("), Some(first_token)) = (tokens.get(bracket).map(|token| token.text), tokens.get(first)) else {
        return Vec::new();
    };
    let (before, after) = text.split_at(first_token.start);
    let is_empty = first_token.text == ")";
    let extras: &[&str] = match (is_list, is_empty) {
        (true, _) => &[" 1 ", " extra "],
        (_, true) => &["1", "int extra"],
        (_, false) => &["1, ", "int extra, "],
    };
    let mut texts: Vec<String> = extras.iter().map(|extra| format!("{before}{extra}{after}")).collect();
    if !is_empty {
        texts.push(format!("{before}{}", text[first_token.end()..].trim_start_matches([',', ' '])));
    }
    texts
}
