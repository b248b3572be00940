//! `=`, compound assignment, `++` and `--`.

use super::{Checker, Result};
use crate::operators::BinaryOp;
use crate::syntax::ast::{self, Fixity};
use crate::typed::{Expr, ExprKind, Update};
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
            return self.update(target, op, operand, false);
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
        let (target, one) =
            (self.target(target)?, Expr::new(ExprKind::integer(1), Int::Int, target.span));
        self.update(target, op, one, matches!(fixity, Fixity::Postfix))
    }

    fn update(
        &mut self,
        target: Expr,
        op: BinaryOp,
        operand: Expr,
        yields_old_value: bool,
    ) -> Result<Expr> {
        if operand.ty.float().is_none() {
            self.integer_type(&operand, format_args!("`{op}=`"))?;
        }
        let (ty, span) = (target.ty.unqualified(), target.span);
        let stand_in = Expr::new(
            operand.number().map_or(ExprKind::UpdateOperand, ExprKind::Number),
            operand.ty.unqualified(),
            operand.span,
        );
        let result = self.binary(op, Expr::new(ExprKind::OldValue, ty.clone(), span), stand_in)?;
        let result = self.assigned(result, &ty)?;
        Ok(Expr::new(
            ExprKind::Update(Box::new(Update { target, operand, result, yields_old_value })),
            ty,
            span,
        ))
    }
}
