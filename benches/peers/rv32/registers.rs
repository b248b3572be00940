//! Which K of RISC-V's registers a program has, and what it costs to name another.
//!
//! Beside its K, a program has zero, the stack pointer and the link. Two uses of the others cannot
//! be turned off in a compiler, so they get the price that they would have in quadc:
//!
//! - The calling convention passes eight arguments in registers, reserved or not. A reserved one
//!   stands for a word of the stack: to write it is a store, and to read it a load.
//! - A large frame's size and a far jump's target are built in t0 or t1. That is free, since an
//!   instruction of quadc holds any constant.

use super::decode::{Instruction, Operation, Operator, Register};
use anyhow::{Result, ensure};
use std::ops::RangeInclusive;

const ZERO: Register = 0;
const LINK: Register = 1;
pub const STACK_POINTER: Register = 2;
/// t0 and t1.
const SCRATCH: [Register; 2] = [5, 6];
/// a0 to a7.
const ARGUMENTS: RangeInclusive<Register> = 10..=17;

/// In the order in which they are given out: a0 to a7, then t3 to t6.
const CALLER_SAVED: [Register; 12] = [10, 11, 12, 13, 14, 15, 16, 17, 28, 29, 30, 31];
/// s0 to s11.
const CALLEE_SAVED: [Register; 12] = [8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27];

/// K registers, half of them callee-saved.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Registers {
    k: usize,
}

impl Registers {
    pub fn new(k: usize) -> Result<Self> {
        ensure!(
            k.is_multiple_of(2) && (8..=24).contains(&k),
            "the peers can be held to an even K from 8 to 24, and not to {k}"
        );
        Ok(Self { k })
    }

    pub fn k(self) -> usize {
        self.k
    }

    /// Those that a compiler must be told to leave alone. None ever allocates x0 to x4.
    pub fn reserved(self) -> Vec<Register> {
        (5..32).filter(|&register| !self.has(register)).collect()
    }

    fn has(self, register: Register) -> bool {
        let half = self.k / 2;
        [ZERO, LINK, STACK_POINTER].contains(&register)
            || CALLER_SAVED[..half].contains(&register)
            || CALLEE_SAVED[..half].contains(&register)
    }

    /// The accesses that an instruction's registers stand for, or else one that it may not name.
    pub fn price(self, instruction: Instruction) -> Result<u8, Register> {
        if handles_long_constant(instruction) {
            return Ok(0);
        }
        // A register that is read twice is loaded once.
        let mut named = vec![instruction.destination, instruction.first];
        if instruction.second != instruction.first {
            named.push(instruction.second);
        }
        let mut accesses = 0;
        for register in named {
            if self.has(register) {
                continue;
            }
            if !ARGUMENTS.contains(&register) {
                return Err(register);
            }
            accesses += 1;
        }
        Ok(accesses)
    }
}

/// Whether it builds a constant in a scratch register, or moves the stack or jumps by one. Nothing
/// else may name those registers, so they never hold a variable.
fn handles_long_constant(instruction: Instruction) -> bool {
    let Instruction { operation, destination, first, second, .. } = instruction;
    let is_scratch = |register| SCRATCH.contains(&register);
    match operation {
        Operation::Compute(Operator::Add) if is_scratch(destination) => {
            (first == ZERO || first == destination) && second == ZERO
        }
        Operation::Compute(Operator::Add | Operator::Subtract) => {
            destination == STACK_POINTER && first == STACK_POINTER && is_scratch(second)
        }
        Operation::AddToPc => is_scratch(destination),
        Operation::JumpToRegister => destination == ZERO && is_scratch(first),
        _ => false,
    }
}
