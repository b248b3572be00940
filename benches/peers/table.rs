//! Prints the results at one K: a row for each program, their summary, and what was left out.

use crate::contest::{Costs, Measurement, Verdict};
use comfy_table::{CellAlignment, Table, presets};
use std::collections::BTreeMap;

pub struct Row<'a> {
    pub program: &'a str,
    pub verdict: Verdict<'a>,
}

/// What the summary is of.
struct Ratio<'a> {
    program: &'a str,
    value: f64,
}

/// Gives the number of programs that were measured.
pub fn print(k: usize, rows: &[Row]) -> usize {
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    table.add_row(["program", "quadc", "best peer", "ratio", "size", "executed", "its build"]);
    let (mut traffic, mut size, mut executed) = (Vec::new(), Vec::new(), Vec::new());
    let mut left_out = BTreeMap::<String, Vec<&str>>::new();
    let mut rejections = Vec::new();

    for &Row { program, ref verdict } in rows {
        match verdict {
            Verdict::LeftOut(reason) => {
                left_out.entry(reason.to_string()).or_default().push(program);
            }
            Verdict::Measured(measurement) => {
                let note = |ratios: &mut Vec<_>, cost: fn(Costs) -> u64| {
                    let value = measurement.ratio(cost);
                    ratios.push(Ratio { program, value });
                    format!("{value:.3}")
                };
                table.add_row([
                    program.to_string(),
                    measurement.quadc.traffic.to_string(),
                    measurement.best().costs.traffic.to_string(),
                    note(&mut traffic, |it| it.traffic),
                    note(&mut size, |it| it.size),
                    note(&mut executed, |it| it.instructions),
                    measurement.best().build.to_string(),
                ]);
                rejections.extend(describe_rejections(program, measurement));
            }
        }
    }
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        if (1..=5).contains(&index) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }

    println!("\nK = {k}\n\n{}\n", table.trim_fmt());
    println!("Traffic: {}", summarise(&mut traffic));
    println!("Instructions in the code, over that build's: {}", summarise(&mut size));
    println!("Instructions executed, over that build's: {}", summarise(&mut executed));
    if !left_out.is_empty() {
        println!("\nLeft out:");
        for (reason, programs) in left_out {
            println!("  {reason}: {}", programs.join(", "));
        }
    }
    if !rejections.is_empty() {
        println!("\nBuilds that do not count:\n  {}", rejections.join("\n  "));
    }
    traffic.len()
}

pub fn print_every_build(rows: &[Row]) {
    for row in rows {
        if let Verdict::Measured(measurement) = &row.verdict {
            println!("\n{}:", row.program);
            for score in &measurement.scores {
                println!("{:>12}  {}", score.costs.traffic, score.build);
            }
        }
    }
}

/// A line for each peer and cause.
fn describe_rejections(program: &str, measurement: &Measurement) -> Vec<String> {
    let mut counts = BTreeMap::<(String, &str), usize>::new();
    for rejection in &measurement.rejected {
        *counts.entry((rejection.build.peer.family.to_string(), &rejection.why)).or_default() += 1;
    }
    let describe = |((peer, why), count)| format!("{program}, {count} by {peer}: {why}");
    counts.into_iter().map(describe).collect()
}

fn summarise(ratios: &mut [Ratio]) -> String {
    ratios.sort_by(|a, b| a.value.total_cmp(&b.value));
    let Some(worst) = ratios.last() else { return "no program is measured.".into() };
    let count = ratios.len();
    let mean = (ratios.iter().map(|ratio| ratio.value.ln()).sum::<f64>() / count as f64).exp();
    // Of an even count, halfway between the middle two.
    let median = f64::midpoint(ratios[(count - 1) / 2].value, ratios[count / 2].value);
    let losses = ratios.iter().filter(|ratio| ratio.value > 1.0).count();
    format!(
        "geometric mean {mean:.3}, median {median:.3}, worst {:.3} ({}). quadc loses {losses} of {count}.",
        worst.value, worst.program
    )
}
