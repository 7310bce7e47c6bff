//! Reduction sequences as text, LaTeX and JSON Lines.

use std::io;

use owo_colors::Style;
use serde_json::{Map, Value, json};

use super::console::Console;
use super::table::Table;
use crate::diagnostic::Error;
use crate::explain::derivation::Format;
use crate::explain::derivation::latex::{END, code};
use crate::explain::reduction::{Line, Lines, Storage, Text};
use crate::explain::trace::Change;
use crate::text::{ascii_if, clip, count, width, wrap};

const STEP_COLUMNS: usize = 4;
const LATEX_COLUMNS: usize = 90;
const PREAMBLE: &str = r"\documentclass{article}
\pdfpagewidth=297mm \pdfpageheight=210mm \textwidth=277mm \textheight=180mm
\hoffset=-1in \voffset=-1in \oddsidemargin=1cm \topmargin=0pt \pagestyle{empty}
\newcommand{\code}[1]{\mbox{\ttfamily\frenchspacing#1}}
% \step{arrow}{text}{rule and effects}
\newcommand{\step}[3]{\hbox{\strut\makebox[4em][r]{#1\quad}\makebox[49em][l]{#2}\footnotesize#3}\penalty0\vskip2pt}
\begin{document}
";

/// Prints each line as it comes.
pub struct Printer<'c, 'f> {
    console: &'c mut Console<'f>,
    format: Format,
    /// The steps that are only counted.
    left_out: std::ops::Range<u64>,
}

impl<'c, 'f> Printer<'c, 'f> {
    pub fn new(console: &'c mut Console<'f>, format: Format) -> Result<Printer<'c, 'f>, Error> {
        console.show(if format == Format::Latex { PREAMBLE } else { "" })?;
        Ok(Printer { console, format, left_out: 0..0 })
    }

    pub fn leave_out(&mut self, steps: std::ops::Range<u64>) {
        self.left_out = steps;
    }

    /// Ends the sequence with its `last` line, unless that is left out.
    pub fn finish(mut self, mut last: Line, error: Option<&Error>) -> io::Result<()> {
        let headline = error.map(|error| error.first.headline());
        if self.format == Format::Json {
            let mut object = object(&last);
            object.extend(headline.map(|headline| ("error".into(), headline.into())));
            return self.console.frontend.write(&format!("{}\n", Value::Object(object)));
        }
        if last.text.text.is_empty() {
            last.text.text = "(nothing left)".into();
        }
        if self.format == Format::Latex {
            last.text.text.extend(headline.map(|headline| format!(": {headline}")));
        }
        if self.wants(&last) {
            self.add(last)?;
        }
        self.console.put(if self.format == Format::Latex { END } else { "" })
    }

    fn text(&self, line: &Line) -> String {
        let (console, step) = (&*self.console, format!("{:>STEP_COLUMNS$}  ", line.step));
        let beside_columns = (console.columns() * 3 / 10).clamp(8, 36);
        let columns = console.columns().saturating_sub(step.len() + 2 + beside_columns).max(12);
        let parts = fitted(&line.text, columns, console.ascii);
        let [before, marked, after] = &parts;
        let painted = console.paint(marked, Style::new().underline().bold());
        let mut left = vec![(format!("{step}{before}{painted}{after}"), step.len() + width(&parts.concat()))];
        // Without colours, the mark needs a line of its own.
        if painted == *marked && !marked.is_empty() {
            let under = " ".repeat(step.len() + width(before)) + &"^".repeat(width(marked));
            left.push((under.clone(), under.len()));
        }
        let beside = line.describe();
        let beside = ascii_if(console.ascii, &beside);
        let storage = line.storage.as_ref().map(Storage::describe).unwrap_or_default();
        let storage = ascii_if(console.ascii, &storage);
        let right: Vec<&str> = [&storage, &beside]
            .into_iter()
            .filter(|part| !part.is_empty())
            .flat_map(|part| wrap(part, beside_columns))
            .collect();
        let mut text = String::new();
        for row in 0..left.len().max(right.len()) {
            let (start, used) = left.get(row).cloned().unwrap_or_default();
            let gap = " ".repeat((step.len() + columns + 2).saturating_sub(used));
            text += format!("{start}{gap}{}", right.get(row).unwrap_or(&"")).trim_end();
            text.push('\n');
        }
        text
    }
}

/// The three parts of `text`, within `columns` even where `…` takes three.
fn fitted(text: &Text, columns: usize, ascii: bool) -> [String; 3] {
    let mut room = columns;
    loop {
        let parts = text.around_mark(room).map(|part| ascii_if(ascii, &part).into_owned());
        if width(&parts.concat()) <= columns || room <= 8 {
            return parts;
        }
        room -= 1;
    }
}

fn latex(line: &Line) -> String {
    let [before, marked, after] = line.text.around_mark(LATEX_COLUMNS).map(|part| code(&part));
    let arrow = if line.step == 0 { String::new() } else { format!(r"$\to_{{{}}}$", line.step) };
    let beside = code(&clip(&line.describe(), 55));
    let mut row = format!("\\step{{{arrow}}}{{{before}\\underline{{{marked}}}{after}}}{{{beside}}}\n");
    if let Some(storage) = &line.storage {
        row +=
            &format!("\\step{{}}{{\\quad$\\sigma={{}}${}}}{{}}\n", code(&clip(&storage.describe(), LATEX_COLUMNS - 8)));
    }
    row
}

fn variables(list: &[Change]) -> Value {
    list.iter().map(|variable| (variable.name.to_string(), variable.cell.brief(usize::MAX))).collect()
}

fn object(line: &Line) -> Map<String, Value> {
    let fields = [
        ("step", json!(line.step)),
        ("rule", json!(line.rule)),
        ("text", json!(line.text.text)),
        ("changes", variables(&line.changes)),
        ("output", json!(line.output)),
    ];
    let mut object: Map<String, Value> = fields.into_iter().map(|(key, value)| (key.into(), value)).collect();
    if let Some(Storage { top, call }) = &line.storage {
        object.insert("storage".into(), variables(top));
        if let Some((name, storage)) = call {
            object.insert("call".into(), json!({ "function": **name, "storage": variables(storage) }));
        }
    }
    object
}

impl Lines for Printer<'_, '_> {
    fn wants(&self, line: &Line) -> bool {
        !self.left_out.contains(&line.step)
    }

    fn add(&mut self, line: Line) -> io::Result<()> {
        if line.step == self.left_out.end && !self.left_out.is_empty() {
            let steps = count(self.left_out.end - self.left_out.start, "step");
            let gap = format!("… {steps} left out; `:reduce --all` shows them …");
            self.console.put(&Table::line(&gap, self.console))?;
        }
        match self.format {
            Format::Json => self.console.frontend.write(&format!("{}\n", Value::Object(object(&line)))),
            Format::Latex => self.console.put(&latex(&line)),
            _ => self.console.put(&self.text(&line)),
        }
    }
}
