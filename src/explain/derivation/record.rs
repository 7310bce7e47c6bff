//! Builds the derivation of a run by observing it twice: once to size the tree, and once to keep what fits.

use std::rc::Rc;

use super::{Census, Derivation, LONGEST_CODE, Tree, Verdict, environment};
use crate::check::tree::{ExprKind, Node, Stmt, StmtKind};
use crate::diagnostic::{Diagnostic, Error, ErrorKind};
use crate::engine::Finish;
use crate::engine::rules::{Conclusion, Environment, Observer, Outcome, Step};
use crate::explain::{Budget, Replay};
use crate::options::Order;
use crate::runtime::{Cell, Host, Reason, Run};
use crate::source::Span;
use crate::text::{clip, join, thousands};
use crate::value::{BinaryOp, Value};

/// Judgements that a run may take before it is refused: about half a second.
const WORK: u64 = 50_000_000;
const DIGITS: usize = 40;

/// The derivation, showing at most `most` judgements and `depth` levels of premises, and how the run ended.
pub fn of_run(
    replay: &mut Replay,
    host: &mut dyn Host,
    depth: Option<usize>,
    most: usize,
) -> Result<(Derivation, Result<Finish, Error>), Error> {
    let mut sizer = Sizer { depths: Depths::default(), census: Census::new(most), budget: Budget(WORK) };
    match replay.observe(host, &mut sizer) {
        Err(fault) if matches!(fault.reason(), Reason::Paused) => return Err(too_large()),
        Err(fault) if replay.interrupt.is_raised() => return Err(replay.job.report(fault)),
        _ => {}
    }
    let (limit, folded_at) = sizer.census.depth(depth);
    let mut recorder = Recorder::new(limit);
    let result = replay.observe(host, &mut recorder).map_err(|fault| replay.job.report(fault));
    match (recorder.root, result) {
        (Some(tree), result) => Ok((Derivation { tree, folded_at }, result)),
        (None, result) => Err(result.err().unwrap_or_else(too_large)),
    }
}

fn too_large() -> Error {
    let message = format!("the derivation passed its limit of {} judgements; the run may never end", thousands(WORK));
    let help = "derive a smaller case, or see how it starts with `--max-steps 20` (at the prompt, `:set max-steps 20`)";
    Diagnostic::new(ErrorKind::Interpreter, message).help(help).into()
}

/// Follows the depth in the tree.
#[derive(Default)]
struct Depths {
    /// The depth of the next judgement to open.
    next: usize,
    /// The depth at which each open judgement, or chain of loop rounds, began.
    open: Vec<usize>,
}

impl Depths {
    fn enter(&mut self) -> usize {
        self.open.push(self.next);
        self.again()
    }

    fn again(&mut self) -> usize {
        self.next += 1;
        self.next - 1
    }

    fn conclude(&mut self) -> usize {
        self.next = self.open.pop().unwrap_or(0);
        self.next
    }
}

struct Sizer {
    depths: Depths,
    census: Census,
    budget: Budget,
}

impl Observer for Sizer {
    fn enter(&mut self, _: Node, _: &Environment) {
        self.census.count(self.depths.enter());
    }

    fn again(&mut self, _: &Stmt, _: &Environment) {
        self.census.count(self.depths.again());
    }

    fn conclude(&mut self, conclusion: Conclusion, _: &Environment) {
        self.depths.conclude();
        self.budget.spend(conclusion);
    }

    fn step(&mut self, _: Step, span: Span, _: &Environment) -> Run<()> {
        self.budget.check(span)
    }
}

pub struct Recorder {
    depths: Depths,
    /// Deeper judgements are left out.
    pub limit: usize,
    /// The open judgements that will be shown, one for each depth.
    open: Vec<Open>,
    pub root: Option<Tree>,
}

struct Open {
    tree: Tree,
    remark: Remark,
    /// The values of its first two premises, shown or not.
    operands: Vec<Value>,
    /// The variables that it set and what it printed, as side conditions.
    effects: Vec<String>,
}

/// What a rule has to say besides its premises.
enum Remark {
    None,
    /// Its name ends in `-True` or `-False`, as its first premise does.
    Branch,
    Binary(BinaryOp),
    Unary(&'static str),
    LookUp,
    Input,
}

impl Recorder {
    pub fn new(limit: usize) -> Recorder {
        Recorder { depths: Depths::default(), limit, open: Vec::new(), root: None }
    }

    fn open(&mut self, depth: usize, node: Node, env: &Environment) -> Option<&mut Tree> {
        if depth > self.limit {
            self.open.last_mut()?.tree.folded = true;
            return None;
        }
        let remark = match node {
            Node::Expr(expr) => match expr.kind {
                ExprKind::And(..) | ExprKind::Or(..) => Remark::Branch,
                ExprKind::Binary(op, ..) => Remark::Binary(op),
                ExprKind::Unary(op, _) => Remark::Unary(op.symbol()),
                ExprKind::Var(_) => Remark::LookUp,
                ExprKind::Read => Remark::Input,
                _ => Remark::None,
            },
            Node::Stmt(Stmt { kind: StmtKind::If { .. } | StmtKind::While(_), .. }) => Remark::Branch,
            Node::Stmt(_) => Remark::None,
        };
        let subject = env.listing().phrase(node.span(), LONGEST_CODE);
        let tree = Tree::new(node.rule(), gamma(env), subject, super::letter_of(node), Verdict::Stuck);
        self.open.push(Open { tree, remark, operands: Vec::new(), effects: Vec::new() });
        self.open.last_mut().map(|open| &mut open.tree)
    }

