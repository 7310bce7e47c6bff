//! What an assembler is given: each kind of name in each place of each instruction, before and after its definition,
//! and then the rest of the language.

use super::drill::Input;
use crate::harness::racket::primp::{INSTRUCTIONS, Role};

/// It takes a cell, so that no address is 0, and no two are alike.
const FILLER: &str = "(print-val 1)";
const DEFINITIONS: [(&str, &str); 3] = [("data", "(data X 70)"), ("const", "(const X 50)"), ("label", "(label X)")];

/// Each with its topic, and with what sets it apart from the others.
#[rustfmt::skip]
const WRITTEN: &[(&str, &str, &str)] = &[
    ("plain-instructions", "string", r#"(print-string "X y") (print-string "\n")"#),
    ("booleans", "truth", "(move (9) #t) (lor (9) #f (9)) (branch #t 0)"),
    ("plain-instructions", "negative", "(add (9) -5 100000000000000000000)"),
    ("halt", "halt", "(halt)"),
    ("halt", "halt", "(print-val 1) (halt) (print-val 2) (halt)"),
    ("halt", "halt data", "(print-val X) (halt) (data X 70)"),
    ("halt", "halt label", "(jump X) (halt) (label X) (print-val 1)"),
    ("data-names", "data several-names", "(add X Y Z) (data Z 1) (data X 2) (data Y 3) (sub Y Y Y)"),
    ("data-names", "data letter-case", "(add x X x) (data x 1) (data X 2)"),
    ("data-names", "data string", r#"(print-string "X") (print-val X) (data X 70)"#),
    ("booleans", "data truth", "(lnot X X) (data X #t) (data Y #f) (move Y X)"),
    ("booleans", "const truth", "(const X #t) (branch X 0)"),
    ("booleans", "const truth false", "(const X #f) (lnot (9) X)"),
    ("const-names", "const zero", "(const X 0) (const Y -5) (add (9) X Y)"),
    ("const-names", "const data", "(const X 50) (print-val Y) (const Z 51) (data Y 70)"),
    ("labels", "label zero", "(label X) (jump X)"),
    ("labels", "label last", "(jump X) (label X)"),
    ("labels", "label several-names", "(jump X) (jump Y) (label X) (label Y) (print-val 1) (label Z) (jump Z)"),
    ("labels", "label data", "(jump X) (label X) (data Y 70) (label Z) (print-val Y) (jump Z)"),
    ("labels", "label const", "(jump X) (const Y 50) (label X) (print-val Y)"),
    ("data-cells", "data values", "(data X 70 71 72)"),
    ("data-cells", "data values", "(data X 70 71)"),
    ("data-cells", "data values beyond", "(print-val Y) (data X 70 71 72) (data Y 73 74) (print-val X)"),
    ("data-cells", "data values label beyond", "(jump Y) (data X 70 71 72) (label Y) (print-val X)"),
    ("data-cells", "data repeated", "(data X (3 70))"),
    ("data-cells", "data repeated", "(data X (1 70))"),
    ("data-cells", "data repeated beyond", "(print-val Y) (data X (3 70)) (data Y (2 71)) (print-val X)"),
    ("data-cells", "data repeated label beyond", "(jump Y) (data X (3 70)) (label Y) (print-val X)"),
    ("names-in-data", "data in-data itself", "(print-val 1) (data X X)"),
    ("names-in-data", "data in-data itself", "(print-val 1) (data X Y) (data Y X)"),
    ("const-chains", "const chain label", "(print-val 1) (const X Y) (label Y) (print-val X)"),
    ("const-chains", "const chain label forward", "(print-val X) (const X Y) (label Y)"),
    ("const-chains", "const chain data", "(print-val 1) (data Y 70) (const X Y) (print-val X)"),
    ("const-chains", "const chain data forward", "(print-val X) (const X Y) (data Y 70)"),
    ("const-chains", "const chain data in-data", "(print-val 1) (const X Y) (data Y X)"),
    ("const-chains", "const chain shared", "(const X Z) (const Y Z) (const Z 50) (add (9) X Y)"),
    ("undefined", "const chain", "(const X Y) (const Z 50) (print-val X)"),
    ("undefined", "const chain length-2", "(const Y Z) (const X Y) (print-val X)"),
    ("undefined", "const chain length-2 forward", "(print-val X) (const X Y) (const Y Z)"),
    ("undefined", "data in-data", "(data X Y)"),
    ("undefined", "data in-data values", "(data X 70 Y)"),
    ("undefined", "data in-data repeated", "(data X (2 Y))"),
    ("undefined", "data indexed", "(data X 70) (print-val (Y X))"),
    ("undefined", "indexed", "(print-val (1 Y))"),
    ("circular", "const itself", "(const X X) (print-val X)"),
    ("circular", "const", "(const X Y) (const Y X) (print-val X)"),
    ("circular", "const", "(const X Y) (const Y Z) (const Z X) (print-val Y)"),
    ("circular", "const led-to", "(const X Y) (const Y Z) (const Z Y) (print-val X)"),
    ("circular", "const in-data", "(data Z X) (const X Y) (const Y X)"),
    ("circular", "const itself unused", "(const X X)"),
    ("circular", "const unused", "(const X Y) (const Y X) (print-val 1)"),
    ("literals", "lit", "(print-val 1) (lit 70) (lit X) (label X)"),
    ("literals", "bare", "(print-val 1) 70 X (label X)"),
    ("odd-operands", "data values truth", "(data X #t 70)"),
    ("odd-operands", "data empty", "(data X) (print-val X)"),
    ("odd-operands", "const indexed", "(const X 50) (print-val (1 X))"),
    ("odd-operands", "label indexed", "(label X) (print-val (1 X))"),
];

pub fn inputs() -> Vec<Input> {
    let mut inputs = Vec::new();
    for (name, roles) in INSTRUCTIONS {
        (0..roles.len()).for_each(|place| add_place(name, roles, place, &mut inputs));
    }
    for (kind, definition) in DEFINITIONS {
        for (shape, values) in [("", "X"), ("values", "60 X"), ("repeated", "(2 X)")] {
            inputs.extend(in_both_orders(
                "names-in-data",
                &format!("{kind} in-data {shape}"),
                definition,
                &format!("(data Y {values})"),
            ));
        }
        for (other, again) in DEFINITIONS {
            inputs.push(Input::new(
                "duplicate",
                &format!("first-{kind} then-{other}"),
                format!("{definition} {FILLER} {again}"),
            ));
        }
    }
    add_chains(&mut inputs);
    inputs.extend(WRITTEN.iter().map(|(topic, traits, text)| Input::new(topic, traits, text.to_string())));
    inputs
}

/// All that can stand in one `place` of the instruction `name`.
fn add_place(name: &str, roles: &[Role], place: usize, inputs: &mut Vec<Input>) {
    let with = |operand: &str| {
        let plain =
            |index: usize| if roles[index] == Role::Destination { "(9)".into() } else { (index + 2).to_string() };
        let operands = (0..roles.len()).map(|index| if index == place { operand.into() } else { plain(index) });
        format!("({name} {})", operands.collect::<Vec<String>>().join(" "))
    };
    let (role, here) = (roles[place], format!("{name} {name}@{place} {:?}", roles[place]));
    let topic = |usual: &'static str| if name == "jsr" { "jsr" } else { usual };
    let indexing = topic(if role == Role::Target { "odd-operands" } else { "indexing" });
    inputs.push(Input::new(topic("plain-instructions"), &format!("{here} cell"), with("(8)")));
    inputs.push(Input::new(indexing, &format!("{here} indexed cell"), with("(-1 (8))")));
    inputs.push(Input::new(topic("undefined"), &format!("{here} named"), with("X")));
    for ((kind, definition), usual) in DEFINITIONS.into_iter().zip(["data-names", "const-names", "labels"]) {
        let usual = if role == Role::Destination && kind != "data" { "incorrect" } else { usual };
        inputs.extend(in_both_orders(topic(usual), &format!("{here} named alone {kind}"), definition, &with("X")));
    }
    inputs.extend(in_both_orders(indexing, &format!("{here} named indexed data"), "(data X 70)", &with("(-1 X)")));
    for (kind, definition) in &DEFINITIONS[..2] {
        let text = format!("{} {FILLER} {definition} (data Y 71)", with("(X Y)"));
        inputs.push(Input::new(indexing, &format!("{here} named indexed data offset offset-{kind} forward"), text));
    }
}

fn in_both_orders(topic: &'static str, traits: &str, definition: &str, usage: &str) -> [Input; 2] {
    // The name's address then depends on how several cells are counted.
    let has_several = traits.ends_with("values") || traits.ends_with("repeated");
    let beyond = if has_several && !traits.starts_with("const") { "beyond" } else { "" };
    [
        Input::new(topic, traits, format!("{FILLER} {definition} {usage}")),
        Input::new(topic, &format!("{traits} forward {beyond}"), format!("{usage} {FILLER} {definition} {FILLER}")),
    ]
}

/// Chains of two to five consts, with their links and their use in each rotation, and the reverse of that; and a long one.
fn add_chains(inputs: &mut Vec<Input>) {
    const LONG: usize = 40;
    let links: String = (0..LONG).map(|index| format!("(const X{index} X{}) ", index + 1)).collect();
    inputs.push(Input::new("const-chains", "const chain long", format!("{links}(const X{LONG} 50) (print-val X0)")));
    const NAMES: [&str; 5] = ["X", "Y", "Z", "U", "V"];
    for length in 2..=NAMES.len() {
        let link = |index: usize| {
            format!("(const {} {})", NAMES[index], if index + 1 < length { NAMES[index + 1] } else { "50" })
        };
        let mut items: Vec<String> = (0..length).map(link).chain(["(print-val X)".into()]).collect();
        for _ in 0..2 {
            for _ in 0..items.len() {
                inputs.push(Input::new("const-chains", &format!("const chain length-{length}"), items.join(" ")));
                items.rotate_left(1);
            }
            items.reverse();
        }
    }
}
