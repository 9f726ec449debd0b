//! What to try on a chunk that its own dialect refuses.

use std::fmt;

use bstr::ByteSlice;

use super::parse;
use crate::dialect::{Traits, Variant, Variants};

/// A choice under which the chunk parses. It is shown as the flag that makes it.
#[derive(Clone, Copy)]
pub(crate) enum Suggestion {
    /// With those that are chosen already, since the flag replaces the setting.
    Variants(Variants),
    Version(&'static str),
}

impl Suggestion {
    /// A variant is the smaller change, so it comes before another version.
    pub(crate) fn find(
        source: &[u8],
        traits: &Traits,
        is_defined: &dyn Fn(&[u8]) -> bool,
    ) -> Option<Suggestion> {
        let accepts = |traits: &Traits, variants| {
            parse(source, &traits.grammar_with(variants), is_defined).is_ok()
        };
        let mut fewest_first = Vec::from_iter(syntax_variants(source));
        fewest_first.sort_by_key(|variants| variants.iter().count());
        if let Some(needed) = fewest_first.into_iter().find(|&each| accepts(traits, each)) {
            return Some(Suggestion::Variants(
                needed.iter().chain(traits.variants.iter()).collect(),
            ));
        }
        let other = traits.suggestions.iter().find(|other| accepts(other, traits.variants))?;
        other.flag.map(Suggestion::Version)
    }
}

/// Each set, other than the empty one, of the variants that could change how `source` is read.
fn syntax_variants(source: &[u8]) -> impl Iterator<Item = Variants> {
    let signs =
        [(Variant::BlockComments, "--[["), (Variant::CComments, "/*"), (Variant::DottedNames, "(")];
    let mut sets = vec![Variants::NONE];
    for (variant, sign) in signs {
        if source.contains_str(sign) {
            sets.extend(Vec::from_iter(sets.iter().map(|set| set.with(variant))));
        }
    }
    sets.into_iter().skip(1)
}

impl fmt::Display for Suggestion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Suggestion::Variants(variants) => {
                write!(formatter, "--variant {}", variants.names(","))
            }
            Suggestion::Version(version) => write!(formatter, "--lua {version}"),
        }
    }
}
