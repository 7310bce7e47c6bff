//! What is written, as a term of the sort that its place wants. [`code`](super::code) does the same for C--.

use super::Read;
use super::code::number;
use super::reader::Reader;
use super::written::{Shape, Written};
use crate::rulebook::datum::Datum;
use crate::rulebook::environment::{Block, Environment};
use crate::rulebook::form::{self, Sort};
use crate::rulebook::language;
use crate::rulebook::terms::{Operation, Term};
use crate::text::did_you_mean;
use crate::value::{BinaryOp, Type, UnaryOp, Value};

const METAVARIABLES: &str = "the letter gives the sort: γ environment, δ block, e expression, s statement, x y variable, \
                             f function, t type, op operator, v u i b value, r outcome; es, ss, xs and vs are lists";

const OF_TYPING: &str = "the letter gives the sort: Γ context, Δ block, t type, e expression, s statement, x y variable, \
                         f function, op operator, i d b literal; a variable has its type from `Γ(x)`";

/// The sort that `written` has by its looks, outside C--.
pub fn sort_of(written: &Written) -> Option<Sort> {
    match &written.bare().shape {
        Shape::Word(word) if literal(written).is_none() => Sort::of(word).or(Type::named(word).map(|_| Sort::Type)),
        Shape::Update(base, _) => sort_of(base),
        Shape::Push(..) => Some(Sort::Environment),
        Shape::Pair(_) => Some(Sort::Outcome),
        Shape::Group(parts) if parts.len() == 2 && parts[1].sides().is_none() => Some(Sort::Outcome),
        Shape::Group(_) => Some(Sort::Environment),
        _ if written.sides().is_some() => Some(Sort::Environment),
        _ => Some(Sort::Value),
    }
}

pub fn literal(written: &Written) -> Option<Value> {
    match &written.bare().shape {
        Shape::Number(text) => number(text),
        Shape::Word(word) if word == "null" || word == "void" => Some(Value::Void),
        Shape::Word(word) => word.parse().ok().map(Value::Bool),
        _ => None,
    }
}

fn is_empty(written: &Written) -> bool {
    written.word() == Some("eps") || matches!(&written.shape, Shape::Group(parts) if parts.is_empty())
}

fn push(outer: Term, block: Term) -> Term {
    Term::Push(Box::new([outer, block]))
}

