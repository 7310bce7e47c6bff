//! The table of forms: each way to build a piece of program, a list or an outcome.
//!
//! A form is declared once, by its syntax. The metavariables there are its parts, and their letters give the sorts.

use std::sync::LazyLock;

pub use super::sort::Sort;
use crate::syntax::term::Term;
use crate::text::ascii_if;
use crate::value::{BinaryOp, Type, UnaryOp};

/// A way to build something, which can also be taken apart again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Form(u8);

struct Row {
    sort: Sort,
    syntax: &'static str,
    /// Puts a piece of program together for the language's printer. The notation's own forms have none.
    term: Option<fn(&mut Parts) -> Term>,
}

macro_rules! forms {
    ($($name:ident $sort:ident $syntax:literal $(=> $term:expr)?;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Number { $($name),* }
        $(pub const $name: Form = Form(Number::$name as u8);)*
        const TABLE: &[Row] = &[$(Row { sort: Sort::$sort, syntax: $syntax, term: forms!(@term $($term)?) }),*];
    };
    (@term) => { None };
    (@term $term:expr) => { Some($term) };
}

forms! {
    LITERAL        Expression "v"          => |p| Term::Literal(p.word());
    VARIABLE       Expression "x"          => |p| Term::Word(p.word());
    NOT            Expression "!e"         => |p| Term::Unary(UnaryOp::Not, p.part());
    MINUS          Expression "-e"         => |p| Term::Unary(UnaryOp::Negate, p.part());
    OPERATION      Expression "e₁ op e₂"   => |p| p.operation();
    AND            Expression "e₁ && e₂"   => |p| Term::And(Box::new([*p.part(), *p.part()]));
    OR             Expression "e₁ || e₂"   => |p| Term::Or(Box::new([*p.part(), *p.part()]));
    CONVERSION     Expression "(double) e" => |p| Term::Convert(Type::Double, p.part());
    ASSIGNMENT     Expression "x = e"      => |p| Term::Assign(p.part(), p.part());
    PRE_INCREMENT  Expression "++x"        => |p| Term::Incr { name: p.part(), op: BinaryOp::Add, postfix: false };
    PRE_DECREMENT  Expression "--x"        => |p| Term::Incr { name: p.part(), op: BinaryOp::Sub, postfix: false };
    POST_INCREMENT Expression "x++"        => |p| Term::Incr { name: p.part(), op: BinaryOp::Add, postfix: true };
    POST_DECREMENT Expression "x--"        => |p| Term::Incr { name: p.part(), op: BinaryOp::Sub, postfix: true };
    CALL           Expression "f(es)"      => |p| Term::Call(p.word(), p.list());
    // A rule for the program's own functions is no rule for these, which it has to name.
    BUILT_IN       Expression "f(es)"      => |p| Term::Call(p.word(), p.list());

    SKIP           Statement ";"                  => |_| Term::Skip;
    DO             Statement "e;"                 => |p| Term::Do(p.part());
    DECLARATION    Statement "t x;"               => |p| Term::Declare(p.ty(), vec![(p.word(), None)]);
    INITIALISATION Statement "t x = e;"           => |p| Term::Declare(p.ty(), vec![(p.word(), Some(*p.part()))]);
    RETURN         Statement "return e;"          => |p| Term::Return(Some(p.part()));
    RETURN_NOTHING Statement "return;"            => |_| Term::Return(None);
    BLOCK          Statement "{ ss }"             => |p| Term::Block(p.list());
    IF             Statement "if (e) s₁ else s₂"  => |p| Term::If { test: p.part(), then: p.part(), otherwise: p.any() };
    WHILE          Statement "while (e) s"        => |p| Term::While { test: p.part(), step: None, body: p.part() };
    FOR            Statement "for (; e₁; e₂) s"   => |p| Term::While { test: p.part(), step: p.any(), body: p.part() };
    BREAK          Statement "break;"             => |_| Term::Break;
    CONTINUE       Statement "continue;"          => |_| Term::Continue;

    STATEMENTS     Statements  "s ss";
    NO_STATEMENTS  Statements  "ε";
    ITEMS          Expressions "e, es";
    NO_ITEMS       Expressions "";
    DEFINITION     Function    "t f(xs) { ss }";
    SIGNATURE      Function    "(ts) → t";

    GIVES          Outcome "⟨v; γ⟩";
    FINISHES       Outcome "γ";
    RETURNS        Outcome "return v";
    BREAKS         Outcome "break γ";
    CONTINUES      Outcome "continue γ";
    // Another way to look at a statement that finishes or returns.
    ENDS           Outcome "⟨r; γ⟩";
}

/// A stretch of a form's syntax, and its sort if it is a part.
type Piece = (&'static str, Option<Sort>);

static PIECES: LazyLock<Vec<Vec<Piece>>> = LazyLock::new(|| TABLE.iter().map(|row| pieces(row.syntax)).collect());

fn pieces(syntax: &'static str) -> Vec<Piece> {
    let (mut pieces, mut rest) = (Vec::new(), syntax);
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c: char| c.is_alphanumeric() != first.is_alphanumeric()).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(length);
        pieces.push((piece, Sort::of(&ascii_if(true, piece))));
        rest = after;
    }
    pieces
}

