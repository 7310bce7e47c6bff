//! The assembler. It takes all that any year's assignment does, and keeps track of what students' assemblers differ on.

use std::collections::HashMap;

use super::machine::CELLS;
use super::{Data, Role, roles_of};
use crate::value::Value;

pub struct Assembly {
    pub result: Result<Vec<Cell>, Objection>,
    pub standing: Standing,
}

/// What a cell is to hold, and the number of the item that it comes from.
pub type Cell = (Data, usize);

/// What the machine is loaded with.
pub fn contents(cells: &[Cell]) -> Vec<Data> {
    cells.iter().map(|(content, _)| content.clone()).collect()
}

pub struct Objection {
    /// `duplicate`, `undefined`, `circular` or `incorrect`; or for what is no assembly language at all, `malformed`.
    pub word: &'static str,
    pub why: String,
    pub item: usize,
}

/// Whether a student's assembler can be held to the result.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Agreed,
    /// A difference is worth a note.
    Usual,
    Disputed,
}

#[derive(Clone, Copy)]
enum Meaning<'p> {
    Const(&'p Data),
    Label(usize),
    Data(usize),
}

struct Assembler<'p> {
    names: HashMap<&'p str, Meaning<'p>>,
    standing: Standing,
    has_unfinished_const: bool,
    /// The item at hand.
    item: usize,
}

pub fn assemble(program: &[Data]) -> Assembly {
    let mut assembler =
        Assembler { names: HashMap::new(), standing: Standing::Agreed, has_unfinished_const: false, item: 0 };
    let result = assembler.define_names(program).and_then(|()| assembler.fill_cells(program));
    if result.is_ok() && assembler.has_unfinished_const {
        assembler.doubt(Standing::Disputed);
    }
    Assembly { result, standing: assembler.standing }
}

impl<'p> Assembler<'p> {
    fn object<T>(&mut self, word: &'static str, why: String) -> Result<T, Objection> {
        if word == "malformed" {
            self.doubt(Standing::Disputed);
        }
        Err(Objection { word, why, item: self.item })
    }

    fn doubt(&mut self, standing: Standing) {
        self.standing = self.standing.max(standing);
    }

    /// The first pass.
    fn define_names(&mut self, program: &'p [Data]) -> Result<(), Objection> {
        let mut address = 0;
        for (index, item) in program.iter().enumerate() {
            self.item = index;
            let (name, meaning, cells) = match item.form() {
                Some(("const", [Data::Name(name), value])) => (name, Meaning::Const(value), 0),
                Some(("label", [Data::Name(name)])) => (name, Meaning::Label(address), 0),
                Some(("data", [Data::Name(name), values @ ..])) => {
                    (name, Meaning::Data(address), self.contents(values)?.len())
                }
                Some((word @ ("const" | "label" | "data"), _)) => {
                    return self.object("malformed", format!("this is no `{word}`"));
                }
                _ => {
                    address += 1;
                    continue;
                }
            };
            if self.names.insert(name, meaning).is_some() {
                return self.object("duplicate", format!("`{name}` is defined twice"));
            }
            address += cells;
            if address > 100 * CELLS {
                return self.object("malformed", "this is far more than the machine has room for".into());
            }
        }
        Ok(())
    }

