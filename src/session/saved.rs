//! Saved sessions. `docs/saved-sessions.md` describes the format, which every later release must keep reading.
//! A saved session is data: restoring one runs nothing.

use std::fmt::Write as _;
use std::rc::Rc;
use std::sync::Arc;

use super::history::{Deed, Settings};
use super::state::{Change, Future};
use super::{Entry, Reply, Session, Variable};
use crate::diagnostic::{Breach, Diagnostic, Error, ErrorKind};
use crate::engine::Semantics;
use crate::options::{Edition, Options, Variant};
use crate::rulebook::Rulebook;
use crate::runtime::Cell;
use crate::source::{self, Source};
use crate::syntax::ast::Unit;
use crate::syntax::{Form, Lang, parse};
use crate::text::{escape, is_control, is_space, quote};
use crate::value::{Int, Type, Value};

pub const HEADER: &str = "# bigstep session ";
const VERSION: &str = "1";
const ORIGIN: &str = "# from the file ";
/// The remark by which a saved session names its rules. To an earlier release it is only a remark.
const RULES: &str = "# rules in force: ";

/// Settings that are left out, so that a session that does not use them also opens in a release without them.
const UNSAID: [(&str, &str); 2] = [("edition", "current"), ("order", "left")];

/// One integer can be longer than a source file may be, so saved sessions have a bound of their own.
pub const MOST_BYTES: usize = 256 << 20;

pub fn is_saved_session(text: &str) -> bool {
    text.starts_with(HEADER)
}

pub fn starts_saved_session(bytes: &[u8]) -> bool {
    is_saved_session(&source::decode(&bytes[..bytes.len().min(100)]))
}

/// Whether a remark before each variable and function names the file that it came from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origins {
    Noted,
    LeftOut,
}

impl Session {
    pub(crate) fn to_text(&self, origins: Origins) -> String {
        let origin = |file: &Option<Arc<str>>| match file {
            Some(file) if origins == Origins::Noted => format!("{ORIGIN}{}\n", escape(file)),
            _ => String::new(),
        };
        let mut text =
            format!("{HEADER}{VERSION}\nlanguage {}{}\n", self.lang, if self.pinned { " pinned" } else { "" });
        for (name, value) in self.options().list() {
            if name != "ascii" && !UNSAID.contains(&(name, &value)) {
                let _ = writeln!(text, "option {name} {value}");
            }
        }
        for variable in self.variables() {
            text += &origin(&variable.file);
            let _ = match &variable.cell {
                Cell::Failed(error) => writeln!(text, "variable {variable} {}", escape(&error.message)),
                _ => writeln!(text, "variable {variable:#}"),
            };
        }
        for function in self.functions() {
            let listing = function.listing();
            text += &origin(&listing.source.file);
            let course = if listing.variant.course { " course" } else { "" };
            let edition = if listing.variant.edition == Edition::Of2018 { " 2018" } else { "" };
            let _ = writeln!(text, "function {}{course}{edition}", listing.lang);
            for line in function.text().split('\n') {
                let _ = writeln!(text, "| {line}");
            }
        }
        if let Some(file) = self.semantics.rules.as_ref().and_then(|rules| rules.source.file.as_ref()) {
            let _ = writeln!(text, "{RULES}{}", escape(file));
        }
        text + "end\n"
    }

    /// The text that [`restore`](Self::restore) takes.
    pub(crate) fn saved(&self) -> Result<String, Error> {
        let text = self.to_text(Origins::LeftOut);
        if text.len() > MOST_BYTES {
            return Err(Error::usage(format!(
                "cannot save: the session is larger than the limit of {} MiB",
                MOST_BYTES >> 20
            )));
        }
        Ok(text)
    }

    /// The session that `text` holds, with nothing to undo. A page keeps the name of its rules apart.
    pub(crate) fn resumed(text: &str) -> Result<Session, Error> {
        let mut session = Session::new(Options::default());
        session.restore(&Source::new("the kept session", text), |_| Err(Error::usage("there are no files")))?;
        session.take_remarks();
        session.history = Default::default();
        Ok(session)
    }

    /// Adds the saved session to this one, all or nothing. Its options and rules take the place of this one's.
    pub(crate) fn restore(
        &mut self,
        source: &Arc<Source>,
        read_rules: impl FnOnce(&str) -> Result<Rulebook, Error>,
    ) -> Result<Reply, Error> {
        let saved = Saved::read(source)?;
        let (mut change, mut defined) = (Change::default(), Vec::new());
        if let Some(mut unit) = saved.functions {
            // A session may hold a `main` that no program could have.
            unit.findings.breaches.retain(|error| error.breach != Some(Breach::Main));
            let checked = self.state.check(&Entry::typed(unit), saved.options, Future::MoreEntries)?;
            if let Err(error) = self.state.install(&checked, Some(&source.name), &mut change) {
                self.state.revert(change);
                return Err(error);
            }
            defined = checked.defined;
        }
        saved.variables.into_iter().for_each(|variable| self.state.set(variable, &mut change));
        let reply = self.state.reply(None, &defined, &change);
        self.note_what_gave_way(&mut change);
        let name = format!(":load {}", source.name);
        self.remember(Deed { name, change, settings: Some(self.settings()), run: None });
        let rules_before = self.semantics.rules_name().map(String::from);
        let options = Options { ascii: self.options().ascii, ..saved.options };
        self.adopt(Settings { semantics: options.into(), lang: saved.lang, pinned: saved.pinned });
        match (saved.rules, rules_before) {
            (Some(file), _) => self.restore_rules(&file, read_rules(&file)),
            (None, Some(old)) => self.add_note(&format!("that session has no rules, so {old} is no longer in force")),
            (None, None) => {}
        }
        Ok(reply)
    }

