//! Memory access coalescing (Davidson and Jinturkar, PLDI 1994): one access to a word does the work
//! of several to its bytes or halves, with shifts and masks, which cost no traffic.
//!
//! - `linear` writes each address as a sum, so that the distance between two can be seen.
//! - `neighbours` joins the accesses within one block.
//! - `streams` finds those that step through memory in a loop, and `buffers` joins them across
//!   iterations. The loop is not unrolled, so it may have any test and any number of trips.
//!
//! It needs every block to be reachable, and comes after the passes that look for equal addresses.
//! Each part has its own argument, and all rest on three facts of the machine: it is little-endian;
//! a word may start at any byte; and memory goes on for a word after every object. So a word that
//! starts at a byte which the program loads can be loaded too. Its other bytes may belong to anything,
//! and are used only in place of the program's own loads of them. No other byte is ever stored.

mod buffers;
mod linear;
mod neighbours;
mod streams;
#[cfg(test)]
mod tests;

use super::Context;
use crate::analysis::{Flow, Pressure};
use crate::regalloc::Conventions;
use crate::tac::{
    Address, BinaryOp, Block, Class, Function, Inst, Operand, Operation, Site, Unit, Var, Width,
};
use cranelift_entity::SecondaryMap;

pub(super) fn coalesce(context: &Context, function: &mut Function, conventions: Conventions) {
    if !function.insts().any(|inst| narrow_access(inst).is_some()) {
        return;
    }
    let k = conventions.integer.k();
    neighbours::join(context, function, neighbours::Kind::Loads, k);
    neighbours::join(context, function, neighbours::Kind::Stores, k);
    streams::buffer_streams(context, function, k);
}

/// The address of a plain load or store of a byte or a half.
fn narrow_access(inst: &Inst) -> Option<Address> {
    inst.op.address().copied().filter(|it| it.width.bytes() < 4 && !it.is_volatile)
}

/// For each instruction, how many integer registers are wanted while it runs. A value that the loop
/// around it does not mention, nor as many `outer` loops, can wait in memory and is not counted.
fn pressures(
    context: &Context,
    function: &Function,
    flow: &Flow,
    outer: usize,
) -> SecondaryMap<Block, Vec<usize>> {
    let mut pressures = SecondaryMap::<Block, Vec<usize>>::new();
    let mut pressure = Pressure::new(function, flow, context.effects);
    for block in flow.cfg.blocks() {
        let scope = flow.loops.around(block).take(outer + 1).last();
        pressure.walk(block, |mentions, crossing| {
            let counts = |&var: &Var| scope.is_none_or(|id| mentions.is_in(&flow.loops, id, var));
            let waiting = crossing.waiting(function, Class::Integer).filter(counts).count();
            pressures[block].push(waiting + crossing.own_registers(function, Class::Integer));
        });
        pressures[block].reverse();
    }
    pressures
}

/// Writes the instructions that replace one access.
struct Writer<'a> {
    function: &'a mut Function,
    site: Site,
    code: Vec<Inst>,
}

impl<'a> Writer<'a> {
    fn new(function: &'a mut Function, site: Site) -> Self {
        Self { function, site: Site { hint: None, ..site }, code: Vec::new() }
    }

    fn emit(&mut self, dst: Option<Var>, op: Operation) {
        self.code.push(Inst { dst, op, site: self.site });
    }

    fn compute(&mut self, op: Operation) -> Var {
        let dst = self.function.temporary(Class::Integer);
        self.emit(Some(dst), op);
        dst
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
    ) -> Operand {
        let (left, right) = (left.into(), right.into());
        match left.integer().zip(right.integer()).and_then(|(a, b)| op.evaluate(a, b)) {
            Some(number) => number.into(),
            None => self.compute(Operation::Binary(op, left, right)).into(),
        }
    }

    /// `var = var op right`.
    fn update(&mut self, var: Var, op: BinaryOp, right: impl Into<Operand>) {
        self.emit(Some(var), Operation::Binary(op, var.into(), right.into()));
    }

    /// An access of another width, so many bytes after a narrow one. It counts in bytes, since it
    /// need not be aligned.
    fn beside(&mut self, address: Address, bytes: i32, width: Width) -> Address {
        let scale = address.unit.bytes();
        let index = match address.index {
            Some(index) if scale > 1 => {
                Some(self.compute(Operation::Binary(BinaryOp::Mul, index.into(), scale.into())))
            }
            index => index,
        };
        let offset = address.offset.wrapping_mul(scale).wrapping_add(bytes);
        Address { index, offset, unit: Unit::Byte, width, ..address }
    }

    /// Ends what has been written with this terminator, and makes it a new block.
    fn end_block(&mut self, last: Operation) -> Block {
        self.emit(None, last);
        self.function.blocks.push(std::mem::take(&mut self.code))
    }
}
