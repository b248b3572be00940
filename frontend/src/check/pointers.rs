//! Arithmetic on pointers, and comparisons of them.

use super::constants::fold_words;
use super::conversions::{convert, is_null_constant};
use super::operators::{machine_operator, operate};
use super::{Checker, Result};
use crate::diagnostics::gnu_extension;
use crate::operators::BinaryOp;
use crate::typed::{Expr, ExprKind};
use crate::types::{Int, Kind, Type};
use quadc_midend::tac::BinaryOp as Machine;

impl Checker<'_> {
    /// As in gcc, a `void *` counts in bytes.
    fn stride(&mut self, pointer: &Expr) -> Result<u32> {
        match pointer.ty.pointee().filter(|pointee| !pointee.is_void()) {
            Some(pointee) if pointee.signature().is_some() => {
                self.refuse(pointer.span, gnu_extension("arithmetic on a pointer to a function is"))
            }
            Some(pointee) => self.size_of(pointee, pointer.span, "this pointer's target"),
            None => Ok(1),
        }
    }

    /// For `pointer + steps` or `pointer - steps`: a count, and the bytes by which each of that moves.
    pub(super) fn scaled(
        &mut self,
        pointer: &Expr,
        op: BinaryOp,
        steps: Expr,
    ) -> Result<(Expr, i32)> {
        let sign = if op == BinaryOp::Sub { -1 } else { 1 };
        match self.variable_stride(pointer)? {
            Some(stride) => Ok((
                operate(Machine::Mul, convert(steps, &Int::Int.into()), stride, Int::Int),
                sign,
            )),
            None => Ok((steps, sign * self.stride(pointer)? as i32)),
        }
    }

    /// The size of what the pointer points to, if that is known only at run time.
    fn variable_stride(&mut self, pointer: &Expr) -> Result<Option<Expr>> {
        let pointee = pointer.ty.pointee().filter(|it| it.has_variable_size());
        pointee
            .map(|it| self.size_at_run_time(it, pointer.span, "this pointer's target"))
            .transpose()
    }

    pub(super) fn offset(&mut self, pointer: Expr, index: Expr, op: BinaryOp) -> Result<Expr> {
        let index = self.promoted(index, "an index")?;
        let (mut index, stride) = self.scaled(&pointer, op, index)?;
        if index.ty.is_wide() {
            index = convert(index, &Int::Int.into());
        }
        let (ty, span) = (pointer.ty.unqualified(), pointer.span);
        Ok(Expr::new(ExprKind::Offset(Box::new(pointer), Box::new(index), stride), ty, span))
    }

    pub(super) fn distance(&mut self, left: Expr, right: Expr) -> Result<Expr> {
        if !left.ty.is_compatible(&right.ty) {
            return self.mismatch("subtract", &left, &right);
        }
        let span = left.span;
        if let Some(stride) = self.variable_stride(&left)? {
            let bytes =
                Expr::new(ExprKind::Distance(Box::new(left), Box::new(right), 1), Int::Int, span);
            return Ok(operate(Machine::Div, bytes, stride, Int::Int));
        }
        let stride = self.stride(&left)?;
        if stride == 0 {
            return self.fail(span, "cannot subtract pointers to objects of no size");
        }
        let bytes = left
            .constant()
            .zip(right.constant())
            .and_then(|(a, b)| fold_words(Machine::Sub, &a, &b));
        let kind = match bytes {
            Some(bytes) if bytes % stride as i32 == 0 => ExprKind::integer(bytes / stride as i32),
            _ => ExprKind::Distance(Box::new(left), Box::new(right), stride),
        };
        Ok(Expr::new(kind, Int::Int, span))
    }

    /// The type in which two operands meet, if one is a pointer. `verb` is what is done with them.
    pub(super) fn common_pointer(&mut self, verb: &str, left: &Expr, right: &Expr) -> Result<Type> {
        let (ty, is_proper) = match (left.ty.pointee(), right.ty.pointee()) {
            (Some(_), _) if is_null_constant(right) => (left.ty.unqualified(), true),
            (_, Some(_)) if is_null_constant(left) => (right.ty.unqualified(), true),
            (Some(a), Some(b)) if a.is_void() || a.is_compatible(b) => {
                (left.ty.unqualified(), true)
            }
            (Some(_), Some(b)) => (Type::from(Kind::Void).pointer_to(), b.is_void()),
            (Some(_), None) if right.ty.int().is_some() => (left.ty.unqualified(), false),
            (None, Some(_)) if left.ty.int().is_some() => (right.ty.unqualified(), false),
            _ => return self.mismatch(verb, left, right),
        };
        if !is_proper {
            let (a, b) = (self.describe(&left.ty), self.describe(&right.ty));
            self.warn(right.span, format!("it takes a cast to {verb} {a} and {b}"));
        }
        Ok(ty)
    }

    pub(super) fn compare_pointers(
        &mut self,
        op: BinaryOp,
        left: Expr,
        right: Expr,
    ) -> Result<Expr> {
        let ty = self.common_pointer("compare", &left, &right)?;
        Ok(operate(machine_operator(op, &ty), convert(left, &ty), convert(right, &ty), Int::Int))
    }
}
