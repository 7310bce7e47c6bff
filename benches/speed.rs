//! The figures for running and for long texts in `docs/performance.md`: run `cargo bench --bench speed`.
//!
//! Times are of whole processes, best of several runs, with the peers run in turn beside bigstep.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

const BIGSTEP: &str = env!("CARGO_BIN_EXE_bigstep");
const ROUNDS: usize = 5;

/// Each with its X.
const PROGRAMS: [(&str, &str); 9] = [
    ("collatz.xy", "300000"),
    ("abundant.simp", ""),
    ("calls.cc", ""),
    ("deep.cc", ""),
    ("ackermann.cc", ""),
    ("tak.cc", ""),
    ("mandelbrot.cc", ""),
    ("dividing.cc", ""),
    ("printing.cc", ""),
];

/// A command line.
type Words = Vec<String>;

struct Bench {
    scratch: tempfile::TempDir,
    lua: Option<String>,
    luajit: Option<String>,
    python: Option<String>,
    gcc: Option<String>,
    time: Option<String>,
    misses: usize,
}

fn main() -> ExitCode {
    // `cargo test --all-targets` builds and runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let mut bench = Bench {
        scratch: tempfile::tempdir().expect("a scratch folder"),
        lua: peer(&["lua5.4"], "-v", "lua5.4"),
        luajit: peer(&["luajit"], "-v", "luajit"),
        // The system's Python is built with optimisations that others on the path may lack.
        python: peer(&["/usr/bin/python3", "python3"], "--version", "python3"),
        gcc: peer(&["gcc"], "--version", "gcc"),
        time: peer(&["/usr/bin/time"], "--version", "time"),
        misses: 0,
    };
    bench.programs();
    bench.course_xy();
    bench.big_product();
    bench.start_up();
    bench.growth();
    bench.stepper();
    println!("\n{} targets missed", bench.misses);
    ExitCode::from(u8::from(bench.misses > 0))
}

fn peer(names: &[&str], flag: &str, package: &str) -> Option<String> {
    let found = names.iter().find(|name| Command::new(name).arg(flag).output().is_ok_and(|ran| ran.status.success()));
    if found.is_none() {
        println!("{} is missing, so its figures are left out: `apt-get install {package}`", names[0]);
    }
    found.map(|name| name.to_string())
}

