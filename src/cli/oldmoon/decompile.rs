//! `oldmoon decompile`

use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, bail};
use indicatif::ProgressBar;
use oldmoon::DecompileFailure;

use super::findings::counted;
use super::output::{print, system_error, warn};
use super::start_threads;

/// Turn precompiled chunks of Lua 3.2 and 4.0 back into source
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon decompile ai.lua
  oldmoon decompile --out source data

In a folder, chunks are found by their contents, whatever their names. No file is overwritten.

Exit status: 0 if every chunk was decompiled, 1 if some were not, 2 if a file could not be read or written.")]
pub struct Decompile {
    /// Write the scripts under this folder, with the names of their chunks
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// A chunk to print, or - for standard input; with --out, chunks and folders to search for them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

impl Decompile {
    pub fn execute(&self) -> Result<ExitCode> {
        match (&self.out, &self.paths[..]) {
            (Some(folder), paths) => write_tree(paths, folder),
            (None, [path]) if !path.is_dir() => print_file(path),
            (None, _) => bail!("to decompile a folder or several files, give --out"),
        }
    }
}

fn print_file(path: &Path) -> Result<ExitCode> {
    let file = if path == "-" { read_input() } else { oldmoon::read_script(path) }
        .map_err(system_error)
        .with_context(|| format!("cannot read {}", path.display()))?;
    match oldmoon::decompile(&file) {
        Ok(script) if io::stdout().is_terminal() => print(|out| write_text(script.source(), out))?,
        Ok(script) => print(|out| out.write_all(script.source()))?,
        Err(cause) => {
            warn(DecompileFailure::Refused(path.into(), cause).into());
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// A chunk that is longer than a script may be comes out cut short, and is refused.
fn read_input() -> io::Result<Vec<u8>> {
    let mut file = Vec::new();
    io::stdin().take(1 << 30).read_to_end(&mut file).map(|_| file)
}

/// Escapes what a terminal would garble or obey. Such bytes occur only between quotes, where the
/// escapes mean the same.
fn write_text(source: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let escape = |bytes: &[u8], out: &mut dyn Write| {
        bytes.iter().try_for_each(|byte| write!(out, "\\{byte}"))
    };
    for piece in source.utf8_chunks() {
        for each in piece.valid().chars() {
            if each.is_control() && !each.is_ascii() {
                escape(each.to_string().as_bytes(), out)?;
            } else {
                write!(out, "{each}")?;
            }
        }
        escape(piece.invalid(), out)?;
    }
    Ok(())
}

fn write_tree(paths: &[PathBuf], folder: &Path) -> Result<ExitCode> {
    start_threads()?;
    // It draws only on a terminal.
    let bar = ProgressBar::no_length();
    let report = oldmoon::decompile_paths(paths, folder, |_, total| {
        bar.update(|state| state.set_len(total as u64));
        bar.inc(1);
    });
    bar.finish_and_clear();
    report.failures.iter().for_each(|failure| warn(anyhow!("{failure}")));
    if report.found == 0 && report.failures.is_empty() {
        warn(anyhow!("found no precompiled chunks"));
    }
    print(|out| {
        report.skipped.iter().try_for_each(|folder| writeln!(out, "Not searched: {folder}."))?;
        writeln!(out, "Decompiled {} of {}.", report.written.len(), counted(report.found, "file"))
    })?;
    let status = |failure| if matches!(failure, &DecompileFailure::Refused(..)) { 1 } else { 2 };
    Ok(report.failures.iter().map(status).max().unwrap_or(0).into())
}
