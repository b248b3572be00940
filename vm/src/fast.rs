//! The interpreter's inner loop. It never traps: it stops, and leaves that to `Machine::step`.
//!
//! Dispatch is most of an interpreter's time, so up to three common ops run in one call of a
//! handler that the compiler has specialised for them.

use crate::decode::{Code, Op, scaled};
use crate::float::{self, FloatFunction, FloatOperator};
use crate::instruction::{Narrow, Operator, Register};
use crate::machine::Machine;
use std::hint::{black_box, cold_path};
use std::ops::ControlFlow::{self, Break, Continue};

/// Stands for the next instruction when the loop must stop, with `Machine::pc` set.
const STOP: usize = usize::MAX;

/// Each handler calls the next, which an optimised build turns into a jump. After this many they
/// return instead, so that the stack stays small in any build.
const HANDLERS_IN_A_ROW: u32 = 100;

/// Runs ops from `pc` on, then so many more groups, and gives the next instruction.
type Handler = fn(&mut Machine, &[Op; 3], usize, &[Group], u32) -> usize;

/// What runs when control reaches one instruction. It fills a cache line.
#[repr(C, align(64))]
pub(crate) struct Group {
    ops: [Op; 3],
    handler: Handler,
}

pub(crate) fn group(ops: &[Op]) -> Vec<Group> {
    let at = |pc: usize| {
        let ops = [0, 1, 2].map(|offset| ops.get(pc + offset).copied().unwrap_or(Op::GENERAL));
        Group { handler: handler(&ops), ops }
    };
    (0..ops.len()).map(at).collect()
}

/// Runs until an instruction needs the general interpreter, or the step limit is near.
pub(crate) fn run(machine: &mut Machine, groups: &[Group]) {
    // Straight-line code cannot outrun the program's length, so only jumps need test the limit.
    let ahead = |pc: usize| (groups.len() - pc) as i64;
    let budget = machine.steps_left.min(i64::MAX as u64 / 2) as i64;
    machine.slack = budget - ahead(machine.pc);
    if machine.slack < 0 {
        return;
    }
    for pointer in [Register::STACK, Register::OBJECT_STACK] {
        machine.set_stack_pointer(pointer, machine.register(pointer));
    }
    let mut pc = machine.pc;
    while let Some(group) = groups.get(pc) {
        pc = (group.handler)(machine, &group.ops, pc, groups, HANDLERS_IN_A_ROW);
    }
    if pc != STOP {
        machine.pc = pc;
    }
    let steps = budget - machine.slack - ahead(machine.pc);
    assert!((0..=budget).contains(&steps), "the loop stops before the step limit");
    machine.steps_left -= steps as u64;
}

/// Evaluates `$body` with `$name` as a constant, if `$code` is one of the listed codes.
macro_rules! specialise {
    ($code:expr, $name:ident in [$($variant:ident)*], $body:expr) => {
        match $code {
            $(Code::$variant => {
                const $name: u8 = Code::$variant as u8;
                $body
            })*
            _ => None,
        }
    };
    ($code:expr, $name:ident in leading, $body:expr) => {
        specialise!($code, $name in [Add AddConstant Mul MulConstant Load Store MoveStackPointer], $body)
    };
    ($code:expr, $name:ident in first_of_two, $body:expr) => {
        specialise!($code, $name in [
            Add AddConstant Mul MulConstant Load Store MoveStackPointer Add4 LoadWordAt StoreWordAt
        ], $body)
    };
    ($code:expr, $name:ident in common, $body:expr) => {
        specialise!($code, $name in [
            Add AddConstant Mul MulConstant Load Store MoveStackPointer
            Jump BranchIfZero Call Return
            UnlessEq UnlessNe UnlessLt UnlessLe UnlessGt UnlessGe
        ], $body)
    };
    ($code:expr, $name:ident in any, $body:expr) => {
        specialise!($code, $name in [
            Load LoadByte LoadSignedByte LoadHalf LoadSignedHalf Store StoreByte StoreHalf
            LoadWordAt LoadHalfAt LoadSignedHalfAt StoreWordAt StoreHalfAt Add2 Add4 Add8
            MoveStackPointer Jump BranchIfZero Call Return SubFrom AddConstant MulConstant
            Add Sub Mul Div DivU Rem RemU And Or Xor Shl Shr ShrU Ror Extend
            Eq Ne Lt Le Gt Ge LtU LeU GtU GeU
            UnlessEq UnlessNe UnlessLt UnlessLe UnlessGt UnlessGe
            UnlessLtU UnlessLeU UnlessGtU UnlessGeU
            LoadDouble StoreDouble
        ], $body)
    };
    ($code:expr, $name:ident in only_alone, $body:expr) => {
        specialise!($code, $name in [
            CallIndirect MulHighU LoadFloat StoreFloat MoveFloat FAdd FSub FMul FloatQuad Unary
            BranchIf MoveObjectStackPointer TailCall
        ], $body)
    };
}

