//! From what an expression is to what its context needs.

use super::{Checker, Result};
use crate::diagnostics::NO_64_BITS;
use crate::syntax::ast;
use crate::typed::{Expr, ExprKind};
use crate::types::{Int, Kind, Type};

/// Makes a conversion that is known to be allowed. Constants stay constants.
pub(super) fn convert(value: Expr, to: &Type) -> Expr {
    let known = match value.kind {
        ExprKind::Wide(number) => Some(number as i32),
        _ => value.constant().filter(|(anchor, _)| anchor.is_none()).map(|(_, number)| number),
    };
    let span = value.span;
    match known.filter(|_| to.is_scalar()) {
        Some(number) => Expr::new(
            ExprKind::Integer(to.int().map_or(number, |int| int.wrap(number))),
            to.unqualified(),
            span,
        ),
        None if value.ty.is_compatible(to) => value,
        None => Expr::new(ExprKind::Convert(Box::new(value)), to.unqualified(), span),
    }
}

pub(super) fn is_null_constant(value: &Expr) -> bool {
    value.integer() == Some(0) && value.ty.pointee().is_none_or(Type::is_void)
}

/// gcc converts between pointers to such types without a word, and real code relies on it.
fn differ_only_in_sign(a: &Type, b: &Type) -> bool {
    a.int()
        .zip(b.int())
        .is_some_and(|(a, b)| a.is_signed() != b.is_signed() && a.unsigned() == b.unsigned())
}

impl Checker<'_> {
    /// An expression that is read: an array becomes a pointer to its first element.
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Result<Expr> {
        let checked = self.expr(expr)?;
        self.read(checked)
    }

    pub(super) fn read(&mut self, expr: Expr) -> Result<Expr> {
        let span = expr.span;
        match &expr.ty.kind {
            _ if matches!(expr.kind, ExprKind::Wide(_)) => self.fail(
                span,
                format!(
                    "{NO_64_BITS}, and this constant is one; a `u` suffix would make it unsigned"
                ),
            ),
            Kind::Array(element, _) => {
                let ty = Kind::Pointer(element.clone());
                Ok(Expr::new(ExprKind::AddressOf(Box::new(expr)), ty, span))
            }
            Kind::Record(_) => self.size_of(&expr.ty, span, "this value").map(|_| expr),
            _ => Ok(expr),
        }
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Result<Expr> {
        let value = self.value(expr)?;
        if value.ty.is_scalar() {
            return Ok(value);
        }
        self.fail(
            value.span,
            format!("a condition must be a number or a pointer, not {}", self.describe(&value.ty)),
        )
    }

    /// `user` is the operator or statement that needs an integer.
    pub(super) fn integer_type(
        &mut self,
        value: &Expr,
        user: impl std::fmt::Display,
    ) -> Result<Int> {
        match value.ty.int() {
            Some(int) => Ok(int),
            None => self.fail(
                value.span,
                format!("{user} needs an integer, not {}", self.describe(&value.ty)),
            ),
        }
    }

    pub(super) fn promoted(&mut self, value: Expr, user: impl std::fmt::Display) -> Result<Expr> {
        let int = self.integer_type(&value, user)?;
        Ok(convert(value, &int.promoted().into()))
    }

    /// The value of an integer expression, if it is a constant.
    pub(super) fn known_integer(&mut self, expr: &ast::Expr) -> Result<Option<i64>> {
        let value = self.expr(expr)?;
        let int = self.integer_type(&value, "this place")?;
        Ok(match value.kind {
            ExprKind::Wide(number) => Some(number),
            _ => value.integer().map(|word| int.value_of(word)),
        })
    }

    pub(super) fn constant_integer(&mut self, expr: &ast::Expr, what: &str) -> Result<i64> {
        self.known_integer(expr)?
            .map_or_else(|| self.fail(expr.span, format!("{what} must be a constant")), Ok)
    }

    /// Converts as assignment does. Arguments, results and initialisers follow the same rule.
    pub(super) fn assigned(&mut self, value: Expr, to: &Type) -> Result<Expr> {
        let value =
            if to.int().is_some() && value.ty.int().is_some() { value } else { self.read(value)? };
        let is_allowed = match (&to.kind, &value.ty.kind) {
            (Kind::Int(_), Kind::Int(_)) | (Kind::Int(Int::Bool), Kind::Pointer(_)) => true,
            (Kind::Pointer(_), Kind::Int(_)) => is_null_constant(&value),
            (Kind::Pointer(a), Kind::Pointer(b)) => {
                a.is_void() || b.is_void() || a.is_compatible(b) || differ_only_in_sign(a, b)
            }
            (Kind::Record(a), Kind::Record(b)) => a == b,
            _ => false,
        };
        if is_allowed {
            return Ok(convert(value, to));
        }
        let hint = if to.is_scalar() && value.ty.is_scalar() { " without a cast" } else { "" };
        self.fail(
            value.span,
            format!(
                "{} cannot be converted to {}{hint}",
                self.describe(&value.ty),
                self.describe(to)
            ),
        )
    }

    pub(super) fn cast(&mut self, to: &Type, operand: &ast::Expr) -> Result<Expr> {
        let value = self.expr(operand)?;
        let value =
            if to.is_scalar() && value.ty.int().is_some() { value } else { self.read(value)? };
        if !(to.is_void() || to.is_scalar() && value.ty.is_scalar()) {
            return self.fail(
                value.span,
                format!("{} cannot be cast to {}", self.describe(&value.ty), self.describe(to)),
            );
        }
        let converted = convert(value, to);
        if converted.is_lvalue() {
            let span = converted.span;
            return Ok(Expr::new(ExprKind::Convert(Box::new(converted)), to.unqualified(), span));
        }
        Ok(Expr { ty: to.unqualified(), ..converted })
    }
}
