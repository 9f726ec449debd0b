//! The one table of what differs between versions. Other code asks for a trait, never for a
//! version number.

pub(crate) mod library;
pub(crate) mod lua5;
mod traits;
mod variant;

use std::fmt;
use std::str::FromStr;

pub(crate) use traits::*;
pub(crate) use variant::Variants;
pub use variant::{ImpossibleVariant, UnknownVariant, Variant};

/// The language that scripts are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Lua 4.0, plus what 3.2 offered and 4.0 only refuses: pragmas, `nextvar` and its
    /// family, and `call`'s `"p"`. A read pattern that fails returns what it had read.
    #[default]
    Default,
    /// Lua 2.5.1, with pipes enabled.
    Lua25,
    /// Lua 3.0, with pipes enabled.
    Lua30,
    /// Lua 3.1, with pipes enabled.
    Lua31,
    /// Lua 3.2.2, with pipes enabled.
    Lua32,
    /// Lua 4.0.1, with pipes and read patterns enabled.
    Lua40,
    /// The backend's own language, with every legacy global that it does not define itself.
    Lua5,
}

impl Dialect {
    /// Every dialect that has a version to name it by.
    pub const VERSIONED: &[Dialect] = &[
        Dialect::Lua25,
        Dialect::Lua30,
        Dialect::Lua31,
        Dialect::Lua32,
        Dialect::Lua40,
        Dialect::Lua5,
    ];

    /// The version as `--lua` takes it. The default dialect has none.
    pub fn version(self) -> Option<&'static str> {
        self.traits().flag
    }

    pub(crate) fn traits(self) -> &'static Traits {
        match self {
            Dialect::Default => &DEFAULT,
            Dialect::Lua25 => &LUA_2_5,
            Dialect::Lua30 => &LUA_3_0,
            Dialect::Lua31 => &LUA_3_1,
            Dialect::Lua32 => &LUA_3_2,
            Dialect::Lua40 => &LUA_4_0,
            Dialect::Lua5 => &LUA_5,
        }
    }
}

impl FromStr for Dialect {
    type Err = UnknownVersion;

