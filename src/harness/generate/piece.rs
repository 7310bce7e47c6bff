//! A generated program is a tree of text, sorted just enough for a shrinker to know what can replace what.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Int,
    Double,
    Bool,
    Stmt,
    /// Statements or functions, a line each, any of which can be left out.
    List,
    Other,
}

impl Sort {
    /// The simplest pieces of this sort. They are written alike in all the languages that have the sort.
    pub fn literals(self) -> &'static [&'static str] {
        match self {
            Sort::Int => &["0", "1", "2"],
            Sort::Double => &["0.5", "1.0"],
            Sort::Bool => &["true", "false"],
            _ => &[],
        }
    }
}

/// Text in which each `@` stands for the next part.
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

    pub fn with_parts(&self, parts: Vec<Piece>) -> Piece {
        Piece::new(self.sort, &*self.template, parts)
    }

    pub fn weight(&self) -> usize {
        let own = if self.sort.literals().contains(&&*self.template) { 0 } else { 1 };
        own + self.parts.iter().map(|part| 1 + part.weight()).sum::<usize>()
    }

    fn size(&self) -> usize {
        1 + self.parts.iter().map(Piece::size).sum::<usize>()
    }

    /// The way down to the piece that is number `index`, counting each before its parts.
    fn path(&self, mut index: usize) -> Option<Vec<usize>> {
        let (mut piece, mut path) = (self, Vec::new());
        while index > 0 {
            index -= 1;
            let place = piece
                .parts
                .iter()
                .position(|part| index.checked_sub(part.size()).map(|rest| index = rest).is_none())?;
            path.push(place);
            piece = &piece.parts[place];
        }
        Some(path)
    }

    pub fn nth(&self, index: usize) -> Option<&Piece> {
        Some(self.path(index)?.into_iter().fold(self, |piece, place| &piece.parts[place]))
    }

    pub fn replace(&mut self, index: usize, new: Piece) {
        if let Some(path) = self.path(index) {
            *path.into_iter().fold(self, |piece, place| &mut piece.parts[place]) = new;
        }
    }

    /// The outermost pieces of `sort` below this one.
    pub fn nearest(&self, sort: Sort) -> Vec<&Piece> {
        self.parts.iter().flat_map(|part| if part.sort == sort { vec![part] } else { part.nearest(sort) }).collect()
    }

    /// The text. A short list stays on the line of its brackets.
    pub fn text(&self) -> String {
        if self.sort == Sort::List {
            return self.parts.iter().map(Piece::text).collect::<Vec<_>>().join(&self.template);
        }
        let mut literals = self.template.split('@');
        let mut text = literals.next().unwrap_or("").to_owned();
        for (part, after) in self.parts.iter().zip(literals) {
            let mut inner = part.text();
            if inner.len() <= 50 {
                inner = inner.replace('\n', " ");
            }
            if part.sort == Sort::List && part.template == "\n" && inner.len() > 50 {
                let closing = after.strip_prefix(' ').map_or(after.into(), |closing| format!("\n{closing}"));
                text = format!("{}\n  {}{closing}", text.trim_end(), inner.replace('\n', "\n  "));
            } else {
                text = if inner.is_empty() { text.trim_end().to_owned() } else { text + &inner } + after;
            }
        }
        text
    }
}
