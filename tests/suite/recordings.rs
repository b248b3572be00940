//! The programs in tests/c. Each `.out` file holds what its program gives under `gcc -m32`.

use crate::native::{self, native_files};
use crate::support::{Expected, check_against, files_in, options, run};
use quadc::OptLevel::{self, O0, O1, O2, O3};
use quadc::Program;
use rstest::rstest;
use std::fs;
use std::path::PathBuf;

const LANGUAGE_FOLDERS: [&str; 2] = ["tests/c", "tests/c/pointers"];
const LIBRARY_FOLDER: &str = "tests/c/library";

struct Recording {
    files: Vec<PathBuf>,
    expected: Expected,
}

fn recordings_in(folders: &[&str]) -> Vec<Recording> {
    let mut recordings = Vec::new();
    for path in folders.iter().flat_map(|folder| files_in(folder, "out")) {
        let recorded = fs::read_to_string(&path).unwrap();
        let (stdout, status) = recorded.trim_end().rsplit_once("status ").unwrap();
        let expected = Expected { status: status.parse().unwrap(), stdout: stdout.into() };
        // `NAME.other.c` is linked with `NAME.c`.
        let mut files = vec![path.with_extension("c"), path.with_extension("other.c")];
        files.retain(|file| file.exists());
        recordings.push(Recording { files, expected });
    }
    recordings
}

#[rstest]
fn the_language_behaves_as_under_gcc(#[values(O0, O1, O2, O3)] level: OptLevel) {
    for Recording { files, expected } in recordings_in(&LANGUAGE_FOLDERS) {
        let program = Program::load(&files, &options(level, usize::from(level < O3))).unwrap();
        check_against(program, &[2, 5], &expected).unwrap_or_else(|fault| panic!("{fault}"));
    }
}

/// These run for long, and are about the library, so one allocator will do.
#[rstest]
fn the_library_behaves_as_glibc(#[values(O1, O3)] level: OptLevel) {
    for Recording { files, expected } in recordings_in(&[LIBRARY_FOLDER]) {
        let outcome = run(&Program::load(&files, &options(level, 2)).unwrap(), "linear-scan", 8);
        assert_eq!(Expected::of(&outcome), expected, "{files:?}");
    }
}

#[test]
fn the_recordings_are_what_gcc_gives_for_32_bits() {
    if !native::has_32_bits() {
        return native::report_skipped(
            "checking tests/c's recordings against gcc, which takes QUADC_TEST_CC=\"gcc -m32\"",
        );
    }
    let folders = [&LANGUAGE_FOLDERS[..], &[LIBRARY_FOLDER]].concat();
    for Recording { files, expected } in recordings_in(&folders) {
        assert_eq!(native_files(&files), expected, "{files:?}");
    }
}
