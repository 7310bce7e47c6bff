//! The parts of which the [enumerator](crate::harness::enumerator) makes programs of C--.

use crate::harness::enumerator::{Kit, Trial};
use crate::rulebook::form::Sort::{Expression, Function, Operator, Statement, Type, Value, Variable};

pub static KIT: Kit = Kit {
    functions: "
        int three() { return 3; }
        void nothing() {}
        int say(int n) { printInt(n); return n; }
        void tell(int n) { printInt(n); }
        int bump(int a) { a++; return a; }
        int down(int a) { if (a > 0) down(a - 1); else {} printInt(a); return a; }
        double half(double x) { return x / 2.0; }
        bool same(bool p) { return p; }
        bool odd(int n) { return true; }
        int pick(bool p, int q) { return q; }
        double scale(int p, double q) { return q; }
        int minus(int b, int a) { return b - a; }
        double ratio(int p, double q) { printInt(p); return q / 4.0; }
        int last(int p, int q, int r) { printInt(p); printInt(q); return r; }",
    frames: &[
        "hole;",
        "int run() { hole; return 9; } printInt(run());",
        "double run() { hole; return 9.5; } printDouble(run());",
        "bool run() { hole; return false; } if (run()) printInt(1); else printInt(0);",
        "void run() { hole; } run();",
    ],
    bare_program: "int main() { hole }",
    places: &[
        "{ hole; 1; 2; }",
        "{ 1; hole; 2; }",
        "{ 1; 2; hole; }",
        "if (false) hole; else {}",
        "if (true) {} else hole;",
        "while (false) hole;",
        "return 0; hole;",
    ],
    to_run: TO_RUN,
    to_check: TO_CHECK,
};

/// The parts read, change, shadow and return `a`. In the focus, it starts as 2.
#[rustfmt::skip]
const TO_RUN: Trial = Trial {
    parts: &[
        (Expression, &["3", "0", "0 - 7", "a", "a++", "say(a)"]),
        (Expression, &["0.1", "0.0", "0.0 / 0.0", "1.0 / 0.0", "d", "d = d * 4.0"]),
        (Expression, &["true", "false", "c", "c = false", "a < 4", "a++ < 4", "a-- > 4", "say(a) < 4"]),
        (Expression, &["tell(a)"]),
        (Statement, &[
            "{}", "printInt(a);", "a++;", "c = false;", "int a = 5;", "int a;", "int b = a++;", "return a;",
            "{ printInt(a); a++; }", "{ int a = 5; printInt(a); }", "{ a++; int a = 7; }",
            "{ a++; if (a > 3) return a; else {} }", "if (a < 3) a = 6; else a++;", "while (a < 3) a++;",
        ]),
        (Value, &["3", "0"]), (Value, &["0.1", "0.0"]), (Value, &["true", "false"]),
        (Variable, &["a", "b", "unset"]), (Variable, &["d"]), (Variable, &["c"]),
        (Type, &["int"]), (Type, &["double"]), (Type, &["bool"]),
        (Function, &["say", "bump", "down"]), (Function, &["three"]), (Function, &["nothing"]), (Function, &["tell"]),
        (Function, &["half"]), (Function, &["same"]), (Function, &["minus"]), (Function, &["ratio"]), (Function, &["last"]),
        (Operator, &["+"]), (Operator, &["-"]), (Operator, &["*"]), (Operator, &["/"]), (Operator, &["<"]),
        (Operator, &["<="]), (Operator, &[">"]), (Operator, &[">="]), (Operator, &["=="]), (Operator, &["!="]),
    ],
    stand_ins: &[
        ("3", &["b"]),
        ("0 - 7", &["b ‹+¦*¦/¦-› a"]),
        ("a++", &["++a", "a = a ‹+¦-¦*› 2", "a--", "--a", "a = ‹7¦b›"]),
        ("say(a)", &["a = ‹a * 3¦a + a¦7¦b›", "a--", "--a", "++a"]),
        ("0.0 / 0.0", &["d ‹+¦-¦*› d"]),
        ("d = d * 4.0", &["d++", "++d", "d--", "--d", "d = 2.5", "half(d)"]),
        ("true", &["‹a¦2› ‹<¦<=¦!=› ‹9¦b›", "‹9¦b› ‹>¦>=› ‹a¦2›", "‹a == a¦2 == 2›"]),
        ("false", &["‹a¦2› ‹>¦>=¦==› ‹9¦b›", "‹9¦b› ‹<¦<=› ‹a¦2›", "‹a != a¦2 != 2›"]),
        // A loop can end on these two, and the second changes a variable while it is true.
        ("a < 4", &["a <= 3", "‹4 >¦3 >=¦4 !=¦2 ==› a"]),
        ("a++ < 4", &[
            "‹a++¦++a¦(a = a + 1)› ‹<¦<=¦!=› 4", "4 ‹>¦>=› ‹a++¦++a¦(a = a + 1)›", "‹a--¦--a¦(a = a - 1)› ‹>¦>=¦!=› 0",
            "0 ‹<¦<=› ‹a--¦--a¦(a = a - 1)›", "a++ == 2", "‹++a¦(a = a + 1)› == 3", "‹a--¦--a¦(a = 7)› ‹<¦<=¦!=› 9",
            "9 ‹>¦>=› (a = 7)", "(a = 7) == 7", "(c = false) ‹|| true¦== false¦!= true›",
        ]),
        ("a-- > 4", &[
            "‹a++¦++a¦a--¦--a¦(a = 7)› ‹>¦>=¦==› 9", "9 ‹<¦<=› ‹a++¦++a¦a--¦--a¦(a = 7)›", "(a = 7) != 7", "‹a++¦a--› != 2",
        ]),
        ("say(a) < 4", &["say(a) ‹<= 3¦!= 4¦== 2›", "‹4 >¦3 >=› say(a)", "same(c)", "(a = 3) ‹< 4¦<= 3¦== 3¦> 0›"]),
        ("printInt(a);", &["say(a);", "a = ‹a * 3¦a + a¦7¦b›;", "a--;", "--a;"]),
        ("a++;", &["++a;", "a = a + 1;", "a = 4;", "a--;", "--a;", "a = a - 1;"]),
        ("int a = 5;", &["bool c = false;"]),
        ("int a;", &["bool c;"]),
        ("int b = a++;", &["int b = ‹++a¦a = a + 1¦a = 4¦a--¦5›;", "bool z = c = false;", "int b;"]),
        ("return a;", &["return ‹3¦c›;"]),
        ("{ printInt(a); a++; }", &["{ ‹say(a); ¦›‹a++¦++a¦a = a + 1¦a = 4¦c = false›; }"]),
        ("{ int a = 5; printInt(a); }", &["{ ‹int a = 5;¦int a; a = 5;¦bool c = false;› }"]),
        ("{ a++; int a = 7; }", &["{ ‹a++¦++a¦a = a + 1¦a = 4›; ‹int a = 7;¦int a; a = 7;› }", "{ c = false; bool c = true; }"]),
        ("{ a++; if (a > 3) return a; else {} }", &[
            "{ ‹a++¦++a¦a = a + 1›; ‹if¦while› (‹a > 3¦3 < a¦4 <= a¦a == 4›) return a; }", "{ return a; }",
        ]),
        ("if (a < 3) a = 6; else a++;", &["if (‹a < 3¦a <= 2¦3 > a¦a == 2¦c›) ‹a = 6; else a = 4;¦a++; else a;›"]),
        ("while (a < 3) a++;", &["while (‹a < 3¦a <= 2¦3 > a¦a == 2›) { ‹a++¦++a¦a = a + 1¦a = 4›; }", "while (c) c = false;"]),
    ],
    scopes: "
        int a = 1; int b = 8; double d = 0.5; bool c = false; int unset;
        {
          int a = 2; double d = 0.1; bool c = true;
          { hole; printInt(a); printInt(b); printDouble(d); if (c) printInt(1); else printInt(0); }
          printInt(a); printDouble(d); if (c) printInt(1); else printInt(0);
        }
        printInt(a); printInt(b); printDouble(d); if (c) printInt(1); else printInt(0);",
    keeps: &["a"],
    uses_of_expression: &["printInt(hole);", "printDouble(hole);", "if (hole) printInt(1); else printInt(0);", "hole;"],
    uses_of_statement: &["hole;"],
};

