//! SIMP's notation. A form that is too long for a line keeps its first two parts on it.

use crate::syntax::printer::{Place, Printer};
use crate::syntax::term::Term;
use crate::text::escape;
use crate::value::{BinaryOp, UnaryOp};

pub fn term<'t>(p: &mut Printer<'t>, term: &'t Term, place: Place) {
    match term {
        Term::Unary(UnaryOp::Not, operand) => p.between("(not ", operand, ")"),
        Term::Binary(BinaryOp::Eq, operands) => application(p, "=", &**operands),
        Term::Binary(BinaryOp::Div, operands) => application(p, "div", &**operands),
        Term::Binary(op, operands) => application(p, op.symbol(), &**operands),
        Term::And(operands) => application(p, "and", &**operands),
        Term::Or(operands) => application(p, "or", &**operands),
        Term::Call(name, arguments) => application(p, name, arguments),
        Term::Skip => p.put("(skip)"),
        Term::Set(name, value) => {
            p.between("(set ", name, "");
            p.between(" ", value, ")");
        }
        Term::Declare(_, variables) => {
            p.put("(vars [");
            for (index, (name, value)) in variables.iter().enumerate() {
                p.put(&format!("{}({name}", if index > 0 { " " } else { "" }));
                value.iter().for_each(|value| p.between(" ", value, ")"));
            }
            p.put(if place == Place::Heading { "]" } else { "])" });
        }
        Term::Print(value) => p.between("(print ", value, ")"),
        Term::PrintText(text) => p.put(&format!("(print \"{}\")", in_string(text))),
        Term::If { test, then, otherwise } => p.group(|p| {
            p.between("(iif ", test, "");
            rest_of_form(p, [then].into_iter().chain(otherwise).map(|branch| &**branch));
        }),
        Term::While { test, body, .. } => p.group(|p| {
            p.between("(while ", test, "");
            rest_of_form(p, [&**body]);
        }),
        Term::Block(body) if body.is_empty() => p.put("(seq)"),
        Term::Block(body) if is_declaration(&body[0]) => vars(p, body),
        Term::Block(body) => p.group(|p| {
            p.put("(seq ");
            p.indented(|p| list(p, body));
            p.put(")");
        }),
        Term::List(body) => list(p, body),
        Term::Return(Some(value)) => p.between("(return ", value, ")"),
        Term::Function { name, parameters, body, .. } => p.group(|p| {
            p.put(&format!("(fun ({name}"));
            parameters.iter().for_each(|(_, name)| p.put(&format!(" {name}")));
            p.put(")");
            p.indented(|p| {
                p.space();
                vars(p, body);
            });
            p.put(")");
        }),
        Term::Program(body) => vars(p, body),
        _ => unreachable!("a term has only the forms of its own language"),
    }
}

fn application<'t>(p: &mut Printer<'t>, name: &str, arguments: &'t [Term]) {
    p.put("(");
    p.put(name);
    arguments.iter().for_each(|argument| p.between(" ", argument, ""));
    p.put(")");
}

fn rest_of_form<'t>(p: &mut Printer<'t>, parts: impl IntoIterator<Item = &'t Term>) {
    p.indented(|p| {
        for part in parts.into_iter().filter(|part| !matches!(part, Term::List(body) if body.is_empty())) {
            p.space();
            p.term(part, Place::Alone);
        }
    });
    p.put(")");
}

fn is_declaration(term: &Term) -> bool {
    matches!(term.unmarked(), Term::Declare(..))
}

/// A `vars` has the statements after it inside its brackets.
fn list<'t>(p: &mut Printer<'t>, body: &'t [Term]) {
    for (index, statement) in body.iter().enumerate() {
        if index > 0 {
            p.space();
        }
        if is_declaration(statement) {
            return vars(p, &body[index..]);
        }
        p.term(statement, Place::Alone);
    }
}

fn vars<'t>(p: &mut Printer<'t>, body: &'t [Term]) {
    p.group(|p| {
        let statements = match body {
            [first, rest @ ..] if is_declaration(first) => {
                p.term(first, Place::Heading);
                rest
            }
            _ => {
                p.put("(vars []");
                body
            }
        };
        if !statements.is_empty() {
            p.indented(|p| {
                p.space();
                list(p, statements);
            });
        }
        p.put(")");
    });
}

fn in_string(text: &str) -> String {
    let escapes = [('\\', "\\\\"), ('"', "\\\""), ('\n', "\\n"), ('\t', "\\t"), ('\r', "\\r")];
    let escaped =
        escapes.into_iter().fold(text.to_owned(), |text, (character, written)| text.replace(character, written));
    escape(&escaped).into()
}
