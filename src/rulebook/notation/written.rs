//! A term as it is written, before its sort is known.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::plain::Plain;
use super::{Pair, Syntax};
use crate::source::Span;

pub struct Written {
    pub shape: Shape,
    pub span: Span,
}

pub enum Shape {
    /// A metavariable, or a word such as `true`.
    Word(String),
    Number(String),
    Prefix(String, Box<Written>),
    /// The operator is a word.
    Infix(Box<[Written; 3]>),
    /// `a(b, c)`.
    Apply(Box<Written>, Vec<Written>),
    /// `a[b, c]`.
    Update(Box<Written>, Vec<Written>),
    /// `a.b`, or `a.` alone.
    Push(Box<Written>, Option<Box<Written>>),
    /// `(a, b)`, with any number of parts.
    Group(Vec<Written>),
    /// `⟨a; b⟩`.
    Pair(Box<[Written; 2]>),
}

/// Loosest first.
static OPERATORS: LazyLock<PrattParser<Syntax>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    let suffixes = Op::postfix(Syntax::arguments) | Op::postfix(Syntax::update);
    PrattParser::new()
        .op(Op::infix(Syntax::assign, Assoc::Right))
        .op(left(Syntax::or))
        .op(left(Syntax::and))
        .op(left(Syntax::comparison))
        .op(left(Syntax::sum) | left(Syntax::any_operator))
        .op(left(Syntax::product))
        .op(Op::prefix(Syntax::prefix))
        .op(suffixes | Op::postfix(Syntax::push))
});

/// The parts of `pair` that are more than punctuation.
pub fn parts(pair: Pair) -> impl Iterator<Item = Pair> {
    use Syntax::{arrow, close, close_angle, close_brace, close_square, remark, semicolon, signature, turnstile};
    let signs =
        [turnstile, arrow, Syntax::colon, semicolon, close, close_brace, close_square, close_angle, signature, remark];
    pair.into_inner().filter(move |part| !signs.contains(&part.as_rule()))
}

/// `g_1`, `g_{1}` and `g1` are one metavariable.
pub fn spelling(word: &str) -> String {
    word.replace(['_', '{', '}'], "")
}

impl Plain {
    pub fn span_of(&self, pair: &Pair) -> Span {
        self.span(pair.as_span().start(), pair.as_span().end())
    }

    pub fn written(&self, pair: Pair) -> Written {
        let (span, text) = (self.span_of(&pair), pair.as_str());
        let all = |pair| parts(pair).map(|part| self.written(part)).collect::<Vec<_>>();
        let shape = match pair.as_rule() {
            Syntax::number => Shape::Number(text.into()),
            Syntax::group | Syntax::context | Syntax::parameters | Syntax::extended | Syntax::last_of_pair => {
                Shape::Group(all(pair))
            }
            Syntax::pair => Shape::Pair(all(pair).try_into().ok().expect("the grammar has two parts")),
            Syntax::term | Syntax::second | Syntax::pushed | Syntax::binding => return self.with_operators(pair),
            Syntax::assign => Shape::Word("=".into()),
            _ => Shape::Word(spelling(text)),
        };
        Written { shape, span }
    }

    fn with_operators(&self, pair: Pair) -> Written {
        let all = |pair| parts(pair).map(|part| self.written(part)).collect::<Vec<_>>();
        OPERATORS
            .map_primary(|atom| self.written(atom))
            .map_prefix(|op, operand| {
                let span = self.span_of(&op).to(operand.span);
                Written { shape: Shape::Prefix(op.as_str().replace(' ', ""), Box::new(operand)), span }
            })
            .map_postfix(|operand, op| {
                let (span, operand) = (operand.span.to(self.span_of(&op)), Box::new(operand));
                let shape = match op.as_rule() {
                    Syntax::arguments => Shape::Apply(operand, all(op)),
                    Syntax::update => Shape::Update(operand, all(op)),
                    _ => Shape::Push(operand, all(op).pop().map(Box::new)),
                };
                Written { shape, span }
            })
            .map_infix(|left, op, right| {
                let span = left.span.to(right.span);
                Written { shape: Shape::Infix(Box::new([left, self.written(op), right])), span }
            })
            .parse(pair.into_inner())
    }
}

impl Written {
    /// Without brackets that only group.
    pub fn bare(&self) -> &Written {
        match &self.shape {
            Shape::Group(parts) if parts.len() == 1 => parts[0].bare(),
            _ => self,
        }
    }

    pub fn word(&self) -> Option<&str> {
        if let Shape::Word(word) = &self.bare().shape { Some(word) } else { None }
    }

    /// The two sides, if it is `a = b`.
    pub fn sides(&self) -> Option<(&Written, &Written)> {
        let Shape::Infix(parts) = &self.bare().shape else { return None };
        (parts[1].word() == Some("=")).then(|| (&parts[0], &parts[2]))
    }
}
