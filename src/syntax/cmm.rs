//! The reader for C--.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::ast::{Binding, Body, Expr, ExprKind, Function, Name, Parameter, Stmt, StmtKind, Unit};
use super::reader::{Pair, Pairs, Parts, Read, Reader, bracketed, span_of, while_loop};
use super::{Form, Lang, Rule};
use crate::source::Span;
use crate::text::quote;
use crate::value::{BinaryOp, Int, Type, UnaryOp, Value};

/// Loosest first.
static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::cmm_assign, Assoc::Right))
        .op(Op::infix(Rule::or, Assoc::Left))
        .op(Op::infix(Rule::and, Assoc::Left))
        .op(Op::infix(Rule::cmm_compare, Assoc::Left))
        .op(Op::infix(Rule::cmm_sum, Assoc::Left))
        .op(Op::infix(Rule::product, Assoc::Left))
        .op(Op::prefix(Rule::not) | Op::prefix(Rule::cmm_negate) | Op::prefix(Rule::cmm_before))
        .op(Op::postfix(Rule::cmm_after) | Op::postfix(Rule::cmm_arguments))
});

pub fn read(r: Reader, pairs: Pairs) -> Read<Unit> {
    let (mut functions, mut statements) = (Vec::new(), Vec::new());
    for pair in Parts::from(pairs) {
        let span = span_of(&pair);
        match pair.as_rule() {
            Rule::cmm_function => functions.push(function(&r, pair)?),
            // People end a function with `};` out of habit.
            Rule::cmm_empty => r.extra(span, "the empty statement")?,
            _ if r.form == Form::Entry => statements.push(stmt(&r, pair)?),
            Rule::cmm_declare => {
                stmt(&r, pair)?;
                r.breach(
                    span,
                    "C-- has no global variables",
                    "declare it in a function, and pass it to others as an argument",
                );
            }
            _ => {
                let error = r.error(span, "expected a function; this statement is outside any");
                return Err(error.help("statements go inside `int main() { … }`; or is there one `}` too many above?"));
            }
        }
    }
    let body = if r.form == Form::Entry { entry(&r, statements) } else { start(&r, &functions) };
    Ok(r.finish(functions, body))
}

/// One expression has its value shown, unless it is plainly there for its effect.
fn entry(r: &Reader, mut statements: Vec<Stmt>) -> Body {
    let shown = match statements.as_slice() {
        [Stmt { kind: StmtKind::Expr(expr), span }] => match expr.kind {
            ExprKind::Assign(..) | ExprKind::Print(..) => false,
            ExprKind::Incr { .. } => !r.text(*span).ends_with(';'),
            _ => true,
        },
        _ => false,
    };
    match statements.pop_if(|_| shown) {
        Some(Stmt { kind: StmtKind::Expr(expr), .. }) => Body::Expression(expr),
        _ => Body::Statements(statements),
    }
}

fn start(r: &Reader, functions: &[Function]) -> Body {
    const HELP: &str = "a program starts in `int main() { … }`";
    let main = r.main_of(functions);
    match main.map(|index| &functions[index]) {
        Some(main) if main.result != Type::Int => r.breach(main.name, "`main` must return `int`", HELP),
        Some(main) if !main.parameters.is_empty() => r.breach(main.name, "`main` must have no parameters", HELP),
        None if r.form == Form::Program => r.breach(Span::default(), "there is no function `main`", HELP),
        _ => {}
    }
    main.map_or(Body::Statements(Vec::new()), Body::Main)
}

fn type_of(pair: &Pair) -> Type {
    Type::named(pair.as_str()).expect("the grammar lists the types")
}

fn function(r: &Reader, pair: Pair) -> Read<Function> {
    let span = span_of(&pair);
    let mut parts = Parts::of(pair);
    let (result, name, list, body) = (type_of(&parts.part()), span_of(&parts.part()), parts.part(), parts.next());
    if Lang::Cmm.builtins().contains(&r.text(name)) {
        r.breach(
            name,
            format!("{} is built in", quote(r.text(name))),
            "built-in functions need no declaration, and cannot be replaced",
        );
    }
    if body.is_none() {
        r.extra(span, "a prototype")?;
    }
    let parameters = parameters(r, list, body.is_some())?;
    // The parameters and the outermost block are one scope, so that block makes none of its own.
    let body = body.map(|block| Ok(Stmt { span: span_of(&block), kind: StmtKind::Seq(statements(r, block)?) }));
    Ok(Function { name, result, parameters, body: body.transpose()?, span })
}

fn parameters(r: &Reader, list: Pair, need_names: bool) -> Read<Vec<Parameter>> {
    let list: Vec<Pair> = Parts::of(list).collect();
    if let [only] = list.as_slice()
        && only.as_str() == "void"
    {
        return r.extra(span_of(only), "`(void)` as a parameter list").map(|()| Vec::new());
    }
    let parameter = |pair: Pair| {
        let span = span_of(&pair);
        let mut parts = Parts::of(pair);
        match (type_of(&parts.part()), parts.next()) {
            (ty, Some(name)) => Ok(Parameter { name: span_of(&name), ty }),
            (_, None) if need_names => Err(r.error(span, "this parameter needs a name")),
            (ty, None) => Ok(Parameter { name: Span { start: span.end, ..span }, ty }),
        }
    };
    list.into_iter().map(parameter).collect()
}

