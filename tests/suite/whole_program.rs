//! `-O3`, and the traffic that the shared passes must not leave.

use crate::native::native;
use crate::support::{Finished, Scratch, check_against, files_in, options, quadc, run};
use quadc::OptLevel::{O2, O3};
use quadc::Program;
use rstest::rstest;
use serde_json::{Value, json};
use std::fs;

fn on_source(source: &str, command: &str, flags: &str) -> Finished {
    let scratch = Scratch::new();
    quadc(&format!("{command} {} -O3 {flags}", scratch.file("test.c", source)))
}

/// Each program's comment says why its bound can be met.
#[test]
fn needless_traffic_is_gone() {
    for row in fs::read_to_string("tests/traffic/most.tsv").unwrap().lines().skip(1) {
        let [file, flags, most] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let result = quadc(&format!("run tests/traffic/{file} {flags} --format json")).json();
        assert_eq!(result["exit_code"], 0, "{file}");
        let traffic = result["traffic"].as_u64().unwrap();
        assert!(traffic <= most.parse().unwrap(), "{file}: {traffic}");
    }
}

#[test]
fn no_program_is_much_worse_than_at_o2_with_its_best_convention() {
    for path in files_in("programs", "c") {
        let traffic = |level, callee_saved| {
            run(&Program::load(&[&path], &options(level, callee_saved)).unwrap(), "mincut", 8)
                .counts
                .traffic
        };
        let best = (0..6).map(|callee_saved| traffic(O2, callee_saved)).min().unwrap();
        assert!(traffic(O3, 0) * 100 <= best * 105, "{path:?}");
    }
}

/// In each, a load or a store must not move to where it would be cheaper.
#[rstest]
#[case::null_behind_a_guard(
    "int sum(int *p, int n) { int s = 0; for (int i = 0; i < n; i++) if (p) s += *p; return s; }
     int main(void) { int x = 2; return sum(0, unknown) + sum(&x, unknown) + sum(unknown ? 0 : &x, 9); }"
)]
#[case::a_call_that_ends_the_run(
    "void exit(int);
     void check(int *p) { if (!p) exit(7); }
     void (*volatile checker)(int *) = check;
     int main(void) { int *p = unknown ? 0 : (int *)&checker, s = 0; for (int i = 0; i < unknown; i++) checker(p), s += *p; return s; }"
)]
#[case::one_call_passes_overlapping_arrays(
    "int a[8] = {1, 2, 3}, b[8];
     void add(int *out, int *in, int n) { for (int i = 0; i < n; i++) *out += in[i]; }
     int main(void) { add(b, a, unknown); add(a + unknown - 3, a, unknown); return a[2] + b[0]; }"
)]
#[case::a_service_reads_and_writes(
    "int printf(const char *, ...), sscanf(const char *, const char *, ...);
     char text[4]; int number[1];
     int main(void) {
       for (int i = 0; i < unknown; i++) text[0] = '1' + i, printf(\"%s\", text), number[0]++, sscanf(text, \"%d\", number);
       return number[0];
     }"
)]
#[case::a_pointer_that_went_through_text(
    "int sprintf(char *, const char *, ...), sscanf(const char *, const char *, ...);
     int x[1]; char text[32];
     int main(void) {
       int *p; sprintf(text, \"%p\", (void *)x); sscanf(text, \"%p\", (void **)&p);
       for (int i = 0; i < unknown; i++) x[0] += 2, *p *= 2;
       return x[0];
     }"
)]
#[case::each_call_has_its_own_frame(
    "int down(int *above, int n) { int own = n; for (int i = 0; i < 2; i++) own += *above, *above += 1; return n ? down(&own, n - 1) + own : own; }
     int main(void) { int x = 1; return down(&x, unknown) & 127; }"
)]
#[case::an_address_rebuilt_from_its_bits(
    "int x[1], y[1];
     int main(void) {
       word from = (word)x, to = 0;
       for (int i = 0; i < 8 * sizeof from - 5 + unknown; i++) if (from >> i & 1) to |= (word)1 << i;
       int *p = unknown ? (int *)to : y;
       for (int i = 0; i < unknown; i++) x[0] += 2, *p *= 2;
       return x[0];
     }"
)]
#[case::an_address_relative_to_another_object(
    "char base[4], other[4];
     volatile word distance;
     int main(void) {
       distance = (word)other - (word)base;
       for (int i = 0; i < unknown; i++) other[0] += 2, *(char *)((word)base + distance) *= 2;
       return other[0];
     }"
)]
#[case::a_distance_from_static_initialisers(
    "int base[4], other[4];
     static word from = (word)base, to = (word)other;
     int main(void) { other[0] = 1; *(int *)((char *)base + (to - from)) = 2; return other[0]; }"
)]
#[case::a_pointer_with_more_targets_than_a_set_holds(
    "#define FIVE(f, n) f(n##0) f(n##1) f(n##2) f(n##3) f(n##4)
     #define ALL(f) FIVE(f, 1) FIVE(f, 2) FIVE(f, 3) FIVE(f, 4) FIVE(f, 5) FIVE(f, 6)
     #define DECLARE(n) int a##n[1];
     #define CHOOSE(n) if (unknown * 12 + 4 == n) p = a##n;
     ALL(DECLARE)
     int main(void) {
       int *p = 0; ALL(CHOOSE)
       for (int i = 0; i < unknown; i++) a64[0] += 2, *p *= 2;
       return a64[0];
     }"
)]
#[case::a_pointer_moved_by_as_much_as_realloc_moved_its_block(
    "void *calloc(word, word), *realloc(void *, word);
     int main(void) {
       int *old = calloc(4, 4), *at = old + 1, *wall = calloc(4, 4), *new = realloc(old, 4000);
       at += new - old;
       for (int i = 0; i < unknown; i++) new[1] += 2, *at *= 2;
       return new[1] + *wall;
     }"
)]
#[case::a_long_jump_out_of_a_constructor(
    "#include <setjmp.h>
     void *calloc(word, word);
     jmp_buf back;
     int *volatile seen;
     int *make(int n) { int *p = calloc(1, 4); *p = n; if (n > 6) ++*seen, longjmp(back, 1); return p; }
     int main(void) {
       if (setjmp(back)) return *seen;
       int *first = seen = make(unknown);
       for (int i = 0;; i++) *first += *make(i);
     }"
)]
#[case::subscripts_and_pointers_that_leave_a_member(
    "struct { int before, items[4], after; } s, *volatile chosen = &s;
     int main(void) {
       __typeof__(chosen) p = chosen;
       int *end = &p->items[unknown - 1], n = unknown - 1;
       for (int i = 0; i < n; i++) p->after += 2, *end *= 2, p->items[i]++, end[-1] += p->after, *(p->items + n) += 1;
       return p->after + p->items[3];
     }"
)]
fn memory_keeps_its_meaning(#[case] source: &str) {
    let source = format!("typedef __SIZE_TYPE__ word;\nvolatile int unknown = 5;\n{source}");
    let program = Program::from_source("test.c", &source, &options(O3, 0)).unwrap();
    check_against(program, &[3, 16], &native(&source)).unwrap_or_else(|fault| panic!("{fault}"));
}

