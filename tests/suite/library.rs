//! What the bundled library's calls cost, and where it follows C rather than glibc.

use crate::support::{Scratch, options, quadc, run};
use quadc::OptLevel::O1;
use quadc::{Outcome, Program};

fn run_main(body: &str) -> Outcome {
    let source = format!(
        "#include <errno.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        int main(void) {{ {body} }}"
    );
    run(&Program::from_source("main.c", &source, &options(O1, 2)).unwrap(), "mincut", 8)
}

/// Reading the whole string each time would take 800 billion steps of the host.
#[test]
fn sscanf_reads_only_what_it_converts() {
    let outcome = run_main(
        r#"static char text[16 << 20];
        memset(text, '7', sizeof text - 1);
        int sum = 0;
        for (int i = 0, digit; i < 50000; i++) sum += sscanf(text + i, "%1d", &digit) * digit;
        return sum;"#,
    );
    assert_eq!(outcome.exit_code, 7 * 50_000);
}

/// Here C's own rule is the reference, since glibc 2.36 departs from it.
#[test]
fn fscanf_leaves_the_byte_that_does_not_match_and_takes_the_name_of_a_nan() {
    let outcome = run_main(
        r#"FILE *stream = tmpfile();
        fputs("no nan(name);", stream);
        rewind(stream);
        for (int i = 0; i < 2; i++) {
          double value;
          printf("%d", fscanf(stream, "%lf", &value));
          putchar(fgetc(stream));
        }"#,
    );
    assert_eq!(outcome.stdout, b"0o1;");
}

/// `malloc` reads a list's head and its link, and writes the head. `free` reads a header and the
/// head, and writes both link and head.
#[test]
fn reusing_a_small_block_costs_seven_accesses() {
    let traffic = |rounds: u32| {
        let body = format!("for (int i = 0; i < {rounds}; i++) free(malloc(40));");
        run_main(&body).counts.traffic
    };
    assert_eq!(traffic(2000) - traffic(1000), 7 * 1000);
}

/// Each block is in the other's way, so neither can always grow in place.
#[test]
fn growing_blocks_in_small_steps_takes_linear_traffic() {
    let traffic = |steps: u32| {
        let body = format!(
            "char *a = NULL, *b = NULL;
            for (int i = 1; i <= {steps}; i++) {{
              a = realloc(a, 16 * i);
              b = realloc(b, 16 * i);
              if (!a || !b || !malloc(16)) abort();
            }}"
        );
        run_main(&body).counts.traffic
    };
    assert!(traffic(16_000) < 2 * 16 * traffic(1000));
}

/// With its header, a block of 1 MiB is a little more, so 255 fit.
#[test]
fn the_heap_fills_up_before_it_fails() {
    let outcome = run_main(
        "int count = 0;
        while (malloc(1 << 20)) count++;
        return errno == ENOMEM ? count : -1;",
    );
    assert_eq!(outcome.exit_code, 255);
}

/// The texts are glibc's. A recording has only the standard output.
#[test]
fn messages_name_the_program_and_the_reason() {
    let source = r#"#include <err.h>
        #include <errno.h>
        #include <error.h>
        #include <getopt.h>
        int main(void) {
          getopt_long(2, (char *[]){"a.out", "--x", 0}, "", (struct option[]){{0}}, 0);
          errno = ENOENT;
          warn("file %d", 1);
          error(0, EIO, "disk");
          errx(4, "end");
        }"#;
    let scratch = Scratch::new();
    let expected = "a.out: unrecognized option '--x'\na.out: file 1: No such file or directory\n\
        a.out: disk: Input/output error\na.out: end\n";
    let finished = quadc(&format!("run {}", scratch.file("messages.c", source)));
    assert_eq!(finished.status, 4);
    assert!(finished.stderr.starts_with(expected), "{}", finished.stderr);
}
