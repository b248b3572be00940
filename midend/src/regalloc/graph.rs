//! An interference graph to show to people.

use super::{OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::EntityRef;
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
        let pair = |a: Var, b: Var| (a.min(b).index(), a.max(b).index());
        let (mut edges, mut copies, mut mentioned) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        let at_entry = problem.live().blocks().live_in(Block::ENTRY);
        edges.extend(at_entry.iter().flat_map(|&a| at_entry.iter().map(move |&b| pair(a, b))));
        for block in problem.cfg().blocks() {
            let mut live = problem.live().blocks().live_in(block).to_vec();
            for (id, op) in problem.ops_in(block) {
                problem.live().advance(id, &mut live);
                mentioned.extend(op.uses.iter().chain(&op.def).map(|var| var.index()));
                let source = op.uses.first().copied().filter(|_| op.kind == OpKind::Copy);
                copies.extend(source.zip(op.def).map(|(a, b)| pair(a, b)));
                let reloaded = op.overwrites.iter().filter(|var| live.contains(var));
                for &written in reloaded.chain(&op.def) {
                    let others = live.iter().filter(|&&other| Some(other) != source);
                    edges.extend(others.map(|&other| pair(written, other)));
                }
            }
        }
        let mentioned: Vec<usize> = mentioned.into_iter().collect();
        let node = |var: usize| mentioned.partition_point(|&other| other < var);
        let renumber = |pairs: BTreeSet<(usize, usize)>| {
            pairs.into_iter().filter(|(a, b)| a != b).map(|(a, b)| (node(a), node(b))).collect()
        };
        let name = |&var: &usize| problem.variable(Var::new(var)).name.to_string();
        Self {
            nodes: mentioned.iter().map(name).collect(),
            edges: renumber(edges),
            copies: renumber(copies),
        }
    }
}
