//! The DIMACS `.col` format: `p edge NODES EDGES`, then `e A B` for each edge. `n A WEIGHT` gives
//! a spill cost.

use super::{Builder, MAX_NODES, Result, spill_cost};
use crate::regalloc::Graph;
use crate::tac::ParseError;

pub fn parse_dimacs(text: &str) -> Result<Graph> {
    let mut builder = Builder::default();
    let (mut declared, mut listed) = (0, 0);
    for (number, line) in (1..).zip(text.lines()) {
        let error = |message: String| ParseError { line: number, column: 1, message };
        let count = builder.graph.nodes.len();
        let node = |word: &str| match word.parse::<usize>() {
            _ if count == 0 => Err(error("a `p edge NODES EDGES` line must come first".into())),
            Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
            _ => Err(error(format!("`{word}` is no node: they are 1 to {count}"))),
        };
        listed += usize::from(line.trim_start().starts_with('e'));
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [first, ..] if first.starts_with(['c', '#']) => {}
            ["p", _, nodes, edges] if count == 0 => {
                declared =
                    edges.parse().map_err(|_| error(format!("`{edges}` is no number of edges")))?;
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
    if listed < declared {
        // A file that counts each edge from both ends cannot be told from one that is cut in half.
        let advice = if 2 * listed == declared {
            "it is cut short; or if that line counts each edge twice, correct it"
        } else {
            "it is cut short"
        };
        let promised = crate::counted(declared, "edge");
        let message =
            format!("the `p` line promises {promised}, but the file has {listed}: {advice}");
        return Err(ParseError { line: text.lines().count() as u32, column: 1, message });
    }
    builder.finish()
}
