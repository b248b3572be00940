//! Lvalues: where they are, and reading and writing them.

use super::function::Lowerer;
use super::pointers::Pointer;
use super::width_of;
use crate::typed::{Expr, ExprKind};
use crate::types::Type;
use quadc_midend::tac::{Base, Operand, Operation, Storage, Unit, Var};

#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(Var),
    Memory(Pointer),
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
                    Storage::Static => Place::Variable(self.static_variable(global)),
                    _ => Place::Memory(Pointer::to(Base::Global(global))),
                }
            }
            ExprKind::String(text) => {
                Place::Memory(Pointer::to(Base::Global(self.linker.string(text))))
            }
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
            Place::Variable(_) => {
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
                self.pointer_into(inner, dst)
            }
            ExprKind::Offset(pointer, steps, stride) => {
                let (start, steps) = (self.pointer(pointer), self.value(steps));
                let unit = expr.ty.pointee().map_or(Unit::Byte, |it| self.linker.unit_for(it));
                self.advance(start, steps, *stride, unit, dst)
            }
            _ => Pointer::from_operand(self.value(expr)),
        }
    }

    pub fn read(&mut self, place: Place, ty: &Type, dst: Option<Var>) -> Operand {
        match place {
            Place::Variable(var) => var.into(),
            Place::Memory(pointer) => {
                let address = self.address(pointer, width_of(ty), ty.is_volatile);
                self.compute(dst, Operation::Load(address)).into()
            }
        }
    }

    pub fn write(&mut self, place: Place, ty: &Type, value: Operand) {
        match place {
            Place::Variable(var) if value == var.into() => {}
            Place::Variable(var) => self.emit(Some(var), Operation::Copy(value)),
            Place::Memory(pointer) => {
                let address = self.address(pointer, width_of(ty), ty.is_volatile);
                self.emit(None, Operation::Store(address, value));
            }
        }
    }
}
