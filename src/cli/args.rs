//! The command line's words.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::ArgPredicate;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::diagnostic::Error;
use crate::explain::derivation;
use crate::options::Options;
use crate::syntax::Lang;
use crate::terminal::lacks_unicode;

const EXAMPLES: &str = "\
Examples:
  bigstep                                    the prompt; :help lists its commands
  bigstep factorial.xy 25                    run an xy program with x = 25, and print y
  bigstep -e 'int x = 6; printInt(x * 7);'   run text as if typed at the prompt
  bigstep -i primes.cc                       load a file, then the prompt
  bigstep trace gcd.simp                     show every step
  bigstep derive --format latex scopes.cc    the derivation tree, for pdflatex
  bigstep rules --exercise loops > my.rules  a question on inference rules; `bigstep rules my.rules` marks it
  bigstep test testsuite --with ./lab2       run a course's tests on your interpreter
  bigstep compare --lang cmm --with ./lab2   find each rule that it gets wrong

Exit status: 0 fine, 1 the program or a test failed, 2 wrong usage or an unreadable file, 130 interrupted.";

/// A REPL and reference interpreter for the teaching languages xy, SIMP and C--.
#[derive(Parser)]
#[command(name = "bigstep", bin_name = "bigstep", version, after_help = EXAMPLES, args_override_self = true)]
#[command(override_usage = "bigstep [OPTIONS] [FILE [X]]\n       bigstep [OPTIONS] <COMMAND>")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The program to run, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The starting value of x for an xy program, or the name or line of a SIMP program in Racket code
    #[arg(allow_negative_numbers = true)]
    pub x: Option<String>,
    /// Run TEXT as if typed at the prompt
    #[arg(short, long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    pub eval: Vec<String>,
    /// Load FILE, then start the prompt
    #[arg(short, long)]
    pub interactive: bool,
    /// Print the final storage
    #[arg(long)]
    pub env: bool,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program
    Run {
        #[command(flatten)]
        program: Program,
        /// Print the final storage
        #[arg(long)]
        env: bool,
    },
    /// Parse and check programs, with warnings; run nothing
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Show a run step by step
    Trace {
        #[command(flatten)]
        program: Program,
        /// A table, or one JSON object a line
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
    /// Show the derivation tree of a run, or of a program's types
    Derive {
        #[command(flatten)]
        program: Program,
        /// How to write the tree
        #[arg(long, value_parser = derivation::Format::NAMES, default_value = "text")]
        format: String,
        /// Show the typing derivation; nothing is run
        #[arg(long)]
        types: bool,
        /// Show only N levels of premises
        #[arg(long, value_name = "N")]
        depth: Option<usize>,
    },
    /// Rewrite a program in small steps
    Reduce {
        #[command(flatten)]
        program: Program,
        /// How to write the sequence
        #[arg(long, value_parser = derivation::Format::NAMES, default_value = "text")]
        format: String,
        /// Make each expression one step
        #[arg(long)]
        statements: bool,
        /// Show the storage with each line
        #[arg(long)]
        storage: bool,
    },
    /// Mark inference rules for C--, or with no file print a language's standard rules
    Rules(Rules),
    /// Step through a run, forward and backward
    Debug(Program),
    /// Make a page of a run, and open it in the browser
    View {
        #[command(flatten)]
        program: Program,
        /// Write the page here instead
        #[arg(long, value_name = "PAGE", value_hint = ValueHint::FilePath)]
        out: Option<PathBuf>,
    },
    /// Run a folder of test programs, on bigstep or on another interpreter
    Test(Test),
    /// Find the rules that another interpreter gets wrong, each with a small program
    Compare(Compare),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Program {
    /// The program, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The starting value of x for an xy program, or the name or line of a SIMP program in Racket code
    #[arg(allow_negative_numbers = true)]
    pub x: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub struct Rules {
    /// The rules to mark. Several files, or a folder, are marked as a class
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    pub files: Vec<PathBuf>,
    /// Mark against the heading of this file or exercise, and ignore the answers' own
    #[arg(long, value_name = "FILE|NAME", value_hint = ValueHint::FilePath)]
    pub question: Option<PathBuf>,
    /// List the exercises, or print one as a file to answer in
    #[arg(long, value_name = "NAME", num_args = 0..=1, conflicts_with_all = ["files", "question", "types"])]
    pub exercise: Option<Option<String>>,
    /// Print the standard typing rules, and not those of evaluation
    #[arg(long, conflicts_with = "files")]
    pub types: bool,
    /// json or csv for the marks, or latex to typeset the rules
    #[arg(long, value_parser = ["text", "latex", "json", "csv"], default_value = "text")]
    pub format: String,
}

#[derive(Args)]
pub struct Test {
    /// Programs, each with any NAME.input, NAME.output and NAME.args; those under bad and bad-runtime must fail
    #[arg(value_hint = ValueHint::DirPath)]
    pub dir: PathBuf,
    /// The interpreter to test; it is given the file, and X
    #[arg(long, value_name = "CMD")]
    pub with: Option<String>,
    /// Write each NAME.output from bigstep's own output
    #[arg(long, conflicts_with = "with")]
    pub bless: bool,
    /// Judge only the type checker: programs under bad must report TYPE ERROR, and others no error
    #[arg(long, conflicts_with = "bless")]
    pub check: bool,
    /// A report to read, or one JSON object
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Seconds that one program may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
}

#[derive(Args)]
pub struct Compare {
    /// The interpreter to test; it is given the file, and X
    #[arg(long, value_name = "CMD", required_unless_present_any = ["topics", "racket"])]
    pub with: Option<String>,
    /// Or the Racket files of a SIMP compiler, an assembler or a machine, or several of those
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "with", value_hint = ValueHint::FilePath)]
    pub racket: Vec<PathBuf>,
    /// Other names for the Racket functions, as in compile=my-compile; the stages are compile, assemble, load and run
    #[arg(long, value_name = "STAGE=NAME", value_delimiter = ',', requires = "racket")]
    pub names: Vec<String>,
    /// CMD compiles for the JVM: no program has an unset variable, or ends without return
    #[arg(long)]
    pub compiler: bool,
    /// Count what the course does not ask for as faults, and not as notes
    #[arg(long)]
    pub strict: bool,
    /// Also list the topics that are right
    #[arg(long)]
    pub all: bool,
    /// The forms of homework to use: x or io for xy; vars, functions or list for SIMP [default: those that CMD takes]
    #[arg(long, value_name = "FORM", value_delimiter = ',')]
    pub form: Vec<String>,
    /// List the topics, and run nothing
    #[arg(long)]
    pub topics: bool,
    /// Examine only these topics
    #[arg(long, value_name = "TOPIC", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Avoid these topics
    #[arg(long, value_name = "TOPIC", value_delimiter = ',')]
    pub skip: Vec<String>,
    /// Stop at the first fault
    #[arg(long)]
    pub first: bool,
    /// Add the programs that show faults to this folder, for `bigstep test`
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub save: Option<PathBuf>,
    /// A report to read, or one JSON object
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// The same seed gives the same programs [default: a random one]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// How many programs to try [default: 600, or 300 with --racket]
    #[arg(long, value_name = "N", default_value_t = 600, hide_default_value = true, default_value_if("racket", ArgPredicate::IsPresent, "300"), value_parser = clap::value_parser!(u64).range(1..))]
    pub count: u64,
    /// Seconds that one program may take
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = seconds)]
    pub timeout: Duration,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse::<f64>().ok().filter(|seconds| (0.001..=1e7).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds above zero")
}

