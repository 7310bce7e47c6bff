//! Topics: the named rules of the languages.
//!
//! They are listed from basic to advanced, and a program is *about* the last one that it depends on. So programs
//! can be tried in an order in which each needs only what has been seen to work, and that topic is the first suspect.

macro_rules! topics {
    ($($variant:ident $name:literal $rule:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Topic { $($variant),* }

        const TABLE: &[(Topic, &str, &str)] = &[$((Topic::$variant, $name, $rule)),*];
    };
}

topics! {
    Unexplained "unexplained" "A program gives the right result. No experiment tied this fault to one rule."
    StandardError "standard-error" "A good program writes nothing to standard error."
    OutputLayout "output-layout" "Output has the line breaks and spaces that the program prints, and no byte-order mark."
    DoubleFormat "double-format" "A double is printed with a point and no needless zeros: `2.0` and `0.5`."
    ErrorHeading "error-heading" "An error is reported with the words TYPE ERROR or INTERPRETER ERROR, as it is one or the other."

    Printing "printing" "A program's result is printed as it is written."
    Strings "strings" "`print` prints a string as it is written."
    Variables "variables" "A variable has the value that it was given."
    InputX "input-x" "`x` starts as X, which may be negative."
    Assignment "assignment" "An assignment replaces the value of one variable, and of no other."
    Addition "addition" "`+` adds."
    Subtraction "subtraction" "`-` takes its right operand from its left."
    Negative "negative-numbers" "An integer can be negative."
    Multiplication "multiplication" "`*` multiplies."
    Division "division" "Dividing two integers gives an integer."
    Remainder "remainder" "The remainder is what division leaves over."
    Rounding "rounding" "Integer division rounds toward zero."
    BigIntegers "big-integers" "Integers have no fixed width."
    Doubles "doubles" "A `double` has a fraction, and may be written with an exponent."
    DoubleArithmetic "double-arithmetic" "Arithmetic on `double`s is that of IEEE 754, in 64 bits."
    Blocks "blocks" "Statements in a block run in order, and what they assign lasts after it."
    EmptySeq "empty-seq" "`(seq)` does nothing."
    If "if" "`if` runs the one branch that its condition chooses."
    BoolLiterals "bool-literals" "`true` and `false` are the two truth values."
    TruthValues "truth-values" "Any value but 0 is true."
    DanglingElse "dangling-else" "An `else` goes with the nearest `if`."
    Ordering "ordering" "`<`, `>`, `<=` and `>=` compare two numbers."
    StrictBoundary "strict-boundary" "`<` and `>` are false for equal operands."
    InclusiveBoundary "inclusive-boundary" "`<=` and `>=` are true for equal operands."
    Equality "equality" "Two numbers are equal if they have the same value."
    BoolEquality "bool-equality" "`==` and `!=` also compare two `bool`s."
    DoubleComparison "double-comparison" "`double`s are compared exactly, fractions and all."
    NegativeZero "negative-zero" "`0.0 * (0.0 - 1.0)` is a zero with a sign, and compares as equal to `0.0`."
    Not "not" "Not turns true into false, and false into true."
    Logic "and-or" "And is true if both operands are; or is true if either is."
    ManyOperands "many-operands" "`and` and `or` take any number of operands; `(and)` is true and `(or)` is false."
    TruthAsNumber "truth-as-number" "Comparisons, `!`, `&&` and `||` give 1 or 0."
    Precedence "precedence" "From loosest to tightest, the operators are `||`, `&&`, comparisons, `+ -` and `* /`."
    Grouping "grouping" "Operators of one level group to the left."
    Increment "increment" "`++` adds one to a variable, and `--` takes one away."
    DoubleIncrement "double-increment" "`++` and `--` also work on a `double`."
    IncrementValue "increment-value" "`x++` and `x--` give the old value, and `++x` and `--x` the new."
    AssignmentValue "assignment-value" "An assignment is an expression, whose value is the one assigned."
    While "while" "`while` tests its condition before every round, and stops as soon as it is false."
    For "for" "`for (i <- a .. b) s` means `i := a; while (i <= b) { s i := i + 1; }`."
    Input "input" "A read takes the next number from the input."
    SeveralNames "several-names" "One declaration can declare several variables."
    Shadowing "shadowing" "A block is a scope: its variables hide those outside it, until it ends."
    LoopScope "loop-scope" "Every round of a loop has a new scope, which ends with the round."
    BranchScope "branch-scope" "A branch or a loop's body is a scope even without braces, and ends no other."
    Calls "calls" "A call runs the function's body and has the value that it returns; then the caller goes on."
    VoidFunctions "void-functions" "A `void` function ends when its last statement has run."
    Arguments "arguments" "Each parameter gets the argument in its own position."
    FunctionOrder "function-order" "A function can be called before the place where it is defined."
    NameSpaces "name-spaces" "A variable may have the name of a function."
    FunctionScope "function-scope" "A call has variables of its own, and its arguments are evaluated among the caller's."
    ParameterCopy "parameter-copy" "Assigning to a parameter changes nothing of the caller's."
    EarlyReturn "early-return" "`return` ends the function at once, from any depth of blocks and branches."
    ReturnInLoop "return-in-loop" "`return` in a loop ends the loop and the function, in whichever round it comes."
    VoidReturn "void-return" "In a `void` function, `return f();` makes the call and then returns."
    MainEnd "main-end" "`main` may end without `return`."
    MainResult "main-result" "`return e;` evaluates `e` in `main` too, though nothing uses its value."
    Recursion "recursion" "A function may call itself, and each call has its own variables."
    ConditionEffects "condition-effects" "A condition is evaluated once for each test, and its effects last."
    OperandEffects "operand-effects" "An operand is evaluated once, and its effects last."
    CallByValue "call-by-value" "Each argument is evaluated exactly once, before the call."
    OperandOrder "operand-order" "The left operand is evaluated before the right."
    ArgumentOrder "argument-order" "Arguments are evaluated from left to right."
    ShortCircuit "short-circuit" "And and or evaluate their right side only if the left does not decide."
    ConvertOperand "convert-operand" "An `int` beside a `double` is converted to a `double`."
    ConvertPrint "convert-print" "`printDouble` converts an `int`, and prints it as a `double`."
    ConvertInitialiser "convert-initialiser" "An `int` that initialises a `double` is converted."
    ConvertAssignment "convert-assignment" "An `int` that is assigned to a `double` is converted."
    ConvertArgument "convert-argument" "An `int` that is passed as a `double` is converted."
    ConvertResult "convert-result" "An `int` that is returned as a `double` is converted."
    ConvertedValue "converted-value" "An assignment to a `double` has the converted value, so `(d = 1) / 2` is 0.5."
    ConvertInside "convert-inside" "Conversions also happen inside `&&`, `||`, conditions, branches, loops and blocks."
    Comments "comments" "`//` and `#` start a comment to the end of the line, and `/* */` encloses one."
    Names "names" "A name may have digits and `_`, and may start like a keyword."
    DivisionByZero "division-by-zero" "Dividing by zero is an error."
    Uninitialized "uninitialized" "Reading a variable that has no value is an error."
    OwnInitialiser "own-initialiser" "A variable is in scope in its own initialiser, without a value."
    FreshVariable "fresh-variable" "A declaration without a value leaves none, whatever the name held before."
    LazyAssignment "lazy-assignment" "An error in an assigned value is raised only if the value is needed."
    LongLoop "long-loop" "A loop can go round any number of times."

    Undeclared "undeclared" "A variable must be declared."
    OutOfScope "out-of-scope" "A variable is visible only from its declaration to the end of its scope."
    DeclaredTwice "declared-twice" "A name is declared once in a scope, which a function's parameters share with its body."
    VoidVariable "void-variable" "No variable or parameter is `void`."
    UndefinedFunction "undefined-function" "A function that is called must be defined."
    DefinedTwice "defined-twice" "No two functions have one name, nor has one the name of a built-in."
    ArgumentCount "argument-count" "A call has as many arguments as the function has parameters."
    Main "main" "A program has `int main()`, with no parameters."
    ReturnPlace "return-place" "Every function ends with `return`, and there is none outside a function."
    Kinds "numbers-and-conditions" "A number is not a condition, and a condition is not a number."
    InitialiserType "initialiser-type" "An initialiser must suit the type of its variable."
    AssignmentType "assignment-type" "An assigned value must suit the type of its variable."
    ArgumentType "argument-type" "An argument must suit the type of its parameter."
    ResultType "result-type" "A returned value must suit the type of its function."
    ConditionType "condition-type" "The condition of `if` or `while` is a `bool`."
    ArithmeticOperands "arithmetic-operands" "`+`, `-`, `*` and `/` take two numbers."
    OrderingOperands "ordering-operands" "`<`, `>`, `<=` and `>=` take two numbers."
    EqualityOperands "equality-operands" "`==` and `!=` take two numbers or two `bool`s."
    LogicOperands "logic-operands" "`&&` and `||` take two `bool`s."
    IncrementOperand "increment-operand" "`++` and `--` take an `int` or a `double`."
    NotAVariable "not-a-variable" "Only a variable can be assigned to, incremented or decremented."
    TypeOfOperation "type-of-operation" "Arithmetic is `double` if either operand is, and a comparison is `bool`."
    TypeOfAssignment "type-of-assignment" "An assignment or an increment has the type of its variable."
    TypeOfCall "type-of-call" "A call has the type of its function's result."
    CheckedEverywhere "checked-everywhere" "Every part of a program is checked before it runs, even code that never runs."
}

impl Topic {
    pub fn named(name: &str) -> Option<Topic> {
        TABLE.iter().find(|row| row.1 == name).map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn usual_rule(self) -> &'static str {
        TABLE[self as usize].2
    }

    /// Whether it is about how an interpreter behaves on any program. No program can avoid such a topic.
    pub fn is_conduct(self) -> bool {
        (Topic::StandardError..Topic::Printing).contains(&self)
    }

    /// Whether it can be taken out of a program by changing an expression, with the statements left to run as they did.
    pub fn is_of_expressions(self) -> bool {
        let ranges = [
            Topic::Addition..=Topic::DoubleArithmetic,
            Topic::Ordering..=Topic::AssignmentValue,
            Topic::ConditionEffects..=Topic::ConvertInside,
        ];
        ranges.iter().any(|range| range.contains(&self))
    }

    pub fn is_conversion(self) -> bool {
        (Topic::ConvertOperand..=Topic::ConvertInside).contains(&self)
    }
}

/// A set of topics, one bit each. Of two sets, the lesser lacks the most advanced topic in which they differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Topics(u128);

impl Topics {
    pub fn add(&mut self, topic: Topic) {
        self.0 |= 1 << topic as u32;
    }

    pub fn add_if(&mut self, condition: bool, topic: Topic) {
        if condition {
            self.add(topic);
        }
    }

    pub fn has(self, topic: Topic) -> bool {
        self.0 >> topic as u32 & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn with(self, other: Topics) -> Topics {
        Topics(self.0 | other.0)
    }

    pub fn shared_with(self, other: Topics) -> Topics {
        Topics(self.0 & other.0)
    }

    pub fn is_within(self, other: Topics) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    /// From basic to advanced.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Topic> {
        TABLE.iter().map(|row| row.0).filter(move |&topic| self.has(topic))
    }
}

impl FromIterator<Topic> for Topics {
    fn from_iter<I: IntoIterator<Item = Topic>>(topics: I) -> Topics {
        Topics(topics.into_iter().fold(0, |bits, topic| bits | 1 << topic as u32))
    }
}
