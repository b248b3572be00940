//! `=`, compound assignment, `++` and `--`.
//!
//! Each is rewritten to steps that find the target once, read it at most once, and write it once.
//! The comments show the steps as C, with `p` for where the target is, in memory or not.

use super::conversions::is_free_conversion;
use super::function::Lowerer;
use super::lvalues::Lvalue;
use super::pointers::Pointer;
use super::scalars::Scalar;
use super::width_of;
use crate::typed::{Arithmetic, Expr, ExprKind, Update};
use crate::types::{Int, Type};
use quadc_midend::tac::Var;

/// What becomes of an assignment's own value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// As in `a = b;`.
    Dropped,
    /// As in `f(a = b)`.
    Used,
}

/// Both sides of an update, evaluated.
#[derive(Clone, Copy)]
struct Sides {
    lvalue: Lvalue,
    old: Scalar,
    operand: Scalar,
}

impl Lowerer<'_, '_> {
    /// For an lvalue in variables.
    pub fn assign_to(&mut self, lvalue: Lvalue, expr: &Expr) {
        let value = self.value_into(expr, self.direct_target(lvalue, Outcome::Dropped));
        self.write(lvalue, &expr.ty, value);
    }

    /// ```c
    /// A = B    =>  new = B, p = &A, *p = new, new
    /// A = f()  =>  p = &A, new = f(), *p = new, new
    /// ```
    ///
    /// The first order keeps the address out of the way of `B`. The second is gcc's for a call, and
    /// is kept wherever the call could tell the difference.
    pub fn assign(&mut self, target: &Expr, value: &Expr, outcome: Outcome) -> Scalar {
        let finds_lvalue_first = match target.kind {
            // Finding a variable takes no register, and lets the value be computed into it.
            ExprKind::Local(_) | ExprKind::Static(_) => true,
            _ => matches!(value.kind, ExprKind::Call(..)) && !self.is_private_address(target),
        };
        let (lvalue, new);
        if finds_lvalue_first {
            lvalue = self.lvalue(target).map_pointer(|pointer| self.pin(pointer));
            new = self.right_side(target, value, self.direct_target(lvalue, outcome));
        } else {
            new = self.right_side(target, value, None);
            lvalue = self.lvalue(target);
        }
        self.at(target.span);
        if outcome == Outcome::Used {
            return self.write_and_keep(lvalue, &target.ty, new);
        }
        self.write(lvalue, &target.ty, new);
        new
    }

    /// ```c
    /// A op= B;  =>  b = B, p = &A, *p = *p op b;
    /// ```
    ///
    /// With their values dropped, `++A` and `A++` are both `A += 1`.
    pub fn update(&mut self, update: &Update) {
        let sides = self.evaluate_sides(update);
        let new = self.new_value(update, sides, Outcome::Dropped);
        self.write(sides.lvalue, &update.target.ty, new);
    }

    /// ```c
    /// A op= B  =>  b = B, p = &A, new = *p op b, *p = new, new
    /// ++A      =>  A += 1
    /// ```
    pub fn update_giving_new(&mut self, update: &Update) -> Scalar {
        let sides = self.evaluate_sides(update);
        let new = self.new_value(update, sides, Outcome::Used);
        self.write_and_keep(sides.lvalue, &update.target.ty, new)
    }

    /// ```c
    /// A++  =>  p = &A, old = *p, *p = old + 1, old
    /// ```
    pub fn update_giving_old(&mut self, update: &Update) -> Scalar {
        let ty = &update.target.ty;
        let sides = self.evaluate_sides(update);
        let old = match sides.lvalue {
            // Reading a variable gives the variable itself, which is about to change.
            Lvalue::Variable(_) | Lvalue::Pair { .. } => self.copy_of(sides.old, ty),
            Lvalue::Memory(_) | Lvalue::Bits(..) => sides.old,
        };
        let new = self.new_value(update, sides, Outcome::Dropped);
        self.write(sides.lvalue, ty, new);
        old
    }

    /// `b = B, p = &A, old = *p`.
    fn evaluate_sides(&mut self, Update { target, operand, .. }: &Update) -> Sides {
        let operand = self.right_side(target, operand, None);
        let lvalue = match self.lvalue(target) {
            // The load and the store share the arithmetic of their address.
            Lvalue::Memory(pointer) => {
                Lvalue::Memory(self.prepare(pointer, width_of(&target.ty).unit()))
            }
            other => other,
        };
        self.at(target.span);
        Sides { lvalue, old: self.read(lvalue, &target.ty, None), operand }
    }

