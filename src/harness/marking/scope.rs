//! What a heading makes of a whole program. Its forms are kept to piece by piece, when a rule is chosen.

use std::collections::HashSet;

use crate::rulebook::heading::Heading;
use crate::rulebook::language;
use crate::rulebook::rule::Relation;
use crate::syntax::term::Term;
use crate::value::Type;

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Asked,
    /// The course's own answers differ on what it means, so a difference is a note.
    Disputed,
    Outside,
}

/// What a program has in it.
#[derive(Default)]
pub struct Traits {
    types: Vec<Type>,
    has_void_variable: bool,
    has_variable_in_own_initialiser: bool,
    has_inner_scope: bool,
    declares_a_name_again: bool,
}

impl Traits {
    pub fn of(mut tree: Term) -> Traits {
        let mut traits = Traits::default();
        for function in tree.parts_mut() {
            let mut declared = HashSet::new();
            function.visit(&mut |part| traits.add(part, &mut declared));
        }
        traits
    }

    fn add(&mut self, part: &mut Term, declared: &mut HashSet<String>) {
        // Every language has a `main`, whatever its types.
        let is_main = matches!(part, Term::Function { name, .. } if name == "main");
        self.types.extend(part.types_mut().into_iter().filter(|_| !is_main).map(|ty| *ty));
        match part {
            Term::Declare(ty, variables) => {
                self.has_void_variable |= *ty == Type::Void;
                for (name, value) in variables {
                    self.has_variable_in_own_initialiser |=
                        value.as_ref().is_some_and(|value| value.names().contains(name));
                    self.declares_a_name_again |= !declared.insert(name.clone());
                }
            }
            Term::Function { parameters, .. } => {
                self.declares_a_name_again |= parameters.iter().any(|(_, name)| declared.contains(name));
            }
            Term::Call(name, _) if let Some((parameters, result)) = (language().about().type_of_builtin)(name) => {
                self.types.extend(parameters.iter().chain([&result]));
            }
            Term::Literal(text) if text.contains('.') => self.types.push(Type::Double),
            Term::Block(_) | Term::If { .. } | Term::While { .. } => self.has_inner_scope = true,
            _ => {}
        }
    }

    pub fn standing(&self, heading: &Heading, relation: Relation) -> Standing {
        // A piece that is run has its type with it. One that is being typed has not, so the whole program has to do.
        let has_other_type = self.types.iter().any(|&ty| !heading.has_type(ty));
        // Without blocks, "new in its block" and "new" are the same.
        let shadows = self.has_inner_scope && self.declares_a_name_again && !heading.has_nesting();
        if relation == Relation::Typing && (has_other_type || shadows) {
            Standing::Outside
        } else if self.has_void_variable || self.has_variable_in_own_initialiser {
            Standing::Disputed
        } else {
            Standing::Asked
        }
    }
}
