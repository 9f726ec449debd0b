//! Times oldmoon against a rival on the programs in `benches/workloads`, and prints Markdown.
//!
//! A time says little about another machine or another minute, so the two take turns and the
//! result is a ratio. `docs/performance.md` is the user's page.

mod interpreter;
mod measure;
mod report;
mod workload;

use std::path::Path;

use anyhow::{Result, bail, ensure};
use clap::Parser;

use crate::interpreter::Interpreter;
use crate::measure::{Bench, Clock};
use crate::workload::Workload;

/// Compares oldmoon with the Lua 4.0.1 that OLDMOON_ORIGINAL names, or else with lua5.4 on the
/// migrated programs
#[derive(Parser)]
#[command(name = "compare")]
struct Options {
    /// Run only the workloads whose names start with one of these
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
    let mut workloads = Workload::all()?;
    workloads.retain(|workload| {
        let is_named = options.prefixes.iter().any(|prefix| workload.name.starts_with(prefix));
        (is_named || options.prefixes.is_empty()) && (workload.can_grow() || !options.growth)
    });
    ensure!(!workloads.is_empty(), "no workload has such a name");

    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let migrated = || Interpreter::migrated(&workloads, &folder.path().join("migrated"));
    let rival = match std::env::var_os("OLDMOON_ORIGINAL") {
        Some(path) => Interpreter::original(Path::new(&path))?,
        None if options.migrated => bail!("--migrated needs a Lua 4.0.1, in OLDMOON_ORIGINAL"),
        None => migrated()?,
    };
    let subject = if options.migrated { migrated()? } else { Interpreter::oldmoon(&options.order) };
    let clock = if options.cpu_time { Clock::Processor } else { Clock::Wall };
    let bench_at =
        |scale| Bench::new([&subject, &rival], folder.path(), scale, options.runs, clock);
    if options.growth {
        return report::growth(&bench_at(1)?, &bench_at(10)?, &workloads);
    }
    let speeds = report::speed(&bench_at(1)?, &workloads)?;
    if options.migrated {
        report::overall(&speeds);
    }
    Ok(())
}
