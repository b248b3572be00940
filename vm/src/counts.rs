//! What is counted. An access's kind follows from its address, not from a claim of the compiler.

use crate::instruction::{Address, Constant, Instruction, Register, Value};
use crate::program::Program;
use std::iter::Sum;
use std::ops::AddAssign;
use strum::{Display, EnumString};

/// Why memory was touched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    /// Arrays, pointers, volatile and address-taken variables.
    Program,
    /// The homes of scalar statics whose address is never taken.
    Static,
    /// An allocator's stack slots.
    Spill,
    /// The link, stack arguments and callee-saved registers.
    Call,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Program, Self::Static, Self::Spill, Self::Call];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Accesses {
    pub loads: u64,
    pub stores: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub instructions: u64,
    /// `Move`s from one register to another.
    pub moves: u64,
    by_kind: [Accesses; 4],
}

impl Counts {
    pub fn of_kind(&self, kind: Kind) -> Accesses {
        self.by_kind[kind as usize]
    }

    pub fn traffic(&self) -> u64 {
        self.by_kind.iter().map(|accesses| accesses.loads + accesses.stores).sum()
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.instructions += other.instructions;
        self.moves += other.moves;
        for (mine, theirs) in self.by_kind.iter_mut().zip(other.by_kind) {
            mine.loads += theirs.loads;
            mine.stores += theirs.stores;
        }
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut total = Self::default();
        parts.for_each(|part| total += part);
        total
    }
}

impl Program {
    /// What executing the instruction at `pc` so many times costs.
    pub fn cost(&self, pc: usize, times: u64) -> Counts {
        let instruction = &self.code[pc].instruction;
        let mut counts = Counts { instructions: times, ..Counts::default() };
        if let Instruction::Move(Address::Register(_), Value::At(Address::Register(_))) =
            instruction
        {
            counts.moves = times;
        }
        for source in instruction.sources().into_iter().flatten() {
            if let Value::At(address) = source
                && address.is_memory()
            {
                counts.by_kind[self.kind_of(pc, address) as usize].loads += times;
            }
        }
        if let Some(address) = instruction.destination().filter(|to| to.is_memory()) {
            counts.by_kind[self.kind_of(pc, address) as usize].stores += times;
        }
        counts
    }

    fn kind_of(&self, pc: usize, address: Address) -> Kind {
        let in_frame = |offset: i32| {
            let mut areas = self.function_at(pc).into_iter().flat_map(|function| &function.frame);
            areas.find(|area| area.offsets.contains(&offset)).map_or(Kind::Program, |it| it.kind)
        };
        match address {
            Address::Memory(Constant { symbol: Some((1, symbol)), offset: 0 })
                if self.data[symbol].is_home =>
            {
                Kind::Static
            }
            Address::Indirect(Register::STACK) => in_frame(0),
            Address::IndirectOffset(Register::STACK, Constant { symbol: None, offset }) => {
                in_frame(offset)
            }
            _ => Kind::Program,
        }
    }
}
