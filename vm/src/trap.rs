//! The ways a run can fail.

use std::io;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Trap {
    #[error("division by zero")]
    DivisionByZero,
    #[error("access through a null pointer")]
    NullAddress,
    #[error("byte address {0} is out of range")]
    BadAddress(u64),
    #[error("stack overflow: the limit is {0} words (raise it with --max-stack)")]
    StackOverflow(u32),
    #[error("step limit of {0} instructions reached (raise it with --max-steps)")]
    StepLimit(u64),
    #[error("output limit of {0} bytes reached (raise it with --max-output)")]
    OutputLimit(u64),
    #[error("jump to instruction {0}, which is outside the program")]
    BadJump(i64),
    #[error("call through a pointer, {0}, that is not the address of a function")]
    BadCall(u32),
    #[error("{0}")]
    Abort(String),
    #[error("bad use of an input or output service: {0}")]
    Service(String),
    #[error("input or output failed: {0}")]
    Io(io::ErrorKind),
}

impl From<io::Error> for Trap {
    fn from(error: io::Error) -> Self {
        Self::Io(error.kind())
    }
}
