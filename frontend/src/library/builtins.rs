//! The functions of the library that are single instructions of the machine.

use crate::types::Float;
use quadc_midend::tac::{FloatFunction, FloatOp, Routine};

#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    GetChar,
    PutChar,
    Puts,
    Exit,
    /// Without running what `atexit` has registered.
    ExitAtOnce,
    Abort,
    AssertionFailed,
    /// How the library ends a run, with a message of its own.
    Trap,
    Unreachable,
    SetJump,
    /// `longjmp`, once its arguments have been checked.
    LongJump,
    Alloca,
    FrameAddress,
    /// The heap's clues that a block goes to the program, and comes back.
    Claim,
    Release,
    Routine(Routine),
    Unary(FloatFunction, Float),
    Binary(FloatOp, Float),
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "getchar" => Self::GetChar,
            "putchar" => Self::PutChar,
            "puts" => Self::Puts,
            "exit" => Self::Exit,
            "_Exit" | "_exit" => Self::ExitAtOnce,
            "abort" => Self::Abort,
            "__assertion_failed" => Self::AssertionFailed,
            "__quadc_trap" => Self::Trap,
            "__builtin_unreachable" => Self::Unreachable,
            "setjmp" | "_setjmp" => Self::SetJump,
            "__quadc_long_jump" => Self::LongJump,
            "__quadc_claim" => Self::Claim,
            "__quadc_release" => Self::Release,
            "alloca" => Self::Alloca,
            "__builtin_frame_address" => Self::FrameAddress,
            "getc" => Self::Routine(Routine::Fgetc),
            "putc" => Self::Routine(Routine::Fputc),
            _ if let Some(routine) = routine(name) => Self::Routine(routine),
            _ => {
                return mathematical(name, Float::Double)
                    .or_else(|| mathematical(name.strip_suffix('f')?, Float::Single));
            }
        })
    }

    /// A routine checks its own arguments, when it runs.
    pub fn arity(self) -> Option<usize> {
        match self {
            Self::GetChar | Self::Abort | Self::Unreachable => Some(0),
            Self::Binary(..) | Self::LongJump | Self::Claim | Self::Release => Some(2),
            Self::Routine(_) => None,
            _ => Some(1),
        }
    }
}

/// A routine that is no function of C has a prefix, and only the library's own files call it.
fn routine(name: &str) -> Option<Routine> {
    match name.strip_prefix("__quadc_") {
        Some(private) => private.parse().ok().filter(is_private),
        None => name.parse().ok().filter(|routine| !is_private(routine)),
    }
}

fn is_private(routine: &Routine) -> bool {
    use Routine::*;
    matches!(routine, Open | OpenDescriptor | IsOpen | Stdin | Argc | Argv | Errno)
        || matches!(routine, Tick | MultiplyAdd | ParseDouble | ParseFloat)
        || matches!(routine, Describe | Resize | Duplicate | MakeFolder | NextEntry | Pipe)
}

/// The operators that are named after a function of math.h, and are one.
fn mathematical(name: &str, float: Float) -> Option<Builtin> {
    let operator = || name.parse().ok().map(|op| Builtin::Binary(op, float));
    let builtin =
        name.parse().ok().map(|function| Builtin::Unary(function, float)).or_else(operator)?;
    (super::header_of(name) == Some("math.h")).then_some(builtin)
}
