//! Calls of gcc's `__builtin_` functions, which need no declaration. Those that plain C can express
//! are macros instead, in `gnu_macros.h`.

use super::conversions::convert;
use super::operators::sequence;
use super::scopes::Meaning;
use super::{Checker, Result};
use crate::bits::BitOp;
use crate::library::{self, BUILTIN_PREFIX};
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::{Callee, Expr, ExprKind};
use crate::types::{Int, Signature};
use std::rc::Rc;

impl Checker<'_> {
    /// `None` unless it is a built-in that is an operator, rather than a function.
    pub(super) fn builtin_operator(
        &mut self,
        name: &str,
        args: &[ast::Expr],
        span: Span,
    ) -> Option<Result<Expr>> {
        let stem = name.strip_prefix(BUILTIN_PREFIX)?;
        Some(match (stem, BitOp::named(stem), args) {
            ("expect", _, [value, expected]) => self.expectation(value, expected),
            ("constant_p", _, [operand]) => self.is_constant(operand),
            ("choose_expr", _, [test, yes, no]) => {
                let test = self.constant_integer(test, "the test of `__builtin_choose_expr`");
                test.and_then(|test| self.expr(if test != 0 { yes } else { no }))
            }
            (_, Some((op, int)), [operand]) => self.bit_operation(op, int, operand),
            ("expect" | "constant_p" | "choose_expr", ..) | (_, Some(_), _) => {
                self.fail(span, format!("`{name}` does not take this number of arguments"))
            }
            _ => return None,
        })
    }

    fn expectation(&mut self, value: &ast::Expr, expected: &ast::Expr) -> Result<Expr> {
        let (value, expected) = (self.value(value)?, self.value(expected)?);
        // An `int` needs no conversion, which would hide a `&&` or an `||` from the branch.
        let is_plain = value.ty.int().is_some() && value.ty.is_word() && !value.is_constant();
        let value = if is_plain { value } else { self.assigned(value, &Int::Long.into())? };
        let span = value.span;
        Ok(match expected.integer() {
            _ if value.is_constant() && !expected.has_effects => value,
            Some(expected) => {
                Expr::new(ExprKind::Expected(Box::new(value), expected != 0), Int::Long, span)
            }
            None => sequence(expected, convert(value, &Int::Long.into())),
        })
    }

    /// It answers as gcc does without optimisation, so that no pass can change a program's path.
    fn is_constant(&mut self, operand: &ast::Expr) -> Result<Expr> {
        let value = self.unevaluated(|this| this.expr(operand))?;
        let is_constant = value.number().is_some() || matches!(value.kind, ExprKind::String(_));
        Ok(Expr::new(ExprKind::integer(is_constant), Int::Int, operand.span))
    }

    fn bit_operation(&mut self, op: BitOp, int: Int, operand: &ast::Expr) -> Result<Expr> {
        let value = self.value(operand)?;
        let value = self.assigned(value, &int.into())?;
        let kind = match value.integer() {
            Some(constant) => ExprKind::integer(op.evaluate(constant as u64, int) as i64),
            None => ExprKind::Bits(op, Box::new(value)),
        };
        Ok(Expr::new(kind, op.result(int), operand.span))
    }

    /// `__builtin_memcpy` is `memcpy`, even without its header. Then the arguments are converted when
    /// it is linked, as for any call without a prototype.
    pub(super) fn builtin_function(
        &mut self,
        name: &str,
        span: Span,
    ) -> Option<(Callee, Rc<Signature>)> {
        let function = library::function_for_builtin(name)?;
        let declared = match self.scopes.names.get(function) {
            Some(Meaning::Linked(_, ty)) => ty.signature().cloned(),
            _ => None,
        };
        let result = library::result_of(function);
        let signature = declared
            .unwrap_or_else(|| Rc::new(Signature { result, params: None, is_variadic: false }));
        Some((Callee::Direct(self.runtime_function(function, span)), signature))
    }
}
