//! Follows an entry's brackets line by line, without parsing it.

use crate::syntax::Lang;
use crate::syntax::tokens::{Kind, tokens};

#[derive(Clone, Copy)]
pub struct Scanner {
    pub lang: Lang,
    pub depth: usize,
    /// How the comment or string that is still open began.
    pub unclosed: &'static str,
    /// Outside brackets: the `if`s that have no `else`, and whether the last token leaves something to come.
    ifs: usize,
    in_header: bool,
    wants_more: bool,
    /// Known once there has been any code.
    pub starts_with_else: Option<bool>,
}

impl Scanner {
    pub fn new(lang: Lang) -> Scanner {
        Scanner { lang, depth: 0, unclosed: "", ifs: 0, in_header: false, wants_more: false, starts_with_else: None }
    }

    pub fn feed(&mut self, line: &str) {
        let text = format!("{} {line}", std::mem::take(&mut self.unclosed));
        for token in tokens(&text, self.lang) {
            if !token.closed {
                self.unclosed =
                    ["/*", "#|", "\""].into_iter().find(|opener| token.text.starts_with(opener)).unwrap_or("");
            }
            match token.kind {
                Kind::Comment => continue,
                Kind::Open => self.depth += 1,
                Kind::Close => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            self.starts_with_else.get_or_insert(token.text == "else");
            if self.depth == 0 && self.lang != Lang::Simp {
                self.ifs =
                    (self.ifs + usize::from(token.text == "if")).saturating_sub(usize::from(token.text == "else"));
                let is_operator = token.kind == Kind::Symbol && ![";", "++", "--"].contains(&token.text);
                let ends_header = self.in_header && token.kind == Kind::Close;
                self.in_header = ["if", "while", "for"].contains(&token.text);
                self.wants_more = is_operator || ends_header || self.in_header || token.text == "else";
            }
        }
    }

    pub fn may_end(&self) -> bool {
        self.depth == 0 && self.unclosed.is_empty() && !self.wants_more
    }

    pub fn open_if(&self) -> bool {
        self.ifs > 0
    }
}
