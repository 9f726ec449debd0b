//! Finds where oldmoon and an original interpreter disagree, by running generated programs on both.
//!
//! Written cases cover what their author thought of; this covers the combinations. [`generate`]
//! makes a [`program`] from a seed, [`interpreter`] runs it, [`compare`] judges the two outcomes
//! and [`reduce`] shrinks a program that differs. It checks [`migration`] the same way, and the
//! decompiler by a [`round_trip`]. `docs/differential.md` is the user's page.

mod compare;
mod dialect;
mod generate;
mod interpreter;
mod migration;
mod program;
mod reduce;
mod round_trip;
mod tree;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result};
use clap::Parser;
use oldmoon::Variant;
use oldmoon::lint::Target;
use oldmoon::migrate::Migrator;

use crate::compare::{Pair, Verdict};
use crate::dialect::Dialect;
use crate::generate::Generator;
use crate::interpreter::Interpreter;
use crate::round_trip::{DAMAGE, Finding, Luac};

/// Runs generated programs on oldmoon and on the interpreter that OLDMOON_ORIGINAL names
#[derive(Parser)]
#[command(name = "differential")]
struct Options {
    /// The dialect to generate, which must be the original interpreter's
    #[arg(long, value_name = "VERSION")]
    lua: Dialect,
    /// The variants that the original was built with, separated by commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    variant: Vec<Variant>,
    /// Compare `oldmoon run` with this Lua 5 interpreter on the migrated programs, and use no original
    #[arg(long, value_name = "PATH")]
    migrated: Option<PathBuf>,
    /// The Lua to migrate for [default: the one that --migrated names]
    #[arg(long, value_name = "VERSION", requires = "migrated")]
    to: Option<Target>,
    /// Check the decompiler against this original luac, and compare `oldmoon run` on source and chunk
    #[arg(long, value_name = "PATH", conflicts_with = "migrated")]
    round_trip: Option<PathBuf>,
    /// Chunks and scripts to take on the round trip instead of generated programs, and not to run
    #[arg(value_name = "FILE", requires = "round_trip")]
    files: Vec<PathBuf>,
    /// Generate programs of several files, which pass values to each other
    #[arg(long, conflicts_with = "round_trip")]
    several_files: bool,
    /// The first program's seed; the others count up from it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs to run
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// How many programs to run at once
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// Print the program of --seed and run nothing
    #[arg(long)]
    print: bool,
    /// Save each differing program in this folder, whole and reduced
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// The binary to test [default: the one built with this tool's profile]
    #[arg(long, value_name = "PATH")]
    oldmoon: Option<PathBuf>,
    /// How long one run may take
    #[arg(long, value_name = "SECONDS", default_value_t = 5)]
    timeout: u64,
}

