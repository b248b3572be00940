//! Lvalues and address arithmetic. An address stays symbolic for as long as it can, so that
//! `a[i + 1].x` ends as one address mode.

use super::function::Lowerer;
use super::{rotation, width_of};
use crate::typed::{Expr, ExprKind};
use crate::types::Type;
use quadc_midend::tac::{
    Address, Base, BinaryOp, Constant, Operand, Operation, Storage, Unit, Var, Width,
};

#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(Var),
    Memory(Pointer),
}

/// `base + index + bytes`. The index counts in its own unit.
#[derive(Clone, Copy)]
pub(super) struct Pointer {
    base: Base,
    index: Option<(Var, Unit)>,
    bytes: i32,
}

impl Pointer {
    pub fn to(base: Base) -> Self {
        Self { base, index: None, bytes: 0 }
    }

    pub fn from_operand(operand: Operand, unit: Unit) -> Self {
        match operand {
            Operand::Var(var) => Self { index: Some((var, unit)), ..Self::to(Base::Absolute) },
            Operand::Const(Constant { global: None, offset }) => {
                Self::to(Base::Absolute).plus(offset.rotate_left(unit as u32))
            }
            Operand::Const(Constant { global: Some((global, unit)), offset }) => {
                Self::to(Base::Global(global)).plus(offset.wrapping_mul(unit.bytes()))
            }
        }
    }

    pub fn plus(self, bytes: i32) -> Self {
        Self { bytes: self.bytes.wrapping_add(bytes), ..self }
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
        match &expr.kind {
            ExprKind::AddressOf(place) => self.location(place),
            ExprKind::Convert(inner) if inner.ty.pointee().is_some() => self.pointer(inner),
            ExprKind::Offset(pointer, index, stride) => {
                let (start, index) = (self.pointer(pointer), self.value(index));
                self.advance(start, index, *stride, self.linker.unit_of(&expr.ty), None)
            }
            _ => Pointer::from_operand(self.value(expr), self.linker.unit_of(&expr.ty)),
        }
    }

    /// `start + index * stride`, where the stride is a multiple of `unit`. If that completes a
    /// pointer, it goes to `dst`.
    pub fn advance(
        &mut self,
        start: Pointer,
        index: Operand,
        stride: i32,
        unit: Unit,
        dst: Option<Var>,
    ) -> Pointer {
        if let Some(number) = index.integer() {
            return start.plus(number.wrapping_mul(stride));
        }
        let dst = dst.filter(|_| {
            (start.base, start.bytes) == (Base::Absolute, 0)
                && start.index.is_some_and(|it| it.1 >= unit)
        });
        let unit = start.index.map_or(unit, |(_, own)| own.min(unit));
        let scale = stride / unit.bytes();
        let var = match self.index_in(start, unit) {
            Some(known) => {
                let step = if scale.abs() == 1 {
                    index
                } else {
                    self.binary(None, BinaryOp::Mul, index, scale.abs()).into()
                };
                self.binary(dst, if scale < 0 { BinaryOp::Sub } else { BinaryOp::Add }, known, step)
            }
            None => index
                .var()
                .filter(|_| scale == 1)
                .unwrap_or_else(|| self.binary(None, BinaryOp::Mul, index, scale)),
        };
        Pointer { index: Some((var, unit)), ..start }
    }

    /// The index in a unit no larger than its own; or, if it is a whole pointer, in any unit.
    fn index_in(&mut self, pointer: Pointer, unit: Unit) -> Option<Var> {
        let (index, own) = pointer.index?;
        Some(match pointer.base {
            _ if own == unit => index,
            Base::Absolute => self.binary(None, BinaryOp::Ror, index, rotation(own, unit)),
            _ => self.binary(None, BinaryOp::Mul, index, own.bytes() / unit.bytes()),
        })
    }

