//! Scalar expressions. Where C leaves the order of evaluation open, this follows gcc's habits.

use super::function::Lowerer;
use super::places::Place;
use super::width_of;
use crate::typed::{Expr, ExprKind, StaticId, Update};
use crate::types::{Int, Type};
use quadc_midend::tac::{BinaryOp, Block, Operand, Operation, Var};

impl Lowerer<'_, '_> {
    pub fn value(&mut self, expr: &Expr) -> Operand {
        self.value_into(expr, None)
    }

    pub fn assign_variable(&mut self, var: Var, expr: &Expr) {
        let value = self.value_into(expr, Some(var));
        self.write(Place::Variable(var), &expr.ty, value);
    }

    /// If an instruction computes the value, it writes `dst`, and nothing before it does.
    fn value_into(&mut self, expr: &Expr, dst: Option<Var>) -> Operand {
        match &expr.kind {
            ExprKind::Integer(number) => (*number).into(),
            ExprKind::Wide(_) => unreachable!("the checker converts or refuses wide constants"),
            ExprKind::Static(id) if let Some(value) = self.constant_static(*id, &expr.ty) => value,
            ExprKind::Local(_)
            | ExprKind::Static(_)
            | ExprKind::String(_)
            | ExprKind::Dereference(_)
            | ExprKind::Member(..)
            | ExprKind::CompoundLiteral(..) => {
                let place = self.place(expr);
                self.at(expr.span);
                self.read(place, &expr.ty, dst)
            }
            ExprKind::AddressOf(_) | ExprKind::Offset(..) => self.address_value(expr, dst),
            ExprKind::Convert(inner) if inner.ty.pointee().and(expr.ty.pointee()).is_some() => {
                self.address_value(expr, dst)
            }
            ExprKind::Convert(inner) => {
                let is_free = self.is_free_conversion(&inner.ty, &expr.ty);
                let value = self.value_into(inner, dst.filter(|_| is_free));
                self.convert(value, &inner.ty, &expr.ty, dst)
            }
            ExprKind::Binary(op, left, right) => {
                let (left, right) = self.operands(left, right, op.mirrored().is_none());
                self.at(expr.span);
                self.binary(dst, *op, left, right).into()
            }
            ExprKind::Distance(left, right, stride) => {
                let (left, right) = self.operands(left, right, true);
                self.distance(left, right, *stride, dst).into()
            }
            ExprKind::And(..) | ExprKind::Or(..) => {
                let result = dst.unwrap_or_else(|| self.function.temporary());
                self.choose(expr, |this, holds| {
                    this.emit(Some(result), Operation::Copy(i32::from(holds).into()))
                });
                result.into()
            }
            ExprKind::Conditional(parts) => {
                let result = dst.unwrap_or_else(|| self.function.temporary());
                self.choose(&parts[0], |this, holds| {
                    this.assign_variable(result, &parts[if holds { 1 } else { 2 }])
                });
                result.into()
            }
            ExprKind::Comma(first, second) => {
                self.effect(first);
                self.value_into(second, dst)
            }
            ExprKind::Assign(target, value) => self.assign(target, value, true),
            ExprKind::Update(update) => self.update(update, true),
            ExprKind::OldValue => self.update[0],
            ExprKind::UpdateOperand => self.update[1],
            ExprKind::Call(callee, args) => self.call(*callee, args, expr, Some(dst)),
        }
    }