    /// What the `values` of a `data` stand for, one for each cell.
    fn contents(&mut self, values: &'p [Data]) -> Result<Vec<&'p Data>, Objection> {
        let has_truth = values.iter().any(|value| matches!(value, Data::Value(Value::Bool(_))));
        if values.is_empty() || (has_truth && values.len() > 1) {
            self.doubt(Standing::Usual);
        }
        let [Data::List(repeated)] = values else { return Ok(values.iter().collect()) };
        match (&repeated[..], repeated.first().and_then(Data::small_number)) {
            ([_, value], Some(count @ 0..=1_000_000)) => {
                self.doubt(if count == 0 { Standing::Usual } else { Standing::Agreed });
                Ok(vec![value; count as usize])
            }
            _ => self.object("malformed", "a list in `data` is a count and a value".into()),
        }
    }

    /// The second pass.
    fn fill_cells(&mut self, program: &'p [Data]) -> Result<Vec<Cell>, Objection> {
        let mut cells = Vec::new();
        for (index, item) in program.iter().enumerate() {
            self.item = index;
            let contents = match item.form() {
                Some(("label", _)) => Vec::new(),
                Some(("const", [_, value])) => self.check_const(value).map(|()| Vec::new())?,
                Some(("data", [_, values @ ..])) => {
                    self.contents(values)?.into_iter().map(|value| self.number(value)).collect::<Result<_, _>>()?
                }
                Some(("halt", [])) => vec![Data::number(0)],
                Some(("print-string", [Data::Text(_)])) => vec![item.clone()],
                Some(("lit", [value])) => vec![self.literal(value)?],
                Some((name, operands)) if let Some(roles) = roles_of(name) => {
                    vec![self.instruction(name, roles, operands)?]
                }
                // The machine objects to it, if it ever gets there.
                _ if item.items().is_some() => {
                    self.doubt(Standing::Disputed);
                    vec![item.clone()]
                }
                _ => vec![self.literal(item)?],
            };
            cells.extend(contents.into_iter().map(|content| (content, index)));
        }
        Ok(cells)
    }

    /// A circle is an error even if nothing uses it. A name that is not defined need not be.
    fn check_const(&mut self, value: &'p Data) -> Result<(), Objection> {
        match self.number(value) {
            Err(Objection { word: "undefined", .. }) => self.has_unfinished_const = true,
            Ok(_) => {}
            Err(objection) => return Err(objection),
        }
        Ok(())
    }

    fn literal(&mut self, value: &'p Data) -> Result<Data, Objection> {
        self.doubt(Standing::Usual);
        self.number(value)
    }

    fn meaning(&mut self, name: &str) -> Result<Meaning<'p>, Objection> {
        match self.names.get(name) {
            Some(meaning) => Ok(*meaning),
            None => self.object("undefined", format!("`{name}` is not defined")),
        }
    }

    /// A name gives its value or its address, and never a cell's content.
    fn number(&mut self, mut value: &'p Data) -> Result<Data, Objection> {
        for _ in 0..=self.names.len() {
            let Some(name) = value.name() else { return Ok(value.clone()) };
            match self.meaning(name)? {
                Meaning::Const(next) => value = next,
                Meaning::Label(address) | Meaning::Data(address) => return Ok(Data::number(address)),
            }
        }
        self.object("circular", format!("`{value}` is defined by itself"))
    }

    fn instruction(&mut self, name: &str, roles: &[Role], operands: &'p [Data]) -> Result<Data, Objection> {
        self.doubt(if name == "jsr" { Standing::Usual } else { Standing::Agreed });
        self.doubt(if roles.len() == operands.len() { Standing::Agreed } else { Standing::Disputed });
        let mut parts = vec![Data::Name(name.into())];
        for (index, operand) in operands.iter().enumerate() {
            parts.push(self.operand(operand, roles.get(index).copied().unwrap_or(Role::Source))?);
        }
        Ok(Data::list(parts))
    }

    fn operand(&mut self, operand: &'p Data, role: Role) -> Result<Data, Objection> {
        match (operand.name(), operand.items()) {
            (Some(name), _) => match (self.meaning(name)?, role) {
                (Meaning::Data(address), _) => Ok(Data::list([Data::number(address)])),
                (_, Role::Destination) => {
                    self.object("incorrect", format!("`{name}` is no data, so it cannot be a destination"))
                }
                (Meaning::Const(_), Role::Target) | (Meaning::Label(_), Role::Source) => {
                    self.doubt(Standing::Disputed);
                    self.number(operand)
                }
                _ => self.number(operand),
            },
            (_, Some([address @ Data::Name(_)])) => {
                self.doubt(Standing::Disputed);
                Ok(Data::list([self.number(address)?]))
            }
            (_, Some([offset, base])) => self.indexed(offset, base, role),
            _ => Ok(operand.clone()),
        }
    }

    /// `(k a)`.
    fn indexed(&mut self, offset: &'p Data, base: &'p Data, role: Role) -> Result<Data, Objection> {
        self.doubt(if role == Role::Target { Standing::Usual } else { Standing::Agreed });
        if let Some(Meaning::Label(_)) = offset.name().and_then(|name| self.names.get(name)) {
            self.doubt(Standing::Disputed);
        }
        if let Some(name) = base.name()
            && !matches!(self.meaning(name)?, Meaning::Data(_))
        {
            self.doubt(Standing::Usual);
            return self.object("incorrect", format!("`{name}` is no data, so it cannot hold an address"));
        }
        Ok(Data::list([self.number(offset)?, self.operand(base, Role::Source)?]))
    }
}
