//! `=`, compound assignment, `++` and `--`.

use super::conversions::convert;
use super::operators::{WideDivision, machine_operator, wide_division};
use super::{Checker, Result};
use crate::operators::BinaryOp;
use crate::syntax::ast::{self, Fixity};
use crate::typed::{Arithmetic, Expr, ExprKind, Update, Yields};
use crate::types::Int;

impl Checker<'_> {
    fn target(&mut self, target: &ast::Expr) -> Result<Expr> {
        let place = self.expr(target)?;
        if !place.is_lvalue() {
            self.fail(place.span, "only a variable or another lvalue can be assigned")
        } else if place.ty.is_array() {
            self.fail(place.span, "an array cannot be assigned")
        } else if self.program.records.has_const(&place.ty) {
            self.fail(place.span, "this is `const`, so it cannot be assigned")
        } else {
            self.size_of(&place.ty, place.span, "the target of this assignment").map(|_| place)
        }
    }

    pub(super) fn assignment(
        &mut self,
        op: Option<BinaryOp>,
        target: &ast::Expr,
        value: &ast::Expr,
    ) -> Result<Expr> {
        let (target, value) = (self.target(target), self.expr(value));
        let (target, value) = (target?, value?);
        if let Some(op) = op {
            let operand = self.read(value)?;
            return self.update(target, op, operand, Yields::NewValue);
        }
        let (value, ty, span) =
            (self.assigned(value, &target.ty)?, target.ty.unqualified(), target.span);
        Ok(Expr::new(ExprKind::Assign(Box::new(target), Box::new(value)), ty, span))
    }

    pub(super) fn step_by_one(
        &mut self,
        target: &ast::Expr,
        op: BinaryOp,
        fixity: Fixity,
    ) -> Result<Expr> {
        let one = Expr::new(ExprKind::integer(1), Int::Int, target.span);
        let target = self.target(target)?;
        let yields = match fixity {
            Fixity::Prefix => Yields::NewValue,
            Fixity::Postfix => Yields::OldValue,
        };
        self.update(target, op, one, yields)
    }

    fn update(
        &mut self,
        target: Expr,
        op: BinaryOp,
        operand: Expr,
        yields: Yields,
    ) -> Result<Expr> {
        if operand.ty.float().is_none() {
            self.integer_type(&operand, format_args!("`{op}=`"))?;
        }
        let (arithmetic, operand) = self.arithmetic(&target, op, operand)?;
        let (ty, span) = (target.ty.unqualified(), target.span);
        let update = Update { target, operand, arithmetic, yields };
        Ok(Expr::new(ExprKind::Update(Box::new(update)), ty, span))
    }

    /// What `target op operand` would do, and the operand to do it with.
    fn arithmetic(
        &mut self,
        target: &Expr,
        op: BinaryOp,
        mut operand: Expr,
    ) -> Result<(Arithmetic, Expr)> {
        if target.ty.pointee().is_some() && matches!(op, BinaryOp::Add | BinaryOp::Sub) {
            self.integer_type(&operand, "an index")?;
            let (count, stride) = self.scaled(target, op, operand)?;
            return Ok((Arithmetic::Offset(stride), count));
        }
        let ty = self.operand_type(op, target, &operand)?;
        let op = machine_operator(op, &ty);
        // A constant is converted now, so that `d += 1` adds 1.0.
        if operand.number().is_some() {
            operand = convert(operand, &ty);
        }
        if !(op.divides() && ty.is_wide()) {
            return Ok((Arithmetic::Binary(op, ty), operand));
        }
        Ok(match wide_division(op, &operand) {
            WideDivision::Cheaper(op, constant) => (Arithmetic::Binary(op, ty), constant),
            WideDivision::Call(name) => {
                (Arithmetic::Call(self.runtime_function(name, target.span), ty), operand)
            }
        })
    }
}