    /// A session still opens if its rules are gone, or do not go with its options.
    fn restore_rules(&mut self, file: &str, rules: Result<Rulebook, Error>) {
        let options = self.semantics.options;
        match rules.and_then(|rules| self.set_semantics(Semantics { options, rules: Some(Rc::new(rules)) })) {
            Ok(()) => self.add_note(&format!("the rules of {file} are in force again")),
            Err(error) => self.add_note(&format!("the session's rules are not in force: {}", error.message())),
        }
    }
}

struct Saved {
    lang: Lang,
    pinned: bool,
    options: Options,
    /// The name of their file.
    rules: Option<String>,
    variables: Vec<Variable>,
    /// All of them in one unit, since they may call each other.
    functions: Option<Unit>,
}

impl Saved {
    fn read(source: &Arc<Source>) -> Result<Saved, Error> {
        let damaged = |line: usize, message: &str| -> Error {
            Diagnostic::new(ErrorKind::Syntax, message).at(source, source.line_span(line)).into()
        };
        let mut lines = source.text.lines().zip(1..).peekable();
        if lines.next().and_then(|(header, _)| header.strip_prefix(HEADER)).map(str::trim) != Some(VERSION) {
            return Err(damaged(1, "this session was saved in a format that this bigstep does not know")
                .help(Some("upgrade bigstep")));
        }
        let mut saved = Saved {
            lang: Lang::USUAL,
            pinned: false,
            options: Options::default(),
            rules: None,
            variables: Vec::new(),
            functions: None,
        };
        let mut file: Option<Arc<str>> = None;
        while let Some((line, number)) = lines.next() {
            let not_understood = || damaged(number, "this line of the saved session is not understood");
            let language = |name| Lang::named(name).ok_or_else(not_understood);
            match line.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().as_slice() {
                ["end"] => return Ok(saved),
                _ if line.starts_with(RULES) => saved.rules = Some(line[RULES.len()..].into()),
                [] | ["#", ..] => file = line.strip_prefix(ORIGIN).map(Arc::from),
                ["language", name, rest @ ..] if matches!(rest, [] | ["pinned"]) => {
                    (saved.lang, saved.pinned) = (language(name)?, !rest.is_empty())
                }
                ["option", name, value] => {
                    saved.options.set(name, value).map_err(|error| damaged(number, error.message()))?
                }
                ["variable", name, ":", ty, content @ ..] => {
                    let variable = variable(name, ty, content).ok_or_else(not_understood)?;
                    saved.variables.push(Variable { file: file.take(), ..variable });
                }
                ["function", name, rest @ ..] if matches!(rest, [] | ["course"] | ["2018"] | ["course", "2018"]) => {
                    let edition = if rest.contains(&"2018") { Edition::Of2018 } else { Edition::Current };
                    let variant = Variant { course: rest.contains(&"course"), edition };
                    let mut text = Vec::new();
                    while let Some((line, _)) = lines.next_if(|(line, _)| line.starts_with('|')) {
                        text.push(line[1..].strip_prefix(' ').unwrap_or(&line[1..]));
                    }
                    let place = format!("<function at line {number} of {}>", source.name);
                    let code = Source::of_file(place, file.take(), text.join("\n"));
                    let unit = parse(&code, language(name)?, Form::Entry, variant).map_err(|refusal| refusal.error)?;
                    if !unit.only_defines() {
                        return Err(damaged(number, &format!("only a function may follow {}", quote(line))));
                    }
                    saved.add_functions(unit);
                }
                _ => return Err(not_understood()),
            }
        }
        Err(damaged(source.line_count(), "the saved session is cut short: it has no line `end`"))
    }

    fn add_functions(&mut self, unit: Unit) {
        match &mut self.functions {
            Some(all) => {
                all.definitions.extend(unit.definitions);
                all.findings.breaches.extend(unit.findings.breaches);
            }
            None => self.functions = Some(unit),
        }
    }
}

fn variable(name: &str, ty: &str, content: &[&str]) -> Option<Variable> {
    let ty = Type::named(ty).filter(|&ty| ty != Type::Void && !name.contains(is_control))?;
    let cell = match (content, ty) {
        (["(uninitialized)"], _) => Cell::Unset,
        (["=", "⊥", message @ ..], Type::Int) => {
            Cell::Failed(Rc::new(Diagnostic::new(ErrorKind::Interpreter, message.join(" "))))
        }
        (["=", text], Type::Int) => Cell::Value(Value::Int(Int::parse(text)?)),
        (["=", text], Type::Double) => Cell::Value(Value::Double(text.parse().ok()?)),
        (["=", text], _) => Cell::Value(Value::Bool(text.parse().ok()?)),
        _ => return None,
    };
    Some(Variable { name: name.into(), ty, cell, file: None })
}
