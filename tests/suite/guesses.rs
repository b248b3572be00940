//! The guessed frequencies: their rules, their hedge, and `odds`, which fits them.

use crate::support::{Scratch, quadc};
use rstest::rstest;
use serde_json::Value;
use std::fs;

/// Each program's comment says what wrong guess it would pay for.
#[test]
fn no_guess_puts_traffic_into_a_hot_loop() {
    for row in fs::read_to_string("tests/guesses/most.tsv").unwrap().lines().skip(1) {
        let [file, flags, most] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let result = quadc(&format!("run tests/guesses/{file} {flags} --format json")).json();
        let traffic = result["allocator_traffic"].as_u64().unwrap();
        assert!(traffic <= most.parse().unwrap(), "{file}: {traffic}");
    }
}

const PRELUDE: &str = "#include <stdlib.h>
    volatile int x; int seen;
    void mark(void) { seen++; }
    __attribute__((cold)) void rarely(void) { seen--; }
    void stop(void) { exit(1); }
    void fail(void) { seen = 0; stop(); }";

/// The lines of `explain` for a `main` with this body.
fn explained(body: &str, flags: &str) -> Vec<Value> {
    let scratch = Scratch::new();
    let file = scratch.file("test.c", format!("{PRELUDE}\nint main(void) {{ {body} return 0; }}"));
    let result = quadc(&format!("explain {file} {flags} --format json")).json();
    result["code"].as_array().unwrap().clone()
}

/// How often the call of `mark` is guessed to run, for each call of `main`.
fn frequency_of_mark(lines: &[Value]) -> f64 {
    let call = lines.iter().find(|line| line["code"].as_str().unwrap().contains("mark("));
    call.expect("the body calls it")["frequency"].as_f64().unwrap()
}

fn reasons(lines: &[Value]) -> String {
    lines.iter().map(|line| line["guess"]["reasons"].to_string()).collect()
}

#[rstest]
#[case("if (__builtin_expect(x, 0)) mark();", "does not expect")]
#[case("if (!__builtin_expect(x, 1)) mark();", "does not expect")]
#[case("if (__builtin_expect(!!(x != 3), 1)) seen = 2; else mark();", "does not expect")]
#[case("if (__builtin_expect(x > 1 || x < -1, 0)) mark();", "does not expect")]
#[case("if (x) { mark(); rarely(); }", "marked cold")]
#[case("if (x) { mark(); abort(); }", "a failure")]
#[case("if (x) { mark(); fail(); }", "a failure")]
fn a_rare_way_is_known_and_its_rule_is_named(
    #[case] body: &str,
    #[case] reason: &str,
    #[values("-O1", "-O2")] level: &str,
) {
    let lines = explained(&format!("{body} seen += x;"), level);
    assert!(frequency_of_mark(&lines) < 0.15, "{}", frequency_of_mark(&lines));
    assert!(reasons(&lines).contains(reason), "{}", reasons(&lines));
}

#[test]
fn an_expected_way_is_likely() {
    let lines = explained("if (__builtin_expect(x == 3, 1)) mark(); seen += x;", "");
    assert!(frequency_of_mark(&lines) > 0.9);
}

#[test]
fn a_loop_that_counts_is_guessed_exactly() {
    let lines = explained("for (int i = 3; i < 77; i += 2) mark();", "");
    assert_eq!(frequency_of_mark(&lines).round(), 37.0);
}

#[test]
fn a_loop_behind_guards_runs_as_often_as_its_function() {
    let guards = "if (x > 1) return 1; if (x > 2) return 2; if (x == 3) return 3;".repeat(8);
    let lines = explained(&format!("{guards} do mark(); while (x);"), "");
    assert!(frequency_of_mark(&lines) > 0.99, "{}", frequency_of_mark(&lines));
    assert!(reasons(&lines).contains("as a hedge"));
}

#[test]
fn a_profile_leaves_nothing_to_guess() {
    let lines = explained("if (x) mark();", "--profile");
    assert!(lines.iter().all(|line| line["guess"].is_null()));
}

/// Of 1,000 trips, so many find a negative value.
fn with_negatives(count: u32) -> String {
    format!(
        "volatile int x, seen;
         int main(void) {{
           for (int i = 0; i < 1000; i++) {{ x = i - {count}; if (x < 0) seen = 1; else seen = 2; }}
           return 0;
         }}"
    )
}

fn fitted(result: &Value, rule: &str) -> Option<f64> {
    let rules = result["rules"].as_array().unwrap();
    rules.iter().find(|it| it["rule"] == rule).unwrap()["fitted"].as_f64()
}

#[test]
fn odds_fits_the_share_that_a_program_has_and_pools_several() {
    let scratch = Scratch::new();
    let fit = |name: &str, count| {
        let (file, pool) = (scratch.file(name, with_negatives(count)), scratch.path("pool.json"));
        quadc(&format!("odds {file} --pool {pool} --format json")).json()
    };
    let is_near =
        |result, share: f64| (fitted(result, "is-negative").unwrap() - share).abs() < 0.02;

    let one = fit("most.c", 800);
    assert!(is_near(&one, 0.8), "{one}");
    assert_eq!(fitted(&one, "fails"), None);

    let both = fit("few.c", 400);
    assert!(both["programs"] == 2 && is_near(&both, 0.6), "{both}");
}

#[test]
fn odds_leaves_alone_a_file_that_is_no_pool() {
    let scratch = Scratch::new();
    let (file, notes) = (scratch.file("a.c", with_negatives(1)), scratch.file("notes", "mine"));
    quadc(&format!("odds {file} --pool {notes}")).fails_with(1, &["notes", "is not a pool"]);
    assert_eq!(fs::read_to_string(notes).unwrap(), "mine");
}
