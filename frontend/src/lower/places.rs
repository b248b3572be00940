//! Lvalues: where they are, and reading and writing them.

use super::data::high_half;
use super::function::Lowerer;
use super::pointers::Pointer;
use super::values::{Pair, Value};
use super::width_of;
use crate::typed::{Expr, ExprKind};
use crate::types::{BitField, Type};
use quadc_midend::tac::{Base, Operand, Operation, Storage, Unit, Var};

#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(Var),
    /// The words of a 64-bit integer.
    Pair {
        low: Var,
        high: Var,
    },
    Memory(Pointer),
    Bits(Pointer, BitField),
}

impl Place {
    pub fn variables(self) -> Vec<Var> {
        match self {
            Self::Variable(var) => vec![var],
            Self::Pair { low, high } => vec![low, high],
            Self::Memory(_) | Self::Bits(..) => Vec::new(),
        }
    }

    /// The same place, with its pointer in another form.
    pub fn map_pointer(self, change: impl FnOnce(Pointer) -> Pointer) -> Self {
        match self {
            Self::Memory(pointer) => Self::Memory(change(pointer)),
            Self::Bits(pointer, field) => Self::Bits(change(pointer), field),
            Self::Variable(_) | Self::Pair { .. } => self,
        }
    }
}

impl Lowerer<'_, '_> {
    pub fn place(&mut self, expr: &Expr) -> Place {
        match &expr.kind {
            ExprKind::Local(id) => self.local(*id),
            ExprKind::CompoundLiteral(id, values) => {
                self.initialise(*id, values);
                self.local(*id)
            }
            ExprKind::Static(id) => {
                let global = self.linker.global(*id);
                match self.linker.module.globals[global].storage {
                    Storage::Static if expr.ty.is_wide() => Place::Pair {
                        low: self.static_variable(global),
                        high: self.static_variable(high_half(global)),
                    },
                    Storage::Static => Place::Variable(self.static_variable(global)),
                    _ => Place::Memory(Pointer::to(Base::Global(global))),
                }
            }
            ExprKind::String(text) => {
                Place::Memory(Pointer::to(Base::Global(self.linker.string(text))))
            }
            ExprKind::Function(id) => {
                Place::Memory(Pointer::to(Base::Global(self.linker.function_pointer(*id))))
            }
            ExprKind::BitField(bytes, field) => Place::Bits(self.location(bytes), *field),
            ExprKind::Dereference(pointer) => Place::Memory(self.pointer(pointer)),
            ExprKind::Member(record, offset) => {
                Place::Memory(self.location(record).plus(*offset as i32))
            }
            _ => Place::Memory(self.structure(expr)),
        }
    }

    /// Where an object that is not a register candidate is.
    pub fn location(&mut self, expr: &Expr) -> Pointer {
        match self.place(expr) {
            Place::Memory(pointer) => pointer,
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
            ExprKind::AddressOf(place) => self.location(place),
            ExprKind::Convert(inner) if inner.ty.pointee().is_some() => {
                self.note_cast(inner, &expr.ty);
                self.pointer_into(inner, dst)
            }
            ExprKind::Offset(pointer, steps, stride) => {
                let (start, steps) = (self.pointer(pointer), self.value(steps));
                let unit = expr.ty.pointee().map_or(Unit::Byte, |it| self.linker.index_unit(it));
                self.advance(start, steps, *stride, unit, dst)
            }
            _ => Pointer::from_operand(self.value(expr)),
        }
    }

    /// A value in one register goes to `dst`, if it takes an instruction.
    pub fn read(&mut self, place: Place, ty: &Type, dst: Option<Var>) -> Value {
        match place {
            Place::Variable(var) => var.into(),
            Place::Pair { low, high } => Pair::new(low, high).into(),
            Place::Bits(pointer, field) => self.read_bits(pointer, field, ty),
            Place::Memory(pointer) if ty.is_wide() => {
                let pointer = self.prepare(pointer, Unit::Word);
                Pair::new(self.load(pointer, ty, None), self.load(pointer.plus(4), ty, None)).into()
            }
            Place::Memory(pointer) => self.load(pointer, ty, dst).into(),
        }
    }

    fn load(&mut self, pointer: Pointer, ty: &Type, dst: Option<Var>) -> Var {
        let address = self.address(pointer, width_of(ty), ty);
        self.compute(dst, Operation::Load(address))
    }

    pub fn write(&mut self, place: Place, ty: &Type, value: Value) {
        match place {
            Place::Variable(var) => self.copy_to(var, value.single()),
            Place::Pair { low, high } => {
                // The new high word may be the old low one, as in `x <<= 32`.
                let mut pair = value.pair();
                if pair.high == low.into() {
                    pair.high = self.compute(None, Operation::Copy(pair.high)).into();
                }
                self.copy_to(low, pair.low);
                self.copy_to(high, pair.high);
            }
            Place::Bits(pointer, field) => self.write_bits(pointer, field, ty, value),
            Place::Memory(pointer) => {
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
