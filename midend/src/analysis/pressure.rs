//! Which values want a register at each instruction.
//!
//! A local does wherever it is live. A static is live from the function's entry, but waits in its
//! home for nothing. So it counts only from its first mention, or from a loop around that.

use super::{Access, Effects, Flow, LiveSet, Liveness, Occurrences};
use crate::tac::{Block, Class, Function, Inst, Operation, Var};
use cranelift_entity::SecondaryMap;

/// The traffic of keeping a value in memory for a while: a store and a load.
pub(crate) const SAVE: f64 = 2.0;

pub(crate) struct Pressure<'a> {
    function: &'a Function,
    flow: &'a Flow,
    effects: &'a Effects,
    pub mentions: Occurrences,
    liveness: Liveness,
    statics: Vec<Var>,
    /// For a static: the place in the linear order from which it counts.
    starts: SecondaryMap<Var, usize>,
    live: LiveSet<Var>,
}

/// An instruction, with the values that wait while it runs.
pub(crate) struct Crossing<'a> {
    pub index: usize,
    pub inst: &'a Inst,
    /// What is live before and after it, with the same value.
    pub across: &'a [Var],
}

impl Crossing<'_> {
    /// How many registers of the class it takes to spill nothing here.
    pub fn wanted(&self, function: &Function, class: Class) -> usize {
        self.waiting(function, class).count() + self.own_registers(function, class)
    }

    pub fn waiting(&self, function: &Function, class: Class) -> impl Iterator<Item = Var> {
        self.across.iter().copied().filter(move |&var| function.class_of(var) == class)
    }

    /// How many registers of the class an instruction other than a call takes beside those.
    pub fn own_registers(&self, function: &Function, class: Class) -> usize {
        let mut dying = self.inst.op.uses();
        dying.retain(|var| function.class_of(*var) == class && !self.across.contains(var));
        dying.sort_unstable();
        dying.dedup();
        let has_result = self.inst.dst.is_some_and(|dst| function.class_of(dst) == class);
        dying.len().max(has_result.into())
    }
}

impl<'a> Pressure<'a> {
    pub fn new(function: &'a Function, flow: &'a Flow, effects: &'a Effects) -> Self {
        let Flow { cfg, loops, .. } = flow;
        let statics: Vec<Var> = function.statics().map(|(var, _)| var).collect();
        let liveness = Liveness::compute(cfg, function.vars.len(), |block, access| {
            for inst in &function.blocks[block] {
                for var in inst.op.uses() {
                    access(var, Access::Read);
                }
                for var in overwritten(function, effects, &statics, &inst.op).chain(inst.dst) {
                    access(var, Access::Write);
                }
            }
        });

        let mentions = Occurrences::mentions(function, loops);
        let mut starts = SecondaryMap::new();
        for &var in &statics {
            let Some(&first) = mentions.places(var).first() else { continue };
            let block = loops.linear_order()[first as usize];
            let outermost = loops.around(block).last().map(|id| loops.get(id).header);
            starts[var] = loops.place(outermost.unwrap_or(block));
        }
        let live = LiveSet::new(function.vars.len());
        Self { function, flow, effects, mentions, liveness, statics, starts, live }
    }

    /// Visits the block's instructions, last first.
    pub fn walk(&mut self, block: Block, mut visit: impl FnMut(&Occurrences, Crossing)) {
        let (function, loops) = (self.function, &self.flow.loops);
        let (insts, place) = (&function.blocks[block], loops.place(block));
        self.live.reset(&[]);
        for &var in self.liveness.live_out(block) {
            if self.starts[var] <= place {
                self.live.insert(var);
            }
        }
        // The statics that start to count in this block, each with its first instruction.
        let mut starting = Vec::<(usize, Var)>::new();
        for (index, inst) in insts.iter().enumerate().filter(|_| loops.depth(block) == 0) {
            for var in inst.op.uses() {
                let is_first = function.vars[var].home.is_some() && self.starts[var] == place;
                if is_first && starting.iter().all(|&(_, known)| known != var) {
                    starting.push((index, var));
                }
            }
        }

        for (index, inst) in insts.iter().enumerate().rev() {
            let overwritten = overwritten(function, self.effects, &self.statics, &inst.op);
            for var in overwritten.chain(inst.dst) {
                self.live.remove(var);
            }
            visit(&self.mentions, Crossing { index, inst, across: self.live.members() });
            for var in inst.op.uses() {
                self.live.insert(var);
            }
            while let Some((_, var)) = starting.pop_if(|(first, _)| *first == index) {
                self.live.remove(var);
            }
        }
    }
}

/// Those of the statics that `op` is a call that may assign.
fn overwritten<'a>(
    function: &'a Function,
    effects: &'a Effects,
    statics: &'a [Var],
    op: &'a Operation,
) -> impl Iterator<Item = Var> {
    let candidates = if op.is_call() { statics } else { &[] };
    let is_overwritten = |home| effects.overwrites(op, home);
    candidates
        .iter()
        .copied()
        .filter(move |&var| function.vars[var].home.is_some_and(is_overwritten))
}
