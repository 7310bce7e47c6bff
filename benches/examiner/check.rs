//! The student's type checker for C-- and SIMP. It puts conversions into the tree.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::has;
use crate::parse::{Expr, Function, Stmt, Type};

thread_local! {
    /// The places that the checker is in, such as `else`.
    static PLACES: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

fn in_place<T>(place: &'static str, check: impl FnOnce() -> T) -> T {
    PLACES.with_borrow_mut(|places| places.push(place));
    let result = check();
    PLACES.with_borrow_mut(Vec::pop);
    result
}

/// The `first`, `middle` or `last` of `places`, for an item of a list of several.
fn place_in_list(index: usize, length: usize, [first, middle, last]: [&'static str; 3]) -> &'static str {
    match index {
        _ if length < 2 => "",
        0 => first,
        _ if index + 1 == length => last,
        _ => middle,
    }
}

/// Refuses the program unless `holds`, or unless the student has the fault of not checking that: anywhere, or here.
fn demand(holds: bool, fault: &str) {
    let is_unchecked_here = || PLACES.with_borrow(|places| places.iter().any(|place| has(&format!("{fault}@{place}"))));
    if !holds && !has(fault) && !is_unchecked_here() {
        crate::fail("TYPE ERROR");
    }
}

fn is_number(ty: Type) -> bool {
    ty == Type::Int || ty == Type::Double
}

struct Checker {
    lang: &'static str,
    signatures: HashMap<String, (Type, Vec<Type>)>,
    scopes: Vec<HashMap<String, Type>>,
    result: Option<Type>,
}

pub fn check(functions: &mut [Function], lang: &'static str) {
    let built_in = [
        ("printInt", Type::Void, vec![Type::Int]),
        ("printDouble", Type::Void, vec![Type::Double]),
        ("readInt", Type::Int, Vec::new()),
        ("readDouble", if has("read-double-is-int") { Type::Int } else { Type::Double }, Vec::new()),
    ];
    let signatures = built_in.into_iter().map(|(name, result, types)| (name.into(), (result, types))).collect();
    let mut checker = Checker { lang, signatures, scopes: Vec::new(), result: None };
    for Function { name, result, parameters, .. } in &*functions {
        let signature = (*result, parameters.iter().map(|parameter| parameter.0).collect());
        demand(checker.signatures.insert(name.clone(), signature).is_none(), "accepts-two-definitions");
    }
    let main = checker.signatures.get("main").or(checker.signatures.get(""));
    demand(main.is_some(), "");
    demand(main == Some(&(Type::Int, Vec::new())), "accepts-any-main");
    for function in functions {
        (checker.scopes, checker.result) =
            (vec![HashMap::new()], (!function.name.is_empty()).then_some(function.result));
        for (index, (ty, name)) in function.parameters.iter().enumerate() {
            let place = place_in_list(
                index,
                function.parameters.len(),
                ["first-parameter", "middle-parameter", "last-parameter"],
            );
            in_place(place, || checker.declare(*ty, name));
        }
        if has("accepts-hiding-a-parameter") {
            checker.scopes.push(HashMap::new());
        }
        let place = ["int-function", "double-function", "bool-function", "void-function"][function.result as usize];
        in_place(place, || checker.statements(&mut function.body));
        let returns = matches!(function.body.last(), Some(Stmt::Return(_)));
        demand(lang == "cmm" || function.name.is_empty() || returns, "accepts-no-return");
    }
}

impl Checker {
    fn declare(&mut self, ty: Type, name: &str) {
        demand(ty != Type::Void, "accepts-void-variable");
        demand(
            self.scopes.last_mut().and_then(|scope| scope.insert(name.into(), ty)).is_none(),
            "accepts-two-declarations",
        );
    }

    fn variable(&self, name: &str) -> Type {
        self.scopes.iter().rev().find_map(|scope| scope.get(name).copied()).unwrap_or_else(|| crate::fail("TYPE ERROR"))
    }

    fn statements(&mut self, statements: &mut [Stmt]) {
        let (length, mut is_dead) = (statements.len(), false);
        for (index, stmt) in statements.iter_mut().enumerate() {
            let place = place_in_list(index, length, ["first", "middle", "last"]);
            in_place(if is_dead { "dead-code" } else { place }, || self.stmt(stmt));
            is_dead |= matches!(stmt, Stmt::Return(_));
            if is_dead && has("checks-nothing-after-return") {
                return;
            }
        }
    }

    fn scoped(&mut self, statements: &mut [Stmt]) {
        self.scopes.push(HashMap::new());
        self.statements(statements);
        self.scopes.pop();
    }

    fn stmt(&mut self, stmt: &mut Stmt) {
        match stmt {
            Stmt::Expr(expr) => _ = self.expr(expr),
            Stmt::Set(name, value) => self.want(value, self.variable(name), "set"),
            Stmt::Declare(Type::Void, _, Some(value)) if has("accepts-void-initialiser") => {
                self.want(value, Type::Void, "")
            }
            Stmt::Declare(ty, name, value) => {
                self.declare(*ty, name);
                value.iter_mut().for_each(|value| self.want(value, *ty, "initialiser"));
            }
            Stmt::Block(body) => self.scoped(body),
            Stmt::Seq(body) => self.statements(body),
            Stmt::If(test, then, otherwise) => {
                self.want(test, Type::Bool, "if");
                in_place("then", || self.scoped(std::slice::from_mut(then)));
                in_place("else", || self.scoped(std::slice::from_mut(otherwise)));
            }
            Stmt::While(test, body) => {
                self.want(test, Type::Bool, "while");
                in_place("loop", || self.scoped(std::slice::from_mut(body)));
            }
            Stmt::Return(value) => self.want(value, self.result.unwrap_or_else(|| crate::fail("TYPE ERROR")), "result"),
            Stmt::Print(value, _) => self.want(value, Type::Int, "print"),
            Stmt::Text(_) => {}
        }
    }

    fn want(&mut self, expr: &mut Expr, wanted: Type, place: &str) {
        let found = self.expr(expr);
        if (found, wanted) == (Type::Int, Type::Double) && !has("edition-2018") {
            convert(expr, place);
        } else if (found, wanted) != (Type::Double, Type::Int) || !has("accepts-narrowing") {
            demand(found == wanted, &format!("accepts-any-{place}"));
        }
    }

    fn expr(&mut self, expr: &mut Expr) -> Type {
        match expr {
            Expr::Int(_) => Type::Int,
            Expr::Double(_) | Expr::Convert(_) => Type::Double,
            Expr::Bool(_) => Type::Bool,
            Expr::Var(name) => self.variable(name),
            Expr::Not(operand) => (self.want(operand, Type::Bool, "logic"), Type::Bool).1,
            Expr::Binary(op, left, right) => self.binary(op, left, right),
            Expr::Assign(name, value) => {
                let (ty, of_value) = (self.variable(name), self.expr(&mut value.clone()));
                self.want(value, ty, "assignment");
                if has("assignment-has-type-of-value") { of_value } else { ty }
            }
            Expr::Step(name, ..) => {
                (demand(is_number(self.variable(name)), "accepts-bool-increment"), self.variable(name)).1
            }
            Expr::Call(name, arguments) => {
                let (result, types) = self.signatures.get(name).cloned().unwrap_or_else(|| crate::fail("TYPE ERROR"));
                demand(arguments.len() <= types.len(), "accepts-extra-arguments");
                demand(arguments.len() >= types.len(), "");
                let place = if name.starts_with("print") { "print" } else { "argument" };
                let length = types.len();
                for (index, (argument, ty)) in arguments.iter_mut().zip(types).enumerate() {
                    let position = place_in_list(index, length, ["first-argument", "middle-argument", "last-argument"]);
                    in_place(position, || self.want(argument, ty, place));
                }
                result
            }
        }
    }

    fn binary(&mut self, op: &str, left: &mut Expr, right: &mut Expr) -> Type {
        if op == "&&" || op == "||" {
            for operand in [left, right] {
                let mut copy = operand.clone();
                self.want(
                    if op == "&&" && has("conversions-lost-in-and") { &mut copy } else { operand },
                    Type::Bool,
                    "logic",
                );
            }
            return Type::Bool;
        }
        let (a, b) = (self.expr(left), self.expr(right));
        let (is_arithmetic, is_equality) = ("+-*/%".contains(op), op == "==" || op == "!=");
        let fault = match (a, b) {
            (Type::Void, Type::Void) if is_equality => "accepts-void-equality",
            (Type::Bool, Type::Bool) if op == ">=" => "accepts-bool-order",
            (Type::Bool, Type::Bool) if op == "*" => "accepts-bool-product",
            _ => "",
        };
        let are_numbers = is_number(a) && is_number(b) && (a == b || !has("edition-2018"));
        demand(are_numbers || (is_equality && self.lang == "cmm" && (a, b) == (Type::Bool, Type::Bool)), fault);
        if a != b {
            convert(if a == Type::Int { left } else { right }, "operand");
        }
        match is_arithmetic {
            false => Type::Bool,
            true if a == b || (op == "+" && has("sum-has-type-of-left")) => a,
            true => Type::Double,
        }
    }
}

fn convert(expr: &mut Expr, place: &str) {
    if !has(&format!("no-conversion-of-{place}")) {
        *expr = Expr::Convert(Box::new(expr.clone()));
    }
}