fn statements(r: &Reader, block: Pair) -> Read<Vec<Stmt>> {
    Parts::of(block).map(|part| stmt(r, part)).collect()
}

fn stmt(r: &Reader, pair: Pair) -> Read<Stmt> {
    let (rule, span) = (pair.as_rule(), span_of(&pair));
    let extra = |what, kind| r.extra(span, what).map(|()| kind);
    let kind = r.nested(span, || {
        if rule == Rule::cmm_block {
            return Ok(StmtKind::Block(statements(r, pair)?));
        }
        let mut parts = Parts::of(pair);
        match rule {
            Rule::cmm_do => Ok(StmtKind::Expr(expr(r, parts.part())?)),
            Rule::cmm_declare => declaration(r, span, parts),
            Rule::cmm_if => {
                let (test, then) = (expr(r, parts.part())?, Box::new(scoped(r, parts.part())?));
                match parts.next() {
                    Some(part) => Ok(StmtKind::If { test, then, otherwise: Some(Box::new(scoped(r, part)?)) }),
                    None => extra("`if` without `else`", StmtKind::If { test, then, otherwise: None }),
                }
            }
            Rule::cmm_while => Ok(while_loop(expr(r, parts.part())?, scoped(r, parts.part())?)),
            Rule::cmm_for => r.extra(span, "`for`").and_then(|()| for_loop(r, span, parts)),
            Rule::cmm_return => match parts.next() {
                Some(value) => Ok(StmtKind::Return(Some(expr(r, value)?))),
                None => extra("`return` without a value", StmtKind::Return(None)),
            },
            Rule::cmm_break => extra("`break`", StmtKind::Break),
            Rule::cmm_continue => extra("`continue`", StmtKind::Continue),
            _ => extra("the empty statement", StmtKind::Skip),
        }
    })?;
    Ok(Stmt { kind, span })
}

/// A branch or a loop's body is a scope even without braces, which only a declaration can notice.
fn scoped(r: &Reader, pair: Pair) -> Read<Stmt> {
    let stmt = stmt(r, pair)?;
    let declares = matches!(stmt.kind, StmtKind::Declare(..));
    Ok(if declares { Stmt { span: stmt.span, kind: StmtKind::Block(vec![stmt]) } } else { stmt })
}

fn declaration(r: &Reader, span: Span, mut parts: Parts) -> Read<StmtKind> {
    let ty = type_of(&parts.part());
    let mut declarators = Vec::with_capacity(1);
    while let Some(name) = parts.next() {
        declarators.push((span_of(&name), optional_expr(r, &mut parts)?));
    }
    if declarators.len() > 1 && declarators.iter().any(|(_, value)| value.is_some()) {
        r.extra(span, "an initialiser in a declaration of several names")?;
    }
    Ok(StmtKind::Declare(ty, declarators))
}

/// A `for` is a block that holds its first part and a loop.
fn for_loop(r: &Reader, span: Span, mut parts: Parts) -> Read<StmtKind> {
    let first = stmt(r, parts.part())?;
    let (test, separator) = (optional_expr(r, &mut parts)?, span_of(&parts.part()));
    let test = match test {
        Some(test) => test,
        None => r.expr(ExprKind::Lit(Value::Bool(true)), r.spell(separator, "true", &[]))?,
    };
    let step = optional_expr(r, &mut parts)?.map(|step| Box::new(Stmt { span: step.span, kind: StmtKind::Expr(step) }));
    let rest = Span { start: test.span.start, ..span };
    let repeat = StmtKind::While { test, step, body: Box::new(scoped(r, parts.part())?) };
    let repeat = Stmt { kind: repeat, span: r.spell(rest, "for (; @", &[rest]) };
    Ok(StmtKind::Block(if matches!(first.kind, StmtKind::Skip) { vec![repeat] } else { vec![first, repeat] }))
}

fn optional_expr(r: &Reader, parts: &mut Parts) -> Read<Option<Expr>> {
    parts.next_if(Rule::cmm_expr).map(|pair| expr(r, pair)).transpose()
}

fn expr(r: &Reader, pair: Pair) -> Read<Expr> {
    r.chain(pair, primary, |tokens| {
        OPERATORS
            .map_primary(|operand| primary(r, operand))
            .map_prefix(|op, operand| prefix(r, &op, operand?))
            .map_postfix(|name, op| postfix(r, name?.span, op))
            .map_infix(|left, op, right| infix(r, left?, &op, right?))
            .parse(tokens)
    })
}

fn variable(span: Span) -> Name {
    Name { span, binding: Binding::Declared }
}

