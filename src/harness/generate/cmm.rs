//! C-- programs: scopes and shadowing, the order of effects, short cuts, `return` from loops, conversions,
//! negative division, uninitialized variables, and programs that must be refused.

use super::{Dice, Piece, Sort};

/// Few names, so that they often shadow each other.
const NAMES: [&str; 4] = ["a", "b", "c", "d"];
const TYPES: [Sort; 5] = [Sort::Int, Sort::Int, Sort::Int, Sort::Double, Sort::Bool];

/// Statements that break one typing rule each.
const ILL_TYPED: [&str; 22] = [
    "int bad = 1.5;",
    "bool bad = 1;",
    "double bad = true;",
    "void bad;",
    "int bad; int bad;",
    "int bad, bad;",
    "if (1) {} else {}",
    "while (0) {}",
    "printInt(0.5);",
    "printInt();",
    "printInt(1, 2);",
    "nowhere;",
    "missing();",
    "true + true;",
    "true < false;",
    "1 == true;",
    "1 && true;",
    "bool bad = true; bad++;",
    "{ int bad = 1; } bad;",
    "if (true) int bad = 1; else {} bad;",
    "printInt(1) == printInt(1);",
    "if (false) return true + 1; else {}",
];

const ILL_TYPED_FUNCTIONS: [&str; 6] = [
    "int bad(int a, int a) { return a; }",
    "int bad(int a) { int a; return 0; }",
    "int bad() { return 0.5; }",
    "void bad() { return 0; }",
    "int bad(void a) { return 0; }",
    "void printInt(int a) {}",
];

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
    /// Whether a typing rule is still to be broken.
    owes_mistake: bool,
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

pub fn program(mut dice: Dice) -> Piece {
    let owes_mistake = !dice.wide && dice.percent(12);
    let mut g = Generator {
        dice,
        functions: Vec::new(),
        scopes: Vec::new(),
        declaring: "",
        result: Sort::Int,
        loops: 0,
        owes_mistake,
    };
    let mut functions = Vec::new();
    if g.dice.percent(25) {
        let text = "int down(int n) { if (n < 1 || n > 9) return 0; else return down(n - 1) + n; }";
        functions.push(Piece::leaf(Sort::Other, text));
        g.functions.push(Signature { name: "down", result: Sort::Int, parameters: vec![Sort::Int] });
    }
    for name in &["f", "g", "h"][..g.dice.below(4)] {
        let result = if g.dice.percent(15) { Sort::Other } else { g.dice.pick(&TYPES) };
        let parameters = (0..g.dice.pick(&[0, 1, 1, 2, 2])).map(|_| g.dice.pick(&TYPES)).collect();
        functions.push(g.function(Signature { name, result, parameters }, 1));
    }
    let main = g.function(Signature { name: "main", result: Sort::Int, parameters: Vec::new() }, 3);
    functions.insert(if g.dice.percent(80) { functions.len() } else { 0 }, main);
    if g.owes_mistake {
        functions.push(Piece::leaf(Sort::Other, g.dice.pick(&ILL_TYPED_FUNCTIONS)));
    }
    Piece::list(functions)
}

