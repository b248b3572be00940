use quadc_midend::tac::{parse, verify};
use rstest::rstest;

#[rstest]
#[case("x = a +", "1:8: expected a number on this line")]
#[case(
    "x = a + b * c",
    "1:11: expected one kind of operator, and a new line for another, found `*`"
)]
#[case(
    "x = a && b",
    "1:7: expected `&`, `|` or a branch, since nothing short-circuits, found `&&`"
)]
#[case(
    "x = a%2",
    "1:6: expected a space after `%`, to tell a remainder from a temporary, found `%2`"
)]
#[case("x = *p", "1:5: a load through `p` is written `[p]`")]
#[case("x = 1\ngoto nowhere", "2:6: there is no label `nowhere`")]
#[case("l: x = 1\nl: y = 2", "2:1: this label is defined twice")]
#[case("x = a[1]", "1:5: `a` is not declared as `data` or `local`")]
#[case("x = g(1)", "1:5: there is no function `g`")]
#[case("x =\u{a0}1", "1:4: unexpected character `\u{a0}` (U+00A0), a no-break space")]
#[case("function f() {\nreturn", "1:14: this `{` is never closed")]
#[case(".format 4\nx = 1", "1:9: this quadc reads formats 1 to 3 only")]
#[case("// nothing", "1:1: the file has no code")]
fn a_syntax_error_has_a_place_and_a_cause(#[case] text: &str, #[case] message: &str) {
    assert_eq!(parse("test.tac", text).unwrap_err().to_string(), message);
}

#[rstest]
#[case(
    "function f(c) {\nif c goto l\nx = 1\nl: return x\n}",
    4,
    "`x` may be read before it is assigned"
)]
#[case("function f(a) {\nf()\n}", 2, "`f` takes 1 arguments, not 0")]
#[case("function f() {\nx = f()\n}", 2, "there is no result to assign")]
#[case("function f(c) {\nif c goto l\nreturn 1\nl: return\n}", 4, "returns a value elsewhere")]
#[case("function f(i) {\nlocal a[4]\nx = a[i]\n}", 3, "a local array takes no index")]
#[case("function f(a, a) {\nreturn\n}", 2, "parameters must be distinct")]
fn the_verifier_names_the_broken_rule(
    #[case] text: &str,
    #[case] line: u32,
    #[case] message: &str,
) {
    let error = verify(&parse("test.tac", text).unwrap()).unwrap_err();
    assert!(error.position.line == line && error.message.contains(message), "{error:?}");
}
