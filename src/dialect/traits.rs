//! The ways in which dialects differ: the columns of the table in `dialect.rs`.

use super::Variants;

#[derive(Clone, Copy)]
pub(crate) struct Traits {
    pub(crate) flag: Option<&'static str>,
    /// What has been applied to the dialect's own traits.
    pub(crate) variants: Variants,
    /// Whose library it has: see `library/table.rs`.
    pub(crate) release: Release,
    /// The library has `setfallback`.
    pub(crate) has_fallbacks: bool,
    /// Source goes through our compiler, and sees no booleans or integers.
    pub(crate) is_legacy: bool,
    pub(crate) grammar: Grammar,
    /// Dialects to suggest, in this order, for a chunk that does not parse.
    pub(crate) suggestions: &'static [&'static Traits],
    pub(crate) semantics: Semantics,
    pub(crate) numbers: Numbers,
    pub(crate) patterns: PatternSyntax,
    pub(crate) files: FileRules,
    pub(crate) tables: TableLayout,
    /// The folders of `dialects/` in `src/lua/` that change Lua 4.0's library, in order.
    pub(crate) overlays: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Release {
    V2_5,
    V3_0,
    V3_1,
    V3_2,
    V4_0,
}

#[derive(Clone, Copy)]
pub(crate) struct Grammar {
    pub(crate) pragmas: Pragmas,
    /// A line inside a string can be a pragma.
    pub(crate) pragmas_in_strings: bool,
    /// `for` and `break` are keywords.
    pub(crate) for_loops: bool,
    /// `function name` may stand inside another function.
    pub(crate) nested_definitions: bool,
    /// `function name` ends the scope of the main chunk's locals.
    pub(crate) functions_end_locals: bool,
    /// A `;` where a statement should start ends the block.
    pub(crate) semicolon_ends_block: bool,
    /// Arguments and results are empty before any token that could end either list. This only
    /// decides which syntax error follows.
    pub(crate) early_list_ends: bool,
    /// The name of a record's first field is read as a variable, so it must not be an outer local.
    pub(crate) resolves_first_field: bool,
    /// What came with 3.1's parser: function expressions, `%x`, `do` blocks, `f"text"`,
    /// suffixes after a call, and a constructor's record part before its list part.
    pub(crate) closures: bool,
    /// `{[key] = value}`
    pub(crate) computed_keys: bool,
    /// `\a`, `\b`, `\f`, `\v` and `\ddd`
    pub(crate) all_escapes: bool,
    pub(crate) numerals: Rounding,
    /// `--[[ ]]`
    pub(crate) block_comments: bool,
    /// `/* */`
    pub(crate) c_comments: bool,
    /// `function a.b.c:d()`, rather than one suffix at most.
    pub(crate) dotted_definitions: bool,
    /// `(f)(x)` and `(t).x`
    pub(crate) suffixed_parentheses: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pragmas {
    Refused,
    /// `$debug` and `$nodebug`.
    Debug,
    /// Also `$if`, `$ifnot`, `$else`, `$end` and `$endinput`.
    Conditional,
}

/// How decimal digits become a number, which decides its last bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// C's `strtod`.
    Exact,
    /// All the digits make a whole number, which is then scaled by a power of ten.
    Scaled,
    /// Each digit after the point is scaled by itself, and added.
    Summed,
}

/// What the compiler makes of the tree.
#[derive(Clone, Copy)]
pub(crate) struct Semantics {
    /// In `g(f())`, `f` gives one value.
    pub(crate) one_value_arguments: bool,
    /// Arithmetic on constants is folded: `-(0)` is 0, and `x - 1` is `x + -1`.
    pub(crate) folds_constants: bool,
    /// `<`, `<=`, `>` and `>=` each have an event, whose result is the comparison's.
    pub(crate) four_order_events: bool,
    /// A number and a string are ordered as two strings.
    #[cfg_attr(not(feature = "lint"), expect(dead_code, reason = "only migration asks"))]
    pub(crate) orders_mixed_as_text: bool,
    /// `a .. b .. c` starts at the left.
    pub(crate) concatenates_left: bool,
    /// A line hook fires at marks that the compiler puts where it sees a new line, rather
    /// than whenever the running line changes.
    pub(crate) marks_lines: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    /// Numbers are C `float`s.
    pub(crate) single_precision: bool,
    /// A number's text is `%d` if it fits an `int` and otherwise `%g`, rather than `%.16g`.
    pub(crate) short_text: bool,
    /// `format` has `%2$s` and `%G`, and takes widths of two digits rather than three.
    pub(crate) newer_format: bool,
    /// How a string becomes a number.
    pub(crate) strings: Rounding,
    /// The width of a C `long`: 32 or 64.
    pub(crate) long_bits: u32,
    pub(crate) c_library: CLibrary,
}

/// Whose `rand` and `printf` the interpreter was linked with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CLibrary {
    #[default]
    Gnu,
    /// `msvcrt.dll`, and Visual C++ up to 2013.
    Microsoft,
}

#[derive(Clone, Copy)]
pub(crate) struct PatternSyntax {
    /// `+` repeats.
    pub(crate) plus: bool,
    /// `-` repeats, in string patterns.
    pub(crate) shortest: bool,
    /// The letters that name a class after `%`.
    pub(crate) class_letters: &'static [u8],
    /// `%]` does not end a set.
    pub(crate) escapes_hide_brackets: bool,
    pub(crate) nested_skips: bool,
    pub(crate) max_captures: usize,
    /// `strfind` takes its text, and a plain pattern, only up to a zero byte.
    pub(crate) finds_c_strings: bool,
    /// The messages for a pattern that stops too early.
    pub(crate) ends_with_escape: &'static str,
    pub(crate) unclosed_set: &'static str,
    pub(crate) short_balance: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct FileRules {
    pub(crate) formats: ReadFormats,
    /// A read pattern that fails returns what it had read, unless that is nothing.
    pub(crate) partial_reads: bool,
    /// `read` and `write` take a handle as their first argument.
    pub(crate) handle_arguments: bool,
    /// A failure returns `errno` after the message.
    pub(crate) error_numbers: bool,
}

/// What `read` takes, besides patterns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ReadFormats {
    /// Counts, and whatever starts with `*n`, `*l`, `*a` or `*w`.
    Prefixes,
    /// Exactly `*n`, `*l`, `*a` and `*w`.
    Names,
    /// Nothing, and only one pattern.
    OnePattern,
}

/// How a table places its keys. The names are those in `lua/runtime/tables/order/`.
#[derive(Clone, Copy)]
pub(crate) struct TableLayout {
    /// `scatter` or `probing`. The next three are for the second.
    pub(crate) scheme: &'static str,
    pub(crate) stride: &'static str,
    pub(crate) growth: &'static str,
    /// Strings are hashed by their bytes, not by their address.
    pub(crate) hashes_strings: bool,
    /// How many items of a constructor are stored at a time, last first.
    pub(crate) list_batch: usize,
    pub(crate) record_batch: usize,
    /// `arg` is made with room for its values.
    pub(crate) presized_arguments: bool,
}
