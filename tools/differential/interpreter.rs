//! Runs a script in a fresh folder and records everything of the run that a user could notice.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, fmt};

use anyhow::{Context, Result};
use oldmoon::migrate::Migrator;
use wait_timeout::ChildExt;

use crate::round_trip::Luac;
use crate::tree;

/// A command that takes a script's path as its last argument.
#[derive(Clone)]
pub struct Interpreter {
    executable: PathBuf,
    arguments: Vec<&'static str>,
    timeout: Duration,
    /// For a Lua 5, what makes it understand the script.
    pub migrator: Option<Migrator>,
    /// What precompiles the script, if it is to get a chunk.
    pub luac: Option<Luac>,
}

/// What one run did.
pub struct Outcome {
    pub ending: Ending,
    pub output: Vec<u8>,
    files: BTreeMap<String, Vec<u8>>,
    /// Shown, to explain an early end, but not compared: programs print the errors that they catch.
    pub diagnostics: Vec<u8>,
}

/// How a run ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    Crashed(ExitStatus),
    TimedOut,
}

impl Interpreter {
    pub fn new(executable: &Path, arguments: &[&'static str], timeout: Duration) -> Result<Self> {
        // Runs happen in other folders, where a relative path would mean something else.
        let executable = fs::canonicalize(executable)
            .with_context(|| format!("cannot find {}", executable.display()))?;
        Ok(Self { executable, arguments: arguments.to_vec(), timeout, migrator: None, luac: None })
    }

    pub fn run(&self, source: &str) -> Result<Outcome> {
        let root = tempfile::tempdir().context("cannot make a temporary folder")?;
        let [script, folder, output, diagnostics] =
            ["program.lua", "files", "output", "diagnostics"].map(|name| root.path().join(name));
        fs::create_dir(&folder)?;
        // Messages can quote the script's path, so it is the same on every run.
        let (start, scripts) = if tree::has_several_files(source) {
            (tree::write(source, &folder)?, folder.clone())
        } else {
            // What does not compile is left for the interpreter to refuse.
            let chunk = self.luac.as_ref().map(|luac| luac.compile_exactly(source.as_bytes()));
            fs::write(&script, chunk.transpose()?.and_then(Result::ok).unwrap_or(source.into()))?;
            ("../program.lua", script)
        };
        if let Some(migrator) = &self.migrator {
            migrator.migrate_paths(&[scripts]).write_in_place()?;
        }
        let inputs: Vec<_> = fs::read_dir(&folder)?.flatten().map(|entry| entry.path()).collect();

        let mut child = Command::new(&self.executable)
            .args(&self.arguments)
            .arg(start)
            .current_dir(&folder)
            .env_clear()
            .envs(env::var_os("PATH").map(|path| ("PATH", path)))
            .env("LUA_PATH", "./?.lua;../?.lua")
            .stdin(Stdio::null())
            // Unlike a pipe, a file cannot fill up while we wait.
            .stdout(File::create(&output)?)
            .stderr(File::create(&diagnostics)?)
            .spawn()
            .with_context(|| format!("cannot start {}", self.executable.display()))?;
        let ending = match child.wait_timeout(self.timeout)? {
            Some(status) => status.code().map_or(Ending::Crashed(status), Ending::Exited),
            None => {
                child.kill()?;
                child.wait()?;
                Ending::TimedOut
            }
        };

        let mut files = BTreeMap::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if !inputs.contains(&entry.path()) {
                files.insert(entry.file_name().display().to_string(), fs::read(entry.path())?);
            }
        }
        Ok(Outcome {
            ending,
            output: fs::read(output)?,
            files,
            diagnostics: fs::read(diagnostics)?,
        })
    }
}

impl Outcome {
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.ending == other.ending && self.output == other.output && self.files == other.files
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(code) => write!(formatter, "exited with status {code}"),
            Self::Crashed(status) => write!(formatter, "crashed with {status}"),
            Self::TimedOut => write!(formatter, "timed out"),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}", self.ending)?;
        write_lines(formatter, "", &self.output)?;
        write_lines(formatter, "standard error: ", &self.diagnostics)?;
        for (name, contents) in &self.files {
            writeln!(formatter, "file {name}: \"{}\"", contents.escape_ascii())?;
        }
        Ok(())
    }
}

/// Escapes what a terminal would hide. It stops early: an endless loop prints millions of lines.
fn write_lines(formatter: &mut fmt::Formatter<'_>, prefix: &str, text: &[u8]) -> fmt::Result {
    const MOST_LINES: usize = 200;
    let mut lines = text.split_inclusive(|&byte| byte == b'\n');
    for line in lines.by_ref().take(MOST_LINES) {
        formatter.write_str(prefix)?;
        for &byte in line {
            match byte {
                b' '..=b'~' | b'\n' | b'\t' => write!(formatter, "{}", char::from(byte))?,
                _ => write!(formatter, "{}", byte.escape_ascii())?,
            }
        }
        if !line.ends_with(b"\n") {
            writeln!(formatter, " (no line end)")?;
        }
    }
    match lines.count() {
        0 => Ok(()),
        rest => writeln!(formatter, "({rest} more lines)"),
    }
}
