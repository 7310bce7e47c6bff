//! Waterloo's machine, PRIMP, and its assembly language. `docs/primp.md` describes both. They serve the examiner, and
//! are no language of the prompt.

pub mod assembler;
mod data;
pub mod machine;

pub use data::Data;

/// What an instruction does with one of its operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Source,
    Destination,
    Target,
}

use Role::*;

/// Every instruction but `print-string`, which has a string.
pub const INSTRUCTIONS: [(&str, &[Role]); 19] = [
    ("print-val", &[Source]),
    ("move", &[Destination, Source]),
    ("add", &[Destination, Source, Source]),
    ("sub", &[Destination, Source, Source]),
    ("mul", &[Destination, Source, Source]),
    ("div", &[Destination, Source, Source]),
    ("mod", &[Destination, Source, Source]),
    ("equal", &[Destination, Source, Source]),
    ("not-equal", &[Destination, Source, Source]),
    ("gt", &[Destination, Source, Source]),
    ("ge", &[Destination, Source, Source]),
    ("lt", &[Destination, Source, Source]),
    ("le", &[Destination, Source, Source]),
    ("land", &[Destination, Source, Source]),
    ("lor", &[Destination, Source, Source]),
    ("lnot", &[Destination, Source]),
    ("jump", &[Target]),
    ("branch", &[Source, Target]),
    ("jsr", &[Destination, Target]),
];

pub fn roles_of(name: &str) -> Option<&'static [Role]> {
    INSTRUCTIONS.iter().find(|(own, _)| *own == name).map(|(_, roles)| *roles)
}
