//! From what an expression is to what its context needs.

use super::constants::converted;
use super::operators::compare_with_zero;
use super::{Checker, Result};
use crate::syntax::ast;
use crate::typed::{Expr, ExprKind, Number};
use crate::types::{Int, Kind, Type};
use quadc_midend::tac::BinaryOp;

/// Makes a conversion that is known to be allowed. Constants stay constants.
pub(super) fn convert(value: Expr, to: &Type) -> Expr {
    // An address is not known as a number, but is known not to be null.
    let known = match value.constant() {
        Some((Some(_), _)) if to.int() == Some(Int::Bool) => Some(Number::Integer(1)),
        Some((None, word)) => {
            Some(Number::Integer(value.ty.int().unwrap_or(Int::Int).wrap(word.into())))
        }
        _ => value.number(),
    };
    let span = value.span;
    match known.filter(|_| to.is_scalar()).map(|number| converted(number, &value.ty, to)) {
        Some(number) => Expr::new(ExprKind::Number(number), to.unqualified(), span),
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
    /// An expression that is read: an array or a function becomes a pointer.
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Result<Expr> {
        let checked = self.expr(expr)?;
        self.read(checked)
    }

    pub(super) fn read(&mut self, mut expr: Expr) -> Result<Expr> {
        let span = expr.span;
        match &expr.ty.kind {
            _ if let Some(number) = self.value_of_const(&expr) => {
                Ok(Expr::new(ExprKind::Number(number), expr.ty.unqualified(), span))
            }
            Kind::Function(_) => {
                let ty = expr.ty.clone().pointer_to();
                Ok(Expr::new(ExprKind::AddressOf(Box::new(expr)), ty, span))
            }
            Kind::Array(element, _) => {
                let ty = Kind::Pointer(element.clone());
                super::subscripts::forget_bounds(&mut expr);
                Ok(Expr::new(ExprKind::AddressOf(Box::new(expr)), ty, span))
            }
            Kind::Record(_) => self.size_of(&expr.ty, span, "this value").map(|_| expr),
            _ => Ok(expr),
        }
    }

    /// Where a constant is wanted, gcc takes a `const` variable for its initial value.
    fn value_of_const(&self, expr: &Expr) -> Option<Number> {
        if !self.wants_constant
            || !expr.ty.is_const
            || expr.ty.is_volatile
            || !expr.ty.is_arithmetic()
        {
            return None;
        }
        match expr.kind {
            ExprKind::Local(id) => self.function.as_ref()?.locals[id].constant,
            ExprKind::Static(id) => {
                let definition = self.program.statics[id].definition.as_ref()?;
                let initial = &definition.initialiser.get(&0)?.value;
                initial.number().filter(|_| initial.ty.is_compatible(&expr.ty))
            }
            _ => None,
        }
    }

    pub(super) fn wanting_constant<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let wanted_before = std::mem::replace(&mut self.wants_constant, true);
        let result = check(self);
        self.wants_constant = wanted_before;
        result
    }

    /// A word that is not zero if the expression holds.
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Result<Expr> {
        let value = self.value(expr)?;
        self.tested(value)
    }

    pub(super) fn tested(&mut self, value: Expr) -> Result<Expr> {
        // A branch tests a word as it is. Anything else is compared with zero, which folds a
        // constant.
        if value.ty.is_word() && value.constant().is_none() {
            return Ok(value);
        }
        if value.ty.is_scalar() {
            return Ok(compare_with_zero(BinaryOp::Ne, value));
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
        let value = self.wanting_constant(|this| this.value(expr))?;
        self.integer_type(&value, "this place")?;
        Ok(value.integer())
    }

    pub(super) fn constant_integer(&mut self, expr: &ast::Expr, what: &str) -> Result<i64> {
        self.known_integer(expr)?
            .map_or_else(|| self.fail(expr.span, format!("{what} must be a constant")), Ok)
    }

    /// Converts as assignment does. Arguments, results and initialisers follow the same rule.
    pub(super) fn assigned(&mut self, value: Expr, to: &Type) -> Result<Expr> {
        let value = self.read(value)?;
        // Where C wants a cast between scalars, gcc only warns. Any other mismatch is an error.
        let needs_cast = match (&to.kind, &value.ty.kind) {
            _ if to.is_arithmetic() && value.ty.is_arithmetic() => false,
            (Kind::Int(int), Kind::Pointer(_)) => *int != Int::Bool,
            (Kind::Pointer(_), Kind::Int(_)) => !is_null_constant(&value),
            (Kind::Pointer(a), Kind::Pointer(b)) => {
                let fits =
                    a.is_void() || b.is_void() || a.is_compatible(b) || differ_only_in_sign(a, b);
                // The target may gain `const`, but not lose it.
                !fits || b.is_const && !a.innermost().is_const
            }
            (Kind::Record(a), Kind::Record(b)) if a == b => false,
            _ => {
                let (from, to) = (self.describe(&value.ty), self.describe(to));
                return self.fail(value.span, format!("{from} cannot be converted to {to}"));
            }
        };
        if needs_cast {
            let (from, to) = (self.describe(&value.ty), self.describe(to));
            self.warn(value.span, format!("{from} is converted to {to} without a cast"));
        }
        Ok(convert(value, to))
    }

    pub(super) fn cast(&mut self, name: &ast::TypeName, operand: &ast::Expr) -> Result<Expr> {
        let to = &self.type_name(name)?;
        let value = self.value(operand)?;
        // gcc lets a structure be cast to its own type.
        if to.record().is_some() && to.is_compatible(&value.ty) {
            return Ok(value);
        }
        let are_both = |test: fn(&Type) -> bool| test(to) && test(&value.ty);
        let is_integer_or_pointer = |ty: &Type| ty.is_scalar() && ty.float().is_none();
        if !(to.is_void() || are_both(Type::is_arithmetic) || are_both(is_integer_or_pointer)) {
            return self.fail(
                value.span,
                format!("{} cannot be cast to {}", self.describe(&value.ty), self.describe(to)),
            );
        }
        let converted = convert(value, to);
        // `(int)x` cannot be assigned, even if `x` is an `int`.
        if converted.is_lvalue() {
            let span = converted.span;
            return Ok(Expr::new(ExprKind::Convert(Box::new(converted)), to.unqualified(), span));
        }
        Ok(Expr { ty: to.unqualified(), ..converted })
    }
}
