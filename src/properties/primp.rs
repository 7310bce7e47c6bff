//! Our assembler and our machine, with a small compiler before them, do what bigstep does.

use proptest::prelude::*;

use super::{INPUT, Program, Seen, Tally, holds};
use crate::harness::generate::{Flavour, generate};
use crate::harness::racket::primp::Data;
use crate::harness::racket::primp::assembler::{assemble, contents};
use crate::harness::racket::primp::machine::{Stop, run};
use crate::{Lang, Options};

/// Every value goes on a stack. A frame is the arguments, then at FP the way back and the caller's FP, then the variables.
#[derive(Default)]
struct Compiler {
    code: String,
    labels: usize,
    /// Each variable of the function at hand, with its offset from FP.
    frame: Vec<(String, i64)>,
}

impl Compiler {
    fn add(&mut self, code: &str) {
        self.code += &format!("{code}\n");
    }

    fn push(&mut self, operand: &str) {
        self.add(&format!("(move (0 SP) {operand}) (add SP SP ONE)"));
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn place(&self, name: &Data) -> String {
        format!("({} FP)", self.frame.iter().find(|(own, _)| *own == name.to_string()).unwrap().1)
    }

    /// Leaves the value just above the stack.
    fn value(&mut self, expression: &Data) {
        self.expression(expression);
        self.add("(sub SP SP ONE)");
    }

    fn expression(&mut self, expression: &Data) {
        let names = [("+", "add"), ("-", "sub"), ("*", "mul"), ("div", "div"), ("mod", "mod"), ("=", "equal")];
        let names = [&names[..], &[("<", "lt"), ("<=", "le"), (">", "gt"), (">=", "ge")]].concat();
        match (expression.name(), expression.form()) {
            (Some("true"), _) => self.push("#t"),
            (Some("false"), _) => self.push("#f"),
            (Some(_), _) => self.push(&self.place(expression)),
            (_, None) => self.push(&expression.to_string()),
            (_, Some(("not", [operand]))) => {
                self.expression(operand);
                self.add("(lnot (-1 SP) (-1 SP))");
            }
            (_, Some((word @ ("and" | "or"), operands))) => {
                let (end, (start, combine, is_decided)) = (
                    self.label(),
                    if word == "and" {
                        ("#t", "land", "(lnot (0 SP) (-1 SP))")
                    } else {
                        ("#f", "lor", "(move (0 SP) (-1 SP))")
                    },
                );
                self.push(start);
                for operand in operands {
                    self.value(operand);
                    self.add(&format!("({combine} (-1 SP) (-1 SP) (0 SP)) {is_decided} (branch (0 SP) {end})"));
                }
                self.add(&format!("(label {end})"));
            }
            (_, Some((head, operands))) => {
                operands.iter().for_each(|operand| self.expression(operand));
                match names.iter().find(|(own, _)| *own == head) {
                    Some((_, name)) => self.add(&format!("(sub SP SP ONE) ({name} (-1 SP) (-1 SP) (0 SP))")),
                    None => {
                        self.add(&format!("(jsr (0 SP) fun:{head}) (sub SP SP {})", operands.len()));
                        self.push("RESULT");
                    }
                }
            }
        }
    }

    fn statement(&mut self, statement: &Data) {
        let [here, there, end] = [(); 3].map(|()| self.label());
        match statement.form().unwrap() {
            ("print", [text @ Data::Text(_)]) => self.add(&format!("(print-string {text})")),
            ("print", [value]) => {
                self.value(value);
                self.add("(print-val (0 SP))");
            }
            ("set", [name, value]) => {
                self.value(value);
                self.add(&format!("(move {} (0 SP))", self.place(name)));
            }
            ("iif", [test, then, otherwise]) => {
                self.value(test);
                self.add(&format!("(branch (0 SP) {here})"));
                self.statement(otherwise);
                self.add(&format!("(jump {end}) (label {here})"));
                self.statement(then);
            }
            ("while", [test, body @ ..]) => {
                self.add(&format!("(label {here})"));
                self.value(test);
                self.add(&format!("(branch (0 SP) {there}) (jump {end}) (label {there})"));
                body.iter().for_each(|inner| self.statement(inner));
                self.add(&format!("(jump {here})"));
            }
            ("return", [value]) => {
                self.value(value);
                self.add("(move RESULT (0 SP)) (move SP FP) (move FP (1 SP)) (jump (0 SP))");
            }
            (_, body) => body.iter().for_each(|inner| self.statement(inner)),
        }
        self.add(&format!("(label {end})"));
    }

    fn function(&mut self, name: &str, parameters: &[Data], vars: &[Data]) {
        self.frame = parameters.iter().map(Data::to_string).zip(-(parameters.len() as i64)..).collect();
        self.add(&format!("(label fun:{name}) (move (1 SP) FP) (move FP SP) (add SP SP 2)"));
        for (binding, offset) in vars[0].items().unwrap().iter().zip(2..) {
            let (name, start) = binding.form().unwrap();
            self.push(&start[0].to_string());
            self.frame.push((name.into(), offset));
        }
        vars[1..].iter().for_each(|statement| self.statement(statement));
        self.add("(halt)");
    }
}

fn compile(text: &str) -> String {
    let mut compiler = Compiler::default();
    compiler.add("(jsr (0 SP) fun:main) (halt)");
    for form in Data::read(text) {
        match form.form().unwrap() {
            ("fun", [head, vars]) => {
                compiler.function(head.form().unwrap().0, head.form().unwrap().1, vars.form().unwrap().1)
            }
            (_, vars) => compiler.function("main", &[], vars),
        }
    }
    compiler.code + "(const ONE UNIT) (const UNIT 1) (data RESULT 0) (data FP 0) (data SP STACK) (label STACK)"
}

#[test]
fn a_compiled_program_does_on_our_machine_what_it_does_in_bigstep() {
    let (printed, failed) = (Tally::default(), Tally::default());
    holds(600, any::<(u64, bool)>(), |(seed, functions)| {
        let text = generate(Lang::Simp, Flavour::Course { transput: false, functions, converts: false }, seed).text();
        let options = Options { course: true, max_steps: Some(5_000), ..Options::default() };
        let job = Program { lang: Lang::Simp, text: text.clone(), x: None }.checked(options.variant(), options);
        let seen = Seen::of(job.unwrap_or_else(|error| panic!("{error}\n{text}")), INPUT, options);
        if seen.end.as_ref().is_err_and(|error| !error.contains("by zero")) {
            return;
        }
        let Ok(cells) = assemble(&Data::read(&compile(&text))).result else { panic!("{text}") };
        let ran = run(contents(&cells), 10_000_000);
        let has_failed = matches!(&ran.stop, Some(Stop::Error(_, why)) if why.contains("zero"));
        assert!(
            ran.output == seen.output && has_failed == seen.end.is_err() && (has_failed || ran.stop.is_none()),
            "{text}"
        );
        if has_failed { &failed } else { &printed }.add();
    });
    printed.is_at_least(400, "programs ran to their end");
    failed.is_at_least(1, "programs divided by zero");
}

#[test]
fn each_error_of_the_assembler_has_its_word() {
    for (text, word) in [
        ("(label A) (const A 1)", "duplicate"),
        ("(data A B)", "undefined"),
        ("(const A B) (const B A)", "circular"),
        ("(const A 1) (move A 2)", "incorrect"),
        ("(label A) (print-val (0 A))", "incorrect"),
    ] {
        assert_eq!(assemble(&Data::read(text)).result.err().map(|objection| objection.word), Some(word), "{text}");
    }
    let cells = assemble(&Data::read("(move (A B) L) (data A A) (data B (2 L)) (label L) (lit A) #t (const C D)"))
        .result
        .ok()
        .unwrap();
    assert_eq!(Data::list(contents(&cells)).to_string(), "((move (1 (2)) 4) 1 4 4 1 #t)");
}
