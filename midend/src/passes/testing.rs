//! Runs one pass on a little TAC, and compares what it leaves with what its rule says.
//!
//! A `;` may stand for the end of a line. The expected code is as the printer spells it, so its
//! blocks are `L1`, `L2` and so on in layout order, and its temporaries are numbered as they come.

use super::propagate::propagate;
use super::{Context, OptLevel, Shared};
use crate::regalloc::Conventions;
use crate::tac::{self, Function, Module};

/// K registers of each class, all caller-saved.
pub(super) fn registers(k: usize) -> Conventions {
    Conventions::new(k, k, 0).unwrap()
}

/// A pass over one function, as a pass over a module.
pub(super) fn each(pass: impl Fn(&Context, &mut Function) + Sync) -> impl Fn(&mut Module) {
    move |module| Shared::new(module).for_each_function(module, None, &pass)
}

pub(super) fn module(text: &str) -> Module {
    let text = lines(text).join("\n");
    let mut module = tac::parse("test.tac", &text).unwrap_or_else(|it| panic!("{it}\n{text}"));
    for function in module.functions.values_mut() {
        function.labels.clear();
    }
    tac::verify(&module).unwrap_or_else(|it| panic!("{it}\n{text}"));
    module
}

/// `after` has the functions to compare, which need not be all.
#[track_caller]
pub(super) fn assert_rewrites(pass: impl Fn(&mut Module), before: &str, after: &str) {
    let mut module = module(before);
    pass(&mut module);
    tac::verify(&module).unwrap_or_else(|it| panic!("{it}\n{module}"));
    let (found, expected) = (functions(&module.to_string()), functions(after));
    assert!(!expected.is_empty(), "there is a function to compare");
    for function in expected {
        assert!(found.contains(&function), "expected\n{function}\nin\n{}", found.join("\n"));
    }
}

#[track_caller]
pub(super) fn assert_leaves(pass: impl Fn(&mut Module), code: &str) {
    assert_rewrites(pass, code, &module(code).to_string());
}

/// Checks what `propagate` makes of the last of some instructions on `a` and `b`.
#[track_caller]
pub(super) fn assert_folds(level: OptLevel, earlier: &str, before: &str, after: &str) {
    let globals = "data t[9]; const c[1]\n.words 0: 513";
    let code = |last| format!("{globals}\nfunction f(a, b) {{ {earlier}; {last}; return }}");
    let pass = each(|context, function| propagate(context, function, level));
    assert_rewrites(pass, &code(before), &code(after));
}

/// One label, instruction or brace each.
fn lines(text: &str) -> Vec<String> {
    let text = text.replace(';', "\n").replace('{', "{\n").replace('}', "\n}\n");
    let mut lines = Vec::new();
    for line in text.lines().map(str::trim) {
        match line.split_once(": ") {
            Some((label, rest)) if !label.contains(' ') => {
                lines.extend([format!("{label}:"), rest.into()]);
            }
            _ if line.is_empty() => {}
            _ => lines.push(line.into()),
        }
    }
    lines
}

/// Each function on one line, without its directives and the entry's label.
fn functions(text: &str) -> Vec<String> {
    let code: Vec<&str> = text.lines().filter(|line| !line.starts_with('.')).collect();
    let mut functions = Vec::<String>::new();
    for line in lines(&code.join("\n")) {
        match functions.last_mut() {
            _ if line.starts_with("function ") => functions.push(line),
            Some(function) if line != "L0:" => *function += &format!(" {line};"),
            _ => {}
        }
    }
    functions
}
