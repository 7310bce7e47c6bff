//! xy's notation, where it is not C's.

use crate::syntax::curly::print::{self as curly, Grouping};
use crate::syntax::printer::{Place, Printer};
use crate::syntax::term::Term;
use crate::text::escape;

pub fn term<'t>(p: &mut Printer<'t>, term: &'t Term, place: Place) {
    match term {
        Term::Set(name, value) => {
            p.term(name, Place::Alone);
            p.between(" := ", value, ";");
        }
        Term::Read(name) => p.between("read ", name, ";"),
        Term::For { counter, first, last, body } => {
            p.between("for (", counter, " <- ");
            p.between("", first, " .. ");
            p.between("", last, ") ");
            p.term(body, Place::Alone);
        }
        Term::Print(value) => p.between("write ", value, ";"),
        Term::PrintText(line) => p.put(&format!("print \"{}\";", escape(line.trim_end_matches('\n')))),
        _ if p.listing.variant.course => curly::term(p, term, place, Grouping::Right),
        _ => curly::term(p, term, place, Grouping::Left),
    }
}
