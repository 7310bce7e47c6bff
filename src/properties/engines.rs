//! The two engines cannot be told apart, and both compute as arbitrary-precision arithmetic does.

use std::cell::Cell;

use dashu_int::IBig;
use dashu_int::ops::{DivEuclid, RemEuclid};
use proptest::prelude::*;

use super::{Program, holds, programs};
use crate::{Engine, Lang, Options};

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
