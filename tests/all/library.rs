//! The public interface, as a program that embeds it would use it. Every later release must pass this.

use std::io;

use bigstep::{
    Assignment, Buffer, CallBy, Engine, ErrorKind, Host, Int, Interrupt, Lang, Options, Session, Type, Value,
};

#[test]
fn loading_looking_and_undoing() {
    let (mut session, mut host) = (Session::new(Options::default()), Buffer::default());
    let reply = session.load("square.xy", "y := x * x; write y;", Some(Int::from(-12)), &mut host).unwrap();
    assert_eq!(reply.changed().iter().map(|variable| variable.name()).collect::<Vec<_>>(), ["x", "y"]);
    assert_eq!((host.output(), session.language()), ("144\n", Lang::Xy));
    let y = session.variable("y").unwrap();
    assert_eq!((y.ty(), y.value()), (Type::Int, Some(&Value::Int(144.into()))));
    assert!(session.undo() && !session.undo() && session.variables().next().is_none());
}

#[test]
fn options_and_errors() {
    let mut options = Options::default();
    (options.call, options.engine, options.assign) = (CallBy::Name, Engine::Rules, Some(Assignment::Eager));
    let (mut session, host) = (Session::new(options), &mut Buffer::default());
    let reply = session.enter("int zero(int a) { return 0; } zero(1 / 0)", host).unwrap();
    assert_eq!(reply.value().map(Value::to_string).as_deref(), Some("0"));
    session.options_mut().call = CallBy::Value;
    let error = session.enter("\n zero(1 / 0)", host).unwrap_err();
    assert_eq!(
        (error.kind(), error.message(), error.position()),
        (ErrorKind::Interpreter, "division by zero", Some((2, 7)))
    );
    session.pin_language(Some(Lang::Simp));
    assert_eq!(session.enter("y := 1;", host).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_deep_entry_needs_no_large_stack_of_the_caller() {
    let work = || {
        let entry = format!("int f() {{ return {}1{}; }} f()", "1 + (".repeat(9_000), ")".repeat(9_000));
        Session::new(Options::default()).enter(&entry, &mut Buffer::default()).unwrap().value().unwrap().to_string()
    };
    assert_eq!(std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap(), "9001");
}

struct Impatient(Interrupt);

impl Host for Impatient {
    fn write(&mut self, _: &str) -> io::Result<()> {
        self.0.raise();
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        Ok(None)
    }
}

#[test]
fn an_interrupt_stops_one_run_at_the_same_place_on_both_engines() {
    for entry in ["while (true) printInt(x++);", "int f() { printInt(1); return f(); } x = f();"] {
        let [fast, definition] = [Engine::Closures, Engine::Rules].map(|engine| {
            let mut session = Session::new(Options::default());
            session.options_mut().engine = engine;
            let host = &mut Impatient(session.interrupt());
            session.enter("int x = 1;", host).unwrap();
            let error = session.enter(entry, host).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Interrupted);
            assert_eq!(session.enter("while (x < 3) x++;", host).unwrap().to_string(), "x = 3\n");
            error.to_string()
        });
        assert_eq!(fast, definition);
    }
}
