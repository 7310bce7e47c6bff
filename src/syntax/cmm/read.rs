//! The reader for C--.

use super::BUILTINS;
use super::expr::expr;
use crate::diagnostic::Breach;
use crate::source::Span;
use crate::syntax::ast::{Body, Expr, ExprKind, Function, Parameter, Stmt, StmtKind, Unit};
use crate::syntax::reader::{Pair, Pairs, Parts, Read, Reader, span_of, while_loop};
use crate::syntax::term::Term;
use crate::syntax::{Form, Rule};
use crate::text::quote;
use crate::value::{Type, Value};

/// What can stand at the top of a text.
enum Item {
    Function(Function),
    Stmt(Stmt),
    Nothing,
}

pub fn unit(r: &Reader, pairs: Pairs) -> Read<Unit> {
    let (mut functions, mut statements) = (Vec::new(), Vec::new());
    for pair in Parts::from(pairs) {
        match item(r, pair)? {
            Item::Function(function) => functions.push(function),
            Item::Stmt(stmt) => statements.push(stmt),
            Item::Nothing => {}
        }
    }
    let main = checked_main(r, &functions);
    let body = match r.form {
        Form::Entry => entry(r, statements),
        _ => main.map_or(Body::Statements(Vec::new()), Body::Main),
    };
    Ok(r.finish(functions, body))
}

fn item(r: &Reader, pair: Pair) -> Read<Item> {
    let span = span_of(&pair);
    match pair.as_rule() {
        Rule::cmm_function => function(r, pair).map(Item::Function),
        // People end a function with `};` out of habit.
        Rule::cmm_empty => r.extra(span, "the empty statement").map(|()| Item::Nothing),
        _ if r.form == Form::Entry => stmt(r, pair).map(Item::Stmt),
        Rule::cmm_declare => {
            stmt(r, pair)?;
            let help = "declare it in a function, and pass it to others as an argument";
            r.breach(None, span, "C-- has no global variables", help);
            Ok(Item::Nothing)
        }
        _ => {
            let error = r.error(span, "expected a function; this statement is outside any");
            Err(error.help("statements go inside `int main() { … }`; or is there one `}` too many above?"))
        }
    }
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

fn checked_main(r: &Reader, functions: &[Function]) -> Option<usize> {
    const HELP: &str = "a program starts in `int main() { … }`";
    let main = r.main_of(functions);
    match main.map(|index| &functions[index]) {
        Some(main) if main.result != Type::Int => r.breach(
            Some(Breach::Main),
            main.name,
            format!("`main` must return `int`: C-- has no `{} main()`", main.result),
            HELP,
        ),
        Some(main) if !main.parameters.is_empty() => {
            r.breach(Some(Breach::Main), main.name, "`main` must have no parameters", HELP)
        }
        None if r.form == Form::Program => {
            r.breach(Some(Breach::Main), Span::default(), "there is no function `main`", HELP)
        }
        _ => {}
    }
    main
}

fn type_of(pair: &Pair) -> Type {
    Type::named(pair.as_str()).expect("the grammar lists the types")
}

fn function(r: &Reader, pair: Pair) -> Read<Function> {
    let span = span_of(&pair);
    let mut parts = Parts::of(pair);
    let (result, name, list, body) = (type_of(&parts.part()), span_of(&parts.part()), parts.part(), parts.next());
    if BUILTINS.contains(&r.text(name)) {
        r.breach(
            Some(Breach::DefinedTwice),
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
    Parts::of(block).map(|pair| stmt(r, pair)).collect()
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
            Rule::cmm_empty => extra("the empty statement", StmtKind::Skip),
            _ => Err(r.error(span, "a function cannot be defined inside another")),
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
        None => r.expr(ExprKind::Lit(Value::Bool(true)), r.spell(separator, Term::word("true")))?,
    };
    let step = optional_expr(r, &mut parts)?.map(|step| Box::new(Stmt { span: step.span, kind: StmtKind::Expr(step) }));
    let rest = Span { start: test.span.start, ..span };
    let repeat = StmtKind::While { test, step, body: Box::new(scoped(r, parts.part())?) };
    let written = Term::Enclosed("for (; ".into(), Term::Quote(rest).boxed(), "");
    let repeat = Stmt { kind: repeat, span: r.spell(rest, written) };
    Ok(StmtKind::Block(if matches!(first.kind, StmtKind::Skip) { vec![repeat] } else { vec![first, repeat] }))
}

fn optional_expr(r: &Reader, parts: &mut Parts) -> Read<Option<Expr>> {
    parts.next_if(Rule::cmm_expr).map(|pair| expr(r, pair)).transpose()
}