impl Form {
    pub fn all() -> impl Iterator<Item = Form> {
        (0..TABLE.len() as u8).map(Form)
    }

    fn row(self) -> &'static Row {
        &TABLE[usize::from(self.0)]
    }

    pub fn sort(self) -> Sort {
        self.row().sort
    }

    #[cfg(test)]
    pub fn syntax(self) -> &'static str {
        self.row().syntax
    }

    /// The sort of each part.
    pub fn parts(self) -> impl Iterator<Item = Sort> {
        PIECES[usize::from(self.0)].iter().filter_map(|(_, sort)| *sort)
    }

    /// The metavariable of each part.
    pub fn letters(self) -> impl Iterator<Item = &'static str> {
        PIECES[usize::from(self.0)].iter().filter(|(_, sort)| sort.is_some()).map(|(text, _)| *text)
    }

    pub fn is_list(self) -> bool {
        matches!(self.sort(), Sort::Statements | Sort::Expressions)
    }

    /// Whether it is an expression or a statement.
    pub fn is_code(self) -> bool {
        self.row().term.is_some()
    }

    /// The expression or statement with these `parts`. A name, a type or an operator is a word, and a list a `List`.
    pub fn term(self, parts: Vec<Term>) -> Term {
        self.row().term.expect("it is a piece of program")(&mut Parts(parts.into_iter()))
    }

    /// Its syntax, with these texts for its parts.
    pub fn filled(self, mut parts: impl Iterator<Item = String>) -> String {
        let fill = |(text, sort): &Piece| sort.and_then(|_| parts.next()).unwrap_or((*text).into());
        PIECES[usize::from(self.0)].iter().map(fill).collect()
    }
}

/// The forms of a list with and without a first item. Lists of expressions, variables and values are built alike.
pub fn of_list(sort: Sort) -> (Form, Form) {
    if sort == Sort::Statements { (STATEMENTS, NO_STATEMENTS) } else { (ITEMS, NO_ITEMS) }
}

/// The form of `++` or `--`, which `op` tells apart.
pub fn of_step(op: BinaryOp, is_postfix: bool) -> Form {
    match (op, is_postfix) {
        (BinaryOp::Add, false) => PRE_INCREMENT,
        (BinaryOp::Add, true) => POST_INCREMENT,
        (_, false) => PRE_DECREMENT,
        (_, true) => POST_DECREMENT,
    }
}

/// The parts of a form, to be taken in the order of its syntax.
struct Parts(std::vec::IntoIter<Term>);

impl Parts {
    fn any(&mut self) -> Option<Box<Term>> {
        self.0.next().map(Box::new)
    }

    fn part(&mut self) -> Box<Term> {
        self.any().expect("the syntax has another part")
    }

    fn word(&mut self) -> String {
        let Term::Word(word) = &mut *self.part() else { unreachable!("the syntax has a word here") };
        std::mem::take(word)
    }

    fn list(&mut self) -> Vec<Term> {
        let Term::List(items) = &mut *self.part() else { unreachable!("the syntax has a list here") };
        std::mem::take(items)
    }

    fn ty(&mut self) -> Type {
        Type::named(&self.word()).expect("the syntax has a type here")
    }

    fn operation(&mut self) -> Term {
        let (left, op, right) = (self.part(), self.word(), self.part());
        Term::Binary(BinaryOp::named(&op).expect("the syntax has an operator here"), Box::new([*left, *right]))
    }
}
