//! The bundled headers and library, which are C like any other.

mod builtins;
pub mod index;

pub use builtins::Builtin;

use crate::types::{Int, Kind, Type};
use index::{Returns, look_up};

/// What comes before every unit.
pub const PREDEFINED: &str = concat!(include_str!("predefined.h"), include_str!("gnu_macros.h"));

pub const BUILTIN_PREFIX: &str = "__builtin_";

/// Runs what `atexit` has registered.
pub const EXIT_HANDLERS: &str = "__quadc_run_exit_handlers";

/// A file's name and text.
pub type File = (&'static str, &'static str);

macro_rules! bundle {
    ($prefix:literal: $($name:literal)*) => { &[$(($name, include_str!(concat!($prefix, $name)))),*] };
}

pub const HEADERS: &[File] = bundle!("include/":
    "assert.h" "ctype.h" "endian.h" "errno.h" "fcntl.h" "float.h" "inttypes.h" "iso646.h" "limits.h"
    "locale.h" "math.h" "setjmp.h" "signal.h" "stdalign.h" "stdarg.h" "stdatomic.h" "alloca.h" "stdbool.h" "stddef.h"
    "stdint.h" "stdio.h" "stdlib.h" "stdnoreturn.h" "string.h" "strings.h" "sys/resource.h"
    "sys/stat.h" "sys/time.h" "sys/times.h" "sys/types.h" "time.h" "unistd.h"
);
/// Headers that are little more than another's name.
const ALIASES: [(&str, &str); 5] = [
    ("complex.h", "#define complex _Complex"),
    ("malloc.h", "#include <stdlib.h>\nvoid *memalign(size_t, size_t);"),
    ("memory.h", "#include <string.h>"),
    ("sys/file.h", "#include <fcntl.h>"),
    ("sys/param.h", "#include <limits.h>\n#include <sys/types.h>"),
];
/// These can be included, though nothing in them can be used.
const EMPTY_HEADERS: &str = "fenv.h sched.h tgmath.h wchar.h wctype.h";

/// The last has bodies for the functions that are [`Builtin`], so that a pointer can lead to one.
pub const SOURCES: &[File] = bundle!("":
    "atexit.c" "calendar.c" "clocks.c" "ctype.c" "division.c" "environment.c" "errno.c" "heap.c"
    "getopt.c" "math.c" "overflow.c" "posix.c" "setjmp.c" "sort.c" "stdio.c" "stdlib.c" "strdup.c" "strftime.c" "string.c"
    "strtod.c" "strtol.c" "builtins.c"
);

pub fn header(name: &str) -> Option<&'static str> {
    let bundled =
        HEADERS.iter().chain(&ALIASES).find(|(own, _)| *own == name).map(|&(_, text)| text);
    bundled.or(EMPTY_HEADERS.split(' ').any(|empty| empty == name).then_some(""))
}

/// What to add to a message about a name that is not declared. It may be empty.
pub fn include_hint(name: &str) -> String {
    header_of(name).map(|it| format!("; it needs `#include <{it}>`")).unwrap_or_default()
}

/// The header that declares a function, a variable, a type or a macro.
pub fn header_of(name: &str) -> Option<&'static str> {
    look_up(name).header
}

/// The file of [`SOURCES`] that defines a function or a variable.
pub fn source_of(name: &str) -> Option<&'static str> {
    look_up(name).source
}

/// What a function returns when it is called without a declaration. C89 says an `int`, but gcc
/// knows the functions of math.h, `llabs`, `imaxabs` and `alloca`.
pub fn implicit_result(name: &str) -> Type {
    let symbol = look_up(name);
    match symbol.result {
        Some(result) if symbol.header == Some("math.h") => result.ty(),
        _ if matches!(name, "llabs" | "imaxabs" | "alloca") => result_of(name),
        _ => Int::Int.into(),
    }
}

/// The function that a call of `__builtin_NAME` runs: an instruction of that name, or the library's `NAME`.
pub fn function_for_builtin(name: &str) -> Option<&str> {
    let stem = name.strip_prefix(BUILTIN_PREFIX)?;
    [name, stem].into_iter().find(|&it| Builtin::named(it).is_some() || source_of(it).is_some())
}

/// What a function of the library returns, as far as a caller can tell.
pub fn result_of(name: &str) -> Type {
    match Builtin::named(name) {
        Some(Builtin::Alloca | Builtin::FrameAddress) => Returns::VoidPointer.ty(),
        Some(Builtin::Abort | Builtin::Unreachable) => Kind::Void.into(),
        _ => look_up(name).result.map_or(Int::Int.into(), Returns::ty),
    }
}
