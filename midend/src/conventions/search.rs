//! Looks for the numbers of caller-saved registers that cost least in all, for one class.
//!
//! Functions that must agree form a *tied set*: those of one cycle of recursion, and all those whose
//! address is taken. The search changes one set at a time, for as long as that helps.

use super::demand::{CallSite, Cost, Demand};
use super::{Alternative, Reason, Tie};
use crate::analysis::{CallGraph, Callee, PerCallee};
use crate::support::UnionFind;
use crate::tac::FuncId;
use cranelift_entity::{EntityRef, SecondaryMap, entity_impl};

const MAX_SWEEPS: usize = 4;
/// Costs that differ by less than this share are taken to be equal.
const TOLERANCE: f64 = 1e-9;
/// The link becomes a variable only if that is expected to save this share of its traffic.
const LEAST_LINK_GAIN: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Eq)]
struct SetId(u32);
entity_impl!(SetId);

/// Functions with one convention. The set for the calls through pointers may have no members.
#[derive(Clone, Default)]
struct TiedSet<'a> {
    members: Vec<FuncId>,
    /// The functions that call a member, each with those calls.
    callers: Vec<(FuncId, Vec<&'a CallSite>)>,
    /// How many registers the members may overwrite.
    clobbers: usize,
    /// So many carry arguments or a result.
    least: usize,
}

pub(super) struct Search<'a> {
    demands: &'a [Demand],
    graph: &'a CallGraph,
    k: usize,
    set_of: PerCallee<SetId>,
    sets: SecondaryMap<SetId, TiedSet<'a>>,
    /// The sets, callees first.
    order: Vec<SetId>,
    /// For each function and depth, what its instructions cost under the present choices.
    costs: SecondaryMap<FuncId, Vec<Cost>>,
}

impl<'a> Search<'a> {
    pub fn new(demands: &'a [Demand], graph: &'a CallGraph, k: usize) -> Self {
        let mut search = Self {
            demands,
            graph,
            k,
            set_of: tie(graph),
            sets: SecondaryMap::new(),
            order: Vec::new(),
            costs: SecondaryMap::new(),
        };
        search.list_members_and_callers();
        search.take_all_that_is_wanted();
        search.price_instructions();
        search
    }

