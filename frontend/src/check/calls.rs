//! Function calls.

use super::scopes::Meaning;
use super::{Checker, Reported, Result};
use crate::source::Span;
use crate::syntax::ast::{self, Identifier};
use crate::typed::{Entity, Expr, ExprKind, FunctionId};
use crate::types::{Int, Kind, Signature};
use std::rc::Rc;

/// Course exercises call these without declaring them, as gcc lets them.
const IMPLICITLY_DECLARED: [&str; 5] = ["putchar", "getchar", "puts", "printf", "scanf"];

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        callee: &ast::Expr,
        args: &[ast::Expr],
        span: Span,
    ) -> Result<Expr> {
        let (id, signature) = self.callee(callee)?;
        let params = signature.params.as_deref().unwrap_or_default();
        let takes_more = signature.is_variadic || signature.params.is_none();
        if args.len() < params.len() || args.len() > params.len() && !takes_more {
            let name = &self.program.functions[id].name;
            let plural = if params.len() == 1 { "" } else { "s" };
            return self.fail(
                span,
                format!("`{name}` takes {} argument{plural}, not {}", params.len(), args.len()),
            );
        }
        let check = |(index, arg): (usize, &ast::Expr)| match params.get(index) {
            Some(param) => self.expr(arg).and_then(|value| self.assigned(value, param)),
            None => self.value(arg).and_then(|value| {
                self.size_of(&value.ty, value.span, "this argument").map(|_| value)
            }),
        };
        let args: Vec<Result<Expr>> = args.iter().enumerate().map(check).collect();
        if !signature.result.is_void() {
            self.size_of(&signature.result, span, "this call's result")?;
        }
        if self.is_evaluated {
            self.program.functions[id].first_use.get_or_insert(span);
        }
        Ok(Expr::new(
            ExprKind::Call(id, args.into_iter().collect::<Result<_>>()?),
            signature.result.clone(),
            span,
        ))
    }

    fn callee(&mut self, callee: &ast::Expr) -> Result<(FunctionId, Rc<Signature>)> {
        if let ast::ExprKind::Name(name) = &*callee.kind {
            if self.scopes.names.get(name).is_none() && IMPLICITLY_DECLARED.contains(&&**name) {
                let unknown =
                    Signature { result: Int::Int.into(), params: None, is_variadic: false };
                let identifier = Identifier { name: name.clone(), span: callee.span };
                self.declare_linked(&identifier, &Kind::Function(Rc::new(unknown)).into(), None)?;
            }
            if let Some(Meaning::Linked(Entity::Function(id), ty)) = self.scopes.names.get(name) {
                let Kind::Function(signature) = &ty.kind else { return Err(Reported) };
                return Ok((*id, signature.clone()));
            }
        }
        let value = self.expr(callee)?;
        self.fail(
            callee.span,
            format!("only a function can be called, not {}", self.describe(&value.ty)),
        )
    }
}
