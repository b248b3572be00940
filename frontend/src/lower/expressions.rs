//! Scalar expressions. Where C leaves the order of evaluation open, this follows gcc's habits.

use super::assignments::Outcome;
use super::calls::Wanted;
use super::conversions::{is_free_conversion, without_harmless_casts};
use super::function::Lowerer;
use super::lvalues::Lvalue;
use super::scalars::Scalar;
use crate::typed::{Expr, ExprKind, StaticId, Yields};
use crate::types::Type;
use quadc_midend::tac::{BinaryOp, Block, Class, FloatFunction, Operand, Operation, Var};

impl Lowerer<'_, '_> {
    /// Of a word or a float.
    pub fn value(&mut self, expr: &Expr) -> Operand {
        self.any_value(expr).single()
    }

    pub fn any_value(&mut self, expr: &Expr) -> Scalar {
        self.value_into(expr, None)
    }

    /// If an instruction computes the value, it writes `dst`, and nothing before it does.
    pub fn value_into(&mut self, expr: &Expr, dst: Option<Var>) -> Scalar {
        match &expr.kind {
            ExprKind::Number(number) => Scalar::of_number(*number, &expr.ty),
            ExprKind::Function(_) => unreachable!("the checker takes the address of a function"),
            ExprKind::Static(id) if let Some(value) = self.constant_static(*id, &expr.ty) => value,
            ExprKind::Local(_)
            | ExprKind::Static(_)
            | ExprKind::String(_)
            | ExprKind::Dereference(_)
            | ExprKind::Member(..)
            | ExprKind::BitField(..)
            | ExprKind::CompoundLiteral(..) => {
                let lvalue = self.lvalue(expr);
                self.at(expr.span);
                self.read(lvalue, &expr.ty, dst)
            }
            ExprKind::AddressOf(_) | ExprKind::Offset(..) => self.address_value(expr, dst),
            ExprKind::Convert(inner) if inner.ty.pointee().and(expr.ty.pointee()).is_some() => {
                self.address_value(expr, dst)
            }
            ExprKind::Convert(inner) => {
                // If converting takes no instruction, the operand's last one may write `dst`.
                let is_free = is_free_conversion(&inner.ty, &expr.ty);
                let mut value = self.value_into(inner, dst.filter(|_| is_free));
                if self.shows_an_address(inner, &expr.ty) {
                    value = self.note_cast(value, dst.filter(|_| is_free));
                }
                self.convert(value, &inner.ty, &expr.ty, dst)
            }
            ExprKind::Binary(BinaryOp::Within, index, reach) => {
                let index = self.value_into(index, dst);
                if !self.builder.wants_clues {
                    return index;
                }
                let reach = self.value(reach);
                self.binary(dst, BinaryOp::Within, index.single(), reach).into()
            }
            ExprKind::Binary(op, left, right) => {
                let (a, b) = self.operands(*op, without_harmless_casts(*op, left), right);
                self.at(expr.span);
                self.operate(*op, a, b, &left.ty, dst)
            }
            ExprKind::Negate(inner) => {
                let real = self.value(inner);
                self.unary(dst, FloatFunction::Neg, real).into()
            }
            ExprKind::Expected(inner, _) => self.value_into(inner, dst),
            ExprKind::Bits(op, inner) => {
                let value = self.any_value(inner);
                self.at(expr.span);
                self.bit_operation(*op, value, &inner.ty)
            }
            ExprKind::Distance(left, right, stride) => {
                let (left, right) = self.operands(BinaryOp::Sub, left, right);
                self.distance(left.single(), right.single(), *stride, dst).into()
            }
            ExprKind::And(..) | ExprKind::Or(..) => {
                let result = dst.unwrap_or_else(|| self.function.temporary(Class::Integer));
                self.choose(expr, [1, 0], |this, truth: i32| {
                    this.emit(Some(result), Operation::Copy(truth.into()))
                });
                result.into()
            }
            ExprKind::Conditional(parts) => {
                let result = dst.map_or_else(|| self.temporary_lvalue(&expr.ty), Lvalue::Variable);
                let [test, yes, no] = &**parts;
                self.choose(test, [yes, no], |this, arm| this.assign_to(result, arm));
                self.read(result, &expr.ty, None)
            }
            ExprKind::Comma(first, second) => {
                self.effect(first);
                self.value_into(second, dst)
            }
            ExprKind::Assign(target, value) => self.assign(target, value, Outcome::Used),
            ExprKind::Update(update) => match update.yields {
                Yields::OldValue => self.update_giving_old(update),
                Yields::NewValue => self.update_giving_new(update),
            },
            ExprKind::Statements(statements, value) => {
                let result = self.temporary_lvalue(&expr.ty);
                self.statement_expression(statements, value.as_deref(), |this, value| {
                    this.assign_to(result, value)
                });
                self.read(result, &expr.ty, None)
            }
            ExprKind::Parameter => unreachable!("a prototype has no code"),
            ExprKind::Call(callee, args) => {
                self.call(callee, args, expr, dst.map_or(Wanted::Anywhere, Wanted::In))
            }
        }
    }

