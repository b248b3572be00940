//! Looks for the numbers of caller-saved registers that cost least in all, for one class.
//!
//! Functions that must agree form a *family*: those of one cycle of recursion, and all those whose
//! address is taken. The search changes one family at a time, for as long as that helps.

use super::demand::{CallSite, Demand};
use super::{Alternative, Reason, Tie};
use crate::analysis::CallGraph;
use crate::support::UnionFind;
use crate::tac::FuncId;
use cranelift_entity::{EntityRef, SecondaryMap};

const MAX_SWEEPS: usize = 4;
/// Costs that differ by less than this share are taken to be equal.
const TOLERANCE: f64 = 1e-9;

/// Named by one of its members. That of the calls through pointers may have none.
#[derive(Clone, Default)]
struct Family<'a> {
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
    /// For each function, and last for the calls through pointers.
    family_of: Vec<FuncId>,
    families: SecondaryMap<FuncId, Family<'a>>,
    /// The families, callees first.
    order: Vec<FuncId>,
    /// For each function and depth, what its instructions cost under the present choices.
    costs: SecondaryMap<FuncId, Vec<f64>>,
}

impl<'a> Search<'a> {
    pub fn new(demands: &'a [Demand], graph: &'a CallGraph, k: usize) -> Self {
        let mut search = Self {
            demands,
            graph,
            k,
            family_of: form_families(graph, demands.len()),
            families: SecondaryMap::new(),
            order: Vec::new(),
            costs: SecondaryMap::new(),
        };
        search.list_members_and_callers();
        search.take_all_that_is_wanted();
        for id in graph.bottom_up() {
            let mut costs = search.demand(id).between_calls.clone();
            for call in &search.demand(id).calls {
                for (depth, cost) in costs.iter_mut().enumerate() {
                    *cost += call.cost(k, depth, search.clobbers(call.callee));
                }
            }
            search.costs[id] = costs;
        }
        search
    }

