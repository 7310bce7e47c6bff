//! Warns of xy chains such as `a - b + c`, which the course groups to the right and everyone else to the left.

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Rule;
use crate::syntax::reader::{Pairs, Reader, span_of};
use crate::text::{clip, join};

/// The levels of xy's operators, loosest first.
pub const LEVELS: [Rule; 6] = [Rule::or, Rule::and, Rule::xy_equality, Rule::xy_order, Rule::xy_sum, Rule::product];

/// Operands shown in a reading; a longer chain is cut.
const SHOWN: usize = 8;

/// `tokens` are the operands and operators of one expression, without what is inside brackets.
pub fn warn_of_chains(r: &Reader, tokens: &Pairs) {
    if tokens.len() < 5 {
        return;
    }
    let level_of = |rule: Rule| LEVELS.iter().position(|&level| level == rule).unwrap_or(LEVELS.len());
    let tokens: Vec<(usize, Span)> = tokens.clone().map(|pair| (level_of(pair.as_rule()), span_of(&pair))).collect();
    for (level, &rule) in LEVELS.iter().enumerate() {
        for chain in tokens.split(|token| token.0 < level) {
            let of_level = chain.iter().filter(|token| token.0 == level);
            let operators: Vec<&str> = of_level.map(|token| r.text(token.1)).collect();
            if grouping_matters(rule, &operators) {
                let operands = chain.split(|token| token.0 == level);
                let operands: Vec<Span> = operands.map(|run| run[0].1.to(run[run.len() - 1].1)).collect();
                r.findings.borrow_mut().warnings.push(warning(r, &operands, &operators));
            }
        }
    }
}

fn grouping_matters(level: Rule, operators: &[&str]) -> bool {
    let [earlier @ .., _] = operators else { return false };
    !earlier.is_empty()
        && match level {
            Rule::xy_sum => earlier.contains(&"-"),
            Rule::product => operators.iter().any(|&op| op != "*"),
            Rule::and | Rule::or => false,
            _ => true,
        }
}

fn warning(r: &Reader, operands: &[Span], operators: &[&str]) -> Diagnostic {
    let one_line = |span: &Span| join(clip(r.text(*span), 30).split_whitespace(), " ");
    let mut texts: Vec<String> = operands.iter().take(SHOWN).map(one_line).collect();
    if operands.len() > SHOWN {
        texts[SHOWN - 1] = "…".into();
    }
    let last = texts.len() - 1;
    let (mut left, mut right) = ("(".repeat(last - 1) + &texts[0], String::new());
    for (index, op) in operators[..last].iter().enumerate() {
        let (open, close) = if index + 1 < last { ("(", ")") } else { ("", "") };
        left += &format!(" {op} {}{close}", texts[index + 1]);
        right += &format!("{} {op} {open}", texts[index]);
    }
    right += &(texts[last].clone() + &")".repeat(last - 1));
    let message = if r.variant.course {
        format!("as in the course, this groups to the right, `{right}`; the usual reading is `{left}`")
    } else {
        format!("this groups to the left, `{left}`; the course (`--course`) reads it as `{right}`")
    };
    let span = operands[0].to(operands[operands.len() - 1]);
    Diagnostic::warning(message).at(r.source, span).help("add brackets to say which you mean")
}
