//! A file of rules, cut into the lines of its heading and of each rule.

use pest::Parser;

use super::plain::Plain;
use super::{Grammar, Syntax};
use crate::source::{Source, Span};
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

/// A line of a heading, with the indented lines that go on from it.
pub struct Entry {
    pub key: &'static str,
    /// Without the key.
    pub lines: Vec<Plain>,
    pub span: Span,
}

const KEYS: [&str; 6] = ["title", "types", "statements", "expressions", "asked", "given"];

/// A page puts this line between a question and its answer.
const DIVIDER: &str = "# Your answer:";

impl Paragraph {
    pub fn last_line(&self) -> &Plain {
        self.lines.last().expect("a paragraph has a line")
    }
}

pub fn cut(source: &Source) -> (Vec<Entry>, Vec<Paragraph>) {
    let spans = (1..=source.line_count()).map(|number| source.line_span(number));
    let divider = spans.clone().find(|span| source.slice(*span).trim() == DIVIDER);
    let is_of_answer = |span: &Span| divider.is_some_and(|divider| span.start > divider.start);
    let lines: Vec<Span> = spans.filter(|span| !source.slice(*span).trim_start().starts_with('#')).collect();
    let plain = |span: &Span| Plain::of(source.slice(*span), span.start as usize);
    let (mut entries, mut rest, mut may_go_on) = (Vec::<Entry>::new(), &lines[..], false);
    while let [span, others @ ..] = rest {
        let (text, line) = (source.slice(*span), plain(span));
        let (before, after) = text.split_once(':').unwrap_or(("", ""));
        let is_indented = line.text.starts_with(' ') && !line.text.contains("|-") && !line.text.contains("---");
        match (KEYS.into_iter().find(|key| before.trim().eq_ignore_ascii_case(key)), entries.last_mut()) {
            (Some(key), _) => {
                let lines = vec![Plain::of(after, span.end as usize - after.len())];
                entries.push(Entry { key, lines, span: *span });
            }
            _ if line.text.trim().is_empty() => {}
            (None, None) if is_signature(text) => {}
            (None, Some(entry)) if is_of_answer(span) && !is_of_answer(&entry.span) && is_signature(text) => {}
            (None, Some(entry)) if is_indented && may_go_on => {
                entry.span.end = span.end;
                entry.lines.push(line);
            }
            _ => break,
        }
        (rest, may_go_on) = (others, !text.trim().is_empty());
    }
    // An answer cannot change its question.
    if entries.first().is_some_and(|entry| !is_of_answer(&entry.span)) {
        entries.retain(|entry| !is_of_answer(&entry.span));
    }
    let groups = rest.split(|span| plain(span).text.trim().is_empty()).filter(|group| !group.is_empty());
    let paragraph = |group: &[_]| Paragraph {
        lines: group.iter().map(plain).collect(),
        text: join(group.iter().map(|span| source.slice(*span)), "\n"),
    };
    (entries, groups.map(paragraph).collect())
}

/// Where the first rule starts, with the comments that stand right above it; or else the end of the text.
pub fn start_of_rules(source: &Source) -> usize {
    let Some(first) = cut(source).1.into_iter().next() else { return source.text.len() };
    let mut number = source.line(first.lines[0].span(0, 1));
    while number > 1 && source.slice(source.line_span(number - 1)).trim_start().starts_with('#') {
        number -= 1;
    }
    source.line_span(number).range().start
}

/// Whether the first `line` of a file is a student's name, or some such words. One word would be the name of a rule.
fn is_signature(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_plain = |word: &&str| {
        word.chars().all(|c| c.is_alphanumeric() || ".,-@".contains(c)) && !["in", "notin"].contains(word)
    };
    let starts_as_prose =
        words.first().is_some_and(|first| first.chars().count() > 1 && first.starts_with(char::is_uppercase));
    words.len() > 1 && starts_as_prose && (words[0] == "Name:" || words.iter().all(is_plain))
}

pub fn captions(rules: &str) -> Vec<Caption> {
    let name_in = |line: &Plain| Some(Grammar::parse(Syntax::caption, &line.text).ok()?.last()?.as_str().to_owned());
    let caption =
        |Paragraph { lines, text }| Caption { name: lines.iter().find_map(name_in).unwrap_or_default(), text };
    cut(&Source::new("", rules)).1.into_iter().map(caption).collect()
}
