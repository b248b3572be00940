//! Reads a solution of the integer program as loads, stores and evictions.

use super::stretches::{Model, Stretch, Transition};
use crate::allocators::toolkit::plan::{Edge, Plan};
use crate::support::{Flags, Solved};

impl Model {
    pub fn plan(&self, flags: &Flags) -> Plan {
        let (mut plan, solved) = (Plan::default(), Solved(flags));
        for (block, entering) in &self.entering {
            let residents = entering.iter().filter(|stretch| solved.is_resident(stretch.state));
            plan.entry[block] = residents.map(|stretch| stretch.var).collect();
        }
        for transition in &self.transitions {
            add_transition(&mut plan, transition, solved);
        }
        plan
    }
}

fn add_transition(plan: &mut Plan, transition: &Transition, solved: Solved) {
    let is_resident = |stretch: Stretch| solved.is_resident(stretch.state);
    let is_stale = |stretch: Stretch| solved.is_stale(stretch.state);
    match *transition {
        Transition::Arrival(after) => {
            if !is_stale(after) {
                plan.store_on(Edge::FROM_CALLER, after.var);
            }
        }
        // An edge's loads follow from the residents at its two ends.
        Transition::Edge { from, to, before, after } => {
            if solved.stores_between(before.state, after.state) {
                plan.store_on(Edge::new(from, to), after.var);
            }
        }
        Transition::CheapSpot { op, before, after } => {
            if solved.stores_between(before.state, after.state) {
                plan.ops[op].stores.push(before.var);
            }
            match (is_resident(before), is_resident(after)) {
                (true, false) => plan.ops[op].evictions.push(before.var),
                (false, true) => plan.ops[op].loads.push(before.var),
                _ => {}
            }
        }
        Transition::Use { op, before, after } => {
            if !is_resident(before) {
                plan.ops[op].loads.push(before.var);
            }
            let Some(after) = after else { return };
            if solved.stores_between(before.state, after.state) {
                plan.ops[op].stores.push(before.var);
            }
            if !is_resident(after) {
                plan.ops[op].released.push(before.var);
            }
        }
        Transition::Definition { op, after } => {
            plan.ops[op].stores_result = !is_stale(after);
            plan.ops[op].releases_result = !is_resident(after);
        }
    }
}
