//! The notation of C--, where xy does not share it.

use crate::syntax::curly::print::{self as curly, Grouping};
use crate::syntax::printer::{Place, Printer, Tightness};
use crate::syntax::term::Term;
use crate::text::join;
use crate::value::Type;

pub fn term<'t>(p: &mut Printer<'t>, term: &'t Term, place: Place) {
    match term {
        Term::Assign(name, value) => p.bracketed(Tightness::Assignment, place, |p| {
            p.term(name, Place::Alone);
            p.between(" = ", value, "");
        }),
        Term::Convert(ty, operand) => p.bracketed(Tightness::Prefix, place, |p| {
            p.put(&format!("({ty}) "));
            p.term(operand, Place::Operand(Tightness::Prefix));
        }),
        Term::Incr { name, op, postfix } => p.bracketed(Tightness::Prefix, place, |p| {
            let sign = op.symbol().repeat(2);
            if *postfix { p.between("", name, &sign) } else { p.between(&sign, name, "") }
        }),
        Term::Call(name, arguments) => {
            p.put(name);
            p.put("(");
            p.separated(arguments, ", ");
            p.put(")");
        }
        Term::Output(Type::Double, value) => p.between("printDouble(", value, ")"),
        Term::Output(_, value) => p.between("printInt(", value, ")"),
        Term::Input(Type::Double) => p.put("readDouble()"),
        Term::Input(_) => p.put("readInt()"),
        Term::Skip => p.put(";"),
        Term::Do(expression) => p.between("", expression, ";"),
        Term::Declare(ty, variables) => {
            p.put(ty.name());
            for (index, (name, value)) in variables.iter().enumerate() {
                p.put(if index > 0 { ", " } else { " " });
                p.put(name);
                if let Some(value) = value {
                    p.between(" = ", value, "");
                }
            }
            p.put(";");
        }
        Term::While { test, body, step: Some(step) } => {
            p.between("for (; ", test, "; ");
            p.between("", step, ") ");
            p.term(body, Place::Alone);
        }
        Term::Return(Some(value)) => p.between("return ", value, ";"),
        Term::Return(None) => p.put("return;"),
        Term::Break => p.put("break;"),
        Term::Continue => p.put("continue;"),
        Term::Function { result, name, parameters, body } => {
            let parameters = parameters.iter().map(|(ty, name)| format!("{ty} {name}"));
            p.put(&format!("{result} {name}({}) ", join(parameters, ", ")));
            curly::block(p, body);
        }
        _ => curly::term(p, term, place, Grouping::Left),
    }
}
