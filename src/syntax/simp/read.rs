//! The reader for SIMP. The grammar gives Racket data; the first word of a list says which form it is.

use super::atoms::{is_name, name, string};
use super::data::{STATEMENTS, first_with, forms_of, head_of, is_form, items};
use super::expr::{expr, operator, typed};
use super::list::List;
use super::{racket, slips};
use crate::diagnostic::{Breach, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::ast::{Binding, Body, Function, Name, Parameter, Stmt, StmtKind, Unit};
use crate::syntax::mistakes::strange_character;
use crate::syntax::reader::{Pair, Pairs, Parts, Read, Reader, span_of, while_loop};
use crate::syntax::term::Term;
use crate::syntax::{Form, Rule};
use crate::text::quote;
use crate::value::{Int, Type};

/// Reads an entry or a file, which may be Racket code with several programs.
pub fn unit(r: &Reader, pairs: Pairs) -> Read<Unit> {
    let data = Parts::from(pairs);
    let forms = match r.form {
        Form::Entry => data.flat_map(forms_of).collect(),
        _ => racket::program_of(r, data.collect(), r.choice)?,
    };
    match program(r, &forms) {
        Ok((functions, body)) => Ok(r.finish(functions, body)),
        Err(error) => Err(foreign_datum(r, &forms).unwrap_or(error)),
    }
}

/// A word for each program in Racket code, which picks it.
pub fn choices(source: &Source, pairs: Pairs) -> Vec<String> {
    let data: Vec<Pair> = Parts::from(pairs).collect();
    racket::choices(source, &data).iter().map(|program| program.place(source)).collect()
}

/// No form takes the data that only Racket has, so one of those explains a failure best.
fn foreign_datum(r: &Reader, forms: &[Pair]) -> Option<Diagnostic> {
    let rules = [Rule::racket_unquoted, Rule::racket_prefixed, Rule::racket_literal, Rule::racket_symbol];
    let datum = first_with(forms, &rules)?;
    let (span, text) = (span_of(&datum), datum.as_str());
    let strange = text.char_indices().find(|(_, c)| !c.is_ascii_graphic() && !c.is_alphanumeric() && *c != ' ');
    Some(match (datum.as_rule(), strange) {
        (Rule::racket_unquoted, _) => r
            .error(Span { end: span.start + 1, ..span }, "`,` does not belong in a SIMP program")
            .help("in SIMP, spaces separate the parts of a form"),
        (Rule::racket_symbol, Some((at, c))) => strange_character(r.source, c, span.start as usize + at),
        _ => r.error(span, format!("{} is Racket, but not SIMP", quote(text))),
    })
}

fn program(r: &Reader, data: &[Pair]) -> Read<(Vec<Function>, Body)> {
    if let [lone] = data
        && r.form == Form::Entry
        && is_expression(lone)
    {
        return Ok((Vec::new(), Body::Expression(expr(r, lone)?)));
    }
    let (mut functions, mut statements) = (Vec::new(), Vec::new());
    let is_alone = data.len() == 1;
    for datum in data {
        match item(r, datum, is_alone)? {
            Item::Function(function) => functions.push(function),
            Item::Statements(more) => statements.extend(more),
        }
    }
    let main = r.main_of(&functions).filter(|_| statements.is_empty());
    if let Some(main) = main.map(|index| &functions[index]).filter(|main| !main.parameters.is_empty()) {
        r.breach(
            Some(Breach::Main),
            main.name,
            "`main` is run with no arguments, so it can have no parameters",
            "write `(fun (main) …)`",
        );
    }
    Ok((functions, main.filter(|_| r.form != Form::Entry).map_or(Body::Statements(statements), Body::Main)))
}

/// What can stand at the top of a text.
enum Item {
    Function(Function),
    Statements(Vec<Stmt>),
}

fn item(r: &Reader, datum: &Pair, is_alone: bool) -> Read<Item> {
    let in_file = r.form != Form::Entry;
    let new_name = match (r.variant.course, head_of(datum)) {
        (_, "vars") if in_file => Binding::Integer,
        (true, _) => Binding::ImplicitRefused,
        (false, _) => Binding::Implicit,
    };
    match List::of(datum) {
        Some(list) if list.head == "fun" => function(r, &list).map(Item::Function),
        Some(list) if list.head == "vars" => {
            if in_file && !is_alone {
                r.extra(list.span, "a `vars` program beside other forms")?;
            }
            let mut body = vars(r, &list, new_name)?;
            if body.is_empty() {
                body.push(Stmt { kind: StmtKind::Seq(Vec::new()), span: list.span });
            }
            Ok(Item::Statements(body))
        }
        _ => {
            let statement = stmt(r, datum, new_name)?;
            if in_file {
                r.extra(span_of(datum), "a statement outside `vars`")?;
            }
            Ok(Item::Statements(vec![statement]))
        }
    }
}

fn is_expression(pair: &Pair) -> bool {
    // No argument starts like a list of bindings.
    let second = items(pair).and_then(|mut items| items.nth(1));
    let has_bindings = second
        .and_then(|second| items(&second))
        .is_some_and(|mut inner| inner.next().is_none_or(|first| items(&first).is_some()));
    let is_misspelt = has_bindings && slips::is_misspelt_vars(head_of(pair));
    !is_form(pair) && !is_misspelt && slips::racket_form(head_of(pair)).is_none()
}

fn function(r: &Reader, list: &List) -> Read<Function> {
    const SHAPE: &str = " (name parameter ...) (vars [(name int) ...] statement ...)";
    let [header, body] = list.exactly(r, SHAPE)?;
    let header = List::of(header).ok_or_else(|| list.misshapen(r, SHAPE))?;
    let help = slips::is_misspelt_vars(head_of(body)).then_some("did you mean `vars`?");
    let body =
        List::of(body).filter(|body| body.head == "vars").ok_or_else(|| list.misshapen(r, SHAPE).maybe_help(help))?;
    if operator(r, header.head).is_some() || ["not", "and", "or"].contains(&header.head) || !is_name(header.head) {
        return Err(r.error(header.head_span, format!("{} cannot name a function", quote(header.head))));
    }
    let parameter = |pair| Ok(Parameter { name: name(r, pair)?, ty: Type::Int });
    let parameters = header.rest.iter().map(parameter).collect::<Read<_>>()?;
    let statements = vars(r, &body, Binding::Integer)?;
    if r.variant.course && !matches!(statements.last(), Some(Stmt { kind: StmtKind::Return(_), .. })) {
        let message = format!("the last statement of {} is not `return`", quote(header.head));
        r.breach(
            Some(Breach::ReturnPlace),
            header.head_span,
            message,
            "the course wants every function to end with `(return …)`",
        );
    }
    let body = Some(Stmt { kind: StmtKind::Seq(statements), span: body.span });
    Ok(Function { name: header.head_span, result: Type::Int, parameters, body, span: list.span })
}

/// A declaration of the variables, then the statements.
fn vars(r: &Reader, list: &List, new_name: Binding) -> Read<Vec<Stmt>> {
    let misshapen = || list.misshapen(r, " [(name int) ...] statement ...");
    let (bindings, body) = list.rest.split_first().ok_or_else(misshapen)?;
    let declarator = |binding: Pair| match &*items(&binding).into_iter().flatten().collect::<Vec<_>>() {
        [variable, value] if Int::is_numeral(value.as_str()) => {
            Ok((name(r, variable)?, Some(r.integer(span_of(value))?)))
        }
        parts => Err(r
            .error(span_of(&binding), "expected a name and the integer it starts as, like `(x 0)`")
            .maybe_help(parts.last().and_then(|value| slips::array_form(head_of(value))))),
    };
    let declarators: Vec<_> = items(bindings).ok_or_else(misshapen)?.map(declarator).collect::<Read<_>>()?;
    let span = list.head_span.to(span_of(bindings));
    let mut statements = statements(r, body, new_name)?;
    if !declarators.is_empty() {
        statements.insert(0, Stmt { kind: StmtKind::Declare(Type::Int, declarators), span });
    }
    Ok(statements)
}

fn statements(r: &Reader, pairs: &[Pair], new_name: Binding) -> Read<Vec<Stmt>> {
    pairs.iter().map(|pair| stmt(r, pair, new_name)).collect()
}

/// `new_name` says what `set` does with a name that was not declared.
fn stmt(r: &Reader, pair: &Pair, new_name: Binding) -> Read<Stmt> {
    let span = span_of(pair);
    let not_a_statement = || {
        r.error(span, format!("expected a statement, found {}", quote(pair.as_str())))
            .help(slips::statement(head_of(pair), &STATEMENTS))
    };
    let list = List::of(pair).ok_or_else(not_a_statement)?;
    let kind = r.nested(span, || {
        Ok(match list.head {
            "set" => {
                let [target, value] = list.exactly(r, " name value")?;
                StmtKind::Assign(Name { span: name(r, target)?, binding: new_name }, typed(r, value, Type::Int)?)
            }
            "seq" => StmtKind::Seq(statements(r, &list.rest, new_name)?),
            "iif" => {
                let [test, then, otherwise] = list.exactly(r, " condition statement statement")?;
                let branch = |pair| stmt(r, pair, new_name).map(Box::new);
                StmtKind::If {
                    test: typed(r, test, Type::Bool)?,
                    then: branch(then)?,
                    otherwise: Some(branch(otherwise)?),
                }
            }
            "while" => {
                let (test, body) =
                    list.rest.split_first().ok_or_else(|| list.misshapen(r, " condition statement ..."))?;
                while_loop(typed(r, test, Type::Bool)?, sequence(r, statements(r, body, new_name)?, list.head_span))
            }
            "skip" => list.exactly::<0>(r, "").map(|_| StmtKind::Skip)?,
            "print" => match list.exactly(r, " value")? {
                [text] if text.as_rule() == Rule::simp_string => StmtKind::PrintText(string(r, text)?),
                [value] => StmtKind::Print { value: typed(r, value, Type::Int)?, ending: "" },
            },
            "return" => StmtKind::Return(Some(typed(r, &list.exactly::<1>(r, " value")?[0], Type::Int)?)),
            _ => return Err(not_a_statement()),
        })
    })?;
    Ok(Stmt { kind, span })
}

/// The body of a loop as one statement. An empty one takes the place of the `keyword`.
fn sequence(r: &Reader, mut body: Vec<Stmt>, keyword: Span) -> Stmt {
    let span = match body.as_slice() {
        [] => r.spell(keyword, Term::Block(Vec::new())),
        [_] => return body.remove(0),
        [first, .., last] => {
            r.spell(first.span.to(last.span), Term::Block(vec![Term::Quote(first.span.to(last.span))]))
        }
    };
    Stmt { kind: StmtKind::Seq(body), span }
}
