//! Variables: declaring them, and finding the one that a name means.

use std::rc::Rc;
use std::sync::Arc;

use fnv::FnvHashMap;

use super::tree::{Global, Slot, Target, Variable};
use super::{Check, Checker, Reported, SUGGESTED, a};
use crate::diagnostic::{Breach, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{Binding, Name, Parameter};
use crate::syntax::extra_refused;
use crate::text::{did_you_mean, quote};
use crate::value::Type;

/// The variables that exist before a unit runs.
pub trait Outside {
    fn type_of(&self, name: &str) -> Option<Type>;
    /// The `most` newest, in order of creation.
    fn names(&self, most: usize) -> Vec<&str>;
}

#[derive(Default)]
pub struct Scopes<'a> {
    pub globals: Vec<Global>,
    /// What each name means here. Names are short, and FNV is much the quicker hash for those.
    visible: FnvHashMap<&'a str, Meaning>,
    /// The local variables in scope, outermost first, each with the meaning that it hides.
    locals: Vec<(&'a str, Option<Meaning>)>,
    /// Where each open block starts in `locals`.
    blocks: Vec<usize>,
}

type Meaning = (Slot, Rc<Variable>);

impl Scopes<'_> {
    pub fn push(&mut self) {
        self.blocks.push(self.locals.len());
    }

    pub fn pop(&mut self) {
        let start = self.blocks.pop().unwrap_or(0);
        for (name, hidden) in self.locals.drain(start..).rev() {
            match hidden {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(name),
            };
        }
    }

    pub fn locals(&self) -> usize {
        self.locals.len()
    }

    fn is_in_current_scope(&self, slot: Slot) -> bool {
        match (slot, self.blocks.last()) {
            (Slot::Local(index), Some(&start)) => index as usize >= start,
            (_, block) => block.is_none(),
        }
    }
}

/// Where a top-level variable comes from.
#[derive(PartialEq)]
enum Origin {
    Program,
    Session,
}

impl<'a> Checker<'a> {
    pub(super) fn declare_variable(&mut self, span: Span, ty: Type) -> Meaning {
        self.declare(span, Variable { name: self.text(span).into(), ty, span: Some(span), is_parameter: false })
    }

    pub(super) fn declare_parameter(&mut self, &Parameter { name: span, ty }: &Parameter) -> Meaning {
        self.declare(span, Variable { name: self.text(span).into(), ty, span: Some(span), is_parameter: true })
    }

    fn declare(&mut self, span: Span, variable: Variable) -> Meaning {
        let (name, ty, variable) = (self.text(span), variable.ty, Rc::new(variable));
        if ty == Type::Void {
            self.report(
                self.error(span, format!("{} cannot be `void`", quote(name)))
                    .help("only a function's result can be")
                    .breaking(Breach::VoidVariable),
            );
        }
        let earlier = self.find_unless_new(name).filter(|(slot, _)| self.scopes.is_in_current_scope(*slot));
        // At the top of an entry, a new declaration replaces the old; one list still cannot repeat a name.
        let replaces = self.function.is_none() && self.scopes.blocks.is_empty();
        if let Some(first) = earlier.as_ref().and_then(|(_, first)| first.span)
            && !name.is_empty()
            && !(replaces && first.end <= self.statement_start)
        {
            let error = self.error(span, format!("{} is declared twice in one scope", quote(name)));
            self.report(
                error.label(&self.listing.source, first, "first declared here").breaking(Breach::DeclaredTwice),
            );
        }
        let slot = match earlier {
            _ if !self.scopes.blocks.is_empty() => {
                self.scopes.locals.push((name, self.scopes.visible.get(name).cloned()));
                Slot::Local(self.scopes.locals.len() as u32 - 1)
            }
            Some((slot, _)) => slot,
            None => self.new_global(variable.name.clone(), ty, Origin::Program).0,
        };
        if let Slot::Global(index) = slot {
            let global = &mut self.scopes.globals[index as usize];
            (global.declared, global.final_type) = (true, ty);
        }
        self.scopes.visible.insert(name, (slot, variable.clone()));
        (slot, variable)
    }

    fn add_global(&mut self, name: &'a str, ty: Type, origin: Origin) -> Meaning {
        let meaning = self.new_global(Arc::from(name), ty, origin);
        self.scopes.visible.insert(name, meaning.clone());
        meaning
    }

