//! SIMP programs: rounding, short cuts, the order of effects, calls, and `return` from loops.

use crate::harness::generate::{Dice, Piece, Sort};

struct Generator {
    dice: Dice,
    /// The functions so far, with their numbers of parameters. Calling only these rules out endless recursion.
    functions: Vec<(String, usize)>,
    variables: Vec<&'static str>,
    in_function: bool,
    /// Loop counters that the current `vars` must declare.
    counters: usize,
}

fn stmt(template: impl Into<String>, parts: impl Into<Vec<Piece>>) -> Piece {
    Piece::new(Sort::Stmt, template, parts)
}

/// Prints a number on a line of its own.
fn show(value: Piece) -> Piece {
    stmt(r#"(seq (print @) (print "\n"))"#, [value])
}

pub fn program(dice: Dice) -> Piece {
    let mut g = Generator { dice, functions: Vec::new(), variables: Vec::new(), in_function: false, counters: 0 };
    if !g.dice.functions {
        return g.vars(&[], 3);
    }
    g.in_function = true;
    let mut functions = Vec::new();
    if g.dice.percent(25) {
        let text =
            "(fun (down n) (vars [] (iif (or (< n 1) (> n 9)) (return 0) (skip)) (return (+ (down (- n 1)) n))))";
        functions.push(Piece::leaf(Sort::Other, text));
        g.functions.push(("down".into(), 1));
    }
    for name in &["f", "g", "h"][..1 + g.dice.below(3)] {
        let parameters = &["a", "b"][..g.dice.below(3)];
        let header = [name].into_iter().chain(parameters).copied().collect::<Vec<_>>().join(" ");
        functions.push(Piece::new(Sort::Other, format!("(fun ({header}) @)"), [g.vars(parameters, 1)]));
        g.functions.push((name.to_string(), parameters.len()));
    }
    functions.push(Piece::new(Sort::Other, "(fun (main) @)", [g.vars(&[], 2)]));
    Piece::list(functions)
}

impl Generator {
    fn vars(&mut self, parameters: &[&'static str], depth: usize) -> Piece {
        let locals = ["x", "y"];
        (self.variables, self.counters) = ([parameters, parameters, &locals].concat(), 0);
        let mut body = self.statements(depth);
        body.parts.push(show(self.number(1)));
        if self.in_function {
            body.parts.push(stmt("(return @)", [self.number(2)]));
        }
        let names =
            locals.map(String::from).into_iter().chain((1..=self.counters).map(|counter| format!("i{counter}")));
        let bindings = names
            .map(|name| Piece::new(Sort::Other, format!("({name} @)"), [Piece::leaf(Sort::Int, self.dice.integer())]));
        Piece::new(Sort::Other, "(vars [@] @)", [Piece::row(bindings.collect()), body])
    }

    fn statements(&mut self, depth: usize) -> Piece {
        Piece::list((0..=self.dice.below(depth + 2)).map(|_| self.stmt(depth)).collect())
    }

    fn stmt(&mut self, depth: usize) -> Piece {
        match self.dice.below(if depth == 0 { 6 } else { 10 }) {
            0 if self.in_function && self.dice.percent(40) => stmt("(return @)", [self.number(2)]),
            0 if self.dice.percent(15) => stmt("(set y (div x 0))", []),
            0 => stmt("(skip)", []),
            1 | 2 => show(self.number(2)),
            3..6 => stmt(format!("(set {} @)", self.dice.pick(&self.variables)), [self.number(2)]),
            6 | 7 => stmt("(iif @ @ @)", [self.condition(2), self.stmt(depth - 1), self.stmt(depth - 1)]),
            8 => stmt("(seq @)", [self.statements(depth - 1)]),
            _ => {
                self.counters += 1;
                let (i, rounds) = (format!("i{}", self.counters), self.dice.below(4));
                let mut body = self.statements(depth - 1);
                body.parts.push(stmt(format!("(set {i} (+ {i} 1))"), []));
                stmt(
                    "(seq @)",
                    [Piece::list(vec![
                        stmt(format!("(set {i} 0)"), []),
                        stmt(format!("(while (< {i} {rounds}) @)"), [body]),
                    ])],
                )
            }
        }
    }

    fn number(&mut self, depth: usize) -> Piece {
        let apply = |head: &str, parts: Vec<Piece>| {
            Piece::new(Sort::Int, format!("({head}{})", " @".repeat(parts.len())), parts)
        };
        match self.dice.below(if depth == 0 { 4 } else { 12 }) {
            0 | 1 => Piece::leaf(Sort::Int, self.dice.integer()),
            2 | 3 => Piece::leaf(Sort::Int, self.dice.pick(&self.variables)),
            4..7 if !self.functions.is_empty() => {
                let (name, parameters) = self.dice.pick(&self.functions);
                apply(&name, (0..parameters).map(|_| self.number(depth - 1)).collect())
            }
            7 | 8 => {
                let divisor = if self.dice.percent(90) {
                    Piece::leaf(Sort::Int, self.dice.divisor())
                } else {
                    self.number(depth - 1)
                };
                apply(self.dice.pick(&["div", "mod"]), vec![self.number(depth - 1), divisor])
            }
            _ => apply(self.dice.pick(&["+", "-", "*"]), vec![self.number(depth - 1), self.number(depth - 1)]),
        }
    }

    fn condition(&mut self, depth: usize) -> Piece {
        match self.dice.below(if depth == 0 { 5 } else { 10 }) {
            0 => Piece::leaf(Sort::Bool, self.dice.pick(&["true", "false"])),
            1..5 => {
                let op = self.dice.pick(&["=", "<", ">", "<=", ">="]);
                Piece::new(Sort::Bool, format!("({op} @ @)"), [self.number(1), self.number(1)])
            }
            5 => Piece::new(Sort::Bool, "(not @)", [self.condition(depth - 1)]),
            _ => {
                let mut operands: Vec<Piece> =
                    (0..self.dice.pick(&[0, 1, 2, 2, 2, 3])).map(|_| self.condition(depth - 1)).collect();
                if !operands.is_empty() && self.dice.percent(15) {
                    operands.push(Piece::leaf(Sort::Bool, "(= (div 1 0) 0)"));
                }
                Piece::new(Sort::Bool, format!("({} @)", self.dice.pick(&["and", "or"])), [Piece::row(operands)])
            }
        }
    }
}