    /// `ty` is that of the operands.
    pub fn operate(
        &mut self,
        op: BinaryOp,
        left: Scalar,
        right: Scalar,
        ty: &Type,
        dst: Option<Var>,
    ) -> Scalar {
        match ty.float() {
            Some(float) => {
                self.float_binary(dst, float.operator(op), left.single(), right.single()).into()
            }
            None if ty.is_wide() => self.binary_on_pairs(op, left.pair(), right.pair()),
            None => self.binary(dst, op, left.single(), right.single()).into(),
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
                let [test, yes, no] = &**parts;
                self.choose(test, [yes, no], Self::effect);
            }
            ExprKind::And(..) | ExprKind::Or(..) => self.choose(expr, [(), ()], |_, ()| {}),
            ExprKind::Update(update) => self.update(update),
            ExprKind::Statements(statements, value) => {
                self.statement_expression(statements, value.as_deref(), Self::effect)
            }
            ExprKind::Call(callee, args) if expr.ty.record().is_none() => {
                self.call(callee, args, expr, Wanted::Nothing);
            }
            _ if expr.ty.record().is_some() => {
                self.read_structure(expr);
            }
            _ if !expr.ty.is_scalar() => {
                self.lvalue(expr);
            }
            ExprKind::Assign(target, value) => {
                self.assign(target, value, Outcome::Dropped);
            }
            _ => {
                self.any_value(expr);
            }
        }
    }

    /// `if (test) lower(arms[0]); else lower(arms[1]);`
    pub fn choose<T>(&mut self, test: &Expr, arms: [T; 2], mut lower: impl FnMut(&mut Self, T)) {
        let [first, second] = arms;
        let [yes, no, end] = [(); 3].map(|()| self.new_block());
        self.branch(test, yes, no);
        self.start(yes);
        lower(self, first);
        self.jump(end);
        self.start(no);
        lower(self, second);
        self.start(end);
    }

    pub fn branch(&mut self, test: &Expr, yes: Block, no: Block) {
        match &test.kind {
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                // Short circuit: the left operand leads either to the answer or to the right one.
                let second = self.new_block();
                if matches!(test.kind, ExprKind::And(..)) {
                    self.branch(left, second, no)
                } else {
                    self.branch(left, yes, second)
                }
                self.start(second);
                self.branch(right, yes, no);
            }
            // Each branch that leads straight to the other outcome gets the hint.
            ExprKind::Expected(inner, is_nonzero) => {
                let outer = self.unexpected.replace(if *is_nonzero { no } else { yes });
                self.branch(inner, yes, no);
                self.unexpected = outer;
            }
            // `x != 0` branches on `x`, and `x == 0` does so with its targets exchanged.
            ExprKind::Binary(BinaryOp::Ne, value, zero)
                if zero.ty.is_word() && zero.integer() == Some(0) =>
            {
                self.branch(value, yes, no)
            }
            ExprKind::Binary(BinaryOp::Eq, value, zero)
                if zero.ty.is_word() && zero.integer() == Some(0) =>
            {
                self.branch(value, no, yes)
            }
            _ => {
                let value = self.value(test);
                self.at(test.span);
                match value {
                    Operand::Var(condition) => {
                        self.emit(None, Operation::Branch(condition, [yes, no]))
                    }
                    constant => self
                        .emit(None, Operation::Jump(if constant == 0.into() { no } else { yes })),
                }
            }
        }
    }

    fn operands(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> (Scalar, Scalar) {
        let mut value = self.any_value(left);
        // gcc turns `g + f()` round, and so reads `g` after the call. Not so in `g - f()`.
        let is_read_last = matches!(left.kind, ExprKind::Static(_)) && op.mirrored().is_some();
        if right.has_effects && !is_read_last {
            value = self.snapshot_value(value);
        }
        (value, self.any_value(right))
    }

    /// As in gcc, a `const` scalar is its initial value even without optimisation.
    fn constant_static(&mut self, id: StaticId, ty: &Type) -> Option<Scalar> {
        let definition = self.builder.definition(id);
        let is_fixed = definition.ty.is_const
            && !definition.ty.is_volatile
            && !ty.is_volatile
            && ty.is_compatible(&definition.ty);
        match definition.initialiser.get(&0).map(|item| &item.value) {
            _ if !is_fixed => None,
            None => Some(Scalar::zero(ty)),
            Some(value) if let Some(number) = value.number() => Some(Scalar::of_number(number, ty)),
            Some(address) => {
                // An integer got this address by a cast, which the passes must know.
                self.builder.module.has_pointers_from_integers |= ty.int().is_some();
                Some(Operand::Const(self.builder.constant(address.constant()?)).into())
            }
        }
    }

    fn address_value(&mut self, expr: &Expr, dst: Option<Var>) -> Scalar {
        let pointer = self.pointer_into(expr, dst);
        self.materialise(pointer, dst).into()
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
}
