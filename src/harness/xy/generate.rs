//! xy programs: grouping, rounding, truth values, short cuts and lazy assignment.

use crate::harness::generate::{Dice, Piece, Sort};

const NAMES: [&str; 4] = ["x", "y", "a", "b"];

struct Generator {
    dice: Dice,
    loops: usize,
}

pub fn program(dice: Dice) -> Piece {
    let mut g = Generator { dice, loops: 0 };
    let has_x = g.dice.wide || !g.dice.transput;
    let mut body: Vec<Piece> =
        NAMES[usize::from(has_x)..].iter().map(|name| assign(name, Piece::leaf(Sort::Int, g.dice.integer()))).collect();
    body.extend(g.statements(3).parts);
    if g.dice.percent(70) {
        body.push(assign(
            "y",
            Piece::new(
                Sort::Int,
                "@ + @",
                [Piece::leaf(Sort::Int, "y"), Piece::leaf(Sort::Int, g.dice.pick(&NAMES[2..]))],
            ),
        ));
    }
    if !has_x {
        body.push(Piece::leaf(Sort::Stmt, "write y;"));
    }
    Piece::new(Sort::Other, "{ @ }", [Piece::list(body)])
}

fn assign(name: &str, value: Piece) -> Piece {
    Piece::new(Sort::Stmt, format!("{name} := @;"), [value])
}

impl Generator {
    fn statements(&mut self, depth: usize) -> Piece {
        Piece::list((0..=self.dice.below(depth + 2)).map(|_| self.stmt(depth)).collect())
    }

    fn stmt(&mut self, depth: usize) -> Piece {
        let stmt = |template: &str, parts: Vec<Piece>| Piece::new(Sort::Stmt, template, parts);
        match self.dice.below(if depth == 0 { 5 } else { 10 }) {
            0 if self.dice.transput(70) => stmt("write @;", vec![self.expr(2)]),
            0 if self.dice.transput(70) => stmt(&format!("read {};", self.dice.pick(&NAMES)), vec![]),
            // An error that is never needed.
            1 if self.dice.percent(15) => assign("z", self.failing()),
            0..5 => assign(self.dice.pick(&["y", "y", "a", "b", "x", "c"]), self.expr(3)),
            5 => stmt("if (@) @", vec![self.expr(2), self.stmt(depth - 1)]),
            6 => stmt("if (@) @ else @", vec![self.expr(2), self.stmt(depth - 1), self.stmt(depth - 1)]),
            7 => stmt("{ @ }", vec![self.statements(depth - 1)]),
            _ => {
                self.loops += 1;
                let (i, rounds, mut body) =
                    (format!("i{}", self.loops), self.dice.below(4), self.statements(depth - 1));
                if self.dice.transput(40) {
                    return stmt(&format!("for ({i} <- 1 .. {rounds}) {{ @ }}"), vec![body]);
                }
                body.parts.push(stmt(&format!("{i} := {i} - 1;"), vec![]));
                let test = if self.dice.percent(50) { format!("{i} > 0") } else { i.clone() };
                let parts = vec![
                    assign(&i, Piece::leaf(Sort::Int, rounds)),
                    stmt(&format!("while ({test}) {{ @ }}"), vec![body]),
                ];
                stmt("{ @ }", vec![Piece::list(parts)])
            }
        }
    }

    fn failing(&mut self) -> Piece {
        Piece::leaf(Sort::Int, self.dice.pick(&["(1 / 0)", "(1 % 0)", "unset"]))
    }

    /// Brackets are left out at random: whichever way a chain groups, it is a program.
    fn operand(&mut self, depth: usize) -> Piece {
        let expr = self.expr(depth);
        if !expr.parts.is_empty() && self.dice.percent(50) { Piece::new(Sort::Int, "(@)", [expr]) } else { expr }
    }

    fn expr(&mut self, depth: usize) -> Piece {
        let binary = |op: &str, left, right| Piece::new(Sort::Int, format!("@ {op} @"), [left, right]);
        match self.dice.below(if depth == 0 { 4 } else { 14 }) {
            0 | 1 => Piece::leaf(Sort::Int, self.dice.integer()),
            2 | 3 => Piece::leaf(Sort::Int, if self.dice.percent(2) { "c" } else { self.dice.pick(&NAMES) }),
            4..8 => binary(self.dice.pick(&["+", "-", "-", "*"]), self.operand(depth - 1), self.operand(depth - 1)),
            8 | 9 => {
                let divisor = if self.dice.percent(85) {
                    Piece::leaf(Sort::Int, self.dice.divisor())
                } else {
                    self.operand(depth - 1)
                };
                binary(self.dice.pick(&["/", "%"]), self.operand(depth - 1), divisor)
            }
            10 | 11 => {
                let op = if self.dice.extra(15) { "!=" } else { self.dice.pick(&["<", "<=", ">", ">=", "=="]) };
                binary(op, self.operand(depth - 1), self.operand(depth - 1))
            }
            12 => {
                let right = if self.dice.percent(25) { self.failing() } else { self.operand(depth - 1) };
                binary(self.dice.pick(&["&&", "||"]), self.operand(depth - 1), right)
            }
            _ => Piece::new(Sort::Int, if self.dice.extra(50) { "-(@)" } else { "!(@)" }, [self.expr(depth - 1)]),
        }
    }
}
