//! The results of `compare`.

use super::View;
use super::run::count_columns;
use crate::compare::{Comparison, Row};
use crate::counts::Counts;
use crate::table::{Cell, Section, Table, row};
use serde_json::{Value, json};

impl View for Comparison {
    fn json(&self) -> Value {
        json!(self)
    }

    fn sections(&self) -> Vec<Section> {
        self.tables()
    }

    fn csv(&self) -> Option<Table> {
        let counts = count_columns(&Counts::default()).into_iter().map(|(name, _)| name).collect();
        let header = [
            row!["program", "allocator", "k"],
            counts,
            row!["relative_to_best", "relative_to_optimal", "lower_bound", "float_traffic"],
        ];
        let cells = |row: &Row| {
            let counts = count_columns(&row.counts).into_iter().map(|(_, value)| value).collect();
            let lower_bound =
                row.optimum.map_or("".into(), |optimum| Cell::from(optimum.lower_bound));
            let ratios = row![
                Cell::ratio(row.relative_to_best),
                Cell::optional_ratio(row.relative_to_optimal),
                lower_bound,
                row.counts.by_class.float.traffic()
            ];
            [row![&*row.program, &*row.allocator, row.k], counts, ratios].concat()
        };
        Some(Table { header: header.concat(), rows: self.rows.iter().map(cells).collect() })
    }
}
