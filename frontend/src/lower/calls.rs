//! Calls. Arguments are converted to the definition's parameter types, so a declaration in another
//! file, or one without a prototype, need only be close.

use super::function::Lowerer;
use super::pointers::Pointer;
use crate::library;
use crate::typed::{Expr, FunctionId};
use crate::types::Type;
use quadc_midend::tac::{Operand, Operation, Var};

impl Lowerer<'_, '_> {
    /// `wanted` is `None` if the result is dropped, else where it should go if anywhere.
    pub fn call(
        &mut self,
        callee: FunctionId,
        args: &[Expr],
        call: &Expr,
        wanted: Option<Option<Var>>,
    ) -> Operand {
        if self.linker.program.functions[callee].body.is_none() {
            return self.builtin(callee, args, call, wanted);
        }
        let Some((operands, result_type)) = self.arguments(callee, args, call) else {
            return 0.into();
        };
        let op = Operation::Call(self.linker.function(callee), operands);
        let Some(dst) = wanted else {
            self.emit(None, op);
            return 0.into();
        };
        let is_as_declared = result_type.is_compatible(&call.ty);
        let result = self.compute(dst.filter(|_| is_as_declared), op);
        self.convert(result.into(), &result_type, &call.ty, dst)
    }

    pub fn call_for_structure(
        &mut self,
        callee: FunctionId,
        args: &[Expr],
        call: &Expr,
        result: Pointer,
    ) {
        if let Some((mut operands, _)) = self.arguments(callee, args, call) {
            operands.insert(0, self.materialise(result, None));
            let callee = self.linker.function(callee);
            self.emit(None, Operation::Call(callee, operands));
        }
    }

    pub fn report_undefined(&mut self, name: &str, call: &Expr) {
        let message = library::why_missing(name)
            .unwrap_or_else(|| format!("`{name}` is declared, but defined in no file"));
        self.linker.diagnostics.error(call.span, message);
    }

    /// The arguments and the definition's result type. `None` after an error.
    fn arguments(
        &mut self,
        callee: FunctionId,
        args: &[Expr],
        call: &Expr,
    ) -> Option<(Vec<Operand>, Type)> {
        let function = &self.linker.program.functions[callee];
        let Some(body) = &function.body else {
            self.report_undefined(&function.name, call);
            return None;
        };
        let (params, result) =
            (body.signature.params.as_deref().unwrap_or_default(), &body.signature.result);
        let shape = |ty: &Type| (ty.is_void(), ty.record().map(|_| self.linker.size(ty)));
        let result_fits =
            shape(result) == shape(&call.ty) || call.ty.is_void() && result.is_scalar();
        if *function.name == *"main" && !params.is_empty() {
            self.linker
                .diagnostics
                .error(call.span, "calling a `main` that has parameters is not supported");
            return None;
        }
        if !result_fits || !params.iter().map(shape).eq(args.iter().map(|arg| shape(&arg.ty))) {
            let message = format!("this call does not match the definition of `{}`", function.name);
            self.linker.diagnostics.conflict(call.span, message, body.span);
            return None;
        }
        let operands = self.evaluate_arguments(args, params);
        self.at(call.span);
        Some((operands, result.clone()))
    }

    /// From right to left, as gcc does. A structure is copied, and passed by its address.
    pub fn evaluate_arguments(&mut self, args: &[Expr], params: &[Type]) -> Vec<Operand> {
        let first_effect = args.iter().position(|arg| arg.has_effects).unwrap_or(args.len());
        let mut operands = Vec::new();
        for (index, (arg, param)) in args.iter().zip(params).enumerate().rev() {
            operands.push(if param.is_scalar() {
                let value = self.value(arg);
                let value = self.convert(value, &arg.ty, param, None);
                if first_effect < index { self.snapshot(value) } else { value }
            } else {
                let (from, copy) = (self.location(arg), self.new_object("argument", param));
                self.copy(copy, from, &arg.ty);
                self.materialise(copy, None)
            });
        }
        operands.reverse();
        operands
    }
}
