//! The checker can fail: each test spoils a good allocation in one way.

use crate::{allocate, problem};
use quadc_midend::checker::check;
use quadc_midend::regalloc::{Allocation, Edit, Location, OpId, Problem, Reg, Step};

fn register(number: u8) -> Location {
    Reg::new(number).into()
}

fn op_on_line(problem: &Problem, line: u32) -> OpId {
    problem.ops().find(|(_, op)| op.origin.position.line == line).unwrap().0
}

/// The message for `memory`'s allocation, with the step on one line spoiled.
fn spoiled(text: &str, callee_saved: usize, line: u32, spoil: impl FnOnce(&mut Step)) -> String {
    let problem = problem(text, 3, callee_saved, None);
    let mut allocation = allocate("memory", &problem);
    spoil(&mut allocation[op_on_line(&problem, line)]);
    check(&problem, &allocation).unwrap_err().to_string()
}

/// Each variable in the register that `registers` gives it by name.
fn in_registers(problem: &Problem, registers: &[(&str, u8)]) -> Allocation {
    let allocation = Allocation::from_registers(problem, |var| {
        registers
            .iter()
            .find(|(name, _)| **name == *problem.variable(var).name)
            .map(|it| Reg::new(it.1))
    });
    check(problem, &allocation).unwrap();
    allocation
}

#[test]
fn a_wrong_register() {
    let message = spoiled("x = a - b\nreturn x", 0, 1, |step| step.uses.swap(0, 1));
    assert_eq!(message, "`a` is read from r2, which holds `b`; `a` is in slot 1 and r1");
}

#[test]
fn a_reload_missing_on_one_path() {
    let text = "function g() {\n}\nfunction f(a, b) {\nif b goto join\ng()\njoin: return a\n}";
    let problem = problem(text, 3, 0, None);
    let mut allocation = in_registers(&problem, &[("a", 1), ("b", 2)]);
    assert_eq!(allocation[op_on_line(&problem, 5)].after.drain(..).count(), 1);
    let error = check(&problem, &allocation).unwrap_err();
    assert_eq!(problem.op(error.op).origin.position.line, 6);
    assert!(
        error
            .message
            .starts_with("`a` is read from r1, which holds no value that is current on every path"),
        "{error}"
    );
}

#[test]
fn a_stale_home_at_a_return() {
    let message = spoiled("static total\ntotal = total + 1", 0, 2, |step| step.after.clear());
    assert!(
        message.starts_with("`total` must be current in the home of `total`, which is stale"),
        "{message}"
    );
}

#[test]
fn a_stale_copy_of_a_static_that_a_call_assigns() {
    let text = "static s\nfunction g() {\ns = 1\n}\nfunction f() {\na = s + 1\ng()\nreturn s\n}";
    let problem = problem(text, 3, 1, None);
    let mut allocation = in_registers(&problem, &[("s", 3)]);
    allocation[op_on_line(&problem, 7)].after.clear();
    let message = check(&problem, &allocation).unwrap_err().to_string();
    assert!(message.ends_with("`s` is in the home of `s`"), "{message}");
}

#[test]
fn a_clobber_by_a_call() {
    let text = "function g() {\n}\nfunction f(a) {\ng()\nreturn a\n}";
    let message = spoiled(text, 0, 5, |step| step.uses[0] = register(1));
    assert!(
        message.starts_with("`a` is read from r1") && message.contains("clobbered by a call"),
        "{message}"
    );
}

#[test]
fn a_value_that_goes_stale_round_a_loop() {
    let text = "b = a + 1\nagain: if b goto more else end\nmore: b = b - 1\ngoto again\nend:";
    assert!(spoiled(text, 0, 3, |step| step.after.clear()).starts_with("`b` is read from r1"));
}

#[test]
fn a_callee_saved_register_that_is_not_restored() {
    let message = spoiled("a = a + 1\nreturn a", 1, 1, |step| {
        step.after.push(Edit::copy(register(1), register(3)))
    });
    assert!(message.starts_with("`%r3` is read from r3, which holds `a`"), "{message}");
}

#[test]
fn what_the_machine_cannot_do() {
    let text = "x = a + 1\nreturn x";
    assert_eq!(
        spoiled(text, 0, 1, |step| step.def = Some(register(4))),
        "there is no register r4: K is 3"
    );
    assert_eq!(
        spoiled(text, 0, 1, |step| step.uses.clear()),
        "it has 1 use, but 0 places for them"
    );
    assert_eq!(
        spoiled(text, 0, 1, |step| step.def = step.after[0].memory()),
        "`x` must be in a register here"
    );
    assert!(
        spoiled(text, 0, 1, |step| step.def = Some(Location::Argument(0)))
            .contains("that this function lacks")
    );
}
