//! Reads a script's file. One that is too long is refused by its size, before it takes memory.

use std::fs::File;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::path::Path;

use super::formats;

/// As much as the syntax tree's offsets can span.
const MAX_LENGTH: u64 = 1 << 30;

/// The contents of a script on this process's file system. Unlike [`std::fs::read`], it refuses
/// a file of over 1 GiB, and so also an endless one.
pub fn read_script(path: &Path) -> io::Result<Vec<u8>> {
    let (file, mut contents) = (File::open(path)?, Vec::new());
    check_length(file.metadata()?.len())?;
    file.take(MAX_LENGTH + 1).read_to_end(&mut contents)?;
    check_length(contents.len() as u64).map(|()| contents)
}

/// Copies the rest of `input`, if that is not too long for a script.
pub(super) fn copy(input: impl BufRead, out: &mut impl Write) -> io::Result<()> {
    let mut input = input.take(MAX_LENGTH + 1);
    formats::all(&mut input, out)?;
    check_length(MAX_LENGTH + 1 - input.limit())
}

pub(super) fn check_length(length: u64) -> io::Result<()> {
    if length > MAX_LENGTH {
        return Err(io::Error::new(ErrorKind::FileTooLarge, "it is too long (limit=1 GiB)"));
    }
    Ok(())
}
