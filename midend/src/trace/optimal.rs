//! The cheapest way to play a trace: Kennedy's `allocate` and `generate`.

use super::look_ahead::LookAhead;
use super::{Configuration, Frontier, Index, Node, Reference, Trace};

pub const DEFAULT_FRONTIER_CAP: usize = 1000;
/// The work that `cleanse` may do, in registers compared: this much for each node of the cap,
/// plus `WORK_PER_STEP` for each step so far. While it is over, only `NARROW_CAP` nodes are kept.
const WORK_PER_NODE_OF_CAP: u64 = 500_000;
const WORK_PER_STEP: u64 = 5000;
const NARROW_CAP: usize = 4;

pub struct Search {
    /// The index to replace, each time that one must go.
    pub victims: Vec<Index>,
    pub generated: u64,
    pub kept: u64,
    /// False if the search had to narrow.
    pub is_proven: bool,
}

/// Kennedy's `allocate`.
pub fn search(trace: &Trace, cap: usize) -> Search {
    let mut initial = Configuration::new();
    for held in &trace.initial {
        initial.insert(held.index, held.is_modified);
    }
    let mut frontier = Frontier::new(initial, cap);
    let mut look_ahead = LookAhead::new(trace);
    for (step, &reference) in trace.references.iter().enumerate() {
        let allowance = WORK_PER_NODE_OF_CAP
            .saturating_mul(cap as u64)
            .saturating_add(WORK_PER_STEP * step as u64);
        frontier.cap = if frontier.work > allowance { cap.min(NARROW_CAP) } else { cap };
        look_ahead.pass(step, reference);
        frontier
            .advance((), |node, children| generate(trace, &look_ahead, reference, node, children));
    }
    let final_stores =
        |last: &Configuration<Index>| if trace.flush { last.modified().count() as u64 } else { 0 };
    Search {
        victims: frontier.find_allocation(final_stores).iter().map(|it| it.victim).collect(),
        generated: frontier.generated,
        kept: frontier.kept,
        is_proven: frontier.is_exact,
    }
}

/// Kennedy's `generate`: the minimal-change branches from `node` that the look-ahead rules leave.
fn generate(
    trace: &Trace,
    look_ahead: &LookAhead,
    reference: Reference,
    node: Node<Index>,
    children: &mut Vec<Node<Index>>,
) {
    let mut add = |mut child: Node<Index>| {
        child.refer(reference.index, reference.is_modified);
        children.push(child);
    };
    // Nothing is replaced unless something must be.
    if node.configuration.contains(reference.index) || node.configuration.len() < trace.registers {
        return add(node);
    }
    let next_use = |index: Index| look_ahead.next(index).used;

    // Rule 1: of the unmodified indices, replace only the one used furthest away.
    let unmodified = node.configuration.unmodified().max_by_key(|&index| next_use(index));
    if let Some(index) = unmodified {
        add(node.evicting(index));
    }

    // Rule 2: replace no modified index that is used before that one.
    let is_further =
        |&index: &Index| unmodified.is_none_or(|other| next_use(index) > next_use(other));
    let modified = node.configuration.modified().filter(is_further);
    let Some(furthest) = modified.clone().max_by_key(|&index| next_use(index)) else { return };

    // Rule 3: nor one that is modified again before the furthest modified index is used. If that
    // one is never used, nothing can be better.
    if next_use(furthest) == trace.references.len() {
        return add(node.evicting(furthest));
    }
    for index in modified {
        if look_ahead.next(index).modified >= next_use(furthest) {
            add(node.evicting(index));
        }
    }
}