fn primary(r: &Reader, pair: Pair) -> Read<Expr> {
    let (span, text) = (span_of(&pair), pair.as_str());
    match pair.as_rule() {
        Rule::cmm_name => r.expr(ExprKind::Var(variable(span)), span),
        Rule::cmm_boolean => r.expr(ExprKind::Lit(Value::Bool(text == "true")), span),
        Rule::cmm_number if Int::is_numeral(text) => r.integer(span),
        Rule::cmm_number => {
            let (mantissa, exponent) = text.split_once('e').unwrap_or((text, ""));
            let digits_on_both_sides =
                mantissa.split_once('.').is_some_and(|(a, b)| Int::is_numeral(a) && Int::is_numeral(b));
            if !digits_on_both_sides || exponent.starts_with('+') {
                r.extra(span, &format!("writing a double as {}", quote(text)))?;
            }
            let value = text.parse().map_err(|_| r.error(span, "this is not a number"))?;
            r.expr(ExprKind::Lit(Value::Double(value)), span)
        }
        _ => Ok(bracketed(expr(r, Parts::of(pair).part())?, span)),
    }
}

fn increment(name: Span, op: &Pair) -> ExprKind {
    let postfix = op.as_rule() == Rule::cmm_after;
    ExprKind::Incr {
        name: variable(name),
        op: if op.as_str() == "++" { BinaryOp::Add } else { BinaryOp::Sub },
        postfix,
    }
}

fn prefix(r: &Reader, op: &Pair, operand: Expr) -> Read<Expr> {
    let span = span_of(op).to(operand.span);
    let unary = match op.as_rule() {
        Rule::cmm_before => return r.expr(increment(operand.span, op), span),
        Rule::not => UnaryOp::Not,
        _ => UnaryOp::Negate,
    };
    r.extra(span_of(op), if unary == UnaryOp::Not { "prefix `!`" } else { "prefix `-`" })?;
    r.expr(ExprKind::Unary(unary, Box::new(operand)), span)
}

fn postfix(r: &Reader, name: Span, op: Pair) -> Read<Expr> {
    let span = name.to(span_of(&op));
    if op.as_rule() == Rule::cmm_after {
        return r.expr(increment(name, &op), span);
    }
    let arguments = Parts::of(op).map(|argument| expr(r, argument)).collect::<Read<_>>()?;
    let kind = match r.text(name) {
        "printInt" => ExprKind::Print(name, Type::Int, arguments),
        "printDouble" => ExprKind::Print(name, Type::Double, arguments),
        "readInt" => ExprKind::Read(name, Type::Int, arguments),
        "readDouble" => ExprKind::Read(name, Type::Double, arguments),
        _ => {
            r.findings.borrow_mut().calls.push(name);
            ExprKind::Call(name, arguments)
        }
    };
    r.expr(kind, span)
}

fn infix(r: &Reader, left: Expr, op: &Pair, right: Expr) -> Read<Expr> {
    let span = left.span.to(right.span);
    let is_comparison = |e: &Expr| !e.bracketed && matches!(e.kind, ExprKind::Binary(op, ..) if op.compares());
    let kind = match (op.as_rule(), BinaryOp::named(op.as_str())) {
        (Rule::cmm_assign, _) => assignment(r, &left, op, right)?,
        (Rule::cmm_compare, _) if is_comparison(&left) => {
            let error = r.error(span_of(op), "comparisons cannot be chained");
            return Err(error.help("write `a < b && b < c`, or put brackets around the first comparison"));
        }
        (_, Some(binary)) => {
            if binary == BinaryOp::Rem {
                r.extra(span_of(op), "`%`")?;
            }
            ExprKind::Binary(binary, Box::new(left), Box::new(right))
        }
        (Rule::and, _) => ExprKind::And(Box::new(left), Box::new(right)),
        _ => ExprKind::Or(Box::new(left), Box::new(right)),
    };
    r.expr(kind, span)
}

/// `x += e` is `x = x + e`.
fn assignment(r: &Reader, left: &Expr, op: &Pair, mut value: Expr) -> Read<ExprKind> {
    let (&ExprKind::Var(name), false) = (&left.kind, left.bracketed) else {
        return Err(r.error(left.span, "only a variable can be assigned to").help("to compare, write `==`"));
    };
    let (at, symbol) = (span_of(op), op.as_str().trim_end_matches('='));
    if let Some(binary) = BinaryOp::named(symbol) {
        r.extra(at, &quote(op.as_str()))?;
        let template = if value.height == 0 || value.bracketed { "@ @ @" } else { "@ @ (@)" };
        let span = r.spell(at.to(value.span), template, &[name.span, Span { end: at.start + 1, ..at }, value.span]);
        let old = r.expr(ExprKind::Var(name), name.span)?;
        value = r.expr(ExprKind::Binary(binary, Box::new(old), Box::new(value)), span)?;
    }
    Ok(ExprKind::Assign(name, Box::new(value)))
}
