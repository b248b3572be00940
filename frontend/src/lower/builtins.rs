//! The library functions that are instructions of the machine, unless the program defines its own.

use super::ModuleBuilder;
use super::calls::Wanted;
use super::function::Lowerer;
use super::scalars::Scalar;
use crate::library::{Builtin, EXIT_HANDLERS};
use crate::typed::{Anchor, Entity, Expr, FunctionId, Hook, HookKind};
use crate::types::{Float, Int, Type};
use quadc_midend::tac::{
    BinaryOp, Class, FloatFunction, Operand, Operation, Routine, Service, Var,
};

impl ModuleBuilder<'_> {
    /// The function that runs what `atexit` has registered, if the program uses that.
    pub(super) fn exit_handlers(&self) -> Option<FunctionId> {
        match self.program.externals.get(EXIT_HANDLERS) {
            Some(&(Entity::Function(id), _)) => {
                self.program.functions[id].body.as_ref().map(|_| id)
            }
            _ => None,
        }
    }
}

impl Lowerer<'_, '_> {
    pub fn builtin(
        &mut self,
        builtin: Builtin,
        args: &[Expr],
        call: &Expr,
        wanted: Wanted,
    ) -> Scalar {
        let zero = Scalar::zero(&call.ty);
        if !args.iter().all(|arg| arg.ty.is_scalar())
            || builtin.arity().is_some_and(|it| it != args.len())
        {
            self.builder
                .diagnostics
                .error(call.span, "these are not the arguments that this function takes");
            return zero;
        }
        let service = match builtin {
            Builtin::Unary(_, float) | Builtin::Binary(_, float) => {
                return self.mathematics(builtin, float, args, call, wanted.dst());
            }
            Builtin::GetChar => Service::GetChar,
            Builtin::PutChar => {
                let byte = self.converted(args, Int::Int.into(), call)[0];
                self.emit(None, Operation::Service(Service::PutChar(byte)));
                if wanted == Wanted::Nothing {
                    return zero;
                }
                let result = self.binary(None, BinaryOp::And, byte, 0xff);
                return self.convert(result.into(), &Int::Int.into(), &call.ty, None);
            }
            Builtin::Puts => {
                self.queue(args, call);
                Service::Print(b"%s\n"[..].into())
            }
            // A literal format goes in the instruction, where it can be read.
            Builtin::Routine(routine @ (Routine::Printf | Routine::Scanf))
                if let Some(format) = args.first().and_then(literal) =>
            {
                self.queue(&args[1..], call);
                if routine == Routine::Printf {
                    Service::Print(format)
                } else {
                    Service::Scan(format)
                }
            }
            Builtin::Routine(routine) => {
                self.queue(args, call);
                Service::Routine(routine)
            }
            Builtin::Exit | Builtin::ExitAtOnce => {
                let mut exit_code = self.converted(args, Int::Int.into(), call)[0];
                if builtin == Builtin::Exit && self.builder.exit_handlers().is_some() {
                    exit_code = self.snapshot(exit_code);
                    self.run_exit_handlers();
                }
                self.emit(None, Operation::Exit(exit_code));
                return zero;
            }
            Builtin::Abort => return self.abort(b"abort was called", call),
            Builtin::Unreachable => {
                return self.abort(b"`__builtin_unreachable` was reached", call);
            }
            Builtin::SetJump | Builtin::LongJump | Builtin::Alloca | Builtin::FrameAddress => {
                return self.on_the_stacks(builtin, args, call);
            }
            Builtin::Claim | Builtin::Release => {
                return self.hand_over(builtin, args, call, wanted.dst());
            }
            Builtin::Trap => return self.abort(&literal(&args[0]).unwrap_or_default(), call),
            Builtin::AssertionFailed => {
                return self.abort(
                    &[b"assertion failed: ", &literal(&args[0]).unwrap_or_default()[..]].concat(),
                    call,
                );
            }
        };
        self.at(call.span);
        let is_as_declared = call.ty.int() == Some(Int::Int);
        let dst = match wanted {
            Wanted::Nothing => None,
            Wanted::In(var) if is_as_declared => Some(var),
            _ => Some(self.function.temporary(Class::Integer)),
        };
        self.emit(dst, Operation::Service(service));
        dst.map_or(zero, |result| self.convert(result.into(), &Int::Int.into(), &call.ty, None))
    }

