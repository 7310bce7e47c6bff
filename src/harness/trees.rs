//! Looking through a program's tree, and changing it.

use crate::syntax::term::Term;
use crate::value::{BinaryOp, Type};

impl Term {
    /// The expressions, statements and functions directly in it, as they are written. What is assigned to is a name.
    pub fn parts_mut(&mut self) -> Vec<&mut Term> {
        use Term::*;
        match self {
            Unary(_, part) | Assign(_, part) | Do(part) | Set(_, part) | Print(part) => vec![part],
            Return(Some(part)) | Marked(part) | Enclosed(_, part, _) => vec![part],
            Binary(_, parts) | And(parts) | Or(parts) => parts.iter_mut().collect(),
            Call(_, parts) | Block(parts) | List(parts) | Program(parts) => parts.iter_mut().collect(),
            Function { body, .. } => body.iter_mut().collect(),
            Declare(_, variables) => variables.iter_mut().filter_map(|(_, value)| value.as_mut()).collect(),
            If { test, then, otherwise } => [test, then].into_iter().chain(otherwise).map(|part| &mut **part).collect(),
            While { test, body, .. } => vec![test, body],
            For { first, last, body, .. } => vec![first, last, body],
            _ => Vec::new(),
        }
    }

    pub fn parts(&self) -> Vec<Term> {
        self.clone().parts_mut().into_iter().map(|part| std::mem::replace(part, Term::Skip)).collect()
    }

    /// The names that it has itself, and not in its parts: of variables first, and then of a function.
    pub fn names_mut(&mut self) -> Vec<&mut String> {
        use Term::*;
        match self {
            Word(name) | Call(name, _) => vec![name],
            Assign(name, _) | Incr { name, .. } | Set(name, _) | Read(name) | For { counter: name, .. } => {
                name.names_mut()
            }
            Declare(_, variables) => variables.iter_mut().map(|(name, _)| name).collect(),
            Function { name, parameters, .. } => parameters.iter_mut().map(|(_, name)| name).chain([name]).collect(),
            _ => Vec::new(),
        }
    }

    /// Every name in it, as often as it stands there.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.clone().visit(&mut |part| names.extend(part.names_mut().into_iter().map(|name| name.clone())));
        names
    }

    pub fn types_mut(&mut self) -> Vec<&mut Type> {
        match self {
            Term::Declare(ty, _) => vec![ty],
            Term::Function { result, parameters, .. } => {
                [result].into_iter().chain(parameters.iter_mut().map(|(ty, _)| ty)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The statements or functions of which it is a list.
    pub fn items_mut(&mut self) -> Option<&mut Vec<Term>> {
        match self {
            Term::Block(items) | Term::List(items) | Term::Program(items) => Some(items),
            Term::Function { body, .. } => Some(body),
            _ => None,
        }
    }

    pub fn is_expression(&self) -> bool {
        use Term::*;
        matches!(self, Word(_) | Literal(_) | Unary(..) | Binary(..) | And(_) | Or(_) | Assign(..) | Incr { .. })
            || matches!(self, Call(..) | Marked(_) | Enclosed(..))
    }

    pub fn is_statement(&self) -> bool {
        !self.is_expression() && !matches!(self, Term::Function { .. } | Term::Program(_) | Term::List(_))
    }

    /// Its operator, or the name of the function that it calls.
    pub fn operator(&self) -> Option<String> {
        Some(match self {
            Term::Binary(op, _) => op.symbol().into(),
            Term::And(_) => "&&".into(),
            Term::Or(_) => "||".into(),
            Term::Incr { op, .. } => op.symbol().repeat(2),
            Term::Call(name, _) => name.clone(),
            _ => return None,
        })
    }

    /// The same operands, with the operator `symbol`.
    pub fn with_operator(&self, symbol: &str) -> Option<Term> {
        match (self, symbol) {
            (Term::Call(_, parts), _) => Some(Term::Call(symbol.into(), parts.clone())),
            (Term::Incr { name, postfix, .. }, "++" | "--") => {
                Some(Term::Incr { name: name.clone(), op: BinaryOp::named(&symbol[1..])?, postfix: *postfix })
            }
            (Term::Binary(_, parts) | Term::And(parts) | Term::Or(parts), _) => match symbol {
                "&&" => Some(Term::And(parts.clone())),
                "||" => Some(Term::Or(parts.clone())),
                _ => Some(Term::Binary(BinaryOp::named(symbol)?, parts.clone())),
            },
            _ => None,
        }
    }

    /// Lets `change` work on every part of it, the innermost first, and on the whole.
    pub fn visit(&mut self, change: &mut dyn FnMut(&mut Term)) {
        self.parts_mut().into_iter().for_each(|part| part.visit(change));
        change(self);
    }

    /// A copy that `change` has worked on.
    pub fn after(&self, change: impl FnOnce(&mut Term)) -> Term {
        let mut copy = self.clone();
        change(&mut copy);
        copy
    }

    /// With each part replaced that `replacement` has something for.
    pub fn replacing(&self, mut replacement: impl FnMut(&Term) -> Option<Term>) -> Term {
        self.after(|copy| {
            copy.visit(&mut |part| {
                if let Some(new) = replacement(part) {
                    *part = new;
                }
            })
        })
    }

    /// One tree for each of the `edits` of each part, with only that part changed.
    pub fn each_edit(&self, edits: &dyn Fn(&Term) -> Vec<Term>) -> Vec<Term> {
        let mut trees = edits(self);
        for (index, part) in self.parts().iter().enumerate() {
            let with_part = |new| self.after(|copy| *copy.parts_mut()[index] = new);
            trees.extend(part.each_edit(edits).into_iter().map(with_part));
        }
        trees
    }
}
