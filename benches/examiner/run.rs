//! The student's evaluator, for all three languages.

use std::collections::HashMap;

use crate::has;
use crate::parse::{Expr, Function, Stmt};

#[derive(Clone, Copy, PartialEq)]
pub enum Value {
    Int(i128),
    Double(f64),
    Bool(bool),
    Void,
}

/// A variable without a value, or with a failed one, holds `None`. So does a failed evaluation give.
type Scope = HashMap<String, Option<Value>>;

pub struct Machine<'p> {
    pub lang: &'static str,
    pub functions: &'p [Function],
    pub scopes: Vec<Scope>,
    pub is_main: bool,
}

enum Flow {
    Next,
    Return(Value),
}

fn number(value: Value) -> f64 {
    match value {
        Value::Int(n) => n as f64,
        Value::Double(x) => x,
        _ => f64::from(value == Value::Bool(true)),
    }
}

fn is_true(value: Value) -> bool {
    if has("only-positive-is-true") { number(value) > 0.0 } else { number(value) != 0.0 }
}

pub fn text(value: Value) -> String {
    match value {
        Value::Void if has("unset-is-null") => crate::fail("java.lang.NullPointerException"),
        Value::Int(n) => n.to_string(),
        Value::Double(x) if has("prints-2-for-2.0") => x.to_string(),
        _ => format!("{:?}", number(value)),
    }
}