    /// The built-ins that read or move the stack pointers.
    fn on_the_stacks(&mut self, builtin: Builtin, args: &[Expr], call: &Expr) -> Scalar {
        let operands = self.converted(args, Int::Int.into(), call);
        let result = match builtin {
            Builtin::SetJump => {
                // The top of the stack must be one that stays, while a `longjmp` may come.
                self.cut_to_mark();
                self.compute(None, Operation::SetJump(operands[0]))
            }
            Builtin::LongJump => {
                self.emit(None, Operation::LongJump(operands[0], operands[1]));
                return Scalar::zero(&call.ty);
            }
            Builtin::Alloca => self.alloca(operands[0]),
            _ => {
                if operands[0] != 0.into() {
                    self.builder
                        .diagnostics
                        .error(call.span, "only the frame of level 0 has an address");
                }
                // Programs measure their depth by it. No allocator moves the object stack.
                let top = self.compute(None, Operation::Service(Service::StackTop));
                self.binary(None, BinaryOp::Shl, top, 2)
            }
        };
        self.convert(result.into(), &Int::Int.into(), &call.ty, None)
    }

    /// Gives the destructors to `atexit`, and then runs the constructors.
    pub fn start_hooks(&mut self) {
        let mut hooks = self.builder.program.hooks.clone();
        hooks.sort_by_key(|hook| (hook.kind == HookKind::Constructor, hook.priority));
        for Hook { function, kind, .. } in hooks {
            let call = match kind {
                HookKind::Constructor => {
                    Operation::Call(self.builder.function(function), Vec::new())
                }
                HookKind::Destructor { atexit } => {
                    let pointer = self.builder.constant((Some(Anchor::Function(function)), 0));
                    Operation::Call(self.builder.function(atexit), vec![Operand::Const(pointer)])
                }
            };
            self.emit(None, call);
        }
    }

    /// The heap's clues, or without those just what they compute.
    fn hand_over(
        &mut self,
        builtin: Builtin,
        args: &[Expr],
        call: &Expr,
        dst: Option<Var>,
    ) -> Scalar {
        if builtin == Builtin::Claim && !self.builder.wants_clues && self.body.is_library {
            return self.value_into(&args[0], dst);
        }
        let operands = self.converted(args, Int::Int.into(), call);
        let (block, other) = (operands[0], operands[1]);
        let op = match (builtin, self.builder.wants_clues) {
            (Builtin::Claim, true) => {
                Operation::Service(Service::Claim { block, former: other, site: 0 })
            }
            (Builtin::Claim, false) => Operation::Copy(block),
            (_, true) => Operation::Service(Service::Release { block, heap: other }),
            (_, false) => Operation::Binary(BinaryOp::Sub, block, other),
        };
        let result = self.compute(None, op);
        self.convert(result.into(), &Int::Int.into(), &call.ty, None)
    }

    pub fn run_exit_handlers(&mut self) {
        if let Some(handlers) = self.builder.exit_handlers() {
            let call = Operation::Call(self.builder.function(handlers), Vec::new());
            self.emit(None, call);
        }
    }

    /// The `float` form of a function is the `double` one, rounded.
    fn mathematics(
        &mut self,
        builtin: Builtin,
        float: Float,
        args: &[Expr],
        call: &Expr,
        dst: Option<Var>,
    ) -> Scalar {
        let operands = self.converted(args, float.into(), call);
        let op = match builtin {
            Builtin::Binary(op, _) => Operation::FloatBinary(op, operands[0], operands[1]),
            Builtin::Unary(function, _) => Operation::FloatUnary(function, operands[0]),
            _ => unreachable!("it is a function of math.h"),
        };
        let own = dst.filter(|_| call.ty.float() == Some(float));
        let result = match float {
            Float::Double | Float::LongDouble => self.compute(own, op).into(),
            Float::Single => {
                let exact = self.compute(None, op);
                self.unary(own, FloatFunction::ToSingle, exact.into())
            }
        };
        self.convert(result.into(), &float.into(), &call.ty, dst)
    }

    fn abort(&mut self, message: &[u8], call: &Expr) -> Scalar {
        self.at(call.span);
        self.emit(None, Operation::Abort(message.into()));
        Scalar::zero(&call.ty)
    }

    /// The arguments' values, all in one type.
    fn converted(&mut self, args: &[Expr], ty: Type, call: &Expr) -> Vec<Operand> {
        let operands = self.evaluate_arguments(args, &vec![ty; args.len()]);
        self.at(call.span);
        operands
    }

    fn queue(&mut self, args: &[Expr], call: &Expr) {
        let types: Vec<Type> = args.iter().map(|arg| arg.ty.promoted()).collect();
        let operands = self.evaluate_arguments(args, &types);
        self.at(call.span);
        for operand in operands {
            self.emit(None, Operation::Service(Service::Argument(operand)));
        }
    }
}

/// A string literal's text, up to any null in it.
fn literal(expr: &Expr) -> Option<Box<[u8]>> {
    let (Some(Anchor::String(text)), offset) = expr.constant()? else { return None };
    text.get(usize::try_from(offset).ok()?..)?.split(|&byte| byte == 0).next().map(Box::from)
}
