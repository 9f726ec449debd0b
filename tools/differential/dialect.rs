//! The versions that programs are generated for. The generator asks for a trait, not a version.

/// A version of Lua.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Dialect {
    #[value(name = "3.2")]
    Lua32,
    #[value(name = "4.0")]
    Lua40,
}

impl Dialect {
    /// The name that `--lua` and the rule files use.
    pub fn version(self) -> &'static str {
        match self {
            Self::Lua32 => "3.2",
            Self::Lua40 => "4.0",
        }
    }

    /// The flags for each kind of chunk that its `luac` writes.
    pub fn luac_flags(self) -> &'static [&'static [&'static str]] {
        match self {
            Self::Lua32 => &[&[], &["-d"], &["-O", "-n"]],
            Self::Lua40 => &[&["-s"], &[]],
        }
    }

    /// The flags with which its `luac` rounds no number.
    pub fn exact_luac_flags(self) -> &'static [&'static str] {
        match self {
            Self::Lua32 => &["-n"],
            Self::Lua40 => &[],
        }
    }

    /// Whether `for` and `break` are statements.
    pub fn has_for_and_break(self) -> bool {
        self == Self::Lua40
    }

    /// Whether the original compiles `not not (a or b)` to yield an operand instead of 1.
    pub fn miscompiles_double_not(self) -> bool {
        self == Self::Lua40
    }
}