    fn right_side(&mut self, target: &Expr, value: &Expr, dst: Option<Var>) -> Scalar {
        let value = self.value_into(value, dst);
        // In `a[f()] = g`, the call may change `g` before it is stored.
        if target.has_effects { self.snapshot_value(value) } else { value }
    }

    /// `old op b`, with C's conversions. For a `char c`:
    ///
    /// ```c
    /// c *= 1.5  =>  (char)((double)old * 1.5)
    /// ```
    fn new_value(&mut self, update: &Update, sides: Sides, outcome: Outcome) -> Scalar {
        let Update { target, operand, arithmetic, .. } = update;
        let dst = self.direct_target(sides.lvalue, outcome);
        match *arithmetic {
            Arithmetic::Binary(op, ref ty) => {
                let left = self.convert(sides.old, &target.ty, ty, None);
                let right = self.convert(sides.operand, &operand.ty, ty, None);
                // Only the last instruction may write the target.
                let own_dst = if is_free_conversion(ty, &target.ty) { dst } else { None };
                let result = self.operate(op, left, right, ty, own_dst);
                self.convert(result, ty, &target.ty, dst)
            }
            Arithmetic::Call(function, ref ty) => {
                let left = self.convert(sides.old, &target.ty, ty, None).pair();
                let right = self.convert(sides.operand, &operand.ty, ty, None).pair();
                let result = self.call_on_pairs(function, left, right, target.span);
                self.convert(result.into(), ty, &target.ty, dst)
            }
            Arithmetic::Offset(stride) => {
                let start = Pointer::from_operand(sides.old.single());
                let steps = self.convert(sides.operand, &operand.ty, &Int::Int.into(), None);
                let unit = self
                    .builder
                    .index_unit(target.ty.pointee().expect("only a pointer has a stride"));
                let moved = self.advance(start, steps.single(), stride, unit, dst);
                self.materialise(moved, dst).into()
            }
        }
    }

    /// `*p = new, new`: writes the value, and gives what the target then holds without reading it.
    fn write_and_keep(&mut self, lvalue: Lvalue, ty: &Type, mut new: Scalar) -> Scalar {
        // The value may be made of the target's own words, and would not outlast the write.
        if matches!(lvalue, Lvalue::Pair { .. }) {
            new = self.copy_of(new, ty);
        }
        self.write(lvalue, ty, new);
        match lvalue {
            Lvalue::Bits(_, field) => self.cut_to_bits(field, new),
            _ => new,
        }
    }

    fn copy_of(&mut self, value: Scalar, ty: &Type) -> Scalar {
        let copy = self.temporary_lvalue(ty);
        self.write(copy, ty, value);
        self.read(copy, ty, None)
    }

    /// The variable to compute a new value straight into, which saves a copy.
    fn direct_target(&self, lvalue: Lvalue, outcome: Outcome) -> Option<Var> {
        let Lvalue::Variable(var) = lvalue else { return None };
        // In `(g = a + b) + f()`, the call may change the static `g` before the value is used.
        let is_static = self.function.vars[var].home.is_some();
        if is_static && outcome == Outcome::Used { None } else { Some(var) }
    }

    /// Whether no call can change where the lvalue is.
    fn is_private_address(&self, lvalue: &Expr) -> bool {
        match &lvalue.kind {
            ExprKind::Member(record, _) | ExprKind::BitField(record, _) => {
                self.is_private_address(record)
            }
            ExprKind::Dereference(pointer) => self.is_private(pointer),
            _ => !lvalue.has_effects,
        }
    }

    fn is_private(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Number(_) => true,
            ExprKind::Local(id) => !self.body.locals[*id].is_address_taken,
            ExprKind::AddressOf(lvalue) => self.is_private_address(lvalue),
            ExprKind::Convert(inner) => self.is_private(inner),
            ExprKind::Binary(_, a, b) | ExprKind::Offset(a, b, _) => {
                self.is_private(a) && self.is_private(b)
            }
            _ => false,
        }
    }
}
