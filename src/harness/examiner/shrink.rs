//! Smaller versions of a program. Most make no sense, and the checker throws those out.

use super::question::{Question, parse};
use crate::harness::course_of;
use crate::source::Span;
use crate::syntax::Lang;
use crate::syntax::ast::StmtKind;
use crate::syntax::tokens::{brackets, code_tokens};
use crate::syntax::walk::Part;

/// The texts that one edit can make of the question's program, smallest first. Each is smaller, so shrinking ends.
pub fn smaller_texts(question: &Question) -> Vec<String> {
    let Some(entry) = parse(&question.program, question.options) else { return Vec::new() };
    let mut editor = Editor { text: &question.program.text, lang: question.program.lang(), texts: Vec::new() };
    editor.remove_some(&entry.unit.definitions.iter().map(|definition| definition.function.span).collect::<Vec<_>>());
    editor.remove_some(&entry.unit.roots().iter().map(|root| root.span()).collect::<Vec<_>>());
    entry.unit.roots().into_iter().for_each(|root| editor.simplify(root));
    if editor.lang.about().has_lists() {
        // This reaches the bindings of `vars`, and the operands of `and` and `or`.
        for (open, close) in brackets(editor.text, editor.lang).0 {
            editor.replace(open.span().to(close.span()), "");
        }
    }
    let lang = editor.lang;
    let size = |text: &str| (code_tokens(text, lang).count(), text.split_whitespace().map(str::len).sum::<usize>());
    let limit = size(editor.text);
    let mut sized: Vec<_> =
        editor.texts.into_iter().map(|text| (size(&text), text)).filter(|(size, _)| *size < limit).collect();
    sized.sort();
    sized.dedup();
    sized.into_iter().map(|(_, text)| text).collect()
}

struct Editor<'t> {
    text: &'t str,
    lang: Lang,
    texts: Vec<String>,
}

impl Editor<'_> {
    fn replace(&mut self, span: Span, new: &str) {
        self.texts.push(format!("{}{new}{}", &self.text[..span.start as usize], &self.text[span.end as usize..]));
    }

    /// Leaves out each of `items`, and halves, quarters and so on of them.
    fn remove_some(&mut self, items: &[Span]) {
        let mut size = items.len();
        while size > 0 {
            for run in items.chunks(size).filter(|run| run[0].start <= run[run.len() - 1].start) {
                self.replace(run[0].to(run[run.len() - 1]), "");
            }
            size /= 2;
        }
    }

    fn simplify(&mut self, part: Part) {
        let children = part.children();
        let spans: Vec<Span> = children.iter().map(|child| child.span()).collect();
        let spellings = &course_of(self.lang).spellings;
        let simplest = match part {
            Part::Stmt(_) => &[spellings.empty_statement],
            Part::Expr(_) => spellings.simplest_values,
        };
        for text in simplest {
            self.replace(part.span(), text);
        }
        if let Part::Stmt(stmt) = part
            && let (StmtKind::Block(_) | StmtKind::Seq(_), [first, .., last] | [first @ last]) =
                (&stmt.kind, spans.as_slice())
        {
            self.remove_some(&spans);
            self.hoist(part.span(), first.to(*last), "");
        }
        for child in children {
            match (part, child, spellings.after_expression) {
                (Part::Stmt(_), Part::Expr(_), Some(ending)) => self.hoist(part.span(), child.span(), ending),
                (Part::Stmt(_), Part::Expr(_), None) => {}
                _ => self.hoist(part.span(), child.span(), ""),
            }
            self.simplify(child);
        }
    }

    /// Puts what is at `inner` in the place of the `whole`.
    fn hoist(&mut self, whole: Span, inner: Span, ending: &str) {
        if let Some(text) = self.text.get(inner.range()) {
            self.replace(whole, &format!("{text}{ending}"));
        }
    }
}
