//! The options of a session, and their names as `:set` and saved sessions spell them.

use crate::diagnostic::Error;
use crate::limits::CALL_DEPTH;
use crate::text::{did_you_mean, quote};

/// When a function's arguments are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallBy {
    /// Once, before the call.
    #[default]
    Value,
    /// At each use of the parameter.
    Name,
    /// At the first use of the parameter.
    Need,
}

/// Which operand or argument is evaluated first. And/or always start on the left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The first.
    #[default]
    Left,
    /// The last.
    Right,
}

/// What an error in the value of an xy or SIMP assignment does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assignment {
    /// It stops the program.
    Eager,
    /// It is stored, and stops the program only when the variable is needed.
    Lazy,
}

/// An edition of C--.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edition {
    /// The one that Chalmers teaches now.
    #[default]
    Current,
    /// The one that it taught until 2018, in which an `int` never converts to a `double`.
    Of2018,
}

/// Which evaluator runs programs. They give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fast one. It hands step limits, and every variation but lazy assignment, over to `Rules`.
    #[default]
    Closures,
    /// The definition, which reads like the rules.
    Rules,
}

/// How programs are read and run. Start from [`Options::default`] and change fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Only the course's form of each language, with its behaviour.
    pub course: bool,
    /// The edition of C--.
    pub edition: Edition,
    /// How arguments are passed.
    pub call: CallBy,
    /// Whether and/or skip an operand that is not needed.
    pub shortcut: bool,
    /// The order in which operands and arguments are evaluated.
    pub order: Order,
    /// `None` is lazy for the course's xy, and eager otherwise.
    pub assign: Option<Assignment>,
    /// The evaluator.
    pub engine: Engine,
    /// The most steps that one run may take.
    pub max_steps: Option<u64>,
    /// The most calls that may be in progress.
    pub max_depth: usize,
    /// Whether the prompt writes its notation in ASCII. This belongs to the screen, so it is not saved.
    pub(crate) ascii: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            course: false,
            edition: Edition::Current,
            call: CallBy::Value,
            shortcut: true,
            order: Order::Left,
            assign: None,
            engine: Engine::Closures,
            max_steps: None,
            max_depth: CALL_DEPTH,
            ascii: false,
        }
    }
}

const SWITCH: [(&str, bool); 2] = [("on", true), ("off", false)];
const EDITION: [(&str, Edition); 2] = [("current", Edition::Current), ("2018", Edition::Of2018)];
const CALL: [(&str, CallBy); 3] = [("value", CallBy::Value), ("name", CallBy::Name), ("need", CallBy::Need)];
const ORDER: [(&str, Order); 2] = [("left", Order::Left), ("right", Order::Right)];
const ASSIGN: [(&str, Option<Assignment>); 3] =
    [("auto", None), ("eager", Some(Assignment::Eager)), ("lazy", Some(Assignment::Lazy))];
const ENGINE: [(&str, Engine); 2] = [("closures", Engine::Closures), ("rules", Engine::Rules)];

fn value_of<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
}

fn word_for<T: PartialEq>(table: &[(&str, T)], value: T) -> String {
    table.iter().find(|entry| entry.1 == value).map_or("", |entry| entry.0).into()
}

fn words<T>(table: &[(&'static str, T)]) -> Vec<&'static str> {
    table.iter().map(|entry| entry.0).collect()
}

impl Edition {
    pub(crate) fn name(self) -> String {
        word_for(&EDITION, self)
    }

    pub(crate) fn other(self) -> Edition {
        if self == Edition::Current { Edition::Of2018 } else { Edition::Current }
    }
}

/// The options that decide how a text is read. A function keeps those that it was read with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variant {
    pub course: bool,
    pub edition: Edition,
}

impl Options {
    pub(crate) fn variant(&self) -> Variant {
        Variant { course: self.course, edition: self.edition }
    }

    /// Each option's name and value.
    pub(crate) fn list(&self) -> [(&'static str, String); 10] {
        [
            ("course", word_for(&SWITCH, self.course)),
            ("edition", self.edition.name()),
            ("call", word_for(&CALL, self.call)),
            ("shortcut", word_for(&SWITCH, self.shortcut)),
            ("order", word_for(&ORDER, self.order)),
            ("assign", word_for(&ASSIGN, self.assign)),
            ("engine", word_for(&ENGINE, self.engine)),
            ("max-steps", self.max_steps.map_or("none".into(), |steps| steps.to_string())),
            ("max-depth", self.max_depth.to_string()),
            ("ascii", word_for(&SWITCH, self.ascii)),
        ]
    }

    /// Those that can change an answer and are not the default, as in `course` and `call name`.
    pub(crate) fn unusual(&self) -> Vec<String> {
        let mut unusual = Vec::new();
        for ((name, value), (_, default)) in self.list().into_iter().zip(Options::default().list()) {
            if value != default && !["engine", "ascii"].contains(&name) {
                unusual.push(if name == "course" { name.into() } else { format!("{name} {value}") });
            }
        }
        unusual
    }

    /// The first departure from the standard rules of evaluation, as in `order right`.
    pub(crate) fn variation(&self) -> Option<String> {
        let Options { call, shortcut, order, .. } = *self;
        let assign = self.assign.filter(|&assign| assign == Assignment::Lazy);
        Options { call, shortcut, order, assign, ..Options::default() }.unusual().into_iter().next()
    }

    pub(crate) fn names() -> [&'static str; 10] {
        Options::default().list().map(|(name, _)| name)
    }

    /// The words that the option `name` takes. The limits take numbers too.
    pub(crate) fn choices(name: &str) -> Vec<&'static str> {
        match name {
            "course" | "shortcut" | "ascii" => words(&SWITCH),
            "edition" => words(&EDITION),
            "call" => words(&CALL),
            "order" => words(&ORDER),
            "assign" => words(&ASSIGN),
            "engine" => words(&ENGINE),
            "max-steps" => vec!["none"],
            _ => Vec::new(),
        }
    }

    pub(crate) fn set(&mut self, name: &str, word: &str) -> Result<(), Error> {
        let done = match name {
            "course" => value_of(&SWITCH, word).map(|value| self.course = value),
            "ascii" => value_of(&SWITCH, word).map(|value| self.ascii = value),
            "edition" => value_of(&EDITION, word).map(|value| self.edition = value),
            "call" => value_of(&CALL, word).map(|value| self.call = value),
            "shortcut" => value_of(&SWITCH, word).map(|value| self.shortcut = value),
            "order" => value_of(&ORDER, word).map(|value| self.order = value),
            "assign" => value_of(&ASSIGN, word).map(|value| self.assign = value),
            "engine" => value_of(&ENGINE, word).map(|value| self.engine = value),
            "max-steps" if ["none", "off"].contains(&word) => Some(None).map(|value| self.max_steps = value),
            "max-steps" => word.parse().ok().map(|value| self.max_steps = Some(value)),
            "max-depth" => word.parse().ok().map(|value| self.max_depth = value),
            _ => {
                let help = did_you_mean(name, Options::names())
                    .unwrap_or(format!("the options are {}", Options::names().join(", ")));
                return Err(Error::usage(format!("there is no option {}", quote(name))).help(Some(help)));
            }
        };
        let mut choices = Options::choices(name);
        choices.extend(name.starts_with("max").then_some("a whole number"));
        done.ok_or_else(|| Error::usage(format!("`{name}` takes {}, not {}", choices.join(" or "), quote(word))))
    }
}
