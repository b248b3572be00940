//! The machine's state, and the meaning of every instruction.

use crate::instruction::{Address, Instruction, Register, Value};
use crate::memory::{FIRST_ADDRESS, Layout, Memory};
use crate::program::Program;
use crate::services::{CommandLine, Services};
use crate::trap::Trap;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Data and stack together stay below this, so that every byte has a positive address.
const MAX_WORDS: u32 = 1 << 28;

/// In [`Machine::callers`].
pub(crate) const NEVER_CALLED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: u64,
    pub stack_words: u32,
    pub output_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 5_000_000_000, stack_words: 1 << 22, output_bytes: 1 << 26 }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("data and stack are over the memory limit of {MAX_WORDS} words")]
    TooLarge,
    #[error("the entry function's arguments cannot be passed: {0}")]
    Argument(Trap),
}

/// A program loaded and ready to run.
pub struct Machine<'a> {
    pub(crate) program: &'a Program,
    pub(crate) layout: Layout,
    pub(crate) limits: Limits,
    pub(crate) memory: Memory,
    /// Sized so that no `u8` needs a bounds check.
    pub(crate) registers: [u32; 256],
    /// The 64 float registers, as bits, and then the constants that the fast loop reads.
    pub(crate) floats: Vec<u64>,
    /// For each pointer to a function, its first instruction.
    pub(crate) callees: FxHashMap<u32, usize>,
    pub(crate) command_line: CommandLine,
    pub(crate) pc: usize,
    pub(crate) steps_left: u64,
    /// In the fast loop: the steps left, less the instructions from `pc` to the program's end.
    pub(crate) slack: i64,
    /// The lowest legal stack pointer.
    pub(crate) stack_floor: u32,
    /// Its words. There are none if the program never mentions its pointer.
    pub(crate) object_stack: Range<u32>,
    /// By instruction: how often it jumped to its fixed target.
    pub(crate) taken: Vec<u64>,
    /// By instruction: other jumps to it, less other jumps from the one before.
    pub(crate) flow: Vec<i64>,
    /// By a function's first instruction: the latest call of it, other than a recursive one.
    pub(crate) callers: Vec<u32>,
    returns_value: bool,
}

enum Next {
    Following,
    Jump(i64),
    Halt(i32),
}

impl<'a> Machine<'a> {
    /// `words` are those of the program's command line, after its name.
    pub fn new(program: &'a Program, limits: Limits, words: &[String]) -> Result<Self, SetupError> {
        assert!(program.functions.is_sorted_by_key(|it| it.start), "`function_at` bisects them");

        // Above the stack lie the entry function's stack arguments, of up to two words each.
        let arguments = program.entry.as_ref().map_or(0, |entry| entry.arguments.len()) as u32;
        let stack = limits.stack_words.saturating_add(2 * arguments);
        let above_data = stack.saturating_add(CommandLine::size_in_words(words));
        let room = MAX_WORDS.saturating_sub(above_data);
        let layout =
            Layout::new(program, room).filter(|it| it.end <= room).ok_or(SetupError::TooLarge)?;
        // The object stack is as large again, as far as there is room. No allocator moves it.
        let mut instructions = program.code.iter().map(|statement| &statement.instruction);
        let has_objects = instructions.any(|it| it.mentions(Register::OBJECT_STACK));
        let object_words = if has_objects { limits.stack_words.min(room - layout.end) } else { 0 };
        let object_stack = layout.end + stack..layout.end + stack + object_words;

        // Fill the memory.
        let mut memory = Memory::new(layout.end + above_data + object_words);
        for (symbol, data) in &program.data {
            for &(offset, word) in &data.initial {
                assert!(offset < data.words(), "an initial word lies within its data");
                let index = layout.address(symbol) + offset - FIRST_ADDRESS;
                memory.words[index as usize] = layout.resolve(word);
            }
        }
        let command_line = CommandLine::place(words, 4 * object_stack.end, &mut memory)
            .map_err(SetupError::Argument)?;

        // Find where each pointer to a function leads.
        let mut callees = FxHashMap::default();
        for (symbol, data) in &program.data {
            if let Some(function) = data.function {
                callees.insert(4 * layout.address(symbol), program.functions[function].start);
            }
        }

        // Call the entry function, with a link that leads past the last instruction.
        let mut registers = [0; 256];
        registers[usize::from(Register::STACK.number())] = layout.end + limits.stack_words;
        registers[usize::from(Register::OBJECT_STACK.number())] = object_stack.end;
        registers[usize::from(Register::LINK.number())] = program.code.len() as u32;
        let entry = program.entry.as_ref().map(|entry| &program.functions[entry.function]);
        let mut machine = Self {
            program,
            stack_floor: layout.end,
            object_stack,
            layout,
            limits,
            memory,
            registers,
            floats: vec![0; 64],
            callees,
            command_line,
            pc: entry.map_or(0, |function| function.start),
            steps_left: limits.steps,
            slack: 0,
            taken: vec![0; program.code.len()],
            flow: vec![0; program.code.len() + 1],
            callers: vec![NEVER_CALLED; program.code.len() + 1],
            returns_value: entry.is_some_and(|function| function.returns_value),
        };
        for argument in program.entry.iter().flat_map(|entry| &entry.arguments) {
            let bits = match argument.place.is_float() {
                true => f64::from(argument.value).to_bits(),
                false => argument.value as u64,
            };
            machine.write_bits(argument.place, bits).map_err(SetupError::Argument)?;
        }
        Ok(machine)
    }

