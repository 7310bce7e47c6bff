//! Topics: the named rules of the languages.
//!
//! They are listed from basic to advanced, and a program is *about* the last one that it depends on. So programs
//! can be tried in an order in which each needs only what has been seen to work, and that topic is the first suspect.

#[derive(Clone, Copy, PartialEq)]
pub enum Category {
    /// No rule: the fault is not explained.
    Unknown,
    /// How an interpreter behaves on any program. No program can avoid such a topic.
    Conduct,
    /// It can be taken out of a program by changing an expression, with the statements left to run as they did.
    Expression,
    /// The same, for a place where an `int` becomes a `double`.
    Conversion,
    /// Any other rule of running.
    Run,
    /// A value must have the type that its place wants.
    Mismatch,
    /// The type of an expression has to be worked out.
    Inference,
    /// Any other rule of the checker.
    Check,
}

macro_rules! topics {
    ($($variant:ident $category:ident $name:literal $rule:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Topic { $($variant),* }

        const TABLE: &[(Topic, &str, &str, Category)] = &[$((Topic::$variant, $name, $rule, Category::$category)),*];
    };
}

topics! {
    Unexplained Unknown "unexplained" "A program gives the right result. No experiment tied this fault to one rule."
    StandardError Conduct "standard-error" "A good program writes nothing to standard error."
    OutputLayout Conduct "output-layout" "Output has the line breaks and spaces that the program prints, and no byte-order mark."
    DoubleFormat Conduct "double-format" "A double is printed with a point and no needless zeros: `2.0` and `0.5`."
    ErrorHeading Conduct "error-heading" "An error is reported with the words TYPE ERROR or INTERPRETER ERROR, as it is one or the other."

    Printing Run "printing" "A program's result is printed as it is written."
    Strings Run "strings" "`print` prints a string as it is written."
    Variables Run "variables" "A variable has the value that it was given."
    InputX Run "input-x" "`x` starts as X, which may be negative."
    Assignment Run "assignment" "An assignment replaces the value of one variable, and of no other."
    Addition Expression "addition" "`+` adds."
    Subtraction Expression "subtraction" "`-` takes its right operand from its left."
    Negative Expression "negative-numbers" "An integer can be negative."
    Multiplication Expression "multiplication" "`*` multiplies."
    Division Expression "division" "Dividing two integers gives an integer."
    Remainder Expression "remainder" "The remainder is what division leaves over."
    Rounding Expression "rounding" "Integer division rounds toward zero."
    BigIntegers Expression "big-integers" "Integers have no fixed width."
    Doubles Expression "doubles" "A `double` has a fraction, and may be written with an exponent."
    DoubleArithmetic Expression "double-arithmetic" "Arithmetic on `double`s is that of IEEE 754, in 64 bits."
    Blocks Run "blocks" "Statements in a block run in order, and what they assign lasts after it."
    EmptySeq Run "empty-seq" "`(seq)` does nothing."
    If Run "if" "`if` runs the one branch that its condition chooses."
    BoolLiterals Run "bool-literals" "`true` and `false` are the two truth values."
    TruthValues Run "truth-values" "Any value but 0 is true."
    DanglingElse Run "dangling-else" "An `else` goes with the nearest `if`."
    Ordering Expression "ordering" "`<`, `>`, `<=` and `>=` compare two numbers."
    StrictBoundary Expression "strict-boundary" "`<` and `>` are false for equal operands."
    InclusiveBoundary Expression "inclusive-boundary" "`<=` and `>=` are true for equal operands."
    Equality Expression "equality" "Two numbers are equal if they have the same value."
    BoolEquality Expression "bool-equality" "`==` and `!=` also compare two `bool`s."
    DoubleComparison Expression "double-comparison" "`double`s are compared exactly, fractions and all."
    NegativeZero Expression "negative-zero" "`0.0 * (0.0 - 1.0)` is a zero with a sign, and compares as equal to `0.0`."
    Not Expression "not" "Not turns true into false, and false into true."
    Logic Expression "and-or" "And is true if both operands are; or is true if either is."
    ManyOperands Expression "many-operands" "`and` and `or` take any number of operands; `(and)` is true and `(or)` is false."
    TruthAsNumber Expression "truth-as-number" "Comparisons, `!`, `&&` and `||` give 1 or 0."
    Precedence Expression "precedence" "From loosest to tightest, the operators are `||`, `&&`, comparisons, `+ -` and `* /`."
    Grouping Expression "grouping" "Operators of one level group to the left."
    Increment Expression "increment" "`++` adds one to a variable, and `--` takes one away."
    DoubleIncrement Expression "double-increment" "`++` and `--` also work on a `double`."
    IncrementValue Expression "increment-value" "`x++` and `x--` give the old value, and `++x` and `--x` the new."
    AssignmentValue Expression "assignment-value" "An assignment is an expression, whose value is the one assigned."
    InitialiserEffects Expression "initialiser-effects" "What an initialiser assigns to other variables lasts."
    While Run "while" "`while` tests its condition before every round, and stops as soon as it is false."
    For Run "for" "`for (i <- a .. b) s` means `i := a; while (i <= b) { s i := i + 1; }`."
    Input Run "input" "A read takes the next number from the input."
    SeveralNames Run "several-names" "One declaration can declare several variables."
    Shadowing Run "shadowing" "A block is a scope: its variables hide those outside it, until it ends."
    LoopScope Run "loop-scope" "Every round of a loop has a new scope, which ends with the round."
    BranchScope Run "branch-scope" "A branch or a loop's body is a scope even without braces, and ends no other."
    Calls Run "calls" "A call runs the function's body and has the value that it returns; then the caller goes on."
    VoidFunctions Run "void-functions" "A `void` function ends when its last statement has run."
    Arguments Run "arguments" "Each parameter gets the argument in its own position."
    FunctionOrder Run "function-order" "A function can be called before the place where it is defined."
    NameSpaces Run "name-spaces" "A variable may have the name of a function."
    FunctionScope Run "function-scope" "A call has variables of its own, and its arguments are evaluated among the caller's."
    ParameterCopy Run "parameter-copy" "Assigning to a parameter changes nothing of the caller's."
    EarlyReturn Run "early-return" "`return` ends the function at once, from any depth of blocks and branches."
    ReturnInLoop Run "return-in-loop" "`return` in a loop ends the loop and the function, in whichever round it comes."
    VoidReturn Run "void-return" "In a `void` function, `return f();` makes the call and then returns."
    MainEnd Run "main-end" "`main` may end without `return`."
    MainResult Run "main-result" "`return e;` evaluates `e` in `main` too, though nothing uses its value."
    Recursion Run "recursion" "A function may call itself, and each call has its own variables."
    ConditionEffects Expression "condition-effects" "A condition is evaluated once for each test, and its effects last."
    OperandEffects Expression "operand-effects" "An operand is evaluated once, and its effects last."
    CallByValue Expression "call-by-value" "Each argument is evaluated exactly once, before the call."
    OperandOrder Expression "operand-order" "The left operand is evaluated before the right."
    ArgumentOrder Expression "argument-order" "Arguments are evaluated from left to right."
    ShortCircuit Expression "short-circuit" "And and or evaluate their right side only if the left does not decide."
    ConvertOperand Conversion "convert-operand" "An `int` beside a `double` is converted to a `double`."
    ConvertPrint Conversion "convert-print" "`printDouble` converts an `int`, and prints it as a `double`."
    ConvertInitialiser Conversion "convert-initialiser" "An `int` that initialises a `double` is converted."
    ConvertAssignment Conversion "convert-assignment" "An `int` that is assigned to a `double` is converted."
    ConvertArgument Conversion "convert-argument" "An `int` that is passed as a `double` is converted."
    ConvertResult Conversion "convert-result" "An `int` that is returned as a `double` is converted."
    ConvertedValue Conversion "converted-value" "An assignment to a `double` has the converted value, so `(d = 1) / 2` is 0.5."
    ConvertInside Conversion "convert-inside" "Conversions also happen inside `&&`, `||`, conditions, branches, loops and blocks."
    Comments Run "comments" "`//` and `#` start a comment to the end of the line, and `/* */` encloses one."
    Names Run "names" "A name may have digits and `_`, and may start like a keyword."
    DivisionByZero Run "division-by-zero" "Dividing by zero is an error."
    Uninitialized Run "uninitialized" "Reading a variable that has no value is an error."
    OwnInitialiser Run "own-initialiser" "A variable is in scope in its own initialiser, without a value."
    FreshVariable Run "fresh-variable" "A declaration without a value leaves none, whatever the name held before."
    LazyAssignment Run "lazy-assignment" "An error in an assigned value is raised only if the value is needed."
    LongLoop Run "long-loop" "A loop can go round any number of times."

    Undeclared Check "undeclared" "A variable must be declared."
    OutOfScope Check "out-of-scope" "A variable is visible only from its declaration to the end of its scope."
    DeclaredTwice Check "declared-twice" "A name is declared once in a scope, which a function's parameters share with its body."
    VoidVariable Check "void-variable" "No variable or parameter is `void`."
    UndefinedFunction Check "undefined-function" "A function that is called must be defined."
    DefinedTwice Check "defined-twice" "No two functions have one name, nor has one the name of a built-in."
    ArgumentCount Check "argument-count" "A call has as many arguments as the function has parameters."
    Main Check "main" "A program has `int main()`, with no parameters."
    ReturnPlace Check "return-place" "Every function ends with `return`, and there is none outside a function."
    Kinds Check "numbers-and-conditions" "A number is not a condition, and a condition is not a number."
    InitialiserType Mismatch "initialiser-type" "An initialiser must suit the type of its variable."
    AssignmentType Mismatch "assignment-type" "An assigned value must suit the type of its variable."
    ArgumentType Mismatch "argument-type" "An argument must suit the type of its parameter."
    ResultType Mismatch "result-type" "A returned value must suit the type of its function."
    ConditionType Mismatch "condition-type" "The condition of `if` or `while` is a `bool`."
    ArithmeticOperands Mismatch "arithmetic-operands" "`+`, `-`, `*` and `/` take two numbers."
    OrderingOperands Mismatch "ordering-operands" "`<`, `>`, `<=` and `>=` take two numbers."
    EqualityOperands Mismatch "equality-operands" "`==` and `!=` take two numbers or two `bool`s."
    LogicOperands Mismatch "logic-operands" "`&&` and `||` take two `bool`s."
    IncrementOperand Mismatch "increment-operand" "`++` and `--` take an `int` or a `double`."
    NotAVariable Mismatch "not-a-variable" "Only a variable can be assigned to, incremented or decremented."
    TypeOfOperation Inference "type-of-operation" "Arithmetic is `double` if either operand is, and a comparison is `bool`."
    TypeOfAssignment Inference "type-of-assignment" "An assignment or an increment has the type of its variable."
    TypeOfCall Inference "type-of-call" "A call has the type of its function's result."
    CheckedEverywhere Check "checked-everywhere" "Every part of a program is checked before it runs, even code that never runs."
}

impl Topic {
    pub fn all() -> impl DoubleEndedIterator<Item = Topic> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn named(name: &str) -> Option<Topic> {
        TABLE.iter().find(|row| row.1 == name).map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn usual_rule(self) -> &'static str {
        TABLE[self as usize].2
    }

    pub fn category(self) -> Category {
        TABLE[self as usize].3
    }

    /// Whether any program can show it, so that it has no programs of its own.
    pub fn is_of_any_program(self) -> bool {
        matches!(self.category(), Category::Unknown | Category::Conduct)
    }
}

/// A set of topics, one bit each. Of two sets, the lesser lacks the most advanced topic in which they differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
        Topic::all().filter(move |&topic| self.has(topic))
    }
}

impl FromIterator<Topic> for Topics {
    fn from_iter<I: IntoIterator<Item = Topic>>(topics: I) -> Topics {
        Topics(topics.into_iter().fold(0, |bits, topic| bits | 1 << topic as u32))
    }
}
