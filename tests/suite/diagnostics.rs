//! Bad C gets its cause and its place.

use crate::support::{Scratch, quadc};
use quadc::{Options, Program};
use rstest::rstest;

fn errors(source: &str) -> String {
    Program::from_source("bad.c", source, &Options::default())
        .err()
        .expect("it was accepted")
        .to_string()
}

/// The error must be at the `@`.
#[track_caller]
fn assert_refused(marked: &str, message: &str) {
    let before = &marked[..marked.find('@').unwrap()];
    let place = format!(
        "bad.c:{}:{}",
        before.split('\n').count(),
        before.rsplit('\n').next().unwrap().chars().count() + 1
    );
    let found = errors(&marked.replacen('@', "", 1));
    assert!(
        found.lines().next().unwrap().contains(message) && found.contains(&place),
        "{place}\n{found}"
    );
    assert_eq!(found.matches("Error").count(), 1, "{found}");
}

#[rstest]
#[case("@double x;", "floating point is not supported")]
#[case("int x = @1.5e3;", "floating point is not supported")]
#[case(
    "struct s { @float x; } v; int f(void) { return sizeof v; }",
    "floating point is not supported"
)]
#[case("#include <math.h>\nint f(void) { return @sqrt(4); }", "floating point is not supported")]
#[case("int f(void) { printf(@\"%f\", 1); }", "floating point is not supported")]
#[case("@unsigned long long x;", "64-bit integers are not supported")]
#[case("#include <stdint.h>\n@int64_t x;", "64-bit integers are not supported")]
#[case("int f(int x) { return x * @3000000000; }", "64-bit integers are not supported")]
#[case("struct s { int bit @: 1; };", "bit-fields are not supported")]
#[case("int (*@callback)(int);", "function pointers are not supported")]
#[case("int g(void); int f(void) { return @g != 0; }", "function pointers are not supported")]
#[case("int @sum(int n, ...) { return n; }", "defining variadic functions is not supported")]
#[case("int f(int n) { int a[@n]; }", "variable-length arrays are not supported")]
#[case("int f(void) { return @({ 1; }); }", "a statement expression is a GNU extension")]
#[case("int f(int x) { return x @?: 1; }", "is a GNU extension")]
#[case("int f(int x) { switch (x) case @1 ... 3: return 1; }", "a range is a GNU extension")]
#[case("void f(void) { @asm(\"nop\"); }", "inline assembly is a GNU extension")]
#[case("void *f(void *p) { return @p + 1; }", "arithmetic on `void *` is a GNU extension")]
#[case(
    "struct __attribute__((@packed)) s { int x; };",
    "the attribute `packed` is a GNU extension"
)]
#[case("int x = @L'a';", "wide characters")]
#[case("void f(char *s) { printf(@s); }", "the format must be a string literal")]
fn what_is_outside_the_subset_is_refused_by_name(#[case] source: &str, #[case] message: &str) {
    assert_refused(source, message);
}

#[rstest]
#[case("int f(void) {\n  return @1\n}", "expected `;` after `1`")]
#[case("int f(void) { return (1 + @); }", "expected an expression, found `)`")]
#[case("int f(void) { return 1@;", "expected `}` before the end of the file")]
#[case("int f(void) { @size_t n; }", "`size_t` is not a type that has been declared")]
#[case("int f(void) { return @x + x; }", "`x` is not declared")]
#[case("int f(void) { return @strlen(\"\"); }", "it needs `#include <string.h>`")]
#[case("int x; char @x;", "`x` was declared with another type")]
#[case("int f(int a) { return @f(); }", "`f` takes 1 argument, not 0")]
#[case(
    "int g(); int f(void) { return @g(1); } int g(int a, int b) { return a; }",
    "does not match the definition of `g`"
)]
#[case("int g(void); int f(void) { return @g(); }", "`g` is declared, but defined in no file")]
#[case("const int c = 1; void f(void) { @c = 2; }", "this is `const`")]
#[case("_Alignas(@3) int x;", "an alignment must be a power of two")]
#[case("@_Alignas(2) int x;", "`int` needs an alignment of at least 4")]
#[case("typedef @_Alignas(8) int t;", "`_Alignas` cannot go with `typedef`")]
#[case("void f(@_Alignas(8) int x);", "`_Alignas` is not allowed on a parameter")]
#[case("typedef int t __attribute__((aligned(8))); t @a[2];", "not a multiple of its alignment")]
#[case("int *p = @5;", "`int` cannot be converted to `int *` without a cast")]
#[case("int a[2] = {1, 2, @3};", "more initialisers than elements")]
#[case("void f(int x) { switch (x) { case 1: case @1:; } }", "this label is a duplicate")]
#[case("void f(void) { goto @end; }", "there is no label `end`")]
#[case("char *s = @\"open;", "this string is never closed")]
#[case("@/* open", "this comment is never closed")]
#[case("#@if 1\nint x;", "has no `#endif`")]
#[case("#@error not today", "#error not today")]
#[case("#include @\"absent.h\"", "cannot find `absent.h`")]
#[case("int x =@\u{a0}1;", "no-break space")]
fn a_mistake_is_put_in_words(#[case] source: &str, #[case] message: &str) {
    assert_refused(source, message);
}

#[test]
fn one_run_finds_several_errors() {
    assert_eq!(
        errors("int f(void) { return a; }\nfloat g;\nint h(void) { 1 +; return (2; }")
            .matches("Error")
            .count(),
        4
    );
    assert_eq!(errors("int f(void) { puts(“hi”); }").matches("curly double quote").count(), 2);
}

#[test]
fn an_error_in_a_macro_shows_the_header_and_the_use() {
    let scratch = Scratch::new();
    scratch.file("include/twice.h", "\n\n#define TWICE(x) (x + undefined)\n");
    let source =
        scratch.file("main.c", "#include <twice.h>\nint main(void) { return TWICE(1); }\n");
    let compiled = quadc(&format!("compile {source} -I {}", scratch.path("include")));
    compiled.fails_with(1, &["`undefined` is not declared", "twice.h:3:23", "main.c:2:25"]);
}

#[test]
fn every_standard_header_can_be_included() {
    let headers = "assert ctype errno float inttypes iso646 limits math stdarg stdbool stddef stdint stdio stdlib string time";
    let source: String = headers.split(' ').map(|name| format!("#include <{name}.h>\n")).collect();
    let program = Program::from_source(
        "all.c",
        &(source + "int main(void) { return 0; }"),
        &Options::default(),
    )
    .unwrap();
    assert_eq!(program.to_string().matches("function ").count(), 1);
}

#[rstest]
#[case("int zero; int main(void) {\n  return 1 / zero;\n}", "division by zero")]
#[case("struct s { int a, b; } *p; int main(void) {\n  return p->b;\n}", "null pointer")]
#[case("int a[1], far = 1 << 27; int main(void) {\n  return a[far];\n}", "out of range")]
#[case(
    "int *p = (int *)-2; int main(void) {\n  return *p;\n}",
    "byte address 4294967294 is out of range"
)]
#[case("#include <assert.h>\nint main(void) { assert(1 > 2); }", "assertion failed: 1 > 2")]
fn a_trap_names_its_line(#[case] source: &str, #[case] message: &str) {
    let scratch = Scratch::new();
    quadc(&format!("run {}", scratch.file("trap.c", source)))
        .fails_with(125, &["trap.c:2: trap in `main`", message]);
}
