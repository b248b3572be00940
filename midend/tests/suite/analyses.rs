use crate::problem;
use quadc_midend::regalloc::{OpKind, Problem};
use quadc_midend::tac::Block;

const NEST: &str = "function nest() {
    i = 0
    outer: j = 0
    inner: j = j + 1
    if j < 20 goto inner
    i = i + 2
    if i < 10 goto outer
}";

const IRREDUCIBLE: &str = "function irreducible(n) {
    if n goto second
    first: n = n * 3
    second: n = n >> 1
    if n goto first
}";

fn block_of_line(problem: &Problem, line: u32) -> Block {
    problem
        .ops()
        .find(|(_, op)| op.origin.position.line == line && op.def.is_some())
        .unwrap()
        .1
        .origin
        .block
}

#[test]
fn counting_loops_get_their_depths_and_trip_counts() {
    let problem = problem(NEST, 4, 0, None);
    for (line, depth, frequency) in [(2, 0, 1.0), (3, 1, 5.0), (4, 2, 100.0), (6, 1, 5.0)] {
        let block = block_of_line(&problem, line);
        assert_eq!(problem.loops().depth(block), depth);
        assert!((problem.frequency(block) - frequency).abs() < 1e-6, "line {line}");
    }
    assert!(problem.loops().iter().all(|(_, it)| it.is_reducible));
}

#[test]
fn an_irreducible_loop_is_found() {
    let problem = problem(IRREDUCIBLE, 4, 0, None);
    let [(id, found)] = problem.loops().iter().collect::<Vec<_>>()[..] else {
        panic!("not one loop")
    };
    assert!(!found.is_reducible);
    assert!([3, 4].iter().all(|&line| problem.loops().contains(id, block_of_line(&problem, line))));
}

#[test]
fn estimated_frequencies_conserve_flow() {
    for problem in [NEST, IRREDUCIBLE].map(|text| problem(text, 4, 0, None)) {
        for block in problem.cfg().blocks() {
            let inflow: f64 = problem
                .cfg()
                .predecessors(block)
                .iter()
                .map(|&it| problem.edge_frequency(it, block))
                .sum();
            let outflow: f64 = problem
                .cfg()
                .successors(block)
                .iter()
                .map(|&it| problem.edge_frequency(block, it))
                .sum();
            for flow in [inflow, outflow] {
                assert!(
                    (if flow == 0.0 { 1.0 } else { flow } - problem.frequency(block)).abs() < 1e-9,
                    "{block}"
                );
            }
        }
    }
}

#[test]
fn a_call_flushes_and_overwrites_only_what_its_callees_touch() {
    let text = "
        static read, written, untouched
        function leaf() {
          written = read
        }
        function middle() {
          leaf()
        }
        function top() {
          untouched = read + written
          middle()
        }";
    let problem = problem(text, 4, 0, None);
    let (_, call) = problem.ops().find(|(_, op)| op.kind == OpKind::Call).unwrap();
    let names =
        |vars: &[_]| vars.iter().map(|&var| &*problem.variable(var).name).collect::<Vec<_>>();
    assert_eq!(names(&call.flushes), ["read", "written"]);
    assert_eq!(names(&call.overwrites), ["written"]);
}
