//! Gives registers to a [`Plan`], adding moves but never a load or a store.
//!
//! Each stay of a variable in a register within one block is a piece. `preferences` colours the
//! pieces, hottest first, so that those joined by an edge agree and operands are where calls want
//! them. `walk` then follows those colours where it can, and moves values where it cannot. Moves on
//! the edges settle what differs between blocks.

mod pieces;
mod preferences;
mod walk;

use super::plan::{Edge, Plan};
use crate::regalloc::{Allocation, Location, Problem, Reg};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use pieces::Pieces;
use walk::Walk;

/// Which register each resident variable is in, at one point.
#[derive(Clone, Default)]
struct Assignment(Vec<(Var, Reg)>);

impl Assignment {
    fn register_of(&self, var: Var) -> Option<Reg> {
        self.0.iter().find(|&&(other, _)| other == var).map(|&(_, reg)| reg)
    }
}

pub(crate) fn assign_registers(problem: &Problem, plan: &Plan) -> Allocation {
    let mut pieces = Pieces::new(problem, plan);
    preferences::colour(problem, &mut pieces);

    // Walk each block, starting from the assignment of its most frequent predecessor so far.
    let mut allocation = Allocation::new(problem);
    let from_caller = Assignment(problem.arrivals().collect());
    let mut entries = SecondaryMap::<Block, Assignment>::new();
    let mut exits = SecondaryMap::<Block, Assignment>::new();
    for &block in problem.loops().linear_order() {
        let walked =
            problem.cfg().predecessors(block).iter().filter(|&&it| !exits[it].0.is_empty());
        let hottest =
            walked.max_by(|&&a, &&b| problem.frequency(a).total_cmp(&problem.frequency(b)));
        let before = hottest.map_or(&from_caller, |&from| &exits[from]);
        let mut walk = Walk::enter(problem, plan, &pieces, block, before);
        entries[block] = walk.assignment();
        for (id, op) in problem.ops_in(block) {
            allocation[id] = walk.step(id, op);
        }
        exits[block] = walk.assignment();
    }

    // Make the two ends of each edge agree.
    let between_blocks = problem.cfg().edges().map(|(from, to)| Edge::new(from, to));
    for edge in std::iter::once(Edge::FROM_CALLER).chain(between_blocks) {
        let before = edge.from.map_or(&from_caller, |from| &exits[from]);
        let moves = moves_on_edge(problem, plan.stores_on(edge), before, &entries[edge.to]);
        allocation.add_edge_moves(problem, edge.from, edge.to, &moves);
    }
    allocation
}

/// The planned stores, and a move or a load for each register that `after` has in use.
fn moves_on_edge(
    problem: &Problem,
    stores: &[Var],
    before: &Assignment,
    after: &Assignment,
) -> Vec<(Location, Location)> {
    let memory = |var| problem.variable(var).memory;
    let source = |var| before.register_of(var).map_or(memory(var), Location::from);
    let stores = stores.iter().map(|&var| (source(var), memory(var)));
    let fills = after.0.iter().map(|&(var, reg)| (source(var), reg.into()));
    stores.chain(fills).collect()
}