fn language(name: &str) -> Result<Lang, String> {
    Lang::named(name).ok_or_else(|| format!("the languages are {}", Lang::listed(|lang| lang.to_string(), "and")))
}

/// The options that every command takes, before or after its file.
#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub struct Settings {
    /// The language [default: by the file's extension, else its text]
    #[arg(long, global = true, value_name = &*Lang::ALL.map(Lang::name).join("|").leak(), value_parser = language)]
    pub lang: Option<Lang>,
    /// Only the course's form of the language, with its behaviour
    #[arg(long, global = true)]
    course: bool,
    /// The edition of C-- [default: current]
    #[arg(long, global = true, value_parser = Options::choices("edition"))]
    edition: Option<String>,
    /// How arguments are passed [default: value]
    #[arg(long, global = true, value_parser = Options::choices("call"))]
    call: Option<String>,
    /// Whether and/or skip an operand that is not needed [default: on]
    #[arg(long, global = true, value_parser = Options::choices("shortcut"))]
    shortcut: Option<String>,
    /// Which operand or argument is evaluated first [default: left]
    #[arg(long, global = true, value_parser = Options::choices("order"))]
    order: Option<String>,
    /// Whether an assignment's error waits until the value is needed [default: auto, lazy for the course's xy]
    #[arg(long, global = true, value_parser = Options::choices("assign"))]
    assign: Option<String>,
    /// Run C-- by the inference rules in this file, with run, check, derive, view, test and the prompt
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub rules: Option<PathBuf>,
    /// The evaluator [default: closures]
    #[arg(long, global = true, value_parser = Options::choices("engine"))]
    engine: Option<String>,
    /// Stop a run after N steps
    #[arg(long, global = true, value_name = "N")]
    max_steps: Option<String>,
    /// The most calls in progress [default: 200000]
    #[arg(long, global = true, value_name = "N")]
    max_depth: Option<String>,
    /// Write |- and => for the signs of the notation [default: on a terminal whose locale is not UTF-8]
    #[arg(long, global = true, help_heading = "Output")]
    ascii: bool,
    /// When to use colour
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t, help_heading = "Output")]
    pub color: clap::ColorChoice,
}

impl Settings {
    fn given(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let all = [
            ("edition", &self.edition),
            ("call", &self.call),
            ("shortcut", &self.shortcut),
            ("order", &self.order),
            ("assign", &self.assign),
            ("engine", &self.engine),
            ("max-steps", &self.max_steps),
            ("max-depth", &self.max_depth),
        ];
        all.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)))
    }

    pub fn options(&self) -> Result<Options, Error> {
        self.over(Options { ascii: self.ascii || lacks_unicode(), ..Options::default() })
    }

    /// `options`, but for those that were given.
    pub fn over(&self, mut options: Options) -> Result<Options, Error> {
        options.course |= self.course;
        self.given().try_for_each(|(name, value)| options.set(name, value))?;
        Ok(options)
    }

    /// The flags that give another bigstep these rules.
    pub fn flags(&self) -> Vec<String> {
        let course = self.course.then(|| "--course".into());
        let rules = self.rules.as_ref().map(|file| format!("--rules={}", file.display()));
        self.given().map(|(name, value)| format!("--{name}={value}")).chain(course).chain(rules).collect()
    }
}
