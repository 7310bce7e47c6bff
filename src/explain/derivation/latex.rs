//! A derivation as a whole LaTeX document that needs no packages. Each page is cut to the size of what is on it.
//! TeX limits how wide and deep a box can be, so a large tree is split into parts 𝒟₁, 𝒟₂ …, a page each.

use std::collections::VecDeque;

use super::legend::{Legend, Name};
use super::{Piece, Tree};
use crate::text::{width, wrap};

/// The room for one part, in characters and in levels.
const PAGE_WIDTH: usize = 230;
const PAGE_DEPTH: usize = 14;
const LEGEND_LINES: usize = 60;

pub const PREAMBLE: &str = r"\documentclass{article}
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
    let mut pages = Vec::new();
    while let Some(part) = writer.waiting.pop_front() {
        let (proof, _) = writer.proof(part, PAGE_WIDTH, PAGE_DEPTH);
        let title =
            if writer.parts > 1 { format!(r"$\mathcal{{D}}_{{{}}}$:\quad", pages.len() + 1) } else { String::new() };
        pages.push(format!("\\hbox{{{title}%\n{proof}}}\n"));
    }
    writer.legend.entries.sort_by_key(|entry| entry.0);
    let legend: Vec<String> = writer.legend.entries.iter().flat_map(|&(name, text)| legend_lines(name, text)).collect();
    let mut legend = legend.chunks(LEGEND_LINES).map(|lines| lines.concat());
    pages[0].extend(legend.next().map(|lines| format!("\\kern12pt\n{lines}")));
    let pages: String = pages.into_iter().chain(legend).map(|page| format!("\\page{{%\n{page}}}\n")).collect();
    format!("{PREAMBLE}{pages}\\end{{document}}\n")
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
    fn judgement(&mut self, tree: &'t Tree) -> (String, usize) {
        let pieces = tree.pieces().into_iter().map(|piece| match piece {
            Piece::Named(letter, text) if let Some(name) = self.legend.name(letter, text) => (symbol(name), 3),
            Piece::Named(_, text) | Piece::Code(text) => (code(text), width(text)),
            Piece::Symbol(text, latex) => (latex.to_owned(), width(text)),
        });
        pieces.fold((String::new(), 0), |(all, wide), (latex, width)| (all + &latex, wide + width))
    }

    /// The LaTeX for `tree` and its width. Premises that do not fit in `room` and `depth` become parts of their own.
    fn proof(&mut self, tree: &'t Tree, room: usize, depth: usize) -> (String, usize) {
        let (conclusion, least) = self.judgement(tree);
        let label = label_width(tree);
        let room = room.saturating_sub(label);
        let mut rows = vec![(if tree.folded { r"$\vdots$".into() } else { String::new() }, 0)];
        for premise in &tree.premises {
            let (latex, wide) =
                if depth > 0 && own_width(premise) <= room && (tree.premises.len() < 12 || premise.premises.is_empty())
                {
                    self.proof(premise, room, depth - 1)
                } else {
                    self.reference(premise)
                };
            match rows.last_mut() {
                Some((row, used)) if *used == 0 || *used + wide <= room => {
                    *row += &format!("{}%\n{latex}", if *used > 0 { r"\qquad" } else { "" });
                    *used += wide + 4;
                }
                _ => rows.push((latex, wide + 4)),
            }
        }
        let wide = rows.iter().map(|row| row.1).max().unwrap_or(0).max(least) + label;
        let premises: Vec<String> = rows.into_iter().map(|row| row.0).collect();
        let premises =
            if premises.len() > 1 { format!("\\rows{{{}}}", premises.join("\\cr\n")) } else { premises.concat() };
        let side = tree.side_condition.as_ref().map_or(String::new(), |side| format!(r"\ {}", code(side)));
        (format!("\\by{{{premises}}}%\n{{{conclusion}}}{{\\textsc{{{}}}{side}}}", tree.rule), wide)
    }

    fn reference(&mut self, tree: &'t Tree) -> (String, usize) {
        self.parts += 1;
        self.waiting.push_back(tree);
        (format!(r"$\mathcal{{D}}_{{{}}}$", self.parts), 5)
    }
}

fn label_width(tree: &Tree) -> usize {
    tree.rule.len() + tree.side_condition.as_deref().map_or(0, width)
}

/// The most that a judgement takes once its long parts have names, with its label.
fn own_width(tree: &Tree) -> usize {
    width(&tree.judgement()).min(90) + label_width(tree)
}

fn symbol((letter, number): Name) -> String {
    let letter = match letter {
        "γ" => r"\gamma",
        "Γ" => r"\Gamma",
        latin => latin,
    };
    format!("{letter}_{{{number}}}")
}

/// Any text, in typewriter type. Only characters known to be harmless are written as themselves.
fn code(text: &str) -> String {
    let mut latex = String::from(r"\code{");
    for c in text.chars() {
        match c {
            ' ' => latex += r"\ ",
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
                latex += &format!(r"\symbol{{{}}}", c as u32)
            }
            '!'..='~' => latex.push(c),
            'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => latex.push(c),
            'γ' => latex += r"$\gamma$",
            '⊥' => latex += r"$\bot$",
            '…' => latex += r"$\ldots$",
            '«' => latex += r"$\langle$",
            '»' => latex += r"$\rangle$",
            _ => latex += &format!("<U+{:04X}>", c as u32),
        }
    }
    latex + "}"
}
