//! What each pass leaves of a small function. That the passes keep a program's meaning is tested
//! on whole programs, against gcc.

use crate::module;
use quadc_midend::passes::OptLevel::{self, O0, O1, O2};
use rstest::rstest;

/// The instructions and labels, with `;` between them.
fn optimised(text: &str, level: OptLevel) -> String {
    let printed = module(&text.replace("; ", "\n"), level).to_string();
    let body = printed.lines().skip_while(|line| *line != "L0:").skip(1).map(str::trim);
    body.filter(|line| !line.starts_with(['.', '}'])).collect::<Vec<_>>().join("; ")
}

#[rstest]
#[case::nothing_at_o0(O0, "a = 2; b = a * 3; return b", "a = 2; b = a * 3; return b")]
#[case::constants(O1, "a = 2; b = a * 3; return b", "return 6")]
#[case::copies(O1, "b = a; c = b + b; return c", "c = a + a; return c")]
#[case::dead_code(O1, "b = a * a; c = 1 / a; return a", "c = 1 / a; return a")]
#[case::decided_branch(O1, "c = 0; if c goto l; return a; l: return 1", "return a")]
#[case::address_modes(
    O1,
    "data t[9]; j = i + 2; p = j + &t; x = [p]; return x",
    "x = t[i + 2]; return x"
)]
#[case::redundant_load(O2, "x = [p]; y = [p]; z = x - y; return z", "return 0")]
#[case::forwarded_store(O2, "[p] = a; x = [p]; return x", "[p] = a; return a")]
#[case::possible_alias(
    O2,
    "[p] = 1; [q] = 2; x = [p]; return x",
    "[p] = 1; [q] = 2; x = [p]; return x"
)]
#[case::volatile(
    O2,
    "x = [p]:volatile; y = [p]:volatile; return y",
    "x = [p]:volatile; y = [p]:volatile; return y"
)]
#[case::dead_store(O2, "[p] = 1; [p] = 2", "[p] = 2; return")]
#[case::scalars(
    O2,
    "local v[2]; v[0] = a; v[1] = 5; x = v[0]; y = v[1]; z = x + y; return z",
    "z = a + 5; return z"
)]
fn straight_code(#[case] level: OptLevel, #[case] before: &str, #[case] after: &str) {
    assert_eq!(optimised(before, level), after);
}

/// The first block that ends in a branch and follows the entry.
fn loop_body(code: &str) -> &str {
    code.split("; L").skip(1).find(|block| block.contains("if ")).unwrap()
}

#[test]
fn a_loop_tests_at_its_bottom() {
    let code =
        optimised("i = 0; top: if i >= 9 goto end; [i] = i; i = i + 1; goto top; end: return", O1);
    assert!(loop_body(&code).starts_with("1:; [i] = i; i = i + 1; %1 = i >= 9; if"), "{code}");
}

#[test]
fn a_loop_loads_its_invariant_and_stores_its_sum_outside() {
    let text = "data sum[1], step[1]; top: s = sum[0]; d = step[0]; s = s + d; sum[0] = s; n = n - 1; if n goto top";
    let code = optimised(text, O2);
    assert!(!loop_body(&code).contains('[') && code.contains("sum[0] = "), "{code}");
}

#[test]
fn tail_recursion_becomes_a_loop() {
    let text = "function gcd(a, b) int {; if b goto more; return a; more: r = a % b; x = gcd(b, r); return x; }";
    assert!(optimised(text, O1).contains("gcd(") && !optimised(text, O2).contains("gcd("));
}
