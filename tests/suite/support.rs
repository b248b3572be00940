//! What the tests share.

use crate::generator::generate;
use quadc::{OptLevel, Options, Outcome, Program, Registry, Row};
use serde_json::Value;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub const QUADC: &str = env!("CARGO_BIN_EXE_quadc");

pub fn options(level: OptLevel, callee_saved: usize) -> Options {
    let mut options = Options::default();
    options.opt_level = Some(level);
    options.callee_saved = callee_saved;
    options
}

pub fn random_program(
    seed: u64,
    functions: usize,
    statements: usize,
    options: &Options,
) -> Program {
    Program::from_source("random.c", &generate(seed, functions, statements).to_string(), options)
        .unwrap()
}

pub fn run(program: &Program, allocator: &str, k: usize) -> Outcome {
    program.compile(Registry::new().get(allocator).unwrap(), k).unwrap().run().unwrap()
}

pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// What a run should give. The status is the exit code's low byte.
#[derive(Debug, PartialEq)]
pub struct Expected {
    pub status: i32,
    pub stdout: String,
}

impl Expected {
    pub fn of(outcome: &Outcome) -> Self {
        let stdout = String::from_utf8_lossy(&outcome.stdout).into();
        Self { status: outcome.exit_code & 255, stdout }
    }
}

/// Checks that every allocator gives the expected result at each K, that `optimal` predicts its
/// own traffic, and that no allocator is below its bound.
pub fn check_against(
    program: Program,
    ks: &[usize],
    expected: &Expected,
) -> Result<Vec<Row>, String> {
    let registry = Registry::new();
    let outcome = program
        .compile(registry.get("memory").unwrap(), ks[0])
        .and_then(|it| it.run())
        .map_err(|it| format!("{it:#}"))?;
    let found = Expected::of(&outcome);
    if found != *expected {
        return Err(format!("{}: expected {expected:?}, found {found:?}", program.name()));
    }
    // `compare` itself holds every other run to this one.
    let comparison = quadc::compare(&[program], &registry.all(), ks);
    if !comparison.errors.is_empty() {
        return Err(comparison.to_string());
    }
    for rows in comparison.rows.chunk_by(|a, b| a.k == b.k) {
        let (optimal, optimum) = rows.iter().find_map(|row| Some((row, row.optimum?))).unwrap();
        let is_sound = optimum.predicted == optimal.counts.allocator_traffic
            && !optimum.contradicted
            && rows.iter().all(|row| row.counts.allocator_traffic >= optimum.lower_bound)
            && rows.iter().all(|row| row.counts.by_kind.program == optimal.counts.by_kind.program);
        if !is_sound {
            return Err(format!("the counts contradict {optimum:?}:\n{comparison}"));
        }
    }
    Ok(comparison.rows)
}

/// A folder that goes when the test ends.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// A named pipe. Reading it ends when its last writer does.
    pub fn pipe(&self) -> String {
        let path = self.path("pipe");
        assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
        path
    }
}

#[derive(Debug)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Asserts the status, and that standard error has each of the fragments.
    #[track_caller]
    pub fn fails_with(&self, status: i32, fragments: &[&str]) {
        assert!(
            self.status == status && fragments.iter().all(|it| self.stderr.contains(it)),
            "{self:#?}"
        );
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Finished {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early does not read its input.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let status =
        output.status.code().unwrap_or_else(|| panic!("it crashed: {}", text(&output.stderr)));
    Finished { status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// Runs quadc on arguments that are split as a shell would.
pub fn quadc(args: &str) -> Finished {
    quadc_with_input(args, b"")
}

pub fn quadc_with_input(args: &str, input: &[u8]) -> Finished {
    finish(Command::new(QUADC).args(shlex::split(args).unwrap()), input)
}
