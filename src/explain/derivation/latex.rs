//! A derivation as a whole LaTeX document that needs no packages. Each page is cut to the size of what is on it.
//! TeX limits how wide and deep a box can be, so a large tree is split into parts 𝒟₁, 𝒟₂ and so on.

use std::collections::VecDeque;

use super::legend::{Legend, Name, is_long};
use super::{Piece, Tree};
use crate::text::{width, wrap};

/// The room for one part, in characters and in levels.
const PAGE_WIDTH: usize = 280;
const PAGE_DEPTH: usize = 14;
const GAP: usize = 4;
const REFERENCE_WIDTH: usize = 8;
const PARTS_A_PAGE: usize = 8;
const LEGEND_LINES: usize = 60;

pub const END: &str = "\\end{document}\n";
const PREAMBLE: &str = r"\documentclass{article}
\pagestyle{empty}
\hoffset=-1in \voffset=-1in
\newsavebox{\premises} \newsavebox{\conclusion} \newsavebox{\whole} \newlength{\barwidth}
% \by{premises}{conclusion}{rule}
\newcommand{\by}[3]{\hbox{%
  \sbox{\premises}{#1}\sbox{\conclusion}{\strut$#2$}%
  \setlength{\barwidth}{\ifdim\wd\premises>\wd\conclusion \wd\premises\else\wd\conclusion\fi}%
  \vbox{\offinterlineskip
    \hbox to\barwidth{\hss\usebox{\premises}\hss}\kern2pt\hrule width\barwidth\kern2pt
    \hbox to\barwidth{\hss\usebox{\conclusion}\hss}}%
  \kern3pt\raise8pt\hbox{\footnotesize#3}}}
\newcommand{\rows}[1]{\vbox{\lineskip=6pt\halign{\hfil##\hfil\cr#1\crcr}}}
\newcommand{\code}[1]{\mbox{\ttfamily\frenchspacing#1}}
\newcommand{\page}[1]{\sbox{\whole}{\vbox{\kern1cm\hbox{\kern1cm\vbox{#1}\kern1cm}\kern1cm}}%
  \pdfpagewidth=\wd\whole \pdfpageheight=\dimexpr\ht\whole+\dp\whole\relax
  \shipout\hbox{\usebox{\whole}}}
\begin{document}
";

pub fn render(tree: &Tree) -> String {
    let mut writer = Writer { legend: Legend::default(), waiting: VecDeque::from([tree]), parts: 1 };
    let mut parts = Vec::new();
    while let Some(part) = writer.waiting.pop_front() {
        let proof = writer.proof(part, PAGE_WIDTH, PAGE_DEPTH);
        let title =
            if writer.parts > 1 { format!(r"$\mathcal{{D}}_{{{}}}$:\quad", parts.len() + 1) } else { String::new() };
        parts.push(format!("\\hbox{{{title}%\n{proof}}}\\kern18pt\n"));
    }
    let mut pages: Vec<String> = parts.chunks(PARTS_A_PAGE).map(|parts| parts.concat()).collect();
    writer.legend.entries.sort_by_key(|entry| entry.0);
    let legend: Vec<String> = writer.legend.entries.iter().flat_map(|&(name, text)| legend_lines(name, text)).collect();
    let mut legend = legend.chunks(LEGEND_LINES).map(|lines| lines.concat());
    pages[0].extend(legend.next());
    let pages: String = pages.into_iter().chain(legend).map(|page| format!("\\page{{%\n{page}}}\n")).collect();
    format!("{PREAMBLE}{pages}{END}")
}

fn legend_lines(name: Name, text: &str) -> Vec<String> {
    let line = |(index, part)| {
        let start = if index == 0 { format!("${} = {{}}$", symbol(name)) } else { String::new() };
        format!("\\hbox{{\\strut\\makebox[4em][r]{{{start}}}{}}}\n", code(part))
    };
    wrap(text, 110).into_iter().enumerate().map(line).collect()
}

struct Writer<'t> {
    legend: Legend<'t>,
    /// Parts that have been named but not yet written.
    waiting: VecDeque<&'t Tree>,
    parts: usize,
}

impl<'t> Writer<'t> {
    fn judgement(&mut self, tree: &'t Tree) -> String {
        let latex = |piece| match piece {
            Piece::Named(letter, text) if let Some(name) = self.legend.name(letter, text) => symbol(name),
            Piece::Named(_, text) | Piece::Code(text) => code(text),
            Piece::Symbol(_, latex) => latex.to_owned(),
        };
        tree.pieces().into_iter().map(latex).collect()
    }

    /// The LaTeX for `tree`. Premises that do not fit in `room` and `depth` become parts of their own.
    fn proof(&mut self, tree: &'t Tree, room: usize, depth: usize) -> String {
        let conclusion = self.judgement(tree);
        let mut room = room.saturating_sub(label_width(tree));
        let mut premises = Vec::new();
        for (index, premise) in tree.premises.iter().enumerate() {
            let free = room.saturating_sub(REFERENCE_WIDTH * (tree.premises.len() - index - 1));
            // An only premise stays even if it must be split in turn, since it has all the room.
            let needs = if tree.premises.len() == 1 { own_width(premise) } else { whole_width(premise, free, depth) };
            let stays = depth > 0 && needs <= free;
            premises.push(if stays { self.proof(premise, free, depth - 1) } else { self.reference(premise) });
            room = room.saturating_sub(if stays { needs + GAP } else { REFERENCE_WIDTH });
        }
        let rows: Vec<String> =
            premises.chunks(PAGE_WIDTH / REFERENCE_WIDTH).map(|row| row.join("\\qquad%\n")).collect();
        let premises = match rows.len() {
            0 if tree.folded => r"$\vdots$".into(),
            0 | 1 => rows.concat(),
            _ => format!("\\rows{{{}}}", rows.join("\\cr\n")),
        };
        let side = tree.side_condition.as_ref().map_or(String::new(), |side| format!(r"\ {}", code(side)));
        format!("\\by{{{premises}}}%\n{{{conclusion}}}{{\\textsc{{{}}}{side}}}", tree.rule.replace('_', r"\_"))
    }

    fn reference(&mut self, tree: &'t Tree) -> String {
        self.parts += 1;
        self.waiting.push_back(tree);
        format!(r"$\mathcal{{D}}_{{{}}}$", self.parts)
    }
}

fn label_width(tree: &Tree) -> usize {
    tree.rule.len() + tree.side_condition.as_deref().map_or(0, width)
}

/// The width of a judgement, with short names for its long parts, and its label.
fn own_width(tree: &Tree) -> usize {
    let piece = |piece| match piece {
        Piece::Named(letter, text) if is_long(letter, text) => 3,
        Piece::Named(_, text) | Piece::Code(text) | Piece::Symbol(text, _) => width(text),
    };
    tree.pieces().into_iter().map(piece).sum::<usize>() + label_width(tree)
}

/// The width of `tree` unsplit, or anything over `room` if it is wider than that or has over `depth` levels.
fn whole_width(tree: &Tree, room: usize, depth: usize) -> usize {
    let mut above = label_width(tree);
    for premise in &tree.premises {
        if depth <= 1 || above > room {
            return room + 1;
        }
        above += whole_width(premise, room - above, depth - 1) + GAP;
    }
    above.max(own_width(tree))
}

fn symbol((letter, number): Name) -> String {
    let letter = match letter {
        "γ" => r"\gamma",
        "Γ" => r"\Gamma",
        latin => latin,
    };
    format!("{letter}_{{{number}}}")
}

#[rustfmt::skip]
const SIGNS: [(&str, &str); 26] = [
    ("γ", r"\gamma"), ("δ", r"\delta"), ("σ", r"\sigma"), ("ε", r"\varepsilon"), ("⊥", r"\bot"), ("…", r"\ldots"),
    ("«⟨", r"\langle"), ("»⟩", r"\rangle"), ("⊢", r"\vdash"), ("⇓", r"\Downarrow"), ("′", "'"), ("″", "''"), ("‴", "'''"),
    ("∧", r"\wedge"), ("∨", r"\vee"), ("¬", r"\neg"), ("≤", r"\leq"), ("≥", r"\geq"), ("≠", r"\neq"),
    ("Γ", r"\Gamma"), ("Δ", r"\Delta"), ("Σ", r"\Sigma"), ("∈", r"\in"), ("∉", r"\notin"), ("→", r"\to"), ("⇒", r"\Rightarrow"),
];

/// The mathematics for a sign of the notation.
pub(super) fn sign(c: char) -> Option<&'static str> {
    SIGNS.iter().find(|(signs, _)| signs.contains(c)).map(|(_, latex)| *latex)
}

/// Any text, in typewriter type. Only characters known to be harmless are written as themselves.
pub fn code(text: &str) -> String {
    let mut latex = String::from(r"\code{");
    for c in text.chars() {
        match c {
            ' ' => latex += r"\ ",
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
                latex += &format!(r"\symbol{{{}}}", c as u32)
            }
            '!'..='~' => latex.push(c),
            'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => latex.push(c),
            '₀'..='₉' => latex += &format!("$_{}$", c as u32 - '₀' as u32),
            _ if let Some(sign) = sign(c) => latex += &format!("${sign}$"),
            _ => latex += &format!("<U+{:04X}>", c as u32),
        }
    }
    latex + "}"
}
