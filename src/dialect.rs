//! The one table of what differs between versions. Other code asks for a trait, never for a
//! version number.

mod globals;

use std::fmt;
use std::str::FromStr;

/// The language that scripts are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Lua 4.0, plus what 3.2 offered and 4.0 only refuses: pragmas, `nextvar` and its
    /// family, and `call`'s `"p"`. A read pattern that fails returns what it had read.
    #[default]
    Default,
    /// Lua 4.0.1, with pipes and read patterns enabled.
    Lua40,
    /// The backend's own language, with every legacy global that it does not define itself.
    Lua5,
}

impl Dialect {
    /// Every dialect that has a version to name it by.
    pub const VERSIONED: &[Dialect] = &[Dialect::Lua40, Dialect::Lua5];

    /// The version as `--lua` takes it. The default dialect has none.
    pub fn version(self) -> Option<&'static str> {
        self.traits().flag
    }

    pub(crate) fn traits(self) -> &'static Traits {
        match self {
            Dialect::Default => &DEFAULT,
            Dialect::Lua40 => &LUA_4_0,
            Dialect::Lua5 => &LUA_5,
        }
    }
}

impl FromStr for Dialect {
    type Err = UnknownVersion;

    fn from_str(text: &str) -> Result<Dialect, UnknownVersion> {
        let mut dialects = Dialect::VERSIONED.iter().copied();
        dialects.find(|dialect| dialect.version() == Some(text)).ok_or(UnknownVersion(()))
    }
}

/// The text names none of [`Dialect::VERSIONED`].
#[derive(Debug, thiserror::Error)]
pub struct UnknownVersion(());

impl fmt::Display for UnknownVersion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let versions: Vec<&str> = Dialect::VERSIONED.iter().filter_map(|d| d.version()).collect();
        write!(formatter, "the Lua version must be one of {}", versions.join(", "))
    }
}

pub(crate) struct Traits {
    pub(crate) flag: Option<&'static str>,
    /// Source goes through our compiler, and sees no booleans or integers.
    pub(crate) is_legacy: bool,
    pub(crate) grammar: Grammar,
    /// Dialects to suggest, in this order, for a chunk that does not parse.
    pub(crate) suggestions: &'static [&'static Traits],
    /// In `g(f())`, `f` gives one value.
    pub(crate) one_value_arguments: bool,
    /// `x - 1` is `x + -1`.
    pub(crate) adds_negated_constants: bool,
    pub(crate) patterns: PatternSyntax,
    /// A read pattern that fails returns what it had read, unless that is nothing.
    pub(crate) partial_reads: bool,
    /// The names of the library, with spaces between them.
    pub(crate) globals: &'static str,
    /// The files of `runtime/lua/dialects/` that change Lua 4.0's library, in order.
    pub(crate) overlays: &'static [&'static str],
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
    /// What came with 3.1's parser: function expressions, `%x`, `do` blocks, `f"text"`,
    /// suffixes after a call, and a constructor's record part before its list part.
    pub(crate) closures: bool,
    /// `{[key] = value}`
    pub(crate) computed_keys: bool,
    /// `\a`, `\b`, `\f`, `\v` and `\ddd`
    pub(crate) all_escapes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pragmas {
    Refused,
    /// `$debug` and `$nodebug`.
    Debug,
    /// Also `$if`, `$ifnot`, `$else`, `$end` and `$endinput`.
    Conditional,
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
    /// The messages for a pattern that stops too early.
    pub(crate) ends_with_escape: &'static str,
    pub(crate) unclosed_set: &'static str,
    pub(crate) short_balance: &'static str,
}

const LUA_4_0: Traits = Traits {
    flag: Some("4.0"),
    is_legacy: true,
    grammar: Grammar {
        pragmas: Pragmas::Refused,
        pragmas_in_strings: false,
        for_loops: true,
        nested_definitions: true,
        closures: true,
        computed_keys: true,
        all_escapes: true,
    },
    suggestions: &[],
    one_value_arguments: false,
    adds_negated_constants: true,
    patterns: PatternSyntax {
        plus: true,
        shortest: true,
        class_letters: b"acdlpsuwxz",
        escapes_hide_brackets: true,
        nested_skips: true,
        max_captures: 32,
        ends_with_escape: "malformed pattern (ends with `%')",
        unclosed_set: "malformed pattern (missing `]')",
        short_balance: "unbalanced pattern",
    },
    partial_reads: false,
    globals: globals::LUA_4_0,
    overlays: &[],
};

const DEFAULT: Traits = Traits {
    flag: None,
    grammar: Grammar { pragmas: Pragmas::Conditional, ..LUA_4_0.grammar },
    suggestions: &[&LUA_3_2, &LUA_3_0],
    partial_reads: true,
    overlays: &["default"],
    ..LUA_4_0
};

const LUA_5: Traits = Traits {
    flag: Some("5"),
    is_legacy: false,
    suggestions: &[],
    overlays: &["default", "lua5"],
    ..DEFAULT
};

const LUA_3_2: Traits = Traits {
    flag: Some("3.2"),
    grammar: Grammar {
        pragmas: Pragmas::Conditional,
        pragmas_in_strings: true,
        for_loops: false,
        nested_definitions: false,
        ..LUA_4_0.grammar
    },
    ..LUA_4_0
};

const LUA_3_0: Traits = Traits {
    flag: Some("3.0"),
    grammar: Grammar { closures: false, all_escapes: false, ..LUA_3_2.grammar },
    ..LUA_3_2
};
