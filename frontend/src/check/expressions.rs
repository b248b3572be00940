//! Expressions: literals, names, and the ways to reach an object.

use super::scopes::Meaning;
use super::{Checker, Reported, Result};
use crate::diagnostics::{NO_64_BITS, NO_FUNCTION_POINTERS};
use crate::library;
use crate::source::{Name, Span};
use crate::syntax::ast::{self, BinaryOp, Identifier, TypeName, UnaryOp};
use crate::syntax::literals::Integer;
use crate::typed::{Entity, Expr, ExprKind, StaticId};
use crate::types::{Int, Kind, RecordId, Type};
use std::rc::Rc;

/// `size_t`.
const SIZE: Int = Int::UnsignedInt;

impl Checker<'_> {
    /// The expression as it stands: an lvalue is not yet read, and an array is still one.
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Result<Expr> {
        use ast::ExprKind::*;
        let span = expr.span;
        let checked = match &*expr.kind {
            Refused => Err(Reported),
            Integer(literal) => self.integer_literal(*literal, span),
            Character(code) => Ok(Expr::new(ExprKind::Integer(*code), Int::Int, span)),
            String(bytes) => Ok(string(bytes.clone(), span)),
            Name(name) => self.name(name, span),
            Unary(UnaryOp::AddressOf, operand) => self.address_of(operand),
            Unary(UnaryOp::Dereference, operand) => {
                self.value(operand).and_then(|it| self.dereference(it))
            }
            Unary(UnaryOp::SizeOf, operand) => self.size_of_expr(operand),
            Unary(op, operand) => self.unary(*op, operand),
            Step { target, op, is_postfix } => self.step_by_one(target, *op, *is_postfix),
            Binary(op, left, right) => self.binary_expr(*op, left, right),
            Assign(op, target, value) => self.assignment(*op, target, value),
            Conditional(test, yes, no) => self.conditional(test, yes, no),
            Comma(first, second) => self.comma(first, second),
            Cast(ty, operand) => self.type_name(ty).and_then(|ty| self.cast(&ty, operand)),
            SizeOf(ty) => self.measure(ty, false),
            AlignOf(ty) => self.measure(ty, true),
            CompoundLiteral(ty, initialiser) => self.compound_literal(ty, initialiser, span),
            Index(array, index) => self.index(array, index),
            Member { record, member, is_arrow } => self.member(record, member, *is_arrow),
            Call(callee, args) => self.call(callee, args, span),
        };
        checked.map(|checked| Expr { span, ..checked })
    }

    fn integer_literal(&mut self, literal: Integer, span: Span) -> Result<Expr> {
        let (Ok(word), 0..=1) = (u32::try_from(literal.value), literal.longs) else {
            return self.fail(span, NO_64_BITS);
        };
        let is_signed = !literal.is_unsigned && i32::try_from(word).is_ok();
        let int = match (literal.longs == 1, is_signed) {
            _ if !is_signed && !literal.is_unsigned && literal.is_decimal => {
                return Ok(Expr::new(ExprKind::Wide(word.into()), Int::Long, span));
            }
            (false, true) => Int::Int,
            (false, false) => Int::UnsignedInt,
            (true, true) => Int::Long,
            (true, false) => Int::UnsignedLong,
        };
        Ok(Expr::new(ExprKind::Integer(word as i32), int, span))
    }

    fn name(&mut self, name: &Name, span: Span) -> Result<Expr> {
        match self.scopes.names.get(name).cloned() {
            Some(Meaning::Local(id)) => {
                Ok(Expr::new(ExprKind::Local(id), self.state()?.locals[id].ty.clone(), span))
            }
            Some(Meaning::LocalStatic(id, ty) | Meaning::Linked(Entity::Static(id), ty)) => {
                Ok(self.use_static(id, ty, span))
            }
            Some(Meaning::Linked(Entity::Function(_), _)) => self.fail(
                span,
                format!("`{name}` is a function and can only be called: {NO_FUNCTION_POINTERS}"),
            ),
            Some(Meaning::Parameter(ty)) => Ok(Expr::new(ExprKind::OldValue, ty, span)),
            Some(Meaning::Enumerator(value, int)) => {
                Ok(Expr::new(ExprKind::Integer(value), int, span))
            }
            Some(Meaning::Typedef(_)) => {
                self.fail(span, format!("expected a value, but `{name}` is a type"))
            }
            Some(Meaning::Broken) => Err(Reported),
            None => match &self.function {
                Some(function) if matches!(&**name, "__func__" | "__FUNCTION__") => {
                    Ok(string(function.name.as_bytes().into(), span))
                }
                _ => {
                    self.scopes
                        .names
                        .bind(&Identifier { name: name.clone(), span }, Meaning::Broken);
                    self.fail(
                        span,
                        library::why_missing(name)
                            .unwrap_or_else(|| format!("`{name}` is not declared")),
                    )
                }
            },
        }
    }

    fn use_static(&mut self, id: StaticId, ty: Type, span: Span) -> Expr {
        if self.is_evaluated {
            self.program.statics[id].first_use.get_or_insert(span);
        }
        Expr::new(ExprKind::Static(id), ty, span)
    }

    fn address_of(&mut self, operand: &ast::Expr) -> Result<Expr> {
        let place = self.expr(operand)?;
        let is_evaluated = self.is_evaluated;
        match place.kind {
            _ if !place.is_lvalue() => {
                return self.fail(place.span, "`&` needs a variable or another lvalue");
            }
            ExprKind::Local(id) if self.state()?.locals[id].is_register => {
                return self.fail(place.span, "a `register` variable has no address");
            }
            ExprKind::Local(id) | ExprKind::CompoundLiteral(id, _) => {
                self.state()?.locals[id].is_address_taken |= is_evaluated
            }
            ExprKind::Static(id) => self.program.statics[id].is_address_taken |= is_evaluated,
            _ => {}
        }
        let (ty, span) = (place.ty.clone().pointer_to(), place.span);
        Ok(Expr::new(ExprKind::AddressOf(Box::new(place)), ty, span))
    }

    fn dereference(&mut self, pointer: Expr) -> Result<Expr> {
        let span = pointer.span;
        match pointer.ty.pointee().cloned() {
            Some(ty) => Ok(Expr::new(ExprKind::Dereference(Box::new(pointer)), ty, span)),
            None => self.fail(
                span,
                format!("expected a pointer or an array, not {}", self.describe(&pointer.ty)),
            ),
        }
    }

    fn index(&mut self, array: &ast::Expr, index: &ast::Expr) -> Result<Expr> {
        let (array, index) = (self.value(array), self.value(index));
        let element = self.binary(BinaryOp::Add, array?, index?)?;
        self.dereference(element)
    }

    pub(super) fn member_path(
        &mut self,
        record: RecordId,
        member: &Identifier,
    ) -> Result<Vec<usize>> {
        self.program.records.path_to(record, &member.name).map_or_else(
            || {
                self.fail(
                    member.span,
                    format!(
                        "{} has no member `{}`",
                        self.describe(&Kind::Record(record).into()),
                        member.name
                    ),
                )
            },
            Ok,
        )
    }

    fn member(&mut self, record: &ast::Expr, member: &Identifier, is_arrow: bool) -> Result<Expr> {
        let record = if is_arrow {
            self.value(record).and_then(|it| self.dereference(it))
        } else {
            self.expr(record)
        }?;
        let Some(id) = record.ty.record() else {
            return self.fail(
                record.span,
                format!("expected a structure or union, not {}", self.describe(&record.ty)),
            );
        };
        self.size_of(&record.ty, record.span, "this value")?;
        let (mut ty, mut offset) = (record.ty.clone(), 0);
        for index in self.member_path(id, member)? {
            let inner = &self.program.records.0[ty.record().ok_or(Reported)?].members[index];
            (ty, offset) = (inner.ty.qualified(ty.is_const, ty.is_volatile), offset + inner.offset);
        }
        Ok(Expr::new(ExprKind::Member(Box::new(record), offset), ty, member.span))
    }

    fn comma(&mut self, first: &ast::Expr, second: &ast::Expr) -> Result<Expr> {
        let (first, second) = (self.value(first), self.value(second)?);
        let (ty, span) = (second.ty.unqualified(), second.span);
        Ok(Expr::new(ExprKind::Comma(Box::new(first?), Box::new(second)), ty, span))
    }

    fn size_of_expr(&mut self, operand: &ast::Expr) -> Result<Expr> {
        let was_evaluated = std::mem::replace(&mut self.is_evaluated, false);
        let checked = self.expr(operand);
        self.is_evaluated = was_evaluated;
        let checked = checked.and_then(|it| {
            if matches!(it.kind, ExprKind::Wide(_)) { self.read(it) } else { Ok(it) }
        })?;
        let size = self.size_of(&checked.ty, operand.span, "the operand of `sizeof`")?;
        Ok(Expr::new(ExprKind::Integer(size as i32), SIZE, operand.span))
    }

    fn measure(&mut self, name: &TypeName, wants_alignment: bool) -> Result<Expr> {
        let (ty, span) = (self.type_name(name)?, name.specifiers.span);
        let size = self.size_of(&ty, span, "this operand")?;
        let bytes = if wants_alignment { self.program.records.align(&ty) } else { size };
        Ok(Expr::new(ExprKind::Integer(bytes as i32), SIZE, span))
    }

    fn compound_literal(
        &mut self,
        name: &TypeName,
        initialiser: &ast::Initialiser,
        span: Span,
    ) -> Result<Expr> {
        let ty = self.type_name(name)?;
        if self.function.is_none() {
            let id = self.new_static("literal".into());
            let ty = self.define_static(id, &ty, Some(initialiser), span)?;
            if let Some(definition) = &mut self.program.statics[id].definition {
                definition.is_hidden = true;
            }
            return Ok(self.use_static(id, ty, span));
        }
        let id = self.new_local("literal".into(), ty, false)?;
        let values = self.initialise_local(id, Some(initialiser), span)?.unwrap_or_default();
        Ok(Expr::new(
            ExprKind::CompoundLiteral(id, values),
            self.state()?.locals[id].ty.clone(),
            span,
        ))
    }
}

fn string(bytes: Rc<[u8]>, span: Span) -> Expr {
    let ty = Kind::Array(Rc::new(Int::Char.into()), Some(bytes.len() as u32 + 1));
    Expr::new(ExprKind::String(bytes), ty, span)
}
