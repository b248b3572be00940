//! Absurd input ends in a result or a message, within 2 GiB.
#![cfg(target_os = "linux")]

use crate::support::{Finished, QUADC, Scratch, finish, quadc};
use rstest::rstest;
use std::process::Command;

fn run_capped(source: &str, flags: &str) -> Finished {
    let scratch = Scratch::new();
    let script = format!(
        "ulimit -v 2097152 && exec {QUADC} run {} {flags}",
        scratch.file("absurd.c", source)
    );
    // Each thread reserves address space, which the cap counts though it is never touched.
    finish(Command::new("sh").args(["-c", &script]).env("RAYON_NUM_THREADS", "2"), b"")
}

fn main_with(body: &str) -> String {
    format!("int x = 1; int main(void) {{ {body} }}")
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

fn doubling_macro(body: impl Fn(usize) -> String) -> String {
    let levels: String =
        (1..=40).map(|level| format!("#define M{level}(x) {}\n", body(level - 1))).collect();
    format!("#define M0(x) x\n{levels}int M40(a);")
}

#[rstest]
#[case::parentheses(main_with(&format!("return {};", nested("(", "1", ")", 200_000))), "brackets nest deeper than the limit")]
#[case::blocks(main_with(&nested("{", "", "}", 200_000)), "brackets nest deeper than the limit")]
#[case::sum(main_with(&format!("return {}x;", "x + ".repeat(200_000))), "operators nest deeper than the limit")]
#[case::negations(main_with(&format!("return {}x;", "!".repeat(200_000))), "operators nest deeper than the limit")]
#[case::else_ifs(main_with(&("if (x) x++; else ".repeat(200_000) + ";")), "statements nest deeper than the limit")]
#[case::pointers(format!("int {}p;", "*".repeat(200_000)), "over the limit of 256 parts")]
#[case::condition(format!("#if {}\n#endif", nested("(", "1", ")", 200_000)), "nests deeper than the limit")]
#[case::macro_doubles(doubling_macro(|it| format!("M{it}(x) M{it}(x)")), "macro expansion is over the limit")]
#[case::token_doubles(doubling_macro(|it| format!("M{it}(x##x)")), "macro expansion is over the limit")]
#[case::macro_arguments(format!("#define F(x) x\nint {};", nested("F(", "a", ")", 200_000)), "macro expansion is over the limit")]
#[case::includes_itself("#include \"absurd.c\"".into(), "includes nest deeper than the limit")]
#[case::endless_file("#include \"/dev/zero\"".into(), "over the file size limit")]
#[case::array("int a[2000000000];".into(), "over the data size limit")]
#[case::arrays("int a[50000000], b[50000000];".into(), "over the data size limit")]
#[case::frame(main_with("int a[50000000], b[50000000]; return a[x] + b[x];"), "--max-stack")]
#[case::recursion(main_with("return 1 + main();"), "--max-stack")]
#[case::endless_loop(main_with("for (;;) {}"), "--max-steps")]
#[case::output(main_with("for (;;) printf(\"%2000000000d\", 1);"), "--max-output")]
#[case::digits(main_with("printf(\"%.2000000000f\", 1.0);"), "--max-output")]
#[case::file_with_a_hole(
    main_with("int f = tmpfile(); fseek(f, 2000000000, 0); fputc(1, f);"),
    "--max-output"
)]
#[case::many_files(
    main_with("for (char name[16];; x++) sprintf(name, \"%d\", x), fclose(fopen(name, \"w\"));"),
    "--max-output"
)]
#[case::pointer_recursion("int main(void); int f(int (*g)()) { return 1 + g(g); } int main(void) { return f(f); }".into(), "--max-stack")]
fn a_limit_is_named(#[case] source: String, #[case] message: &str) {
    run_capped(&source, "--max-steps 100000000 --max-output 100000").fails_with(125, &[message]);
}

#[rstest]
#[case::parentheses(main_with(&format!("return {};", nested("(x + ", "0", ")", 1990))), 1990)]
#[case::sum(main_with(&format!("return {}x;", "x + ".repeat(19_990))), 19_991)]
#[case::wide_sum(main_with(&format!("long long y = x; return {}y;", "y + ".repeat(19_990))), 19_991)]
#[case::float_sum(main_with(&format!("float y = x; return {}y;", "y + ".repeat(19_990))), 19_991)]
#[case::assignments(main_with(&format!("int y; return {}x;", "y = ".repeat(19_990))), 1)]
#[case::else_ifs(main_with(&("if (!x) x++; else ".repeat(19_990) + "return 7;")), 7)]
#[case::loops(main_with(&("while (x) ".repeat(300) + "x--; return 5;")), 5)]
#[case::data("int a[60000000]; int main(void) { return ++a[59999999]; }".into(), 1)]
fn what_is_just_within_the_limits_runs(#[case] source: String, #[case] exit_code: i32) {
    assert_eq!(run_capped(&source, "--format json").json()["exit_code"], exit_code);
}

/// Each call of `walk` has room for about 800 words, so only one of its objects can count.
#[rstest]
#[case::blocks(
    "if (n & 1) { char a[3000]; use(a); } else if (n & 2) { char b[3000]; use(b); }
     else { char c[3000]; use(c); }"
)]
#[case::results_and_arguments("use(make().bytes); use(make().bytes); take(big); take(big);")]
#[case::arguments_in_one_statement("take(big), take(big), take(big);")]
#[case::literals("{ use((char[3000]){1}); } { use((char[3000]){2}); }")]
fn objects_that_never_exist_together_share_the_stack(
    #[case] statements: &str,
    #[values(0, 1, 2, 3)] level: u8,
) {
    let source = format!(
        "struct big {{ char bytes[3000]; }} big;
         void touch(char *p) {{ *p = 1; }}
         void (*volatile use)(char *) = touch;
         struct big make(void) {{ return big; }}
         void take(struct big copy) {{ use(copy.bytes); }}
         int walk(int n) {{ if (n == 0) return 0; {statements} return walk(n - 1) + 1; }}
         int main(void) {{ return walk(100); }}"
    );
    let scratch = Scratch::new();
    let file = scratch.file("walk.c", source);
    assert_eq!(quadc(&format!("run {file} -O{level} --max-stack 80000")).status, 100);
}