    /// One that no name means yet.
    fn new_global(&mut self, name: Arc<str>, ty: Type, origin: Origin) -> Meaning {
        let variable = Rc::new(Variable { name, ty, span: None, is_parameter: false });
        let meaning = (Slot::Global(self.scopes.globals.len() as u32), variable.clone());
        self.scopes.globals.push(Global {
            variable,
            final_type: ty,
            imported: origin == Origin::Session,
            first_use: None,
            declared: false,
            assigned: false,
            assigned_at_top: false,
        });
        meaning
    }

    /// Makes the integer `name` a variable of the program, whether or not its text has it.
    pub(super) fn imply(&mut self, name: &'a str) -> Slot {
        self.find_unless_new(name).unwrap_or_else(|| self.add_global(name, Type::Int, Origin::Program)).0
    }

    /// For a use that could create the variable. A file then has one of its own, whatever the session has.
    fn find_unless_new(&mut self, name: &'a str) -> Option<Meaning> {
        if self.context.is_file { self.scopes.visible.get(name).cloned() } else { self.find(name) }
    }

    /// Functions see only their own variables; the top level also sees the session's.
    fn find(&mut self, name: &'a str) -> Option<Meaning> {
        self.scopes.visible.get(name).cloned().or_else(|| {
            let ty = self.context.variables.type_of(name).filter(|_| self.function.is_none())?;
            Some(self.add_global(name, ty, Origin::Session))
        })
    }

    pub(super) fn resolve(&mut self, name: Name) -> Check<Meaning> {
        let (slot, variable) = self.meaning_of(name)?;
        if let Slot::Global(index) = slot
            && let global = &mut self.scopes.globals[index as usize]
            && global.imported
        {
            global.first_use.get_or_insert(name.span);
        }
        Ok((slot, variable))
    }

    fn meaning_of(&mut self, name: Name) -> Check<Meaning> {
        let text = self.text(name.span);
        let found = if name.binding == Binding::Implicit { self.find_unless_new(text) } else { self.find(text) };
        match (found, name.binding) {
            // Its declaration was reported.
            (Some((_, variable)), _) if variable.ty == Type::Void => Err(Reported),
            (Some((_, variable)), binding) if binding != Binding::Declared && variable.ty != Type::Int => {
                let message =
                    format!("{} is {}, and {} has only integers", quote(text), a(variable.ty), self.listing.lang);
                Err(self.report(
                    self.error(name.span, message).help("`:lang cmm` switches to the language that has other types"),
                ))
            }
            (Some(meaning), _) => Ok(meaning),
            (None, Binding::Implicit) => Ok(self.add_global(text, Type::Int, Origin::Program)),
            (None, Binding::ImplicitRefused) => Err(self.report(extra_refused(
                &self.listing.source,
                name.span,
                "`set` of a new name",
                self.listing.lang,
            ))),
            (None, _) if self.has_enough_errors() || !self.unknown.insert(text) => Err(Reported),
            (None, _) => Err(self.report(self.undeclared(name))),
        }
    }

    /// Like [`resolve`](Self::resolve), for a variable that is about to be given a value.
    pub(super) fn target(&mut self, name: Name) -> Check<(Target, Rc<Variable>)> {
        let (slot, variable) = self.resolve(name)?;
        self.note_assignment(slot);
        Ok((Target { slot, name: name.span }, variable))
    }

    pub(super) fn note_assignment(&mut self, slot: Slot) {
        match slot {
            Slot::Global(index) => self.scopes.globals[index as usize].assigned = true,
            Slot::Local(index) => {
                self.assigns_parameters |= self.function.is_some_and(|f| (index as usize) < f.parameters.len());
            }
        }
    }

    fn undeclared(&self, name: Name) -> Diagnostic {
        let text = self.text(name.span);
        let outside = if self.function.is_none() { self.context.variables.names(SUGGESTED) } else { Vec::new() };
        let help = if self.context.variables.type_of(text).is_some() {
            format!(
                "{} is a session variable, but a function sees only its parameters; pass it as an argument",
                quote(text)
            )
        } else if self.signatures.find(text).is_some() {
            format!("{} is a function; a call needs brackets", quote(text))
        } else {
            let near = did_you_mean(text, self.scopes.visible.keys().copied().chain(outside).chain(["true", "false"]));
            near.unwrap_or_else(|| match name.binding {
                Binding::Integer => "a variable is listed in `vars`, or is a parameter".into(),
                _ => format!(
                    "a declaration such as {} must come first, in this block or one around it",
                    quote(&format!("int {text};"))
                ),
            })
        };
        self.error(name.span, format!("undeclared variable {}", quote(text)))
            .help(help)
            .breaking(Breach::UndeclaredVariable)
    }
}
