//! The allocator's registers, and how calls treat them.

use super::Location;
use std::fmt;

/// One of the registers 1 to K.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reg(u8);

impl Reg {
    /// Where a call leaves its result.
    pub const RESULT: Self = Self(1);

    /// The checker refuses a number outside 1 to K.
    pub fn new(number: u8) -> Self {
        Self(number)
    }

    pub fn number(self) -> u8 {
        self.0
    }

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    fn bit(self) -> u64 {
        1u64.checked_shl(self.0.into()).unwrap_or(0)
    }
}

impl fmt::Display for Reg {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

/// A set of registers. It ignores numbers that the machine lacks, so that a wrong answer gets as
/// far as the checker.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RegSet(u64);

impl RegSet {
    pub fn contains(self, reg: Reg) -> bool {
        self.0 & reg.bit() != 0
    }

    pub fn insert(&mut self, reg: Reg) {
        self.0 |= reg.bit();
    }

    pub fn remove(&mut self, reg: Reg) {
        self.0 &= !reg.bit();
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Reg> + Clone {
        let rest = |&bits: &u64| Some(bits & bits.wrapping_sub(1));
        let nonempty = std::iter::successors(Some(self.0), rest).take_while(|&bits| bits != 0);
        nonempty.map(|bits| Reg(bits.trailing_zeros() as u8))
    }
}

impl FromIterator<Reg> for RegSet {
    fn from_iter<I: IntoIterator<Item = Reg>>(regs: I) -> Self {
        Self(regs.into_iter().fold(0, |bits, reg| bits | reg.bit()))
    }
}

/// K registers, of which the top few are callee-saved. The others carry arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Convention {
    k: u8,
    callee_saved: u8,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConventionError {
    #[error("K must be from 2 to 61, not {0}")]
    Registers(usize),
    #[error("with K = {0}, at most {most} can be callee-saved: r1 holds results", most = crate::counted(.0 - 1, "register"))]
    CalleeSaved(usize),
}

impl Convention {
    pub fn new(k: usize, callee_saved: usize) -> Result<Self, ConventionError> {
        match k {
            ..2 | 62.. => Err(ConventionError::Registers(k)),
            _ if callee_saved >= k => Err(ConventionError::CalleeSaved(k)),
            _ => Ok(Self { k: k as u8, callee_saved: callee_saved as u8 }),
        }
    }

    pub(crate) fn with_caller_saved(self, count: usize) -> Self {
        assert!((1..=self.k()).contains(&count), "r1 holds results, and there are K registers");
        Self { callee_saved: self.k - count as u8, ..self }
    }

    pub fn k(self) -> usize {
        self.k.into()
    }

    pub fn registers(self) -> impl Iterator<Item = Reg> + Clone {
        (1..=self.k).map(Reg)
    }

    pub(crate) fn register_set(self) -> RegSet {
        // Bits 1 to K.
        RegSet(((1 << self.k) - 1) << 1)
    }

    pub fn caller_saved(self) -> impl ExactSizeIterator<Item = Reg> + Clone {
        (1..=self.k - self.callee_saved).map(Reg)
    }

    pub fn callee_saved(self) -> impl ExactSizeIterator<Item = Reg> + Clone {
        (self.k - self.callee_saved + 1..=self.k).map(Reg)
    }

    pub fn is_callee_saved(self, reg: Reg) -> bool {
        reg.0 > self.k - self.callee_saved
    }

    /// Where a function finds its argument number `index`, counting from 0.
    pub fn argument(self, index: usize) -> Location {
        match index.checked_sub(self.caller_saved().len()) {
            None => Location::Register(Reg(index as u8 + 1)),
            Some(on_stack) => Location::Argument(on_stack as u32),
        }
    }
}
