//! The ops in front of which a load or a store is cheaper than at the nearest use or edge.
//!
//! Where frequencies conserve flow, a block runs as often as all its ways in together, and as all
//! its ways out. Then a load or a store at either end of it may as well go on the edges. But with 10
//! for each loop, both arms of an `if` weigh as much as the block where they join: one store after
//! the join costs half as much as one in each arm.

use crate::regalloc::{OpId, Problem};
use crate::tac::Block;
use cranelift_entity::EntityRef;

/// Guessed frequencies conserve flow only this closely, since they are rounded.
const ROUNDING: f64 = 1e-9;

/// Whether any variable may need to change its state just in front of the op.
pub(super) fn is_cheap_spot(problem: &Problem, id: OpId) -> bool {
    let op = problem.op(id);
    let block = op.origin.block;
    let is_cheaper_than_before = if id == problem.first_op(block) {
        is_cheaper_than_ways_in(problem, block)
    } else {
        // The op before is a call that did not always return.
        op.frequency != problem.op(OpId::new(id.index() - 1)).frequency
    };
    is_cheaper_than_before
        || id == problem.last_op(block) && is_cheaper_than_ways_out(problem, block)
}

pub(super) fn is_cheaper_than_ways_in(problem: &Problem, block: Block) -> bool {
    is_cheaper(problem, problem.first_op(block), ways_in(problem, block))
}

fn is_cheaper_than_ways_out(problem: &Problem, block: Block) -> bool {
    is_cheaper(problem, problem.last_op(block), ways_out(problem, block))
}

/// Where the code of each edge into the block goes.
pub(super) fn ways_in(problem: &Problem, block: Block) -> impl Iterator<Item = OpId> {
    problem.cfg().predecessors(block).iter().map(move |&from| problem.edge_site(from, block))
}

/// Where the code of each edge out of the block goes.
pub(super) fn ways_out(problem: &Problem, block: Block) -> impl Iterator<Item = OpId> {
    problem.cfg().successors(block).iter().map(move |&to| problem.edge_site(block, to))
}

fn is_cheaper(problem: &Problem, own: OpId, others: impl Iterator<Item = OpId>) -> bool {
    let together: f64 = others.map(|id| problem.op(id).frequency).sum();
    let rounding = if problem.has_whole_frequencies() { 0.0 } else { ROUNDING * together };
    problem.op(own).frequency < together - rounding
}