    fn from_str(text: &str) -> Result<Dialect, UnknownVersion> {
        // "3" is the last Lua 3, as in the command `lua3`.
        let is_meant = |version: &str| {
            version == text || matches!((text, version), ("3", "3.2") | ("4", "4.0"))
        };
        let mut dialects = Dialect::VERSIONED.iter().copied();
        dialects.find(|dialect| dialect.version().is_some_and(is_meant)).ok_or(UnknownVersion(()))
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

const LUA_4_0: Traits = Traits {
    flag: Some("4.0"),
    variants: Variants::NONE,
    release: Release::V4_0,
    has_fallbacks: false,
    is_legacy: true,
    grammar: Grammar {
        pragmas: Pragmas::Refused,
        pragmas_in_strings: false,
        for_loops: true,
        nested_definitions: true,
        functions_end_locals: false,
        semicolon_ends_block: false,
        early_list_ends: false,
        resolves_first_field: false,
        closures: true,
        computed_keys: true,
        all_escapes: true,
        numerals: Rounding::Exact,
        block_comments: false,
        c_comments: false,
        dotted_definitions: false,
        suffixed_parentheses: false,
    },
    suggestions: &[],
    semantics: Semantics {
        one_value_arguments: false,
        folds_constants: true,
        four_order_events: false,
        orders_mixed_as_text: false,
        concatenates_left: false,
        marks_lines: false,
    },
    numbers: Numbers {
        single_precision: false,
        short_text: false,
        newer_format: true,
        strings: Rounding::Exact,
        long_bits: 64,
        c_library: CLibrary::Gnu,
    },
    patterns: PatternSyntax {
        plus: true,
        shortest: true,
        class_letters: b"acdlpsuwxz",
        escapes_hide_brackets: true,
        nested_skips: true,
        max_captures: 32,
        finds_c_strings: false,
        ends_with_escape: "malformed pattern (ends with `%')",
        unclosed_set: "malformed pattern (missing `]')",
        short_balance: "unbalanced pattern",
    },
    files: FileRules {
        formats: ReadFormats::Prefixes,
        partial_reads: false,
        handle_arguments: true,
        error_numbers: true,
    },
    tables: TableLayout {
        scheme: "scatter",
        stride: "",
        growth: "",
        hashes_strings: true,
        list_batch: 62,
        record_batch: 31,
        presized_arguments: false,
    },
    overlays: &[],
};

const DEFAULT: Traits = Traits {
    flag: None,
    grammar: Grammar { pragmas: Pragmas::Conditional, ..LUA_4_0.grammar },
    suggestions: &[&LUA_3_2, &LUA_3_0],
    files: FileRules { partial_reads: true, ..LUA_4_0.files },
    overlays: &["default"],
    ..LUA_4_0
};

const LUA_5: Traits = Traits { flag: Some("5"), is_legacy: false, suggestions: &[], ..DEFAULT };

const LUA_3_2: Traits = Traits {
    flag: Some("3.2"),
    release: Release::V3_2,
    grammar: Grammar {
        pragmas: Pragmas::Conditional,
        pragmas_in_strings: true,
        for_loops: false,
        nested_definitions: false,
        semicolon_ends_block: true,
        early_list_ends: true,
        resolves_first_field: true,
        numerals: Rounding::Scaled,
        ..LUA_4_0.grammar
    },
    semantics: Semantics {
        one_value_arguments: true,
        folds_constants: false,
        four_order_events: true,
        orders_mixed_as_text: false,
        concatenates_left: true,
        marks_lines: true,
    },
    numbers: Numbers { strings: Rounding::Scaled, ..LUA_4_0.numbers },
    patterns: PatternSyntax {
        escapes_hide_brackets: false,
        finds_c_strings: true,
        ends_with_escape: "incorrect pattern (ends with `%')",
        unclosed_set: "incorrect pattern (missing `]')",
        ..LUA_4_0.patterns
    },
    files: FileRules { formats: ReadFormats::Names, partial_reads: true, ..LUA_4_0.files },
    tables: TableLayout {
        scheme: "probing",
        stride: "masked",
        growth: "to_fit",
        hashes_strings: false,
        list_batch: 64,
        record_batch: 32,
        presized_arguments: true,
    },
    overlays: &["3.2"],
    ..LUA_4_0
};

const LUA_3_1: Traits = Traits {
    flag: Some("3.1"),
    release: Release::V3_1,
    grammar: Grammar { numerals: Rounding::Summed, ..LUA_3_2.grammar },
    numbers: Numbers { short_text: true, ..LUA_4_0.numbers },
    patterns: PatternSyntax {
        plus: false,
        class_letters: b"acdlpsuwz",
        max_captures: 9,
        ..LUA_3_2.patterns
    },
    files: FileRules { formats: ReadFormats::OnePattern, error_numbers: false, ..LUA_3_2.files },
    tables: TableLayout { stride: "double", growth: "if_half_full", ..LUA_3_2.tables },
    overlays: &["3.2", "3.1"],
    ..LUA_3_2
};

const LUA_3_0: Traits = Traits {
    flag: Some("3.0"),
    release: Release::V3_0,
    has_fallbacks: true,
    grammar: Grammar {
        closures: false,
        dotted_definitions: true,
        functions_end_locals: true,
        all_escapes: false,
        ..LUA_3_1.grammar
    },
    numbers: Numbers { single_precision: true, newer_format: false, ..LUA_3_1.numbers },
    patterns: PatternSyntax {
        class_letters: b"acdlpsuw",
        short_balance: "bad balanced pattern specification",
        ..LUA_3_1.patterns
    },
    files: FileRules { handle_arguments: false, ..LUA_3_1.files },
    tables: TableLayout {
        growth: "if_no_holes",
        hashes_strings: true,
        list_batch: 40,
        record_batch: 40,
        ..LUA_3_1.tables
    },
    overlays: &["3.2", "3.1", "3.0", "fallbacks", "float"],
    ..LUA_3_1
};

const LUA_2_5: Traits = Traits {
    flag: Some("2.5"),
    release: Release::V2_5,
    grammar: Grammar {
        pragmas: Pragmas::Debug,
        pragmas_in_strings: false,
        computed_keys: false,
        ..LUA_3_0.grammar
    },
    semantics: Semantics { orders_mixed_as_text: true, ..LUA_3_0.semantics },
    patterns: PatternSyntax {
        shortest: false,
        nested_skips: false,
        ends_with_escape: "incorrect pattern",
        unclosed_set: "incorrect pattern",
        ..LUA_3_0.patterns
    },
    tables: TableLayout { stride: "linear", growth: "always", ..LUA_3_0.tables },
    overlays: &["3.2", "3.1", "3.0", "2.5", "float"],
    ..LUA_3_0
};
