//! The tables. Each row is printed as soon as it is measured.

use anyhow::Result;

use crate::measure::{Bench, Cost};
use crate::program::Program;
use crate::workload::{Workload, group};

/// The groups whose members are alike enough to be summed up.
const AVERAGED: [&str; 4] = ["cpu", "io", "port", "tolua"];

/// Returns each workload's speed: the rival's time divided by the other side's.
pub fn speed(bench: &Bench<'_>, workloads: &[Workload]) -> Result<Vec<f64>> {
    let names = bench.sides.map(|side| side.name);
    let speeds = speed_table(
        names,
        workloads,
        |workload| &workload.name,
        |workload| bench.compare(workload),
    )?;
    println!("\n`wc -l table.csv` takes {} ms.", milliseconds(bench.count_lines()?));
    Ok(speeds)
}

pub fn programs(bench: &Bench<'_>, programs: &[Program]) -> Result<()> {
    let compare = |program: &Program| bench.compare_program(program);
    speed_table(["oldmoon", "Original"], programs, |program| &program.name, compare).map(drop)
}

fn speed_table<T>(
    [subject, rival]: [&str; 2],
    rows: &[T],
    name: impl Fn(&T) -> &str,
    compare: impl Fn(&T) -> Result<[Cost; 2]>,
) -> Result<Vec<f64>> {
    println!("| Workload | Speed | {subject}, ms | {rival}, ms | {subject}, MB | {rival}, MB |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut speeds = Vec::new();
    for members in rows.chunk_by(|a, b| group(name(a)) == group(name(b))) {
        let first = speeds.len();
        for member in members {
            let costs = compare(member)?;
            let speed = ratio(costs[1], costs[0]);
            let times = costs.map(milliseconds).join(" | ");
            let peaks = costs.map(megabytes).join(" | ");
            println!("| {} | {speed:.2}× | {times} | {peaks} |", name(member));
            speeds.push(speed);
        }
        let group = group(name(&members[0]));
        if members.len() > 1 && AVERAGED.contains(&group) {
            let mean = geometric_mean(&speeds[first..]);
            println!("| **{group}, geometric mean** | **{mean:.2}×** | | | | |");
        }
    }
    Ok(speeds)
}

pub fn overall(speeds: &[f64]) {
    let (mean, lowest) = (geometric_mean(speeds), speeds.iter().copied().fold(f64::MAX, f64::min));
    println!(
        "The geometric mean of all {} is {mean:.2}×, and the lowest {lowest:.2}×.",
        speeds.len()
    );
}

/// How many times longer each side takes on `large` than on `small`, and its memory there.
pub fn growth(small: &Bench<'_>, large: &Bench<'_>, workloads: &[Workload]) -> Result<()> {
    let rival = small.sides[1].name;
    println!("| Workload | oldmoon, time | {rival}, time | oldmoon, MB | {rival}, MB |");
    println!("|---|--:|--:|--:|--:|");
    for workload in workloads {
        let (before, after) = (small.compare(workload)?, large.compare(workload)?);
        let [ours, theirs] = [0, 1].map(|side| ratio(after[side], before[side]));
        let peaks = after.map(megabytes).join(" | ");
        println!("| {} | {ours:.1}× | {theirs:.1}× | {peaks} |", workload.name);
    }
    Ok(())
}

fn geometric_mean(speeds: &[f64]) -> f64 {
    speeds.iter().product::<f64>().powf(1.0 / speeds.len() as f64)
}

fn ratio(a: Cost, b: Cost) -> f64 {
    a.time.div_duration_f64(b.time)
}

fn milliseconds(cost: Cost) -> String {
    let value = cost.time.as_secs_f64() * 1e3;
    format!("{value:.*}", usize::from(value < 10.0))
}

fn megabytes(cost: Cost) -> String {
    format!("{:.1}", cost.peak_bytes as f64 / 1e6)
}
