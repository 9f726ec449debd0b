//! Variants: the ways in which the engines that games shipped differ from a stock 64-bit Lua.
//! Each one changes a few traits of a dialect.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::{CLibrary, Dialect, Grammar, Release, Traits};

/// A way in which an engine was built or patched, on top of a [`Dialect`].
///
/// ```
/// use oldmoon::{Dialect, Runtime, Variant};
///
/// let runtime = Runtime::builder().dialect(Dialect::Lua40).variants([Variant::Float]).build()?;
/// assert_eq!(runtime.run::<f64>("return 0.1", "=demo")?, f64::from(0.1f32));
/// # Ok::<(), oldmoon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// `32-bit`: a C `long` has 32 bits, which changes the order of long string keys and of some
    /// numbers.
    Bits32,
    /// `msvc`: [`Variant::Bits32`], with the old Microsoft C library's `rand` and number text.
    Msvc,
    /// `float`: numbers are C `float`s, as they always are up to Lua 3.0.
    Float,
    /// `fallbacks`: Lua 3.1 and 3.2 have `setfallback`, as older versions always do.
    Fallbacks,
    /// `block-comments`: `--[[ ]]` is a comment, and nests as a long string does.
    BlockComments,
    /// `c-comments`: `/* */` is a comment.
    CComments,
    /// `dotted-names`: `function a.b.c:d()`, and a call or an index after `( )`.
    DottedNames,
}

impl Variant {
    /// Every variant.
    pub const ALL: &[Variant] = &[
        Variant::Bits32,
        Variant::Msvc,
        Variant::Float,
        Variant::Fallbacks,
        Variant::BlockComments,
        Variant::CComments,
        Variant::DottedNames,
    ];

    /// The name as `--variant` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Variant::Bits32 => "32-bit",
            Variant::Msvc => "msvc",
            Variant::Float => "float",
            Variant::Fallbacks => "fallbacks",
            Variant::BlockComments => "block-comments",
            Variant::CComments => "c-comments",
            Variant::DottedNames => "dotted-names",
        }
    }

    /// Fails if no engine of `dialect` could have this variant.
    pub fn check(self, dialect: Dialect) -> Result<(), ImpossibleVariant> {
        let traits = dialect.traits();
        let is_possible =
            traits.is_legacy && (self != Variant::Fallbacks || traits.release < Release::V4_0);
        if is_possible { Ok(()) } else { Err(ImpossibleVariant { variant: self, dialect }) }
    }

    /// Whether all that it changes is what parses.
    pub(crate) fn is_syntax(self) -> bool {
        matches!(self, Variant::BlockComments | Variant::CComments | Variant::DottedNames)
    }

    fn apply(self, traits: &mut Traits) {
        let Traits { grammar, numbers, has_fallbacks, overlays, .. } = traits;
        let mut add_overlay = |folder| {
            if !overlays.contains(&folder) {
                *overlays = [overlays, &[folder][..]].concat().leak();
            }
        };
        match self {
            Variant::Bits32 => numbers.long_bits = 32,
            Variant::Msvc => {
                (numbers.long_bits, numbers.c_library) = (32, CLibrary::Microsoft);
                add_overlay("msvc");
            }
            Variant::Float => {
                numbers.single_precision = true;
                add_overlay("float");
            }
            // Lua 2.5 has a `setfallback` of its own.
            Variant::Fallbacks if *has_fallbacks => {}
            Variant::Fallbacks => {
                *has_fallbacks = true;
                add_overlay("fallbacks");
            }
            Variant::BlockComments => grammar.block_comments = true,
            Variant::CComments => grammar.c_comments = true,
            Variant::DottedNames => {
                (grammar.dotted_definitions, grammar.suffixed_parentheses) = (true, true)
            }
        }
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Variant {
    type Err = UnknownVariant;

    fn from_str(text: &str) -> Result<Variant, UnknownVariant> {
        let mut variants = Variant::ALL.iter().copied();
        variants.find(|variant| variant.name() == text).ok_or(UnknownVariant(()))
    }
}

/// The text names none of [`Variant::ALL`].
#[derive(Debug, thiserror::Error)]
#[error("a variant must be one of {}", Variants::from_iter(Variant::ALL.iter().copied()).names(", "))]
pub struct UnknownVariant(());

/// A [`Variant`] was asked of a [`Dialect`] that cannot have it.
#[derive(Debug, thiserror::Error)]
pub struct ImpossibleVariant {
    variant: Variant,
    dialect: Dialect,
}

impl fmt::Display for ImpossibleVariant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ImpossibleVariant { variant, dialect } = *self;
        let hosts = Dialect::VERSIONED.iter().filter(|other| variant.check(**other).is_ok());
        let versions: Vec<&str> = hosts.filter_map(|other| other.version()).collect();
        let (version, versions) = (dialect.version().unwrap_or("4.0"), versions.join(", "));
        write!(formatter, "Lua {version} has no variant {variant}, which is for Lua {versions}")
    }
}

/// A set of variants.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variants(u8);

impl Variants {
    pub(crate) const NONE: Variants = Variants(0);

    pub(crate) fn with(self, variant: Variant) -> Variants {
        Variants(self.0 | 1 << variant as u8)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Variant> {
        Variant::ALL.iter().copied().filter(move |&variant| self.with(variant) == self)
    }

    pub(crate) fn names(self, separator: &str) -> String {
        Vec::from_iter(self.iter().map(Variant::name)).join(separator)
    }
}

impl FromIterator<Variant> for Variants {
    fn from_iter<I: IntoIterator<Item = Variant>>(variants: I) -> Variants {
        variants.into_iter().fold(Variants::NONE, Variants::with)
    }
}

impl fmt::Debug for Variants {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}

impl Traits {
    /// The grammar, changed by `variants` too.
    pub(crate) fn grammar_with(&self, variants: Variants) -> Grammar {
        let mut traits = *self;
        variants.iter().filter(|each| each.is_syntax()).for_each(|each| each.apply(&mut traits));
        traits.grammar
    }
}

impl Dialect {
    /// The dialect's traits, changed by those of `variants` that it can have.
    pub(crate) fn traits_with(self, variants: Variants) -> &'static Traits {
        // There are under a thousand combinations, so each is made once and then kept.
        static MADE: LazyLock<Mutex<HashMap<(Dialect, Variants), &Traits>>> =
            LazyLock::new(Mutex::default);
        let variants: Variants =
            variants.iter().filter(|variant| variant.check(self).is_ok()).collect();
        if variants == Variants::NONE {
            return self.traits();
        }
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry((self, variants)).or_insert_with(|| {
            let mut traits = Traits { variants, ..*self.traits() };
            variants.iter().for_each(|variant| variant.apply(&mut traits));
            Box::leak(Box::new(traits))
        })
    }
}