/// Fills a handler's unused places.
const NONE: u8 = u8::MAX;

fn handler(ops: &[Op; 3]) -> Handler {
    let [a, b, c] = ops.map(|op| op.code);
    let chains = (is_chained(&ops[0], &ops[1]), is_chained(&ops[1], &ops[2]));
    let three = specialise!(a, A in leading, specialise!(b, B in leading, specialise!(c, C in common,
        Some(match chains {
            (false, false) => handle::<A, B, C, false, false> as Handler,
            (false, true) => handle::<A, B, C, false, true>,
            (true, false) => handle::<A, B, C, true, false>,
            (true, true) => handle::<A, B, C, true, true>,
        })
    )));
    let two = specialise!(a, A in first_of_two, specialise!(b, B in any,
        Some(handle::<A, B, NONE, false, false> as Handler)
    ));
    let one = specialise!(a, A in any, Some(handle::<A, NONE, NONE, false, false> as Handler));
    let alone =
        specialise!(a, A in only_alone, Some(handle::<A, NONE, NONE, false, false> as Handler));
    three
        .or(two)
        .or(one)
        .or(alone)
        .unwrap_or(handle::<{ Code::General as u8 }, NONE, NONE, false, false>)
}

/// The ops whose results the next op of a group may take directly.
const fn starts_chain(code: u8) -> bool {
    matches!(
        Code::from_repr(code),
        Some(Code::Add | Code::AddConstant | Code::Mul | Code::MulConstant | Code::Load)
    )
}

/// Whether `op`'s main operand is the result of the op before it, and `op` could pass its own
/// result on in the same register.
fn is_chained(before: &Op, op: &Op) -> bool {
    let operand = if op.code == Code::Load { op.b } else { op.a };
    starts_chain(before.code as u8)
        && before.to == operand
        && (op.to == operand || !starts_chain(op.code as u8))
}

/// `op` again, written so that the compiler sees what `is_chained` found. The value then stays in
/// a real register, without waiting to go through the register array.
#[inline(always)]
fn following<const CODE: u8, const IS_CHAINED: bool>(before: &Op, op: &Op) -> Op {
    let to = before.to;
    match IS_CHAINED {
        false => *op,
        true if CODE == Code::Load as u8 => Op { to, b: to, ..*op },
        true if const { starts_chain(CODE) } => Op { to, a: to, ..*op },
        true => Op { a: to, ..*op },
    }
}

fn handle<const A: u8, const B: u8, const C: u8, const B_CHAINS: bool, const C_CHAINS: bool>(
    machine: &mut Machine,
    ops: &[Op; 3],
    pc: usize,
    groups: &[Group],
    more: u32,
) -> usize {
    let mut all = || {
        let pc = machine.perform::<A>(&ops[0], pc)?;
        let second = following::<B, B_CHAINS>(&ops[0], &ops[1]);
        let pc = machine.perform::<B>(&second, pc)?;
        machine.perform::<C>(&following::<C, C_CHAINS>(&second, &ops[2]), pc)
    };
    let (Break(next) | Continue(next)) = all();
    let Some(group) = groups.get(next) else { return next };
    let Some(more) = more.checked_sub(1) else {
        // Without the hints, the two tests are merged into one that is a tenth slower.
        cold_path();
        return black_box(next);
    };
    (group.handler)(machine, &group.ops, next, groups, more)
}

/// A byte address in words. A misaligned one lands far outside memory, so the one bounds check
/// leaves it to `Machine::step` too.
#[inline(always)]
fn words(byte_address: u32) -> u32 {
    byte_address.rotate_right(2)
}

