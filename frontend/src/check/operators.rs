//! Unary, binary and conditional operators. Constant operands are folded as they are met, which
//! is also how constant expressions get their values.

use super::conversions::{convert, is_null_constant};
use super::{Checker, Result};
use crate::diagnostics::gnu_extension;
use crate::syntax::ast::{self, BinaryOp, UnaryOp};
use crate::typed::{Anchor, Expr, ExprKind};
use crate::types::{Int, Type};
use quadc_midend::tac::BinaryOp as Machine;

fn machine_operator(op: BinaryOp, is_signed: bool) -> Machine {
    let by_sign = |signed, unsigned| if is_signed { signed } else { unsigned };
    match op {
        BinaryOp::Add => Machine::Add,
        BinaryOp::Sub => Machine::Sub,
        BinaryOp::Mul => Machine::Mul,
        BinaryOp::Div => by_sign(Machine::Div, Machine::DivU),
        BinaryOp::Rem => by_sign(Machine::Rem, Machine::RemU),
        BinaryOp::Shl => Machine::Shl,
        BinaryOp::Shr => by_sign(Machine::Shr, Machine::ShrU),
        BinaryOp::Lt => by_sign(Machine::Lt, Machine::LtU),
        BinaryOp::Gt => by_sign(Machine::Gt, Machine::GtU),
        BinaryOp::Le => by_sign(Machine::Le, Machine::LeU),
        BinaryOp::Ge => by_sign(Machine::Ge, Machine::GeU),
        BinaryOp::Eq => Machine::Eq,
        BinaryOp::Ne => Machine::Ne,
        BinaryOp::And | BinaryOp::LogicalAnd => Machine::And,
        BinaryOp::Or | BinaryOp::LogicalOr => Machine::Or,
        BinaryOp::Xor => Machine::Xor,
    }
}

fn is_comparison(op: BinaryOp) -> bool {
    machine_operator(op, true).negated().is_some()
}

fn operate(op: Machine, left: Expr, right: Expr, ty: impl Into<Type>) -> Expr {
    let span = left.span;
    let offset = |address, bytes, sign| ExprKind::Offset(Box::new(address), Box::new(bytes), sign);
    let kind = match (op, left.constant(), right.constant()) {
        (_, Some(a), Some(b)) if let Some(value) = fold(op, &a, &b) => ExprKind::Integer(value),
        // An address that has been cast to an integer stays a constant when a number is added.
        (Machine::Add, Some((Some(_), _)), Some((None, _))) => offset(left, right, 1),
        (Machine::Add, Some((None, _)), Some((Some(_), _))) => offset(right, left, 1),
        (Machine::Sub, Some((Some(_), _)), Some((None, _))) => offset(left, right, -1),
        _ => ExprKind::Binary(op, Box::new(left), Box::new(right)),
    };
    Expr::new(kind, ty, span)
}

/// The result of an operator on two constants, if it does not depend on where objects lie.
fn fold(op: Machine, left: &(Option<Anchor>, i32), right: &(Option<Anchor>, i32)) -> Option<i32> {
    let compares = op.negated().is_some();
    match (left, right) {
        ((None, a), (None, b)) => op.evaluate(*a, *b),
        // Within one object, only the offsets matter.
        ((first, a @ 0..), (second, b @ 0..)) if first == second => {
            op.evaluate(*a, *b).filter(|_| compares || op == Machine::Sub)
        }
        // No object is at the null address.
        ((Some(_), _), (None, 0)) | ((None, 0), (Some(_), _)) => {
            op.evaluate(1, 0).filter(|_| matches!(op, Machine::Eq | Machine::Ne))
        }
        _ => None,
    }
}

/// A constant of the same type and place as `model`.
fn like(model: &Expr, value: i32) -> Expr {
    Expr::new(ExprKind::Integer(value), model.ty.unqualified(), model.span)
}