    fn demand(&self, id: FuncId) -> &'a Demand {
        &self.demands[id.index()]
    }

    fn family_of(&self, callee: Option<FuncId>) -> FuncId {
        self.family_of[callee.map_or(self.demands.len(), FuncId::index)]
    }

    /// How many registers a call may overwrite.
    pub fn clobbers(&self, callee: Option<FuncId>) -> usize {
        // A result is in r1.
        self.families[self.family_of(callee)].clobbers.max(1)
    }

    fn list_members_and_callers(&mut self) {
        for id in self.graph.bottom_up() {
            let (name, demand) = (self.family_of(Some(id)), self.demand(id));
            let family = &mut self.families[name];
            if family.members.is_empty() {
                self.order.push(name);
            }
            family.members.push(id);
            family.least = family.least.max(demand.parameters).max(1);
            for call in &demand.calls {
                let name = self.family_of(call.callee);
                let family = &mut self.families[name];
                family.least = family.least.max(call.arguments);
                family.clobbers = family.least;
                match family.callers.last_mut() {
                    Some((caller, calls)) if *caller == id => calls.push(call),
                    _ => family.callers.push((id, vec![call])),
                }
            }
        }
    }

    /// The most registers that the function can use at once, as its callees are now.
    fn wanted(&self, id: FuncId) -> usize {
        let demand = self.demand(id);
        let at_calls = demand.calls.iter().map(|call| call.waiting() + self.clobbers(call.callee));
        at_calls.fold(demand.peak.max(demand.parameters), usize::max).clamp(1, self.k)
    }

    /// A start from which no function saves anything for its callers, so that every binding call
    /// is satisfied. The numbers only rise, and stop at K.
    fn take_all_that_is_wanted(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for id in self.graph.bottom_up() {
                let name = self.family_of(Some(id));
                let wanted = self.wanted(id).max(self.families[name].least);
                if wanted > self.families[name].clobbers {
                    self.families[name].clobbers = wanted;
                    has_changed = true;
                }
            }
        }
    }

    /// Sweeps down and up the call graph in turn.
    pub fn improve(&mut self) {
        let mut order = self.order.clone();
        for _ in 0..MAX_SWEEPS {
            order.reverse();
            let mut has_changed = false;
            for &name in &order {
                let best = self.best_for(name);
                has_changed |= best != self.families[name].clobbers;
                self.change(name, best);
            }
            if !has_changed {
                break;
            }
        }
    }

    /// The cheapest number for the family. Of equals, the least: the callers lose nothing by it.
    fn best_for(&self, name: FuncId) -> usize {
        let mut best = (f64::INFINITY, self.families[name].clobbers);
        for clobbers in self.possible_for(name) {
            let Alternative { own, callers, .. } = self.price(name, clobbers);
            if own + callers < best.0 * (1.0 - TOLERANCE) {
                best = (own + callers, clobbers);
            }
        }
        best.1
    }

    /// A binding call's callee may overwrite no more than its caller.
    fn possible_for(&self, name: FuncId) -> std::ops::RangeInclusive<usize> {
        let family = &self.families[name];
        let (mut least, mut most) = (family.least, self.k);
        for call in family.members.iter().flat_map(|&id| &self.demand(id).calls) {
            if call.is_binding && self.family_of(call.callee) != name {
                least = least.max(self.clobbers(call.callee));
            }
        }
        for &(caller, ref calls) in &family.callers {
            if self.family_of(Some(caller)) != name && calls.iter().any(|call| call.is_binding) {
                most = most.min(self.clobbers(Some(caller)));
            }
        }
        assert!((least..=most).contains(&family.clobbers), "every binding call is satisfied");
        least..=most
    }

    /// What the family and its callers would cost, if it could overwrite so many registers.
    fn price(&self, name: FuncId, clobbers: usize) -> Alternative {
        let family = &self.families[name];
        let mut price = Alternative { callee_saved: self.k - clobbers, own: 0.0, callers: 0.0 };
        for &id in &family.members {
            price.own += self.at_best_depth(id, clobbers, &self.costs[id]);
        }
        for &(caller, ref calls) in &family.callers {
            let costs = self.costs_after_change(caller, calls, family.clobbers, clobbers);
            if self.family_of(Some(caller)) == name {
                // A member that calls a member was counted above, but with the old number.
                price.own += self.at_best_depth(caller, clobbers, &costs)
                    - self.at_best_depth(caller, clobbers, &self.costs[caller]);
            } else {
                price.callers += self.at_best_depth(caller, self.clobbers(Some(caller)), &costs);
            }
        }
        price
    }

    /// A function saves as many registers as pay for that.
    fn at_best_depth(&self, id: FuncId, clobbers: usize, costs: &[f64]) -> f64 {
        let at_depth =
            |depth: usize| self.demand(id).cost_of_saving(clobbers, depth) + costs[depth];
        (clobbers..=self.k).map(at_depth).fold(f64::INFINITY, f64::min)
    }

    fn costs_after_change(
        &self,
        caller: FuncId,
        calls: &[&CallSite],
        old: usize,
        new: usize,
    ) -> Vec<f64> {
        let mut costs = self.costs[caller].clone();
        for (depth, cost) in costs.iter_mut().enumerate() {
            for call in calls {
                *cost += call.cost(self.k, depth, new) - call.cost(self.k, depth, old);
            }
            *cost = cost.max(0.0);
        }
        costs
    }

    fn change(&mut self, name: FuncId, clobbers: usize) {
        let family = &self.families[name];
        for &(caller, ref calls) in &family.callers {
            self.costs[caller] = self.costs_after_change(caller, calls, family.clobbers, clobbers);
        }
        self.families[name].clobbers = clobbers;
    }

    pub fn reasons(&self) -> SecondaryMap<FuncId, Reason> {
        let mut reasons = SecondaryMap::new();
        for &name in &self.order {
            let Family { members, clobbers, .. } = &self.families[name];
            let neighbours = self.possible_for(name).rev().filter(|it| it.abs_diff(*clobbers) <= 1);
            let alternatives: Vec<Alternative> =
                neighbours.map(|it| self.price(name, it)).collect();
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

fn form_families(graph: &CallGraph, functions: usize) -> Vec<FuncId> {
    let mut families = UnionFind::new(functions + 1);
    for &id in graph.pointed_to() {
        families.union(FuncId::new(functions), id);
    }
    // The members of a cycle stand together in this order.
    for (a, b) in graph.bottom_up().zip(graph.bottom_up().skip(1)) {
        if graph.share_a_cycle(a, b) {
            families.union(a, b);
        }
    }
    (0..=functions).map(|index| families.find(FuncId::new(index))).collect()
}
