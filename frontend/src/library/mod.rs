//! The bundled headers and library, which are C like any other.

mod builtins;

pub use builtins::Builtin;

use crate::link::is_undefined;
use crate::typed::{Entity, Program};
use crate::types::{Float, Int, Type};

pub const PREDEFINED: &str = include_str!("predefined.h");

/// Runs what `atexit` has registered.
pub const EXIT_HANDLERS: &str = "__quadc_run_exit_handlers";

/// A file's name and text.
type File = (&'static str, &'static str);

macro_rules! bundle {
    ($prefix:literal: $($name:literal)*) => { &[$(($name, include_str!(concat!($prefix, $name)))),*] };
}

const HEADERS: &[File] = bundle!("include/":
    "assert.h" "ctype.h" "endian.h" "errno.h" "fcntl.h" "float.h" "inttypes.h" "iso646.h" "limits.h"
    "locale.h" "math.h" "setjmp.h" "signal.h" "stdalign.h" "stdarg.h" "stdbool.h" "stddef.h"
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
const EMPTY_HEADERS: &str = "alloca.h fenv.h sched.h tgmath.h wchar.h wctype.h";

/// The last has bodies for the functions that are [`Builtin`].
pub const SOURCES: &[File] = bundle!("":
    "atexit.c" "calendar.c" "clocks.c" "ctype.c" "division.c" "environment.c" "errno.c" "heap.c"
    "getopt.c" "math.c" "posix.c" "sort.c" "stdio.c" "stdlib.c" "strdup.c" "strftime.c" "string.c"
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
    let defines = |line: &str| {
        let words = line.strip_prefix("#define ").map(|rest| rest.split([' ', '(']).next());
        words.flatten() == Some(name)
    };
    let has_it = |text: &str| offers(text, name) || text.lines().any(defines);
    HEADERS.iter().find(|(_, text)| has_it(text)).map(|&(header, _)| header)
}

/// What a function returns when it is called without a declaration. C89 says an `int`, but gcc
/// knows the functions of math.h, and `llabs`.
pub fn implicit_result(name: &str) -> Type {
    let math = header("math.h").unwrap_or_default();
    let returns = |ty: &str| math.contains(&format!("{ty} {name}("));
    if returns("double") {
        Float::Double.into()
    } else if returns("float") {
        Float::Single.into()
    } else if returns("long long") || matches!(name, "llabs" | "imaxabs") {
        Int::LongLong.into()
    } else {
        Int::Int.into()
    }
}

/// Whether the C text has the name at the start of a line, other than as `static` or `extern`.
fn offers(text: &str, name: &str) -> bool {
    let is_head = |line: &&str| {
        line.starts_with(char::is_alphabetic)
            && !line.starts_with("static")
            && !line.starts_with("extern")
    };
    // What is declared is the last word before the first `(`, `;` or `=`.
    let declared = |line: &str| {
        line.split(['(', ';', '='])
            .next()
            .and_then(|head| head.trim_end().rsplit([' ', '*']).next())
            == Some(name)
    };
    text.contains(name) && text.lines().filter(is_head).any(declared)
}

/// Of the files that have not been read, the first that defines something which the program lacks.
pub fn first_needed(unread: &[File], program: &Program) -> Option<usize> {
    let is_used = |entity| match entity {
        Entity::Static(id) => program.statics[id].is_used,
        Entity::Function(id) => program.functions[id].is_used,
    };
    let missing =
        program.entities().filter(|&entity| is_used(entity) && is_undefined(program, entity));
    missing.map(|entity| program.name_of(entity)).find_map(|name| {
        let is_builtin = Builtin::named(name).is_some();
        unread.iter().position(
            |&(file, text)| if is_builtin { file == "builtins.c" } else { offers(text, name) },
        )
    })
}