    /// Notes an effect, if it is that of a judgement that will be shown.
    fn effect(&mut self, describe: impl FnOnce() -> String) {
        let is_shown = self.open.len() == self.depths.next;
        if let Some(open) = self.open.last_mut().filter(|open| is_shown && open.effects.len() < 8) {
            open.effects.push(describe());
        }
    }
}

impl Observer for Recorder {
    fn enter(&mut self, node: Node, env: &Environment) {
        let depth = self.depths.enter();
        self.open(depth, node, env);
    }

    fn again(&mut self, stmt: &Stmt, env: &Environment) {
        let depth = self.depths.again();
        if let Some(tree) = self.open(depth, Node::Stmt(stmt), env) {
            tree.again = true;
        }
    }

    fn conclude(&mut self, conclusion: Conclusion, env: &Environment) {
        let depth = self.depths.conclude();
        while self.open.len() > depth {
            let tree = self.open.pop().map(|open| open.close(conclusion, env));
            match self.open.last_mut() {
                Some(parent) => parent.tree.premises.extend(tree),
                None => self.root = tree,
            }
        }
        let is_premise = self.open.len() == depth;
        if let (Some(parent), Conclusion::Value(value)) = (self.open.last_mut(), conclusion)
            && is_premise
            && parent.operands.len() < 2
        {
            parent.operands.push(value.clone());
        }
    }

    fn changed(&mut self, index: usize, env: &Environment) {
        self.effect(|| format!("γ[{}]", binding(index, env)));
    }

    fn printed(&mut self, text: &str) {
        self.effect(|| format!("prints {:?}", clip(text, 60)));
    }
}

impl Open {
    fn close(self, conclusion: Conclusion, env: &Environment) -> Tree {
        let Open { mut tree, remark, mut operands, mut effects } = self;
        if matches!(remark, Remark::Binary(_)) && env.options().order == Order::Right {
            operands.reverse();
        }
        tree.verdict = match conclusion {
            Conclusion::Value(value) => Verdict::Value(
                value.brief(DIGITS),
                env.listing().lang.about().expressions_have_effects.then(|| gamma(env)),
            ),
            Conclusion::Outcome(Outcome::Next) => Verdict::Environment(gamma(env)),
            Conclusion::Outcome(Outcome::Break) => Verdict::Abrupt("break".into()),
            Conclusion::Outcome(Outcome::Continue) => Verdict::Abrupt("continue".into()),
            Conclusion::Outcome(Outcome::Return(value)) => Verdict::Abrupt(format!("return {}", value.brief(DIGITS))),
            Conclusion::Stuck => Verdict::Stuck,
        };
        let result =
            if let Verdict::Value(value, _) = &tree.verdict { format!("= {value}") } else { "has no value".into() };
        let remark = match (remark, operands.as_slice()) {
            (Remark::Branch, [first, ..]) => {
                tree.rule += if first.is_true() { "-True" } else { "-False" };
                None
            }
            // Only a lazy storage gets past a condition that has no value.
            (Remark::Branch, []) if tree.verdict != Verdict::Stuck => {
                tree.rule += "-Bottom";
                effects.clear();
                Some("every variable is ⊥".into())
            }
            (Remark::Binary(op), [a, b]) if op.compares() => {
                Some(format!("{} {} {}{}", a.brief(DIGITS), op.symbol(), b.brief(DIGITS), result.replace('=', " is")))
            }
            (Remark::Binary(op), [a, b]) => {
                Some(format!("{} {} {} {result}", a.brief(DIGITS), op.symbol(), b.brief(DIGITS)))
            }
            (Remark::Unary(op), [a]) => Some(format!("{op}({}) {result}", a.brief(DIGITS))),
            (Remark::LookUp, []) if !tree.folded && tree.premises.is_empty() => {
                Some(format!("γ({}) {result}", tree.subject))
            }
            (Remark::LookUp, _) => Some("delayed argument".into()),
            (Remark::Input, _) => Some(format!("input {result}")),
            _ => None,
        };
        effects.splice(..0, remark);
        tree.side_condition = (!effects.is_empty()).then(|| join(effects, ", "));
        tree
    }
}

fn binding(index: usize, env: &Environment) -> String {
    let binding = env.binding(index);
    let value = if let Cell::Unset = binding.cell { "null".into() } else { env.describe(env.current(), index, DIGITS) };
    format!("{}={value}", binding.variable.name)
}

fn gamma(env: &Environment) -> Rc<str> {
    environment(&env.blocks_of(env.current()), |&index| binding(index, env))
}
