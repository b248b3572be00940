//! Reading the machine: the short syntax, and traces of a run.

use crate::support::{Scratch, files_in, quadc};
use rstest::rstest;
use serde_json::{Value, json};

#[test]
fn the_short_syntax_reads_back_as_the_same_program() {
    let files = [
        files_in("programs", "c"),
        files_in("tests/c", "c"),
        files_in("programs/exercises", "tac"),
    ];
    for path in files.concat() {
        let compile = |syntax| {
            quadc(&format!("compile {} -k 3 -O0 --syntax {syntax}", path.display())).stdout
        };
        let short = compile("short");
        assert!(!short.contains("Register("), "{path:?}");
        assert_eq!(
            quadc_vm::parse_listing("s.quad", &short).unwrap().to_string(),
            compile("scala")
        );
    }
}

#[rstest]
#[case("r3 = r1 * r2", "Quad(Register(3), Mul, Register(1), Register(2))")]
#[case("store [sp+1], r3", "Move(IndirectOffset(62, 1), Register(3))")]
#[case("load r1, [x]", "Move(Register(1), Memory(x))")]
#[case("load r1, [&sp]", "Move(Register(1), Memory(sp))")]
#[case("load r1, [r2+a-1]", "Move(Register(1), IndirectOffset(2, a-1))")]
#[case("load r1, u8[4*sp+5]", "Move(Register(1), Byte(62, 5))")]
#[case("load f32, f32[r2]", "Move(Float(32), FloatAt(2, 0))")]
#[case("store ihalf[r2+2*a], -1", "Move(SignedHalf(2, 2*a), Immediate(-1))")]
#[case("r1 = &(4*a+1) add4 r2", "Quad(Register(1), Add4, Immediate(4*a+1), Register(2))")]
#[case("[x] = [r1] - -2", "Quad(Memory(x), Sub, Indirect(1), Immediate(-2))")]
#[case("f1 = f2 fmul 0.5", "Quad(Float(1), FMul, Float(2), Real(0.5))")]
#[case("f1 = fromint(r1)", "Unary(Float(1), FromInt, Register(1))")]
#[case("ifz r1 goto -7", "BranchIfZero(1, -7)")]
#[case("call *link", "JumpSubroutineIndirect(63)")]
fn both_syntaxes_say_the_same(#[case] short: &str, #[case] scala: &str) {
    let [a, b] = [short, scala].map(|text| quadc_vm::parse_listing("test.quad", text).unwrap());
    assert_eq!(a, b);
    assert_eq!(b.listing(quadc_vm::Syntax::Short).instruction(0).to_string(), short);
}

#[rstest]
#[case("goto nowhere", "1:6: no label or function is named `nowhere`")]
#[case("load [x], r1", "`load` writes a register")]
#[case("load r1, u8[sp+1]", "write `4*sp`")]
#[case("r1 = r2 ** r3", "1:10: expected a register, or memory in brackets")]
#[case("a: return\na: return", "2:1: this label is defined twice")]
fn a_bad_short_instruction_names_its_place(#[case] text: &str, #[case] message: &str) {
    let scratch = Scratch::new();
    quadc(&format!("run {}", scratch.file("bad.quad", text))).fails_with(125, &[message]);
}

fn column(steps: &Value, key: &str) -> Value {
    steps.as_array().unwrap().iter().map(|step| step[key].clone()).collect()
}

#[test]
fn a_trace_says_what_each_step_changed() {
    let scratch = Scratch::new();
    let listing = scratch.file(
        "count.quad",
        ".data a i32 2\nr1 = 2\nagain: r1 = r1 - 1\nstore [r1+a], 7\nif r1 > 0 goto again\n\
         store u8[4*sp-3], 300\nargument(&(4*a))\nscan(\"%hd\")\nhalt(r1)",
    );
    let flags = format!("--trace --syntax short --input {}", scratch.file("input", "5"));
    let trace = &quadc(&format!("run {listing} {flags} --format json")).json()["trace"];
    let changes = json!([
        ["r1 = 2"],
        ["r1 = 1"],
        ["[a+1] = 7"],
        [],
        ["r1 = 0"],
        ["[a] = 7"],
        [],
        ["[sp-1] at byte 1 = 44"],
        [],
        ["[a] = (2 bytes)"],
        [],
    ]);
    assert_eq!(column(trace, "changes"), changes);
    assert_eq!([&trace[3]["jumped"], &trace[6]["jumped"]], [true, false]);
    let lines = quadc(&format!("run {listing} {flags} --trace-steps 2..3")).stderr;
    let words: Vec<Vec<&str>> =
        lines.lines().take(3).map(|it| it.split_whitespace().collect()).collect();
    assert_eq!((words[0][0], words[1][0], words[2][0]), ("2", "3", "kind"));
}

#[test]
fn a_trace_can_keep_to_a_function_and_changes_no_count() {
    let run = |flags: &str| quadc(&format!("run examples/leaf.c --format json {flags}")).json();
    let (plain, traced) = (run(""), run("--trace-function weigh"));
    let own = plain["by_function"].as_array().unwrap().iter().find(|it| it["function"] == "weigh");
    assert_eq!(own.unwrap()["instructions"], traced["trace"].as_array().unwrap().len());
    for other in [traced, run("--trace-steps ..50")] {
        assert_eq!(
            (&other["by_line"], &other["exit_code"]),
            (&plain["by_line"], &plain["exit_code"])
        );
    }
    quadc("run examples/leaf.c --trace-function wiegh").fails_with(2, &["did you mean `weigh`?"]);
}

#[test]
fn traffic_by_variable_names_what_was_spilled() {
    let command = "run programs/exercises/power.tac -k 3 --alloc color --by variable --format csv";
    assert_eq!(
        quadc(command).stderr.lines().skip(1).collect::<Vec<_>>(),
        ["main,saved,1,1,2,0,0,2,0"]
    );
}
