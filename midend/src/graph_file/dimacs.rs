//! The DIMACS `.col` format: `p edge NODES EDGES`, then `e A B` for each edge. `n A WEIGHT` gives
//! a spill cost.

use super::{Builder, MAX_NODES, Result, spill_cost};
use crate::regalloc::Graph;
use crate::tac::ParseError;

pub fn parse_dimacs(text: &str) -> Result<Graph> {
    let mut builder = Builder::default();
    for (number, line) in (1..).zip(text.lines()) {
        let error = |message: String| ParseError { line: number, column: 1, message };
        let count = builder.graph.nodes.len();
        let node = |word: &str| match word.parse::<usize>() {
            _ if count == 0 => Err(error("a `p edge NODES EDGES` line must come first".into())),
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => Err(error(format!("`{word}` is no node: they are 1 to {count}"))),
        };
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [first, ..] if first.starts_with(['c', '#']) => {}
            ["p", _, nodes, _] if count == 0 => {
                let nodes = nodes.parse().ok().filter(|it| (1..=MAX_NODES).contains(it));
                let wrong = || error(format!("the number of nodes must be from 1 to {MAX_NODES}"));
                for number in 1..=nodes.ok_or_else(wrong)? {
                    builder.node(&number.to_string());
                }
            }
            // Some published files have loops, which mean nothing.
            ["e", a, b] if node(a)? == node(b)? => {}
            ["e", a, b] => builder.add_edge(node(a)?, node(b)?),
            ["n", a, weight] => {
                let cost =
                    spill_cost(weight).ok_or_else(|| error(format!("`{weight}` is no cost")));
                builder.graph.costs[node(a)?] = Some(cost?);
            }
            _ => {
                return Err(error(
                    "expected one `p edge NODES EDGES`, then `e A B` or `n A COST`".into(),
                ));
            }
        }
    }
    builder.finish()
}
