//! Reads the heading of a file.

use super::Read;
use super::labels::Label;
use super::paragraphs::Entry;
use super::reader::Reader;
use super::words::{Word, words};
use crate::rulebook::form::Sort;
use crate::rulebook::heading::{Class, Heading, Listed};
use crate::rulebook::rule::Relation;
use crate::source::Span;
use crate::text::{join, quote};
use crate::value::Type;

const ASKED: &str = "write `asked: typing of expressions, evaluation of statements`, or any of those four";

impl Reader<'_> {
    /// The heading that has these `entries`, and its labels.
    pub fn heading(&mut self, entries: &[Entry]) -> Read<(Heading, Vec<Label>)> {
        let (mut heading, mut labels) = (Heading::default(), Vec::new());
        heading.text = join(entries.iter().map(|entry| self.source.slice(entry.span)), "\n");
        let with_key = |key: &'static str| entries.iter().filter(move |entry| entry.key == key);
        for entry in entries {
            let all = words(&entry.lines, true);
            match entry.key {
                "title" => {
                    heading.title =
                        self.source.slice(entry.span).split_once(':').map_or("", |parts| parts.1.trim()).into()
                }
                "types" => heading.types.get_or_insert_default().extend(self.types(&all, &mut labels)?),
                "statements" | "expressions" => {
                    for item in items(&all) {
                        heading.forms.extend(self.forms(without_label(item, &mut labels), entry)?);
                    }
                }
                _ => {}
            }
        }
        let mut seen = std::collections::HashSet::new();
        heading.forms.retain(|listed| seen.insert(listed.text.clone()));
        for entry in with_key("given") {
            for item in items(&words(&entry.lines, true)) {
                let form = labels
                    .iter()
                    .find(|label| matches!(item, [word] if word.is(&label.name)))
                    .map_or(item, |label| &label.form);
                for given in self.forms(form, entry)? {
                    let is_it = |listed: &&mut Listed| listed.patterns[0].text() == given.patterns[0].text();
                    let error = self.error(
                        span_of(item),
                        format!("{} is given, but the heading does not list it", quote(&given.text)),
                    );
                    heading.forms.iter_mut().find(is_it).ok_or(error)?.is_given = true;
                }
            }
        }
        for entry in with_key("asked") {
            heading.asked.extend(self.asked(entry, &heading)?);
        }
        Ok((heading, labels))
    }

    fn types(&self, words: &[Word], labels: &mut Vec<Label>) -> Read<Vec<Type>> {
        let mut types = Vec::new();
        for (at, word) in words.iter().enumerate().filter(|(_, word)| !word.is(",") && !word.is(".")) {
            match (Type::named(&word.text), &words[at + 1..]) {
                (Some(ty), _) => types.push(ty),
                (None, [dot, ty, ..]) if dot.is(".") => {
                    labels.push(Label { name: word.text.clone(), form: vec![ty.clone()] })
                }
                _ => {
                    let error = self.error(word.span, format!("{} is no type", self.quote(word.span)));
                    return Err(error.help("the types are `int`, `double`, `bool` and `void`"));
                }
            }
        }
        Ok(types)
    }

    /// The form that `item` is. Forms that are one word each may have only one space between them.
    fn forms(&mut self, item: &[Word], entry: &Entry) -> Read<Vec<Listed>> {
        let whole = self.form(item, entry);
        let parts: Vec<&[Word]> = item.chunk_by(|_, next| next.gap.is_empty()).collect();
        let each: Read<Vec<Listed>> = parts.iter().map(|part| self.form(part, entry)).collect();
        whole.map(|listed| vec![listed]).or_else(|error| each.map_err(|_| error))
    }

    fn form(&mut self, item: &[Word], entry: &Entry) -> Read<Listed> {
        let span = span_of(item);
        self.has_heading = true;
        let mut pattern = |relation| self.pattern_of(item, &entry.lines[0], relation, entry.key == "statements");
        let patterns = [pattern(Relation::Typing)?, pattern(Relation::Evaluation)?];
        let class = Class::of(patterns[0].sort);
        if (entry.key != "given" && entry.key != class.name()) || patterns[0].sort == Sort::Expressions {
            let error = self.error(span, format!("{} is not one of the {}", self.quote(span), entry.key));
            return Err(error.help("two spaces separate forms, and an expression with `;` after it is a statement"));
        }
        Ok(Listed { text: self.source.slice(span).into(), is_given: false, patterns })
    }

    fn asked(&self, entry: &Entry, heading: &Heading) -> Read<Vec<(Relation, Class)>> {
        let (mut asked, mut relations, mut has_class) = (Vec::new(), Vec::new(), false);
        for word in words(&entry.lines, false) {
            let text = word.text.to_lowercase();
            let class = [Class::Statements, Class::Expressions].into_iter().find(|class| class.name() == text);
            if let Some(relation) = Relation::BOTH.into_iter().find(|relation| relation.name() == text) {
                if std::mem::take(&mut has_class) {
                    relations.clear();
                }
                relations.push(relation);
            } else if let Some(class) = class.filter(|_| !relations.is_empty()) {
                if !heading.restricts(class) {
                    let error = self
                        .error(word.span, format!("rules for {0} are asked for, but no {0} are listed", class.name()));
                    return Err(error.help(format!("add a line `{}:` with their forms", class.name())));
                }
                asked.extend(relations.iter().map(|&relation| (relation, class)));
                has_class = true;
            } else if !["of", "and", ","].contains(&&*text) {
                return Err(self
                    .error(word.span, format!("{} is not understood here", self.quote(word.span)))
                    .help(ASKED));
            }
        }
        if has_class {
            Ok(asked)
        } else {
            Err(self.error(entry.span, "this does not say what the rules are to be about").help(ASKED))
        }
    }
}

/// Two spaces, a new line or a comma outside brackets separate items. A label stays with its form.
fn items(words: &[Word]) -> Vec<&[Word]> {
    let mut depth = 0;
    let is_label = |word: &Word| word.text.starts_with(char::is_uppercase);
    let pieces = words.chunk_by(|word, next| {
        depth += i32::from(word.is("(")) - i32::from(word.is(")"));
        let is_wide = next.gap.len() > 1 || next.gap.contains('\n');
        depth > 0 || word.is(".") || !(is_wide || word.is(",") || next.is(",") || is_label(next))
    });
    pieces.filter(|item| !item[0].is(",")).collect()
}

fn without_label<'w>(item: &'w [Word], labels: &mut Vec<Label>) -> &'w [Word] {
    match item {
        [name, dot, form @ ..] if dot.is(".") && !form.is_empty() => {
            labels.push(Label { name: name.text.clone(), form: form.to_vec() });
            form
        }
        _ => item,
    }
}

fn span_of(item: &[Word]) -> Span {
    item[0].span.to(item[item.len() - 1].span)
}