fn main() -> ExitCode {
    run(&Options::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}

fn run(options: &Options) -> Result<ExitCode> {
    let generator = Generator::new(options.lua, &options.variant);
    let program = |seed| {
        if options.several_files { generator.several_files(seed) } else { generator.program(seed) }
    };
    if options.print {
        print!("{}", program(options.seed));
        return Ok(ExitCode::SUCCESS);
    }
    let luac = options.round_trip.as_ref().map(|path| Luac::new(path, options.lua)).transpose()?;
    if let Some(luac) = luac.as_ref().filter(|_| !options.files.is_empty()) {
        return round_trip_files(luac, options);
    }
    let pair = interpreters(options, luac)?;
    let end = options.seed.checked_add(options.count).context("the last seed is too large")?;

    let mut tally = Tally::default();
    let judge = |seed| pair.judge(&program(seed));
    in_parallel(options.seed..end, options.jobs, judge, |seed, verdict| {
        match verdict? {
            Verdict::Passed => tally.passed += 1,
            Verdict::PassedInPart(reason) => {
                tally.partial += 1;
                println!("seed {seed} passed in part: {reason}");
            }
            Verdict::Skipped(reason) => {
                tally.skipped += 1;
                println!("seed {seed} skipped: {reason}");
            }
            Verdict::Failed(difference) => {
                tally.failed += 1;
                println!("==== seed {seed} differs\n{difference}");
                if let Some(folder) = &options.keep {
                    let name = format!("{}-{seed}", options.lua.version());
                    keep(folder, &format!("{name}.lua"), &program(seed))?;
                    keep(folder, &format!("{name}-reduced.lua"), &difference.program)?;
                }
            }
        }
        Ok(())
    })?;

    Ok(tally.summarize())
}

fn round_trip_files(luac: &Luac, options: &Options) -> Result<ExitCode> {
    let path = |index: u64| &options.files[index as usize];
    let check = |index| luac.round_trip(&fs::read(path(index))?);
    let mut tally = Tally::default();
    in_parallel(0..options.files.len() as u64, options.jobs, check, |index, finding| {
        match finding.with_context(|| format!("cannot check {:?}", path(index)))? {
            Finding::Same => tally.passed += 1,
            Finding::SameUnlessOptimized => {
                tally.partial += 1;
                println!("{:?} passed in part: {DAMAGE}", path(index));
            }
            Finding::Refused(message) => {
                tally.skipped += 1;
                println!("{:?} skipped: {message}", path(index));
            }
            Finding::Different(difference) => {
                tally.failed += 1;
                println!("==== {:?}: {difference}", path(index));
            }
        }
        Ok(())
    })?;
    Ok(tally.summarize())
}

#[derive(Default)]
struct Tally {
    passed: u64,
    partial: u64,
    failed: u64,
    skipped: u64,
}

impl Tally {
    fn summarize(self) -> ExitCode {
        print!("{} passed, {} failed", self.passed, self.failed);
        for (count, what) in [(self.partial, "passed in part"), (self.skipped, "skipped")] {
            if count > 0 {
                print!(", {count} {what}");
            }
        }
        println!();
        if self.failed > 0 { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }
}

fn interpreters(options: &Options, luac: Option<Luac>) -> Result<Pair> {
    let version = options.lua.version();
    let timeout = Duration::from_secs(options.timeout);
    let oldmoon = match &options.oldmoon {
        Some(path) => path.clone(),
        // Cargo puts examples one folder below the binaries.
        None => env::current_exe()?
            .ancestors()
            .nth(2)
            .context("this tool is not in Cargo's target folder; pass --oldmoon")?
            .join(format!("oldmoon{}", env::consts::EXE_SUFFIX)),
    };
    let mut arguments = vec!["run", "--lua", version];
    arguments.extend(options.variant.iter().flat_map(|variant| ["--variant", variant.name()]));
    let oldmoon = Interpreter::new(&oldmoon, &arguments, timeout)
        .context("build oldmoon first, or pass --oldmoon")?;
    let pair = if let Some(lua) = &options.migrated {
        let mut subject = Interpreter::new(lua, &[], timeout)?;
        let target = options.to.map_or_else(|| migration::target_of(&subject), Ok)?;
        let migrator = Migrator::new().dialect(version.parse()?).variants(options.variant.clone());
        subject.migrator = Some(migrator.target(target));
        Pair { reference: oldmoon, subject }
    } else if luac.is_some() {
        let mut subject = oldmoon.clone();
        subject.luac = luac;
        Pair { reference: oldmoon, subject }
    } else {
        let original = env::var_os("OLDMOON_ORIGINAL").with_context(|| {
            format!("set OLDMOON_ORIGINAL to the path of an original Lua {version} interpreter")
        })?;
        let reference = Interpreter::new(original.as_ref(), &[], timeout)
            .context("OLDMOON_ORIGINAL must be the path of an interpreter")?;
        Pair { reference, subject: oldmoon }
    };
    pair.check_version(version)?;
    Ok(pair)
}

/// Does `work` for each seed on `jobs` threads, and hands the results to `collect` on this one.
/// An error from `collect` stops the threads.
fn in_parallel<T: Send>(
    seeds: Range<u64>,
    jobs: u16,
    work: impl Fn(u64) -> T + Sync,
    mut collect: impl FnMut(u64, T) -> Result<()>,
) -> Result<()> {
    let next = AtomicU64::new(seeds.start);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|seed| seeds.contains(seed));
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..jobs {
            let (sender, work) = (sender.clone(), &work);
            scope.spawn(move || {
                while let Some(seed) = take()
                    && sender.send((seed, work(seed))).is_ok()
                {}
            });
        }
        drop(sender);
        results.into_iter().try_for_each(|(seed, result)| collect(seed, result))
    })
}

fn keep(folder: &Path, name: &str, program: &program::Program) -> Result<()> {
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(folder.join(name), program.to_string()))
        .with_context(|| format!("cannot save {name} in {}", folder.display()))
}
