//! The cheapest way to play a trace: Kennedy's `allocate` and `generate`.

use super::{Lookahead, Reference, Trace};
use crate::trace::frontier::{Configuration, Frontier, Node};

pub const DEFAULT_FRONTIER_CAP: usize = 1000;
/// The work that `cleanse` may do, in registers compared: this much for each node of the cap,
/// plus `WORK_PER_STEP` for each step so far. While it is over, only `NARROW_CAP` nodes are kept.
const WORK_PER_NODE_OF_CAP: u64 = 500_000;
const WORK_PER_STEP: u64 = 5000;
const NARROW_CAP: usize = 4;

pub struct Search {
    /// The index to replace, each time that one must go.
    pub victims: Vec<u32>,
    pub generated: u64,
    pub kept: u64,
    /// False if the search had to narrow.
    pub is_proven: bool,
}

pub fn search(trace: &Trace, cap: usize) -> Search {
    let mut initial = Configuration::default();
    trace.initial.iter().for_each(|held| _ = initial.insert(held.index, held.is_modified));
    let mut frontier = Frontier::new(initial, cap);
    let mut lookahead = Lookahead::new(trace);
    for (step, &reference) in trace.references.iter().enumerate() {
        let allowance = WORK_PER_NODE_OF_CAP
            .saturating_mul(cap as u64)
            .saturating_add(WORK_PER_STEP * step as u64);
        frontier.cap = if frontier.work > allowance { cap.min(NARROW_CAP) } else { cap };
        lookahead.pass(step, reference);
        frontier.advance(step, |node, newer| generate(trace, &lookahead, reference, node, newer));
    }
    let evictions = frontier.best_evictions(|last| if trace.flush { last.modified() } else { 0 });
    let victims = evictions.into_iter().map(|(_, victim)| victim).collect();
    Search {
        victims,
        generated: frontier.generated,
        kept: frontier.kept,
        is_proven: frontier.is_exact,
    }
}

/// The minimal-change branches from `node` that the three look-ahead rules leave.
fn generate(
    trace: &Trace,
    lookahead: &Lookahead,
    reference: Reference,
    node: Node,
    newer: &mut Vec<Node>,
) {
    let mut add = |mut child: Node| {
        child.weight +=
            u64::from(child.configuration.insert(reference.index, reference.is_modified));
        newer.push(child);
    };
    if node.configuration.contains(reference.index) || node.configuration.len() < trace.registers {
        return add(node);
    }
    let held =
        |wanted: bool| node.configuration.iter().filter(move |it| it.1 == wanted).map(|it| it.0);
    let furthest =
        |is_modified| held(is_modified).map(|index| (lookahead.next_use(index), index)).max();

    // Rule 1: of the unmodified indices, replace only the one used furthest away.
    let unmodified = furthest(false);
    unmodified.into_iter().for_each(|(_, index)| add(node.evicting(index)));
    // Rule 2: replace no modified index that is used before that one.
    let is_further = |next_use| unmodified.is_none_or(|(limit, _)| next_use > limit);
    let Some((horizon, last)) = furthest(true).filter(|&(next_use, _)| is_further(next_use)) else {
        return;
    };
    // Rule 3: nor one that is modified again before the furthest modified index is used.
    if horizon == trace.references.len() {
        return add(node.evicting(last));
    }
    for index in held(true) {
        if is_further(lookahead.next_use(index)) && lookahead.next_modification(index) >= horizon {
            add(node.evicting(index));
        }
    }
}
