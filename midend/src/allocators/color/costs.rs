//! What it costs to deny a live range a register.

use super::build::Interference;
use crate::allocators::toolkit::plan::Plan;
use crate::allocators::toolkit::virtual_code::{Action, Place, RangeId, VirtualCode};
use crate::regalloc::{OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use strum::Display;

#[derive(Clone, Copy, PartialEq, Display)]
pub(super) enum Heuristic {
    #[strum(to_string = "a range's cost counts each of its definitions and uses")]
    EveryAccess,
    #[strum(to_string = "a range's cost counts what a spill adds to the loads and stores it has")]
    AddedAccesses,
}

pub(super) struct Costs {
    /// The traffic of keeping the range in memory.
    pub of_spilling: SecondaryMap<RangeId, f64>,
    /// As the choice of a potential spill sees it: infinite if spilling would free no register.
    pub for_choosing: SecondaryMap<RangeId, f64>,
    is_spill_temporary: SecondaryMap<RangeId, bool>,
}

/// How far a range reaches.
#[derive(Clone, Copy, Default, PartialEq)]
enum Extent {
    #[default]
    Unseen,
    /// So far, only into the gap with this number, between two instructions.
    Gap(usize),
    Wide,
}

impl Costs {
    /// `save_cost` is that of saving a range around calls, where that is an option.
    pub fn new(
        code: &VirtualCode,
        heuristic: Heuristic,
        save_cost: impl Fn(RangeId) -> Option<f64>,
    ) -> Self {
        let mut of_spilling = SecondaryMap::<RangeId, f64>::new();
        let mut extents = SecondaryMap::<RangeId, Extent>::new();
        let mut gap = 0;
        for op in code.blocks.values().flatten() {
            let frequency = code.problem.op(op.op).frequency;
            // A spill makes a load or store of the range's own memory needless.
            let is_own = |range| {
                op.uses.iter().chain(&op.def).any(|&it| it == Place::Memory(code.memory(range)))
            };
            let may_vanish = op.is_transfer() || code.kind(op) == Some(OpKind::Copy);
            let mut mention = |range: RangeId, gap: usize| {
                let vanishes = heuristic == Heuristic::AddedAccesses && may_vanish && is_own(range);
                of_spilling[range] += if vanishes { -frequency } else { frequency };
                let is_narrow = [Extent::Unseen, Extent::Gap(gap)].contains(&extents[range]);
                extents[range] = if is_narrow { Extent::Gap(gap) } else { Extent::Wide };
            };
            let is_repeat = |index: usize| op.uses[..index].contains(&op.uses[index]);
            let distinct = (0..op.uses.len()).filter(|&index| !is_repeat(index));
            distinct
                .filter_map(|index| op.uses[index].range())
                .for_each(|range| mention(range, gap));
            gap += usize::from(op.action == Action::Op);
            op.defined_range().into_iter().for_each(|range| mention(range, gap));
        }

        let mut for_choosing = SecondaryMap::new();
        let mut is_spill_temporary = SecondaryMap::new();
        for (range, data) in &code.ranges {
            let cost = of_spilling[range].max(0.0);
            let frees_a_register = extents[range] == Extent::Wide;
            for_choosing[range] = if frees_a_register {
                save_cost(range).map_or(cost, |it| it.min(cost))
            } else {
                f64::INFINITY
            };
            is_spill_temporary[range] = data.is_spill_temporary;
        }
        Self { of_spilling, for_choosing, is_spill_temporary }
    }

    /// What to rewrite when the node of these coalesced ranges got no colour: those of them that
    /// are worth spilling, or else the cheapest range in the way.
    pub fn victims(&self, graph: &Interference, members: &[RangeId]) -> Vec<RangeId> {
        let worthwhile: Vec<_> =
            members.iter().copied().filter(|&it| self.for_choosing[it].is_finite()).collect();
        if !worthwhile.is_empty() {
            return worthwhile;
        }
        let neighbours =
            members.iter().flat_map(|&member| &graph.edges.adjacent[graph.node(member)]);
        let candidates =
            neighbours.filter_map(|&node| graph.range(node)).chain(members.iter().copied());
        let cheapest =
            candidates.filter(|&range| !self.is_spill_temporary[range]).min_by(|&a, &b| {
                let by_choice = self.for_choosing[a].total_cmp(&self.for_choosing[b]);
                by_choice.then(self.of_spilling[a].total_cmp(&self.of_spilling[b]))
            });
        vec![cheapest.expect("spill temporaries alone always get colours")]
    }
}

/// The traffic of each variable's loads and stores in the plan.
pub(super) fn of_saving(problem: &Problem, plan: &Plan) -> SecondaryMap<Var, f64> {
    let mut costs = SecondaryMap::<Var, f64>::new();
    for &var in plan.stores_on_edge(None, Block::ENTRY) {
        costs[var] += problem.frequency(Block::ENTRY);
    }
    for from in problem.cfg().blocks() {
        for (id, op) in problem.ops_in(from) {
            let planned = &plan.ops[id];
            let result = op.def.iter().filter(|_| planned.stores_result);
            planned
                .loads
                .iter()
                .chain(&planned.stores)
                .chain(result)
                .for_each(|&var| costs[var] += op.frequency);
        }
        let exit = plan.exit(problem, from);
        for &to in problem.cfg().successors(from) {
            let loads = plan.entry[to].iter().filter(|var| !exit.contains(var));
            loads
                .chain(plan.stores_on_edge(Some(from), to))
                .for_each(|&var| costs[var] += problem.edge_frequency(from, to));
        }
    }
    costs
}