/// A byte address in half-words, likewise.
#[inline(always)]
fn halves(byte_address: u32) -> u32 {
    byte_address.rotate_right(1)
}

/// The next instruction. `Break` if that is not the one that follows.
type Flow = ControlFlow<usize, usize>;

impl Machine<'_> {
    // An unoptimised build would copy the whole `match` into every handler, and take many minutes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn perform<const CODE: u8>(&mut self, op: &Op, pc: usize) -> Flow {
        let a = self.registers[usize::from(op.a)];
        let b = self.registers[usize::from(op.b)].wrapping_add(op.constant);
        let Some(code) = (const { Code::from_repr(CODE) }) else { return Continue(pc) };
        match code {
            Code::General => self.stop(pc),
            Code::Load => self.set(op, pc, self.memory.words.get(b as usize).copied()),
            Code::LoadByte => self.set(op, pc, self.load(Narrow::Byte, b)),
            Code::LoadSignedByte => self.set(op, pc, self.load(Narrow::SignedByte, b)),
            Code::LoadHalf => self.set(op, pc, self.load(Narrow::Half, b)),
            Code::LoadSignedHalf => self.set(op, pc, self.load(Narrow::SignedHalf, b)),
            Code::LoadWordAt => self.set(op, pc, self.memory.words.get(words(b) as usize).copied()),
            Code::LoadHalfAt => self.set(op, pc, self.load(Narrow::Half, halves(b))),
            Code::LoadSignedHalfAt => self.set(op, pc, self.load(Narrow::SignedHalf, halves(b))),
            Code::StoreWordAt => self.store(None, words(b), a.wrapping_add(op.target), pc),
            Code::StoreHalfAt => {
                self.store(Some(Narrow::Half), halves(b), a.wrapping_add(op.target), pc)
            }
            Code::Store => self.store(None, b, a.wrapping_add(op.target), pc),
            Code::StoreByte => self.store(Some(Narrow::Byte), b, a.wrapping_add(op.target), pc),
            Code::StoreHalf => self.store(Some(Narrow::Half), b, a.wrapping_add(op.target), pc),
            Code::MoveStackPointer if (b as i32) < self.stack_floor as i32 => self.stop(pc),
            Code::MoveStackPointer => {
                self.set_stack_pointer(Register::STACK, b);
                Continue(pc + 1)
            }
            Code::MoveObjectStackPointer if (b as i32) < self.object_stack.start as i32 => {
                self.stop(pc)
            }
            Code::MoveObjectStackPointer => {
                self.set_stack_pointer(Register::OBJECT_STACK, b);
                Continue(pc + 1)
            }
            Code::BranchIfZero if a != 0 => Continue(pc + 1),
            Code::BranchIfZero | Code::Jump => self.jump(op, pc),
            Code::BranchIf => {
                match Operator::from_repr(op.to).expect("decoded from one").apply(a, b) {
                    None => self.stop(pc),
                    Some(0) => Continue(pc + 1),
                    Some(_) => self.jump(op, pc),
                }
            }
            Code::Call => {
                self.registers[usize::from(Register::LINK.number())] = pc as u32 + 1;
                self.callers[op.constant as usize] = pc as u32;
                self.jump(op, pc)
            }
            Code::TailCall => {
                self.callers[op.constant as usize] = pc as u32;
                self.jump(op, pc)
            }
            Code::CallIndirect => {
                let Some(&start) = self.callees.get(&a) else { return self.stop(pc) };
                self.registers[usize::from(Register::LINK.number())] = pc as u32 + 1;
                self.callers[start] = pc as u32;
                self.flow[start] += 1;
                self.flow[pc + 1] -= 1;
                self.go_to(start, pc)
            }
            Code::Return => {
                let Some(arrivals) = self.flow.get_mut(a as usize) else { return self.stop(pc) };
                *arrivals += 1;
                self.flow[pc + 1] -= 1;
                self.go_to(a as usize, pc)
            }
            Code::SubFrom => self.set(op, pc, Operator::Sub.apply(b, a)),
            Code::AddConstant => self.set(op, pc, Operator::Add.apply(a, op.constant)),
            Code::MulConstant => self.set(op, pc, Operator::Mul.apply(a, op.constant)),
            Code::Add2 => self.set(op, pc, Operator::Add2.apply(b, a)),
            Code::Add4 => self.set(op, pc, Operator::Add4.apply(b, a)),
            Code::Add8 => self.set(op, pc, Operator::Add8.apply(b, a)),
            Code::Add => self.set(op, pc, Operator::Add.apply(a, b)),
            Code::Sub => self.set(op, pc, Operator::Sub.apply(a, b)),
            Code::Mul => self.set(op, pc, Operator::Mul.apply(a, b)),
            Code::MulHighU => self.set(op, pc, Operator::MulHighU.apply(a, b)),
            Code::Div => self.set(op, pc, Operator::Div.apply(a, b)),
            Code::DivU => self.set(op, pc, Operator::DivU.apply(a, b)),
            Code::Rem => self.set(op, pc, Operator::Rem.apply(a, b)),
            Code::RemU => self.set(op, pc, Operator::RemU.apply(a, b)),
            Code::And => self.set(op, pc, Operator::And.apply(a, b)),
            Code::Or => self.set(op, pc, Operator::Or.apply(a, b)),
            Code::Xor => self.set(op, pc, Operator::Xor.apply(a, b)),
            Code::Shl => self.set(op, pc, Operator::Shl.apply(a, b)),
            Code::Shr => self.set(op, pc, Operator::Shr.apply(a, b)),
            Code::ShrU => self.set(op, pc, Operator::ShrU.apply(a, b)),
            Code::Ror => self.set(op, pc, Operator::Ror.apply(a, b)),
            Code::Extend => self.set(op, pc, Operator::Extend.apply(a, b)),
            Code::Eq => self.set(op, pc, Operator::Eq.apply(a, b)),
            Code::Ne => self.set(op, pc, Operator::Ne.apply(a, b)),
            Code::Lt => self.set(op, pc, Operator::Lt.apply(a, b)),
            Code::Le => self.set(op, pc, Operator::Le.apply(a, b)),
            Code::Gt => self.set(op, pc, Operator::Gt.apply(a, b)),
            Code::Ge => self.set(op, pc, Operator::Ge.apply(a, b)),
            Code::LtU => self.set(op, pc, Operator::LtU.apply(a, b)),
            Code::LeU => self.set(op, pc, Operator::LeU.apply(a, b)),
            Code::GtU => self.set(op, pc, Operator::GtU.apply(a, b)),
            Code::GeU => self.set(op, pc, Operator::GeU.apply(a, b)),
            Code::UnlessEq => self.jump_unless(op, pc, Operator::Eq.apply(a, b)),
            Code::UnlessNe => self.jump_unless(op, pc, Operator::Ne.apply(a, b)),
            Code::UnlessLt => self.jump_unless(op, pc, Operator::Lt.apply(a, b)),
            Code::UnlessLe => self.jump_unless(op, pc, Operator::Le.apply(a, b)),
            Code::UnlessGt => self.jump_unless(op, pc, Operator::Gt.apply(a, b)),
            Code::UnlessGe => self.jump_unless(op, pc, Operator::Ge.apply(a, b)),
            Code::UnlessLtU => self.jump_unless(op, pc, Operator::LtU.apply(a, b)),
            Code::UnlessLeU => self.jump_unless(op, pc, Operator::LeU.apply(a, b)),
            Code::UnlessGtU => self.jump_unless(op, pc, Operator::GtU.apply(a, b)),
            Code::UnlessGeU => self.jump_unless(op, pc, Operator::GeU.apply(a, b)),
            Code::LoadFloat => {
                let word = self.memory.words.get(words(b) as usize);
                self.set_float(op, pc, word.copied().map(float::widen))
            }
            Code::LoadDouble => {
                let pair = self.double_at(b).map(|it| u64::from(it[1]) << 32 | u64::from(it[0]));
                self.set_float(op, pc, pair)
            }
            Code::StoreFloat => {
                self.store(None, words(b), float::narrow(self.floats[op.target as usize]), pc)
            }
            Code::StoreDouble => {
                let bits = self.floats[op.target as usize];
                let Some(pair) = self.double_at(b) else { return self.stop(pc) };
                *pair = [bits as u32, (bits >> 32) as u32];
                Continue(pc + 1)
            }
            Code::MoveFloat => self.set_float(op, pc, Some(self.floats[op.target as usize])),
            Code::FAdd => self.float_quad(FloatOperator::FAdd, op, pc),
            Code::FSub => self.float_quad(FloatOperator::FSub, op, pc),
            Code::FMul => self.float_quad(FloatOperator::FMul, op, pc),
            Code::FloatQuad => {
                self.float_quad(FloatOperator::from_repr(op.a).expect("decoded from one"), op, pc)
            }
            Code::Unary => {
                let function = FloatFunction::from_repr(op.a).expect("decoded from one");
                let operand = if function.takes_integer() {
                    b.into()
                } else {
                    self.floats[op.target as usize]
                };
                self.set_either(op, pc, function.apply(operand), function.gives_integer())
            }
        }
    }

    #[inline(always)]
    fn double_at(&mut self, byte_address: u32) -> Option<&mut [u32; 2]> {
        self.memory.words.get_mut(words(byte_address) as usize..)?.first_chunk_mut()
    }

    #[inline(always)]
    fn float_quad(&mut self, operator: FloatOperator, op: &Op, pc: usize) -> Flow {
        let bits =
            operator.apply(self.floats[op.target as usize], self.floats[op.constant as usize]);
        self.set_either(op, pc, bits, operator.gives_integer())
    }

    #[inline(always)]
    fn set_either(&mut self, op: &Op, pc: usize, bits: u64, is_integer: bool) -> Flow {
        if is_integer {
            self.set(op, pc, Some(bits as u32))
        } else {
            self.set_float(op, pc, Some(bits))
        }
    }

    #[inline(always)]
    fn set_float(&mut self, op: &Op, pc: usize, bits: Option<u64>) -> Flow {
        let Some(bits) = bits else { return self.stop(pc) };
        self.floats[usize::from(op.to)] = bits;
        Continue(pc + 1)
    }

    #[inline(always)]
    fn stop(&mut self, pc: usize) -> Flow {
        cold_path();
        self.pc = pc;
        Break(STOP)
    }

    /// `None` is an instruction that will trap.
    #[inline(always)]
    fn set(&mut self, op: &Op, pc: usize, value: Option<u32>) -> Flow {
        let Some(value) = value else { return self.stop(pc) };
        self.registers[usize::from(op.to)] = value;
        Continue(pc + 1)
    }

    #[inline(always)]
    fn load(&self, narrow: Narrow, address: u32) -> Option<u32> {
        Some(
            narrow
                .extract(*self.memory.words.get((address / narrow.per_word()) as usize)?, address),
        )
    }

    #[inline(always)]
    fn store(&mut self, narrow: Option<Narrow>, address: u32, value: u32, pc: usize) -> Flow {
        let index = address / narrow.map_or(1, Narrow::per_word);
        let Some(word) = self.memory.words.get_mut(index as usize) else { return self.stop(pc) };
        match narrow {
            Some(narrow) => narrow.insert(word, address, value),
            None => *word = value,
        }
        Continue(pc + 1)
    }

    #[inline(always)]
    fn jump_unless(&mut self, op: &Op, pc: usize, holds: Option<u32>) -> Flow {
        let branch = self.set(op, pc, holds)?;
        if holds == Some(0) { self.jump(op, branch) } else { Continue(branch + 1) }
    }

    #[inline(always)]
    fn jump(&mut self, op: &Op, pc: usize) -> Flow {
        self.taken[pc] += 1;
        self.go_to(op.target as usize, pc)
    }

    #[inline(always)]
    fn go_to(&mut self, target: usize, from: usize) -> Flow {
        self.slack += target as i64 - from as i64 - 1;
        if self.slack < 0 { self.stop(target) } else { Break(target) }
    }

    #[inline(always)]
    fn set_stack_pointer(&mut self, pointer: Register, address: u32) {
        self.registers[usize::from(pointer.number())] = address;
        self.registers[usize::from(scaled(pointer.number(), 2))] = address << 1;
        self.registers[usize::from(scaled(pointer.number(), 4))] = address << 2;
    }
}
