//! The code for a stream's buffer, which is one variable. A marker bit beside its elements shows
//! how many there are, so it needs no counter. For bytes, with the highest bit on the left:
//!
//! ```text
//! loads:   0 0 0 1  is empty;  0 0 1 c  has c to give;  1 e d c  has c, d and e
//! stores: 80 0 0 0  is empty;  a 80 0 0  has taken a;   c b a 80  is full with the next
//! ```

use super::linear::{Atom, Linear};
use super::{Writer, narrow_access};
use crate::tac::BinaryOp::{Add, And, GtU, Mul, Ne, Or, Shl, ShrU};
use crate::tac::{
    Address, Block, Class, Constant, Function, Inst, Operand, Operation, Site, Var, Width,
};

const NO_LOADS: i32 = 1;
const NO_STORES: i32 = i32::MIN;

/// A block that a stream's loop leaves to.
pub(super) struct Exit {
    pub block: Block,
    /// The index of the latest store, in the values that the variables have there.
    pub index: Linear,
}

pub(super) struct Buffer {
    var: Var,
    /// Of the access that it serves.
    address: Address,
    is_of_stores: bool,
    site: Site,
}

impl Buffer {
    pub fn new(function: &mut Function, block: Block, index: usize) -> Self {
        let var = function.temporary(Class::Integer);
        let inst = &function.blocks[block][index];
        let address = narrow_access(inst).expect("a stream is narrow");
        Self { var, address, is_of_stores: inst.op.is_store(), site: inst.site }
    }

    /// In one element.
    fn bits(&self) -> i32 {
        8 * self.address.width.bytes()
    }

    pub fn start_empty(&self, function: &mut Function, preheader: Block) {
        let empty = if self.is_of_stores { NO_STORES } else { NO_LOADS };
        let inst = Inst { dst: Some(self.var), op: Operation::Copy(empty.into()), site: self.site };
        let last = function.blocks[preheader].len() - 1;
        function.blocks[preheader].insert(last, inst);
    }

    /// Replaces the access by a branch. Gives the new blocks, of which the last has what followed.
    pub fn serve(&self, function: &mut Function, block: Block, index: usize) -> [Block; 3] {
        let mut rest = function.blocks[block].split_off(index);
        let access = rest.remove(0);
        let rest = function.blocks.push(rest);
        let mut writer = Writer::new(function, self.site);
        let (test, targets) = match access.op {
            Operation::Store(_, value) => {
                let targets = self.take(&mut writer, value, rest);
                (Operation::Binary(And, self.var.into(), ((1 << self.bits()) - 1).into()), targets)
            }
            _ => {
                let targets = self.give(&mut writer, access.dst, rest);
                (Operation::Binary(GtU, self.var.into(), NO_LOADS.into()), targets)
            }
        };
        let condition = writer.compute(test);
        writer.emit(None, Operation::Branch(condition, targets));
        let code = writer.code;
        function.blocks[block].extend(code);
        [targets[0], targets[1], rest]
    }

    /// The blocks for a load, if the buffer has an element and if it has none.
    fn give(&self, writer: &mut Writer, dst: Option<Var>, rest: Block) -> [Block; 2] {
        let give_lowest = |writer: &mut Writer| {
            writer.emit(dst, Operation::reloaded(self.var.into(), self.address.width));
            writer.update(self.var, ShrU, self.bits());
        };
        give_lowest(writer);
        let has_one = writer.end_block(Operation::Jump(rest));

        let word = writer.beside(self.address, 0, Width::Word);
        writer.emit(Some(self.var), Operation::Load(word));
        give_lowest(writer);
        writer.update(self.var, Or, 1 << (32 - self.bits()));
        [has_one, writer.end_block(Operation::Jump(rest))]
    }

    /// The blocks for a store, if that fills the buffer and if it does not.
    fn take(&self, writer: &mut Writer, value: Operand, rest: Block) -> [Block; 2] {
        let take_on_top = |writer: &mut Writer| {
            writer.update(self.var, ShrU, self.bits());
            let on_top = writer.binary(Shl, value, 32 - self.bits());
            if on_top != 0.into() {
                writer.update(self.var, Or, on_top);
            }
        };
        take_on_top(writer);
        let word = writer.beside(self.address, self.address.width.bytes() - 4, Width::Word);
        writer.emit(None, Operation::Store(word, self.var.into()));
        writer.emit(Some(self.var), Operation::Copy(NO_STORES.into()));
        let fills = writer.end_block(Operation::Jump(rest));

        take_on_top(writer);
        [fills, writer.end_block(Operation::Jump(rest))]
    }

    /// Makes the exit start by storing each element that is left, the latest first. Gives the new
    /// blocks, of which the last has the exit's own code.
    pub fn store_the_rest(&self, function: &mut Function, exit: &Exit) -> Vec<Block> {
        let own_code = std::mem::take(&mut function.blocks[exit.block]);
        let done = function.blocks.push(own_code);
        let index = function.temporary(Class::Integer);
        let mut writer = Writer::new(function, self.site);
        let test = |writer: &mut Writer, next: Block| {
            let has_more = writer.compute(Operation::Binary(Ne, self.var.into(), NO_STORES.into()));
            Operation::Branch(has_more, [next, done])
        };

        // Each block names the next, so they are made from the last.
        let mut blocks = vec![done];
        let step = self.address.width.bytes() / self.address.unit.bytes();
        for nth in (0..32 / self.bits() - 1).rev() {
            if nth == 0 {
                let sum = work_out(&mut writer, &exit.index);
                writer.emit(Some(index), Operation::Copy(sum));
            }
            let element = writer.binary(ShrU, self.var, 32 - self.bits());
            let offset = self.address.offset.wrapping_sub(nth * step);
            let address = Address { index: Some(index), offset, ..self.address };
            writer.emit(None, Operation::Store(address, element));
            let mut last = Operation::Jump(done);
            if blocks[0] != done {
                writer.update(self.var, Shl, self.bits());
                last = test(&mut writer, blocks[0]);
            }
            blocks.insert(0, writer.end_block(last));
        }
        let first = test(&mut writer, blocks[0]);
        writer.emit(None, first);
        function.blocks[exit.block] = writer.code;
        blocks
    }
}

fn work_out(writer: &mut Writer, sum: &Linear) -> Operand {
    let mut total = Operand::from(sum.constant);
    for (&atom, &factor) in &sum.terms {
        let mut term = match atom {
            Atom::Start(var) => var.into(),
            Atom::Product(a, b) => writer.binary(Mul, a, b),
            Atom::Global(global, unit) => {
                Operand::Const(Constant { global: Some((global, unit)), offset: 0 })
            }
            Atom::Frame(object, unit) => {
                writer.compute(Operation::FrameAddress(object, unit, 0.into())).into()
            }
            Atom::Unknown(_) => unreachable!("a stream's step is known"),
        };
        if factor != 1 {
            term = writer.binary(Mul, term, factor);
        }
        total = writer.binary(Add, term, total);
    }
    total
}
