//! The typing derivation by a user's rules, from what the solver has found.

use super::typing::{over_function, over_program};
use super::{Census, Derivation, LONGEST_CODE, Tree, Verdict};
use crate::diagnostic::Error;
use crate::engine::solver::{Goal, Solved, Solver, Typable, Use, Why};
use crate::rulebook::rule::Rule;
use crate::rulebook::{Choice, Rulebook};
use crate::runtime::Interrupt;

/// A program that the rules refuse gives its tree as far as it goes, and its error.
pub fn by_typing_rules(
    rules: &Rulebook,
    choice: Choice,
    program: &Typable,
    interrupt: &Interrupt,
    depth: Option<usize>,
    most: usize,
) -> Result<(Derivation, Result<(), Error>), Error> {
    let mut solver = Solver::new(rules, choice, program, interrupt);
    let bodies = solver.solve_all().map_err(|limit| solver.passed(limit))?;
    let roots: Vec<Use> = bodies.iter().map(|&goal| Use { goal, solution: 0 }).collect();
    // The bodies stand over their functions, and those over the program.
    let above = if roots.len() == 1 { 0 } else { 2 };
    let (mut census, mut level) = (Census::new(most), roots.clone());
    for depth in 0..=most {
        level.iter().for_each(|_| census.count(depth));
        level = level.iter().flat_map(|&one| premises_of(&solver.solved, one)).take(most + 1).collect();
    }
    let (depth, folded_at) = census.depth(depth.map(|depth| depth.saturating_sub(above)));
    let trees = roots.iter().zip(&program.bodies).map(|(&root, body)| {
        let tree = Tree::of_solution(&solver.solved, root, depth);
        match &body.head {
            Some(head) if above > 0 => over_function(head.clone(), vec![tree]),
            _ => tree,
        }
    });
    Ok((Derivation { tree: over_program(trees.collect()), folded_at }, solver.verdict(&bodies)))
}

/// Where there is no such solution, they are those of the rule that got furthest, up to the one that failed.
fn premises_of(all: &[Solved], Use { goal, solution }: Use) -> Vec<Use> {
    match (all[goal].solutions.get(solution), all[goal].furthest()) {
        (Some(solution), _) => solution.premises.clone(),
        (None, None) => Vec::new(),
        (None, Some(failure)) => match failure.why {
            Why::Premise(failed) if failed > goal => {
                [&failure.premises[..], &[Use { goal: failed, solution: 0 }]].concat()
            }
            _ => failure.premises.clone(),
        },
    }
}

impl Tree {
    /// The solution that is `used`, or else how the goal fails, with `depth` levels of premises.
    pub fn of_solution(all: &[Solved], used: Use, depth: usize) -> Tree {
        let solved = &all[used.goal];
        let Goal { context, result, subject, place } = &solved.goal;
        let (solution, is_expression) = (solved.solutions.get(used.solution), solved.goal.is_of_expression());
        let verdict = match solution.map(|solution| solution.outcome.text(usize::MAX)) {
            Some(ty) if is_expression => Verdict::Type(ty),
            Some(left) => Verdict::Context(left.into()),
            None => Verdict::Refused,
        };
        let name = match solution {
            Some(solution) => solution.rule.map_or("Coerce".into(), Rule::title),
            None => solved.trying.or(solved.rule()).map_or(String::new(), Rule::title),
        };
        let letter = if is_expression { "e" } else { "s" };
        let mut tree = Tree::new(&name, context.text().into(), subject.text(LONGEST_CODE), letter, verdict);
        tree.result_type = (!is_expression).then_some(*result);
        // A list is placed at its first item, but reaches to its last.
        let last = subject.form().filter(|form| form.is_list()).and_then(|_| subject.items().last()?.place());
        tree.span =
            last.filter(|last| last.span.start > place.span.start).map_or(place.span, |last| place.span.to(last.span));
        let premises = premises_of(all, used);
        tree.folded = depth == 0 && !premises.is_empty();
        if depth > 0 {
            tree.premises = premises.into_iter().map(|premise| Tree::of_solution(all, premise, depth - 1)).collect();
        }
        tree
    }
}
