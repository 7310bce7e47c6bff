//! No language has `let`, so to run a line that has one, each becomes a call by need of a new function:
//! `let a = 1 + 2 in a + a` becomes `lifted0(1 + 2)`, with `int lifted0(int a) { return a + a; }`.

use fastrand::Rng;
use proptest::prelude::*;

use super::Program;
use crate::text::join;
use crate::{Lang, Options};

/// `int` comes before `double`, so the first choice of types that fits adds no conversion.
const TYPES: [&str; 4] = ["int", "double", "bool", "void"];
/// With more parameters and results than this, only `int` is tried.
const MOST_TYPES_SOUGHT: usize = 4;

struct Lifted {
    parameters: Vec<String>,
    body: String,
}

/// Gives nothing if the new functions' types would take too long to find.
pub fn with_calls_for_lets(program: Program) -> Option<Program> {
    if !program.text.contains("let ") {
        return Some(program);
    }
    let (mut text, mut functions) = (program.text.replace('′', "_prime"), Vec::new());
    // The last `let` has no other inside it.
    while let Some(start) = text.rfind("let ") {
        let (bindings, body, length) = read_let(&text[start..], program.lang);
        let (names, values): (Vec<&str>, Vec<&str>) = bindings.into_iter().unzip();
        // Then it means the same whether a reader takes the bindings together, in turn, or as recursive.
        let mut words = values.iter().flat_map(|value| value.split(|c: char| !c.is_alphanumeric() && c != '_'));
        assert!(!words.any(|word| names.contains(&word)), "a name is captured in {}", program.text);
        let call = call(program.lang, &format!("lifted{}", functions.len()), &values);
        functions.push(Lifted { parameters: names.into_iter().map(String::from).collect(), body: body.into() });
        text.replace_range(start..start + length, &call);
    }

    // A line does not show its types, so each choice is tried until the checker takes one.
    let unknown: usize = functions.iter().map(|function| function.parameters.len() + 1).sum();
    let tries_all = program.lang == Lang::Cmm && unknown <= MOST_TYPES_SOUGHT;
    let choices = if tries_all { TYPES.len().pow(unknown as u32) } else { 1 };
    let typed = |mut choice: usize| {
        let mut next_type = || {
            let ty = TYPES[choice % TYPES.len()];
            choice /= TYPES.len();
            ty
        };
        let mut text = text.clone();
        for (index, function) in functions.iter().enumerate() {
            text += &definition(program.lang, &format!("lifted{index}"), function, &mut next_type);
        }
        Program { text, ..program.clone() }
    };
    let found = (0..choices).map(typed).find(|program| program.checked(Default::default(), Options::default()).is_ok());
    let may_have_other_types = !tries_all && ["double", "bool", "void"].iter().any(|ty| program.text.contains(ty));
    assert!(found.is_some() || may_have_other_types, "this is no program: {}", program.text);
    found
}

/// The bindings, the body and the length of the `let` that `text` starts with.
fn read_let(text: &str, lang: Lang) -> (Vec<(&str, &str)>, &str, usize) {
    let (mut rest, mut bindings) = (&text["let ".len()..], Vec::new());
    loop {
        let (binding, after) = rest.split_at(end_of_part(rest, &[", ", " in "]));
        bindings.push(binding.split_once(" = ").unwrap());
        if let Some(body) = after.strip_prefix(" in ") {
            let ends: &[&str] = if lang == Lang::Simp { &[" ", ",", ")"] } else { &[" in ", ",", ")", ";"] };
            let (body, after) = body.split_at(end_of_part(body, ends));
            return (bindings, body, text.len() - after.len());
        }
        rest = &after[", ".len()..];
    }
}

/// Where the first of `ends` is that is outside brackets.
fn end_of_part(text: &str, ends: &[&str]) -> usize {
    let mut depth = 0;
    for (index, c) in text.char_indices() {
        if depth == 0 && ends.iter().any(|end| text[index..].starts_with(end)) {
            return index;
        }
        depth += i32::from(c == '(') - i32::from(c == ')');
    }
    text.len()
}

fn call(lang: Lang, name: &str, arguments: &[impl std::fmt::Display]) -> String {
    match lang {
        Lang::Simp => format!("({name} {})", join(arguments, " ")),
        _ => format!("{name}({})", join(arguments, ", ")),
    }
}

fn definition(lang: Lang, name: &str, function: &Lifted, mut next_type: impl FnMut() -> &'static str) -> String {
    let Lifted { parameters, body } = function;
    if lang == Lang::Simp {
        return format!("\n(fun {} (vars [] (return {body})))", call(lang, name, parameters));
    }
    let parameters: Vec<String> = parameters.iter().map(|name| format!("{} {name}", next_type())).collect();
    format!("\n{} {} {{ return {body}; }}", next_type(), call(lang, name, &parameters))
}

/// Programs whose functions are each one `return`, and whose variables are all called `a` and `b`.
pub fn programs() -> impl Strategy<Value = Program> {
    (proptest::sample::select(&[Lang::Cmm, Lang::Simp][..]), any::<u64>()).prop_map(|(lang, seed)| {
        let mut maker = Maker { lang, random: Rng::with_seed(seed), functions: 0, has_effects: false };
        let mut text = String::new();
        for index in 0..3 {
            let mut parameters = vec!["a".to_owned(), "b".to_owned()];
            maker.random.shuffle(&mut parameters);
            let function = Lifted { parameters, body: maker.expression(2) };
            text += &definition(lang, &format!("f{index}"), &function, || "int");
            maker.functions += 1;
        }
        maker.has_effects = lang == Lang::Cmm;
        let call = maker.call(2);
        text += &match lang {
            Lang::Simp => format!("\n(fun (main) (vars [(a 5) (b 17)] (print {call}) (return 0)))"),
            _ => format!("\nint main() {{ int a = 5, b = 17; printInt({call}); }}"),
        };
        Program { lang, text, x: None }
    })
}

struct Maker {
    lang: Lang,
    random: Rng,
    /// How many there are to call.
    functions: usize,
    has_effects: bool,
}

impl Maker {
    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 || self.random.u8(..4) == 0 {
            let leaves = ["a", "b", "a", "b", "3", "a++", "(b = 2)"];
            let count = if self.has_effects { leaves.len() } else { leaves.len() - 2 };
            return leaves[self.random.usize(..count)].into();
        }
        if self.functions > 0 && self.random.bool() {
            return self.call(depth);
        }
        let (left, right) = (self.expression(depth - 1), self.expression(depth - 1));
        if self.lang == Lang::Simp { format!("(- {left} {right})") } else { format!("({left} - {right})") }
    }

    fn call(&mut self, depth: usize) -> String {
        let name = format!("f{}", self.random.usize(..self.functions));
        call(self.lang, &name, &[self.expression(depth - 1), self.expression(depth - 1)])
    }
}
