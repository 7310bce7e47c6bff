//! A piece of program with places to fill: a form of the table, or the subject of somebody's rule.

use crate::rulebook::datum::Datum;
use crate::rulebook::form::{self, Form, Sort};
use crate::rulebook::language;
use crate::rulebook::terms::Term;

#[derive(Clone)]
pub struct Shape {
    /// Its metavariables are numbered as its places are.
    pattern: Term,
    /// The sort of each place, and the metavariable that it was written as.
    places: Vec<(Sort, Option<usize>)>,
}

impl Shape {
    /// Those of every expression and statement. Some are not the course's, and make no program.
    pub fn all() -> Vec<Shape> {
        let mut shapes = Vec::new();
        for one in Form::all().filter(|&one| one.is_code() && one != form::BUILT_IN && one != form::CONVERSION) {
            shapes.extend(Shape::of(&Term::Node(one, one.parts().map(|_| Term::Anything).collect()), one.sort()));
        }
        for name in language().about().builtins {
            let call = Term::Node(form::BUILT_IN, vec![Term::Exactly(Datum::name(name)), Term::Anything]);
            shapes.extend(Shape::of(&call, Sort::Expression));
        }
        shapes
    }

    /// One for each length of the lists in `pattern`. A list of statements stands in a block.
    pub fn of(pattern: &Term, sort: Sort) -> Vec<Shape> {
        if sort == Sort::Statements {
            return Shape::of(&Term::Node(form::BLOCK, vec![pattern.clone()]), Sort::Statement);
        }
        let mut shapes: Vec<Shape> = Vec::new();
        for length in 0..=3 {
            let mut shape = Shape { pattern: Term::Anything, places: Vec::new() };
            shape.pattern = shape.spell_out(pattern, sort, length);
            if shapes.last().is_none_or(|shorter| shorter.places.len() < shape.places.len()) {
                shapes.push(shape);
            }
        }
        shapes
    }

    fn spell_out(&mut self, pattern: &Term, sort: Sort, length: usize) -> Term {
        let (item, length) = match (pattern, sort) {
            (Term::Exactly(_), _) => return pattern.clone(),
            (Term::Typed(both), _) => return self.spell_out(&both[1], sort, length),
            // The checker puts these in.
            (Term::Node(form::CONVERSION, parts), _) => return self.spell_out(&parts[0], sort, length),
            (Term::Node(form, parts), _) => {
                let parts = parts.iter().zip(form.parts()).map(|(part, sort)| self.spell_out(part, sort, length));
                return Term::Node(*form, parts.collect());
            }
            (_, Sort::Expressions) => (Sort::Expression, length),
            // A third statement would show nothing that two do not.
            (_, Sort::Statements) => (Sort::Statement, length.min(2)),
            (Term::Meta(index, _), _) => return self.place(sort, Some(*index)),
            _ => return self.place(sort, None),
        };
        let items: Vec<Term> = (0..length).map(|_| self.place(item, None)).collect();
        let (more, none) = form::of_list(sort);
        items.into_iter().rfold(Term::Node(none, Vec::new()), |rest, item| Term::Node(more, vec![item, rest]))
    }

    /// A metavariable that stands twice is one place.
    fn place(&mut self, sort: Sort, metavariable: Option<usize>) -> Term {
        let known = self.places.iter().position(|(_, own)| own.is_some() && *own == metavariable);
        if known.is_none() {
            self.places.push((sort, metavariable));
        }
        Term::Meta(known.unwrap_or(self.places.len() - 1), Default::default())
    }

    pub fn places(&self) -> impl Iterator<Item = Sort> {
        self.places.iter().map(|(sort, _)| *sort)
    }

    pub fn filled<'p>(&self, parts: impl Iterator<Item = &'p Datum>) -> Datum {
        fill(&self.pattern, &parts.collect::<Vec<_>>())
    }
}

fn fill(pattern: &Term, parts: &[&Datum]) -> Datum {
    match pattern {
        Term::Meta(place, _) => parts[*place].clone(),
        Term::Exactly(datum) => datum.clone(),
        Term::Node(form, own) => Datum::node(*form, own.iter().map(|part| fill(part, parts)).collect()),
        _ => unreachable!("a shape is spelt out"),
    }
}
