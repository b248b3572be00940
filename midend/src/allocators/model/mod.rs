//! The spilling model of Appel and George (PLDI 2001), which `mincut` and `optimal` solve.
//!
//! Each stretch of a variable's life has two flags: *resident* (in a register) and *stale*
//! (memory is out of date, which implies resident). A load is resident rising, a store is stale
//! falling, and each costs its frequency. At each point, the residents must fit the registers.
//!
//! Without that last rule, each variable is one minimum cut. That cut also bounds the search:
//! the cost is submodular, so clearing every flag that the cut leaves clear never makes a
//! solution dearer, nor less feasible. What remains falls apart into independent [`Part`]s.

mod cut;
mod parts;
mod stretches;

pub(crate) use cut::{MinCut, NEVER};
pub(crate) use parts::Part;
pub(crate) use stretches::Weights;

use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::{OpKind, Problem};
use crate::tac::{Block, Var};
use stretches::{StretchId, Stretches, Transition, capacities};

pub(crate) struct Model {
    stretches: Stretches,
    flags: Vec<bool>,
}

impl Model {
    /// The problem must be coalesced. The model is solved once each part has been [`Self::settle`]d.
    pub fn new(problem: &Problem, weights: Weights) -> (Self, Vec<Part>) {
        let capacities = capacities(problem);
        let stretches = Stretches::new(problem, weights, &|_| true);
        let model = Self::unconstrained(stretches, capacities.iter().map(|&room| room == 0));
        let frequencies = problem.ops().flat_map(|(_, op)| [weights.of(op.frequency); 2]);
        let parts = parts::split(
            &model.stretches,
            &model.flags,
            &capacities,
            &frequencies.collect::<Vec<_>>(),
        );
        (model, parts)
    }

    /// The cheapest loads and stores for the chosen variables, were there any number of registers
    /// and all of them caller-saved.
    pub fn around_calls(problem: &Problem, includes: &dyn Fn(Var) -> bool) -> Plan {
        let stretches = Stretches::new(problem, Weights::rounded(problem), includes);
        let calls = problem.ops().flat_map(|(_, op)| [false, op.kind == OpKind::Call]);
        Self::unconstrained(stretches, calls).plan()
    }

    fn unconstrained(stretches: Stretches, is_closed: impl Iterator<Item = bool>) -> Self {
        let closed_before = running_totals(is_closed.map(usize::from));
        let blocked = stretches
            .all
            .iter()
            .filter(|(_, it)| closed_before[it.points.start] < closed_before[it.points.end]);
        let mut cut = MinCut::new(&stretches.energy);
        for flag in blocked.map(|(id, _)| id.resident()).chain(stretches.banned.iter().copied()) {
            cut.surcharge(flag, stretches.base_cost + 1);
        }
        cut.solve(0..cut.flags.len());
        Self { stretches, flags: cut.flags }
    }

    pub fn settle(&mut self, part: &Part, flags: &[bool]) {
        part.model_flags.iter().zip(flags).for_each(|(&flag, &value)| self.flags[flag] = value);
    }

    /// In the unit of the weights.
    pub fn cost(&self) -> i64 {
        self.stretches.base_cost + self.stretches.energy.of(&self.flags)
    }

    pub fn plan(&self) -> Plan {
        let var = |stretch: StretchId| self.stretches.all[stretch].var;
        let resident = |stretch: StretchId| self.flags[stretch.resident()];
        let stale = |stretch: StretchId| self.flags[stretch.stale()];
        let mut plan = Plan::default();
        for (block, entering) in self.stretches.entering.iter() {
            plan.entry[block] =
                entering.iter().copied().filter(|&it| resident(it)).map(var).collect();
        }
        for transition in &self.stretches.transitions {
            match *transition {
                Transition::Arrival(after) if !stale(after) => {
                    plan.edge_stores.entry((None, Block::ENTRY)).or_default().push(var(after));
                }
                Transition::Edge { from, to, before, after } if stale(before) && !stale(after) => {
                    plan.edge_stores.entry((Some(from), to)).or_default().push(var(after));
                }
                Transition::Arrival(_) | Transition::Edge { .. } => {}
                Transition::Gap { op, before, after } => {
                    let (op, var) = (&mut plan.ops[op], var(before));
                    op.stores.extend((stale(before) && !stale(after)).then_some(var));
                    op.evictions.extend((resident(before) && !resident(after)).then_some(var));
                    op.loads.extend((!resident(before) && resident(after)).then_some(var));
                }
                Transition::Use { op, before, after } => {
                    let (op, var) = (&mut plan.ops[op], var(before));
                    op.loads.extend((!resident(before)).then_some(var));
                    op.stores.extend(after.filter(|&it| stale(before) && !stale(it)).map(|_| var));
                    op.released.extend(after.filter(|&it| !resident(it)).map(|_| var));
                }
                Transition::Definition { op, after } => {
                    plan.ops[op].stores_result = !stale(after);
                    plan.ops[op].releases_result = !resident(after);
                }
            }
        }
        plan
    }
}

/// Element n of the result is the sum of the first n values.
fn running_totals(values: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut total = 0;
    std::iter::once(0)
        .chain(values)
        .map(|value| {
            total += value;
            total
        })
        .collect()
}