/// Nothing declares `n`, unless the focus does. `gone` is of a block that has ended.
#[rustfmt::skip]
const TO_CHECK: Trial = Trial {
    parts: &[
        (Expression, &["a"]), (Expression, &["0.5"]), (Expression, &["false"]), (Expression, &["nothing()"]),
        (Expression, &["n"]),
        (Statement, &["1;"]), (Statement, &["n;"]), (Statement, &["int n;"]), (Statement, &["bool a;"]),
        (Statement, &["bool c;"]), (Statement, &["a = 1;"]), (Statement, &["return 1;"]), (Statement, &["return true;"]),
        (Value, &["1"]), (Value, &["0.5"]), (Value, &["true"]), (Value, &["false"]),
        (Variable, &["a"]), (Variable, &["d"]), (Variable, &["c"]), (Variable, &["n"]), (Variable, &["gone"]),
        (Type, &["int"]), (Type, &["double"]), (Type, &["bool"]), (Type, &["void"]),
        (Function, &["bump"]), (Function, &["three"]), (Function, &["nothing"]), (Function, &["half"]),
        (Function, &["same"]), (Function, &["scale"]), (Function, &["last"]), (Function, &["nobody"]),
        (Function, &["odd"]), (Function, &["pick"]),
        (Operator, &["+"]), (Operator, &["-"]), (Operator, &["*"]), (Operator, &["/"]), (Operator, &["<"]),
        (Operator, &["<="]), (Operator, &[">"]), (Operator, &[">="]), (Operator, &["=="]), (Operator, &["!="]),
    ],
    stand_ins: &[
        ("a", &["1"]), ("0.5", &["d"]), ("false", &["c", "1 ‹<¦<=¦>¦>=¦==¦!=› 2"]),
        ("1;", &["a;", "a = a;", "c;", "{}", "three();"]), ("n;", &["a = n;", "int z = n;", "n++;", "return n;"]),
        ("int n;", &["int n = ‹1¦a›;", "bool n‹¦ = c›;"]), ("bool c;", &["bool c = true;"]),
        ("bool a;", &["bool a = ‹true¦c›;", "int a‹¦ = 1›;"]),
        ("a = 1;", &["a++;", "++a;", "int z = a;"]), ("return 1;", &["return a;"]), ("return true;", &["return c;"]),
    ],
    scopes: "int a = 1; double d = 0.5; bool c = true; { int gone = 1; } hole;",
    keeps: &[],
    uses_of_expression: &["hole;", "int z = hole;", "double z = hole;", "bool z = hole;", "{ hole; }"],
    uses_of_statement: &["hole;", "hole; n;", "hole; int n;", "hole; int z = n;", "hole; int z = a;", "{ hole; }"],
};
