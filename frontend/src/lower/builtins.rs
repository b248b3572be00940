//! The library functions that are services of the machine, unless the program defines its own.

use super::formats::{Direction, Wanted, arguments_of};
use super::function::Lowerer;
use crate::typed::{Anchor, Expr, FunctionId};
use crate::types::{Int, Type};
use quadc_midend::tac::{BinaryOp, Operand, Operation, Service, Var};

impl Lowerer<'_, '_> {
    pub fn builtin(
        &mut self,
        callee: FunctionId,
        args: &[Expr],
        call: &Expr,
        wanted: Option<Option<Var>>,
    ) -> Operand {
        let name = &self.linker.program.functions[callee].name;
        let is_plain = args.iter().all(|arg| arg.ty.is_scalar());
        let service = match (&**name, args) {
            ("getchar", []) => Service::GetChar,
            ("putchar", [_]) if is_plain => {
                let byte = self.words(args, call)[0];
                self.emit(None, Operation::Service(Service::PutChar(byte)));
                return if wanted.is_some() {
                    self.binary(None, BinaryOp::And, byte, 0xff).into()
                } else {
                    byte
                };
            }
            ("puts", [text]) if text.ty.pointee().is_some() => {
                self.queue(args, call);
                Service::Print(b"%s\n"[..].into())
            }
            ("printf", [format, rest @ ..]) if is_plain => {
                Service::Print(self.formatted(Direction::Print, format, rest, call))
            }
            ("scanf", [format, rest @ ..]) if is_plain => {
                Service::Scan(self.formatted(Direction::Scan, format, rest, call))
            }
            ("exit" | "_Exit", [_]) if is_plain => {
                let exit_code = self.words(args, call)[0];
                self.emit(None, Operation::Exit(exit_code));
                return 0.into();
            }
            ("abort", []) => return self.abort(b"abort was called", call),
            ("__assertion_failed", [test]) => {
                return self.abort(
                    &[b"assertion failed: ", &literal(test).unwrap_or_default()[..]].concat(),
                    call,
                );
            }
            ("getchar" | "putchar" | "puts" | "printf" | "scanf" | "exit" | "abort", _) => {
                self.linker
                    .diagnostics
                    .error(call.span, format!("these are not the arguments that `{name}` takes"));
                return 0.into();
            }
            _ => {
                self.report_undefined(name, call);
                return 0.into();
            }
        };
        self.at(call.span);
        let is_as_declared = call.ty.int() == Some(Int::Int);
        let dst = wanted
            .map(|dst| dst.filter(|_| is_as_declared).unwrap_or_else(|| self.function.temporary()));
        self.emit(dst, Operation::Service(service));
        dst.map_or(0.into(), |result| self.convert(result.into(), &Int::Int.into(), &call.ty, None))
    }

    fn abort(&mut self, message: &[u8], call: &Expr) -> Operand {
        self.at(call.span);
        self.emit(None, Operation::Abort(message.into()));
        0.into()
    }

    /// The arguments' values.
    fn words(&mut self, args: &[Expr], call: &Expr) -> Vec<Operand> {
        let words = self.evaluate_arguments(args, &vec![Type::from(Int::Int); args.len()]);
        self.at(call.span);
        words
    }

    fn queue(&mut self, args: &[Expr], call: &Expr) {
        for word in self.words(args, call) {
            self.emit(None, Operation::Service(Service::Argument(word)));
        }
    }

    /// Checks the arguments against the format, queues them, and gives the format.
    fn formatted(
        &mut self,
        direction: Direction,
        format: &Expr,
        args: &[Expr],
        call: &Expr,
    ) -> Box<[u8]> {
        let text = literal(format);
        let wanted = text.as_deref().ok_or_else(|| "the format must be a string literal".into());
        match wanted.and_then(|text| arguments_of(text, direction)) {
            Err(message) => self.linker.diagnostics.error(format.span, message),
            Ok(wanted) if wanted.len() > args.len() => {
                let message =
                    format!("this format needs {} arguments, but has {}", wanted.len(), args.len());
                self.linker.diagnostics.error(format.span, message);
            }
            Ok(wanted) => {
                for (arg, _) in args
                    .iter()
                    .zip(wanted)
                    .filter(|(arg, it)| *it == Wanted::Pointer && arg.ty.pointee().is_none())
                {
                    self.linker.diagnostics.error(arg.span, "the format needs a pointer here");
                }
            }
        }
        self.queue(args, call);
        text.unwrap_or_default()
    }
}

/// A string literal's text, up to any null in it.
fn literal(expr: &Expr) -> Option<Box<[u8]>> {
    let (Some(Anchor::String(text)), offset) = expr.constant()? else { return None };
    text.get(usize::try_from(offset).ok()?..)?.split(|&byte| byte == 0).next().map(Box::from)
}
