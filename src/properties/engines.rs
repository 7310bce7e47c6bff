//! The two engines cannot be told apart, and both compute as arbitrary-precision arithmetic does.

use std::cell::Cell;

use dashu_int::IBig;
use dashu_int::ops::{DivEuclid, RemEuclid};
use proptest::prelude::*;

use super::{Program, Tally, holds, programs};
use crate::{Assignment, Engine, Lang, Options};

#[test]
fn the_engines_agree() {
    let (finished, failed) = (Cell::new(0), Cell::new(0));
    holds(3_000, (programs(), prop_oneof![4 => Just(200_000), 1 => 0..4usize]), |(program, max_depth)| {
        let [fast, definition] = [Engine::Closures, Engine::Rules]
            .map(|engine| program.run(Options { engine, max_depth, ..Options::default() }));
        assert_eq!(fast, definition, "{}", program.text);
        (if fast.end.is_ok() { &finished } else { &failed }).update(|count| count + 1);
    });
    assert!(finished.get() > failed.get() && failed.get() > 200, "too one-sided: {finished:?}, {failed:?}");
}

#[test]
fn the_engines_agree_on_lazy_assignment() {
    let (compared, changed) = (Tally::default(), Tally::default());
    holds(3_000, (programs(), any::<bool>()), |(program, course)| {
        let lazy = Options { assign: Some(Assignment::Lazy), course, ..Options::default() };
        // A loop that an error would have ended may now go on for ever.
        let definition = program.run(Options { max_steps: Some(20_000), ..lazy });
        if !definition.end.as_ref().is_err_and(|error| error.contains("20,000 steps")) {
            assert_eq!(program.run(lazy), definition, "{}", program.text);
            compared.add();
            if definition != program.run(Options::default()) {
                changed.add();
            }
        }
    });
    compared.is_at_least(2_500, "runs ended");
    changed.is_at_least(50, "runs were changed by laziness");
}

#[test]
fn the_engines_agree_on_a_lazy_storage() {
    let test = || proptest::sample::select(&["a", "b < 2", "1 / x", "x && b", "y && (x > 1) && a", "(a % 2) == 0"][..]);
    let assignment = (proptest::sample::select(&["a", "b", "x", "y"][..]), test());
    let statement = assignment.prop_map(|(name, value)| format!("{name} := {value};"));
    let statement = statement.prop_recursive(3, 12, 3, move |inner| {
        prop_oneof![
            (test(), inner.clone(), inner.clone()).prop_map(|(e, s, t)| format!("if ({e}) {s} else {t}")),
            (test(), inner.clone())
                .prop_map(|(e, s)| format!("{{ i := 0; while ((i < 2) && {e}) {{ {s} i := i + 1; }} }}")),
            proptest::collection::vec(inner, 1..4).prop_map(|all| format!("{{ {} }}", all.concat())),
        ]
    });
    let compared = Tally::default();
    holds(2_000, (proptest::collection::vec(statement, 1..5), 0..3i64), |(statements, x)| {
        let program = Program { lang: Lang::Xy, text: statements.concat(), x: Some(x) };
        let course = Options { course: true, ..Options::default() };
        let definition = program.run(Options { max_steps: Some(2_000), ..course });
        if !definition.end.as_ref().is_err_and(|error| error.contains("2,000 steps")) {
            assert_eq!(program.run(course), definition, "{}", program.text);
            compared.add();
        }
    });
    compared.is_at_least(1_500, "runs ended");
}

