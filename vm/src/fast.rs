//! The interpreter's inner loop. It never traps: it stops, and leaves that to `Machine::step`.

use crate::decode::{Code, Op, STACK_IN_BYTES, STACK_IN_HALVES};
use crate::instruction::{Narrow, Operator, Register};
use crate::machine::Machine;

/// Runs until an instruction needs the general interpreter, or the step limit is near.
pub(crate) fn run(machine: &mut Machine, ops: &[Op]) {
    let Machine { registers, memory, taken, flow, .. } = machine;
    let (words, taken) = (memory.words.as_mut_slice(), &mut taken[..ops.len()]);
    let mut pc = machine.pc;
    // Straight-line code cannot outrun the program's length, so only jumps need test the limit.
    // `slack + ops.len() - pc` steps are left.
    let budget = machine.steps_left.min(i64::MAX as u64 / 2) as i64;
    let mut slack = budget - (ops.len() - pc) as i64;
    if slack < 0 {
        return;
    }

    set_stack_pointer(registers[usize::from(Register::STACK.number())], registers);

    while let Some(op) = ops.get(pc) {
        // The operands are macros so that each form reads only what it needs.
        macro_rules! a {
            () => {
                registers[usize::from(op.a)]
            };
        }
        macro_rules! b {
            () => {
                registers[usize::from(op.b)].wrapping_add(op.constant)
            };
        }
        macro_rules! set {
            ($value:expr) => {
                registers[usize::from(op.to)] = $value
            };
        }
        macro_rules! word {
            ($index:expr) => {
                match words.get_mut($index as usize) {
                    Some(word) => word,
                    None => break,
                }
            };
        }
        macro_rules! load {
            ($narrow:ident) => {
                set!(Narrow::$narrow.extract(*word!(b!() / Narrow::$narrow.per_word()), b!()))
            };
        }
        macro_rules! store {
            ($narrow:ident) => {{
                let word = word!(b!() / Narrow::$narrow.per_word());
                Narrow::$narrow.insert(word, b!(), a!().wrapping_add(op.target))
            }};
        }
        macro_rules! quad {
            ($operator:ident) => {{
                let Some(value) = Operator::$operator.apply(a!(), b!()) else { break };
                set!(value);
                value
            }};
        }
        macro_rules! go_to {
            ($target:expr) => {{
                slack += $target as i64 - pc as i64 - 1;
                pc = $target as usize;
                if slack < 0 {
                    break;
                }
                continue;
            }};
        }
        macro_rules! jump {
            () => {{
                taken[pc] += 1;
                go_to!(op.target)
            }};
        }
        macro_rules! unless {
            ($operator:ident) => {{
                let holds = quad!($operator);
                pc += 1;
                if holds == 0 {
                    jump!()
                }
            }};
        }

        match op.code {
            Code::General => break,
            Code::Move => set!(b!()),
            Code::Load => set!(*word!(b!())),
            Code::LoadByte => load!(Byte),
            Code::LoadSignedByte => load!(SignedByte),
            Code::LoadHalf => load!(Half),
            Code::LoadSignedHalf => load!(SignedHalf),
            Code::Store => *word!(b!()) = a!().wrapping_add(op.target),
            Code::StoreByte => store!(Byte),
            Code::StoreHalf => store!(Half),
            Code::MoveStackPointer if (b!() as i32) < machine.stack_floor as i32 => break,
            Code::MoveStackPointer => set_stack_pointer(b!(), registers),
            Code::Jump => jump!(),
            Code::BranchIfZero if a!() == 0 => jump!(),
            Code::BranchIfZero => {}
            Code::Call => {
                a!() = pc as u32 + 1;
                jump!()
            }
            Code::Return => {
                let target = a!();
                let Some(arrivals) = flow.get_mut(target as usize) else { break };
                *arrivals += 1;
                flow[pc + 1] -= 1;
                go_to!(target)
            }
            Code::SubFrom => set!(b!().wrapping_sub(a!())),
            Code::Add => _ = quad!(Add),
            Code::Sub => _ = quad!(Sub),
            Code::Mul => _ = quad!(Mul),
            Code::Div => _ = quad!(Div),
            Code::DivU => _ = quad!(DivU),
            Code::Rem => _ = quad!(Rem),
            Code::RemU => _ = quad!(RemU),
            Code::And => _ = quad!(And),
            Code::Or => _ = quad!(Or),
            Code::Xor => _ = quad!(Xor),
            Code::Shl => _ = quad!(Shl),
            Code::Shr => _ = quad!(Shr),
            Code::ShrU => _ = quad!(ShrU),
            Code::Ror => _ = quad!(Ror),
            Code::Extend => _ = quad!(Extend),
            Code::Eq => _ = quad!(Eq),
            Code::Ne => _ = quad!(Ne),
            Code::Lt => _ = quad!(Lt),
            Code::Le => _ = quad!(Le),
            Code::Gt => _ = quad!(Gt),
            Code::Ge => _ = quad!(Ge),
            Code::LtU => _ = quad!(LtU),
            Code::LeU => _ = quad!(LeU),
            Code::GtU => _ = quad!(GtU),
            Code::GeU => _ = quad!(GeU),
            Code::UnlessEq => unless!(Eq),
            Code::UnlessNe => unless!(Ne),
            Code::UnlessLt => unless!(Lt),
            Code::UnlessLe => unless!(Le),
            Code::UnlessGt => unless!(Gt),
            Code::UnlessGe => unless!(Ge),
            Code::UnlessLtU => unless!(LtU),
            Code::UnlessLeU => unless!(LeU),
            Code::UnlessGtU => unless!(GtU),
            Code::UnlessGeU => unless!(GeU),
        }
        pc += 1;
    }

    machine.pc = pc;
    machine.steps_left -= (budget - slack - (ops.len() - pc) as i64) as u64;
}

fn set_stack_pointer(address: u32, registers: &mut [u32; 256]) {
    registers[usize::from(Register::STACK.number())] = address;
    registers[usize::from(STACK_IN_HALVES)] = address << 1;
    registers[usize::from(STACK_IN_BYTES)] = address << 2;
}
