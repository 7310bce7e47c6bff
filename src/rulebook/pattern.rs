//! The pieces of program that a rule, or a form in a heading, is about.

use super::datum::Datum;
use super::form::{self, Form, Sort};
use super::terms::Term;
use crate::value::Value;

#[derive(Clone)]
pub struct Pattern {
    pub term: Term,
    pub sort: Sort,
    /// Whether a metavariable stands twice in it, as in `e - e`.
    repeats_a_part: bool,
}

impl Pattern {
    pub fn new(term: Term, sort: Sort) -> Pattern {
        let mut parts = term.metavariables();
        parts.sort_unstable();
        Pattern { repeats_a_part: parts.windows(2).any(|pair| pair[0] == pair[1]), term, sort }
    }

    pub fn fits(&self, piece: &Datum) -> bool {
        piece.sort() == Some(self.sort)
            && has_shape(&self.term, piece)
            && (!self.repeats_a_part || has_equal_parts(&self.parts_in(piece)))
    }

    /// What each metavariable stands for in a `piece` that it fits.
    pub fn parts_in(&self, piece: &Datum) -> Vec<(usize, Datum)> {
        let (mut parts, mut waiting) = (Vec::new(), vec![(&self.term, piece.clone())]);
        while let Some((term, datum)) = waiting.pop() {
            match term {
                Term::Meta(index, _) => parts.push((*index, datum)),
                Term::Typed(both) => {
                    waiting.extend(datum.type_name().map(|ty| (&both[0], ty)));
                    waiting.push((&both[1], datum));
                }
                _ => waiting.extend(term.parts().iter().zip(datum.parts().iter().cloned())),
            }
        }
        parts
    }

    /// Whether it is a form, or one operator or type of a form, with nothing said of the code in it.
    pub fn is_whole_form(&self) -> bool {
        let is_open =
            |part: &Term| matches!(part.untyped(), Term::Meta(..) | Term::Exactly(Datum::Operator(_) | Datum::Name(_)));
        !self.repeats_a_part && self.term.untyped().parts().iter().all(is_open)
    }

    /// Whether it is about a list by what its first statement is, as `t x; ss` is.
    pub fn looks_into_a_list(&self) -> bool {
        matches!(&self.term, Term::Node(form::STATEMENTS, parts) if matches!(parts[0], Term::Node(..)))
    }

    /// Whether it is about lists that start with a statement like this one.
    pub fn starts_with(&self, statement: &Datum) -> bool {
        self.looks_into_a_list() && has_shape(&self.term.parts()[0], statement)
    }

    /// Only the operator of `piece`, if it is for any operator.
    pub fn narrowed_to(&self, piece: &Datum) -> Pattern {
        let mut narrowed = self.clone();
        if let (Term::Node(form::OPERATION, parts), [_, operator, _]) = (&mut narrowed.term, piece.parts()) {
            parts[1] = Term::Exactly(operator.clone());
        }
        narrowed
    }

    /// Of two that fit a piece, the one with more of this is the narrower.
    pub fn narrowness(&self) -> usize {
        fn size(term: &Term) -> usize {
            usize::from(!matches!(term, Term::Meta(..))) + term.parts().iter().map(size).sum::<usize>()
        }
        size(&self.term)
    }

    /// As the table of forms would write it, so that it is the same whatever a rule calls its metavariables.
    pub fn text(&self) -> String {
        text(&self.term, if self.sort == Sort::Expression { "e" } else { "s" }, false)
    }
}

/// Whether a piece of program has the shape of `term`, whatever the metavariables stand for.
fn has_shape(term: &Term, piece: &Datum) -> bool {
    match term {
        Term::Exactly(wanted) => wanted.is_like(piece, Value::same),
        Term::Node(form, parts) => {
            piece.form() == Some(*form) && parts.iter().zip(piece.parts()).all(|(part, own)| has_shape(part, own))
        }
        Term::Typed(both) => has_shape(&both[1], piece) && piece.type_name().is_some_and(|ty| has_shape(&both[0], &ty)),
        _ => true,
    }
}

fn has_equal_parts(parts: &[(usize, Datum)]) -> bool {
    parts.iter().all(|(index, part)| parts.iter().all(|(other, own)| other != index || own.is_like(part, Value::same)))
}

/// `open` is how a metavariable is written in this place.
fn text(term: &Term, open: &str, is_operand: bool) -> String {
    match term {
        Term::Exactly(datum) => datum.text(40),
        Term::Typed(both) => match (&both[0], &both[1]) {
            (Term::Exactly(Datum::Name(ty)), Term::Node(form::LITERAL, _)) => ty[..1].into(),
            (Term::Exactly(ty), code) => format!("{} of {}", text(code, open, is_operand), ty.text(40)),
            (_, code) => text(code, open, is_operand),
        },
        Term::Node(form::ITEMS, parts) if matches!(parts[1], Term::Node(form::NO_ITEMS, _)) => {
            text(&parts[0], "e", false)
        }
        Term::Node(form::STATEMENTS, parts) if matches!(parts[1], Term::Node(form::NO_STATEMENTS, _)) => {
            text(&parts[0], "s", false)
        }
        Term::Node(form, parts) => {
            let is_infix = |form: &Form| [form::OPERATION, form::AND, form::OR, form::ASSIGNMENT].contains(form);
            let whole =
                form.filled(parts.iter().zip(form.letters()).map(|(part, open)| text(part, open, is_infix(form))));
            if is_operand && is_infix(form) { format!("({whole})") } else { whole }
        }
        _ => open.into(),
    }
}
