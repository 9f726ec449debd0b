//! Checks the decompiler against an original `luac`, which must compile the source that we make
//! of a chunk to that chunk's instructions and constants.

mod listing;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use bstr::ByteSlice;

use self::listing::OverwrittenCount;
use crate::dialect::Dialect;

/// What is said of a [`Finding::SameUnlessOptimized`].
pub const DAMAGE: &str = "`luac -O` overwrites a count of upvalues, and that chunk is refused";

/// An original compiler.
#[derive(Clone)]
pub struct Luac {
    executable: PathBuf,
    dialect: Dialect,
}

/// What a round trip showed.
pub enum Finding {
    Same,
    /// The same, but for the chunk that `luac -O` has [damaged](OverwrittenCount). That is refused.
    SameUnlessOptimized,
    /// `luac` refuses the script itself, with this message.
    Refused(String),
    Different(String),
}

impl Luac {
    pub fn new(executable: &Path, dialect: Dialect) -> Result<Self> {
        let executable = fs::canonicalize(executable)
            .with_context(|| format!("cannot find {}", executable.display()))?;
        Ok(Self { executable, dialect })
    }

    /// The chunk of `source`, which it names as `../program.lua`; or else `luac`'s message.
    pub fn compile_exactly(&self, source: &[u8]) -> Result<Result<Vec<u8>, String>> {
        self.compile(source, self.dialect.exact_luac_flags())
    }

    fn compile(&self, source: &[u8], flags: &[&str]) -> Result<Result<Vec<u8>, String>> {
        let root = tempfile::tempdir().context("cannot make a temporary folder")?;
        let folder = root.path().join("files");
        fs::write(root.path().join("program.lua"), source)?;
        fs::create_dir(&folder)?;
        let output = Command::new(&self.executable)
            .args(flags)
            .arg("../program.lua")
            .current_dir(&folder)
            .output()
            .with_context(|| format!("cannot start {}", self.executable.display()))?;
        Ok(if output.status.success() {
            Ok(fs::read(folder.join("luac.out"))?)
        } else {
            Err(output.stderr.trim().escape_ascii().to_string())
        })
    }

    /// Checks a chunk as it is, and a script once for each way of compiling it.
    pub fn round_trip(&self, file: &[u8]) -> Result<Finding> {
        if oldmoon::is_precompiled(file) {
            return Ok(self.difference(file)?.map_or(Finding::Same, Finding::Different));
        }
        let mut finding = Finding::Same;
        for flags in self.dialect.luac_flags() {
            let chunk = match self.compile(file, flags)? {
                Ok(chunk) => chunk,
                Err(message) => return Ok(Finding::Refused(message)),
            };
            let is_damaged = flags.contains(&"-O")
                && listing::of(&chunk, false).is_err_and(|error| error.is::<OverwrittenCount>());
            if is_damaged && oldmoon::decompile(&chunk).is_err() {
                finding = Finding::SameUnlessOptimized;
            } else if let Some(difference) = self.difference(&chunk)? {
                return Ok(Finding::Different(format!("with luac {flags:?}, {difference}")));
            }
        }
        Ok(finding)
    }

    fn difference(&self, chunk: &[u8]) -> Result<Option<String>> {
        let script = match oldmoon::decompile(chunk) {
            Ok(script) => script,
            Err(error) => return Ok(Some(error.to_string())),
        };
        let again = match self.compile_exactly(script.source())? {
            Ok(again) => again,
            Err(message) => return Ok(Some(format!("luac refuses our source: {message}"))),
        };
        let is_rounded = listing::has_rounded_numbers(chunk);
        let (before, after) = (listing::of(chunk, is_rounded)?, listing::of(&again, is_rounded)?);
        let Some(index) =
            (0..before.len().max(after.len())).find(|&i| before.get(i) != after.get(i))
        else {
            return Ok(None);
        };
        let near = |listing: &[String]| {
            listing
                .iter()
                .skip(index.saturating_sub(2))
                .take(5)
                .cloned()
                .collect::<Vec<_>>()
                .join("; ")
        };
        Ok(Some(format!("entry {index} differs\n  was {}\n  is  {}", near(&before), near(&after))))
    }
}
