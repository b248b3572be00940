//! Address arithmetic. An address stays symbolic for as long as it can, so that `a[i + 1].x` ends
//! as one address mode.
//!
//! A C pointer is a byte address. An index into a named array is no pointer, so it may count in
//! words or half-words, and then `a[i]` needs no scaling.

use super::function::Lowerer;
use crate::types::Type;
use quadc_midend::tac::{Address, Base, BinaryOp, Constant, Operand, Operation, Unit, Var, Width};

/// The byte address `base + index + bytes`.
#[derive(Clone, Copy)]
pub(super) struct Pointer {
    pub base: Base,
    index: Option<Index>,
    bytes: i32,
}

/// So many units.
#[derive(Clone, Copy)]
struct Index {
    var: Var,
    unit: Unit,
}

impl Pointer {
    pub fn to(base: Base) -> Self {
        Self { base, index: None, bytes: 0 }
    }

    /// From the value of a C pointer.
    pub fn from_operand(operand: impl Into<Operand>) -> Self {
        match operand.into() {
            Operand::Var(var) => Self::to(Base::Absolute).indexed_by(var, Unit::Byte),
            Operand::Const(Constant { global: None, offset }) => {
                Self::to(Base::Absolute).plus(offset)
            }
            Operand::Const(Constant { global: Some((global, unit)), offset }) => {
                assert_eq!(unit, Unit::Byte, "every value counts in bytes");
                Self::to(Base::Global(global)).plus(offset)
            }
            Operand::Real(_) => unreachable!("the checker makes no pointer of a float"),
        }
    }

    pub fn plus(self, bytes: i32) -> Self {
        Self { bytes: self.bytes.wrapping_add(bytes), ..self }
    }

    fn indexed_by(self, var: Var, unit: Unit) -> Self {
        Self { index: Some(Index { var, unit }), ..self }
    }

    /// The unit that an access of this size counts in: its own, if it is known to be aligned.
    fn unit_for_access(self, size: Unit) -> Unit {
        let start_is_aligned = match self.index {
            Some(index) => index.unit >= size,
            None => self.base != Base::Absolute,
        };
        if start_is_aligned && self.bytes % size.bytes() == 0 { size } else { Unit::Byte }
    }
}

impl Lowerer<'_, '_> {
    /// `start + steps * stride`, where the stride is a multiple of `unit`. If that completes a
    /// C pointer, it goes to `dst`.
    pub fn advance(
        &mut self,
        start: Pointer,
        steps: Operand,
        stride: i32,
        unit: Unit,
        dst: Option<Var>,
    ) -> Pointer {
        // A constant joins the displacement, and takes no instruction.
        if let Some(number) = steps.integer() {
            return start.plus(number.wrapping_mul(stride));
        }
        // The first variable becomes the index.
        let Some(index) = start.index else {
            let scale = stride / unit.bytes();
            let var = match steps {
                Operand::Var(var) if scale == 1 => var,
                _ => self.binary(None, BinaryOp::Mul, steps, scale),
            };
            return start.indexed_by(var, unit);
        };

        // The two indices are added in the finer of their units.
        let unit = unit.min(index.unit);
        let (known, scale) = (self.index_in(index, unit), stride / unit.bytes());
        let is_complete = (start.base, start.bytes, unit) == (Base::Absolute, 0, Unit::Byte);
        let dst = dst.filter(|_| is_complete);
        let sum = match BinaryOp::scaled_add(scale) {
            // Named arrays of ints keep to the course's operators.
            Some(add) if unit == Unit::Byte || scale == 1 => self.binary(dst, add, known, steps),
            _ if scale == -1 => self.binary(dst, BinaryOp::Sub, known, steps),
            _ => {
                let distance = self.binary(None, BinaryOp::Mul, steps, scale);
                self.binary(dst, BinaryOp::Add, known, distance)
            }
        };
        start.indexed_by(sum, unit)
    }

    fn index_in(&mut self, index: Index, unit: Unit) -> Var {
        assert!(unit <= index.unit, "an index is never divided");
        match index.unit.bytes() / unit.bytes() {
            1 => index.var,
            scale => self.binary(None, BinaryOp::Mul, index.var, scale),
        }
    }

    /// The machine adds only one register to an address, so an index into the frame takes the
    /// object's address into itself.
    fn out_of_frame(&mut self, pointer: Pointer, dst: Option<Var>) -> Pointer {
        let (Base::Frame(object), Some(Index { var, unit })) = (pointer.base, pointer.index) else {
            return pointer;
        };
        let element = self.compute(dst, Operation::FrameAddress(object, unit, var.into()));
        Pointer { base: Base::Absolute, ..pointer }.indexed_by(element, unit)
    }

    /// The pointer as a C value. The last instruction, if there is any, writes `dst`.
    pub fn materialise(&mut self, pointer: Pointer, dst: Option<Var>) -> Operand {
        let is_plain = pointer.bytes == 0 && pointer.index.is_some_and(|it| it.unit == Unit::Byte);
        let Pointer { base, index, bytes } = self.out_of_frame(pointer, dst.filter(|_| is_plain));
        // Join the base and the displacement, and then add the index in bytes.
        let start = match base {
            Base::Absolute => bytes.into(),
            Base::Global(global) => {
                Operand::Const(Constant { global: Some((global, Unit::Byte)), offset: bytes })
            }
            Base::Frame(object) => {
                self.compute(dst, Operation::FrameAddress(object, Unit::Byte, bytes.into())).into()
            }
        };
        let Some(Index { var, unit }) = index else { return start };
        let sum = match unit {
            Unit::Byte if start == 0.into() => var,
            Unit::Byte => self.binary(dst, BinaryOp::Add, var, start),
            Unit::Half => self.binary(dst, BinaryOp::Add2, start, var),
            Unit::Word => self.binary(dst, BinaryOp::Add4, start, var),
        };
        sum.into()
    }

    /// The same pointer, in a form that accesses of this size can use with no more arithmetic.
    pub fn prepare(&mut self, pointer: Pointer, size: Unit) -> Pointer {
        let Some(index) = pointer.index else { return pointer };
        let unit = pointer.unit_for_access(size);
        let scaled = pointer.indexed_by(self.index_in(index, unit), unit);
        self.out_of_frame(scaled, None)
    }

    /// Makes the pointer independent of statics, which a call may change.
    pub fn pin(&mut self, pointer: Pointer) -> Pointer {
        let Some(Index { var, unit }) = pointer.index else { return pointer };
        let pinned = self.snapshot(var.into()).var().expect("a variable's snapshot is a variable");
        pointer.indexed_by(pinned, unit)
    }

    /// For an access to an object of this type, or to a part of one.
    pub fn address(&mut self, pointer: Pointer, width: Width, object: &Type) -> Address {
        let pointer = self.prepare(pointer, width.unit());
        let unit = pointer.unit_for_access(width.unit());
        Address {
            base: pointer.base,
            index: pointer.index.map(|index| index.var),
            offset: pointer.bytes / unit.bytes(),
            unit,
            width,
            is_volatile: self.builder.program.records.has_volatile(object),
        }
    }
}