impl Reader<'_> {
    pub fn term(&mut self, written: &Written, sort: Sort) -> Read<Term> {
        let own = written.word().filter(|word| self.sort_of_word(word) == Some(sort) && *word != "eps");
        match (sort, written.word()) {
            (Sort::Environment | Sort::Block, Some(word))
                if own.is_some() && word.starts_with(['G', 'D']) != self.is_typing() =>
            {
                let error = self.error(
                    written.span,
                    format!("{} has no place in a rule of {}", self.quote(written.span), self.relation.name()),
                );
                Err(error.help("typing has the capitals `Γ` and `Δ`, and evaluation has `γ` and `δ`"))
            }
            (_, Some(word)) if own.is_some() => Ok(self.metavariable(word, sort, written.bare().span)),
            (_, Some(word)) if self.blocks.contains(word) => {
                let error = self.error(written.span, format!("{} is a block in this rule", self.quote(written.span)));
                Err(error.help("it stands where only a statement can; call the value `v`"))
            }
            (Sort::Type, None) if self.is_typing() => self.worked_out_type(written),
            (Sort::Value, _) if self.is_typing() => self.wrong_sort(written, "a literal"),
            (Sort::Value, _) => self.value(written),
            (Sort::Environment, _) => self.environment(written),
            (Sort::Block, _) => self.block(written),
            (Sort::Expression, _) => self.expression(written),
            (Sort::Operator, Some(word)) if let Some(op) = BinaryOp::named(word) => {
                Ok(Term::Exactly(Datum::Operator(op)))
            }
            (Sort::Type, Some(word)) if Type::named(word).is_some() => Ok(Term::Exactly(Datum::Name(word.into()))),
            (Sort::Function, Some("main")) => Ok(Term::Exactly(Datum::Name("main".into()))),
            (Sort::Statements | Sort::Expressions | Sort::Variables | Sort::Values, _) if is_empty(written) => {
                Ok(Term::Node(form::of_list(sort).1, Vec::new()))
            }
            _ => self.wrong_sort(written, sort.name()),
        }
    }

    /// That of a metavariable in the rule at hand. `ε` is a list of statements.
    pub fn sort_of_word(&self, word: &str) -> Option<Sort> {
        match Sort::of(word) {
            _ if word == "eps" || self.blocks.contains(word) => Some(Sort::Statements),
            _ if self.doubles.contains(word) => Some(Sort::Value),
            sort => sort,
        }
    }

    /// A list of this `sort` of `item`s, of which the last may stand for all the rest.
    pub fn list(&mut self, items: &[Written], item: Sort, sort: Sort) -> Read<Term> {
        match items {
            [] => Ok(Term::Node(form::NO_ITEMS, Vec::new())),
            [rest] if sort_of(rest) == Some(sort) => self.term(rest, sort),
            [first, rest @ ..] => {
                Ok(Term::Node(form::ITEMS, vec![self.term(first, item)?, self.list(rest, item, sort)?]))
            }
        }
    }

    pub fn wrong_sort<T>(&self, written: &Written, wanted: &str) -> Read<T> {
        let text = self.quote(written.span);
        let keyword = written.word().and_then(|word| did_you_mean(word, language().about().keywords.iter().copied()));
        Err(match (written.word(), sort_of(written)) {
            (Some("&&" | "||"), _) => self
                .error(written.span, format!("`op` does not stand for {text}"))
                .help("`&&` and `||` are forms of their own, as in `e₁ && e₂`, and each has its own rules"),
            (Some(word), None)
                if word.len() > 2
                    && let Some(help) = keyword =>
            {
                self.error(written.span, format!("{text} is no metavariable")).help(help)
            }
            (Some(_), None) if self.is_typing() => {
                self.error(written.span, format!("{text} is no metavariable")).help(OF_TYPING)
            }
            (Some(_), None) => self.error(written.span, format!("{text} is no metavariable")).help(METAVARIABLES),
            (Some(word), Some(sort)) if Sort::of(word).is_some() => {
                let error = self.error(written.span, format!("{text} is {}, but {wanted} belongs here", sort.name()));
                let of_value =
                    "an expression gets its value from a premise, as in `γ ⊢ e ⇓ ⟨v; γ′⟩`, and a variable from `γ(x)`";
                let is_unevaluated = matches!(sort, Sort::Expression | Sort::Variable) && wanted == Sort::Value.name();
                error.help(if self.is_typing() {
                    OF_TYPING
                } else if is_unevaluated {
                    of_value
                } else {
                    METAVARIABLES
                })
            }
            _ => {
                let (wanted, flag) = if self.is_typing() {
                    (wanted.replace("an environment", "a context"), " --types")
                } else {
                    (wanted.into(), "")
                };
                self.error(written.span, format!("expected {wanted}, found {text}"))
                    .help(format!("`bigstep rules{flag}` shows each form in use"))
            }
        })
    }

    fn value(&mut self, written: &Written) -> Read<Term> {
        if let Some(value) = literal(written) {
            return Ok(Term::Value(Datum::Value(value)));
        }
        let (operation, operands): (Operation, Vec<(&Written, Sort)>) = match &written.bare().shape {
            Shape::Prefix(op, operand) if let Some(operation) = prefix(op) => (operation, vec![(operand, Sort::Value)]),
            Shape::Apply(function, operands) if operands.len() == 1 && function.word() == Some("double") => {
                (Operation::Double, vec![(&operands[0], Sort::Value)])
            }
            Shape::Apply(function, operands) if let ([_, a, b], Some("divide")) = (&operands[..], function.word()) => {
                let parts = vec![
                    self.term(a, Sort::Value)?,
                    Term::Exactly(Datum::Operator(BinaryOp::Div)),
                    self.term(b, Sort::Value)?,
                ];
                return Ok(Term::Apply(Operation::Binary, parts));
            }
            Shape::Apply(environment, names) if names.len() == 1 => {
                (Operation::LookUp, vec![(environment, Sort::Environment), (&names[0], Sort::Variable)])
            }
            Shape::Infix(parts) if written.sides().is_none() => {
                let [a, op, b] = &**parts;
                match (op.word(), sort_of(a).filter(|&sort| sort != Sort::Value && sort != Sort::Expression)) {
                    (Some("&&"), _) => (Operation::And, vec![(a, Sort::Value), (b, Sort::Value)]),
                    (Some("||"), _) => (Operation::Or, vec![(a, Sort::Value), (b, Sort::Value)]),
                    (Some(op @ ("==" | "!=")), Some(sort)) => {
                        let same = Term::Apply(Operation::Same, vec![self.term(a, sort)?, self.term(b, sort)?]);
                        return Ok(if op == "==" {
                            same
                        } else {
                            Term::Apply(Operation::Unary(UnaryOp::Not), vec![same])
                        });
                    }
                    _ => (Operation::Binary, vec![(a, Sort::Value), (op, Sort::Operator), (b, Sort::Value)]),
                }
            }
            _ => return self.wrong_sort(written, Sort::Value.name()),
        };
        let operands = operands.into_iter().map(|(operand, sort)| self.term(operand, sort));
        Ok(Term::Apply(operation, operands.collect::<Read<_>>()?))
    }

    fn environment(&mut self, written: &Written) -> Read<Term> {
        let is_block = |written: &Written| {
            is_empty(written)
                || written.sides().is_some()
                || written.word().is_some_and(|word| Sort::of(word) == Some(Sort::Block))
        };
        let written = written.bare();
        match &written.shape {
            Shape::Push(outer, block) => {
                let outer = self.term(outer, Sort::Environment)?;
                let empty = Ok(Term::Value(Datum::Block(Block::default())));
                Ok(push(outer, block.as_ref().map_or(empty, |block| self.term(block, Sort::Block))?))
            }
            Shape::Update(base, bindings) if !is_block(base) => {
                let base = self.term(base, Sort::Environment)?;
                self.with_bindings(base, Operation::Update, bindings)
            }
            Shape::Group(parts) if parts.first().is_some_and(|first| first.sides().is_none()) => {
                let base = self.term(&parts[0], Sort::Environment)?;
                self.with_bindings(base, Operation::Extend, &parts[1..])
            }
            _ if is_block(written) || matches!(written.shape, Shape::Group(_) | Shape::Update(..)) => {
                Ok(push(Term::Value(Datum::Environment(Environment::default())), self.term(written, Sort::Block)?))
            }
            _ => self.wrong_sort(written, Sort::Environment.name()),
        }
    }

    fn block(&mut self, written: &Written) -> Read<Term> {
        let (written, empty) = (written.bare(), Term::Value(Datum::Block(Block::default())));
        match (&written.shape, written.sides()) {
            _ if is_empty(written) => Ok(empty),
            (_, Some((names, values))) if sort_of(names) == Some(Sort::Variables) && !self.is_typing() => {
                Ok(Term::Apply(
                    Operation::Parameters,
                    vec![self.term(names, Sort::Variables)?, self.term(values, Sort::Values)?],
                ))
            }
            (_, Some(_)) => self.with_bindings(empty, Operation::Extend, std::slice::from_ref(written)),
            (Shape::Group(parts), _) if parts[0].sides().is_none() => {
                let base = self.term(&parts[0], Sort::Block)?;
                self.with_bindings(base, Operation::Extend, &parts[1..])
            }
            (Shape::Group(bindings), _) => self.with_bindings(empty, Operation::Extend, bindings),
            (Shape::Update(base, bindings), _) => {
                let base = self.term(base, Sort::Block)?;
                self.with_bindings(base, Operation::Extend, bindings)
            }
            _ => self.wrong_sort(written, Sort::Block.name()),
        }
    }

    fn with_bindings(&mut self, mut base: Term, operation: Operation, bindings: &[Written]) -> Read<Term> {
        for binding in bindings {
            let (example, sort) = if self.is_typing() { ("`x:t`", Sort::Type) } else { ("`x=v`", Sort::Value) };
            let Some((name, value)) = binding.sides() else { return self.wrong_sort(binding, example) };
            base = Term::Apply(operation, vec![base, self.term(name, Sort::Variable)?, self.term(value, sort)?]);
        }
        Ok(base)
    }

    /// The outcome of a judgement `about` this sort. `unsaid` is the environment where an expression's has none.
    pub fn outcome(&mut self, jump: Option<&str>, written: &Written, about: Sort, unsaid: Term) -> Read<Term> {
        let is_of_statement = matches!(about, Sort::Statement | Sort::Statements);
        let result = if about == Sort::Expressions { Sort::Values } else { Sort::Value };
        let pair = match &written.bare().shape {
            Shape::Pair(parts) => &parts[..],
            Shape::Group(parts) if sort_of(written) == Some(Sort::Outcome) => parts,
            _ => &[],
        };
        let one = |form, term| Term::Node(form, vec![term]);
        match (jump, pair, sort_of(written)) {
            (None, [], Some(Sort::Outcome)) if about != Sort::Expressions => {
                self.outcome_variable(written, if is_of_statement { "a statement" } else { "an expression" })
            }
            (None, [value, environment], _) if !is_of_statement => {
                Ok(Term::Node(form::GIVES, vec![self.term(value, result)?, self.term(environment, Sort::Environment)?]))
            }
            (None, _, sort) if !is_of_statement && sort != Some(Sort::Environment) => {
                Ok(Term::Node(form::GIVES, vec![self.term(written, result)?, unsaid]))
            }
            _ if !is_of_statement => {
                let error = self
                    .error(written.span, format!("{} gives a value, and this is a statement's outcome", about.name()));
                Err(error.help("write `⟨v; γ′⟩`. With `;` after it, an expression is a statement"))
            }
            (_, [result, environment], _) => {
                let result = match sort_of(result) {
                    _ if is_empty(result) => Term::Node(form::NO_STATEMENTS, Vec::new()),
                    Some(Sort::Outcome) => self.outcome_variable(result, "a pair")?,
                    _ => one(form::RETURNS, self.term(result, Sort::Value)?),
                };
                let parts = vec![result, self.term(environment, Sort::Environment)?];
                let is_premise = matches!(unsaid, Term::Anything);
                Ok(if is_premise { Term::Node(form::ENDS, parts) } else { Term::Apply(Operation::Ending, parts) })
            }
            (Some("break"), ..) => Ok(one(form::BREAKS, self.term(written, Sort::Environment)?)),
            (Some("continue"), ..) => Ok(one(form::CONTINUES, self.term(written, Sort::Environment)?)),
            (Some(_), ..) | (None, _, Some(Sort::Value)) => Ok(one(form::RETURNS, self.term(written, Sort::Value)?)),
            _ => Ok(one(form::FINISHES, self.term(written, Sort::Environment)?)),
        }
    }

    /// `r`, which is `of` one thing in all of its rule.
    fn outcome_variable(&mut self, written: &Written, of: &'static str) -> Read<Term> {
        let Some(word) = written.word() else { return self.wrong_sort(written, Sort::Outcome.name()) };
        let first = *self.outcomes.entry(word.into()).or_insert(of);
        if first != of {
            let message = format!("{} is the outcome of {first} and of {of}", self.quote(written.span));
            return Err(self
                .error(written.span, message)
                .help("an expression gives `⟨v; γ′⟩`, and a statement `γ′` or `return v`"));
        }
        self.term(written, Sort::Outcome)
    }
}

fn prefix(op: &str) -> Option<Operation> {
    match op {
        "!" => Some(Operation::Unary(UnaryOp::Not)),
        "-" => Some(Operation::Unary(UnaryOp::Negate)),
        "(double)" => Some(Operation::Double),
        _ => None,
    }
}
