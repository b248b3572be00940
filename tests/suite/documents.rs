//! Every `$ quadc` command in a `console` block prints what the block shows. A line of `...`
//! stands for any lines.

use crate::support::{Scratch, files_in, quadc, quadc_with_input};
use serde_json::Value;
use std::fs;

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

#[test]
fn the_output_in_the_documents_is_true() {
    let mut commands = 0;
    for path in files_in("docs", "md").into_iter().chain(["README.md".into()]) {
        let text = fs::read_to_string(&path).unwrap();
        for block in
            text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap())
        {
            for session in block.split("$ quadc ").skip(1) {
                let (args, shown) = session.split_once('\n').unwrap();
                let result = quadc(args);
                let printed = result.stdout + &result.stderr;
                let [shown, lines] = [shown, &printed]
                    .map(|text| text.lines().map(str::trim_end).collect::<Vec<_>>());
                assert!(matches(&shown, &lines), "{path:?}: quadc {args}\n{printed}");
                commands += 1;
            }
        }
    }
    assert!(commands >= 8);
}

#[test]
fn the_request_in_the_documents_is_true() {
    let scratch = Scratch::new();
    let command = format!("compile - -k 2 --dump-requests {}", scratch.path("requests"));
    quadc_with_input(&command, b"x = a + 1\nreturn x, a");
    let page = fs::read_to_string("docs/your-allocator.md").unwrap();
    let shown = page.split("```json\n").nth(1).unwrap().split("```").next().unwrap();
    let dumped = fs::read_to_string(scratch.path("requests/main.json")).unwrap();
    let [shown, dumped] = [shown, &dumped].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!(shown, dumped);
}
