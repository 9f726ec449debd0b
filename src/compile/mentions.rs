//! The library functions that change how code must be compiled, once any script names them. A name in a
//! string counts too, since that may be code.

use std::sync::LazyLock;

use memchr::memmem::Finder;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Mentions {
    /// A function that looks inside others.
    pub(crate) debugging: bool,
    /// `setlocale`
    pub(crate) locale: bool,
}

const DEBUGGING: [&[u8]; 4] = [b"setlinehook", b"setcallhook", b"getlocal", b"setlocal"];

/// Each name has one of these after its first letter, so two searches do for all. Making a searcher
/// would take longer than parsing a short chunk.
static STEMS: LazyLock<[Finder<'_>; 2]> = LazyLock::new(|| ["etl", "etcall"].map(Finder::new));

impl Mentions {
    pub(crate) fn of(source: &[u8]) -> Mentions {
        let mut mentions = Mentions::default();
        for stem in &*STEMS {
            let mut start = 0;
            while let Some(skipped) = source.get(start + 1..).and_then(|rest| stem.find(rest)) {
                let rest = &source[start + skipped..];
                let goes_on = |next: &u8| next.is_ascii_alphanumeric() || *next == b'_';
                let is_here = |name: &&[u8]| {
                    rest.starts_with(name) && !rest.get(name.len()).is_some_and(goes_on)
                };
                mentions.debugging |= DEBUGGING.iter().any(is_here);
                mentions.locale |= rest.starts_with(b"setlocale");
                start += skipped + 1;
            }
        }
        mentions
    }
}

#[cfg(test)]
mod tests {
    use super::Mentions;

    #[test]
    fn names_are_found_anywhere_but_not_as_the_start_of_another() {
        for (source, debugging, locale) in [
            ("", false, false),
            ("etlocal", false, false),
            ("getlocal", true, false),
            ("x = getlocals; setcallhook(f)", true, false),
            ("getline() dostring'setlinehook()'", true, false),
            ("setlocale('C')", false, true),
            ("setlocale setlocal", true, true),
        ] {
            assert_eq!(Mentions::of(source.as_bytes()), Mentions { debugging, locale }, "{source}");
        }
    }
}
