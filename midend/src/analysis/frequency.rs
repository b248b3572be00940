//! How often each instruction runs: measured by a profile, or estimated from branch odds.

use super::guesses::{Guesses, chances};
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
/// And this keeps their powers of ten exact, when they are added up.
const MAX_NESTING: u32 = 8;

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
    /// The textbook's estimate: ten for each loop around a block. These are whole numbers.
    Nesting,
    Run,
    /// A block counts even if the run ended in the middle of it, so these counts are not exact.
    TrappedRun,
}

/// One block's flow equation, once the later blocks are eliminated from it.
#[derive(Clone, Default)]
struct Row {
    /// The later blocks that a visit leads to.
    forward: SmallVec<[Step; 2]>,
    /// The earlier blocks that an arrival leads back to: the headers of the loops around it.
    backward: Vec<Step>,
    /// Visits for each arrival from an earlier block.
    repeats: f64,
}

#[derive(Clone, Copy)]
struct Step {
    to: usize,
    chance: f64,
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

    /// 10 to the depth of loops, for one call.
    pub fn by_nesting(function: &Function) -> Self {
        let loops = Loops::new(&Cfg::new(function));
        let mut blocks = SecondaryMap::new();
        for block in function.blocks.keys() {
            blocks[block] = 10u32.pow(loops.depth(block).min(MAX_NESTING)).into();
        }
        Self { blocks, cut_short: FxHashMap::default(), source: Source::Nesting }
    }

    /// The expected visits per call of a random walk with the guessed odds. So flow is conserved,
    /// in irreducible loops too.
    pub(super) fn of_random_walk(cfg: &Cfg, guesses: &Guesses) -> Self {
        let order = cfg.reverse_postorder();

        // Gaussian elimination on the flow equations, last block first. Blocks go by their ranks.
        let mut rows = vec![Row::default(); order.len()];
        for (rank, &block) in order.iter().enumerate().rev() {
            let mut reached = BTreeMap::<usize, f64>::new();
            for (&to, chance) in cfg.successors(block).iter().zip(chances(cfg, guesses, block)) {
                *reached.entry(cfg.rank(to)).or_default() += chance;
            }
            // Replace each later block by the earlier ones that the walk goes back to from there.
            while let Some(entry) = reached.last_entry().filter(|entry| *entry.key() > rank) {
                let (later, chance) = entry.remove_entry();
                rows[rank].forward.push(Step { to: later, chance });
                for step in &rows[later].backward {
                    *reached.entry(step.to).or_default() += chance * step.chance;
                }
            }
            // A walk that comes back with chance p visits the block 1 / (1 - p) times.
            let again = reached.remove(&rank).unwrap_or(0.0);
            let repeats = 1.0 / (1.0 - again).max(1.0 / ENDLESS_TRIPS);
            rows[rank].repeats = repeats;
            rows[rank].backward =
                reached.into_iter().map(|(to, it)| Step { to, chance: it * repeats }).collect();
        }

        // Substitution, first block first: one walk arrives at the entry.
        let mut arrivals = vec![0.0; order.len()];
        arrivals[0] = 1.0;
        let mut blocks = SecondaryMap::new();
        for (rank, &block) in order.iter().enumerate() {
            blocks[block] = f64::min(arrivals[rank] * rows[rank].repeats, MAX_FREQUENCY);
            for step in &rows[rank].forward {
                arrivals[step.to] += blocks[block] * step.chance;
            }
        }
        Self { blocks, cut_short: FxHashMap::default(), source: Source::Estimate }
    }

    /// Turns estimates for one call into those for so many.
    pub(crate) fn scale(&mut self, calls: f64) {
        for frequency in self.blocks.values_mut() {
            *frequency *= calls;
        }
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
