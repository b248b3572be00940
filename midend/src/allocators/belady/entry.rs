//! Chooses the variables that a block starts with in registers: the paper's `initUsual` and
//! `initLoopHeader`.

use super::ExitSets;
use super::next_use::{FAR, NEVER, NextUse, NextUses};
use crate::analysis::LoopId;
use crate::regalloc::Problem;
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;

pub(super) struct EntrySets<'a> {
    problem: &'a Problem,
    /// The most registers that each loop asks for at once.
    pressures: SecondaryMap<LoopId, usize>,
}

impl<'a> EntrySets<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut pressures = SecondaryMap::<LoopId, usize>::new();
        for block in problem.cfg().blocks() {
            let Some(id) = problem.loops().innermost(block) else { continue };
            for at in problem.live_sets(block) {
                // An op asks for the registers that it clobbers, or else for one for its result.
                let own = at.op.clobbered.len().max(at.op.def.iter().len());
                pressures[id] = pressures[id].max(at.before().len()).max(at.across().count() + own);
            }
        }
        // Inner loops come first, so each passes on its final pressure.
        for (id, inner) in problem.loops().iter() {
            if let Some(parent) = inner.parent {
                pressures[parent] = pressures[parent].max(pressures[id]);
            }
        }
        Self { problem, pressures }
    }

    pub fn choose(&self, block: Block, next_uses: &NextUses, exits: &ExitSets) -> Vec<NextUse> {
        let mut take = match self.problem.loops().headed_by(block) {
            Some(id) => self.init_loop_header(id, next_uses, exits),
            None if block == Block::ENTRY => self.init_function(next_uses),
            None => self.init_usual(block, next_uses, exits),
        };
        take.truncate(self.problem.convention().k());
        take
    }

    /// Takes what arrives in registers.
    fn init_function(&self, next_uses: &NextUses) -> Vec<NextUse> {
        let mut take = next_uses.entering(Block::ENTRY);
        take.retain(|it| !self.problem.has_home(it.var));
        take
    }

    /// Takes what every predecessor has in a register, then what some have, by next use.
    fn init_usual(&self, block: Block, next_uses: &NextUses, exits: &ExitSets) -> Vec<NextUse> {
        let predecessors = self.problem.cfg().predecessors(block);
        let in_all = |var: Var| predecessors.iter().all(|&from| exits[from].contains(&var));
        let in_some = |var: Var| predecessors.iter().any(|&from| exits[from].contains(&var));
        let mut take = next_uses.entering(block);
        // The other predecessors must load it, which is not worth doing for a far use.
        take.retain(|it| in_all(it.var) || in_some(it.var) && it.distance < FAR);
        take.sort_by_key(|it| !in_all(it.var));

        // A static with no use ahead stays too, since its store may be cheaper further on.
        for &var in self.problem.needed().blocks().live_in(block) {
            if !self.problem.live().blocks().is_live_in(block, var) && in_all(var) {
                take.push(NextUse { var, distance: NEVER });
            }
        }
        take
    }

    /// Takes what the loop uses soon, so that it is loaded before the loop rather than in it. Of the
    /// rest, it takes as much as will survive the loop's highest pressure.
    fn init_loop_header(&self, id: LoopId, next_uses: &NextUses, exits: &ExitSets) -> Vec<NextUse> {
        let header = self.problem.loops().get(id).header;
        let (mut take, later): (Vec<_>, Vec<_>) =
            next_uses.entering(header).into_iter().partition(|it| it.distance < FAR);
        let free = (self.problem.convention().k() + later.len()).saturating_sub(self.pressures[id]);

        // What only passes through the loop is not worth a load.
        let predecessors = self.problem.cfg().predecessors(header);
        let is_resident = |var: Var| predecessors.iter().any(|&from| exits[from].contains(&var));
        let is_wanted = |it: &NextUse| is_resident(it.var) || next_uses.is_within(id, it.distance);
        take.extend(later.into_iter().filter(is_wanted).take(free));
        take
    }
}
