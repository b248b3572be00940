//! Tables for a terminal, Markdown and CSV. Text from a user's files stays text in all three.

use comfy_table::{CellAlignment, presets};

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Table,
    Json,
    Csv,
    Markdown,
}

#[derive(Clone)]
pub enum Cell {
    Text(String),
    /// Written by quadc itself, and aligned to the right.
    Number(String),
}

impl Cell {
    pub fn ratio(ratio: f64) -> Self {
        Self::Number(format!("{ratio:.3}"))
    }

    pub fn change(change: i64) -> Self {
        Self::Number(if change == 0 { "0".into() } else { format!("{change:+}") })
    }

    fn escaped(&self, escape: fn(&str) -> String) -> String {
        match self {
            Self::Text(text) => escape(text),
            Self::Number(number) => number.clone(),
        }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

macro_rules! number_cells {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Cell {
            fn from(number: $integer) -> Self {
                Self::Number(number.to_string())
            }
        }
    )*};
}
number_cells!(u64 usize i64);

/// A row of anything that can be a [`Cell`].
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::views::table::Cell::from($cell)),*] };
}
pub(crate) use row;

pub struct Table {
    pub header: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Number(_))))
    }

    fn lines(&self, escape: fn(&str) -> String) -> impl Iterator<Item = Vec<String>> {
        let all = std::iter::once(&self.header).chain(&self.rows);
        all.map(move |row| row.iter().map(|cell| cell.escaped(escape)).collect())
    }

    fn plain(&self) -> String {
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING).add_rows(self.lines(printable));
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((0, 2));
            if self.is_numeric(index) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt() + "\n"
    }

    fn markdown(&self) -> String {
        let mut lines: Vec<Vec<String>> = self.lines(markdown_text).collect();
        let rule = (0..self.header.len())
            .map(|column| if self.is_numeric(column) { "---:" } else { "---" }.into());
        lines.insert(1, rule.collect());
        lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect()
    }

    pub fn csv(&self) -> String {
        let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        // Writing to memory cannot fail.
        self.lines(spreadsheet_text).for_each(|cells| _ = writer.write_record(cells));
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}

/// A heading, a table and some lines of text, each optional.
#[derive(Default)]
pub struct Section {
    pub title: Option<String>,
    pub table: Option<Table>,
    pub notes: Vec<String>,
}

impl Section {
    pub fn table(header: Vec<Cell>, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self { table: Some(Table { header, rows: rows.into_iter().collect() }), ..Self::default() }
    }

    pub fn titled(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    pub fn with_notes(self, notes: impl IntoIterator<Item = String>) -> Self {
        Self { notes: notes.into_iter().collect(), ..self }
    }

    pub fn render(&self, format: Format) -> String {
        let (title, notes) = (self.title.iter(), self.notes.iter());
        if format == Format::Markdown {
            let title = title.map(|title| format!("### {}\n", markdown_text(title)));
            let notes: String =
                notes.map(|note| format!("- {}\n", markdown_text(note.trim()))).collect();
            let parts = title
                .chain(self.table.as_ref().map(Table::markdown))
                .chain((!notes.is_empty()).then_some(notes));
            return parts.collect::<Vec<_>>().join("\n");
        }
        let line = |text: &String| printable(text) + "\n";
        title
            .map(line)
            .chain(self.table.as_ref().map(Table::plain))
            .chain(notes.map(line))
            .collect()
    }
}

/// With nothing that a terminal would take as a command.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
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
