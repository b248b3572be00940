//! The computer's own C compiler, which says what a program should give.
//!
//! It is the command in `QUADC_TEST_CC`, or else the first of `cc`, `gcc` and `clang` that runs. It
//! may be for 32 or 64 bits, so the C that is given to it must mean the same for both.

use crate::support::{Expected, Scratch};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// The dialect that quadc reads, which newer compilers no longer take by default.
const FLAGS: [&str; 6] =
    ["-w", "-std=gnu17", "-fwrapv", "-fno-strict-aliasing", "-fsigned-char", "-ffp-contract=off"];

/// Without these, 32-bit x86 computes with extra digits.
const FLAGS_FOR_32_BITS: [&str; 2] = ["-msse2", "-mfpmath=sse"];

/// The words of its command.
static COMPILER: LazyLock<Vec<String>> = LazyLock::new(|| {
    if let Ok(command) = std::env::var("QUADC_TEST_CC") {
        return shlex::split(&command).expect("QUADC_TEST_CC is a command");
    }
    let runs = |name: &&str| Command::new(name).arg("--version").output().is_ok();
    let name = ["cc", "gcc", "clang"].into_iter().find(runs);
    vec![name.expect("the tests need a C compiler: cc, gcc or clang").into()]
});

/// Whether its `long` and its pointers are as wide as quadc's.
pub fn has_32_bits() -> bool {
    COMPILER.iter().any(|word| word == "-m32")
}

/// Says that a check was left out. The harness hides what a passing test prints, but not this.
pub fn report_skipped(check: &str) {
    _ = writeln!(io::stderr(), "\nskipped: {check}");
}

pub fn native(source: &str) -> Expected {
    native_files(&[Scratch::new().file("native.c", source).into()])
}

/// Compiles and links the files, and runs the result in a folder of its own.
pub fn native_files(files: &[PathBuf]) -> Expected {
    let scratch = Scratch::new();
    let binary = scratch.path("native");
    let mut command = Command::new(&COMPILER[0]);
    command.args(&COMPILER[1..]).args(FLAGS);
    if has_32_bits() {
        command.args(FLAGS_FOR_32_BITS);
    }
    let compiled = command.args(files).args(["-o", &binary, "-lm"]).output();
    let compiled = compiled.unwrap_or_else(|error| panic!("cannot run {}: {error}", COMPILER[0]));
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));

    let mut run = Command::new(&binary);
    run.current_dir(scratch.path("")).env("TZ", "UTC0").stdin(Stdio::null());
    let output = run.output().unwrap();
    Expected {
        status: output.status.code().unwrap_or_else(|| panic!("it crashed: {}", output.status)),
        stdout: String::from_utf8_lossy(&output.stdout).into(),
    }
}
