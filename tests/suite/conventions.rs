//! `--callee-saved auto`.

use crate::support::{Scratch, quadc};
use quadc::allocator::{Allocation, Allocator, AllocatorError, Log, Problem};
use quadc::{Options, Program};
use serde_json::json;
use std::collections::BTreeMap;
use std::sync::Mutex;

/// A function's caller-saved registers, and those that each of its calls clobbers.
type Seen = (usize, Vec<usize>);

/// Keeps everything in memory, and notes what it is told of the integer registers.
#[derive(Default)]
struct Spy(Mutex<BTreeMap<String, Seen>>);

impl Allocator for Spy {
    fn name(&self) -> &str {
        "spy"
    }

    fn allocate(&self, problem: &Problem, _: &mut Log) -> Result<Allocation, AllocatorError> {
        let calls =
            problem.ops().filter(|(_, op)| op.is_call()).map(|(_, op)| op.clobbers().count());
        let seen = (problem.convention().caller_saved().len(), calls.collect());
        self.0.lock().unwrap().entry(problem.name().into()).or_insert(seen);
        Ok(Allocation::from_registers(problem, |_| None))
    }
}

fn conventions(source: &str) -> BTreeMap<String, Seen> {
    let (mut options, spy) = (Options::default(), Spy::default());
    options.auto_callee_saved = Some(true);
    let program = Program::from_source("test.c", source, &options).unwrap();
    assert_eq!(program.compile(&spy, 8).unwrap().run().unwrap().exit_code, 0);
    spy.0.into_inner().unwrap()
}

#[test]
fn a_leaf_that_needs_three_registers_costs_its_callers_three() {
    let seen = conventions(
        "int leaf(int a, int b) { return a * b + (a ^ b); }
         int main(void) { int sum = 0; for (int i = 0; i < 9; i++) sum += leaf(i, 0); return sum - 36; }",
    );
    assert_eq!((seen["leaf"].0, &seen["main"].1[..]), (3, &[3][..]));
}

#[test]
fn functions_whose_address_is_taken_share_a_convention() {
    let seen = conventions(
        "int small(int a, int b) { return a; }
         int large(int a, int b) { return a * b + (a ^ b) * (a - b); }
         int (*table[2])(int, int) = {small, large};
         int main(void) { int sum = 0; for (int i = 0; i < 8; i++) sum += table[i & 1](0, 0); return sum; }",
    );
    assert_eq!((seen["small"].0, &seen["main"].1[..]), (seen["large"].0, &[seen["large"].0][..]));
    assert!(seen["small"].0 > 2);
}

/// `middle` saves registers on its rare path, so that the loop in `main` need not on every one.
#[test]
fn a_rare_call_may_clobber_more_than_its_caller_may() {
    let seen = conventions(
        "void exit(int);
         int t[8];
         void rare(int a, int b, int c, int d, int e, int f) { t[a] = b + c + d + e + f; }
         int middle(int x) { if (x < 0) if (x == -7) if (t[0] == 5) rare(1, 2, 3, 4, 5, 6); return x; }
         int main(void) {
           int a = 0, b = 0, c = 0, d = 0;
           for (int i = 0; i < 99; i++) a += middle(i), b += a, c += b, d += c;
           return d == 0;
         }",
    );
    assert!(seen["middle"].0 < seen["middle"].1[0], "{seen:?}");
}

#[test]
fn auto_needs_no_saves_where_every_single_number_does() {
    let traffic = |convention: &str| {
        let source = Scratch::new();
        let file = source.file(
            "two.c",
            "int t[64];
             int narrow(int i) { return t[i]; }
             int wide(int a, int b, int c, int d, int e) { return a * b + c * d + e; }
             int main(void) {
               int a = 0, b = 0, c = 0, d = 0;
               for (int i = 0; i < 64; i++) a += narrow(i), b += a, c += b, d += c;
               for (int i = 0; i < 64; i++) d += wide(i, i, i, i, i);
               return d & 1;
             }",
        );
        quadc(&format!("run {file} --callee-saved {convention} --format json")).json()["allocator_traffic"].as_u64().unwrap()
    };
    // Even the link of `main` finds a register.
    assert_eq!(traffic("auto"), 0);
    assert!((0..8).all(|count| traffic(&count.to_string()) > 100));
}

#[test]
fn o3_implies_auto_unless_a_number_is_given() {
    let convention = |flags: &str| {
        quadc(&format!("explain programs/recursion.c -f ackermann {flags} --format json")).json()["convention"].clone()
    };
    assert_ne!(convention("-O3")["reasons"], json!([]));
    assert_eq!(convention("-O3 --callee-saved 0")["callee_saved"], json!([]));
    assert_eq!(convention("-O3 --callee-saved 2")["callee_saved"], json!([7, 8]));
    quadc("run programs/recursion.c --callee-saved some").fails_with(2, &["or `auto`"]);
}

#[cfg(unix)]
#[test]
fn an_outside_allocator_is_told_what_each_call_clobbers() {
    let scratch = Scratch::new();
    let requests = scratch.path("requests");
    let script =
        scratch.file("keep.sh", format!("cat >> {requests}; echo '{{\"registers\": {{}}}}'"));
    let result =
        quadc(&format!("run examples/leaf.c --callee-saved auto --alloc 'exec:sh {script}'"));
    assert_eq!(result.status, 0, "{result:?}");
    assert!(std::fs::read_to_string(requests).unwrap().contains(r#""clobbers":[1,2]"#));
}
