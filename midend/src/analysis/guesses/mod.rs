//! Guesses which way branches go, where there is no profile. docs/guesses.md has the method.
//!
//! - `evidence` finds the rules that apply to each branch, in the manner of Ball and Larus (PLDI 1993).
//!   `conditions` reads its test, and `trip_count` knows the loops that count.
//! - `rules` has the chance for each, and `fit` finds those chances from profiles.
//! - `hedge` then lengthens the loops that it would cost most to take for cold.

mod conditions;
mod evidence;
mod fit;
mod hedge;
mod rules;
mod trip_count;

pub use evidence::{Evidence, Side, Vote};
pub use fit::{Fitted, Sample, fit, samples};
pub use rules::Rule;

use super::{Cfg, Frequencies, Loops};
use crate::tac::{Block, Function};
use cranelift_entity::SecondaryMap;

/// The guess for one branch.
#[derive(Clone, Default)]
pub struct BranchGuess {
    /// The chance of its first target.
    pub chance: f64,
    pub evidence: Evidence,
    /// Whether it is a way out of a loop that the hedge has made longer.
    pub is_hedged: bool,
}

/// For the blocks that end in a branch.
pub type Guesses = SecondaryMap<Block, BranchGuess>;

pub fn guess_branches(function: &Function) -> Guesses {
    let cfg = Cfg::new(function);
    estimate(function, &cfg, &Loops::new(&cfg)).0
}

/// Also gives how often each block then runs in one call.
pub(super) fn estimate(function: &Function, cfg: &Cfg, loops: &Loops) -> (Guesses, Frequencies) {
    let mut guesses = Guesses::new();
    for (block, evidence) in evidence::gather(function, cfg, loops) {
        guesses[block] =
            BranchGuess { chance: evidence.chance(Rule::chance), evidence, is_hedged: false };
    }
    let mut frequencies = Frequencies::of_random_walk(cfg, &guesses);
    if hedge::lengthen_loops(cfg, loops, &frequencies, &mut guesses) {
        frequencies = Frequencies::of_random_walk(cfg, &guesses);
    }
    (guesses, frequencies)
}

/// Those of the block's successors, in order.
pub(super) fn chances(cfg: &Cfg, guesses: &Guesses, block: Block) -> [f64; 2] {
    match cfg.successors(block) {
        [_, _] => [guesses[block].chance, 1.0 - guesses[block].chance],
        _ => [1.0, 0.0],
    }
}

impl BranchGuess {
    /// Each rule behind it, in words, with the names of the two targets.
    pub fn reasons(&self, targets: [&str; 2]) -> Vec<String> {
        let mut reasons = Vec::new();
        if let Some(trips) = self.evidence.trips {
            reasons.push(format!("the loop counts {trips} trips"));
        }
        for &Vote { rule, side } in &self.evidence.votes {
            reasons.push(format!("{}: {}", targets[side as usize], rule.meaning()));
        }
        if self.is_hedged {
            reasons.push("the loop is taken to be longer, as a hedge".into());
        }
        if reasons.is_empty() {
            reasons.push("no rule applies".into());
        }
        reasons
    }
}
