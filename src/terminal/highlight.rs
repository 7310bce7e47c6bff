//! Colours for what is being typed.

use owo_colors::{OwoColorize, Style};

use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, Token, brackets, tokens};

/// `code` in colour. A bracket at or just before `cursor` is shown with its partner.
pub fn highlight(code: &str, lang: Lang, cursor: Option<usize>) -> String {
    let partners = cursor.and_then(|cursor| {
        let (pairs, _) = brackets(code, lang);
        let at = |place: usize| pairs.iter().find(|(open, close)| open.start == place || close.start == place);
        cursor.checked_sub(1).and_then(at).or_else(|| at(cursor)).map(|(open, close)| [open.start, close.start])
    });
    let (mut painted, mut done) = (String::new(), 0);
    for token in tokens(code, lang) {
        let is_partner = partners.is_some_and(|places| places.contains(&token.start));
        let style = if is_partner { Style::new().bold().underline().bright_blue() } else { style(&token, lang) };
        painted += &code[done..token.start];
        painted += &token.text.style(style).to_string();
        done = token.end();
    }
    painted + &code[done..]
}

fn style(token: &Token, lang: Lang) -> Style {
    let plain = Style::new();
    match token.kind {
        Kind::Number => plain.yellow(),
        Kind::String => plain.green(),
        Kind::Comment => plain.dimmed(),
        Kind::Word if lang.about().types.contains(&token.text) => plain.cyan(),
        Kind::Word if lang.about().keywords.contains(&token.text) => plain.magenta().bold(),
        Kind::Word if lang.about().builtins.contains(&token.text) => plain.blue(),
        _ => plain,
    }
}
