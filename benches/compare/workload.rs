//! The programs: each `NAME.lua` that has a `NAME.out`, which is what Lua 4.0.1 prints.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads");

/// These read all of `table.csv`, however long it is.
const STREAMING: [&str; 4] = ["io-fields", "io-lines", "io-skip", "io-words"];

pub struct Workload {
    pub name: String,
    pub expected: Vec<u8>,
}

impl Workload {
    pub fn all() -> Result<Vec<Workload>> {
        let mut workloads = Vec::new();
        for entry in fs::read_dir(FOLDER)? {
            let path = entry?.path();
            if let Some(name) = path.strip_prefix(FOLDER)?.to_string_lossy().strip_suffix(".out") {
                workloads.push(Workload { name: name.to_owned(), expected: fs::read(&path)? });
            }
        }
        workloads.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(workloads)
    }

    /// Whether its work depends on the variable `SCALE`.
    pub fn can_grow(&self) -> bool {
        group(&self.name) == "growth" || STREAMING.contains(&self.name.as_str())
    }
}

/// The start of a name, such as `io`.
pub fn group(name: &str) -> &str {
    name.split_once('-').map_or(name, |(group, _)| group)
}

pub fn script(folder: &Path, name: &str) -> PathBuf {
    folder.join(name).with_extension("lua")
}