fn compare_with_zero(op: Machine, value: Expr) -> Expr {
    let zero = like(&value, 0);
    operate(op, value, zero, Int::Int)
}

/// A `long long` constant compares as the other operand's type does, if it is in that type's range.
fn narrow_for_comparison(value: Expr, other: &Expr) -> Expr {
    match (&value.kind, other.ty.int().map(Int::promoted)) {
        (&ExprKind::Wide(number), Some(int)) if int.value_of(number as i32) == number => {
            convert(value, &int.into())
        }
        _ => value,
    }
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &ast::Expr) -> Result<Expr> {
        if op == UnaryOp::Not {
            return self.condition(operand).map(|value| compare_with_zero(Machine::Eq, value));
        }
        let value = self.expr(operand)?;
        if let (UnaryOp::Minus, ExprKind::Wide(number)) = (op, &value.kind) {
            return Ok(Expr { kind: ExprKind::Wide(-number), ..value });
        }
        let value = self.read(value)?;
        let value = self.promoted(value, format_args!("`{op}`"))?;
        let (ty, zero, ones) = (value.ty.unqualified(), like(&value, 0), like(&value, -1));
        Ok(match op {
            UnaryOp::Minus => operate(Machine::Sub, zero, value, ty),
            UnaryOp::Complement => operate(Machine::Xor, value, ones, ty),
            _ if value.is_lvalue() => Expr::new(ExprKind::Convert(Box::new(value)), ty, zero.span),
            _ => value,
        })
    }

    pub(super) fn binary_expr(
        &mut self,
        op: BinaryOp,
        left: &ast::Expr,
        right: &ast::Expr,
    ) -> Result<Expr> {
        if matches!(op, BinaryOp::LogicalAnd | BinaryOp::LogicalOr) {
            let (left, right) = (self.condition(left), self.condition(right));
            return Ok(logical(op == BinaryOp::LogicalOr, left?, right?));
        }
        let (left, right) = (self.expr(left), self.expr(right));
        let (mut left, mut right) = (left?, right?);
        if is_comparison(op) {
            left = narrow_for_comparison(left, &right);
            right = narrow_for_comparison(right, &left);
        }
        let (left, right) = (self.read(left)?, self.read(right)?);
        self.binary(op, left, right)
    }

    /// Any operator but `&&` and `||`, on values.
    pub(super) fn binary(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Result<Expr> {
        match (op, left.ty.pointee().is_some(), right.ty.pointee().is_some()) {
            (BinaryOp::Add | BinaryOp::Sub, true, false) => return self.offset(left, right, op),
            (BinaryOp::Add, false, true) => return self.offset(right, left, op),
            (BinaryOp::Sub, true, true) => return self.distance(left, right),
            (_, true, _) | (_, _, true) if is_comparison(op) => {
                return self.compare_pointers(op, left, right);
            }
            _ => {}
        }
        let a = self.integer_type(&left, format_args!("`{op}`"))?;
        let b = self.integer_type(&right, format_args!("`{op}`"))?;
        let int =
            if matches!(op, BinaryOp::Shl | BinaryOp::Shr) { a.promoted() } else { a.common(b) };
        let result = if is_comparison(op) { Int::Int } else { int };
        Ok(operate(
            machine_operator(op, int.is_signed()),
            convert(left, &int.into()),
            convert(right, &int.into()),
            result,
        ))
    }

    fn stride(&mut self, pointer: &Expr) -> Result<u32> {
        match pointer.ty.pointee().filter(|pointee| !pointee.is_void()) {
            Some(pointee) => self.size_of(pointee, pointer.span, "this pointer's target"),
            None => self.fail(pointer.span, gnu_extension("arithmetic on `void *` is")),
        }
    }

    fn offset(&mut self, pointer: Expr, index: Expr, op: BinaryOp) -> Result<Expr> {
        let stride = self.stride(&pointer)? as i32;
        let index = self.promoted(index, "an index")?;
        let (stride, ty, span) = (
            if op == BinaryOp::Sub { -stride } else { stride },
            pointer.ty.unqualified(),
            pointer.span,
        );
        Ok(Expr::new(ExprKind::Offset(Box::new(pointer), Box::new(index), stride), ty, span))
    }

    fn mismatch<T>(&mut self, verb: &str, left: &Expr, right: &Expr) -> Result<T> {
        self.fail(
            right.span,
            format!("cannot {verb} {} and {}", self.describe(&left.ty), self.describe(&right.ty)),
        )
    }

    fn distance(&mut self, left: Expr, right: Expr) -> Result<Expr> {
        if !left.ty.is_compatible(&right.ty) {
            return self.mismatch("subtract", &left, &right);
        }
        let (stride, span) = (self.stride(&left)?, left.span);
        let bytes =
            left.constant().zip(right.constant()).and_then(|(a, b)| fold(Machine::Sub, &a, &b));
        let kind = match bytes {
            Some(bytes) if bytes % stride as i32 == 0 => ExprKind::Integer(bytes / stride as i32),
            _ => ExprKind::Distance(Box::new(left), Box::new(right), stride),
        };
        Ok(Expr::new(kind, Int::Int, span))
    }

    /// The type in which two operands meet, if one is a pointer.
    fn common_pointer(left: &Expr, right: &Expr) -> Option<Type> {
        let ty = match (left.ty.pointee(), right.ty.pointee()) {
            (Some(_), _) if is_null_constant(right) => &left.ty,
            (_, Some(_)) if is_null_constant(left) => &right.ty,
            (Some(a), Some(b)) if a.is_void() || a.is_compatible(b) => &left.ty,
            (Some(_), Some(b)) if b.is_void() => &right.ty,
            _ => return None,
        };
        Some(ty.unqualified())
    }

    fn compare_pointers(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Result<Expr> {
        let is_equality = matches!(op, BinaryOp::Eq | BinaryOp::Ne);
        match Self::common_pointer(&left, &right)
            .filter(|_| is_equality || left.ty.is_compatible(&right.ty))
        {
            Some(ty) => Ok(operate(
                machine_operator(op, false),
                convert(left, &ty),
                convert(right, &ty),
                Int::Int,
            )),
            None => self.mismatch("compare", &left, &right),
        }
    }

    pub(super) fn conditional(
        &mut self,
        test: &ast::Expr,
        yes: &ast::Expr,
        no: &ast::Expr,
    ) -> Result<Expr> {
        let (test, yes, no) = (self.condition(test), self.value(yes), self.value(no));
        let (test, yes, no) = (test?, yes?, no?);
        let arithmetic = yes.ty.int().zip(no.ty.int()).map(|(a, b)| a.common(b).into());
        let same = yes.ty.is_compatible(&no.ty).then(|| yes.ty.unqualified());
        let Some(ty) = arithmetic.or_else(|| Self::common_pointer(&yes, &no)).or(same) else {
            return self.mismatch("choose between", &yes, &no);
        };
        let (yes, no, span) = (convert(yes, &ty), convert(no, &ty), test.span);
        Ok(match test.integer() {
            Some(0) if no.constant().is_some() => no,
            Some(..0 | 1..) if yes.constant().is_some() => yes,
            _ => Expr::new(ExprKind::Conditional(Box::new([test, yes, no])), ty, span),
        })
    }
}

fn logical(is_or: bool, left: Expr, right: Expr) -> Expr {
    let span = left.span;
    match left.integer() {
        Some(value) if (value != 0) == is_or => {
            Expr::new(ExprKind::Integer(is_or.into()), Int::Int, span)
        }
        Some(_) => compare_with_zero(Machine::Ne, right),
        None if is_or => Expr::new(ExprKind::Or(Box::new(left), Box::new(right)), Int::Int, span),
        None => Expr::new(ExprKind::And(Box::new(left), Box::new(right)), Int::Int, span),
    }
}
