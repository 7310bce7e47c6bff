//! The machine: fetch a cell, stop if it is no list, and otherwise do what it says.

use super::{Data, roles_of};
use crate::value::{BinaryOp, Value};

pub const CELLS: usize = 10_000;
/// No program that is asked for comes near either.
const MOST_BITS: usize = 10_000;
const MOST_OUTPUT: usize = 256 << 10;

pub struct Run {
    pub output: String,
    pub stop: Option<Stop>,
}

pub enum Stop {
    /// The instruction in this cell is an error, for this reason.
    Error(usize, String),
    /// The same, where that is because the machine has no such instruction.
    Unknown(usize),
    NoRoom,
    NoEnd,
}

struct Machine {
    memory: Vec<Data>,
    counter: usize,
    output: String,
}

pub fn run(mut program: Vec<Data>, most_steps: u64) -> Run {
    if program.len() > CELLS {
        return Run { output: String::new(), stop: Some(Stop::NoRoom) };
    }
    program.resize(CELLS, Data::number(0));
    let mut machine = Machine { memory: program, counter: 0, output: String::new() };
    let stop = machine.run(most_steps);
    Run { output: machine.output, stop }
}

impl Machine {
    fn run(&mut self, most_steps: u64) -> Option<Stop> {
        for _ in 0..most_steps {
            let at = self.counter;
            let Some(cell) = self.memory.get(at).cloned() else {
                return Some(Stop::Error(at - 1, "the run goes on past the end of memory".into()));
            };
            cell.items()?;
            self.counter += 1;
            let Some((name, operands)) = cell.form() else { return Some(Stop::Unknown(at)) };
            match self.step(name, operands) {
                Ok(()) if self.output.len() > MOST_OUTPUT => break,
                Ok(()) => {}
                Err(_) if roles_of(name).is_none() && name != "print-string" => return Some(Stop::Unknown(at)),
                Err(why) => return Some(Stop::Error(at, why)),
            }
        }
        Some(Stop::NoEnd)
    }

    fn step(&mut self, name: &str, operands: &[Data]) -> Result<(), String> {
        let truth = |truth| Data::Value(Value::Bool(truth));
        match (name, operands) {
            ("move", [to, from]) => self.store(to, self.fetch(from)?)?,
            ("jump", [target]) => self.counter = address(&self.fetch(target)?, 0)?,
            ("branch", [test, target]) => {
                let (is_taken, target) = (self.truth(test)?, address(&self.fetch(target)?, 0)?);
                if is_taken {
                    self.counter = target;
                }
            }
            ("jsr", [to, target]) => {
                let target = address(&self.fetch(target)?, 0)?;
                self.store(to, Data::number(self.counter))?;
                self.counter = target;
            }
            ("lnot", [to, a]) => self.store(to, truth(!self.truth(a)?))?,
            ("land", [to, a, b]) => self.store(to, truth(self.truth(a)? & self.truth(b)?))?,
            ("lor", [to, a, b]) => self.store(to, truth(self.truth(a)? | self.truth(b)?))?,
            ("print-val", [value]) => self.output += &self.fetch(value)?.to_string(),
            ("print-string", [text]) => self.output += &text.string().ok_or(format!("`{text}` is no string"))?,
            (_, [to, a, b]) if let Some(op) = operator(name) => {
                let result = op.apply(self.integer(a)?, &self.integer(b)?).map_err(|_| "the divisor is zero")?;
                if result.bits() > MOST_BITS {
                    return Err("the result has thousands of digits".into());
                }
                self.store(to, Data::Value(result))?;
            }
            _ => return Err("it has the wrong number of operands".into()),
        }
        Ok(())
    }

    /// The cell that `(a)` or `(k (a))` is.
    fn place(&self, operand: &Data) -> Result<usize, String> {
        match operand.items() {
            Some([cell]) => address(cell, 0),
            Some([offset, base]) if let (Some(offset), Some([cell])) = (offset.small_number(), base.items()) => {
                address(&self.memory[address(cell, 0)?], offset)
            }
            _ => Err(format!("`{operand}` is no cell")),
        }
    }

    fn fetch(&self, operand: &Data) -> Result<Data, String> {
        if let Data::Value(_) = operand { Ok(operand.clone()) } else { Ok(self.memory[self.place(operand)?].clone()) }
    }

    fn store(&mut self, operand: &Data, content: Data) -> Result<(), String> {
        let place = self.place(operand)?;
        self.memory[place] = content;
        Ok(())
    }

    fn integer(&self, operand: &Data) -> Result<Value, String> {
        match self.fetch(operand)? {
            Data::Value(value @ Value::Int(_)) => Ok(value),
            other => Err(format!("`{other}` is no integer")),
        }
    }

    fn truth(&self, operand: &Data) -> Result<bool, String> {
        match self.fetch(operand)? {
            Data::Value(Value::Bool(truth)) => Ok(truth),
            other => Err(format!("`{other}` is no Boolean")),
        }
    }
}

fn address(base: &Data, offset: i64) -> Result<usize, String> {
    let number = base.small_number().ok_or_else(|| format!("`{base}` is no address"))?.saturating_add(offset);
    usize::try_from(number).ok().filter(|&cell| cell < CELLS).ok_or_else(|| format!("{number} is outside memory"))
}

fn operator(name: &str) -> Option<BinaryOp> {
    Some(match name {
        "add" => BinaryOp::Add,
        "sub" => BinaryOp::Sub,
        "mul" => BinaryOp::Mul,
        "div" => BinaryOp::Div,
        "mod" => BinaryOp::FloorMod,
        "equal" => BinaryOp::Eq,
        "not-equal" => BinaryOp::NotEq,
        "gt" => BinaryOp::Greater,
        "ge" => BinaryOp::GreaterEq,
        "lt" => BinaryOp::Less,
        "le" => BinaryOp::LessEq,
        _ => return None,
    })
}
