//! Lvalues: where they are, and reading and writing them.

use super::data::high_half;
use super::function::Lowerer;
use super::pointers::Pointer;
use super::scalars::{Pair, Scalar};
use super::width_of;
use crate::typed::{Expr, ExprKind};
use crate::types::{BitField, Type};
use quadc_midend::tac::{Base, Operand, Operation, Storage, Unit, Var};

/// What can be assigned: an object of the program, or a temporary.
#[derive(Clone, Copy)]
pub(super) enum Lvalue {
    Variable(Var),
    /// The words of a 64-bit integer.
    Pair {
        low: Var,
        high: Var,
    },
    Memory(Pointer),
    Bits(Pointer, BitField),
}

impl Lvalue {
    pub fn variables(self) -> Vec<Var> {
        match self {
            Self::Variable(var) => vec![var],
            Self::Pair { low, high } => vec![low, high],
            Self::Memory(_) | Self::Bits(..) => Vec::new(),
        }
    }

    /// The same lvalue, with its pointer in another form.
    pub fn map_pointer(self, change: impl FnOnce(Pointer) -> Pointer) -> Self {
        match self {
            Self::Memory(pointer) => Self::Memory(change(pointer)),
            Self::Bits(pointer, field) => Self::Bits(change(pointer), field),
            Self::Variable(_) | Self::Pair { .. } => self,
        }
    }
}

impl Lowerer<'_, '_> {
    pub fn lvalue(&mut self, expr: &Expr) -> Lvalue {
        match &expr.kind {
            ExprKind::Local(id) => self.local(*id),
            ExprKind::CompoundLiteral(id, values) => {
                self.initialise(*id, values);
                self.local(*id)
            }
            ExprKind::Static(id) => {
                let global = self.builder.global(*id);
                match self.builder.module.globals[global].storage {
                    Storage::Static if expr.ty.is_wide() => Lvalue::Pair {
                        low: self.static_variable(global),
                        high: self.static_variable(high_half(global)),
                    },
                    Storage::Static => Lvalue::Variable(self.static_variable(global)),
                    _ => Lvalue::Memory(Pointer::to(Base::Global(global))),
                }
            }
            ExprKind::String(text) => {
                Lvalue::Memory(Pointer::to(Base::Global(self.builder.string(text))))
            }
            ExprKind::Function(id) => {
                Lvalue::Memory(Pointer::to(Base::Global(self.builder.function_pointer(*id))))
            }
            ExprKind::BitField(bytes, field) => Lvalue::Bits(self.location(bytes), *field),
            ExprKind::Dereference(pointer) => Lvalue::Memory(self.pointer(pointer)),
            ExprKind::Member(record, offset) => {
                Lvalue::Memory(self.location(record).plus(*offset as i32))
            }
            _ => Lvalue::Memory(self.structure(expr)),
        }
    }

    /// Where an object that is not a register candidate is.
    pub fn location(&mut self, expr: &Expr) -> Pointer {
        match self.lvalue(expr) {
            Lvalue::Memory(pointer) => pointer,
            _ => {
                unreachable!("the checker marks each variable whose address is taken")
            }
        }
    }

    /// The value of an expression of pointer type.
    pub fn pointer(&mut self, expr: &Expr) -> Pointer {
        self.pointer_into(expr, None)
    }

    /// If adding an index completes the pointer, the sum goes to `dst`.
    pub fn pointer_into(&mut self, expr: &Expr, dst: Option<Var>) -> Pointer {
        match &expr.kind {
            ExprKind::AddressOf(lvalue) => self.location(lvalue),
            ExprKind::Convert(inner) if inner.ty.pointee().and(expr.ty.pointee()).is_some() => {
                self.pointer_into(inner, dst)
            }
            ExprKind::Offset(pointer, steps, stride) => {
                let (start, steps) = (self.pointer(pointer), self.value(steps));
                let unit = expr.ty.pointee().map_or(Unit::Byte, |it| self.builder.index_unit(it));
                self.advance(start, steps, *stride, unit, dst)
            }
            _ => Pointer::from_operand(self.value(expr)),
        }
    }

    /// A value in one register goes to `dst`, if it takes an instruction.
    pub fn read(&mut self, lvalue: Lvalue, ty: &Type, dst: Option<Var>) -> Scalar {
        match lvalue {
            Lvalue::Variable(var) => var.into(),
            Lvalue::Pair { low, high } => Pair::new(low, high).into(),
            Lvalue::Bits(pointer, field) => self.read_bits(pointer, field, ty),
            Lvalue::Memory(pointer) if ty.is_wide() => {
                // Two loads share one address, and the low word is first in memory.
                let pointer = self.prepare(pointer, Unit::Word);
                Pair::new(self.load(pointer, ty, None), self.load(pointer.plus(4), ty, None)).into()
            }
            Lvalue::Memory(pointer) => self.load(pointer, ty, dst).into(),
        }
    }

    fn load(&mut self, pointer: Pointer, ty: &Type, dst: Option<Var>) -> Var {
        let address = self.address(pointer, width_of(ty), ty);
        self.compute(dst, Operation::Load(address))
    }

    pub fn write(&mut self, lvalue: Lvalue, ty: &Type, value: Scalar) {
        match lvalue {
            Lvalue::Variable(var) => self.copy_to(var, value.single()),
            Lvalue::Pair { low, high } => {
                // The new high word may be the old low one, as in `x <<= 32`.
                let mut pair = value.pair();
                if pair.high == low.into() {
                    pair.high = self.compute(None, Operation::Copy(pair.high)).into();
                }
                self.copy_to(low, pair.low);
                self.copy_to(high, pair.high);
            }
            Lvalue::Bits(pointer, field) => self.write_bits(pointer, field, ty, value),
            Lvalue::Memory(pointer) => {
                let pointer = self.prepare(pointer, width_of(ty).unit());
                for (offset, operand) in (0..).step_by(4).zip(value.operands()) {
                    let address = self.address(pointer.plus(offset), width_of(ty), ty);
                    self.emit(None, Operation::Store(address, operand));
                }
            }
        }
    }

    fn copy_to(&mut self, var: Var, operand: Operand) {
        if operand != var.into() {
            self.emit(Some(var), Operation::Copy(operand));
        }
    }
}
