//! What migration has written in an output folder, so that it can tell its own files from a user's.
//!
//! The mark cannot tell: a script that needs no change has none, and one edited by hand keeps it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::sys::names;

const HEADING: &str =
    "# Checksums of the files that `oldmoon migrate --out` wrote here, and may replace.";

/// A checksum of each file's name and contents. None is ever dropped, so a run that writes the
/// manifest first can be cut short anywhere.
pub(super) struct Manifest(BTreeSet<u64>);

impl Manifest {
    pub(super) fn path_in(folder: &Path) -> PathBuf {
        folder.join(crate::analysis::files::OUTPUT_MANIFEST)
    }

    pub(super) fn of(folder: &Path) -> Manifest {
        let text = fs::read_to_string(Manifest::path_in(folder)).unwrap_or_default();
        Manifest(text.lines().flat_map(|line| u64::from_str_radix(line, 16)).collect())
    }

    /// `name` is relative to the folder.
    pub(super) fn has(&self, name: &Path, contents: &[u8]) -> bool {
        self.0.contains(&checksum(name, contents))
    }

    pub(super) fn add(&mut self, name: &Path, contents: &[u8]) {
        self.0.insert(checksum(name, contents));
    }

    pub(super) fn text(&self) -> String {
        self.0.iter().fold(format!("{HEADING}\n"), |text, sum| text + &format!("{sum:016x}\n"))
    }
}

/// FNV-1a, which unlike Rust's own hashers is the same in every release.
fn checksum(name: &Path, contents: &[u8]) -> u64 {
    let name = names::portable(name);
    let bytes = name.iter().chain(b"\0").chain(contents);
    bytes.fold(0xCBF2_9CE4_8422_2325, |sum, &byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}