fn program(name: &str) -> String {
    format!("{}/benches/programs/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn words(all: &[&str]) -> Words {
    all.iter().filter(|word| !word.is_empty()).map(|word| word.to_string()).collect()
}

fn ratio(ours: Option<f64>, theirs: Option<f64>) -> Option<f64> {
    Some(ours? / theirs?)
}

fn seconds(time: Option<f64>) -> String {
    time.map_or("-".into(), |time| format!("{time:.3}"))
}

impl Bench {
    fn file(&self, name: &str, text: &str) -> String {
        let path = self.scratch.path().join(name);
        std::fs::write(&path, text).expect("a scratch file");
        path.display().to_string()
    }

    /// The time that `command` takes, and its output.
    fn run(&self, command: &Words, input: Option<&str>) -> (f64, Vec<u8>) {
        let out = self.scratch.path().join("output");
        let stdin = input.map_or(Stdio::null(), |path| std::fs::File::open(path).expect("the input").into());
        let mut process = Command::new(&command[0]);
        process.args(&command[1..]).stdin(stdin).stdout(std::fs::File::create(&out).expect("a scratch file"));
        let start = Instant::now();
        assert!(process.status().expect("it starts").success(), "{command:?} failed");
        (start.elapsed().as_secs_f64(), std::fs::read(out).expect("the output"))
    }

    /// The best time of each command that exists. All must print the same.
    fn race<const N: usize>(&self, commands: [Option<Words>; N], rounds: usize) -> [Option<f64>; N] {
        let (mut best, mut agreed) = ([None::<f64>; N], None);
        for _ in 0..rounds {
            for (command, best) in commands.iter().zip(&mut best) {
                let Some(command) = command else { continue };
                let (time, output) = self.run(command, None);
                assert!(*agreed.get_or_insert_with(|| output.clone()) == output, "{command:?} prints something else");
                *best = Some(best.map_or(time, |best| best.min(time)));
            }
        }
        best
    }

    /// Peak resident memory, in MB.
    fn memory(&self, command: &Words, input: Option<&str>) -> Option<f64> {
        let report = self.file("memory", "");
        self.run(&[words(&[self.time.as_ref()?, "-f", "%M", "-o", &report]), command.clone()].concat(), input);
        Some(std::fs::read_to_string(report).ok()?.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
    }

    fn target(&mut self, what: &str, figure: Option<f64>, most: f64) {
        let Some(figure) = figure else { return };
        self.misses += usize::from(figure > most);
        println!("  {what:58}{figure:8.2}   at most {most:<5} {}", if figure > most { "MISSED" } else { "ok" });
    }

    /// The C-- program as C, compiled with `gcc -O2`. C has no way to print a double as briefly as the others do.
    fn compiled(&self, name: &str) -> Option<Words> {
        let gcc = self.gcc.as_ref().filter(|_| name.ends_with(".cc") && name != "dividing.cc")?;
        let prelude = "#include <stdio.h>\n#define printInt(n) printf(\"%d\\n\", n)\n";
        let source = self.file("peer.c", &(prelude.to_owned() + &std::fs::read_to_string(program(name)).ok()?));
        let binary: PathBuf = Path::new(&source).with_extension("bin");
        self.run(&words(&[gcc, "-O2", "-o", binary.to_str()?, &source]), None);
        Some(words(&[binary.to_str()?]))
    }

    fn programs(&mut self) {
        let headings = ["bigstep", "rules", "LuaJIT", "Lua", "CPython", "gcc -O2"];
        println!("{:14}{}   (seconds)", "", headings.map(|heading| format!("{heading:>9}")).concat());
        let mut all = Vec::new();
        for (name, x) in PROGRAMS {
            let stem = name.split('.').next().unwrap_or(name);
            let twin = |peer: &Option<String>, flag, extension| {
                Some(words(&[peer.as_ref()?, flag, &program(&format!("{stem}.{extension}")), x]))
            };
            let has_own_twin = Path::new(&program(&format!("{stem}.luajit"))).exists();
            let ours = |engine| Some(words(&[BIGSTEP, "--engine", engine, &program(name), x]));
            let commands = [
                ours("closures"),
                ours("rules"),
                twin(&self.luajit, "-joff", if has_own_twin { "luajit" } else { "lua" }),
                twin(&self.lua, "", "lua"),
                twin(&self.python, "", "py"),
                self.compiled(name),
            ];
            let times = self.race(commands, ROUNDS);
            println!("{stem:14}{}", times.map(|time| format!("{:>9}", seconds(time))).concat());
            all.push((stem, times));
        }
        println!();
        // The column of a peer, and the most that any one ratio and their geometric mean may be.
        for (column, most, most_mean) in [(2, 1.0, 0.75), (3, 1.1, 0.7), (4, 0.5, 0.5)] {
            let (peer, mut product) = (headings[column], Some(1.0));
            for (stem, times) in &all {
                let ratio = ratio(times[0], times[column]);
                self.target(&format!("{stem}: time / {peer}'s"), ratio, most);
                product = product.zip(ratio).map(|(product, ratio)| product * ratio);
            }
            let mean = product.map(|product| product.powf(1.0 / all.len() as f64));
            self.target(&format!("geometric mean of time / {peer}'s"), mean, most_mean);
        }
    }

    fn course_xy(&mut self) {
        let with = |flag| Some(words(&[BIGSTEP, flag, &program("collatz.xy"), "300000"]));
        let [course, usual] = self.race([with("--course"), with("")], ROUNDS);
        self.target("collatz: time with `--course` / without", ratio(course, usual), 1.3);
    }

    fn big_product(&mut self) {
        let ours = words(&[BIGSTEP, &program("bigproduct.xy"), "50000"]);
        let python = self.python.as_ref().map(|python| words(&[python, &program("bigproduct.py"), "50000"]));
        let [time, theirs] = self.race([Some(ours.clone()), python], ROUNDS);
        self.target(
            &format!("bigproduct: time / CPython's ({} s, {} s)", seconds(time), seconds(theirs)),
            ratio(time, theirs),
            0.3,
        );
        self.target("bigproduct: MB", self.memory(&ours, None), 30.0);
    }

    fn start_up(&mut self) {
        let ours = words(&[BIGSTEP, &self.file("small.cc", "int main() { int x = 1; return x; }")]);
        let [time, theirs] =
            self.race([Some(ours.clone()), self.lua.as_ref().map(|lua| words(&[lua, "-e", "x=1"]))], 300);
        let [a, b] = [time, theirs].map(|time| seconds(time.map(|time| time * 1000.0)));
        self.target(&format!("start-up: time / Lua's ({a} ms, {b} ms)"), ratio(time, theirs), 2.0);
        self.target("start-up: MB", self.memory(&ours, None), 10.0);
    }

    fn growth(&mut self) {
        type Line = fn(usize) -> String;
        let texts: [(&str, &str, Line, &str); 4] = [
            (
                "xy",
                "{ y := 0;\n",
                |i| format!("if (y % 7 < {}) y := (y + {i}) % 1000; else v{i} := y;\n", i % 7),
                "write y; }",
            ),
            (
                "simp",
                "(vars [(y 0)]\n",
                |i| format!("(iif (< y {i}) (set y (mod (+ y {i}) 1000)) (skip))\n"),
                "(print y))",
            ),
            (
                "cc",
                "int main() { int y = 0;\n",
                |i| format!("int v{i} = (y + {i}) / 2; y = v{i} - y * 3 / 4;\n"),
                "printInt(y); }",
            ),
            ("entries", "", |i| format!("int v{i} = {i} * 2;\n"), ""),
        ];
        for (kind, start, line, end) in texts {
            let runs = [10_000, 100_000].map(|lines| {
                let text = format!("{start}{}{end}", (0..lines).map(line).collect::<String>());
                let file = self.file(&format!("{lines}.{kind}"), &text);
                if kind == "entries" { (words(&[BIGSTEP]), Some(file)) } else { (words(&[BIGSTEP, &file]), None) }
            });
            // The two sizes take turns, so that a slow spell of the machine falls on both.
            let mut best = [f64::MAX; 2];
            for _ in 0..2 * ROUNDS {
                for ((command, input), best) in runs.iter().zip(&mut best) {
                    *best = best.min(self.run(command, input.as_deref()).0);
                }
            }
            let ([small, large], memory) = (best, self.memory(&runs[1].0, runs[1].1.as_deref()));
            if kind != "entries" {
                self.target(&format!("100,000 lines of {kind}: seconds"), Some(large), 1.5);
                self.target(&format!("100,000 lines of {kind}: MB"), memory, 450.0);
            }
            self.target(
                &format!("100,000 lines of {kind}: time / that of 10,000 ({large:.2} s)"),
                Some(large / small),
                13.0,
            );
        }
    }

    /// `goto` and `back` near the end of a million steps, timed from sending the command to its answer.
    fn stepper(&mut self) {
        let text = "int f(int n) { return n % 7; }\nint main() { int s = 0; for (int i = 0; i < 170000; i++) { s = s + f(i); } return s; }";
        let command = words(&[BIGSTEP, "debug", &self.file("million.cc", text)]);
        let mut child = Command::new(&command[0])
            .args(&command[1..])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("it starts");
        let (mut stdin, stdout) = (child.stdin.take().expect("a pipe"), child.stdout.take().expect("a pipe"));
        let mut lines = BufReader::new(stdout).lines().map_while(Result::ok);
        for (order, answer) in [("goto 1000000", "step 1,000,000"), ("back", "step 999,999")] {
            let start = Instant::now();
            writeln!(stdin, "{order}").expect("it listens");
            assert!(lines.any(|line| line.starts_with(answer)), "no answer to `{order}`");
            self.target(&format!("stepper: `{order}`, ms"), Some(start.elapsed().as_secs_f64() * 1000.0), 100.0);
        }
        drop(stdin);
        child.wait().expect("it ends");
        self.target("stepper: MB", self.memory(&command, Some(&self.file("orders", "goto 1000000\nback\n"))), 200.0);
    }
}
