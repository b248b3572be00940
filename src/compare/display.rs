//! A comparison as tables.

use super::results::{Comparison, Failure};
use crate::table::{Cell, Section, row};
use std::fmt;

impl Comparison {
    pub(crate) fn tables(&self) -> Vec<Section> {
        let mut sections = Vec::new();
        if !self.rows.is_empty() {
            sections.push(self.table_of_rows());
        }
        if self.geometric_means.iter().any(|mean| mean.programs > 1) {
            sections.push(self.table_of_means());
        }
        sections
    }

    /// The cells for a ratio against the best, and for one against `optimal` if that was run.
    fn ratio_cells(&self, to_best: Cell, to_optimal: Cell) -> Vec<Cell> {
        let has_optimal = self.rows.iter().any(|row| row.optimum.is_some());
        if has_optimal { vec![to_best, to_optimal] } else { vec![to_best] }
    }

    fn table_of_rows(&self) -> Section {
        let mut header = row!["program", "K", "allocator", "loads", "stores", "traffic"];
        header.extend(row!["static", "spill", "call"]);
        let has_floats = self.rows.iter().any(|row| row.counts.has_float_traffic());
        header.extend(has_floats.then(|| "of floats".into()));
        header.push("instructions".into());
        header.extend(self.ratio_cells("vs best".into(), "vs optimal".into()));
        let (mut rows, mut notes) = (Vec::new(), Vec::new());
        for row in &self.rows {
            let (counts, kinds) = (row.counts, row.counts.by_kind);
            let mut cells = row![
                &*row.program,
                row.k,
                &*row.allocator,
                counts.loads,
                counts.stores,
                counts.traffic
            ];
            cells.extend(row![
                kinds.statics.traffic(),
                kinds.spill.traffic(),
                kinds.call.traffic()
            ]);
            cells.extend(has_floats.then(|| counts.by_class.float.traffic().into()));
            cells.push(counts.instructions.into());
            cells.extend(self.ratio_cells(
                Cell::ratio(row.relative_to_best),
                Cell::optional_ratio(row.relative_to_optimal),
            ));
            rows.push(cells);
            if let Some(optimum) = row.optimum.filter(|optimum| !optimum.proven) {
                notes.push(format!("{} at K = {}: {}", row.program, row.k, optimum.describe()));
            }
        }
        Section::table(header, rows).with_notes(notes)
    }

    fn table_of_means(&self) -> Section {
        let mut header = row!["K", "allocator", "programs"];
        header.extend(self.ratio_cells("vs best".into(), "vs optimal".into()));
        header.extend(row!["median", "of totals", "worst", "worst program"]);
        let mut rows = Vec::new();
        for mean in &self.geometric_means {
            let mut cells = row![mean.k, &*mean.allocator, mean.programs];
            cells.extend(self.ratio_cells(
                Cell::ratio(mean.relative_to_best),
                Cell::optional_ratio(mean.relative_to_optimal),
            ));
            cells.extend([mean.median, mean.ratio_of_totals, mean.worst.ratio].map(Cell::ratio));
            cells.push(mean.worst.program.as_str().into());
            rows.push(cells);
        }
        Section::table(header, rows).titled("Geometric means of (static + spill + call + 1), with the median, totals and worst case")
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let tables: Vec<String> = self.tables().iter().map(Section::plain).collect();
        f.write_str(&tables.join("\n"))?;
        for failure in &self.errors {
            writeln!(f, "error: {failure}")?;
        }
        Ok(())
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
