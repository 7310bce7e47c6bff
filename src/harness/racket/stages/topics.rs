//! The rules of the assembly language and of the machine, and those that only a compiler can break. Each stage's are
//! listed from basic to advanced.

pub struct StageTopic {
    pub name: &'static str,
    pub rule: &'static str,
}

const fn topic(name: &'static str, rule: &'static str) -> StageTopic {
    StageTopic { name, rule }
}

#[rustfmt::skip]
pub const TOPICS: &[StageTopic] = &[
    topic("plain-instructions", "An instruction with no names in it stays as it is."),
    topic("halt", "`(halt)` is one cell that holds 0."),
    topic("data-names", "In an instruction, the name of data at address a is `(a)`, before or after its definition."),
    topic("const-names", "A const takes no cell, and its name gives its value, before or after its definition."),
    topic("labels", "A label takes no cell, and as a target gives the address of the next cell."),
    topic("booleans", "`#t` and `#f` are values, as operands, in data and in consts."),
    topic("data-cells", "`(data N v ...)` has a cell for each value, and `(data N (n v))` has n cells."),
    topic("names-in-data", "Inside `data`, a name gives its value or its address, and never a cell's content."),
    topic("const-chains", "A const may stand for another name, in a chain of any length and in any order."),
    topic("indexing", "In `(k a)`, a name for k gives its number, and the name of data at address a gives `(a)`."),
    topic("duplicate", "A name that is defined twice, even alike or as two kinds, is an error with the word `duplicate`."),
    topic("undefined", "A name that is used and not defined is an error with the word `undefined`."),
    topic("circular", "A chain of consts that comes back to itself, used or not, is an error with the word `circular`."),
    topic("incorrect", "A const or a label as a destination is an error with the word `incorrect`."),
    topic("literals", "`(lit v)` until 2023, and a bare value since, is one cell. Your assignment has one of the two."),
    topic("jsr", "`(jsr d t)` has a destination and a target. Only the compiler with functions needs it."),
    topic("odd-operands", "Most assemblers take a Boolean among data, empty data and `(k a)` as a target, and want data for a."),

    topic("machine-output", "`print-val` and `print-string` print with nothing after, and a cell that is no list ends the run."),
    topic("machine-operands", "`(a)` is cell a, and `(k (a))` is the cell at k plus the content of cell a."),
    topic("machine-arithmetic", "Integers have any size. `div` rounds toward zero, and `mod` has the divisor's sign."),
    topic("machine-logic", "Comparisons take integers, and `land`, `lor` and `lnot` take Booleans. All give Booleans."),
    topic("machine-jumps", "`jump`, `branch` and `jsr` go to the value of their target, and `jsr` keeps the next address."),
    topic("machine-errors", "A zero divisor stops the run with an error."),
    topic("machine-tilde", "A string is printed as it is. The course's own machine takes `~` for a directive of `printf`."),

    topic("made-up-names", "A program may use any name, so those that the compiler makes up must be ones that it cannot clash with."),
    topic("no-main", "A program without `main` runs nothing, and that is no error."),
    topic("tilde", "A string with `~` in it is printed as it is."),
    topic("chain", "Each stage takes what the one before it gives."),
];

pub fn named(name: &str) -> &'static StageTopic {
    TOPICS.iter().find(|topic| topic.name == name).expect("it is in the table")
}
