//! An interference graph to show to people.

use super::Problem;
use crate::tac::{Block, Var};
use std::collections::BTreeSet;

/// An interference graph. Edges and copies are pairs of indices into `nodes`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Graph {
    pub nodes: Vec<String>,
    pub edges: Vec<(usize, usize)>,
    pub copies: Vec<(usize, usize)>,
}

impl Graph {
    /// The interference graph of a problem's variables: a definition interferes with all that is
    /// live after it, but for the source of a copy.
    pub fn of(problem: &Problem) -> Self {
        let (mut edges, mut copies) = (Pairs::default(), Pairs::default());
        let mut mentioned = BTreeSet::new();
        // What the function starts with is all defined at once.
        let at_entry = problem.live().blocks().live_in(Block::ENTRY);
        for &a in at_entry {
            for &b in at_entry {
                edges.add(a, b);
            }
        }
        for at in problem.cfg().blocks().flat_map(|block| problem.live_sets(block)) {
            mentioned.extend(at.op.uses.iter().copied().chain(at.op.def));
            let source = at.op.copy_source();
            if let (Some(source), Some(def)) = (source, at.op.def) {
                copies.add(source, def);
            }
            // A static that a call assigns takes a register only if it is used afterwards.
            let reloaded = at.op.overwrites.iter().filter(|var| at.after().contains(var));
            for &written in reloaded.chain(&at.op.def) {
                for &other in at.after() {
                    if Some(other) != source {
                        edges.add(written, other);
                    }
                }
            }
        }
        let nodes: Vec<Var> = mentioned.into_iter().collect();
        Self {
            nodes: nodes.iter().map(|&var| problem.variable(var).name.to_string()).collect(),
            edges: edges.as_indices_into(&nodes),
            copies: copies.as_indices_into(&nodes),
        }
    }
}

/// Unordered pairs of distinct variables.
#[derive(Default)]
struct Pairs(BTreeSet<(Var, Var)>);

impl Pairs {
    fn add(&mut self, a: Var, b: Var) {
        if a != b {
            self.0.insert((a.min(b), a.max(b)));
        }
    }

    fn as_indices_into(&self, sorted: &[Var]) -> Vec<(usize, usize)> {
        let index = |var: Var| sorted.partition_point(|&other| other < var);
        self.0.iter().map(|&(a, b)| (index(a), index(b))).collect()
    }
}
