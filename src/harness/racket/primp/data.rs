//! Racket's data, as far as programs for the machine are made of it.

use std::fmt;
use std::rc::Rc;

use crate::harness::racket::language;
use crate::syntax::tokens::{Kind, code_tokens};
use crate::text::join;
use crate::value::{Int, Value};

/// A program has three levels. Anything much deeper is cut off.
const DEEPEST: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    /// An integer or a Boolean.
    Value(Value),
    Name(Rc<str>),
    /// As it is written, with its quotes.
    Text(Rc<str>),
    List(Rc<[Data]>),
}

impl Data {
    pub fn number(number: usize) -> Data {
        Data::Value(Value::int(number as i64))
    }

    pub fn list(items: impl IntoIterator<Item = Data>) -> Data {
        Data::List(items.into_iter().collect())
    }

    /// All the data in `text`, whose brackets match.
    pub fn read(text: &str) -> Vec<Data> {
        let (mut open, mut items) = (Vec::new(), Vec::new());
        for token in code_tokens(text, language(None).expect("one language has Racket homework")) {
            let item = match token.text {
                "(" | "[" => {
                    open.push(std::mem::take(&mut items));
                    continue;
                }
                ")" | "]" if open.len() > DEEPEST => {
                    items = open.pop().unwrap_or_default();
                    Data::Name("…".into())
                }
                ")" | "]" => Data::list(std::mem::replace(&mut items, open.pop().unwrap_or_default())),
                "#t" | "#f" => Data::Value(Value::Bool(token.text == "#t")),
                text if token.kind == Kind::String => Data::Text(text.into()),
                text => Int::parse(text).map_or(Data::Name(text.into()), |int| Data::Value(Value::Int(int))),
            };
            items.push(item);
        }
        items
    }

    pub fn items(&self) -> Option<&[Data]> {
        if let Data::List(items) = self { Some(items) } else { None }
    }

    pub fn name(&self) -> Option<&str> {
        if let Data::Name(name) = self { Some(name) } else { None }
    }

    /// The name that a list starts with, and the rest of it.
    pub fn form(&self) -> Option<(&str, &[Data])> {
        let (head, rest) = self.items()?.split_first()?;
        Some((head.name()?, rest))
    }

    pub fn small_number(&self) -> Option<i64> {
        if let Data::Value(Value::Int(int)) = self { int.to_i64() } else { None }
    }

    /// What a string holds.
    pub fn string(&self) -> Option<String> {
        let Data::Text(written) = self else { return None };
        // JSON has the escapes that a program's strings can need.
        serde_json::from_str(written).ok()
    }
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Data::Value(Value::Bool(truth)) => f.write_str(if *truth { "#t" } else { "#f" }),
            Data::Value(value) => write!(f, "{value}"),
            Data::Name(text) | Data::Text(text) => f.write_str(text),
            Data::List(items) => write!(f, "({})", join(items.iter(), " ")),
        }
    }
}
