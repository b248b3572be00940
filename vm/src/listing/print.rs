//! Writes a listing.

use super::FORMAT_VERSION;
use crate::instruction::{Address, Constant, Instruction, Value};
use crate::program::{Data, Function, Position, Program};
use std::fmt::{self, Display, Formatter};

const WORDS_PER_LINE: usize = 8;

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, ".format {FORMAT_VERSION}")?;
        for (number, file) in self.files.iter().enumerate() {
            writeln!(f, ".file {number} {}", quoted(file.name.as_bytes()))?;
        }
        self.data.values().try_for_each(|data| self.write_data(f, data))?;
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
        let mut position = None;
        for (pc, statement) in self.code.iter().enumerate() {
            while let Some(function) = functions.next_if(|function| function.start == pc) {
                write_function(f, function)?;
            }
            if position.replace(statement.position) != Some(statement.position) {
                self.write_position(f, statement.position)?;
            }
            let instruction = self.instruction_text(pc) + ",";
            match &statement.note {
                Some(note) => writeln!(f, "    {instruction:<51} // {note}")?,
                None => writeln!(f, "    {instruction}")?,
            }
        }
        functions.try_for_each(|function| write_function(f, function))
    }
}

fn write_function(f: &mut Formatter, function: &Function) -> fmt::Result {
    let result = if function.returns_value { "" } else { " void" };
    writeln!(f, "\n.function {}{result}", function.name)?;
    function.frame.iter().try_for_each(|area| {
        writeln!(f, ".frame {} {} {}", area.kind, area.offsets.start, area.offsets.end)
    })
}

fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}

impl Program {
    /// The instruction at `pc`, as a listing spells it.
    pub fn instruction_text(&self, pc: usize) -> String {
        match self.code[pc].instruction {
            Instruction::Move(to, from) => {
                format!("Move({}, {})", self.address(to), self.value(from))
            }
            Instruction::Quad(to, operator, a, b) => {
                let (to, a, b) = (self.address(to), self.value(a), self.value(b));
                format!("Quad({to}, {operator}, {a}, {b})")
            }
            Instruction::BranchIfZero(on, offset) => {
                format!("BranchIfZero({}, {offset})", on.number())
            }
            Instruction::BranchIndirect(to) => format!("BranchIndirect({})", to.number()),
            Instruction::JumpSubroutine(offset) => format!("JumpSubroutine({offset})"),
            Instruction::Halt(value) => format!("Halt({})", self.value(value)),
            Instruction::Abort(ref message) => format!("Abort({})", quoted(message)),
            Instruction::GetChar(to) => format!("GetChar({})", self.address(to)),
            Instruction::PutChar(value) => format!("PutChar({})", self.value(value)),
            Instruction::Argument(value) => format!("Argument({})", self.value(value)),
            Instruction::Print(to, ref text) => {
                format!("Print({}, {})", self.address(to), quoted(text))
            }
            Instruction::Scan(to, ref text) => {
                format!("Scan({}, {})", self.address(to), quoted(text))
            }
        }
    }

    fn write_data(&self, f: &mut Formatter, data: &Data) -> fmt::Result {
        let directive = match data {
            Data { is_home: true, .. } => "static",
            Data { is_constant: true, .. } => "const",
            _ => "data",
        };
        write!(f, ".{directive} {} {}", data.name, data.element)?;
        match data.array_words {
            Some(words) => writeln!(f, " {words}")?,
            None => writeln!(f)?,
        }
        let runs = data.initial.chunk_by(|before, after| before.0 + 1 == after.0);
        for line in runs.flat_map(|run| run.chunks(WORDS_PER_LINE)) {
            let words: Vec<String> = line.iter().map(|&(_, word)| self.constant(word)).collect();
            writeln!(f, ".words {}: {}", line[0].0, words.join(", "))?;
        }
        Ok(())
    }

    fn write_position(&self, f: &mut Formatter, position: Position) -> fmt::Result {
        write!(f, ".line {} {}", position.file, position.line)?;
        match self.files[position.file as usize].lines.get(&position.line) {
            Some(text) => writeln!(f, "  // {text}"),
            None => writeln!(f),
        }
    }

    fn value(&self, value: Value) -> String {
        match value {
            Value::Immediate(constant) => format!("Immediate({})", self.constant(constant)),
            Value::At(address) => self.address(address),
        }
    }

    fn address(&self, address: Address) -> String {
        match address {
            Address::Register(register) => format!("Register({})", register.number()),
            Address::Memory(at) => format!("Memory({})", self.constant(at)),
            Address::Indirect(base) => format!("Indirect({})", base.number()),
            Address::IndirectOffset(base, offset) => {
                format!("IndirectOffset({}, {})", base.number(), self.constant(offset))
            }
            Address::Narrow(narrow, base, offset) => {
                format!("{narrow}({}, {})", base.number(), self.constant(offset))
            }
        }
    }

    fn constant(&self, constant: Constant) -> String {
        let Some((scale, symbol)) = constant.symbol else { return constant.offset.to_string() };
        let scale = if scale == 1 { String::new() } else { format!("{scale}*") };
        let name = &self.data[symbol].name;
        match constant.offset {
            0 => format!("{scale}{name}"),
            offset => format!("{scale}{name}{offset:+}"),
        }
    }
}
