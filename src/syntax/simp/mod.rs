//! The reader for SIMP. The grammar gives Racket data; the first word of a list says which form it is.

mod data;
mod racket;

use super::ast::{Binding, Body, Call, Expr, ExprKind, Function, Name, Parameter, Stmt, StmtKind, Unit};
use super::reader::{Pair, Pairs, Parts, Read, Reader, while_loop};
use super::{Form, Rule, slips};
use crate::diagnostic::{Breach, Diagnostic};
use crate::source::{Source, Span};
use crate::text::quote;
use crate::value::{BinaryOp, Int, Type, UnaryOp, Value};
use data::{STATEMENTS, first_with, forms_of, head_of, is_form, items};

/// A list that starts with a word.
struct List<'i> {
    head: &'i str,
    head_span: Span,
    rest: Vec<Pair<'i>>,
    span: Span,
}

impl<'i> List<'i> {
    fn of(r: &Reader, pair: &Pair<'i>) -> Option<List<'i>> {
        let mut items = items(pair)?;
        let head = items.next().filter(|head| head.as_rule() == Rule::simp_atom)?;
        Some(List { head: head.as_str(), head_span: r.span(&head), rest: items.collect(), span: r.span(pair) })
    }

    /// The parts after the head, if there are as many as in `shape`.
    fn exactly<const N: usize>(&self, r: &Reader, shape: &str) -> Read<&[Pair<'i>; N]> {
        self.rest.as_slice().try_into().map_err(|_| self.misshapen(r, shape))
    }

    fn misshapen(&self, r: &Reader, shape: &str) -> Diagnostic {
        let message = format!("`{0}` is written `({0}{shape})`", self.head);
        r.error(self.span, message).maybe_help(slips::simp_shape(self.head, self.rest.len()))
    }
}

/// Reads an entry or a file. If the file is Racket code with several programs, the word `choice` picks one.
pub fn read(r: &Reader, pairs: Pairs, choice: Option<&str>) -> Read<Unit> {
    let data = Parts::from(pairs);
    let forms = match r.form {
        Form::Entry => data.flat_map(forms_of).collect(),
        _ => racket::program_of(r, data.collect(), choice)?,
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
    let (span, text) = (r.span(&datum), datum.as_str());
    let strange = text.char_indices().find(|(_, c)| !c.is_ascii_graphic() && !c.is_alphanumeric() && *c != ' ');
    Some(match (datum.as_rule(), strange) {
        (Rule::racket_unquoted, _) => r
            .error(Span { end: span.start + 1, ..span }, "`,` does not belong in a SIMP program")
            .help("in SIMP, spaces separate the parts of a form"),
        (Rule::racket_symbol, Some((at, c))) => slips::strange_character(r.source, c, span.start as usize + at),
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
    for item in r.list(data.iter().cloned(), |r, datum| item(r, &datum, is_alone))? {
        match item {
            Item::Function(function) => functions.push(function),
            Item::Statements(more) => statements.extend(more),
        }
    }
    let main = r.main_of(&functions).filter(|_| r.form != Form::Entry && statements.is_empty());
    if let Some(main) = main.map(|index| &functions[index]).filter(|main| !main.parameters.is_empty()) {
        r.breach(
            Some(Breach::Main),
            main.name,
            "`main` is run with no arguments, so it can have no parameters",
            "write `(fun (main) …)`",
        );
    }
    Ok((functions, main.map_or(Body::Statements(statements), Body::Main)))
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
    match List::of(r, datum) {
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
                r.extra(r.span(datum), "a statement outside `vars`")?;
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
    let header = List::of(r, header).ok_or_else(|| list.misshapen(r, SHAPE))?;
    let help = slips::is_misspelt_vars(head_of(body)).then_some("did you mean `vars`?");
    let body = List::of(r, body)
        .filter(|body| body.head == "vars")
        .ok_or_else(|| list.misshapen(r, SHAPE).maybe_help(help))?;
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
            Ok((name(r, variable)?, Some(r.integer(r.span(value))?)))
        }
        _ => Err(r.error(r.span(&binding), "expected a name and the integer it starts as, like `(x 0)`")),
    };
    let declarators: Vec<_> = items(bindings).ok_or_else(misshapen)?.map(declarator).collect::<Read<_>>()?;
    let span = list.head_span.to(r.span(bindings));
    let mut statements = statements(r, body, new_name)?;
    if !declarators.is_empty() {
        statements.insert(0, Stmt { kind: StmtKind::Declare(Type::Int, declarators), span });
    }
    Ok(statements)
}

fn statements(r: &Reader, pairs: &[Pair], new_name: Binding) -> Read<Vec<Stmt>> {
    r.list(pairs.iter().cloned(), |r, pair| stmt(r, &pair, new_name))
}

/// `new_name` says what `set` does with a name that was not declared.
fn stmt(r: &Reader, pair: &Pair, new_name: Binding) -> Read<Stmt> {
    let span = r.span(pair);
    let not_a_statement = || {
        r.error(span, format!("expected a statement, found {}", quote(pair.as_str())))
            .help(slips::simp_statement(head_of(pair), &STATEMENTS))
    };
    let list = List::of(r, pair).ok_or_else(not_a_statement)?;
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
                [value] => StmtKind::Print { value: typed(r, value, Type::Int)?, newline: false },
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
        [] => r.spell(keyword, "(seq)", &[]),
        [_] => return body.remove(0),
        [first, .., last] => r.spell(first.span.to(last.span), "(seq @)", &[first.span.to(last.span)]),
    };
    Stmt { kind: StmtKind::Seq(body), span }
}

/// An expression that must be a number, or a condition. Where that is not evident, the checker is asked.
fn typed(r: &Reader, pair: &Pair, ty: Type) -> Read<Expr> {
    let expr = expr(r, pair)?;
    let evident = match &expr.kind {
        ExprKind::Lit(value) => Some(value.ty()),
        ExprKind::Var(_) => Some(Type::Int),
        ExprKind::Binary(op, ..) => Some(if op.compares() { Type::Bool } else { Type::Int }),
        _ => None,
    };
    if evident == Some(ty) { Ok(expr) } else { r.expr(ExprKind::Expect(ty, Box::new(expr)), r.span(pair)) }
}

fn expr(r: &Reader, pair: &Pair) -> Read<Expr> {
    let (span, text) = (r.span(pair), pair.as_str());
    let kind = match (pair.as_rule(), List::of(r, pair)) {
        (Rule::simp_atom, _) if Int::is_numeral(text) => return r.integer(span),
        (Rule::simp_atom, _) => match truth_value(text) {
            Some(truth) => ExprKind::Lit(Value::Bool(truth)),
            None => ExprKind::Var(Name { span: name(r, pair)?, binding: Binding::Integer }),
        },
        (_, Some(list)) if list.head == "and" || list.head == "or" => return connective(r, &list),
        (_, Some(list)) if is_name(list.head) => r.nested(span, || application(r, &list))?,
        (rule, _) => {
            let help = match rule {
                Rule::simp_string => "a string can only be printed",
                _ => "an operator or a function comes first in its brackets: `(+ 1 2)`",
            };
            return Err(r.error(span, format!("expected a number or a condition, found {}", quote(text))).help(help));
        }
    };
    r.expr(kind, span)
}

fn application(r: &Reader, list: &List) -> Read<ExprKind> {
    let number = |pair| typed(r, pair, Type::Int);
    if let Some(op) = operator(r, list.head) {
        let [left, right] = list.exactly(r, " a b")?;
        return Ok(ExprKind::Binary(op, Box::new(number(left)?), Box::new(number(right)?)));
    }
    if list.head == "not" {
        let [operand] = list.exactly(r, " condition")?;
        return Ok(ExprKind::Unary(UnaryOp::Not, Box::new(typed(r, operand, Type::Bool)?)));
    }
    r.findings.borrow_mut().calls.push(list.head_span);
    let arguments = list.rest.iter().map(number).collect::<Read<_>>()?;
    Ok(ExprKind::Call(Box::new(Call { name: list.head_span, arguments })))
}

/// `(and a b c)` is `(and a (and b c))`.
fn connective(r: &Reader, list: &List) -> Read<Expr> {
    let is_and = list.head == "and";
    let operands = r.nested(list.span, || list.rest.iter().map(|pair| typed(r, pair, Type::Bool)).collect());
    let mut operands: Vec<Expr> = operands?;
    let Some(mut rest) = operands.pop() else { return r.expr(ExprKind::Lit(Value::Bool(is_and)), list.span) };
    while let Some(first) = operands.pop() {
        let tail = first.span.to(rest.span);
        let template = if is_and { "(and @)" } else { "(or @)" };
        let span = if operands.is_empty() { list.span } else { r.spell(tail, template, &[tail]) };
        let join = if is_and { ExprKind::And } else { ExprKind::Or };
        rest = r.expr(join(Box::new(first), Box::new(rest)), span)?;
    }
    Ok(rest)
}

fn operator(r: &Reader, word: &str) -> Option<BinaryOp> {
    match word {
        "div" if r.variant.course => Some(BinaryOp::Div),
        "div" => Some(BinaryOp::FloorDiv),
        "mod" => Some(BinaryOp::FloorMod),
        "=" => Some(BinaryOp::Eq),
        "+" | "-" | "*" | "<" | ">" | "<=" | ">=" => BinaryOp::named(word),
        _ => None,
    }
}

fn truth_value(word: &str) -> Option<bool> {
    match word {
        "true" | "#t" | "#true" => Some(true),
        "false" | "#f" | "#false" => Some(false),
        _ => None,
    }
}

/// Racket reads `1.5`, `1e3` and `1/2` as numbers, but `1+` and `2nd` as symbols.
fn is_number(word: &str) -> bool {
    let fraction = word.split_once('/').is_some_and(|(top, bottom)| Int::is_numeral(top) && Int::is_numeral(bottom));
    fraction || (word.contains(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok())
}

fn is_name(word: &str) -> bool {
    !is_number(word) && truth_value(word).is_none() && !word.starts_with('#') && word != "."
}

fn name(r: &Reader, pair: &Pair) -> Read<Span> {
    let (span, text) = (r.span(pair), pair.as_str());
    if pair.as_rule() == Rule::simp_atom && is_name(text) {
        Ok(span)
    } else if is_number(text) && !Int::is_numeral(text) {
        Err(r.error(span, format!("{} is not an integer, and SIMP has no other numbers", quote(text))))
    } else {
        Err(r.error(span, format!("expected a name, found {}", quote(text))))
    }
}

fn string(r: &Reader, pair: &Pair) -> Read<String> {
    let inside = &pair.as_str()[1..pair.as_str().len() - 1];
    let mut chars = inside.chars();
    let mut text = String::new();
    while let Some(c) = chars.next() {
        text.push(match (c == '\\').then(|| chars.next()).flatten() {
            None => c,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('r') => '\r',
            Some(same @ ('\\' | '"')) => same,
            Some(other) => {
                let message = format!("{} is not an escape", quote(&format!("\\{other}")));
                return Err(r.error(r.span(pair), message).help(r#"the escapes are `\n`, `\t`, `\r`, `\\` and `\"`"#));
            }
        });
    }
    Ok(text)
}
