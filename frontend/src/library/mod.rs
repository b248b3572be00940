//! The bundled headers and library, which are C like any other.

use crate::diagnostics::{
    NO_64_BITS, NO_FLOATS, NO_FUNCTION_POINTERS, NO_VARIADICS, gnu_extension,
};
use crate::typed::Program;

pub const PREDEFINED: &str = include_str!("predefined.h");

macro_rules! bundle {
    ($prefix:literal: $($name:literal)*) => { &[$(($name, include_str!(concat!($prefix, $name)))),*] };
}

const HEADERS: &[(&str, &str)] = bundle!("include/":
    "assert.h" "ctype.h" "inttypes.h" "iso646.h" "limits.h" "stdalign.h" "stdarg.h"
    "stdbool.h" "stddef.h" "stdint.h" "stdio.h" "stdlib.h" "string.h"
);
/// These can be included, though nothing in them can be used.
const EMPTY_HEADERS: &str = "complex.h errno.h fenv.h float.h locale.h math.h setjmp.h signal.h \
    stdnoreturn.h tgmath.h time.h wchar.h wctype.h";
/// A file comes before those that it calls.
pub const SOURCES: &[(&str, &str)] =
    bundle!("": "ctype.c" "strdup.c" "heap.c" "stdlib.c" "string.c");

pub fn header(name: &str) -> Option<&'static str> {
    let bundled = HEADERS.iter().find(|(own, _)| *own == name).map(|&(_, text)| text);
    bundled.or(is_among(name, EMPTY_HEADERS).then_some(""))
}

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// Whether the C text offers the function, which is neither `static` nor `extern` there.
fn offers(text: &str, function: &str) -> bool {
    let heads = text
        .lines()
        .filter(|line| line.starts_with(char::is_lowercase))
        .filter(|line| !line.starts_with("static") && !line.starts_with("extern"));
    heads
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next())
        .any(|name| name == function)
}

/// Whether the library file with this text defines a function that the program lacks.
pub fn is_needed(text: &str, program: &Program) -> bool {
    let mut missing =
        program.functions.values().filter(|it| it.body.is_none() && it.first_use.is_some());
    missing.any(|function| offers(text, &function.name))
}

/// What to say of a name from C's library that the program cannot use as it stands.
pub fn why_missing(name: &str) -> Option<String> {
    const OF_FLOATS: &str = "sqrt pow exp log log2 log10 sin cos tan asin acos atan atan2 fabs floor ceil round \
        fmod hypot ldexp fma atof strtod difftime M_PI HUGE_VAL INFINITY NAN DBL_MAX DBL_MIN DBL_EPSILON FLT_MAX";
    const OF_64_BITS: &str = "llabs atoll strtoll strtoull";
    const OF_FUNCTION_POINTERS: &str = "qsort bsearch atexit signal";
    const OF_VARIADICS: &str = "va_start va_arg va_end va_copy vprintf";
    const ABSENT: &str = "stdin stdout stderr fprintf sprintf snprintf sscanf fscanf fopen fclose fread fwrite fflush \
        fgets fputs fgetc fputc getc putc perror strtol strtoul strtok getenv system time clock errno setjmp longjmp";
    let reason = match name {
        _ if is_among(name, OF_FLOATS)
            || name.strip_suffix('f').is_some_and(|it| is_among(it, OF_FLOATS)) =>
        {
            NO_FLOATS
        }
        _ if is_among(name, OF_64_BITS) => NO_64_BITS,
        _ if is_among(name, OF_FUNCTION_POINTERS) => NO_FUNCTION_POINTERS,
        _ if is_among(name, OF_VARIADICS) => NO_VARIADICS,
        _ if is_among(name, ABSENT) => "the bundled library does not have it",
        _ if name.starts_with("__builtin_") => return Some(gnu_extension(&format!("`{name}` is"))),
        _ => {
            let (header, _) = HEADERS.iter().find(|(_, text)| offers(text, name))?;
            return Some(format!("`{name}` is not declared; it needs `#include <{header}>`"));
        }
    };
    Some(format!("`{name}` is not supported: {reason}"))
}
