//! Tables of results, and their form in a terminal. Text from a user's files stays text.

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, presets};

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

    pub fn optional_ratio(ratio: Option<f64>) -> Self {
        ratio.map_or("".into(), Self::ratio)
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
    ($($cell:expr),* $(,)?) => { vec![$($crate::table::Cell::from($cell)),*] };
}
pub(crate) use row;

pub struct Table {
    pub header: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Number(_))))
    }

    /// The header and the rows, with each text passed through `escape`.
    pub fn lines(&self, escape: fn(&str) -> String) -> impl Iterator<Item = Vec<String>> {
        let all = std::iter::once(&self.header).chain(&self.rows);
        all.map(move |row| row.iter().map(|cell| cell.escaped(escape)).collect())
    }

    /// To keep within a `width`, text goes on in the next line of its cell.
    fn plain(&self, width: Option<u16>) -> String {
        let mut table = comfy_table::Table::new();
        if let Some(width) = width {
            table.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
        }
        table.load_style(presets::NOTHING).add_rows(self.lines(printable));
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((0, 2));
            if self.is_numeric(index) {
                column.set_cell_alignment(CellAlignment::Right);
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        table.trim_fmt() + "\n"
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

    pub fn plain(&self) -> String {
        self.plain_within(None)
    }

    /// With no line wider than `width`, if there is one.
    pub fn plain_within(&self, width: Option<u16>) -> String {
        let (title, notes) = (self.title.iter(), self.notes.iter());
        let line = |text: &String| match width {
            Some(width) => wrapped(&printable(text), width.into()),
            None => printable(text) + "\n",
        };
        let table = self.table.as_ref().map(|table| table.plain(width));
        title.map(line).chain(table).chain(notes.map(line)).collect()
    }
}

/// Broken at spaces into lines of so many characters, of which all but the first are indented. A
/// word that is longer than a line stays whole.
fn wrapped(text: &str, width: usize) -> String {
    const INDENT: &str = "    ";
    let (mut lines, mut line) = (String::new(), String::new());
    for word in text.split_inclusive(' ') {
        let fits = line.chars().count() + word.trim_end().chars().count() <= width;
        if !fits && !line.trim().is_empty() {
            lines = lines + line.trim_end() + "\n";
            line = INDENT.into();
        }
        line += word;
    }
    lines + &line + "\n"
}

/// With nothing that a terminal would take as a command.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