#[test]
fn inlining_keeps_the_tail_calls_of_a_recursion() {
    let source = "volatile int unknown = 1;
        int pick(int n) { int a[2] = {n, 1}; return a[unknown]; }
        int odd(int n);
        int even(int n) { return n ? odd(n - pick(n)) : 7; }
        int odd(int n) { return n ? even(n - pick(n)) : 9; }
        int main(void) { return even(20000000); }";
    assert_eq!(on_source(source, "run", "").status, 7);
}

/// `leaf` runs once, but inlined it would put 160 words of slots in each of 1,000 frames.
#[test]
fn inlining_does_not_swell_the_frames_of_a_recursion() {
    let reads: String = (0..80).map(|n| format!("double x{n} = port; ")).collect();
    let writes: String = (0..80).map(|n| format!("port = x{n}; ")).collect();
    let source = format!(
        "volatile double port; volatile int depth = 1000; int seen;
         static int leaf(void) {{ {reads}{writes}return 1; }}
         static int walk(int n) {{
           if (n == 0) return leaf();
           int below = walk(n - 1);
           seen ^= below;
           return below / 2 + 1;
         }}
         int main(void) {{ return walk(depth); }}"
    );
    assert_eq!(on_source(&source, "run", "--max-stack 10000").status, 1);
}

#[test]
fn a_load_does_not_pass_a_recursive_call_that_ends_the_run() {
    let source = "function f(n, p) int {
          if n == 0 goto stop
          m = n - 1
          x = f(m, p)
          y = [p]
          return x + y
        stop: @exit(7)
        }
        function main() int {
          p = @getchar()
          return f(3, p)
        }";
    let scratch = Scratch::new();
    assert_eq!(quadc(&format!("run {} -O3", scratch.file("test.tac", source))).status, 7);
}

