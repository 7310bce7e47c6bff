//! A generated program is a tree of text, in which each piece knows its sort.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Int,
    Double,
    Bool,
    Stmt,
    /// Statements or functions, a line each.
    List,
    Other,
}

/// Text in which each `@` stands for the next part. In a list, the template goes between the parts.
#[derive(Clone, Debug)]
pub struct Piece {
    pub sort: Sort,
    template: String,
    pub parts: Vec<Piece>,
}

impl Piece {
    pub fn new(sort: Sort, template: impl Into<String>, parts: impl Into<Vec<Piece>>) -> Piece {
        Piece { sort, template: template.into(), parts: parts.into() }
    }

    pub fn leaf(sort: Sort, text: impl ToString) -> Piece {
        Piece::new(sort, text.to_string(), [])
    }

    pub fn list(parts: Vec<Piece>) -> Piece {
        Piece::new(Sort::List, "\n", parts)
    }

    /// A list that stays on one line.
    pub fn row(parts: Vec<Piece>) -> Piece {
        Piece::new(Sort::List, " ", parts)
    }

    pub fn text(&self) -> String {
        let parts: Vec<String> = self.parts.iter().map(Piece::text).collect();
        if self.sort == Sort::List {
            return parts.join(&self.template);
        }
        let mut literals = self.template.split('@');
        let mut text = literals.next().unwrap_or("").to_owned();
        for (part, after) in parts.iter().zip(literals) {
            text = text + part + after;
        }
        text
    }
}