    /// The pointer as one operand that counts in `unit`. The last instruction, if any, writes `dst`.
    pub fn materialise(&mut self, pointer: Pointer, unit: Unit, dst: Option<Var>) -> Operand {
        let mut finest = pointer.index.map_or(unit, |(_, own)| own.min(unit));
        if pointer.bytes % finest.bytes() != 0 {
            finest = Unit::Byte;
        }
        if finest != unit {
            let fine = self.materialise(pointer, finest, None);
            return self.binary(dst, BinaryOp::Ror, fine, rotation(finest, unit)).into();
        }
        let offset = pointer.bytes / unit.bytes();
        let constant = match pointer.base {
            Base::Global(global) => Constant { global: Some((global, unit)), offset },
            _ => offset.into(),
        };
        match (pointer.base, self.index_in(pointer, unit)) {
            (Base::Absolute, None) => pointer.bytes.rotate_right(unit as u32).into(),
            (Base::Global(_), None) => Operand::Const(constant),
            (Base::Frame(object), None) => {
                self.compute(dst, Operation::FrameAddress(object, unit, offset.into())).into()
            }
            (Base::Frame(object), Some(index)) => {
                let element = self.compute(
                    dst.filter(|_| offset == 0),
                    Operation::FrameAddress(object, unit, index.into()),
                );
                if offset == 0 { element } else { self.binary(dst, BinaryOp::Add, element, offset) }
                    .into()
            }
            (Base::Absolute, Some(index)) if offset == 0 => index.into(),
            (_, Some(index)) => {
                self.binary(dst, BinaryOp::Add, index, Operand::Const(constant)).into()
            }
        }
    }

    /// The same pointer, in a form that accesses in `unit` can use with no more arithmetic.
    pub fn prepare(&mut self, pointer: Pointer, unit: Unit) -> Pointer {
        let is_finer = pointer.index.is_some_and(|(_, own)| own < unit);
        match (pointer.base, pointer.index) {
            _ if is_finer || pointer.bytes % unit.bytes() != 0 => {
                let whole = self.materialise(pointer, unit, None);
                let whole =
                    whole.var().unwrap_or_else(|| self.compute(None, Operation::Copy(whole)));
                Pointer::from_operand(whole.into(), unit)
            }
            (Base::Frame(_), Some(_)) => {
                let element = self.materialise(Pointer { bytes: 0, ..pointer }, unit, None);
                Pointer::from_operand(element, unit).plus(pointer.bytes)
            }
            _ => Pointer {
                index: self.index_in(pointer, unit).map(|index| (index, unit)),
                ..pointer
            },
        }
    }

    /// Makes the pointer independent of statics, which a call may change.
    pub fn pin(&mut self, pointer: Pointer) -> Pointer {
        let index = pointer
            .index
            .and_then(|(index, unit)| Some((self.snapshot(index.into()).var()?, unit)));
        Pointer { index, ..pointer }
    }

    pub fn address(&mut self, pointer: Pointer, width: Width, is_volatile: bool) -> Address {
        let Pointer { base, index, bytes } = self.prepare(pointer, width.unit());
        Address {
            base,
            index: index.map(|(var, _)| var),
            offset: bytes / width.unit().bytes(),
            width,
            is_volatile,
        }
    }

    pub fn change_unit(
        &mut self,
        value: Operand,
        from: Unit,
        to: Unit,
        dst: Option<Var>,
    ) -> Operand {
        if from == to {
            return value;
        }
        match value {
            Operand::Var(_) => self.binary(dst, BinaryOp::Ror, value, rotation(from, to)).into(),
            Operand::Const(_) => self.materialise(Pointer::from_operand(value, from), to, dst),
        }
    }

    pub fn read(&mut self, place: Place, ty: &Type, dst: Option<Var>) -> Operand {
        let pointer = match place {
            Place::Variable(var) => return var.into(),
            Place::Memory(pointer) => pointer,
        };
        let address = self.address(pointer, width_of(ty), ty.is_volatile);
        let (stored, own) = (self.linker.stored_unit_of(ty), self.linker.unit_of(ty));
        let word = self.compute(dst.filter(|_| stored == own), Operation::Load(address));
        self.change_unit(word.into(), stored, own, dst)
    }

    pub fn write(&mut self, place: Place, ty: &Type, value: Operand) {
        match place {
            Place::Variable(var) if value == var.into() => {}
            Place::Variable(var) => self.emit(Some(var), Operation::Copy(value)),
            Place::Memory(pointer) => {
                let word = self.change_unit(
                    value,
                    self.linker.unit_of(ty),
                    self.linker.stored_unit_of(ty),
                    None,
                );
                let address = self.address(pointer, width_of(ty), ty.is_volatile);
                self.emit(None, Operation::Store(address, word));
            }
        }
    }
}