/// Statements.
impl Generator {
    fn function(&mut self, signature: Signature, depth: usize) -> Piece {
        let parameters: Vec<_> = NAMES.into_iter().zip(signature.parameters.iter().copied()).collect();
        let header =
            crate::text::join(parameters.iter().map(|(name, sort)| format!("{} {name}", type_name(*sort))), ", ");
        (self.scopes, self.result) = (vec![parameters], signature.result);
        let mut body: Vec<Piece> = (0..depth).map(|_| self.declaration()).collect();
        let counter = self.variable(Sort::Int).filter(|_| self.dice.percent(20));
        body.extend(counter.map(|name| {
            stmt(format!("@ {} {name}++ > 0;", self.dice.pick(&["&&", "||"])), [bracket(self.expr(Sort::Bool, 1))])
        }));
        body.extend(self.statements(depth).parts);
        body.extend(self.scopes[0].clone().into_iter().take(depth).map(|(name, sort)| show(Piece::leaf(sort, name))));
        body.extend((signature.result != Sort::Other).then(|| self.leave()));
        let template = format!("{} {}({header}) {{ @ }}", type_name(signature.result), signature.name);
        self.functions.push(signature);
        Piece::new(Sort::Other, template, [Piece::list(body)])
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
        if self.owes_mistake && self.dice.percent(10) {
            self.owes_mistake = false;
            return stmt(format!("{{ {} }}", self.dice.pick(&ILL_TYPED)), []);
        }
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

/// Expressions.
impl Generator {
    fn variable(&mut self, sort: Sort) -> Option<&'static str> {
        let type_of =
            |name: &str| self.scopes.iter().flatten().rfind(|(declared, _)| *declared == name).map(|(_, sort)| *sort);
        let visible: Vec<&str> =
            NAMES.into_iter().filter(|name| *name != self.declaring && type_of(name) == Some(sort)).collect();
        (!visible.is_empty()).then(|| self.dice.pick(&visible))
    }

    fn literal(&mut self, sort: Sort) -> Piece {
        match sort {
            Sort::Int if self.dice.extra(5) => Piece::leaf(sort, "readInt()"),
            Sort::Int if self.dice.percent(20) => Piece::new(sort, "(0 - @)", [Piece::leaf(sort, self.dice.natural())]),
            Sort::Int => Piece::leaf(sort, self.dice.natural()),
            Sort::Double if self.dice.extra(15) => {
                Piece::leaf(sort, self.dice.pick(&["0.0", "1e308", "(0.0 / 0.0)", "readDouble()"]))
            }
            Sort::Double => Piece::leaf(sort, self.dice.pick(&["0.5", "1.5", "2.0", "0.25", "3.0", "1.0e1"])),
            _ => Piece::leaf(sort, self.dice.pick(sort.literals())),
        }
    }

    /// An expression that can stand where a `sort` is wanted: for a `double`, often an `int`.
    fn convertible(&mut self, sort: Sort, depth: usize) -> Piece {
        let sort = if sort == Sort::Double && self.dice.percent(40) { Sort::Int } else { sort };
        self.expr(sort, depth)
    }

    fn call(&mut self, result: Sort, depth: usize) -> Option<Piece> {
        let suitable: Vec<Signature> =
            self.functions.iter().filter(|function| function.result == result).cloned().collect();
        let Signature { name, parameters, .. } = (!suitable.is_empty()).then(|| self.dice.pick(&suitable))?;
        let template = format!("{name}({})", vec!["@"; parameters.len()].join(", "));
        let argument = |sort| match self.variable(sort).filter(|_| sort != Sort::Bool) {
            Some(name) if self.dice.percent(35) => Piece::leaf(sort, format!("{name}++")),
            _ => self.convertible(sort, depth - 1),
        };
        Some(Piece::new(result, template, parameters.into_iter().map(argument).collect::<Vec<_>>()))
    }

    /// An assignment, an increment or a call, without brackets around it.
    fn effect(&mut self, sort: Sort, depth: usize) -> Piece {
        let call = if self.dice.percent(45) { self.call(sort, depth) } else { None };
        call.unwrap_or_else(|| match self.variable(sort) {
            Some(name) if sort != Sort::Bool && self.dice.percent(50) => {
                Piece::leaf(sort, self.dice.pick(&["@++", "@--", "++@", "--@"]).replace('@', name))
            }
            Some(name) => {
                let op = if sort != Sort::Bool && self.dice.extra(40) {
                    self.dice.pick(&["+=", "-=", "*=", "/="])
                } else {
                    "="
                };
                Piece::new(sort, format!("{name} {op} @"), [self.convertible(sort, depth - 1)])
            }
            None => self.literal(sort),
        })
    }

    /// An [`effect`](Self::effect) that can be an operand.
    fn effectful(&mut self, sort: Sort, depth: usize) -> Piece {
        let effect = self.effect(sort, depth);
        if effect.text().contains('=') { bracket(effect) } else { effect }
    }

    fn expr(&mut self, sort: Sort, depth: usize) -> Piece {
        let binary = |op: &str, left, right| Piece::new(sort, format!("@ {op} @"), [left, right]);
        match (self.dice.below(if depth == 0 { 3 } else { 11 }), sort) {
            (0, _) => self.literal(sort),
            (1 | 2, _) => self.variable(sort).map_or_else(|| self.literal(sort), |name| Piece::leaf(sort, name)),
            (3..6, _) => self.effectful(sort, depth),
            (6, _) if self.dice.extra(50) => {
                Piece::new(sort, if sort == Sort::Bool { "!(@)" } else { "(-(@))" }, [self.expr(sort, depth - 1)])
            }
            (6..9, Sort::Bool) => {
                let left = self.operand(sort, depth);
                // Only an effect shows whether the right side was evaluated.
                let right = if self.dice.percent(50) {
                    binary("<", self.effectful(Sort::Int, depth), self.literal(Sort::Int))
                } else {
                    self.operand(sort, depth)
                };
                binary(self.dice.pick(&["&&", "||"]), left, right)
            }
            (_, Sort::Bool) => {
                let operands = self.dice.pick(&TYPES);
                let op =
                    self.dice.pick(&["==", "!=", "<", "<=", ">", ">="][..if operands == Sort::Bool { 2 } else { 6 }]);
                let mut side = || {
                    let side = self.convertible(operands, depth - 1);
                    if operands == Sort::Bool { bracket(side) } else { side }
                };
                binary(op, side(), side())
            }
            (6 | 7, _) => {
                let op = if sort == Sort::Int && self.dice.extra(50) { "%" } else { "/" };
                let divisor = match self.dice.divisor() {
                    _ if self.dice.percent(15) => bracket(self.convertible(sort, depth - 1)),
                    n @ 0.. => Piece::leaf(Sort::Int, n),
                    n => Piece::leaf(Sort::Int, format!("(0 - {})", -n)),
                };
                // Without brackets, `%` could come to have a `double` on its left.
                let quotient = binary(op, self.operand(sort, depth), divisor);
                if op == "%" { bracket(quotient) } else { quotient }
            }
            _ => {
                let other = if self.dice.percent(40) { Sort::Int } else { sort };
                let mut operands = [self.operand(sort, depth), self.operand(other, depth)];
                operands.rotate_left(self.dice.below(2));
                Piece::new(sort, format!("@ {} @", self.dice.pick(&["+", "-", "*"])), operands)
            }
        }
    }

    /// Brackets are left out at random: however the operators then bind, the type is the same.
    fn operand(&mut self, sort: Sort, depth: usize) -> Piece {
        let expr = self.expr(sort, depth - 1);
        if expr.parts.len() == 2 && self.dice.percent(50) { bracket(expr) } else { expr }
    }
}

fn bracket(expr: Piece) -> Piece {
    Piece::new(expr.sort, "(@)", [expr])
}
