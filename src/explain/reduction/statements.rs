//! Statements in each language's notation.

use super::remainder::Stage;
use super::writer::{At, Place, Writer};
use crate::check::tree::{Declaration, Expr, Loop, Node, Stmt, StmtKind};
use crate::syntax::Lang;

/// Whether an `else` after `stmt` would be read as its own.
fn takes_else(stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::If { otherwise, .. } => otherwise.as_deref().is_none_or(takes_else),
        StmtKind::While(parts) => takes_else(&parts.body),
        _ => false,
    }
}

impl<'j> Writer<'_, 'j> {
    pub fn statement(&mut self, stmt: &'j Stmt, at: At, place: Place) {
        let lang = self.lang(at);
        let is_simp = lang == Lang::Simp;
        let substitutes = self.rest.substituting(at.scope).is_some();
        match &stmt.kind {
            // Of a function that is one `return e;`, only `e` shows.
            StmtKind::Seq(body) if substitutes => self.part(Node::Stmt(&body[0]), at, place),
            StmtKind::Return(Some(value)) if substitutes => self.part(Node::Expr(value), at, place),
            StmtKind::Seq(body) => self.sequence(body, at, place == Place::List),
            StmtKind::Block(body) => self.sequence(body, at, false),
            StmtKind::Declare(list) => self.declarations(list, at, place),
            StmtKind::If { test, then, otherwise } => self.branch(test, then, otherwise.as_deref(), at),
            StmtKind::While(parts) => self.repeat(parts, at),
            StmtKind::Expr(expr) => self.ending_in("", expr, at),
            StmtKind::Assign(target, value) => {
                self.put(if is_simp { "(set " } else { "" });
                self.name(target.name, at);
                let sign = match lang {
                    Lang::Simp => " ",
                    Lang::Xy => " := ",
                    Lang::Cmm => " = ",
                };
                self.ending_in(sign, value, at);
            }
            StmtKind::Print { value, .. } => self.ending_in(if is_simp { "(print " } else { "write " }, value, at),
            StmtKind::Return(Some(value)) => self.ending_in(if is_simp { "(return " } else { "return " }, value, at),
            StmtKind::Skip => self.put(if is_simp { "(skip)" } else { ";" }),
            StmtKind::Read(_)
            | StmtKind::PrintText(_)
            | StmtKind::Return(None)
            | StmtKind::Break
            | StmtKind::Continue => {
                let written = self.rest.listing(at.scope).phrase(stmt.span, usize::MAX);
                self.put(written.trim_end_matches([';', ' ']));
                self.put(if is_simp { "" } else { ";" });
            }
        }
    }

    fn ending_in(&mut self, start: &str, expr: &'j Expr, at: At) {
        self.put(start);
        self.part(Node::Expr(expr), at, Place::Alone);
        self.put(if self.lang(at) == Lang::Simp { ")" } else { ";" });
    }

    fn sequence(&mut self, body: &'j [Stmt], at: At, is_bare: bool) {
        let is_simp = self.lang(at) == Lang::Simp;
        let rest = &body[self.open(at).map_or(0, |open| open.finished)..];
        // Braces go once all but the last statement have.
        let is_bare = is_bare || (rest.len() == 1 && body.len() > 1 && !matches!(rest[0].kind, StmtKind::Declare(_)));
        let (start, end) = match (is_simp, rest.is_empty()) {
            (true, true) => ("(seq", ")"),
            (false, true) => ("{", "}"),
            _ if is_bare => ("", ""),
            (true, false) => ("(seq ", ")"),
            (false, false) => ("{ ", " }"),
        };
        self.put(start);
        // SIMP's `vars` has the statements after it inside its brackets.
        let mut unclosed = 0;
        for (index, stmt) in rest.iter().enumerate() {
            self.put(if index > 0 { " " } else { "" });
            if index > 0 && self.is_full() {
                self.put("…");
                break;
            }
            let is_vars = is_simp && matches!(stmt.kind, StmtKind::Declare(_));
            unclosed += usize::from(is_vars);
            self.part(Node::Stmt(stmt), at, if is_vars { Place::Operand(0) } else { Place::Alone });
        }
        self.put(&")".repeat(unclosed));
        self.put(end);
    }

    fn declarations(&mut self, list: &'j [Declaration], at: At, place: Place) {
        let is_simp = self.lang(at) == Lang::Simp;
        let rest = &list[self.open(at).map_or(0, |open| open.finished)..];
        self.put(&if is_simp { "(vars [".into() } else { format!("{} ", list[0].variable.ty) });
        let (between, start, equals, end) = if is_simp { (" ", "(", " ", ")") } else { (", ", "", " = ", "") };
        for (index, Declaration { variable, value, .. }) in rest.iter().enumerate() {
            self.put(&format!("{}{start}{}", if index > 0 { between } else { "" }, variable.name));
            if let Some(value) = value {
                self.put(equals);
                self.part(Node::Expr(value), at, Place::Alone);
            }
            self.put(end);
        }
        self.put(match (is_simp, place) {
            (true, Place::Operand(_)) => "]",
            (true, _) => "])",
            (false, _) => ";",
        });
    }

    /// `keyword (test) `, or in SIMP `(keyword test `.
    fn heading(&mut self, keyword: &str, test: &'j Expr, at: At) {
        let is_simp = self.lang(at) == Lang::Simp;
        self.put(&if is_simp { format!("({keyword} ") } else { format!("{keyword} (") });
        self.part(Node::Expr(test), at, Place::Alone);
        self.put(if is_simp { " " } else { ") " });
    }

    fn branch(&mut self, test: &'j Expr, then: &'j Stmt, otherwise: Option<&'j Stmt>, at: At) {
        if let (Stage::Chosen, Some(taken)) = (self.stage(at), self.premise(at)) {
            return self.part(taken.node, at, Place::Alone);
        }
        let is_simp = self.lang(at) == Lang::Simp;
        self.heading(if is_simp { "iif" } else { "if" }, test, at);
        let needs_braces = !is_simp && otherwise.is_some() && takes_else(then);
        self.put(if needs_braces { "{ " } else { "" });
        self.part(Node::Stmt(then), at, Place::Alone);
        self.put(if needs_braces { " }" } else { "" });
        if let Some(otherwise) = otherwise {
            self.put(if is_simp { " " } else { " else " });
            self.part(Node::Stmt(otherwise), at, Place::Alone);
        }
        self.put(if is_simp { ")" } else { "" });
    }

    fn repeat(&mut self, parts: &'j Loop, at: At) {
        let is_simp = self.lang(at) == Lang::Simp;
        match self.stage(at) {
            Stage::Unrolled => {
                self.heading(if is_simp { "iif" } else { "if" }, &parts.test, at);
                self.round(parts, at);
                self.put(if is_simp { " (skip))" } else { "" });
            }
            Stage::Chosen => self.round(parts, at),
            Stage::Skipped => self.put("(skip)"),
            _ => self.whole_loop(parts, At { level: None, ..at }),
        }
    }

    /// What is left of one round of a loop, and then the loop again.
    fn round(&mut self, parts: &'j Loop, at: At) {
        let is_simp = self.lang(at) == Lang::Simp;
        let finished = self.open(at).map_or(0, |open| open.finished);
        self.put(if is_simp { "(seq " } else { "{ " });
        for stmt in [&parts.body].into_iter().chain(&parts.step).skip(finished) {
            self.part(Node::Stmt(stmt), at, self.place_of_body(stmt, at));
            self.put(" ");
        }
        self.whole_loop(parts, At { level: None, ..at });
        self.put(if is_simp { ")" } else { " }" });
    }

    fn whole_loop(&mut self, parts: &'j Loop, at: At) {
        if let Some(Stmt { kind: StmtKind::Expr(step), .. }) = &parts.step {
            self.put("for (; ");
            self.part(Node::Expr(&parts.test), at, Place::Alone);
            self.put("; ");
            self.part(Node::Expr(step), at, Place::Alone);
            self.put(") ");
        } else {
            self.heading("while", &parts.test, at);
        }
        self.part(Node::Stmt(&parts.body), at, self.place_of_body(&parts.body, at));
        self.put(if self.lang(at) == Lang::Simp { ")" } else { "" });
    }

    /// A SIMP loop may have several statements without a `seq`.
    fn place_of_body(&self, body: &Stmt, at: At) -> Place {
        let listing = self.rest.listing(at.scope);
        let is_wrapper = matches!(&body.kind, StmtKind::Seq(list) if list.len() == 1 && list[0].span == body.span);
        let is_unwritten = is_wrapper || listing.is_made_up(body.span);
        if listing.lang == Lang::Simp && is_unwritten { Place::List } else { Place::Alone }
    }
}
