//! A kit, read into trees, and the putting together of a program from those.

use super::kit::{HOLE, Kit};
use super::{Sketch, returns};
use crate::harness::course::alternatives;
use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Sort};
use crate::rulebook::heading::Heading;
use crate::rulebook::language;
use crate::rulebook::parsed::Parsed;
use crate::rulebook::rule::Relation;
use crate::source::Source;
use crate::syntax::ast::{Body, Unit};
use crate::syntax::term::Term;
use crate::syntax::{Form, Listing, parse};
use crate::value::{BinaryOp, Value};

pub struct Stock {
    kinds: Vec<(Sort, Vec<Datum>)>,
    functions: Vec<Term>,
    frames: Vec<Term>,
    scopes: Term,
    /// The variables that `scopes` declares, and that may be left out.
    optional: Vec<String>,
    uses_of_expression: Vec<Term>,
    uses_of_statement: Vec<Term>,
    pub places: Vec<Term>,
    printer: Listing,
}

fn read(code: &str) -> Unit {
    let unit = parse(&Source::new("the kit", code), language(), Form::Entry, Default::default());
    unit.unwrap_or_else(|refusal| panic!("{code}: {}", refusal.error.message))
}

fn statements(code: &str) -> Term {
    Term::List(read(code).term(None).parts().iter().flat_map(Term::parts).collect())
}

fn part(sort: Sort, code: &str, relation: Relation) -> Datum {
    if let Some(op) = BinaryOp::named(code) {
        return Datum::Operator(op);
    } else if matches!(sort, Sort::Variable | Sort::Function | Sort::Type) {
        return Datum::name(code);
    }
    let unit = read(&format!("{{ {code}{} }}", if sort == Sort::Statement { "" } else { ";" }));
    let Body::Statements(block) = &unit.body else { unreachable!("it is a block") };
    let statement = Parsed(&unit.listing, relation).statements(block)[0].parts()[0].parts()[0].clone();
    match sort {
        Sort::Statement => statement,
        Sort::Expression => statement.parts()[0].clone(),
        _ => statement.parts()[0].parts()[0].clone(),
    }
}

impl Stock {
    /// Under a `heading`, it has only parts that are admitted.
    pub fn new(kit: &Kit, relation: Relation, heading: Option<&Heading>) -> Stock {
        let trial = if relation == Relation::Typing { &kit.to_check } else { &kit.to_run };
        let kind = |&(sort, own): &(Sort, &[&str])| {
            let admitted = |code: &&str| {
                let stand_ins = trial
                    .stand_ins
                    .iter()
                    .filter(|(of, _)| of == code && matches!(sort, Sort::Expression | Sort::Statement));
                let all = [*code]
                    .into_iter()
                    .chain(stand_ins.flat_map(|(_, others)| others.iter().copied()))
                    .flat_map(alternatives);
                all.map(|code| part(sort, &code, relation))
                    .find(|part| heading.is_none_or(|heading| heading.admits(part, relation)))
            };
            let parts: Vec<Datum> = own.iter().filter_map(admitted).collect();
            (!parts.is_empty()).then_some((sort, parts))
        };
        let all = |codes: &[&str]| codes.iter().map(|code| statements(code)).collect();
        let (mut scopes, mut optional) = (statements(trial.scopes), Vec::new());
        scopes.visit(&mut |part| {
            if let Term::Declare(_, variables) = part {
                optional.extend(variables.iter().map(|(name, _)| name.clone()));
            }
        });
        optional.retain(|name: &String| !trial.keeps.contains(&name.as_str()));
        Stock {
            kinds: trial.parts.iter().filter_map(kind).collect(),
            functions: read(kit.functions).term(None).parts(),
            frames: kit.frames.iter().map(|code| read(code).term(None)).collect(),
            scopes,
            optional,
            uses_of_expression: all(trial.uses_of_expression),
            uses_of_statement: all(trial.uses_of_statement),
            places: all(kit.places),
            printer: Listing::blank(language()),
        }
    }

    /// The kinds of part for a place of this `sort`. Each of the `values` joins the kind that starts with its like, or is returned.
    pub fn kinds(&self, sort: Sort, values: &[Value]) -> Vec<Vec<Datum>> {
        let mut kinds: Vec<Vec<Datum>> =
            self.kinds.iter().filter(|(own, _)| *own == sort).map(|(_, parts)| parts.clone()).collect();
        for value in values {
            let is_alike = |datum: &Datum| matches!(datum, Datum::Value(own) if own.ty() == value.ty());
            let literal = Datum::node(form::LITERAL, vec![Datum::Value(value.clone())]);
            for kind in &mut kinds {
                if is_alike(&kind[0]) {
                    kind.push(Datum::Value(value.clone()));
                } else if kind[0].parts().first().is_some_and(is_alike) {
                    kind.push(literal.clone());
                }
            }
            if sort == Sort::Statement {
                kinds.push(vec![Datum::node(form::RETURN, vec![literal])]);
            }
        }
        kinds
    }

    pub fn uses_of(&self, focus: &Datum) -> &[Term] {
        if focus.sort() == Some(Sort::Expression) { &self.uses_of_expression } else { &self.uses_of_statement }
    }

    /// A `return` is tried in a function of each type. What only holds one stands in the first of them.
    pub fn frames_for(&self, focus: &Datum) -> &[Term] {
        if focus.form() == Some(form::RETURN) {
            self.functions_of_each_type()
        } else if returns(focus) {
            &self.frames[1..2]
        } else {
            &self.frames[..1]
        }
    }

    pub fn functions_of_each_type(&self) -> &[Term] {
        &self.frames[1..]
    }

    pub fn sketch(&self, focus: &Datum, usage: &Term, frame: &Term) -> Sketch {
        let used = filled(usage, &focus.term());
        let names = used.names();
        let is_unused = |name: &String| self.optional.contains(name) && !names.contains(name);
        let scopes = self.scopes.after(|scopes| leave_out(scopes, &is_unused));
        let mut items = filled(frame, &filled(&scopes, &used)).parts();
        let statements = items.pop().expect("a frame ends in statements");
        let is_in_function = !items.is_empty();
        let is_called = |function: &&Term| matches!(function, Term::Function { name, .. } if names.contains(name));
        let functions = Term::List(self.functions.iter().filter(is_called).cloned().chain(items).collect());
        let [functions, statements] = [functions, statements].map(|term| self.printer.print(&term).0);
        Sketch { focus: focus.clone(), functions, statements, is_in_function }
    }
}

/// `template` with `code` in its hole, which is an expression or a statement.
fn filled(template: &Term, code: &Term) -> Term {
    let is_hole = |term: &Term| matches!(term, Term::Word(name) if name == HOLE);
    template.replacing(|part| match part {
        Term::Do(inner) if is_hole(inner) && !code.is_expression() => Some(code.clone()),
        _ if is_hole(part) && code.is_expression() => Some(code.clone()),
        _ => None,
    })
}

/// Takes out the statements that have a name which `is_unused`, and the blocks that are then empty.
fn leave_out(scopes: &mut Term, is_unused: &dyn Fn(&String) -> bool) {
    scopes.visit(&mut |part| {
        let is_needed = |statement: &Term| match statement {
            Term::Block(inner) => !inner.is_empty(),
            _ => !statement.names().iter().any(is_unused),
        };
        if let Some(statements) = part.items_mut() {
            statements.retain(is_needed);
        }
    });
}
