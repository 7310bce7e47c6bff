//! What each statement has become.

use super::remainder::Stage;
use super::writer::{At, Room, Writer};
use crate::check::tree::{Declaration, Loop, Node, Stmt, StmtKind};
use crate::runtime::Cell;
use crate::syntax::term::Term;

impl<'j> Writer<'_, 'j> {
    pub fn statement(&mut self, stmt: &'j Stmt, at: At, room: Room) -> Term {
        let substitutes = self.rest.substituting(at.scope).is_some();
        match &stmt.kind {
            // Of a function that is one `return e;`, only `e` shows.
            StmtKind::Seq(body) if substitutes => self.one(&body[0], at),
            StmtKind::Return(Some(value)) if substitutes => self.put_in(value, at),
            StmtKind::Seq(body) => self.sequence(body, at, room),
            StmtKind::Block(body) => self.sequence(body, at, Room::One),
            StmtKind::Declare(list) => self.declarations(&list[self.finished(at)..], at),
            StmtKind::If { test, then, otherwise } => match (self.stage(at), self.premise(at)) {
                (Stage::Chosen, Some(taken)) => self.part(taken.node, at, Room::One),
                _ => Term::If {
                    test: self.operand(test, at).boxed(),
                    then: self.one(then, at).boxed(),
                    otherwise: otherwise.as_ref().map(|branch| self.one(branch, at).boxed()),
                },
            },
            StmtKind::While(parts) => self.repeat(parts, at),
            StmtKind::Expr(expr) => Term::Do(self.operand(expr, at).boxed()),
            StmtKind::Assign(target, value) => {
                Term::Set(Term::Name(target.name).boxed(), self.operand(value, at).boxed())
            }
            StmtKind::Print { value, .. } => Term::Print(self.operand(value, at).boxed()),
            StmtKind::Return(value) => Term::Return(value.as_ref().map(|value| self.operand(value, at).boxed())),
            StmtKind::Read(target) => Term::Read(Term::Name(target.name).boxed()),
            StmtKind::PrintText(text) => Term::PrintText(text.clone()),
            StmtKind::Skip => Term::Skip,
            StmtKind::Break => Term::Break,
            StmtKind::Continue => Term::Continue,
        }
    }

    fn one(&mut self, stmt: &'j Stmt, parent: At) -> Term {
        self.part(Node::Stmt(stmt), parent, Room::One)
    }

    fn sequence(&mut self, body: &'j [Stmt], at: At, room: Room) -> Term {
        let rest = &body[self.finished(at)..];
        let mut terms = self.living_variables(at);
        let has_variables = !terms.is_empty() || matches!(rest, [Stmt { kind: StmtKind::Declare(_), .. }, ..]);
        for (index, stmt) in rest.iter().enumerate() {
            if index > 0 && self.is_full() {
                terms.push(Term::word("…"));
                break;
            }
            terms.push(self.one(stmt, at));
        }
        // Braces go once all but the last statement have, unless they end the life of a variable.
        let is_down_to_one = rest.len() == 1 && body.len() > 1 && !has_variables;
        let is_bare = !rest.is_empty() && (room == Room::Several || is_down_to_one);
        if is_bare { Term::List(terms) } else { Term::Block(terms) }
    }

    /// A block's variables are not in the storage: they stay declared in its text, with the values that they have now.
    fn living_variables(&mut self, at: At) -> Vec<Term> {
        let mut terms = Vec::new();
        for (variable, cell) in self.rest.living(self.open(at).map_or(&[], |open| &open.declared)) {
            let value = (!matches!(cell, Cell::Unset)).then(|| self.content(cell, at));
            let declared = (variable.name.to_string(), value);
            match terms.last_mut() {
                Some(Term::Declare(ty, same_type)) if *ty == variable.ty => same_type.push(declared),
                _ => terms.push(Term::Declare(variable.ty, vec![declared])),
            }
        }
        terms
    }

    fn declarations(&mut self, list: &'j [Declaration], at: At) -> Term {
        let mut terms = Vec::new();
        let mut undeclared = list;
        // In `int x = (x = 1) + x;` the variable gets a value early. Declaring it again would lose that.
        if let [Declaration { variable, value: Some(value), .. }, later @ ..] = list
            && let (Some(name), Some(open)) = (variable.span, self.open(at))
            && self.rest.living(&open.declared).next().is_some()
        {
            terms.push(Term::Do(Term::Assign(Term::Name(name).boxed(), self.operand(value, at).boxed()).boxed()));
            undeclared = later;
        }
        if let Some(first) = undeclared.first() {
            let declared = undeclared.iter().map(|Declaration { variable, value, .. }| {
                (variable.name.to_string(), value.as_ref().map(|value| self.operand(value, at)))
            });
            terms.push(Term::Declare(first.variable.ty, declared.collect()));
        }
        if terms.len() == 1 { terms.remove(0) } else { Term::List(terms) }
    }

    fn repeat(&mut self, parts: &'j Loop, at: At) -> Term {
        match self.stage(at) {
            Stage::Unrolled => Term::If {
                test: self.operand(&parts.test, at).boxed(),
                then: self.round(parts, at).boxed(),
                otherwise: self.lang(at).about().if_needs_else.then(|| Term::Skip.boxed()),
            },
            Stage::Chosen => self.round(parts, at),
            Stage::Skipped => Term::Skip,
            _ => self.whole_loop(parts, at),
        }
    }

    /// What is left of one round of a loop, and then the loop again.
    fn round(&mut self, parts: &'j Loop, at: At) -> Term {
        let mut terms = Vec::new();
        for stmt in [&parts.body].into_iter().chain(&parts.step).skip(self.finished(at)) {
            let term = self.loop_body(stmt, at);
            // Unmarked, its `break` would seem to belong to no loop, or to an outer one.
            terms.push(if term.has_jump() { term.labelled("this round") } else { term });
        }
        terms.push(self.whole_loop(parts, at));
        Term::Block(terms)
    }

    fn whole_loop(&mut self, parts: &'j Loop, at: At) -> Term {
        let at = At { level: None, ..at };
        let test = self.operand(&parts.test, at).boxed();
        let step = match &parts.step {
            Some(Stmt { kind: StmtKind::Expr(step), .. }) => Some(self.operand(step, at).boxed()),
            _ => None,
        };
        Term::While { test, body: self.loop_body(&parts.body, at).boxed(), step }
    }

    /// A loop that is a list may have several statements with nothing around them.
    fn loop_body(&mut self, body: &'j Stmt, at: At) -> Term {
        let listing = self.rest.listing(at.scope);
        let is_wrapper = matches!(&body.kind, StmtKind::Seq(list) if list.len() == 1 && list[0].span == body.span);
        let is_bare = listing.lang.about().has_lists() && (is_wrapper || listing.is_made_up(body.span));
        self.part(Node::Stmt(body), at, if is_bare { Room::Several } else { Room::One })
    }
}
