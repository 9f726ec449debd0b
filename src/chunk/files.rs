//! Decompiles the chunks of a tree into a folder.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use cap_std::fs::{Dir, OpenOptions};
use rayon::prelude::*;

use super::{DecompileError, decompile, is_precompiled};
use crate::analysis::files::{self, Search, Skipped, Unreadable};
use crate::stream::describe;
use crate::terminal::printable_path;

/// Enough of a file for a `#!` line and a signature.
const OPENING_LENGTH: usize = 512;

/// What [`decompile_paths`] did.
#[derive(Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct DecompileReport {
    /// How many chunks were found or named.
    pub found: usize,
    /// The scripts that are now in the output folder.
    pub written: Vec<PathBuf>,
    /// What went wrong.
    pub failures: Vec<DecompileFailure>,
    /// The folders that were not searched.
    pub skipped: Vec<Skipped>,
}

/// Why a file of a tree has no script in the output folder.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DecompileFailure {
    /// The file, or a folder, could not be read.
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    /// The file gives no source.
    #[error("{}: {}", printable_path(.0), .1)]
    Refused(PathBuf, DecompileError),
    /// The second file has the same name below the folder that was named as the first.
    #[error("{} is left out, since {} has its name", printable_path(.1), printable_path(.0))]
    Collision(PathBuf, PathBuf),
    /// This output could not be written, or another file is in its place.
    #[error("cannot write {}: {}", printable_path(.0), describe(.1))]
    Unwritable(PathBuf, io::Error),
}

/// A chunk's path, and its name under the output folder.
struct Job {
    path: PathBuf,
    name: PathBuf,
}

/// Decompiles files, and the chunks under folders, into `folder`, in parallel.
///
/// Chunks are found by their contents, and keep their names and relative paths. No file is
/// replaced, and one that fails does not stop the others. `on_progress` gets how many files are
/// done, and of how many.
pub fn decompile_paths(
    paths: &[impl AsRef<Path>],
    folder: impl AsRef<Path>,
    on_progress: impl Fn(usize, usize) + Sync,
) -> DecompileReport {
    let (folder, mut report) = (folder.as_ref(), DecompileReport::default());
    let jobs = find_jobs(paths, &mut report);
    if jobs.is_empty() {
        return report;
    }
    // Through this handle, no link leads out of the folder.
    let open = |()| Dir::open_ambient_dir(folder, cap_std::ambient_authority());
    let out = match fs::create_dir_all(folder).and_then(open) {
        Ok(out) => out,
        Err(cause) => {
            report.failures.push(DecompileFailure::Unwritable(folder.into(), cause));
            return report;
        }
    };
    let (done, total) = (AtomicUsize::new(0), jobs.len());
    let results = jobs.into_par_iter().map(|job| job.run(&out, folder));
    let results = results.inspect(|_| on_progress(done.fetch_add(1, Ordering::Relaxed) + 1, total));
    for result in results.collect::<Vec<_>>() {
        match result {
            Ok(path) => report.written.push(path),
            Err(failure) => report.failures.push(failure),
        }
    }
    report
}

fn find_jobs(paths: &[impl AsRef<Path>], report: &mut DecompileReport) -> Vec<Job> {
    // Every name ends with nothing.
    let extensions = &[String::new()];
    let found = Search { extensions, obeys_ignore_files: false, is_output: |_| false }.run(paths);
    report.skipped = found.skipped;
    report.failures.extend(found.unreadable.into_iter().map(Into::into));

    let mut candidates = found.scripts;
    candidates.sort();
    let results = candidates.into_par_iter().map(|(given, path)| Job::new(given, path));
    let (mut jobs, mut seen, mut names) = (Vec::new(), HashSet::new(), HashMap::new());
    for result in results.filter_map(Result::transpose).collect::<Vec<_>>() {
        match result {
            Err(failure) => report.failures.push(failure.into()),
            Ok(job) if !seen.insert(files::canonical_entry(&job.path)) => {}
            Ok(job) => match names.entry(job.name.clone()).or_insert_with(|| job.path.clone()) {
                first if *first == job.path => jobs.push(job),
                first => report.failures.push(DecompileFailure::Collision(first.clone(), job.path)),
            },
        }
    }
    report.found = seen.len();
    jobs
}

impl Job {
    /// A file that was named is a job whatever it holds. One that was found must be precompiled.
    fn new(given: &Path, path: PathBuf) -> Result<Option<Job>, Unreadable> {
        if given == path {
            return Ok(Some(Job { name: given.file_name().unwrap_or_default().into(), path }));
        }
        let mut opening = Vec::with_capacity(OPENING_LENGTH);
        let read = |file: File| file.take(OPENING_LENGTH as u64).read_to_end(&mut opening);
        match File::open(&path).and_then(read) {
            // A broken link holds no chunk.
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(Unreadable { path, cause }),
            _ => Ok(is_precompiled(&opening)
                .then(|| Job { name: path.strip_prefix(given).unwrap_or(&path).into(), path })),
        }
    }

    fn run(self, out: &Dir, folder: &Path) -> Result<PathBuf, DecompileFailure> {
        let (path, file) = files::read(self.path)?;
        let script = decompile(&file).map_err(|cause| DecompileFailure::Refused(path, cause))?;
        match create(out, &self.name, script.source()) {
            Ok(()) => Ok(folder.join(self.name)),
            Err(cause) => Err(DecompileFailure::Unwritable(folder.join(self.name), cause)),
        }
    }
}

/// Writes a new file, unless it is there already with these very contents.
fn create(out: &Dir, name: &Path, contents: &[u8]) -> io::Result<()> {
    const TAKEN: &str = "a different file is there; move it, or choose a new folder";
    name.parent().map_or(Ok(()), |parent| out.create_dir_all(parent))?;
    match out.open_with(name, OpenOptions::new().write(true).create_new(true)) {
        Ok(mut file) => file.write_all(contents).inspect_err(|_| _ = out.remove_file(name)),
        Err(cause) if cause.kind() != ErrorKind::AlreadyExists => Err(cause),
        Err(_) if out.is_file(name) && out.read(name)? == contents => Ok(()),
        Err(_) => Err(io::Error::other(TAKEN)),
    }
}
