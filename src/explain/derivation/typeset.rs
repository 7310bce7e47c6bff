//! Rules as a LaTeX document, set from what the reader made of them.

use super::latex::{END, code, sign};
use crate::rulebook::heading::Heading;
use crate::rulebook::rule::{Relation, Rule};
use crate::rulebook::shown::{Formula, Piece};
use crate::text::join;

/// TeX does the measuring. Where a rule is too wide for the page, its conditions go above the bar, and then whatever is
/// still too wide is broken into lines.
const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\oddsidemargin=-4mm \textwidth=168mm \topmargin=-15mm \textheight=245mm \parindent=0pt \relpenalty=9000 \binoppenalty=9000
\newcommand{\code}[1]{\mbox{\ttfamily\frenchspacing#1}}
\newcommand{\also}{\unskip\penalty0\hskip2em\relax}
\newsavebox{\ruleabove} \newsavebox{\rulebelow} \newsavebox{\rulebeside} \newlength{\rulewidth}
% \fit{box}{text} breaks the text into lines, if it is wider than \rulewidth.
\newcommand{\fit}[2]{\sbox#1{#2}\ifdim\wd#1>\rulewidth
  \sbox#1{\parbox[b]{\rulewidth}{\centering\lineskip=3pt\lineskiplimit=3pt#2}}\fi}
\newcommand{\widest}{\ifdim\wd\ruleabove>\wd\rulebelow \wd\ruleabove\else\wd\rulebelow\fi}
% \infer{name}{premises}{conditions}{conclusion}
\newcommand{\infer}[4]{\leavevmode\hbox{%
  \sbox\ruleabove{#2}\sbox\rulebelow{$#4$}\sbox\rulebeside{\ \textsc{\small#1}\enspace{\let\also\quad#3}}%
  \ifdim\dimexpr\widest+\wd\rulebeside>\linewidth
    \sbox\rulebeside{\ \textsc{\small#1}}\rulewidth=\dimexpr\linewidth-\wd\rulebeside\relax
    \fit\ruleabove{#2\ifdim\wd\ruleabove>0pt\also\fi#3\unskip\unpenalty}\fit\rulebelow{$#4$}%
  \fi
  \rulewidth=\widest
  \vbox{\offinterlineskip
    \hbox to\rulewidth{\hss\usebox\ruleabove\hss}\kern3pt\hrule width\rulewidth\kern2pt
    \hbox to\rulewidth{\hss\strut\usebox\rulebelow\hss}}%
  \raise8pt\hbox{\usebox\rulebeside}}\hskip3em\ignorespaces}
\newenvironment{rules}{\par\centering\lineskip=16pt\lineskiplimit=16pt}{\par}
\begin{document}
";

pub fn document<'r>(heading: Option<&Heading>, rules: impl Iterator<Item = &'r Rule>) -> String {
    let (mut latex, rules) = (String::from(PREAMBLE), Vec::from_iter(rules));
    if let Some(heading) = heading.filter(|heading| !heading.title.is_empty()) {
        latex += &format!("\\section*{{{}}}\n", prose(&heading.title));
    }
    for (relation, title) in Relation::BOTH.into_iter().zip(["Typing", "Evaluation"]) {
        let own = join(rules.iter().filter(|own| own.relation == relation).map(|own| rule(own)), "");
        if !own.is_empty() {
            latex += &format!("\\subsection*{{{title}}}\n\\begin{{rules}}\n{own}\\end{{rules}}\n");
        }
    }
    latex + if rules.is_empty() { "There are no rules.\n" } else { "" } + END
}

fn rule(rule: &Rule) -> String {
    let side_by_side =
        |formulas: &[Formula]| join(formulas.iter().map(|one| format!("${}$", formula(one))), "\\also\n   ");
    let (premises, conditions) = (side_by_side(&rule.shown.premises), side_by_side(&rule.shown.conditions));
    // The grammar lets a name have nothing else that LaTeX would obey.
    let (name, conclusion) = (rule.name.replace('_', r"\_"), formula(&rule.shown.conclusion));
    format!("\\infer{{{name}}}\n  {{{premises}}}\n  {{{conditions}}}\n  {{{conclusion}}}\n")
}

/// Words in the page's own type. That has other shapes than ASCII's for most signs, so those stay in typewriter type.
fn prose(text: &str) -> String {
    let safe =
        |c: char| if c.is_ascii_alphanumeric() || " .,:;()'-".contains(c) { c.into() } else { code(&c.to_string()) };
    text.chars().map(safe).collect()
}

fn formula(pieces: &Formula) -> String {
    pieces.iter().map(piece).collect()
}

fn piece(piece: &Piece) -> String {
    match piece {
        Piece::Metavariable { letters, primes, index } => {
            let letters = match letters.chars().next().and_then(sign) {
                Some(greek) => format!("{{{greek}}}"),
                None if letters == "op" => r"\mathbin{\mathit{op}}".into(),
                None if letters.len() > 1 => format!(r"\mathit{{{letters}}}"),
                None => letters.clone(),
            };
            let index = if index.is_empty() { String::new() } else { format!("_{{{index}}}") };
            format!("{letters}{}{index}", "'".repeat(*primes))
        }
        Piece::Code(text) => code(text),
        Piece::Signs(text) => text.chars().map(mathematical).collect(),
        Piece::Below(pieces) => format!("_{{{}}}", formula(pieces).replace(r"\code{", r"\code{\scriptsize ")),
        Piece::Words(text) => format!(r"\textrm{{{}}}", prose(text)),
    }
}

fn mathematical(c: char) -> String {
    match sign(c) {
        Some(sign) => format!("{sign} "),
        None if c == '*' => r"\cdot ".into(),
        None if c == '{' || c == '}' => format!(r"\{c}"),
        None if "()[]<>=+-/.,;:".contains(c) => c.into(),
        None => code(&c.to_string()),
    }
}