    fn demand(&self, id: FuncId) -> &'a Demand {
        &self.demands[id.index()]
    }

    /// How many registers a call may overwrite.
    pub fn clobbers(&self, callee: Callee) -> usize {
        // A result is in r1.
        self.sets[self.set_of[callee]].clobbers.max(1)
    }

    fn list_members_and_callers(&mut self) {
        for id in self.graph.bottom_up() {
            let (set_id, demand) = (self.set_of[id], self.demand(id));
            let set = &mut self.sets[set_id];
            if set.members.is_empty() {
                self.order.push(set_id);
            }
            set.members.push(id);
            set.least = set.least.max(demand.parameters).max(1);
            for call in &demand.calls {
                let set_id = self.set_of[call.callee];
                let set = &mut self.sets[set_id];
                set.least = set.least.max(call.arguments);
                set.clobbers = set.least;
                match set.callers.last_mut() {
                    Some((caller, calls)) if *caller == id => calls.push(call),
                    _ => set.callers.push((id, vec![call])),
                }
            }
        }
    }

    /// The most registers that the function can use at once, as its callees are now.
    fn wanted(&self, id: FuncId) -> usize {
        let demand = self.demand(id);
        let at_calls = demand.calls.iter().map(|call| call.waiting() + self.clobbers(call.callee));
        let values = at_calls.fold(demand.peak.max(demand.parameters), usize::max);
        (values + usize::from(demand.link > 0.0)).clamp(1, self.k)
    }

    /// A start from which no function saves anything for its callers, so that every binding call
    /// is satisfied. The numbers only rise, and stop at K.
    fn take_all_that_is_wanted(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for id in self.graph.bottom_up() {
                let set_id = self.set_of[id];
                let wanted = self.wanted(id).max(self.sets[set_id].least);
                if wanted > self.sets[set_id].clobbers {
                    self.sets[set_id].clobbers = wanted;
                    has_changed = true;
                }
            }
        }
    }

    fn price_instructions(&mut self) {
        for id in self.graph.bottom_up() {
            let mut costs: Vec<Cost> =
                (0..=self.k).map(|depth| self.demand(id).cost_between_calls(depth)).collect();
            for call in &self.demand(id).calls {
                for (depth, cost) in costs.iter_mut().enumerate() {
                    cost.add(call.cost(self.k, depth, self.clobbers(call.callee)), 1.0);
                }
            }
            self.costs[id] = costs;
        }
    }

    /// Sweeps down and up the call graph in turn.
    pub fn improve(&mut self) {
        let mut order = self.order.clone();
        for _ in 0..MAX_SWEEPS {
            order.reverse();
            let mut has_changed = false;
            for &set_id in &order {
                let best = self.best_for(set_id);
                has_changed |= best != self.sets[set_id].clobbers;
                self.change(set_id, best);
            }
            if !has_changed {
                break;
            }
        }
    }

    /// The cheapest number for the set. Of equals, the least: the callers lose nothing by it.
    fn best_for(&self, set_id: SetId) -> usize {
        let (mut best, mut least_cost) = (self.sets[set_id].clobbers, f64::INFINITY);
        for clobbers in self.possible_for(set_id) {
            let Alternative { own, callers, .. } = self.price(set_id, clobbers);
            if own + callers < least_cost * (1.0 - TOLERANCE) {
                (best, least_cost) = (clobbers, own + callers);
            }
        }
        best
    }

    /// A binding call's callee may overwrite no more than its caller.
    fn possible_for(&self, set_id: SetId) -> std::ops::RangeInclusive<usize> {
        let set = &self.sets[set_id];
        let (mut least, mut most) = (set.least, self.k);
        for call in set.members.iter().flat_map(|&id| &self.demand(id).calls) {
            if call.is_binding && self.set_of[call.callee] != set_id {
                least = least.max(self.clobbers(call.callee));
            }
        }
        for &(caller, ref calls) in &set.callers {
            if self.set_of[caller] != set_id && calls.iter().any(|call| call.is_binding) {
                most = most.min(self.clobbers(caller.into()));
            }
        }
        assert!(
            (least..=most).contains(&set.clobbers),
            "the arguments fit, and every binding call is satisfied"
        );
        least..=most
    }

    /// What the set and its callers would cost, if it could overwrite so many registers.
    fn price(&self, set_id: SetId, clobbers: usize) -> Alternative {
        let set = &self.sets[set_id];
        let mut price = Alternative { callee_saved: self.k - clobbers, own: 0.0, callers: 0.0 };
        for &id in &set.members {
            price.own += self.at_best_depth(id, clobbers, &self.costs[id]);
        }
        for &(caller, ref calls) in &set.callers {
            let costs = self.costs_after_change(caller, calls, set.clobbers, clobbers);
            if self.set_of[caller] == set_id {
                // A member that calls a member was counted above, but with the old number.
                price.own += self.at_best_depth(caller, clobbers, &costs)
                    - self.at_best_depth(caller, clobbers, &self.costs[caller]);
            } else {
                price.callers += self.at_best_depth(caller, self.clobbers(caller.into()), &costs);
            }
        }
        price
    }

    /// A function saves as many registers as pay for that.
    fn at_best_depth(&self, id: FuncId, clobbers: usize, costs: &[Cost]) -> f64 {
        let Cost { link_in_frame, link_held } = self.totals(id, clobbers, costs);
        link_in_frame.min(link_held)
    }

    /// For each place of the link, the function's whole cost at the depth that is best for it.
    fn totals(&self, id: FuncId, clobbers: usize, costs: &[Cost]) -> Cost {
        let demand = self.demand(id);
        let mut best = Cost { link_in_frame: f64::INFINITY, link_held: f64::INFINITY };
        for (depth, cost) in costs.iter().enumerate().skip(clobbers) {
            let saving = demand.cost_of_saving(clobbers, depth);
            best.link_in_frame = best.link_in_frame.min(saving + cost.link_in_frame + demand.link);
            if demand.link > 0.0 {
                best.link_held = best.link_held.min(saving + cost.link_held);
            }
        }
        best
    }

    /// Whether the function's link had better wait in a variable. Of equals, it goes to the frame.
    pub fn holds_link(&self, id: FuncId) -> bool {
        let totals = self.totals(id, self.clobbers(id.into()), &self.costs[id]);
        totals.link_held < totals.link_in_frame - LEAST_LINK_GAIN * self.demand(id).link
    }

    fn costs_after_change(
        &self,
        caller: FuncId,
        calls: &[&CallSite],
        old: usize,
        new: usize,
    ) -> Vec<Cost> {
        let mut costs = self.costs[caller].clone();
        for (depth, cost) in costs.iter_mut().enumerate() {
            for call in calls {
                cost.add(call.cost(self.k, depth, new), 1.0);
                cost.add(call.cost(self.k, depth, old), -1.0);
            }
        }
        costs
    }

    fn change(&mut self, set_id: SetId, clobbers: usize) {
        let set = &self.sets[set_id];
        for &(caller, ref calls) in &set.callers {
            self.costs[caller] = self.costs_after_change(caller, calls, set.clobbers, clobbers);
        }
        self.sets[set_id].clobbers = clobbers;
    }

    pub fn reasons(&self) -> SecondaryMap<FuncId, Reason> {
        let mut reasons = SecondaryMap::new();
        for &set_id in &self.order {
            let TiedSet { members, clobbers, .. } = &self.sets[set_id];
            let neighbours =
                self.possible_for(set_id).rev().filter(|it| it.abs_diff(*clobbers) <= 1);
            let alternatives: Vec<Alternative> =
                neighbours.map(|it| self.price(set_id, it)).collect();
            for &id in members {
                let tie = match members.len() {
                    1 => None,
                    _ if self.graph.is_pointed_to(id) => Some(Tie::AddressTaken),
                    _ => Some(Tie::Recursion),
                };
                let alternatives = alternatives.clone();
                reasons[id] = Reason { wanted: self.wanted(id), tie, alternatives };
            }
        }
        reasons
    }
}

/// Each callee's tied set.
fn tie(graph: &CallGraph) -> PerCallee<SetId> {
    // Each cycle is a set, and so is each node that is in none.
    let (mut sets, mut set_of) = (UnionFind::new(0), PerCallee::filled_with(SetId(0)));
    for component in graph.components() {
        let set = sets.push();
        for &node in component {
            set_of[node] = set;
        }
    }
    // A call through a pointer does not know which function it runs.
    for &id in graph.pointed_to() {
        sets.union(set_of[Callee::ThroughPointer], set_of[id]);
    }
    for &node in graph.components().iter().flatten() {
        set_of[node] = sets.find(set_of[node]);
    }
    set_of
}
