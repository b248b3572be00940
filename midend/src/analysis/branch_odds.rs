//! Guesses which way branches go: from trip counts where they are constant, else from heuristics
//! of the kind in Ball and Larus (PLDI 1993), combined as in Wu and Larus (MICRO 1994).

use super::trip_count::TripCounts;
use super::{Cfg, LoopId, Loops};
use crate::tac::{BinaryOp, Block, Function, Operation};
use cranelift_entity::SecondaryMap;

/// How often a loop of unknown length is taken to run.
const DEFAULT_TRIPS: f64 = 12.0;
/// The chance of a path that can only end in an abort or an exit.
const FAILURE: f64 = 0.001;
/// The chance that a value equals a given other one.
const EQUAL: f64 = 0.3;
/// The chance that a value is negative.
const NEGATIVE: f64 = 0.3;
/// The chance of entering a loop rather than skipping it.
const ENTER_LOOP: f64 = 0.85;
/// The chance of an early return.
const RETURN: f64 = 0.35;

/// For each block that ends in a branch, the chance that its condition is not zero.
pub(super) fn odds_of_nonzero(
    function: &Function,
    cfg: &Cfg,
    loops: &Loops,
) -> SecondaryMap<Block, f64> {
    let is_failure = |block| {
        matches!(
            function.terminator(block).op,
            Operation::Abort(_) | Operation::Exit(_) | Operation::LongJump(..)
        )
    };
    let returns =
        cfg.blocks().filter(|&block| cfg.successors(block).is_empty() && !is_failure(block));
    let may_return = cfg.closure(returns, Cfg::predecessors);
    let trip_counts = TripCounts::new(function, cfg, loops);

    // How many blocks can leave each loop, other than to fail.
    let mut exits = SecondaryMap::<LoopId, f64>::new();
    for block in cfg.blocks() {
        let leaves = |&to: &Block| loops.is_exit(block, to) && may_return[to];
        if let Some(id) =
            loops.innermost(block).filter(|_| cfg.successors(block).iter().any(leaves))
        {
            exits[id] += 1.0;
        }
    }

    let guesser = Guesser { function, cfg, loops, may_return, trip_counts, exits };
    let mut odds = SecondaryMap::new();
    for block in cfg.blocks().filter(|&block| cfg.successors(block).len() == 2) {
        odds[block] = guesser.odds(block);
    }
    odds
}

/// The chance of an event, given two independent opinions of it.
fn combine(a: f64, b: f64) -> f64 {
    a * b / (a * b + (1.0 - a) * (1.0 - b))
}

struct Guesser<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    loops: &'a Loops,
    may_return: SecondaryMap<Block, bool>,
    trip_counts: TripCounts,
    exits: SecondaryMap<LoopId, f64>,
}

impl Guesser<'_> {
    /// The surest rule that applies decides.
    fn odds(&self, block: Block) -> f64 {
        // Failure is rare, unless it is where a counting loop ends.
        let trip_count = self.trip_counts.of_test(block);
        let fails = |to| !self.may_return[to] && self.loops.depth(to) == 0;
        if let (None, Some(odds)) = (trip_count, self.if_one_target(block, fails, FAILURE)) {
            return odds;
        }
        // A loop is left once in its trips. Its exits share that chance, if the trips are not known.
        if let Some(id) = self.loops.innermost(block) {
            let trips = trip_count.unwrap_or(DEFAULT_TRIPS * self.exits[id].max(1.0));
            let leaves = |to| self.loops.is_exit(block, to);
            if let Some(odds) = self.if_one_target(block, leaves, 1.0 / trips.max(1.01)) {
                return odds;
            }
        }
        // The weaker heuristics each have a say.
        let entering = self.if_one_target(block, |to| self.enters_loop(block, to), ENTER_LOOP);
        let returning = self.if_one_target(block, |to| self.returns_at_once(to), RETURN);
        [self.by_comparison(block), entering, returning].into_iter().flatten().fold(0.5, combine)
    }

    /// The odds of the branch, if just one of its targets passes the test, and is taken with `chance`.
    fn if_one_target(
        &self,
        block: Block,
        test: impl Fn(Block) -> bool,
        chance: f64,
    ) -> Option<f64> {
        let &[nonzero, zero] = self.cfg.successors(block) else { return None };
        match (test(nonzero), test(zero)) {
            (true, false) => Some(chance),
            (false, true) => Some(1.0 - chance),
            _ => None,
        }
    }

    /// The block, and the next few that control must pass after it.
    fn straight_run(&self, start: Block) -> impl Iterator<Item = Block> {
        let next = |&block: &Block| match *self.cfg.successors(block) {
            [only] => Some(only),
            _ => None,
        };
        std::iter::successors(Some(start), next).take(3)
    }

    fn enters_loop(&self, from: Block, to: Block) -> bool {
        let is_inner = |id| !self.loops.contains(id, from);
        self.straight_run(to).any(|block| self.loops.headed_by(block).is_some_and(is_inner))
    }

    fn returns_at_once(&self, to: Block) -> bool {
        let mut insts = self.straight_run(to).flat_map(|block| &self.function.blocks[block]);
        let last = insts.find(|inst| inst.op.is_call() || inst.op.hands_over());
        last.is_some_and(|inst| matches!(inst.op, Operation::Return(_)))
    }

    fn by_comparison(&self, block: Block) -> Option<f64> {
        let [.., test, branch] = &self.function.blocks[block][..] else { return None };
        let Operation::Binary(op, _, right) = test.op else { return None };
        match (op, right.integer()) {
            _ if test.dst != branch.op.uses().first().copied() => None,
            (BinaryOp::Eq, _) => Some(EQUAL),
            (BinaryOp::Ne, _) => Some(1.0 - EQUAL),
            (BinaryOp::Lt | BinaryOp::Le, Some(0)) => Some(NEGATIVE),
            (BinaryOp::Gt | BinaryOp::Ge, Some(0)) => Some(1.0 - NEGATIVE),
            _ => None,
        }
    }
}
