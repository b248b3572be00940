//! What asks about a type: `sizeof`, `_Alignof`, `typeof`, `_Generic`, and gcc's built-ins that do.

use super::{Checker, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Association, TypeName};
use crate::typed::{Expr, ExprKind};
use crate::types::{Int, Kind, Type};

/// `size_t`.
pub(super) const SIZE: Int = Int::UnsignedInt;

impl Checker<'_> {
    /// With its qualifiers; and an array is still one.
    pub(super) fn type_of(&mut self, operand: &ast::Expr) -> Result<Type> {
        let checked = self.unevaluated(|this| this.expr(operand))?;
        if matches!(checked.kind, ExprKind::BitField(..)) {
            return self.fail(operand.span, "a bit-field has no type of its own");
        }
        if checked.ty.is_variably_modified() {
            return self.evaluate_for_its_type(operand, checked);
        }
        Ok(checked.ty)
    }

    pub(super) fn size_of_expr(&mut self, operand: &ast::Expr) -> Result<Expr> {
        let checked = self.unevaluated(|this| this.expr(operand))?;
        if matches!(checked.kind, ExprKind::BitField(..)) {
            return self.fail(operand.span, "a bit-field has no size in bytes");
        }
        let ty = match checked.ty.has_variable_size() {
            true => self.evaluate_for_its_type(operand, checked)?,
            false => checked.ty,
        };
        self.size_at_run_time(&ty, operand.span, "the operand of `sizeof`")
    }

    pub(super) fn size_of_type(&mut self, name: &TypeName) -> Result<Expr> {
        let ty = self.type_name(name)?;
        self.size_at_run_time(&ty, name.specifiers.span, "this operand")
    }

    pub(super) fn alignment_of(&mut self, ty: &Type, span: Span) -> Result<Expr> {
        // An incomplete type has no alignment either.
        self.size_of(ty.innermost(), span, "this operand")?;
        Ok(Expr::new(ExprKind::integer(self.program.records.align(ty)), SIZE, span))
    }

    /// The expression that a `_Generic` stands for.
    pub(super) fn selection<'e>(
        &mut self,
        controlling: &ast::Expr,
        associations: &'e [Association],
    ) -> Result<&'e ast::Expr> {
        let wanted = self.unevaluated(|this| this.value(controlling))?.ty.unqualified();
        let (mut chosen, mut default) = (None, None);
        for Association { ty, value } in associations {
            let slot = match ty {
                None => &mut default,
                Some(name) if self.type_name(name)?.is_same(&wanted) => &mut chosen,
                Some(_) => continue,
            };
            if let Some(earlier) = slot.replace(value) {
                return self.conflict(
                    value.span,
                    "`_Generic` has two choices for this type",
                    earlier.span,
                );
            }
        }
        match chosen.or(default) {
            Some(value) => Ok(value),
            None => {
                let message = format!("`_Generic` has no choice for {}", self.describe(&wanted));
                self.fail(controlling.span, message)
            }
        }
    }

    pub(super) fn types_compatible(&mut self, names: &[TypeName; 2], span: Span) -> Result<Expr> {
        let (a, b) = (self.type_name(&names[0])?, self.type_name(&names[1])?);
        let agree = without_own_qualifiers(&a).is_same(&without_own_qualifiers(&b));
        Ok(Expr::new(ExprKind::integer(agree), Int::Int, span))
    }
}

/// Those of an array are its element's.
fn without_own_qualifiers(ty: &Type) -> Type {
    match &ty.kind {
        Kind::Array(element, length) => {
            Kind::Array(without_own_qualifiers(element).into(), *length).into()
        }
        _ => ty.unqualified(),
    }
}