/// Trees of every shape that has a specialisation, with values at which each must give up.
#[test]
fn the_engines_agree_on_every_shape_of_arithmetic() {
    let leaves = "i j big top 0 1 2 7 -3 x y nan 0.0 0.5 2.0 3.0 1e308 f(i) i j x y".split(' ').collect::<Vec<_>>();
    let tree = proptest::sample::select(leaves).prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        let op = proptest::sample::select(&["+", "-", "*", "/"][..]);
        (inner.clone(), op, inner).prop_map(|(a, op, b)| format!("({a} {op} {b})"))
    });
    let comparison = proptest::sample::select(&["<", "<=", ">", ">=", "==", "!="][..]);
    holds(3_000, (tree.clone(), comparison, tree), |(a, compare, b)| {
        let text = format!(
            "int f(int n) {{ return n + 1; }}
             int main() {{
               int j = -5, big = 99999999999999999999, top = 9223372036854775799;
               double x = 1.5, y = -0.0, nan = 0.0 / 0.0, r = 1.0;
               for (int i = -1; i < 3; i++) {{
                 double s = {a}; r = r - {b}; top++;
                 printDouble(s); printDouble(r); printDouble({b});
                 if ({a} {compare} {b}) j++;
               }}
             }}"
        );
        let program = Program { lang: Lang::Cmm, text, x: None };
        let definition = program.run(Options { engine: Engine::Rules, ..Options::default() });
        assert_eq!(program.run(Options::default()), definition, "{}", program.text);
    });
}

fn edges() -> impl Strategy<Value = i128> {
    let near_power = (proptest::sample::select(&[0, 1, 2, 3, 31, 32, 33, 62, 63, 64][..]), -9..=9i128)
        .prop_map(|(power, by)| (1 << power) + by);
    (prop_oneof![3 => near_power, 1 => any::<u64>().prop_map(i128::from)], any::<bool>())
        .prop_map(|(n, negative)| if negative { -n } else { n })
}

/// Inside a loop, and with variables and constants on each side, so that every specialisation is reached.
#[test]
fn arithmetic_is_exact_around_the_edges_of_a_word() {
    holds(2_000, (edges(), edges().prop_filter("a divisor", |&b| b != 0)), |(a, b)| {
        let (x, y) = (IBig::from(a), IBig::from(b));
        let floor = if b > 0 { (&x).div_euclid(&y) } else { (-&x).div_euclid(-&y) };
        let rest = IBig::from(b.signum()) * (&x * IBig::from(b.signum())).rem_euclid(&y);
        let truths = [a < b, a <= b, a > b, a >= b, a == b, a != b].map(|truth| IBig::from(u8::from(truth)));
        let common = [&x + &y, &x - &y, &x * &y].into_iter().chain(truths);
        for (lang, divided) in [(Lang::Xy, [floor, rest]), (Lang::Cmm, [&x / &y, &x % &y])] {
            let (mut body, mut expected) = (String::new(), String::new());
            for (op, result) in ["+", "-", "*", "<", "<=", ">", ">=", "==", "!=", "/", "%"]
                .into_iter()
                .zip(common.clone().chain(divided))
            {
                for e in
                    [format!("a {op} b"), format!("a {op} {b}"), format!("{a} {op} b"), format!("(a + 0) {op} (b + 0)")]
                {
                    body += &match lang {
                        Lang::Xy => format!("r := {e}; write r; write ({e}) == r;\n"),
                        _ if op.contains(['<', '>', '=']) => {
                            format!("if ({e}) printInt(1); else printInt(0); printInt(1);\n")
                        }
                        _ => format!("r = {e}; printInt(r); if ({e} == r) printInt(1);\n"),
                    };
                    expected += &format!("{result}\n1\n");
                }
            }
            let text = match lang {
                Lang::Xy => format!("a := {a}; b := {b}; for (i <- 1 .. 1) {{ {body} }}"),
                _ => format!("int main() {{ int a = {a}, b = {b}, r; for (int i = 0; i < 1; i++) {{ {body} }} }}"),
            };
            let program = Program { lang, text, x: None };
            for engine in [Engine::Closures, Engine::Rules] {
                assert_eq!(
                    program.run(Options { engine, ..Options::default() }).output,
                    expected,
                    "{engine:?} {lang} {a} {b}"
                );
            }
        }
    });
}
