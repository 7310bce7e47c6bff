//! The typing rules for expressions.

use super::tree::{Call, Expr, ExprKind, FunctionId, Variable};
use super::{Check, Checker, Reported, a};
use crate::diagnostic::{Breach, Diagnostic, ErrorKind, Place};
use crate::options::Edition;
use crate::source::Span;
use crate::syntax::ast::{self, Definition};
use crate::text::{count, did_you_mean, quote};
use crate::value::{BinaryOp, Type, UnaryOp};

const NO_CONVERSION: &str = "in the 2018 edition an `int` never converts to a `double`: write `2.0` for `2`";

/// Why a value must have some type: the second place that a mismatch shows.
#[derive(Clone, Copy)]
pub enum Wanted<'w> {
    Variable(&'w Variable, Place),
    Result(&'w ast::Function),
    Parameter(&'w Definition, usize),
    BuiltIn(Span),
}

impl Wanted<'_> {
    fn place(self) -> Place {
        match self {
            Wanted::Variable(_, place) => place,
            Wanted::Result(_) => Place::Result,
            Wanted::Parameter(..) | Wanted::BuiltIn(_) => Place::Argument,
        }
    }
}

fn coerce(expr: Expr, ty: Type) -> Expr {
    let span = expr.span;
    if expr.ty == ty { expr } else { Expr::new(ExprKind::Coerce(Box::new(expr)), ty, span) }
}

impl<'a> Checker<'a> {
    pub(super) fn expr(&mut self, expr: &'a ast::Expr) -> Check<Expr> {
        if let ast::ExprKind::Expect(ty, inner) = &expr.kind {
            return self.exactly(inner, *ty);
        }
        let (kind, ty) = self.deeper(|checker| checker.expr_kind(expr))?;
        // A variable's span is its name, without any brackets around it.
        let span = if let ast::ExprKind::Var(name) = expr.kind { name.span } else { expr.span };
        Ok(Expr::new(kind, ty, span))
    }

    fn expr_kind(&mut self, expr: &'a ast::Expr) -> Check<(ExprKind, Type)> {
        Ok(match &expr.kind {
            ast::ExprKind::Lit(value) => (ExprKind::Lit(value.clone()), value.ty()),
            ast::ExprKind::Var(name) => {
                let (slot, variable) = self.resolve(*name)?;
                (ExprKind::Var(slot), variable.ty)
            }
            ast::ExprKind::Unary(op, operand) => {
                let operand = match op {
                    UnaryOp::Not => self.condition(operand, Place::Logic, "the operand of `!`")?,
                    UnaryOp::Negate => self.expr(operand)?,
                };
                if *op == UnaryOp::Negate {
                    self.number(operand.ty, operand.span, "-")?;
                }
                let ty = operand.ty;
                (ExprKind::Unary(*op, Box::new(operand)), ty)
            }
            ast::ExprKind::Binary(op, left, right) => {
                let (left, right) = (self.expr(left), self.expr(right));
                self.binary(*op, left?, right?)?
            }
            ast::ExprKind::And(left, right) | ast::ExprKind::Or(left, right) => {
                let is_and = matches!(expr.kind, ast::ExprKind::And(..));
                let role = if is_and { "an operand of `&&`" } else { "an operand of `||`" };
                let (left, right) =
                    (self.condition(left, Place::Logic, role), self.condition(right, Place::Logic, role));
                let join = if is_and { ExprKind::And } else { ExprKind::Or };
                (join(Box::new(left?), Box::new(right?)), Type::Bool)
            }
            ast::ExprKind::Convert(ty, inner) | ast::ExprKind::Expect(ty, inner) => {
                (ExprKind::Coerce(Box::new(self.expr(inner)?)), *ty)
            }
            ast::ExprKind::Assign(name, value) => {
                let (target, variable) = self.target(*name)?;
                let value = self.converted(value, variable.ty, Wanted::Variable(&variable, Place::Assignment))?;
                (ExprKind::Assign(target, Box::new(value)), variable.ty)
            }
            &ast::ExprKind::Incr { name, op, postfix } => {
                let (target, variable) = self.target(name)?;
                self.number(variable.ty, name.span, &op.symbol().repeat(2))?;
                (ExprKind::Incr { target, op, postfix }, variable.ty)
            }
            ast::ExprKind::Call(call) => self.call(call.name, &call.arguments, expr.span)?,
            ast::ExprKind::Print(ty, call) => {
                self.arity(call.name, 1, call.arguments.len(), None)?;
                let value = self.converted(&call.arguments[0], *ty, Wanted::BuiltIn(call.name))?;
                (ExprKind::Print(Box::new(value)), Type::Void)
            }
            ast::ExprKind::Read(ty, call) => {
                self.arity(call.name, 0, call.arguments.len(), None)?;
                (ExprKind::Read, *ty)
            }
        })
    }

    fn binary(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Check<(ExprKind, Type)> {
        let equality = op.is_equality();
        let numbers = left.ty.is_number() && right.ty.is_number() && op != BinaryOp::Rem;
        let operands = match (left.ty, right.ty) {
            (Type::Int, Type::Int) => Type::Int,
            (l, r) if numbers && (l == r || self.converts()) => Type::Double,
            (Type::Bool, Type::Bool) if equality => Type::Bool,
            (l, r) => {
                let takes = match op {
                    _ if numbers => "two numbers of one type",
                    _ if equality => "two numbers or two `bool`s",
                    BinaryOp::Rem => "two `int`s",
                    _ => "two numbers",
                };
                let source = &self.listing.source;
                let message = format!("`{}` takes {takes}, but here has {} and {}", op.symbol(), a(l), a(r));
                let error = Diagnostic::new(ErrorKind::Type, message).maybe_help(numbers.then_some(NO_CONVERSION));
                let error = error.breaking(Breach::Operands(op, l, r));
                return Err(self.report(error.label(source, left.span, l.name()).label(source, right.span, r.name())));
            }
        };
        let kind = ExprKind::Binary(op, Box::new(coerce(left, operands)), Box::new(coerce(right, operands)));
        Ok((kind, if op.compares() { Type::Bool } else { operands }))
    }

    fn call(&mut self, name: Span, arguments: &'a [ast::Expr], span: Span) -> Check<(ExprKind, Type)> {
        let (function, definition) = self.callee(name)?;
        let parameters = &definition.function.parameters;
        self.arity(name, parameters.len(), arguments.len(), Some(definition))?;
        self.calls.push(function);
        let before = std::mem::replace(&mut self.deepest, self.level);
        let mut checked = Vec::new();
        for (index, (argument, parameter)) in arguments.iter().zip(parameters).enumerate() {
            checked.push(self.converted(argument, parameter.ty, Wanted::Parameter(definition, index)));
        }
        // Four variables take about the memory of one level.
        let levels = self.deepest + (self.scopes.locals() + arguments.len()) / 4;
        self.deepest = self.deepest.max(before);
        let call = Call { function, name, arguments: checked.into_iter().collect::<Check<_>>()?, span, levels };
        Ok((ExprKind::Call(Box::new(call)), definition.function.result))
    }

    fn callee(&mut self, name: Span) -> Check<(FunctionId, &'a Definition)> {
        let text = self.text(name);
        let error = match self.signatures.find(text) {
            Some((id, definition)) if definition.function.body.is_some() || self.context.lasting => {
                return Ok((id, definition));
            }
            _ if self.has_enough_errors() || !self.unknown.insert(text) => return Err(Reported),
            Some((_, prototype)) => {
                let error = self.error(name, format!("the function {} is never defined", quote(text)));
                error.label(&prototype.listing.source, prototype.function.name, "this is only a prototype")
            }
            None => {
                let language = self.listing.lang.about();
                let words = language.builtins.iter().chain(language.keywords_like_calls).copied();
                let advice = (language.advice_on_function)(text).map(String::from);
                let help = advice.or_else(|| did_you_mean(text, self.signatures.names().chain(words)));
                self.error(name, format!("undefined function {}", quote(text)))
                    .maybe_help(help)
                    .breaking(Breach::UndefinedFunction)
            }
        };
        Err(self.report(error))
    }

    fn arity(&mut self, name: Span, takes: usize, given: usize, definition: Option<&Definition>) -> Check<()> {
        if takes == given {
            return Ok(());
        }
        let mut error = self.error(
            name,
            format!("{} takes {}, but is given {given}", quote(self.text(name)), count(takes, "argument")),
        );
        if let Some(definition) = definition {
            error = error.label(&definition.listing.source, definition.function.name, "defined here");
        }
        Err(self.report(error.breaking(Breach::ArgumentCount)))
    }

    /// Whether an `int` becomes a `double` where one is wanted. Nothing else ever converts.
    fn converts(&self) -> bool {
        self.listing.variant.edition != Edition::Of2018
    }

    /// `expr` as a `ty`.
    pub(super) fn converted(&mut self, expr: &'a ast::Expr, ty: Type, wanted: Wanted) -> Check<Expr> {
        let expr = self.expr(expr)?;
        if expr.ty == ty || (expr.ty == Type::Int && ty == Type::Double && self.converts()) {
            return Ok(coerce(expr, ty));
        }
        let here = &self.listing.source;
        let (subject, place) = match wanted {
            Wanted::Variable(variable, _) => {
                (format!("{} holds", quote(&variable.name)), variable.span.map(|span| (here, span)))
            }
            Wanted::Result(function) => {
                (format!("{} returns", quote(self.text(function.name))), Some((here, function.name)))
            }
            Wanted::Parameter(callee, index) => {
                let place = (&callee.listing.source, callee.function.parameters[index].name);
                (format!("argument {} of {} must be", index + 1, quote(callee.name())), Some(place))
            }
            Wanted::BuiltIn(name) => (format!("{} takes", quote(self.text(name))), None),
        };
        let mut error = self.error(expr.span, format!("{subject} {}, but this is {}", a(ty), a(expr.ty)));
        error = error.breaking(Breach::Value { place: wanted.place(), wanted: ty, found: expr.ty });
        if let Some((source, span)) = place {
            error = error.label(source, span, format!("declared `{ty}` here"));
        }
        Err(self.report(error.maybe_help(match (expr.ty, ty, wanted) {
            (Type::Double, _, Wanted::BuiltIn(_)) => Some("`printDouble` prints a `double`"),
            (Type::Double, Type::Int, _) if self.converts() => {
                Some("an `int` converts to a `double`, but never the other way")
            }
            (Type::Int, Type::Double, _) => Some(NO_CONVERSION),
            (Type::Void, ..) => Some("a `void` function gives no value"),
            _ => None,
        })))
    }

    pub(super) fn condition(&mut self, expr: &'a ast::Expr, place: Place, role: &str) -> Check<Expr> {
        let expr = self.expr(expr)?;
        if expr.ty == Type::Bool {
            return Ok(expr);
        }
        let help = match expr.kind {
            ExprKind::Assign(..) => Some("`=` assigns; to compare, write `==`".into()),
            _ if expr.ty.is_number() => Some(format!(
                "a number is not a condition in C--; compare it: `{} != 0`",
                self.listing.phrase(expr.span, 40)
            )),
            _ => None,
        };
        let error = self.error(expr.span, format!("{role} must be a `bool`, but this is {}", a(expr.ty)));
        Err(self.report(error.maybe_help(help).breaking(Breach::Value { place, wanted: Type::Bool, found: expr.ty })))
    }

    /// SIMP keeps numbers and conditions apart, and converts nothing.
    fn exactly(&mut self, expr: &'a ast::Expr, ty: Type) -> Check<Expr> {
        let expr = self.expr(expr)?;
        let describe = |ty| match ty {
            Type::Int => "a number",
            Type::Bool => "a condition",
            other => a(other),
        };
        if expr.ty == ty {
            return Ok(expr);
        }
        let help =
            (ty == Type::Bool).then(|| format!("compare it: `(not (= {} 0))`", self.listing.phrase(expr.span, 40)));
        let error = self.error(expr.span, format!("expected {}, found {}", describe(ty), describe(expr.ty)));
        Err(self.report(error.maybe_help(help).breaking(Breach::Value {
            place: Place::Form,
            wanted: ty,
            found: expr.ty,
        })))
    }

    fn number(&mut self, ty: Type, span: Span, operator: &str) -> Check<()> {
        if ty.is_number() {
            return Ok(());
        }
        Err(self.report(
            self.error(span, format!("`{operator}` takes a number, but this is {}", a(ty)))
                .breaking(Breach::NotANumber),
        ))
    }
}
