//! Runs workloads in turns, checks what they print, and takes medians.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use bstr::BStr;
use wait4::Wait4;

use crate::interpreter::Interpreter;
use crate::program::Program;
use crate::workload::Workload;

/// A short workload is repeated for this long, whatever the number of runs.
const LEAST_DURATION: Duration = Duration::from_secs(1);

/// The interpreter under test and its rival, and a folder with the inputs at one scale.
pub struct Bench<'a> {
    pub sides: [&'a Interpreter; 2],
    folder: PathBuf,
    scale: u32,
    runs: usize,
    clock: Clock,
}

#[derive(Clone, Copy)]
pub enum Clock {
    Wall,
    /// User and system time, with that of the process's children.
    Processor,
}

#[derive(Clone, Copy)]
pub struct Cost {
    /// From starting the process to its end.
    pub time: Duration,
    pub peak_bytes: u64,
}

impl<'a> Bench<'a> {
    pub fn new(
        sides: [&'a Interpreter; 2],
        root: &Path,
        scale: u32,
        runs: u16,
        clock: Clock,
    ) -> Result<Self> {
        let folder = root.join(format!("scale-{scale}"));
        fs::create_dir(&folder)?;
        let bench = Bench { sides, folder, scale, runs: runs.into(), clock };
        bench
            .run(&mut bench.among_inputs(Interpreter::oldmoon("native").command("make-inputs")))?;
        // Writing it back to the disk would disturb the first workloads.
        File::open(bench.folder.join("table.csv"))?.sync_all()?;
        Ok(bench)
    }

    /// The cost for each side.
    pub fn compare(&self, workload: &Workload) -> Result<[Cost; 2]> {
        // At a larger scale there is no file to check with.
        let expected = (self.scale == 1).then(|| workload.expected.clone());
        self.in_turns(&workload.name, expected, |side| {
            Ok(self.among_inputs(self.sides[side].command(&workload.name)))
        })
    }

    pub fn compare_program(&self, program: &Program) -> Result<[Cost; 2]> {
        self.in_turns(&program.name, None, |side| program.command(side))
    }

    /// If nothing is `expected`, the rival's output stands in.
    fn in_turns(
        &self,
        name: &str,
        mut expected: Option<Vec<u8>>,
        command: impl Fn(usize) -> Result<Command>,
    ) -> Result<[Cost; 2]> {
        let (mut costs, start) = ([Vec::new(), Vec::new()], Instant::now());
        while costs[0].len() < self.runs || start.elapsed() < LEAST_DURATION {
            for (side, costs) in costs.iter_mut().enumerate().rev() {
                let (cost, output) = self.run(&mut command(side)?)?;
                let expected = expected.get_or_insert_with(|| output.clone());
                ensure!(
                    output == *expected,
                    "{} printed {:?} for {name}, instead of {:?}",
                    self.sides[side].name,
                    BStr::new(&output),
                    BStr::new(expected),
                );
                costs.push(cost);
            }
        }
        Ok(costs.map(summary))
    }

    /// The cost of `wc -l` on the file that the workloads read.
    pub fn count_lines(&self) -> Result<Cost> {
        let mut command = self.among_inputs(Command::new("wc"));
        command.args(["-l", "table.csv"]);
        let run = |_| Ok(self.run(&mut command)?.0);
        (0..self.runs).map(run).collect::<Result<_>>().map(summary)
    }

    fn among_inputs(&self, mut command: Command) -> Command {
        command.current_dir(&self.folder).env("SCALE", self.scale.to_string()).stdin(Stdio::null());
        command
    }

    fn run(&self, command: &mut Command) -> Result<(Cost, Vec<u8>)> {
        command.stdout(Stdio::piped());
        let (mut output, start) = (Vec::new(), Instant::now());
        let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
        child.stdout.take().context("the child has no output")?.read_to_end(&mut output)?;
        let ending = child.wait4()?;
        let time = match self.clock {
            Clock::Wall => start.elapsed(),
            Clock::Processor => ending.rusage.utime + ending.rusage.stime,
        };
        let cost = Cost { time, peak_bytes: ending.rusage.maxrss };
        ensure!(ending.status.success(), "{command:?} failed: {}", ending.status);
        Ok((cost, output))
    }
}

/// The median time and the highest peak.
fn summary(mut costs: Vec<Cost>) -> Cost {
    costs.sort_by_key(|cost| cost.time);
    let peak_bytes = costs.iter().map(|cost| cost.peak_bytes).max().unwrap_or(0);
    Cost { time: costs[costs.len() / 2].time, peak_bytes }
}
