//! C-- programs: scopes and shadowing, the order of effects, short cuts, `return` from loops, conversions,
//! negative division and uninitialized variables.

mod expr;

use crate::harness::generate::{Dice, Piece, Sort};
use crate::text::join;
use expr::bracket;

/// Few names, so that they often shadow each other.
const NAMES: [&str; 4] = ["a", "b", "c", "d"];
const TYPES: [Sort; 5] = [Sort::Int, Sort::Int, Sort::Int, Sort::Double, Sort::Bool];

/// Functions in which an `int` must become a `double`: as an argument, and as a result.
const CONVERTERS: [&str; 2] = ["double half(double x) { return x / 2; }", "double widen(int n) { return n; }"];

/// `Sort::Other` is the result `void`.
#[derive(Clone)]
struct Signature {
    name: &'static str,
    result: Sort,
    parameters: Vec<Sort>,
}

struct Generator {
    dice: Dice,
    /// The functions so far. Calling only these rules out endless recursion.
    functions: Vec<Signature>,
    scopes: Vec<Vec<(&'static str, Sort)>>,
    /// The variable being declared, which its initialiser seldom uses.
    declaring: &'static str,
    result: Sort,
    loops: usize,
    has_converters: bool,
}

fn type_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Int => "int",
        Sort::Double => "double",
        Sort::Bool => "bool",
        _ => "void",
    }
}

fn stmt(template: impl Into<String>, parts: impl Into<Vec<Piece>>) -> Piece {
    Piece::new(Sort::Stmt, template, parts)
}

fn show(value: Piece) -> Piece {
    match value.sort {
        Sort::Int => stmt("printInt(@);", [value]),
        Sort::Double => stmt("printDouble(@);", [value]),
        _ => stmt("if (@) printInt(1); else printInt(0);", [value]),
    }
}

pub fn program(dice: Dice) -> Piece {
    let mut g = Generator {
        dice,
        functions: Vec::new(),
        scopes: Vec::new(),
        declaring: "",
        result: Sort::Int,
        loops: 0,
        has_converters: false,
    };
    let mut functions = Vec::new();
    if g.dice.percent(25) {
        let text = "int down(int n) { if (n < 1 || n > 9) return 0; else return down(n - 1) + n; }";
        functions.push(Piece::leaf(Sort::Other, text));
        g.functions.push(Signature { name: "down", result: Sort::Int, parameters: vec![Sort::Int] });
    }
    if g.dice.conversion(30) {
        functions.extend(CONVERTERS.map(|text| Piece::leaf(Sort::Other, text)));
        g.has_converters = true;
    }
    for name in &["f", "g", "h"][..g.dice.below(4)] {
        let result = if g.dice.percent(15) { Sort::Other } else { g.dice.pick(&TYPES) };
        let parameters = (0..g.dice.pick(&[0, 1, 1, 2, 2])).map(|_| g.dice.pick(&TYPES)).collect();
        functions.push(g.function(Signature { name, result, parameters }, 1));
    }
    let main = g.function(Signature { name: "main", result: Sort::Int, parameters: Vec::new() }, 3);
    functions.insert(if g.dice.percent(80) { functions.len() } else { 0 }, main);
    Piece::list(functions)
}

impl Generator {
    fn function(&mut self, signature: Signature, depth: usize) -> Piece {
        let parameters: Vec<_> = NAMES.into_iter().zip(signature.parameters.iter().copied()).collect();
        let header = join(parameters.iter().map(|(name, sort)| format!("{} {name}", type_name(*sort))), ", ");
        (self.scopes, self.result) = (vec![parameters], signature.result);
        let mut body: Vec<Piece> = (0..depth).map(|_| self.declaration()).collect();
        let counter = self.variable(Sort::Int).filter(|_| self.dice.percent(20));
        body.extend(counter.map(|name| {
            stmt(format!("@ {} {name}++ > 0;", self.dice.pick(&["&&", "||"])), [bracket(self.expr(Sort::Bool, 1))])
        }));
        body.extend((signature.name == "main" && self.dice.conversion(50)).then(|| self.probe()));
        body.extend(self.statements(depth).parts);
        body.extend(self.scopes[0].clone().into_iter().take(depth).map(|(name, sort)| show(Piece::leaf(sort, name))));
        body.extend((signature.result != Sort::Other).then(|| self.leave()));
        let template = format!("{} {}({header}) {{ @ }}", type_name(signature.result), signature.name);
        self.functions.push(signature);
        Piece::new(Sort::Other, template, [Piece::list(body)])
    }

