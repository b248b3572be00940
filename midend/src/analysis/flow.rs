//! A function's control flow, with how often each part of it is expected to run.

use super::{Cfg, Frequencies, LoopId, Loops, guesses};
use crate::tac::{Block, Function, Guess};

pub(crate) struct Flow {
    pub cfg: Cfg,
    pub loops: Loops,
    pub frequencies: Frequencies,
}

impl Flow {
    /// With the estimated frequencies of one call.
    pub fn new(function: &Function) -> Self {
        let cfg = Cfg::new(function);
        let loops = Loops::new(&cfg);
        let frequencies = match function.terms.guess {
            Guess::ByNesting => Frequencies::by_nesting(function),
            Guess::ByOdds => guesses::estimate(function, &cfg, &loops).1,
        };
        Self { cfg, loops, frequencies }
    }

    pub fn frequency(&self, block: Block) -> f64 {
        self.frequencies.at(block, 0)
    }

    /// How often control enters the loop. It is exact if no edge to the header is critical.
    pub fn entries(&self, id: LoopId) -> f64 {
        let ways_in = self.cfg.predecessors(self.loops.get(id).header).iter();
        ways_in.filter(|&&from| !self.loops.contains(id, from)).map(|&it| self.frequency(it)).sum()
    }

    /// How seldom a load or store for this block can run, if it may move out of each loop around
    /// the block until one `holds_it`.
    pub fn hoisted_frequency(&self, block: Block, holds_it: impl Fn(LoopId) -> bool) -> f64 {
        let left = self.loops.around(block).take_while(|&id| !holds_it(id));
        left.map(|id| self.entries(id)).fold(self.frequency(block), f64::min)
    }
}
