//! Times oldmoon against a rival on the programs in `benches/workloads`, and prints Markdown.
//!
//! A time says little about another machine or another minute, so the two take turns and the
//! result is a ratio. `docs/performance.md` is the user's page.

mod host;
mod interpreter;
mod measure;
mod program;
mod report;
mod workload;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;

use crate::interpreter::{Interpreter, named_by};
use crate::measure::{Bench, Clock};
use crate::program::Program;
use crate::workload::Workload;

/// Compares oldmoon with the Lua 4.0.1 that OLDMOON_ORIGINAL names, or else with lua5.4 on the
/// migrated programs
#[derive(Parser)]
#[command(name = "compare")]
struct Options {
    /// Run only the workloads whose names start with one of these; `host` is for a host's costs
    prefixes: Vec<String>,
    /// The least number of times that each side runs each workload
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// oldmoon's order of traversals
    #[arg(long, default_value = "original", value_parser = ["original", "native"])]
    order: String,
    /// Show how time and memory grow at ten times the size, instead
    #[arg(long)]
    growth: bool,
    /// Compare lua5.4 on the migrated programs with the original, instead
    #[arg(long, conflicts_with_all = ["growth", "order"])]
    migrated: bool,
    /// Also run tolua's jobs in this `src` folder of Angband
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["growth", "migrated", "order"])]
    tolua: Option<PathBuf>,
    /// Also load Freelancer's scenes from here, against the Lua 3.2 that OLDMOON_ORIGINAL_3 names
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["growth", "migrated", "order"])]
    scenes: Option<PathBuf>,
    /// Take the processor's time and not the wall clock's, which suits a busy machine
    #[arg(long)]
    cpu_time: bool,
    /// Cargo passes this to every benchmark, except under `cargo test`
    #[arg(long, hide = true)]
    bench: bool,
}

/// The groups that the figure for migrated code is taken over.
const MIGRATED_GROUPS: [&str; 3] = ["cpu", "io", "port"];

fn main() -> Result<()> {
    let mut options = Options::parse();
    if !options.bench {
        return Ok(());
    }
    if options.migrated && options.prefixes.is_empty() {
        options.prefixes = MIGRATED_GROUPS.map(String::from).into();
    }
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (mut workloads, mut programs) = (Workload::all()?, options.programs(folder.path())?);
    workloads.retain(|workload| {
        options.selects(&workload.name) && (workload.can_grow() || !options.growth)
    });
    programs.retain(|program| options.selects(&program.name));
    let has_host = options.selects("host") && !options.growth;
    ensure!(has_host || workloads.len() + programs.len() > 0, "no workload has such a name");
    if workloads.len() + programs.len() > 0 {
        compare(&options, &workloads, &programs, folder.path())?;
    }
    // This comes last, because a child's peak memory starts from its parent's.
    if has_host {
        println!();
        host::report()?;
    }
    Ok(())
}

fn compare(
    options: &Options,
    workloads: &[Workload],
    programs: &[Program],
    folder: &Path,
) -> Result<()> {
    let migrated = || Interpreter::migrated(workloads, &folder.join("migrated"));
    let rival = match named_by("OLDMOON_ORIGINAL")? {
        Some(path) => Interpreter::original(path),
        None if options.migrated => bail!("--migrated needs a Lua 4.0.1, in OLDMOON_ORIGINAL"),
        None => migrated()?,
    };
    let subject = if options.migrated { migrated()? } else { Interpreter::oldmoon(&options.order) };
    let clock = if options.cpu_time { Clock::Processor } else { Clock::Wall };
    let bench_at = |scale| Bench::new([&subject, &rival], folder, scale, options.runs, clock);
    if options.growth {
        return report::growth(&bench_at(1)?, &bench_at(10)?, workloads);
    }
    let bench = bench_at(1)?;
    if !programs.is_empty() {
        report::programs(&bench, programs)?;
        println!();
    }
    if !workloads.is_empty() {
        let speeds = report::speed(&bench, workloads)?;
        if options.migrated {
            report::overall(&speeds);
        }
    }
    Ok(())
}

impl Options {
    fn selects(&self, name: &str) -> bool {
        self.prefixes.is_empty() || self.prefixes.iter().any(|prefix| name.starts_with(prefix))
    }

    /// `scratch` is a folder for their inputs.
    fn programs(&self, scratch: &Path) -> Result<Vec<Program>> {
        let original =
            |variable| named_by(variable)?.with_context(|| format!("{variable} is not set"));
        let mut programs = Vec::new();
        if let Some(folder) = &self.tolua {
            programs.extend(Program::tolua(folder, &original("OLDMOON_ORIGINAL")?)?);
        }
        if let Some(folder) = &self.scenes {
            let list = scratch.join("scenes.txt");
            programs.extend(Program::scenes(folder, &original("OLDMOON_ORIGINAL_3")?, &list)?);
        }
        Ok(programs)
    }
}
