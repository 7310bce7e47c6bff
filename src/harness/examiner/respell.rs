//! Other ways to write a program, each of which does without some feature. As with shrinking, many mean something else
//! or nothing, and running them shows which.

use super::program::Program;
use super::question::{Question, parse, run};
use crate::check::tree::Node;
use crate::engine::rules::{Conclusion, Environment, Observer};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Stmt, StmtKind, Unit};
use crate::syntax::term::Term;
use crate::syntax::tokens::Kind;
use crate::syntax::walk::Part;
use crate::text::join;
use crate::value::Value;

pub fn respellings(question: &Question) -> Vec<String> {
    let Some(entry) = parse(&question.program, question.options) else { return Vec::new() };
    let mut values = FirstValues::default();
    if let Ok(job) = entry.job(question.options) {
        run(&question.program, &job, &mut values);
    }
    let mut speller = Speller { program: &question.program, unit: &entry.unit, texts: Vec::new() };
    speller.whole_text();
    for (span, value) in &values.found {
        speller.by_value(*span, value);
    }
    for (part, parent) in entry.unit.parts() {
        match (part, parent) {
            (Part::Stmt(stmt), _) => speller.statement(stmt, parent),
            (Part::Expr(expr), Some(Part::Expr(_))) => {
                speller.edit(expr.span, &format!("({})", speller.text(expr.span)))
            }
            _ => {}
        }
    }
    speller.texts
}

/// Records what each expression comes to, the first time. One that is converted has two values.
#[derive(Default)]
struct FirstValues {
    open: Vec<Span>,
    found: Vec<(Span, Value)>,
}

impl Observer for FirstValues {
    fn enter(&mut self, node: Node, _: &Environment) {
        self.open.push(node.span());
    }

    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        if let (Some(span), Conclusion::Value(value)) = (self.open.pop(), conclusion)
            && *value != Value::Void
            && !self.found.iter().any(|(seen, first)| *seen == span && first.ty() == value.ty())
        {
            self.found.push((span, value.clone()));
        }
    }
}

struct Speller<'s> {
    program: &'s Program,
    unit: &'s Unit,
    texts: Vec<String>,
}

impl<'s> Speller<'s> {
    fn text(&self, span: Span) -> &'s str {
        &self.program.text[span.range()]
    }

    fn edit(&mut self, span: Span, new: &str) {
        self.texts.push(self.program.edited(span, new));
    }

    /// The text of `whole` with `new` in the place of a `part` of it.
    fn with_part(&self, whole: Span, part: Span, new: &str) -> String {
        format!("{}{new}{}", self.text(Span { end: part.start, ..whole }), self.text(Span { start: part.end, ..whole }))
    }

    fn whole_text(&mut self) {
        let (program, definitions) = (self.program, &self.unit.definitions);
        self.texts.push(program.with_tokens(|token| (token.kind == Kind::Comment).then(String::new)));
        if let Some([truth, falsehood]) = program.course().spellings.comparisons {
            self.texts.push(
                program.with_tokens(|token| Some(if token.text.parse().ok()? { truth } else { falsehood }.into())),
            );
        }
        self.texts.push(join(definitions.iter().rev().map(|definition| self.text(definition.function.span)), "\n"));
        for function in definitions.iter().map(|definition| &definition.function) {
            self.edit(Span { start: function.span.end - 1, ..function.span }, "return 0; }");
            function.parameters.iter().for_each(|parameter| self.rename(parameter.name, function.span));
        }
    }

    /// The value in the place of an expression, and the same with the expression as a statement before, for its effects.
    fn by_value(&mut self, span: Span, value: &Value) {
        let literal = self.program.literal(value);
        self.edit(span, &literal);
        let parts = self.unit.parts();
        let around = parts.iter().rfind(|(part, _)| matches!(part, Part::Stmt(_)) && part.span().covers(span));
        if let (Some(ending), Some((stmt, _))) = (self.program.course().spellings.after_expression, around) {
            let both = format!("{}{ending} {}", self.text(span), self.with_part(stmt.span(), span, &literal));
            self.edit(stmt.span(), &both);
            self.edit(stmt.span(), &format!("{{ {both} }}"));
        }
    }

    fn statement(&mut self, stmt: &Stmt, parent: Option<Part>) {
        let listing = &self.unit.listing;
        self.edit(stmt.span, self.program.course().spellings.empty_statement);
        match (&stmt.kind, parent) {
            // What a `for` stands for.
            (StmtKind::Seq(parts), _) if parts.iter().any(|part| listing.is_made_up(part.span)) => {
                let parts = parts.iter().map(|part| Term::Word(listing.phrase(part.span, usize::MAX))).collect();
                self.edit(stmt.span, &listing.print(&Term::Block(parts)).0);
            }
            (StmtKind::Read(name), _) => {
                for number in self.program.input.split_whitespace() {
                    self.edit(stmt.span, &listing.print(&Term::Set(name.span, Term::word(number).boxed())).0);
                }
            }
            (StmtKind::Declare(ty, list), _) => {
                let scope = parent.map_or(Span::new(0, self.program.text.len()), Part::span);
                list.iter().for_each(|(name, _)| self.rename(*name, scope));
                self.edit(stmt.span, &self.text(stmt.span).replacen(',', &format!("; {ty}"), 1));
            }
            (StmtKind::While { test, body, .. }, _)
                if stmt.span.covers(body.span) && test.span.end <= body.span.start =>
            {
                self.effects_into_body(stmt.span, test, Part::Expr(test), body.span);
            }
            _ => {}
        }
        if let Some(Part::Stmt(Stmt { kind: StmtKind::If { .. } | StmtKind::While { .. }, .. })) = parent {
            self.edit(stmt.span, &format!("{{ {} }}", self.text(stmt.span)));
        }
    }

    /// `while (i++ < 2) s` becomes `while (i < 2) { i++; s }`, and the like.
    fn effects_into_body(&mut self, whole: Span, test: &Expr, part: Part, body: Span) {
        if let Part::Expr(Expr { kind: ExprKind::Incr { name, .. } | ExprKind::Assign(name, _), span, .. }) = part {
            let plain = self.with_part(test.span, *span, self.text(name.span));
            let (effect, body) = (self.text(*span), self.text(body));
            self.edit(whole, &format!("while ({plain}) {{ {effect}; {body} }}"));
            self.edit(whole, &format!("{{ while ({plain}) {{ {effect}; {body} }} {effect}; }}"));
            self.edit(whole, &format!("{{ {effect}; while ({plain}) {{ {body} {effect}; }} }}"));
        }
        part.children().into_iter().for_each(|child| self.effects_into_body(whole, test, child, body));
    }

    /// A new name for the variable that is `declared`, from there to the end of its `scope`.
    fn rename(&mut self, declared: Span, scope: Span) {
        let old = self.text(declared);
        let Some(new) =
            ["v", "w", "z", "q"].into_iter().find(|name| !self.unit.listing.words().any(|word| word == *name))
        else {
            return;
        };
        self.texts.push(self.program.with_tokens(|token| {
            let is_in_scope = (declared.start..scope.end).contains(&token.span().start);
            let is_called = self.unit.findings.calls.contains(&token.span());
            (token.text == old && is_in_scope && !is_called).then(|| new.into())
        }));
    }
}
