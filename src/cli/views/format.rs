//! Tables as Markdown and CSV. Text from a user's files stays text in both.

use crate::table::{Section, Table, printable};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
    Markdown,
}

pub fn markdown(section: &Section) -> String {
    let mut parts = Vec::new();
    if let Some(title) = &section.title {
        parts.push(format!("### {}\n", markdown_text(title)));
    }
    if let Some(table) = &section.table {
        parts.push(markdown_table(table));
    }
    if !section.notes.is_empty() {
        parts.push(
            section.notes.iter().map(|it| format!("- {}\n", markdown_text(it.trim()))).collect(),
        );
    }
    parts.join("\n")
}

fn markdown_table(table: &Table) -> String {
    let mut lines: Vec<Vec<String>> = table.lines(markdown_text).collect();
    let rule = |column| if table.is_numeric(column) { "---:" } else { "---" }.into();
    lines.insert(1, (0..table.header.len()).map(rule).collect());
    lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
}

pub fn csv(table: &Table) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for cells in table.lines(spreadsheet_text) {
        writer.write_record(cells).expect("writing to memory cannot fail");
    }
    let bytes = writer.into_inner().expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

fn markdown_text(text: &str) -> String {
    let escape = |character| match character {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{character}"),
        _ => character.to_string(),
    };
    printable(text).chars().map(escape).collect()
}

/// A spreadsheet would run a cell that starts like a formula.
fn spreadsheet_text(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