    /// A statement aimed at one rule that chance would seldom make visible. A conversion, for one,
    /// shows only if the value is odd and is then divided.
    fn probe(&mut self) -> Piece {
        let template = match self.dice.below(5) {
            0 | 1 if self.has_converters => self.dice.pick(&["printDouble(half(@));", "printDouble(widen(@) / 2);"]),
            2 if self.dice.percent(30) => "{ int e = @; { int e = e; printInt(e); } }",
            3 => "{ double e = @; printDouble(e / 2); }",
            _ => "{ double e; e = @; printDouble(e / 2); }",
        };
        stmt(template, [self.expr(Sort::Int, 1)])
    }

    fn statements(&mut self, depth: usize) -> Piece {
        Piece::list((0..=self.dice.below(depth + 2)).map(|_| self.stmt(depth)).collect())
    }

    fn scoped(&mut self, make: impl FnOnce(&mut Generator) -> Piece) -> Piece {
        self.scopes.push(Vec::new());
        let piece = make(self);
        self.scopes.pop();
        piece
    }

    fn branch(&mut self, depth: usize) -> Piece {
        self.scoped(|g| if g.dice.percent(50) { g.stmt(depth) } else { stmt("{ @ }", [g.statements(depth)]) })
    }

    fn stmt(&mut self, depth: usize) -> Piece {
        let sort = self.dice.pick(&TYPES);
        match self.dice.below(if depth == 0 { 9 } else { 14 }) {
            0 | 1 => self.declaration(),
            2..5 => show(self.expr(sort, 3)),
            5..8 => stmt("@;", [self.effect(sort, 3)]),
            8 if self.loops > 0 && self.dice.extra(50) => stmt(self.dice.pick(&["break;", "continue;"]), []),
            8 if self.scopes.len() > 1 => self.leave(),
            8 => stmt("@;", [self.call(Sort::Other, 2).unwrap_or_else(|| self.effect(sort, 2))]),
            9 if self.dice.extra(50) => stmt("if (@) @", [self.expr(Sort::Bool, 2), self.branch(depth - 1)]),
            9 | 10 => {
                stmt("if (@) @ else @", [self.expr(Sort::Bool, 2), self.branch(depth - 1), self.branch(depth - 1)])
            }
            11 => self.scoped(|g| stmt("{ @ }", [g.statements(depth - 1)])),
            _ => self.repeat(depth - 1),
        }
    }

    /// A loop whose counter nothing else touches.
    fn repeat(&mut self, depth: usize) -> Piece {
        self.loops += 1;
        let (i, rounds) = (format!("i{}", self.loops), 1 + self.dice.below(3));
        let body = self.scoped(|g| g.statements(depth));
        self.loops -= 1;
        if self.dice.extra(50) {
            return stmt(format!("for (int {i} = 0; {i} < {rounds}; {i}++) {{ @ }}"), [body]);
        }
        stmt(
            "{ @ }",
            [Piece::list(vec![
                stmt(format!("int {i} = 0;"), []),
                stmt(format!("while ({i}++ < {rounds}) {{ @ }}"), [body]),
            ])],
        )
    }

    fn leave(&mut self) -> Piece {
        match self.result {
            Sort::Other if self.dice.extra(50) => stmt("return;", []),
            Sort::Other => stmt("return printInt(@);", [self.expr(Sort::Int, 1)]),
            result => stmt("return @;", [self.convertible(result, 2)]),
        }
    }

    fn declaration(&mut self) -> Piece {
        let (name, sort) = (self.dice.pick(&NAMES), self.dice.pick(&TYPES));
        let innermost = self.scopes.len() - 1;
        if self.scopes[innermost].iter().any(|(declared, _)| *declared == name) {
            return show(self.expr(sort, 2));
        }
        self.scopes[innermost].push((name, sort));
        if self.dice.percent(6) {
            return stmt(format!("{} {name};", type_name(sort)), []);
        }
        self.declaring = if self.dice.percent(96) { name } else { "" };
        let value = self.convertible(sort, 2);
        self.declaring = "";
        stmt(format!("{} {name} = @;", type_name(sort)), [value])
    }
}