    /// Executes one instruction, and gives the exit code if the run is over.
    pub(crate) fn step(&mut self, services: &mut Services) -> Result<Option<i32>, Trap> {
        let end = self.program.code.len();
        if self.pc == end {
            let result = if self.returns_value { self.register(Register::RESULT) } else { 0 };
            return Ok(Some(result as i32));
        }
        if self.steps_left == 0 {
            return Err(Trap::StepLimit(self.limits.steps));
        }
        let next = self.execute(services)?;
        match next {
            Next::Jump(target) if !(0..=end as i64).contains(&target) => {
                return Err(Trap::BadJump(target));
            }
            Next::Jump(target) => {
                let instruction = &self.program.code[self.pc].instruction;
                let is_return = matches!(instruction, Instruction::BranchIndirect(_));
                if !is_return && self.program.enters_another_function(self.pc, target as usize) {
                    self.callers[target as usize] = self.pc as u32;
                }
                if instruction.offset().is_some() {
                    self.taken[self.pc] += 1;
                } else {
                    self.flow[self.pc + 1] -= 1;
                    self.flow[target as usize] += 1;
                }
                self.pc = target as usize;
            }
            Next::Following | Next::Halt(_) => self.pc += 1,
        }
        self.steps_left -= 1;
        Ok(if let Next::Halt(exit_code) = next { Some(exit_code) } else { None })
    }

    fn execute(&mut self, services: &mut Services) -> Result<Next, Trap> {
        let pc = self.pc;
        let relative = |offset: i32| Next::Jump(pc as i64 + i64::from(offset));
        match self.program.code[pc].instruction {
            Instruction::Move(to, from) => {
                let bits = self.read_bits(from)?;
                self.write_bits(to, bits)?;
            }
            Instruction::FloatQuad(to, operator, a, b) => {
                let bits = operator.apply(self.read_bits(a)?, self.read_bits(b)?);
                self.write_bits(to, bits)?;
            }
            Instruction::Unary(to, function, a) => {
                let bits = function.apply(self.read_bits(a)?);
                self.write_bits(to, bits)?;
            }
            Instruction::Quad(to, operator, a, b) => {
                let value = operator.apply(self.read(a)?, self.read(b)?);
                self.write(to, value.ok_or(Trap::DivisionByZero)?)?;
            }
            Instruction::BranchIfZero(register, offset) => {
                if self.register(register) == 0 {
                    return Ok(relative(offset));
                }
            }
            Instruction::BranchIf(operator, a, b, offset) => {
                let value = operator.apply(self.read(a)?, self.read(b)?);
                if value.ok_or(Trap::DivisionByZero)? != 0 {
                    return Ok(relative(offset));
                }
            }
            Instruction::BranchIndirect(to) => return Ok(Next::Jump(self.register(to).into())),
            Instruction::JumpSubroutine(offset) => {
                self.write(Address::Register(Register::LINK), pc as u32 + 1)?;
                return Ok(relative(offset));
            }
            Instruction::JumpSubroutineIndirect(register) => {
                let pointer = self.register(register);
                let trap = if pointer == 0 { Trap::NullAddress } else { Trap::BadCall(pointer) };
                let &start = self.callees.get(&pointer).ok_or(trap)?;
                self.write(Address::Register(Register::LINK), pc as u32 + 1)?;
                return Ok(Next::Jump(start as i64));
            }
            Instruction::Halt(exit_code) => return Ok(Next::Halt(self.read(exit_code)? as i32)),
            Instruction::Abort(ref message) => {
                return Err(Trap::Abort(String::from_utf8_lossy(message).into_owned()));
            }
            Instruction::GetChar(to) => self.write(to, services.get_char()? as u32)?,
            Instruction::PutChar(value) => services.put_char(self.read(value)? as u8)?,
            Instruction::Argument(value) => {
                let bits = self.read_bits(value)?;
                services.queue(bits as u32)?;
                if value.is_float() {
                    services.queue((bits >> 32) as u32)?;
                }
            }
            Instruction::Service(to, routine) => {
                let result = services.run(routine, &mut self.memory)?;
                self.write(to, result as u32)?;
            }
            Instruction::Print(to, ref format) => {
                let written = services.print(format, &mut self.memory)?;
                self.write(to, written as u32)?;
            }
            Instruction::Scan(to, ref format) => {
                let assigned = services.scan(format, &mut self.memory)?;
                self.write(to, assigned as u32)?;
            }
        }
        Ok(Next::Following)
    }

