//! What `oldmoon run` adds to an error message on a terminal: the line, and a hint.

use std::io::{self, IsTerminal};
use std::path::Path;

use oldmoon::lint::Linter;
use oldmoon::{Dialect, ScriptError};

use super::config::Choices;
use super::findings::takes_color;
use super::start_threads;
use crate::session::complain;

/// Anything that is not a terminal gets the original's message alone.
pub fn show(error: &ScriptError, file: &Path, choices: &Choices) {
    // A pipe cannot be read again.
    if !io::stderr().is_terminal() || !file.is_file() || start_threads().is_err() {
        return;
    }
    let Ok(contents) = oldmoon::read_script(file) else { return };
    let linter = match choices.lua.unwrap_or_default() {
        Dialect::Lua5 => Linter::new().ignore(oldmoon::lint::Rule::all()),
        dialect => Linter::for_check().dialect(dialect),
    };
    let linter = linter.variants(choices.variants().unwrap_or_default());
    let has_color = takes_color(&io::stderr());
    complain(linter.describe_failure(error, file, &contents, has_color).unwrap_or_default());
}
