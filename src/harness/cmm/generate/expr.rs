//! Well-typed C-- expressions, rich in effects and conversions.

use super::{Generator, NAMES, Piece, Signature, Sort, TYPES};

impl Generator {
    pub(super) fn variable(&mut self, sort: Sort) -> Option<&'static str> {
        let type_of =
            |name: &str| self.scopes.iter().flatten().rfind(|(declared, _)| *declared == name).map(|(_, sort)| *sort);
        let visible: Vec<&str> =
            NAMES.into_iter().filter(|name| *name != self.declaring && type_of(name) == Some(sort)).collect();
        (!visible.is_empty()).then(|| self.dice.pick(&visible))
    }

    fn literal(&mut self, sort: Sort) -> Piece {
        match sort {
            Sort::Int if self.dice.transput(5) => Piece::leaf(sort, "readInt()"),
            Sort::Int if self.dice.percent(20) => Piece::new(sort, "(0 - @)", [Piece::leaf(sort, self.dice.natural())]),
            Sort::Int => Piece::leaf(sort, self.dice.natural()),
            Sort::Double if self.dice.extra(15) => {
                Piece::leaf(sort, self.dice.pick(&["0.0", "1e308", "(0.0 / 0.0)", "readDouble()"]))
            }
            Sort::Double => Piece::leaf(sort, self.dice.pick(&["0.5", "1.5", "2.0", "0.25", "3.0", "1.0e1"])),
            _ => Piece::leaf(sort, self.dice.pick(&["true", "false"])),
        }
    }

    /// An expression that can stand where a `sort` is wanted: for a `double`, often an `int`.
    pub(super) fn convertible(&mut self, sort: Sort, depth: usize) -> Piece {
        let sort = if sort == Sort::Double && self.dice.conversion(40) { Sort::Int } else { sort };
        self.expr(sort, depth)
    }

    pub(super) fn call(&mut self, result: Sort, depth: usize) -> Option<Piece> {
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
    pub(super) fn effect(&mut self, sort: Sort, depth: usize) -> Piece {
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

    pub(super) fn expr(&mut self, sort: Sort, depth: usize) -> Piece {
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
                    n if sort == Sort::Double && !self.dice.converts => Piece::leaf(sort, format!("{}.0", n.abs())),
                    n @ 0.. => Piece::leaf(Sort::Int, n),
                    n => Piece::leaf(Sort::Int, format!("(0 - {})", -n)),
                };
                // Without brackets, `%` could come to have a `double` on its left.
                let quotient = binary(op, self.operand(sort, depth), divisor);
                if op == "%" { bracket(quotient) } else { quotient }
            }
            _ => {
                let other = if self.dice.conversion(40) { Sort::Int } else { sort };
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

pub(super) fn bracket(expr: Piece) -> Piece {
    Piece::new(expr.sort, "(@)", [expr])
}
