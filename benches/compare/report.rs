//! The two tables. Each row is printed as soon as it is measured.

use anyhow::Result;

use crate::measure::{Bench, Cost};
use crate::workload::Workload;

/// The groups whose members are alike enough to be summed up.
const AVERAGED: [&str; 2] = ["cpu", "io"];

pub fn speed(bench: &Bench<'_>, workloads: &[Workload]) -> Result<()> {
    let rival = bench.sides[1].name;
    println!("| Workload | Speed | oldmoon, ms | {rival}, ms | oldmoon, MB | {rival}, MB |");
    println!("|---|--:|--:|--:|--:|--:|");
    for members in workloads.chunk_by(|a, b| a.group() == b.group()) {
        let mut product = 1.0;
        for workload in members {
            let costs = bench.compare(workload)?;
            let speed = ratio(costs[1], costs[0]);
            let times = costs.map(milliseconds).join(" | ");
            let peaks = costs.map(megabytes).join(" | ");
            println!("| {} | {speed:.2}× | {times} | {peaks} |", workload.name);
            product *= speed;
        }
        let group = members[0].group();
        if members.len() > 1 && AVERAGED.contains(&group) {
            let mean = f64::powf(product, 1.0 / members.len() as f64);
            println!("| **{group}, geometric mean** | **{mean:.2}×** | | | | |");
        }
    }
    println!("\n`wc -l table.csv` takes {} ms.", milliseconds(bench.count_lines()?));
    Ok(())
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
