//! The guess at each branch, in words, for `explain` and the explorer.

use quadc_midend::analysis::guesses::guess_branches;
use quadc_midend::regalloc::{OpId, Problem};
use quadc_midend::tac::{self, Function};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
pub struct Guess {
    /// The likelier one.
    target: String,
    chance: f64,
    pub reasons: Vec<String>,
}

impl Guess {
    /// By the op of the branch. An exercise has none, since it is weighed by its loops.
    pub fn of_branches(function: &Function, problem: &Problem) -> BTreeMap<OpId, Self> {
        let mut all = BTreeMap::new();
        if function.terms.guess != tac::Guess::ByOdds || problem.is_estimated_by_nesting() {
            return all;
        }
        let guesses = guess_branches(function);
        for block in problem.cfg().blocks() {
            let &[first, second] = problem.cfg().successors(block) else { continue };
            let (guess, [first, second]) =
                (&guesses[block], [first, second].map(|it| problem.block_name(it)));
            let reasons = guess.reasons([&first, &second]);
            let (target, chance) = if guess.chance >= 0.5 {
                (first, guess.chance)
            } else {
                (second, 1.0 - guess.chance)
            };
            all.insert(problem.last_op(block), Self { target, chance, reasons });
        }
        all
    }

    /// Such as `L3 87.5%`.
    pub fn odds(&self) -> String {
        format!("{} {:.1}%", self.target, 100.0 * self.chance)
    }
}
