//! Writes a listing.

use super::FORMAT_VERSION;
use crate::instruction::{Address, Constant, Instruction, Value};
use crate::program::{Data, Function, Program, Statement};
use std::fmt::{self, Display, Formatter, Write};

const WORDS_PER_LINE: usize = 8;
const NOTE_COLUMN: usize = 55;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, ".format {FORMAT_VERSION}")?;
        for (number, file) in self.files.iter().enumerate() {
            writeln!(f, ".file {number} {}", quoted(file.name.as_bytes()))?;
        }
        for data in self.data.values() {
            self.write_data(f, data)?;
        }
        if let Some(entry) = &self.entry {
            writeln!(f, ".entry {}", self.functions[entry.function].name)?;
            for argument in &entry.arguments {
                writeln!(
                    f,
                    ".argument {} {} {}",
                    argument.name,
                    self.address(argument.place),
                    argument.value
                )?;
            }
        }

        let mut functions = self.functions.iter().peekable();
        let (mut origin, mut line) = (None, String::new());
        for (pc, statement) in self.code.iter().enumerate() {
            while let Some(function) = functions.next_if(|function| function.start == pc) {
                write_function(f, function)?;
            }
            let own_origin = (statement.position, &statement.inlined_from);
            if origin.replace(own_origin) != Some(own_origin) {
                self.write_origin(f, statement)?;
            }
            line.clear();
            write!(line, "    {},", self.instruction_text(pc))?;
            if let Some(note) = &statement.note {
                line.extend(std::iter::repeat_n(' ', NOTE_COLUMN.saturating_sub(line.len())));
                write!(line, " // {note}")?;
            }
            writeln!(f, "{line}")?;
        }
        for function in functions {
            write_function(f, function)?;
        }
        Ok(())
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

fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}

/// The shortest digits that read back as the same bits.
fn real(bits: u64) -> String {
    let value = f64::from_bits(bits);
    match format!("{value:?}") {
        _ if !value.is_finite() => format!("0d{bits:016x}"),
        digits if digits.contains('.') => digits,
        digits => digits.replace('e', ".0e"),
    }
}

impl Program {
    /// The instruction at `pc`, as a listing spells it.
    pub fn instruction_text(&self, pc: usize) -> impl Display {
        let (address, value) = (|it| self.address(it), |it| self.value(it));
        fmt::from_fn(move |f| match self.code[pc].instruction {
            Instruction::Move(to, from) => write!(f, "Move({}, {})", address(to), value(from)),
            Instruction::Quad(to, operator, a, b) => {
                write!(f, "Quad({}, {operator}, {}, {})", address(to), value(a), value(b))
            }
            Instruction::FloatQuad(to, operator, a, b) => {
                write!(f, "Quad({}, {operator}, {}, {})", address(to), value(a), value(b))
            }
            Instruction::Unary(to, function, a) => {
                write!(f, "Unary({}, {function}, {})", address(to), value(a))
            }
            Instruction::JumpSubroutineIndirect(to) => {
                write!(f, "JumpSubroutineIndirect({})", to.number())
            }
            Instruction::Service(to, routine) => write!(f, "Service({}, {routine})", address(to)),
            Instruction::BranchIfZero(on, offset) => {
                write!(f, "BranchIfZero({}, {offset})", on.number())
            }
            Instruction::BranchIndirect(to) => write!(f, "BranchIndirect({})", to.number()),
            Instruction::JumpSubroutine(offset) => write!(f, "JumpSubroutine({offset})"),
            Instruction::Halt(exit_code) => write!(f, "Halt({})", value(exit_code)),
            Instruction::Abort(ref message) => write!(f, "Abort({})", quoted(message)),
            Instruction::GetChar(to) => write!(f, "GetChar({})", address(to)),
            Instruction::PutChar(byte) => write!(f, "PutChar({})", value(byte)),
            Instruction::Argument(word) => write!(f, "Argument({})", value(word)),
            Instruction::Print(to, ref text) => {
                write!(f, "Print({}, {})", address(to), quoted(text))
            }
            Instruction::Scan(to, ref text) => write!(f, "Scan({}, {})", address(to), quoted(text)),
        })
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

    fn value(&self, value: Value) -> impl Display {
        fmt::from_fn(move |f| match value {
            Value::Immediate(constant) => write!(f, "Immediate({})", self.constant(constant)),
            Value::Real(bits) => write!(f, "Real({})", real(bits)),
            Value::At(address) => self.address(address).fmt(f),
        })
    }

    fn address(&self, address: Address) -> impl Display {
        fmt::from_fn(move |f| match address {
            Address::Register(register) => write!(f, "Register({})", register.number()),
            Address::Float(register) => write!(f, "Float({})", register.number()),
            Address::Memory(at) => write!(f, "Memory({})", self.constant(at)),
            Address::Indirect(base) => write!(f, "Indirect({})", base.number()),
            Address::IndirectOffset(base, offset) => {
                write!(f, "IndirectOffset({}, {})", base.number(), self.constant(offset))
            }
            Address::Narrow(narrow, base, offset) => {
                write!(f, "{narrow}({}, {})", base.number(), self.constant(offset))
            }
            Address::Span(span, base, offset) => {
                write!(f, "{span}({}, {})", base.number(), self.constant(offset))
            }
        })
    }

    fn constant(&self, Constant { symbol, offset }: Constant) -> impl Display {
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
