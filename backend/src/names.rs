//! TAC's operators as the machine's. The two crates share no types, but they use the same names.

use quadc_midend::tac;
use quadc_vm as vm;

macro_rules! same_names {
    ($value:expr, $from:ident => $to:ident: $($name:ident)* $(; clues: $($clue:ident)*)?) => {
        match $value {
            $(tac::$from::$name => vm::$to::$name,)*
            $($(tac::$from::$clue)|* => unreachable!("a pass removes the clues"),)?
        }
    };
}

pub(crate) fn operator(op: tac::BinaryOp) -> vm::Operator {
    same_names!(op, BinaryOp => Operator:
        Add Add2 Add4 Add8 Sub Mul MulHighU Div DivU Rem RemU And Or Xor Shl Shr ShrU Ror Extend
        Eq Ne Lt Le Gt Ge LtU LeU GtU GeU; clues: Cast Within
    )
}

pub(crate) fn float_operator(op: tac::FloatOp) -> vm::FloatOperator {
    same_names!(op, FloatOp => FloatOperator:
        FAdd FSub FMul FDiv SAdd SSub SMul SDiv FEq FNe FLt FLe FGt FGe Atan2 Copysign Fmax Fmin
        Fmod Hypot Ldexp Pow Remainder
    )
}

pub(crate) fn float_function(function: tac::FloatFunction) -> vm::FloatFunction {
    same_names!(function, FloatFunction => FloatFunction:
        Neg ToSingle FromInt FromUnsigned ToInt ToUnsigned Acos Acosh Asin Asinh Atan Atanh Cbrt
        Ceil Cos Cosh Erf Erfc Exp Exp2 Expm1 Fabs Floor Lgamma Log Log10 Log1p Log2 Rint Round
        Sin Sinh Sqrt Tan Tanh Tgamma Trunc
    )
}

pub(crate) fn routine(routine: tac::Routine) -> vm::Routine {
    same_names!(routine, Routine => Routine:
        Printf Fprintf Sprintf Snprintf Vprintf Vfprintf Vsprintf Vsnprintf Scanf Fscanf Sscanf
        Vscanf Vfscanf Vsscanf Fgetc Ungetc Fgets Fread Fputc Fputs Fwrite Fseek Ftell Feof
        Ferror Clearerr Fflush Fclose Remove Rename Open IsOpen Stdin Argc Argv Tick MultiplyAdd
        Freopen Fdopen Read Write Lseek Close OpenDescriptor ParseDouble ParseFloat Errno
        Describe Resize Duplicate MakeFolder NextEntry Pipe
    )
}

pub(crate) fn element(element: tac::Element) -> vm::Element {
    same_names!(element, Element => Element:
        Bool I8 U8 I16 U16 I32 U32 F32 F64 Raw
    )
}