    pub(crate) fn register(&self, register: Register) -> u32 {
        self.registers[usize::from(register.number())]
    }

    /// The number that a memory operand addresses, in the operand's own unit.
    pub(crate) fn locate(&self, address: Address) -> u32 {
        let (base, offset, per_word) = match address {
            Address::Memory(at) => (Register::ZERO, at, 1),
            Address::Register(base) | Address::Float(base) | Address::Indirect(base) => {
                (base, 0.into(), 1)
            }
            Address::IndirectOffset(base, offset) => (base, offset, 1),
            Address::Narrow(narrow, base, offset) => (base, offset, narrow.per_word()),
            Address::Span(_, base, offset) => (base, offset, 4),
        };
        let scale = if base.is_stack_pointer() { per_word } else { 1 };
        self.register(base).wrapping_mul(scale).wrapping_add(self.layout.resolve(offset))
    }

    fn read(&mut self, value: Value) -> Result<u32, Trap> {
        self.read_bits(value).map(|bits| bits as u32)
    }

    fn write(&mut self, to: Address, word: u32) -> Result<(), Trap> {
        self.write_bits(to, word.into())
    }

    /// A value of either class. An integer is the low half.
    pub(crate) fn read_bits(&mut self, value: Value) -> Result<u64, Trap> {
        Ok(match value {
            Value::Immediate(constant) => self.layout.resolve(constant).into(),
            Value::Real(bits) => bits,
            Value::At(Address::Register(register)) => self.register(register).into(),
            Value::At(Address::Float(register)) => self.floats[usize::from(register.number())],
            Value::At(at @ Address::Narrow(narrow, ..)) => {
                self.memory.read_narrow(narrow, self.locate(at))?.into()
            }
            Value::At(at @ Address::Span(span, ..)) => {
                self.memory.read_span(span, self.locate(at))?
            }
            Value::At(at) => (*self.memory.word(self.locate(at))?).into(),
        })
    }

    fn write_bits(&mut self, to: Address, bits: u64) -> Result<(), Trap> {
        let word = bits as u32;
        match to {
            Address::Register(Register::ZERO) => {}
            Address::Register(Register::STACK) if (word as i32) < self.stack_floor as i32 => {
                return Err(Trap::StackOverflow(self.limits.stack_words));
            }
            Address::Register(Register::OBJECT_STACK)
                if (word as i32) < self.object_stack.start as i32 =>
            {
                return Err(Trap::StackOverflow(self.object_stack.len() as u32));
            }
            Address::Register(register) => self.registers[usize::from(register.number())] = word,
            Address::Float(register) => self.floats[usize::from(register.number())] = bits,
            Address::Narrow(narrow, ..) => {
                self.memory.write_narrow(narrow, self.locate(to), word)?
            }
            Address::Span(span, ..) => self.memory.write_span(span, self.locate(to), bits)?,
            _ => *self.memory.word(self.locate(to))? = word,
        }
        Ok(())
    }
}
