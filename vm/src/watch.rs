//! Running step by step, and telling what each step changed.

use crate::instruction::{Address, Instruction, Register, Symbol, Value};
use crate::machine::Machine;
use crate::program::Program;
use crate::services::Services;
use crate::trap::Trap;
use std::fmt;
use std::ops::ControlFlow;

/// An instruction that has just been executed.
pub struct Step {
    /// Counting from 1.
    pub number: u64,
    pub pc: usize,
    /// Where control goes on.
    pub next: usize,
    /// In words, after the step.
    pub stack_pointer: u32,
    pub changes: Vec<Change>,
}

#[derive(Clone, Copy)]
pub struct Change {
    pub place: Place,
    pub contents: Contents,
}

#[derive(Clone, Copy)]
pub enum Place {
    Register(Register),
    Float(Register),
    /// So many bytes into a piece of data.
    Data(Symbol, u32),
    /// So many bytes from the stack pointer.
    Stack(i32),
    /// So many bytes from the pointer of the object stack.
    ObjectStack(i32),
}

#[derive(Clone, Copy)]
pub enum Contents {
    Integer(i32),
    Real(f64),
    /// A service wrote so many.
    Bytes(u32),
}

impl fmt::Display for Contents {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(number) => write!(f, "{number}"),
            Self::Real(number) => write!(f, "{number:?}"),
            Self::Bytes(1) => write!(f, "(1 byte)"),
            Self::Bytes(count) => write!(f, "({count} bytes)"),
        }
    }
}

impl Program {
    /// Such as `r3`, `[sp+1]` or `[a+2]`, as the short syntax has them. Memory counts in words, and
    /// what is inside a word says which byte it starts at.
    pub fn describe(&self, place: Place) -> String {
        let (base, bytes) = match place {
            Place::Register(register) => return register.to_string(),
            Place::Float(register) => return format!("f{}", register.number()),
            Place::Data(symbol, bytes) => (&*self.data[symbol].name, bytes as i32),
            Place::Stack(bytes) => ("sp", bytes),
            Place::ObjectStack(bytes) => ("osp", bytes),
        };
        match (bytes.div_euclid(4), bytes.rem_euclid(4)) {
            (0, 0) if matches!(place, Place::Data(..)) => format!("[{base}]"),
            (words, 0) => format!("[{base}{words:+}]"),
            (words, byte) => format!("[{base}{words:+}] at byte {byte}"),
        }
    }
}

/// Sees each step, until it has seen enough.
pub type Watcher<'a> = dyn FnMut(&Step) -> ControlFlow<()> + 'a;

/// What the instruction changes, apart from any memory that a service writes.
pub(crate) fn written_by(instruction: &Instruction) -> Option<Address> {
    match instruction {
        Instruction::JumpSubroutine(_) | Instruction::JumpSubroutineIndirect(_) => {
            Some(Address::Register(Register::LINK))
        }
        _ => instruction.destination().filter(|&to| to != Address::Register(Register::ZERO)),
    }
}

impl Machine<'_> {
    /// Gives the exit code, or `None` if the watcher has seen enough and the run goes on.
    pub(crate) fn watch(
        &mut self,
        services: &mut Services,
        watcher: &mut Watcher,
    ) -> Result<Option<i32>, Trap> {
        let program = self.program;
        while let Some(statement) = program.code.get(self.pc) {
            let (pc, instruction) = (self.pc, &statement.instruction);
            let written = written_by(instruction);
            // Only a service writes memory that its instruction does not name.
            let is_store = written.is_some_and(Address::is_memory);
            self.memory.written = (!is_store).then(Vec::new);
            let exit_code = self.step(services)?;

            let mut changes = Vec::new();
            for bytes in self.memory.written.take().unwrap_or_default() {
                let contents = Contents::Bytes(bytes.len() as u32);
                changes.push(Change { place: self.place_of_byte(bytes.start), contents });
            }
            if let Some(address) = written {
                changes.push(self.change_at(address)?);
            }
            let number = self.limits.steps - self.steps_left;
            let stack_pointer = self.register(Register::STACK);
            let seen = watcher(&Step { number, pc, next: self.pc, stack_pointer, changes });
            if exit_code.is_some() || seen.is_break() {
                return Ok(exit_code);
            }
        }
        Ok(None)
    }

    pub(crate) fn change_at(&mut self, address: Address) -> Result<Change, Trap> {
        let bits = self.read_bits(Value::At(address))?;
        let contents = match address.is_float() {
            true => Contents::Real(f64::from_bits(bits)),
            false => Contents::Integer(bits as i32),
        };
        let place = match address {
            Address::Register(register) => Place::Register(register),
            Address::Float(register) => Place::Float(register),
            Address::Span(..) => self.place_of_byte(self.locate(address)),
            Address::Narrow(narrow, ..) => {
                self.place_of_byte(self.locate(address) * (4 / narrow.per_word()))
            }
            _ => self.place_of_byte(self.locate(address) * 4),
        };
        Ok(Change { place, contents })
    }

    fn place_of_byte(&self, byte: u32) -> Place {
        let from = |pointer| byte.wrapping_sub(self.register(pointer).wrapping_mul(4)) as i32;
        match self.layout.symbol_before(byte / 4) {
            Some(symbol) if byte / 4 < self.layout.end => {
                Place::Data(symbol, byte - 4 * self.layout.address(symbol))
            }
            _ if self.object_stack.contains(&(byte / 4)) => {
                Place::ObjectStack(from(Register::OBJECT_STACK))
            }
            _ => Place::Stack(from(Register::STACK)),
        }
    }
}
