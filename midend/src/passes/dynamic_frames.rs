//! Gives a base to each frame that grows as its function runs, by `alloca` or an array of variable
//! length.
//!
//! The backend finds frame objects at fixed distances from the top of the object stack. Once that
//! top moves, they need a pointer that does not. It is an ordinary variable, which competes for a
//! register, just as a real compiler gives one up for a frame pointer.
//!
//! It must be the last pass, since the function is left with no frame objects, and may get no more.
//! It is sound since it lays the objects out as the backend would, and restores the top at each leave.

use crate::tac::{
    Address, Base, BinaryOp, Block, Class, Function, Inst, ObjectId, Operand, Operation, Service,
    Site, Unit, Var, VarData, Width,
};
use cranelift_entity::SecondaryMap;

/// What `alloca` gives is aligned for any type, to 16 bytes.
const ALIGNMENT_IN_WORDS: i32 = 4;

/// A frame this large cannot fit any stack, so its size stops growing here rather than overflow.
const MAX_WORDS: i32 = 1 << 28;

pub(super) fn give_a_base(function: &mut Function) {
    // TAC from a file may have been through this pass already.
    let allocates = |inst: &Inst| matches!(inst.op, Operation::Service(Service::Allocate(_)));
    let has_work = function.insts().any(allocates) || function.objects_in_use().next().is_some();
    if !function.has_dynamic_frame() || !has_work {
        return;
    }

    let mut rewriter = Rewriter::new(function);
    for block in rewriter.function.blocks.keys() {
        let insts = std::mem::take(&mut rewriter.function.blocks[block]);
        if block == Block::ENTRY {
            rewriter.site = insts[0].site;
            rewriter.open_frame();
        }
        for inst in insts {
            rewriter.site = inst.site;
            rewriter.rewrite(inst);
        }
        rewriter.function.blocks[block] = std::mem::take(&mut rewriter.code);
    }
    function.objects.clear();
}

struct Rewriter<'a> {
    function: &'a mut Function,
    /// The byte address of the frame's objects.
    base: Var,
    /// In words from the base.
    offsets: SecondaryMap<ObjectId, i32>,
    /// Of all the objects together.
    words: i32,
    /// No variable survives a `setjmp`, and the base cannot wait in the frame that it leads to. But
    /// `longjmp` restores the top of the stack. So such a function keeps one word free there.
    words_on_top: i32,
    code: Vec<Inst>,
    site: Site,
}

impl<'a> Rewriter<'a> {
    fn new(function: &'a mut Function) -> Self {
        let (mut offsets, mut words) = (SecondaryMap::new(), 0i32);
        for object in function.objects_in_use() {
            offsets[object] = words;
            words = words.saturating_add_unsigned(function.objects[object].words).min(MAX_WORDS);
        }
        let base = function.vars.push(VarData { name: Some("frame".into()), ..VarData::default() });
        let words_on_top = function.calls_setjmp().into();
        Self {
            function,
            base,
            offsets,
            words,
            words_on_top,
            code: Vec::new(),
            site: Site::default(),
        }
    }

    fn rewrite(&mut self, mut inst: Inst) {
        match inst.op {
            Operation::Service(Service::Allocate(bytes)) => return self.allocate(inst.dst, bytes),
            Operation::SetJump(_) => return self.keep_base_across(inst),
            Operation::FrameAddress(object, unit, index) => {
                inst.op = self.address_in_frame(object, unit, index);
            }
            _ if inst.op.leaves() => self.close_frame(),
            _ => {}
        }
        // An access by name becomes one through the base.
        if let Some(address) = inst.op.address_mut()
            && let Base::Frame(object) = address.base
        {
            let within = address.offset.wrapping_mul(address.unit.bytes());
            let offset = within.wrapping_add(4 * self.offsets[object]);
            let (base, index) = (Base::Absolute, Some(self.base));
            *address = Address { base, index, offset, unit: Unit::Byte, ..*address };
        }
        self.code.push(inst);
    }

    fn open_frame(&mut self) {
        let top = self.compute(Operation::Service(Service::StackTop));
        let start = self.binary(BinaryOp::Sub, top, self.words);
        self.take_down_to(start, Some(self.base));
    }