    /// Evaluates an expression of any type, and drops its value.
    pub fn effect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Convert(inner) => self.effect(inner),
            ExprKind::Comma(first, second) => {
                self.effect(first);
                self.effect(second);
            }
            ExprKind::Conditional(parts) => {
                self.choose(&parts[0], |this, holds| this.effect(&parts[if holds { 1 } else { 2 }]))
            }
            ExprKind::And(..) | ExprKind::Or(..) => self.choose(expr, |_, _| {}),
            ExprKind::Update(update) => {
                self.update(update, false);
            }
            ExprKind::Call(callee, args) if expr.ty.record().is_none() => {
                self.call(*callee, args, expr, None);
            }
            _ if !expr.ty.is_scalar() => {
                self.place(expr);
            }
            ExprKind::Assign(target, value) => {
                self.assign(target, value, false);
            }
            _ => {
                self.value(expr);
            }
        }
    }

    /// Lowers `arm` twice: for when the test holds, and for when it does not.
    pub fn choose(&mut self, test: &Expr, mut arm: impl FnMut(&mut Self, bool)) {
        let [yes, no, end] = [(); 3].map(|()| self.new_block());
        self.branch(test, yes, no);
        self.start(yes);
        arm(self, true);
        self.jump(end);
        self.start(no);
        arm(self, false);
        self.start(end);
    }

    pub fn branch(&mut self, test: &Expr, yes: Block, no: Block) {
        match &test.kind {
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                let second = self.new_block();
                if matches!(test.kind, ExprKind::And(..)) {
                    self.branch(left, second, no)
                } else {
                    self.branch(left, yes, second)
                }
                self.start(second);
                self.branch(right, yes, no);
            }
            ExprKind::Binary(BinaryOp::Ne, value, zero) if zero.integer() == Some(0) => {
                self.branch(value, yes, no)
            }
            ExprKind::Binary(BinaryOp::Eq, value, zero) if zero.integer() == Some(0) => {
                self.branch(value, no, yes)
            }
            _ => {
                let value = self.value(test);
                self.at(test.span);
                match value {
                    Operand::Var(condition) => {
                        self.emit(None, Operation::Branch(condition, [yes, no]))
                    }
                    Operand::Const(constant) => self
                        .emit(None, Operation::Jump(if constant == 0.into() { no } else { yes })),
                }
            }
        }
    }

    fn operands(
        &mut self,
        left: &Expr,
        right: &Expr,
        reads_left_first: bool,
    ) -> (Operand, Operand) {
        let value = self.value(left);
        let is_plain_read = matches!(left.kind, ExprKind::Static(_)) && !reads_left_first;
        (
            if right.has_effects && !is_plain_read { self.snapshot(value) } else { value },
            self.value(right),
        )
    }

    /// As in gcc, a `const` integer is its initial value even without optimisation.
    fn constant_static(&mut self, id: StaticId, ty: &Type) -> Option<Operand> {
        let definition = self.linker.definition(id);
        let is_fixed = definition.ty.is_const
            && !definition.ty.is_volatile
            && !ty.is_volatile
            && ty.is_compatible(&definition.ty);
        let value = definition
            .initialiser
            .get(&0)
            .map_or(Some((None, 0)), Expr::constant)
            .filter(|_| is_fixed)?;
        Some(Operand::Const(self.linker.constant(value)))
    }

    fn address_value(&mut self, expr: &Expr, dst: Option<Var>) -> Operand {
        let pointer = self.pointer_into(expr, dst);
        self.materialise(pointer, dst)
    }

    /// How many elements of `stride` bytes lie between two pointers. Like gcc, it shifts if it can.
    fn distance(&mut self, left: Operand, right: Operand, stride: u32, dst: Option<Var>) -> Var {
        if stride == 1 {
            return self.binary(dst, BinaryOp::Sub, left, right);
        }
        let bytes = self.binary(None, BinaryOp::Sub, left, right);
        if stride.is_power_of_two() {
            self.binary(dst, BinaryOp::Shr, bytes, stride.ilog2() as i32)
        } else {
            self.binary(dst, BinaryOp::Div, bytes, stride as i32)
        }
    }

    fn is_free_conversion(&self, from: &Type, to: &Type) -> bool {
        match (from.int(), to.int()) {
            (Some(Int::Bool), Some(_)) => true,
            (_, Some(Int::Bool)) => false,
            (Some(from), Some(to)) if to.size() < 4 => {
                let is_wider = from.size() < to.size() && (to.is_signed() || !from.is_signed());
                is_wider || (from.size(), from.is_signed()) == (to.size(), to.is_signed())
            }
            _ => self.linker.size(to) == 4,
        }
    }

    pub fn convert(&mut self, value: Operand, from: &Type, to: &Type, dst: Option<Var>) -> Operand {
        if self.is_free_conversion(from, to) {
            return value;
        }
        if to.int() == Some(Int::Bool) {
            return self.binary(dst, BinaryOp::Ne, value, 0).into();
        }
        width_of(to)
            .narrowing()
            .map_or(value, |(op, bits)| self.binary(dst, op, value, bits).into())
    }

    fn assign(&mut self, target: &Expr, value: &Expr, wants_value: bool) -> Operand {
        // The value comes first, which keeps the address out of its way. But gcc calls last.
        let finds_place_first = match target.kind {
            ExprKind::Local(_) | ExprKind::Static(_) => true,
            _ => matches!(value.kind, ExprKind::Call(..)) && !self.is_private_address(target),
        };
        let place = finds_place_first.then(|| match self.place(target) {
            Place::Memory(pointer) => Place::Memory(self.pin(pointer)),
            variable => variable,
        });
        let mut result = self.value_into(value, self.direct_target(place, wants_value));
        if target.has_effects {
            result = self.snapshot(result);
        }
        let place = place.unwrap_or_else(|| self.place(target));
        self.at(target.span);
        self.write(place, &target.ty, result);
        result
    }

    /// The variable to compute a new value straight into. A static's could change before it is used.
    fn direct_target(&self, place: Option<Place>, wants_value: bool) -> Option<Var> {
        let Some(Place::Variable(var)) = place else { return None };
        (!wants_value || self.function.vars[var].home.is_none()).then_some(var)
    }

    /// Whether no call can change where the lvalue is.
    fn is_private_address(&self, place: &Expr) -> bool {
        match &place.kind {
            ExprKind::Member(record, _) => self.is_private_address(record),
            ExprKind::Dereference(pointer) => self.is_private(pointer),
            _ => !place.has_effects,
        }
    }

    fn is_private(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Integer(_) => true,
            ExprKind::Local(id) => !self.body.locals[*id].is_address_taken,
            ExprKind::AddressOf(place) => self.is_private_address(place),
            ExprKind::Convert(inner) => self.is_private(inner),
            ExprKind::Binary(_, a, b) | ExprKind::Offset(a, b, _) => {
                self.is_private(a) && self.is_private(b)
            }
            _ => false,
        }
    }

    fn update(&mut self, update: &Update, wants_value: bool) -> Operand {
        let Update { target, operand, result, yields_old_value } = update;
        let mut operand = self.value(operand);
        if target.has_effects {
            operand = self.snapshot(operand);
        }
        let place = match self.place(target) {
            Place::Memory(pointer) => {
                Place::Memory(self.prepare(pointer, width_of(&target.ty).unit()))
            }
            variable => variable,
        };
        self.at(target.span);
        let mut old = self.read(place, &target.ty, None);
        let keeps_old = wants_value && *yields_old_value;
        self.update = [old, operand];
        if keeps_old && matches!(place, Place::Variable(_)) {
            old = self.compute(None, Operation::Copy(old)).into();
        }
        let new =
            self.value_into(result, self.direct_target(Some(place), wants_value && !keeps_old));
        self.write(place, &target.ty, new);
        if keeps_old { old } else { new }
    }
}
