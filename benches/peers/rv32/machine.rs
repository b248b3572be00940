//! Runs an image, and counts its loads and stores.

use super::decode::{Condition, Extension, Instruction, Operation, Operator, Width, decode};
use super::image::Image;
use super::registers::{Registers, STACK_POINTER};
use super::services::{Reply, Services};
use anyhow::{Result, bail};

/// A run that finished.
pub struct Run {
    pub exit_code: i32,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    /// Loads plus stores.
    pub traffic: u64,
    /// How many it executed.
    pub instructions: u64,
}

/// A word of the code, decoded before the run. The code may have data in it, and functions that are
/// never called, so a bad word is an error only when it is reached.
enum Prepared {
    Ready { instruction: Instruction, accesses: u8 },
    NamesReserved { register: u8 },
    Illegal,
}

fn prepare(word: u32, registers: Registers) -> Prepared {
    let Some(instruction) = decode(word) else { return Prepared::Illegal };
    let own_accesses = match instruction.operation {
        Operation::Load(..) | Operation::Store(_) => 1,
        _ => 0,
    };
    match registers.price(instruction) {
        Ok(price) => Prepared::Ready { instruction, accesses: own_accesses + price },
        Err(register) => Prepared::NamesReserved { register },
    }
}

pub fn run(image: Image, registers: Registers, max_steps: u64) -> Result<Run> {
    let Image { mut memory, code, entry, .. } = image;
    let mut prepared = Vec::new();
    for address in code.clone().step_by(4) {
        prepared.push(prepare(memory.load(address, Width::Word, Extension::Zero)?, registers));
    }

    let mut values = [0u32; 32];
    values[usize::from(STACK_POINTER)] = memory.size();
    let mut services = Services::default();
    let mut pc = entry;
    let mut traffic = 0;

    for instructions in 1..=max_steps {
        // Fetch, and count.
        let instruction = match prepared.get((pc.wrapping_sub(code.start) / 4) as usize) {
            Some(&Prepared::Ready { instruction, accesses }) => {
                traffic += u64::from(accesses);
                instruction
            }
            Some(Prepared::NamesReserved { register }) => {
                bail!("it uses the reserved register x{register}")
            }
            Some(Prepared::Illegal) => bail!("it reaches a word that is no instruction of RV32IM"),
            None => bail!("it jumps outside its code"),
        };
        let Instruction { operation, destination, immediate, .. } = instruction;
        let first = values[usize::from(instruction.first)];
        let second = values[usize::from(instruction.second)];
        let here = pc;
        pc = here.wrapping_add(4);

        // Execute. What has no result gives 0, and its destination is x0.
        values[usize::from(destination)] = match operation {
            // An instruction has `second` or an immediate, and the other is zero.
            Operation::Compute(operator) => compute(operator, first, second | immediate),
            Operation::AddToPc => here.wrapping_add(immediate),
            Operation::Jump => std::mem::replace(&mut pc, here.wrapping_add(immediate)),
            Operation::JumpToRegister => {
                std::mem::replace(&mut pc, first.wrapping_add(immediate) & !1)
            }
            Operation::Branch(condition) => {
                if holds(condition, first, second) {
                    pc = here.wrapping_add(immediate);
                }
                0
            }
            Operation::Load(width, extension) => {
                memory.load(first.wrapping_add(immediate), width, extension)?
            }
            Operation::Store(width) => {
                memory.store(first.wrapping_add(immediate), width, second)?;
                0
            }
            Operation::Service => match services.serve(immediate, first, second, &mut memory)? {
                Reply::Value(value) => value,
                Reply::Exit(exit_code) => {
                    let Services { stdout, stderr, .. } = services;
                    return Ok(Run { exit_code, stdout, stderr, traffic, instructions });
                }
            },
        };
        values[0] = 0;
    }
    bail!("it does not finish in {max_steps} instructions")
}

fn compute(operator: Operator, left: u32, right: u32) -> u32 {
    let (signed_left, signed_right) = (left as i32, right as i32);
    let high_word = |left: i64, right: i64| (left.wrapping_mul(right) >> 32) as u32;
    match operator {
        Operator::Add => left.wrapping_add(right),
        Operator::Subtract => left.wrapping_sub(right),
        Operator::ShiftLeft => left << (right % 32),
        Operator::ShiftRight => left >> (right % 32),
        Operator::ShiftRightArithmetic => (signed_left >> (right % 32)) as u32,
        Operator::Less => (signed_left < signed_right).into(),
        Operator::LessUnsigned => (left < right).into(),
        Operator::Xor => left ^ right,
        Operator::Or => left | right,
        Operator::And => left & right,
        Operator::Multiply => left.wrapping_mul(right),
        Operator::MultiplyHigh => high_word(signed_left.into(), signed_right.into()),
        Operator::MultiplyHighSignedByUnsigned => high_word(signed_left.into(), right.into()),
        Operator::MultiplyHighUnsigned => high_word(left.into(), right.into()),
        // Division by zero does not trap: the quotient is all ones, and everything remains.
        Operator::Divide | Operator::DivideUnsigned if right == 0 => u32::MAX,
        Operator::Remainder | Operator::RemainderUnsigned if right == 0 => left,
        Operator::Divide => signed_left.wrapping_div(signed_right) as u32,
        Operator::DivideUnsigned => left / right,
        Operator::Remainder => signed_left.wrapping_rem(signed_right) as u32,
        Operator::RemainderUnsigned => left % right,
    }
}

fn holds(condition: Condition, left: u32, right: u32) -> bool {
    match condition {
        Condition::Equal => left == right,
        Condition::NotEqual => left != right,
        Condition::Less => (left as i32) < (right as i32),
        Condition::NotLess => (left as i32) >= (right as i32),
        Condition::LessUnsigned => left < right,
        Condition::NotLessUnsigned => left >= right,
    }
}
