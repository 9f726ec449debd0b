//! What goes at the top of a migrated script, on a line that is there already: the mark that it
//! is Lua 5, and the loading of the support module.

use bstr::ByteSlice;

use crate::syntax::source::MIGRATED;

/// How a script gets the support module.
#[derive(Clone, Copy)]
pub(super) enum Loader<'a> {
    Require(&'a str),
    /// The tree assigns the name `require`, so the module leaves itself in a global.
    RequireOnce(&'a str),
    /// `dostring` passes it to the chunk.
    Argument,
}

pub(super) struct Header<'a> {
    /// What the script adds to its tree's survey.
    pub(super) words: &'a str,
    /// The local that holds the module, if the script needs it.
    pub(super) module: Option<(&'a str, Loader<'a>)>,
    /// The names that must be real globals, with old Lua's values.
    pub(super) shared: Vec<&'a str>,
}

impl Header<'_> {
    /// The place for the header and its text, given where the first token is.
    pub(super) fn placed(&self, source: &[u8], first_token: Option<usize>) -> (usize, String) {
        let mut text = format!("{MIGRATED}{}]]", self.words);
        if let Some((alias, loader)) = self.module {
            text += &match loader {
                Loader::Require(name) => format!(" local {alias} = require \"{name}\""),
                Loader::RequireOnce(name) => {
                    format!(" local {alias} = OLDMOON or require \"{name}\"")
                }
                Loader::Argument => format!(" local {alias} = ..."),
            };
            if !self.shared.is_empty() {
                text += &format!("; {alias}.share(\"{}\")", self.shared.join("\", \""));
            }
        }
        let (offset, is_blank) = line_for_header(source, first_token);
        let separator = if is_blank {
            ""
        } else if self.module.is_some() {
            "; "
        } else {
            " "
        };
        (offset, text + separator)
    }
}

/// The first blank line above the code, or else the code's first line, and which of the two it is.
fn line_for_header(source: &[u8], first_token: Option<usize>) -> (usize, bool) {
    let mut start = 0;
    for line in source.lines_with_terminator() {
        let is_shebang = start == 0 && line.starts_with(b"#");
        let is_blank = line.trim_ascii().is_empty();
        if is_blank || !is_shebang && first_token.is_none_or(|token| token < start + line.len()) {
            return (start, is_blank);
        }
        start += line.len();
    }
    (start, true)
}

/// Whether a migrated script loads the module called `name`.
pub(super) fn requires(source: &[u8], name: &str) -> bool {
    source.contains_str(format!("require \"{name}\""))
}
