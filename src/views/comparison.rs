//! The results of `compare`.

use super::View;
use super::run::{count_columns, describe_optimum};
use super::table::{Cell, Format, Section, Table, row};
use crate::compare::{Comparison, Failure, Row};
use crate::counts::Counts;
use serde_json::{Value, json};
use std::fmt;

fn optional_ratio(ratio: Option<f64>) -> Cell {
    ratio.map_or("".into(), Cell::ratio)
}

impl View for Comparison {
    fn json(&self) -> Value {
        json!(self)
    }

    fn sections(&self) -> Vec<Section> {
        if self.rows.is_empty() {
            return Vec::new();
        }
        let has_optimal = self.rows.iter().any(|row| row.optimum.is_some());
        let ratios = |best: f64, optimal| {
            std::iter::once(Cell::ratio(best)).chain(has_optimal.then(|| optional_ratio(optimal)))
        };
        let ratio_names =
            || row!["vs best", "vs optimal"].into_iter().take(1 + usize::from(has_optimal));

        let header = row![
            "program",
            "K",
            "allocator",
            "loads",
            "stores",
            "traffic",
            "static",
            "spill",
            "call",
            "instructions"
        ];
        let rows = self.rows.iter().map(
            |Row {
                 program, allocator, k, counts, relative_to_best, relative_to_optimal, ..
             }| {
                let mut cells =
                    row![&**program, *k, &**allocator, counts.loads, counts.stores, counts.traffic];
                cells.extend(
                    counts.by_kind.named()[1..]
                        .iter()
                        .map(|(_, accesses)| accesses.traffic().into()),
                );
                cells.push(counts.instructions.into());
                cells.into_iter().chain(ratios(*relative_to_best, *relative_to_optimal)).collect()
            },
        );
        let unproven = self.rows.iter().filter_map(|row| {
            let optimum = row.optimum.filter(|optimum| !optimum.proven)?;
            Some(format!("{} at K = {}: {}", row.program, row.k, describe_optimum(optimum)))
        });
        let mut sections = vec![
            Section::table(header.into_iter().chain(ratio_names()).collect(), rows)
                .with_notes(unproven),
        ];

        if self.geometric_means.iter().any(|mean| mean.programs > 1) {
            let header =
                row!["K", "allocator", "programs"].into_iter().chain(ratio_names()).collect();
            let means = self.geometric_means.iter().map(|mean| {
                let cells = row![mean.k, &*mean.allocator, mean.programs].into_iter();
                cells.chain(ratios(mean.relative_to_best, mean.relative_to_optimal)).collect()
            });
            sections.push(
                Section::table(header, means)
                    .titled("Geometric means of (static + spill + call + 1)"),
            );
        }
        sections
    }

    fn csv(&self) -> Option<Table> {
        let counts = count_columns(&Counts::default()).into_iter().map(|(name, _)| name).collect();
        let header = [
            row!["program", "allocator", "k"],
            counts,
            row!["relative_to_best", "relative_to_optimal", "lower_bound"],
        ];
        let cells = |row: &Row| {
            let counts = count_columns(&row.counts).into_iter().map(|(_, value)| value).collect();
            let lower_bound =
                row.optimum.map_or("".into(), |optimum| Cell::from(optimum.lower_bound));
            let ratios = row![
                Cell::ratio(row.relative_to_best),
                optional_ratio(row.relative_to_optimal),
                lower_bound
            ];
            [row![&*row.program, &*row.allocator, row.k], counts, ratios].concat()
        };
        Some(Table { header: header.concat(), rows: self.rows.iter().map(cells).collect() })
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(Format::Table))?;
        self.errors.iter().try_for_each(|failure| writeln!(f, "error: {failure}"))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.program)?;
        if let (Some(allocator), Some(k)) = (&self.allocator, self.k) {
            write!(f, ", `{allocator}`, K = {k}")?;
        }
        write!(f, ":{}{}", if self.message.contains('\n') { "\n" } else { " " }, self.message)
    }
}
