//! The limits that keep a runaway program from taking the session with it.
//! [`memory`](crate::memory) lowers some of them where memory is short.

/// A browser has less stack and less memory to give.
pub const IN_BROWSER: bool = cfg!(target_family = "wasm");
/// Calls in progress there, whatever the options say.
pub const BROWSER_CALL_DEPTH: usize = 5_000;

/// Bytes in a source file or an entry.
pub const SOURCE_BYTES: usize = 8 << 20;
/// Levels of the syntax tree.
pub const TREE_DEPTH: u32 = if IN_BROWSER { 200 } else { 10_000 };
/// Calls in progress, unless an option says otherwise.
pub const CALL_DEPTH: usize = 200_000;
/// Levels of the syntax tree in progress, summed over the calls in progress. This bounds the memory
/// of a recursion whose calls sit deep inside their function, and is the same on every engine.
pub const STACK_LEVELS: usize = if IN_BROWSER { 80_000 } else { 4_000_000 };
/// Bits in one integer.
pub const INTEGER_BITS: usize = 1 << 25;
/// Bytes of integers that one run may hold at once. A recursion with a growing argument would
/// otherwise fill memory long before it passed the limit on calls.
pub const INTEGER_MEMORY: usize = if IN_BROWSER { 128 << 20 } else { 768 << 20 };
/// Bytes of output that a session remembers.
pub const OUTPUT_BYTES: usize = 1 << 20;
/// Entries that can be taken back.
pub const UNDO_ENTRIES: usize = 1_000;

/// The open judgements of a run by rules, where each round of a loop is one more. Each takes about a kilobyte.
pub const RULE_DEPTH: usize = if IN_BROWSER { 20_000 } else { 400_000 };
/// The prints of such a run, which are held until its end.
pub const RULE_PRINTS: usize = if IN_BROWSER { 1_000_000 } else { 5_000_000 };

/// The open goals of a check by typing rules, where each statement of a list is one more, and the steps of all its rules.
pub const TYPING_DEPTH: usize = if IN_BROWSER { 2_000 } else { 50_000 };
pub const TYPING_WORK: usize = if IN_BROWSER { 500_000 } else { 5_000_000 };

/// The bytes of a file of rules, and the characters of a line in it.
pub const RULES_BYTES: usize = 256 << 10;
pub const RULE_LINE: usize = 1_000;
/// The items in a row with dots, and the rules of a file once all its rows are written out.
pub const RULE_ROW: usize = 16;
pub const RULES_WRITTEN_OUT: usize = 5_000;
