//! A program of several files, kept as one text so that it is printed and reduced like any other.

use std::fs;
use std::path::Path;

use anyhow::Result;

/// Starts the line that gives the name of the file below it.
pub const HEADING: &str = "-- file: ";
pub const MAIN: &str = "program.lua";
/// Runs the main script, if the program has a host. Like all but `.lua` files, it is not migrated.
pub const HOST: &str = "host.txt";

pub fn has_several_files(source: &str) -> bool {
    source.starts_with(HEADING)
}

/// Writes the files of `source` into `folder`, and returns the name of the one to start with.
/// Blank lines stand for the files above each, so that a line has the same number in both forms.
pub fn write(source: &str, folder: &Path) -> Result<&'static str> {
    let mut lines_above = 0;
    for file in source.split(HEADING).skip(1) {
        let (name, code) = file.split_once('\n').unwrap_or((file, ""));
        fs::write(folder.join(name), "\n".repeat(lines_above + 1) + code)?;
        lines_above += file.lines().count();
    }
    Ok(if folder.join(HOST).exists() { HOST } else { MAIN })
}
