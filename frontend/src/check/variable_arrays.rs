//! Arrays whose length is known only at run time.
//!
//! Each such type has a hidden local, which gets the size in bytes where the type is written. Reading
//! a type leaves those assignments pending, and the declaration or the expression that has the type
//! then puts them first. An object of such a type is a pointer to memory on the object stack.

use super::conversions::convert;
use super::operators::{operate, sequence};
use super::scopes::Meaning;
use super::type_queries::SIZE;
use super::{Checker, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Identifier};
use crate::typed::{Expr, ExprKind, Stmt};
use crate::types::{Kind, Length, Type};
use quadc_midend::tac::BinaryOp;
use std::rc::Rc;

/// What the object stack can align to.
const MAX_ALIGNMENT: u32 = 16;

impl Checker<'_> {
    /// `length` is `None` for `[]`.
    pub(super) fn array_type(
        &mut self,
        element: Type,
        length: Option<&ast::Expr>,
        span: Span,
    ) -> Result<Type> {
        let length = length.map(|it| self.array_length(it)).transpose()?;
        let constant = length.as_ref().and_then(Expr::integer);
        if !element.has_variable_size() && (length.is_none() || constant.is_some()) {
            return self.array_of(element, constant, span);
        }
        self.size_of(element.innermost(), span, "this array's element")?;

        let length = match length {
            None => Length::Unknown,
            Some(_) if self.is_in_prototype => Length::Variable(None),
            Some(length) if self.function.is_none() => {
                return self
                    .fail(length.span, "outside a function, an array's length must be a constant");
            }
            Some(length) => {
                let of_element = self.size_at_run_time(&element, span, "this array's element")?;
                let bytes = operate(BinaryOp::Mul, convert(length, &SIZE.into()), of_element, SIZE);
                let size = self.new_local("size".into(), SIZE.into())?;
                let target = Box::new(Expr::new(ExprKind::Local(size), SIZE, span));
                self.pending_sizes.push(Expr::new(
                    ExprKind::Assign(target, Box::new(bytes)),
                    SIZE,
                    span,
                ));
                Length::Variable(Some(size))
            }
        };
        Ok(Kind::Array(Rc::new(element), length).into())
    }

    fn array_length(&mut self, length: &ast::Expr) -> Result<Expr> {
        let value = self.wanting_constant(|this| this.value(length))?;
        self.integer_type(&value, "this place")?;
        match value.integer() {
            Some(..0) => self.fail(length.span, "an array's length cannot be negative"),
            _ => Ok(value),
        }
    }

    /// In bytes, for any complete type. `what` is the thing that needs it.
    pub(super) fn size_at_run_time(&mut self, ty: &Type, span: Span, what: &str) -> Result<Expr> {
        let kind = match ty.kind {
            Kind::Array(_, Length::Variable(Some(size))) => ExprKind::Local(size),
            Kind::Array(_, Length::Variable(None)) if self.is_in_prototype => ExprKind::Parameter,
            _ => ExprKind::integer(self.size_of(ty, span, what)?),
        };
        // The conversion keeps a program from assigning the local.
        let size = Expr::new(kind, SIZE, span);
        Ok(if size.is_lvalue() {
            Expr::new(ExprKind::Convert(Box::new(size)), SIZE, span)
        } else {
            size
        })
    }

    /// For an expression that has a type name in it.
    pub(super) fn after_its_sizes(
        &mut self,
        check: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let of_others = std::mem::take(&mut self.pending_sizes);
        let checked = check(self);
        let own = std::mem::replace(&mut self.pending_sizes, of_others);
        Ok(own.into_iter().rfold(checked?, |rest, size| sequence(size, rest)))
    }

    /// For `sizeof` and `_Alignof`, which evaluate nothing if their result is a constant.
    pub(super) fn after_sizes_if_variable(
        &mut self,
        check: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        self.after_its_sizes(|this| {
            let checked = check(this)?;
            if checked.is_constant() {
                this.pending_sizes.clear();
            }
            Ok(checked)
        })
    }

    /// For a declaration, once its type has been read.
    pub(super) fn compute_sizes(&mut self, out: &mut Vec<Stmt>) {
        out.extend(self.pending_sizes.drain(..).map(Stmt::Expr));
    }

    /// An operand of `sizeof` or `typeof` is evaluated after all, if its type has a variable length in
    /// it. `unevaluated` is what checking it has given so far.
    pub(super) fn evaluate_for_its_type(
        &mut self,
        operand: &ast::Expr,
        unevaluated: Expr,
    ) -> Result<Type> {
        if !unevaluated.has_effects || !self.is_evaluated || self.is_in_prototype {
            return Ok(unevaluated.ty);
        }
        let checked = self.expr(operand)?;
        let (ty, value) = (checked.ty.clone(), self.read(checked)?);
        self.pending_sizes.push(value);
        Ok(ty)
    }

    pub(super) fn declare_variable_array(
        &mut self,
        name: &Identifier,
        ty: Type,
        out: &mut Vec<Stmt>,
    ) -> Result<()> {
        if self.program.records.align(&ty) > MAX_ALIGNMENT {
            let message =
                format!("an array of variable length is aligned to {MAX_ALIGNMENT} bytes at most");
            return self.refuse(name.span, message);
        }
        let bytes = self.size_at_run_time(&ty, name.span, "this array")?;
        let start = self.new_local(name.name.clone(), ty.clone().pointer_to())?;
        self.state()?.has_variable_arrays = true;
        out.push(Stmt::DeclareArray { start, bytes });
        self.bind(name, Meaning::VariableArray(start, ty))
    }
}
