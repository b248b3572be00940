//! What a program can see and change outside the machine.

use crate::support::{Finished, QUADC, Scratch, finish};
use rstest::rstest;
use std::fs;
use std::process::Command;

/// Copies the file that its first argument names to each of the others. Its status is how many of
/// all those it could not open.
const COPY: &str = r#"#include <stdio.h>
    int main(int argc, char **argv) {
      FILE *from = fopen(argv[1], "r");
      int failures = !from;
      for (int i = 2; from && i < argc; i++) {
        FILE *to = fopen(argv[i], "w");
        failures += !to;
        rewind(from);
        for (int c; to && (c = fgetc(from)) != EOF;) fputc(c, to);
      }
      return failures;
    }"#;

fn folder() -> Scratch {
    let scratch = Scratch::new();
    scratch.file("copy.c", COPY);
    scratch.file("secret", "secret");
    scratch.file("data/deep/input", "granted");
    scratch
}

fn quadc_in(scratch: &Scratch, args: &str) -> Finished {
    finish(
        Command::new(QUADC).args(shlex::split(args).unwrap()).current_dir(scratch.path(".")),
        b"",
    )
}

#[rstest]
#[case("--file data/deep/input", "data/deep/input", 0)]
#[case("--file ./data/", "data//deep/./input", 0)]
#[case("", "data/deep/input", 1)]
#[case("--file data", "secret", 1)]
#[case("--file data", "data/../secret", 1)]
#[case("--file data", "data", 1)]
#[case("--file data", "copy.c", 1)]
fn only_a_granted_file_opens(#[case] flags: &str, #[case] name: &str, #[case] failures: i32) {
    let scratch = folder();
    assert_eq!(quadc_in(&scratch, &format!("run copy.c {flags} -- {name}")).status, failures);
    assert_eq!(
        quadc_in(&scratch, &format!("run copy.c {flags} -- {}", scratch.path("secret"))).status,
        1
    );
}

#[test]
fn what_is_written_reaches_the_disk_only_inside_the_folder() {
    let scratch = folder();
    let run = |flags: &str| {
        let names = format!("data/deep/input secret new/copy {}", scratch.path("secret"));
        quadc_in(&scratch, &format!("run copy.c --file data {flags} -- {names}"))
    };
    assert_eq!(run("--format json").json()["files"]["new/copy"], 7);
    assert!(!fs::exists(scratch.path("new")).unwrap());

    assert_eq!(run("--write-to out").status, 0);
    for name in ["out/secret", "out/new/copy", &format!("out{}", scratch.path("secret"))] {
        assert_eq!(fs::read_to_string(scratch.path(name)).unwrap(), "granted");
    }
    assert_eq!(fs::read_to_string(scratch.path("secret")).unwrap(), "secret");
}

#[rstest]
#[case("out", "../secret", "could lead out of out")]
#[case("out", "a/../../secret", "could lead out of out")]
#[case(".", "copy.c", "will not write over")]
#[case(".", "data/deep/input", "will not write over")]
fn a_name_that_would_do_harm_stops_all_writing(
    #[case] folder_name: &str,
    #[case] name: &str,
    #[case] message: &str,
) {
    let scratch = folder();
    quadc_in(
        &scratch,
        &format!(
            "run copy.c --file data --write-to {folder_name} -- data/deep/input a-first {name}"
        ),
    )
    .fails_with(125, &[message]);
    assert!(!fs::exists(scratch.path(&format!("{folder_name}/a-first"))).unwrap());
    assert_eq!(fs::read_to_string(scratch.path("secret")).unwrap(), "secret");
}

#[cfg(unix)]
#[test]
fn no_link_leads_out_of_a_folder() {
    let scratch = folder();
    std::os::unix::fs::symlink("../secret", scratch.path("data/link")).unwrap();
    std::os::unix::fs::symlink("..", scratch.path("data/up")).unwrap();
    for name in ["link", "up/secret"] {
        assert_eq!(quadc_in(&scratch, &format!("run copy.c --file data -- data/{name}")).status, 1);
        quadc_in(
            &scratch,
            &format!("run copy.c --file data --write-to data -- data/deep/input {name}"),
        )
        .fails_with(125, &["neither a plain file nor a folder"]);
    }
    assert_eq!(fs::read_to_string(scratch.path("secret")).unwrap(), "secret");
}

#[test]
fn a_listing_takes_arguments_and_every_allocator_sees_one_clock() {
    let scratch = Scratch::new();
    scratch.file(
        "wait.c",
        r#"#include <stdio.h>
        #include <time.h>
        int main(int argc, char **argv) {
          int rounds = 0;
          for (clock_t start = clock(); clock() - start < 5 * CLOCKS_PER_SEC;) rounds++;
          fprintf(stderr, "%s %d %ld", argv[argc - 1], rounds, time(NULL));
        }"#,
    );
    assert_eq!(quadc_in(&scratch, "compare wait.c -k 2,8 -- x").status, 0);
    assert_eq!(quadc_in(&scratch, "compile wait.c -o wait.quad").status, 0);
    let run = quadc_in(&scratch, "run wait.quad --format json -- one -k 'two words'").json();
    assert_eq!(run["stderr"], "two words 4 946684806");
    // With no file before them, the dashes only end the flags.
    assert_eq!(
        quadc_in(&scratch, "run --format json -- wait.c").json()["stderr"],
        "a.out 4 946684806"
    );
}
