//! The typing derivation. The checked tree already is one; this adds the context Γ to each node.

use super::{Census, Derivation, LONGEST_CODE, Tree, Verdict, environment};
use crate::check::tree::{ExprKind, Function, Node, Stmt, StmtKind, Variable};
use crate::engine::Job;
use crate::runtime::Cell;
use crate::syntax::Listing;

/// The derivation for `job`'s top level and for the functions written beside it.
pub fn of_types(job: &Job, depth: Option<usize>, most: usize) -> Derivation {
    let program = &job.program;
    let mut parts: Vec<(Option<&Function>, Node)> =
        job.own_functions().filter_map(|f| Some((Some(f), Node::Stmt(f.body.as_ref()?)))).collect();
    if parts.is_empty() || !program.is_empty() {
        parts.push((None, program.root()));
    }

    // Several parts stand over one judgement about the whole program.
    let start = usize::from(parts.len() > 1);
    let mut census = Census::new(most);
    (0..start).for_each(|depth| census.count(depth));
    for (function, node) in &parts {
        function.iter().for_each(|_| census.count(start));
        count(*node, start + usize::from(function.is_some()), &mut census);
    }
    let (limit, folded_at) = census.depth(depth);

    // A variable that needs no declaration is in Γ from the start.
    let known = program
        .globals
        .iter()
        .zip(&job.start)
        .filter(|(global, cell)| !global.declared || !matches!(cell, Cell::Absent));
    let globals: Vec<&Variable> = known.map(|(global, _)| &*global.variable).collect();
    let derive = |(function, node): (Option<&Function>, Node)| match function {
        None => Typer { listing: &program.listing, blocks: vec![globals.clone()], limit }.derive(node, start),
        Some(function) => {
            let mut typer = Typer {
                listing: &program.listing,
                blocks: vec![function.parameters.iter().map(|p| &**p).collect()],
                limit,
            };
            over("Function", function.signature(), start < limit, || vec![typer.derive(node, start + 1)])
        }
    };
    let mut trees = parts.into_iter().map(derive);
    let single = if start == 0 { trees.next() } else { None };
    Derivation {
        tree: single.unwrap_or_else(|| over("Program", "the program".into(), limit > 0, || trees.collect())),
        folded_at,
    }
}

fn over(rule: &str, subject: String, unfolded: bool, premises: impl FnOnce() -> Vec<Tree>) -> Tree {
    let premises = if unfolded { premises() } else { Vec::new() };
    Tree { premises, folded: !unfolded, ..Tree::new(rule, "()".into(), subject, "s", Verdict::Valid) }
}

fn count(node: Node, depth: usize, census: &mut Census) {
    census.count(depth);
    node.children().into_iter().for_each(|child| count(child, depth + 1, census));
}

struct Typer<'t> {
    listing: &'t Listing,
    blocks: Vec<Vec<&'t Variable>>,
    limit: usize,
}

impl<'t> Typer<'t> {
    fn derive(&mut self, node: Node<'t>, depth: usize) -> Tree {
        let context = environment(&self.blocks, |variable| format!("{}:{}", variable.name, variable.ty));
        let verdict = if let Node::Expr(expr) = node { Verdict::Type(expr.ty.name()) } else { Verdict::Valid };
        let subject = self.listing.phrase(node.span(), LONGEST_CODE);
        let mut tree = Tree::new(node.rule(), context, subject, super::letter_of(node), verdict);
        tree.span = node.span();
        let outer = self.blocks.len();
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Block(_), .. }) => self.blocks.push(Vec::new()),
            Node::Stmt(Stmt { kind: StmtKind::Declare(list), .. }) => {
                self.blocks[outer - 1].extend(list.iter().map(|d| &*d.variable))
            }
            Node::Expr(expr) if let ExprKind::Coerce(operand) = &expr.kind => {
                tree.side_condition = Some(format!("{} to {}", operand.ty, expr.ty));
            }
            _ => {}
        }
        let children = node.children();
        tree.folded = depth >= self.limit && !children.is_empty();
        if !tree.folded {
            tree.premises = children.into_iter().map(|child| self.derive(child, depth + 1)).collect();
        }
        self.blocks.truncate(outer);
        tree
    }
}
