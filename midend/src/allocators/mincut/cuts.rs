//! The minimum cut of each subproblem, at whatever penalties are asked for.
//!
//! Subproblems with the same terms are *twins*, as the values in the callee-saved registers are.
//! Those live through the whole function, and make up half of a large part. Twins share one cut, so
//! where their penalties are the same too, it is solved once for them all.

use crate::allocators::model::{Flag, MinCut, Part, SubproblemId};
use crate::support::Objective;
use cranelift_entity::{PrimaryMap, entity_impl};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
struct CutId(u32);
entity_impl!(CutId);

pub(super) struct Cuts<'a> {
    part: &'a Part,
    cuts: PrimaryMap<CutId, Cut>,
    cut_of: PrimaryMap<SubproblemId, CutId>,
}

struct Cut {
    /// A subproblem's terms, with its flags numbered from zero.
    objective: Objective,
    flow: MinCut,
    /// That of the objective at the flow's flags, without the penalties.
    value: i64,
}

/// The best flags of one subproblem.
pub(super) struct Choice<'a> {
    pub flags: &'a [bool],
    /// What they add to the objective.
    pub value: i64,
}

impl<'a> Cuts<'a> {
    pub fn new(part: &'a Part) -> Self {
        let (mut cuts, mut cut_of) = (PrimaryMap::<CutId, Cut>::new(), PrimaryMap::new());
        let mut of_size = HashMap::<usize, Vec<CutId>>::new();
        for subproblem in part.subproblems.values() {
            let objective = part.objective_of(subproblem);
            let known = of_size.entry(subproblem.flags.len()).or_default();
            let twin = known.iter().copied().find(|&id| cuts[id].objective == objective);
            cut_of.push(twin.unwrap_or_else(|| {
                known.push(cuts.next_key());
                cuts.push(Cut::new(objective))
            }));
        }
        Self { part, cuts, cut_of }
    }

    /// Each flag of the subproblem costs its `penalty` on top of its own cost.
    pub fn solve(&mut self, id: SubproblemId, penalty: impl Fn(Flag) -> i64) -> Choice<'_> {
        let cut = &mut self.cuts[self.cut_of[id]];
        let mut has_changed = false;
        for (own, flag) in cut.objective.flags().zip(self.part.subproblems[id].flags) {
            has_changed |= cut.flow.set_penalty(own, penalty(flag));
        }
        if has_changed {
            cut.solve();
        }
        Choice { flags: cut.flow.flags().as_values_slice(), value: cut.value }
    }
}

impl Cut {
    fn new(objective: Objective) -> Self {
        let mut cut = Self { flow: MinCut::new(&objective), objective, value: 0 };
        cut.solve();
        cut
    }

    fn solve(&mut self) {
        self.flow.solve();
        self.value = self.objective.value(self.flow.flags());
    }
}
