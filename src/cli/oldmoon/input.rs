//! A script on standard input.

use std::io::{self, Read};

use anyhow::{Context, Result, ensure};

use super::output::system_error;

/// The path that stands for it.
pub const STANDARD_INPUT: &str = "-";

/// The limit for a script in a file.
const MAX_LENGTH: usize = 1 << 30;

pub fn read_standard_input() -> Result<Vec<u8>> {
    let mut contents = Vec::new();
    let read = io::stdin().take(MAX_LENGTH as u64 + 1).read_to_end(&mut contents);
    read.map_err(system_error).context("cannot read standard input")?;
    ensure!(
        contents.len() <= MAX_LENGTH,
        "cannot read standard input: it is too long (limit=1 GiB)"
    );
    Ok(contents)
}