impl Machine<'_> {
    fn cell(&mut self, name: &str) -> &mut Option<Value> {
        let place = self.scopes.iter().rposition(|scope| scope.contains_key(name)).unwrap_or(0);
        self.scopes[place].entry(name.into()).or_default()
    }

    fn truth(&self, truth: bool) -> Value {
        match self.lang {
            "xy" => Value::Int(i128::from(truth) * if has("true-is-minus-one") { -1 } else { 1 }),
            _ => Value::Bool(truth),
        }
    }

    pub fn run(&mut self, body: &[Stmt]) -> Option<Value> {
        Some(if let Flow::Return(value) = self.sequence(body)? { value } else { Value::Void })
    }

    fn sequence(&mut self, body: &[Stmt]) -> Option<Flow> {
        for stmt in body {
            if let returned @ Flow::Return(_) = self.exec(stmt)? {
                return Some(returned);
            }
        }
        Some(Flow::Next)
    }

    fn scoped(&mut self, body: &[Stmt], fault: &str) -> Option<Flow> {
        if has(fault) {
            return self.sequence(body);
        }
        self.scopes.push(Scope::new());
        let flow = self.sequence(body);
        self.scopes.pop();
        flow
    }

    fn exec(&mut self, stmt: &Stmt) -> Option<Flow> {
        match stmt {
            Stmt::Expr(expr) => _ = self.eval(expr)?,
            Stmt::Set(name, value) if self.lang == "xy" && !has("eager") => *self.cell(name) = self.eval(value),
            Stmt::Set(name, value) => *self.cell(name) = Some(self.eval(value)?),
            Stmt::Declare(_, name, value) => {
                let early = if has("initialiser-first") { value.as_ref().map(|value| self.eval(value)) } else { None };
                let old = if has("declaration-keeps-value") && value.is_none() { *self.cell(name) } else { None };
                self.scopes.last_mut()?.insert(name.clone(), old);
                if let Some(value) = value {
                    *self.cell(name) = Some(early.unwrap_or_else(|| self.eval(value))?);
                }
            }
            Stmt::Block(body) if has("return-stops-at-block") => _ = self.scoped(body, "")?,
            Stmt::Block(body) => return self.scoped(body, "block-is-no-scope"),
            Stmt::Seq(body) => return self.sequence(body),
            Stmt::If(test, then, otherwise) => {
                if has("condition-twice") {
                    self.eval(test)?;
                }
                let (branch, narrow) =
                    if is_true(self.eval(test)?) { (then, "no-scope@then") } else { (otherwise, "no-scope@else") };
                return self
                    .scoped(std::slice::from_ref(branch), if has(narrow) { narrow } else { "branch-is-no-scope" });
            }
            Stmt::While(test, body) => return self.repeat(test, body),
            Stmt::Return(_) if self.is_main && has("main-skips-result") => return Some(Flow::Return(Value::Void)),
            Stmt::Return(value) => match self.eval(value)? {
                Value::Void if has("void-return-goes-on") => {}
                value => return Some(Flow::Return(value)),
            },
            Stmt::Print(value, ending) => print!("{}{ending}", text(self.eval(value)?)),
            Stmt::Text(text) => print!("{text}"),
        }
        Some(Flow::Next)
    }

    fn repeat(&mut self, test: &Expr, body: &Stmt) -> Option<Flow> {
        for round in 0.. {
            if !is_true(self.eval(test)?) && (round > 0 || !has("do-while")) {
                break;
            }
            if round > 20_000 && has("stack-overflow") {
                eprintln!("java.lang.StackOverflowError");
                std::process::exit(1);
            }
            if round > 20_000 && has("overflow-is-syntax-error") {
                crate::fail("SYNTAX ERROR\nAt line 1, near \"\": null");
            }
            if round == 0 && has("loop-leaks-scope") {
                self.scopes.push(Scope::new());
            }
            match self.scoped(std::slice::from_ref(body), "no-scope@loop")? {
                Flow::Return(_)
                    if has("return-ignored-in-loop") || (round > 0 && has("return-ignored-in-later-rounds")) => {}
                Flow::Return(Value::Void) if has("void-return-ignored-in-loop") => {}
                Flow::Return(_) if has("return-hangs-in-loop") => {
                    std::thread::sleep(std::time::Duration::from_secs(600))
                }
                Flow::Next => continue,
                returned if has("tests-again-after-return") => return self.eval(test).map(|_| returned),
                returned => return Some(returned),
            }
        }
        if let (true, Stmt::Seq(parts)) = (has("one-more-round-of-output"), body) {
            for part in parts.iter().filter(|part| matches!(part, Stmt::Print(..))) {
                self.exec(part)?;
            }
        }
        Some(Flow::Next)
    }

    pub fn eval(&mut self, expr: &Expr) -> Option<Value> {
        Some(match expr {
            Expr::Int(n) => Value::Int(*n),
            Expr::Double(x) => Value::Double(if has("single-precision") { f64::from(*x as f32) } else { *x }),
            Expr::Bool(true) if has("no-true") => crate::fail("INTERPRETER ERROR"),
            Expr::Bool(truth) => Value::Bool(*truth),
            Expr::Var(name) if self.lang == "xy" && self.scopes[0].contains_key(name) => self.scopes[0][name]?,
            Expr::Var(_) if self.lang == "xy" => has("unset-is-zero").then_some(Value::Int(0))?,
            Expr::Var(name) if has("unset-is-null") => self.cell(name).unwrap_or(Value::Void),
            Expr::Var(name) => self.cell(name).or(has("unset-is-zero").then_some(Value::Int(0)))?,
            Expr::Not(operand) => {
                let value = self.eval(operand)?;
                if has("not-is-one-minus") {
                    Value::Int(1 - number(value) as i128)
                } else {
                    self.truth(!is_true(value))
                }
            }
            Expr::Convert(operand) => Value::Double(number(self.eval(operand)?)),
            Expr::Assign(name, value) => {
                let new = self.eval(value)?;
                let old = self.cell(name).replace(new);
                match **value {
                    Expr::Convert(_) if has("assignment-gives-unconverted") => Value::Int(number(new) as i128),
                    _ if has("assignment-gives-old") => old.unwrap_or(new),
                    _ => new,
                }
            }
            Expr::Step(name, by, gives_old) => {
                let old = self.eval(&Expr::Var(name.clone()))?;
                let is_stuck = matches!(old, Value::Double(_)) && has("double-not-incremented");
                let new = if is_stuck { old } else { self.arithmetic("+", old, Value::Int(*by))? };
                *self.cell(name) = Some(new);
                if *gives_old && (*by > 0 || !has("post-decrement-gives-new")) { old } else { new }
            }
            Expr::Binary(op, left, right) if op == "&&" || op == "||" => {
                let first = is_true(self.eval(left)?);
                if first != (op == "||") {
                    let second = is_true(self.eval(right)?);
                    return Some(self.truth(second));
                } else if has("no-short-circuit") || (op == "||" && has("or-does-not-skip")) {
                    self.eval(right)?;
                }
                self.truth(first)
            }
            Expr::Binary(op, left, right) => {
                let is_reversed = has("right-operand-first")
                    || (op == ">" && has("greater-as-swapped-less"))
                    || has(&format!("right-first@{op}"));
                let early = if is_reversed { Some(self.eval(right)?) } else { None };
                let (a, b) = (self.eval(left)?, early.or_else(|| self.eval(right))?);
                let is_mixed = [left, right].iter().any(|operand| matches!(***operand, Expr::Convert(_)));
                self.arithmetic(
                    if op == ">" && is_mixed && has("less-for-greater-when-mixed") { "<" } else { op },
                    a,
                    b,
                )?
            }
            Expr::Call(name, arguments) => self.call(name, arguments)?,
        })
    }

    fn arithmetic(&self, op: &str, left: Value, right: Value) -> Option<Value> {
        let (x, y) = (number(left), number(right));
        let ordering = match (left, right) {
            (Value::Int(a), Value::Int(b)) => Some(a.cmp(&b)),
            _ if has("doubles-compared-as-ints") => x.trunc().partial_cmp(&y.trunc()),
            _ if has("zero-has-a-sign") => Some(x.total_cmp(&y)),
            _ => x.partial_cmp(&y),
        }?;
        let truth = match op {
            "<" => ordering.is_lt() || (ordering.is_eq() && has("less-includes-equal")),
            "<=" => ordering.is_le(),
            ">" => ordering.is_gt(),
            ">=" => ordering.is_gt() || (ordering.is_eq() && !has("at-least-is-greater")),
            "==" => ordering.is_eq(),
            "!=" => ordering.is_ne() != (matches!(left, Value::Bool(_)) && has("bools-never-differ") && left != right),
            _ => return self.calculate(op, left, right),
        };
        Some(self.truth(truth))
    }

    fn calculate(&self, op: &str, left: Value, right: Value) -> Option<Value> {
        let (Value::Int(a), Value::Int(b)) = (left, right) else {
            let (x, y) = (number(left), number(right));
            return Some(Value::Double([x + y, x - y, x * y, x / y]["+-*/".find(op)?]));
        };
        let result = match op {
            "+" => a.wrapping_add(b),
            "-" => a.wrapping_sub(b),
            "*" => a.wrapping_mul(b),
            _ if b == 0 => return has("division-by-zero-is-zero").then_some(Value::Int(0)),
            _ => {
                let floor = a / b - i128::from(a % b != 0 && (a < 0) != (b < 0));
                let rounds_down = (self.lang == "xy") != has("other-rounding");
                match op {
                    "/" if rounds_down => floor,
                    "/" => a / b,
                    _ if has("rem-for-mod") => a % b,
                    _ => a - floor * b,
                }
            }
        };
        Some(Value::Int(if has("64-bits") { i128::from(result as i64) } else { result }))
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Option<Value> {
        let mut values = vec![Value::Void; arguments.len()];
        for turn in 0..arguments.len() {
            let index = if has("last-argument-first") { arguments.len() - 1 - turn } else { turn };
            values[index] = self.eval(&arguments[index])?;
        }
        let line = || std::io::stdin().lines().next()?.ok();
        match name {
            "printInt" | "printDouble" => println!("{}", text(*values.first()?)),
            "readInt" => {
                return Some(Value::Int(
                    line()?.trim().parse::<i128>().ok().map(|n| if has("reads-no-sign") { n.abs() } else { n })?,
                ));
            }
            "readDouble" if has("read-double-is-int") => return Some(Value::Int(line()?.trim().parse().ok()?)),
            "readDouble" => return Some(Value::Double(line()?.trim().parse().ok()?)),
            _ => {
                let function = self.functions.iter().rfind(|function| function.name == name)?;
                let names = || function.parameters.iter().map(|(_, name)| name.clone());
                let mut scopes = vec![names().zip(values.into_iter().map(Some)).collect()];
                std::mem::swap(&mut self.scopes, &mut scopes);
                let was_main = std::mem::replace(&mut self.is_main, false);
                let result = self.run(&function.body);
                self.is_main = was_main;
                std::mem::swap(&mut self.scopes, &mut scopes);
                for (name, argument) in names().zip(arguments).filter(|_| has("by-reference")) {
                    if let Expr::Var(variable) = argument {
                        *self.cell(variable) = scopes[0][&name];
                    }
                }
                return result;
            }
        }
        Some(Value::Void)
    }
}