#[test]
fn a_loop_whose_bound_a_call_changes_is_not_unrolled() {
    let source = "int printf(const char *, ...); int n;
        int more(int d) { n += d; return d ? more(d - 1) * 2 - n : 0; }
        int main(void) { n = 3; for (int i = 0; i < n; i++) printf(\"again\"), more(i < 4 ? 2 : 0); return 0; }";
    assert_eq!(on_source(source, "compile", "--emit tac").stdout.matches("@print(").count(), 1);
}

const INLINED: &str = "tests/stored/3/inlined.c";

#[test]
fn inlined_code_counts_for_its_own_function_and_line() {
    let result = quadc(&format!("run {INLINED} -O3 --format json")).json();
    let find = |list: &str, key: &str, value: Value| {
        result[list].as_array().unwrap().iter().find(|it| it[key] == value).unwrap().clone()
    };
    // `add` stores five times, on line 7.
    let add = find("by_function", "function", json!("add"));
    assert_eq!((&add["stores"], &add["inlined_into"]), (&json!(5), &json!(["main"])));
    assert_eq!(find("by_line", "line", json!(7))["stores"], 5);
}

#[test]
fn explain_follows_a_function_into_its_caller() {
    let result = quadc(&format!("explain {INLINED} -O3 -f add"));
    assert!(result.stdout.contains("every call of add is inlined, so this is main"), "{result:?}");
    on_source(
        "int unused(void) { return 1; } int main(void) { return 0; }",
        "explain",
        "-f unused",
    )
    .fails_with(1, &["-O3 leaves no code of `unused`"]);
}

#[test]
fn a_trap_names_the_inlined_function() {
    on_source("volatile int zero;\nint share(int n) { return n / zero; }\nint main(void) { return share(4); }", "run", "")
        .fails_with(125, &["test.c:2: trap in `share`, inlined into `main`"]);
}

#[test]
fn a_static_that_is_set_is_no_constant() {
    let source = "int x = 3; long long wide = 1; int main(void) { return x + (wide >> 32); }";
    assert_eq!(on_source(source, "run", "--set x=40,wide=8589934592").status, 42);
    // A listing has the constant in its code, and says so.
    let scratch = Scratch::new();
    let listing = scratch.file("folded.quad", on_source(source, "compile", "").stdout);
    quadc(&format!("run {listing} --set x=40")).fails_with(125, &["it is const"]);
}

/// Inlining all of it would make 2⁴⁰ copies.
#[test]
fn growth_is_bounded() {
    let mut source = String::from("volatile int v; int f0(int x) { return x + v; }\n");
    for n in 1..=40 {
        source += &format!("int f{n}(int x) {{ return v ? f{0}(x) ^ f{0}(x + 1) : x; }}\n", n - 1);
    }
    let listing =
        on_source(&(source + "int main(void) { return f40(v); }"), "compile", "--emit tac");
    let instructions = listing.stdout.lines().filter(|line| line.starts_with("  ")).count();
    assert!((300..3500).contains(&instructions), "{instructions}");
}

#[test]
fn the_tac_after_any_pass_runs_alike_and_the_last_is_what_allocators_get() {
    let compile = |flags: &str| quadc(&format!("compile {INLINED} -O3 -k 4 {flags}"));
    let all = compile("--after all").stdout;
    let headings = all.lines().filter_map(|line| line.strip_prefix("// after "));
    let passes: Vec<&str> = headings.map(|it| it.trim_end_matches(": no change")).collect();
    assert_eq!(passes[0], "input");
    assert!(passes.contains(&"inline.1") && passes.contains(&"promote"), "{passes:?}");

    let scratch = Scratch::new();
    for pass in &passes {
        let file = scratch.file("after.tac", compile(&format!("--after {pass}")).stdout);
        assert_eq!(quadc(&format!("run {file}")).stdout, "-4 9\n", "{pass}");
    }
    let has_call = |pass: &str| {
        let tac = compile(&format!("--after {pass}")).stdout;
        tac.lines().any(|line| line.starts_with("  ") && line.contains("= rise("))
    };
    assert_eq!([has_call("constants"), has_call("inline")], [true, false]);
    let last = format!("--after {}", passes[passes.len() - 1]);
    assert_eq!(compile(&last).stdout, compile("--emit tac").stdout);
    compile("--after inlin")
        .fails_with(2, &["no pass `inlin` at -O3", "there are input, ordinary"]);
}
