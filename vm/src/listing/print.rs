//! Writes a listing.

use super::FORMAT_VERSION;
use super::short::{Labels, Short};
use crate::instruction::Constant;
use crate::program::{Data, Function, Program, Statement};
use std::fmt::{self, Display, Formatter};

const WORDS_PER_LINE: usize = 8;

/// How instructions are spelled.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Syntax {
    /// `Move(IndirectOffset(62, 1), Register(3))`
    #[default]
    Scala,
    /// `store [sp+1], r3`
    Short,
}

/// A program in one syntax. It displays whole.
pub struct Listing<'a> {
    program: &'a Program,
    syntax: Syntax,
    labels: Labels,
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.listing(Syntax::Scala).fmt(f)
    }
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let program = self.program;
        self.write_heading(f)?;
        let mut functions = program.functions.iter().peekable();
        let mut origin = None;
        for (pc, statement) in program.code.iter().enumerate() {
            while let Some(function) = functions.next_if(|function| function.start == pc) {
                write_function(f, function)?;
            }
            self.write_label(f, pc)?;
            let own_origin = (statement.position, &statement.inlined_from);
            if origin.replace(own_origin) != Some(own_origin) {
                program.write_origin(f, statement)?;
            }
            self.write_statement(f, pc)?;
        }
        self.write_label(f, program.code.len())?;
        for function in functions {
            write_function(f, function)?;
        }
        Ok(())
    }
}

impl Listing<'_> {
    pub fn instruction(&self, pc: usize) -> impl Display {
        fmt::from_fn(move |f| match self.syntax {
            Syntax::Scala => self.program.in_scala(pc).fmt(f),
            Syntax::Short => self.short().instruction(f, pc),
        })
    }

    /// The label that stands before the instruction, if any does.
    pub fn label(&self, pc: usize) -> Option<&str> {
        self.labels.local(pc)
    }

    fn short(&self) -> Short<'_> {
        Short { program: self.program, labels: &self.labels }
    }

    fn write_heading(&self, f: &mut Formatter) -> fmt::Result {
        let program = self.program;
        writeln!(f, ".format {FORMAT_VERSION}")?;
        for (number, file) in program.files.iter().enumerate() {
            writeln!(f, ".file {number} {}", quoted(file.name.as_bytes()))?;
        }
        for data in program.data.values() {
            program.write_data(f, data)?;
        }
        let Some(entry) = &program.entry else { return Ok(()) };
        writeln!(f, ".entry {}", program.functions[entry.function].name)?;
        for argument in &entry.arguments {
            let place = match self.syntax {
                Syntax::Scala => program.address(argument.place).to_string(),
                Syntax::Short => self.short().place(argument.place).to_string(),
            };
            writeln!(f, ".argument {} {place} {}", argument.name, argument.value)?;
        }
        Ok(())
    }

    fn write_label(&self, f: &mut Formatter, pc: usize) -> fmt::Result {
        self.label(pc).map_or(Ok(()), |label| writeln!(f, "{label}:"))
    }

    fn write_statement(&self, f: &mut Formatter, pc: usize) -> fmt::Result {
        let (comma, note_column) = if self.syntax == Syntax::Scala { (",", 55) } else { ("", 31) };
        let line = format!("    {}{comma}", self.instruction(pc));
        // A call that names its callee need not do so twice.
        let statement = &self.program.code[pc];
        let target = statement.instruction.offset().and_then(|it| self.labels.target(pc, it));
        match statement.note.as_deref().filter(|&note| Some(note) != target) {
            Some(note) => writeln!(f, "{line:note_column$} // {note}"),
            None => writeln!(f, "{line}"),
        }
    }
}

fn write_function(f: &mut Formatter, function: &Function) -> fmt::Result {
    let result = if function.returns_value { "" } else { " void" };
    writeln!(f, "\n.function {}{result}", function.name)?;
    for area in &function.frame {
        writeln!(f, ".frame {} {} {}", area.kind, area.offsets.start, area.offsets.end)?;
    }
    Ok(())
}

pub(super) fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}

/// The shortest digits that read back as the same bits.
pub(super) fn real(bits: u64) -> String {
    let value = f64::from_bits(bits);
    match format!("{value:?}") {
        _ if !value.is_finite() => format!("0d{bits:016x}"),
        digits if digits.contains('.') => digits,
        digits => digits.replace('e', ".0e"),
    }
}

impl Program {
    pub fn listing(&self, syntax: Syntax) -> Listing<'_> {
        let labels = if syntax == Syntax::Short { Labels::new(self) } else { Labels::default() };
        Listing { program: self, syntax, labels }
    }

    fn write_data(&self, f: &mut Formatter, data: &Data) -> fmt::Result {
        if let Some(function) = data.function {
            return writeln!(f, ".code {} {}", data.name, self.functions[function].name);
        }
        let directive = match data {
            Data { is_home: true, .. } => "static",
            Data { is_constant: true, .. } => "const",
            _ => "data",
        };
        write!(f, ".{directive} {} {}", data.name, data.element)?;
        if let Some(words) = data.array_words {
            write!(f, " {words}")?;
        }
        if let Some(bytes) = data.alignment {
            write!(f, " align {bytes}")?;
        }
        writeln!(f)?;
        let runs = data.initial.chunk_by(|before, after| before.0 + 1 == after.0);
        for line in runs.flat_map(|run| run.chunks(WORDS_PER_LINE)) {
            let words: Vec<String> =
                line.iter().map(|&(_, word)| self.constant(word).to_string()).collect();
            writeln!(f, ".words {}: {}", line[0].0, words.join(", "))?;
        }
        Ok(())
    }

    fn write_origin(&self, f: &mut Formatter, statement: &Statement) -> fmt::Result {
        let position = statement.position;
        write!(f, ".line {} {}", position.file, position.line)?;
        if let Some(function) = &statement.inlined_from {
            write!(f, " in {function}")?;
        }
        match self.files[position.file as usize].lines.get(&position.line) {
            Some(text) => writeln!(f, "  // {text}"),
            None => writeln!(f),
        }
    }

    pub(super) fn constant(&self, Constant { symbol, offset }: Constant) -> impl Display {
        fmt::from_fn(move |f| {
            let Some((scale, symbol)) = symbol else { return write!(f, "{offset}") };
            if scale != 1 {
                write!(f, "{scale}*")?;
            }
            f.write_str(&self.data[symbol].name)?;
            if offset == 0 { Ok(()) } else { write!(f, "{offset:+}") }
        })
    }
}
