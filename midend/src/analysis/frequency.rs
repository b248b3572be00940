//! How often each instruction runs: measured by a profile, or estimated from branch odds.

use super::branch_odds::odds_of_nonzero;
use super::{Cfg, Loops};
use crate::tac::{Block, Function};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// A loop with no way out is taken to run this often.
const ENDLESS_TRIPS: f64 = 1e7;
/// Keeps absurdly deep nests finite.
const MAX_FREQUENCY: f64 = 1e30;

#[derive(Clone, Debug)]
pub struct Frequencies {
    blocks: SecondaryMap<Block, f64>,
    /// For a block whose calls did not all return: from which instruction on it ran how often.
    cut_short: FxHashMap<Block, BTreeMap<usize, f64>>,
    source: Source,
}

/// Where frequencies come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Estimate,
    Run,
    /// A block counts even if the run ended in the middle of it, so these counts are not exact.
    TrappedRun,
}

impl Frequencies {
    /// From a run's counts of `(block, instruction index, executions)`: one for each block's
    /// start and one after each call, in order.
    pub fn measured(counts: impl IntoIterator<Item = (Block, usize, u64)>) -> Self {
        let mut this = Self {
            blocks: SecondaryMap::new(),
            cut_short: FxHashMap::default(),
            source: Source::Run,
        };
        for (block, index, count) in counts {
            if index == 0 {
                this.blocks[block] = count as f64;
            } else if count as f64 != this.at(block, index) {
                this.cut_short.entry(block).or_default().insert(index, count as f64);
            }
        }
        this
    }

    /// Marks measured frequencies as those of a run that ended in a trap.
    pub fn until_trap(self) -> Self {
        Self { source: Source::TrappedRun, ..self }
    }

    /// The expected visits per call of a random walk with the guessed odds. So flow is conserved,
    /// in irreducible loops too.
    pub(crate) fn estimate(function: &Function, cfg: &Cfg, loops: &Loops) -> Self {
        let order = cfg.reverse_postorder();
        let odds = odds_of_nonzero(function, cfg, loops);
        // Gaussian elimination, last block first. `ways[a]` holds, for each later block b, the
        // chance that b is reached from a; `returns[a]` the same for the earlier ones, which are
        // the headers of the loops around a.
        let mut ways = vec![SmallVec::<[(usize, f64); 2]>::new(); order.len()];
        let mut returns = vec![Vec::<(usize, f64)>::new(); order.len()];
        let mut repeats = vec![1.0; order.len()];
        for (rank, &block) in order.iter().enumerate().rev() {
            let chances = if cfg.successors(block).len() == 2 {
                [odds[block], 1.0 - odds[block]]
            } else {
                [1.0; 2]
            };
            let mut reached = BTreeMap::<usize, f64>::new();
            for (&to, chance) in cfg.successors(block).iter().zip(chances) {
                *reached.entry(cfg.rank(to)).or_default() += chance;
            }
            while let Some(entry) = reached.last_entry().filter(|entry| *entry.key() > rank) {
                let (later, chance) = entry.remove_entry();
                ways[rank].push((later, chance));
                for &(earlier, onward) in &returns[later] {
                    *reached.entry(earlier).or_default() += chance * onward;
                }
            }
            let again = reached.remove(&rank).unwrap_or(0.0);
            repeats[rank] = 1.0 / (1.0 - again).max(1.0 / ENDLESS_TRIPS);
            returns[rank] =
                reached.into_iter().map(|(to, chance)| (to, chance * repeats[rank])).collect();
        }

        let mut arrivals = vec![0.0; order.len()];
        arrivals[0] = 1.0;
        let mut blocks = SecondaryMap::new();
        for (rank, &block) in order.iter().enumerate() {
            blocks[block] = f64::min(arrivals[rank] * repeats[rank], MAX_FREQUENCY);
            for &(later, chance) in &ways[rank] {
                arrivals[later] += blocks[block] * chance;
            }
        }
        Self { blocks, cut_short: FxHashMap::default(), source: Source::Estimate }
    }

    /// The frequency of the block's instruction number `index`.
    pub(crate) fn at(&self, block: Block, index: usize) -> f64 {
        let drop = self.cut_short.get(&block).and_then(|drops| drops.range(..=index).next_back());
        drop.map_or(self.blocks[block], |(_, &frequency)| frequency)
    }

    pub(crate) fn source(&self) -> Source {
        self.source
    }
}
