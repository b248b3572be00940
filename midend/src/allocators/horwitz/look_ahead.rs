//! What the rest of a block does with each value, and Kennedy's rules on which to evict.

use crate::regalloc::{OpId, Problem};
use crate::tac::{Block, Var};
use crate::trace::Configuration;
use cranelift_entity::packed_option::ReservedValue;
use rustc_hash::FxHashMap;

/// What is ahead for the value that a variable has now.
#[derive(Clone, Copy)]
pub(super) struct Future {
    /// The first and the last op of the block that use it. Without any, both are after all ops.
    next_use: OpId,
    last_use: OpId,
    /// Whether it outlives the block, or is a static that gets flushed.
    pub must_reach_memory: bool,
}

impl Default for Future {
    fn default() -> Self {
        let never = OpId::reserved_value();
        Self { next_use: never, last_use: never, must_reach_memory: false }
    }
}

impl Future {
    pub fn is_used(self) -> bool {
        !self.next_use.is_reserved_value()
    }
}

pub(super) struct LookAhead {
    /// At the op that the search has reached.
    futures: FxHashMap<Var, Future>,
    /// For each op: the variables that it mentions, with their futures once it is over.
    following: FxHashMap<OpId, Vec<(Var, Future)>>,
}

impl LookAhead {
    /// Goes backwards through the block, and so ends at its start.
    pub fn new(problem: &Problem, block: Block) -> Self {
        let mut this = Self { futures: FxHashMap::default(), following: FxHashMap::default() };
        for &var in problem.needed().blocks().live_out(block) {
            this.future_mut(var).must_reach_memory = true;
        }
        for (id, op) in problem.ops_in(block).rev() {
            let mentioned = op.uses.iter().chain(&op.flushes).chain(&op.def);
            this.following.insert(id, mentioned.map(|&var| (var, this.future(var))).collect());
            // What the op replaces has no future beyond it.
            for var in op.writes() {
                this.futures.remove(&var);
            }
            for &var in &op.flushes {
                this.future_mut(var).must_reach_memory = true;
            }
            for &var in &op.uses {
                let future = this.future_mut(var);
                if !future.is_used() {
                    future.last_use = id;
                }
                future.next_use = id;
            }
        }
        this
    }

    pub fn future(&self, var: Var) -> Future {
        self.futures.get(&var).copied().unwrap_or_default()
    }

    fn future_mut(&mut self, var: Var) -> &mut Future {
        self.futures.entry(var).or_default()
    }

    /// Moves on to just after the op.
    pub fn pass(&mut self, id: OpId) {
        self.futures.extend(self.following[&id].iter().copied());
    }

    /// The future of a variable that the op mentions, once the op is over.
    pub fn after(&self, id: OpId, var: Var) -> Future {
        let found = self.following[&id].iter().find(|&&(other, _)| other == var);
        found.expect("the op mentions it").1
    }

    /// The variables whose old values the block has no use for after the op.
    pub fn finished_by(&self, problem: &Problem, id: OpId) -> impl Iterator<Item = Var> {
        let is_finished = move |&&(var, future): &&(Var, Future)| {
            problem.op(id).replaces(var) || !future.is_used()
        };
        self.following[&id].iter().filter(is_finished).map(|&(var, _)| var)
    }

    /// The evictions worth trying from a configuration. Those that are `locked` must stay.
    pub fn victims(&self, configuration: &Configuration<Var>, locked: &[Var]) -> Vec<Var> {
        let next_use = |var: Var| self.future(var).next_use;
        let unmodified = configuration.unmodified().filter(|var| !locked.contains(var));
        let modified = configuration.modified().filter(|var| !locked.contains(var));

        // Rule 1: of the unmodified values, only the one used furthest away.
        let furthest_unmodified = unmodified.max_by_key(|&var| next_use(var));
        let mut victims = Vec::from_iter(furthest_unmodified);

        // Kennedy's K: the furthest next use of a modified value. An unused result has none.
        let horizon =
            modified.clone().filter(|&var| self.future(var).is_used()).map(next_use).max();
        for var in modified {
            // Rule 2: no modified value that is used before that one.
            let is_further =
                furthest_unmodified.is_none_or(|other| next_use(var) > next_use(other));
            // Rule 3: no modified value that dies before K. Evicting the one at K instead costs the
            // same store and load, and by K this one's register is free for it. (Kennedy's values
            // never die, so he asks when it is next modified.)
            let outlives_horizon =
                horizon.is_none_or(|horizon| self.future(var).last_use >= horizon);
            if is_further && outlives_horizon {
                victims.push(var);
            }
        }
        victims
    }
}
