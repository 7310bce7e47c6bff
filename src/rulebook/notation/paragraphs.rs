//! A file of rules, cut into the lines of each rule.

use pest::Parser;

use super::plain::Plain;
use super::{Grammar, Syntax};
use crate::source::Source;
use crate::text::join;

pub struct Paragraph {
    pub lines: Vec<Plain>,
    /// The same lines, as they are written.
    pub text: String,
}

/// A rule's name and text. Rules that are only shown, with words in them, have no more than this.
pub struct Caption {
    pub name: String,
    pub text: String,
}

pub fn paragraphs(source: &Source) -> Vec<Paragraph> {
    let spans = (1..=source.line_count()).map(|number| source.line_span(number));
    let lines: Vec<_> = spans.filter(|span| !source.slice(*span).trim_start().starts_with('#')).collect();
    let plain = |span: &crate::source::Span| Plain::of(source.slice(*span), span.start as usize);
    let groups = lines.split(|span| plain(span).text.trim().is_empty()).filter(|group| !group.is_empty());
    let paragraph = |group: &[_]| Paragraph {
        lines: group.iter().map(plain).collect(),
        text: join(group.iter().map(|span| source.slice(*span)), "\n"),
    };
    groups.map(paragraph).collect()
}

pub fn captions(rules: &str) -> Vec<Caption> {
    let name_in = |line: &Plain| Some(Grammar::parse(Syntax::caption, &line.text).ok()?.last()?.as_str().to_owned());
    let caption =
        |Paragraph { lines, text }| Caption { name: lines.iter().find_map(name_in).unwrap_or_default(), text };
    paragraphs(&Source::new("", rules)).into_iter().map(caption).collect()
}