    fn close_frame(&mut self) {
        let start = self.binary(BinaryOp::ShrU, self.base.into(), 2);
        let old_top = self.binary(BinaryOp::Add, start, self.words);
        self.emit(None, Operation::Service(Service::SetStackTop(old_top)));
    }

    /// It counts in words, so that a size of up to 2^32 bytes overflows the stack, and not the sum.
    fn allocate(&mut self, dst: Option<Var>, bytes: Operand) {
        let whole_words = self.binary(BinaryOp::ShrU, bytes, 2);
        let words = self.binary(BinaryOp::Add, whole_words, 1);
        let top = self.compute(Operation::Service(Service::StackTop));
        let lowered = self.compute(Operation::Binary(BinaryOp::Sub, top, words));
        let start = self.binary(BinaryOp::And, lowered, -ALIGNMENT_IN_WORDS);
        self.take_down_to(start, dst);
    }

    /// Makes the stack reach the word `start`, and gives `dst` that word's byte address.
    fn take_down_to(&mut self, start: Operand, dst: Option<Var>) {
        let top = self.binary(BinaryOp::Sub, start, self.words_on_top);
        self.emit(None, Operation::Service(Service::SetStackTop(top)));
        if dst.is_some() {
            self.emit(dst, Operation::Binary(BinaryOp::Shl, start, 2.into()));
        }
    }

    fn address_in_frame(&mut self, object: ObjectId, unit: Unit, index: Operand) -> Operation {
        let base = self.binary(BinaryOp::ShrU, self.base.into(), unit.bytes().ilog2() as i32);
        let offset = self.offsets[object] * (4 / unit.bytes());
        match index.integer() {
            Some(index) => {
                Operation::Binary(BinaryOp::Add, base, offset.wrapping_add(index).into())
            }
            None => {
                Operation::Binary(BinaryOp::Add, self.binary(BinaryOp::Add, base, offset), index)
            }
        }
    }

    fn keep_base_across(&mut self, setjmp: Inst) {
        let word = self.word_on_top();
        self.emit(None, Operation::Store(word, self.base.into()));
        self.code.push(setjmp);
        let word = self.word_on_top();
        self.emit(Some(self.base), Operation::Load(word));
    }

    fn word_on_top(&mut self) -> Address {
        let index = self.compute(Operation::Service(Service::StackTop)).var();
        let (unit, width) = (Unit::Word, Width::Word);
        Address { base: Base::Absolute, index, offset: 0, unit, width, is_volatile: true }
    }

    /// Takes no instruction where a constant on the left, or a zero on the right, settles it.
    fn binary(&mut self, op: BinaryOp, left: Operand, right: i32) -> Operand {
        match left.integer().and_then(|left| op.evaluate(left, right)) {
            Some(result) => result.into(),
            None if right == 0 => left,
            None => self.compute(Operation::Binary(op, left, right.into())),
        }
    }

    fn compute(&mut self, op: Operation) -> Operand {
        let result = self.function.temporary(Class::Integer);
        self.emit(Some(result), op);
        result.into()
    }

    fn emit(&mut self, dst: Option<Var>, op: Operation) {
        self.code.push(Inst { dst, op, site: self.site });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    const WITH_A_BASE: &str = "function f() int {
        %1 = @stacktop(); %2 = %1 - 2; @setstacktop(%2); frame = %2 << 2
        %3 = @stacktop(); %4 = %3 - 3; %5 = %4 & -4; @setstacktop(%5); p = %5 << 2
        [frame + 4]:bytes = p
        %6 = frame shru 2; %7 = %6 + 2; @setstacktop(%7); return p }";

    #[test]
    fn objects_are_reached_from_the_base_and_a_return_restores_the_top() {
        assert_rewrites(
            each(|_, function| give_a_base(function)),
            "function f() int { local a[2]; p = @allocate(9); a[1] = p; return p }",
            WITH_A_BASE,
        );
    }

    #[test]
    fn a_fixed_frame_and_one_that_has_its_base_are_left() {
        let pass = || each(|_, function| give_a_base(function));
        assert_leaves(
            pass(),
            "function f() int { local a[2]; a[1] = 1; t = @stacktop(); return t }",
        );
        assert_leaves(pass(), WITH_A_BASE);
    }
}
