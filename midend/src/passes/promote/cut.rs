//! Decides where a chain's places are in variables, by a minimum cut.

use super::chains::Chain;
use super::events::Events;
use super::members::MemberId;
use super::plan::{ChainPlan, Direction, EdgeAccess};
use super::region::Region;
use super::safety::Safety;
use super::stretches::{BlockStates, Builder};
use crate::analysis::{Flow, SAVE};
use crate::support::{Residence, Solved, State};
use crate::tac::Block;

/// Frequencies are guesses, so a load that may prove needless counts for more than one.
const SPECULATION: f64 = 1.5;
/// And an access that the program may not have made is taken to run on at least this share of its
/// loop's iterations, however rare its edge is guessed to be.
const LEAST_SHARE: f64 = 0.3;
/// Of two ways that seem equal, the code stays as it is.
const NEW_ACCESS: f64 = 1.01;
/// What it costs to hold a value where every register is in use: a reload of another, and at times
/// its store.
const CROWDING: f64 = 1.25;
/// That cost is certain. So a chain that each iteration may skip, and that may never gain anything,
/// is charged both in full.
const CROWDING_ON_A_GUESS: f64 = SAVE;

/// One member's states at the two ends of an edge.
struct EdgeStates {
    edge: (Block, Block),
    member: MemberId,
    before: State,
    after: State,
}

/// `None` if nothing is to be gained.
pub(super) fn cut(
    flow: &Flow,
    chain: &Chain,
    region: &Region,
    events: &Events,
    safety: &Safety,
) -> Option<ChainPlan> {
    // Outside the region, every member is in memory alone.
    let mut residence = Residence::default();
    let outside = residence.state();
    residence.forbid(outside.resident);

    // State what each way of keeping the members would cost, and what is not allowed.
    let mut network =
        Network { flow, chain, region, residence, outside, blocks: Vec::new(), edges: Vec::new() };
    network.add_blocks(events);
    for edge in region.edges() {
        network.add_edge(edge, safety);
    }

    // Take the cheapest, and read it as changes to the code.
    let flags = network.residence.solve();
    let is_allowed = network.residence.forbidden.iter().all(|&flag| !flags[flag]);
    assert!(is_allowed, "no saving outweighs a rule");
    let plan = network.plan(Solved(&flags));
    plan.changes.iter().any(|changes| !changes.is_empty()).then_some(plan)
}

/// The flags of one chain, and what they stand for.
struct Network<'a> {
    flow: &'a Flow,
    chain: &'a Chain,
    region: &'a Region<'a>,
    residence: Residence<f64>,
    outside: State,
    /// For each block of the region.
    blocks: Vec<BlockStates>,
    edges: Vec<EdgeStates>,
}

impl Network<'_> {
    fn add_blocks(&mut self, events: &Events) {
        let crowding =
            if self.chain.may_be_skipped(self.flow) { CROWDING_ON_A_GUESS } else { CROWDING };
        for (&block, own_events) in self.region.blocks.iter().zip(&events.blocks) {
            let frequency = self.flow.frequency(block);
            let mut builder =
                Builder::new(&mut self.residence, self.chain, events.aliased, frequency, crowding);
            for (index, event) in own_events {
                builder.add_event(*index, event);
            }
            let states = builder.finish();
            // No edge leads to the entry, so nothing can have been loaded by then.
            if block == Block::ENTRY {
                for state in states.entering.values() {
                    self.residence.forbid(state.resident);
                }
            }
            self.blocks.push(states);
        }
    }

    /// On an edge, a member may be stored, or loaded if that is safe.
    fn add_edge(&mut self, edge @ (from, to): (Block, Block), safety: &Safety) {
        let (flow, region) = (self.flow, self.region);
        let frequency = NEW_ACCESS * flow.frequency(from).min(flow.frequency(to));
        let common_loop = flow.loops.around(from).find(|&id| flow.loops.contains(id, to));
        let iterations =
            flow.frequency(common_loop.map_or(Block::ENTRY, |id| flow.loops.get(id).header));
        let at_worst = frequency.max(LEAST_SHARE * iterations);
        for member in self.chain.members.keys() {
            let before =
                region.position(from).map_or(self.outside, |it| self.blocks[it].leaving[member]);
            let after =
                region.position(to).map_or(self.outside, |it| self.blocks[it].entering[member]);
            self.residence.store_between(before, after, at_worst);
            if safety.is_wanted(region, to, member) {
                self.residence.load_between(before, after, frequency);
            } else if safety.can_load(region, edge, member) {
                self.residence.load_between(before, after, SPECULATION * at_worst);
            } else {
                self.residence.require(after.resident, before.resident);
            }
            self.edges.push(EdgeStates { edge, member, before, after });
        }
    }

    fn plan(&self, solved: Solved) -> ChainPlan {
        let mut plan = ChainPlan::default();
        for states in &self.blocks {
            plan.changes.push(states.changes(solved));
            plan.stays.push(states.stays(solved));
        }
        for &EdgeStates { edge, member, before, after } in &self.edges {
            if solved.loads_between(before, after) {
                plan.edge_accesses.push(EdgeAccess { edge, member, direction: Direction::Load });
            } else if solved.stores_between(before, after) {
                plan.edge_accesses.push(EdgeAccess { edge, member, direction: Direction::Store });
            }
        }
        plan
    }
}
