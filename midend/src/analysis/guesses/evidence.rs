//! Finds the rules that apply to each branch, and combines their chances.

use super::conditions::Test;
use super::rules::Rule;
use super::trip_count::TripCounts;
use crate::analysis::{Cfg, LoopId, Loops};
use crate::tac::{Block, Function, Hint, Inst, Operand, Operation};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

/// How many blocks past a branch are looked at.
const LOOK_AHEAD: usize = 3;

/// One of a branch's targets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    First,
    Second,
}

impl Side {
    pub(super) fn other(self) -> Self {
        if self == Self::First { Self::Second } else { Self::First }
    }

    /// What an opinion of this side counts for the first.
    pub fn sign(self) -> f64 {
        if self == Self::First { 1.0 } else { -1.0 }
    }
}

/// The rule holds of this target, and not of the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vote {
    pub rule: Rule,
    pub side: Side,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evidence {
    pub votes: SmallVec<[Vote; 4]>,
    /// The logarithm of the odds for the first target, before any vote.
    pub prior: f64,
    /// Set if it is the test of a loop that counts so many.
    pub trips: Option<f64>,
}

impl Evidence {
    /// That of the first target. The votes are taken to be independent, so their odds multiply, as in
    /// Wu and Larus (MICRO 1994).
    pub fn chance(&self, chance_of: impl Fn(Rule) -> f64) -> f64 {
        let mut log_odds = self.prior;
        for vote in &self.votes {
            log_odds += vote.side.sign() * log_odds_of(chance_of(vote.rule));
        }
        chance_of_log_odds(log_odds)
    }

    fn only(vote: Vote) -> Self {
        Self { votes: [vote][..].into(), ..Self::default() }
    }
}

pub(super) fn log_odds_of(chance: f64) -> f64 {
    libm::log(chance / (1.0 - chance))
}

pub(super) fn chance_of_log_odds(log_odds: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-log_odds))
}

/// For each block that ends in a branch.
pub(super) fn gather(function: &Function, cfg: &Cfg, loops: &Loops) -> Vec<(Block, Evidence)> {
    let may_return = cfg.leading_to(|block| function.terminator(block).op.leaves());
    let mut finder = Finder {
        function,
        cfg,
        loops,
        may_return,
        trip_counts: TripCounts::new(function, cfg, loops),
        exits: SecondaryMap::new(),
        leads_to_loop: SecondaryMap::new(),
    };
    finder.survey_loops();
    let branches = cfg.blocks().filter(|&block| cfg.successors(block).len() == 2);
    branches.map(|block| (block, finder.evidence(block))).collect()
}

struct Finder<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    loops: &'a Loops,
    may_return: SecondaryMap<Block, bool>,
    trip_counts: TripCounts,
    /// How many blocks can leave each loop, other than to fail.
    exits: SecondaryMap<LoopId, u32>,
    /// Whether control may go on into a deeper loop, before it starts another trip of its own.
    leads_to_loop: SecondaryMap<Block, bool>,
}

impl Finder<'_> {
    fn survey_loops(&mut self) {
        for &block in self.loops.linear_order().iter().rev() {
            let successors = self.cfg.successors(block);
            self.leads_to_loop[block] = successors.iter().any(|&to| self.has_loop_ahead(block, to));
            if let Some(id) = self.loops.innermost(block)
                && successors.iter().any(|&to| self.loops.is_exit(block, to) && self.may_return[to])
            {
                self.exits[id] += 1;
            }
        }
    }

    /// The surest rule that applies decides alone. The weak ones each have a vote.
    fn evidence(&self, block: Block) -> Evidence {
        let leaving = self.side_where(block, |to| self.loops.is_exit(block, to));
        if let (Some(side), Some(trips)) = (leaving, self.trip_counts.of_test(block)) {
            let prior = side.sign() * log_odds_of(1.0 / trips.max(1.01));
            return Evidence { prior, trips: Some(trips), ..Evidence::default() };
        }
        if let Some(vote) = self.rare_side(block) {
            return Evidence::only(vote);
        }
        if let Some(side) = leaving {
            return self.way_out_of_loop(block, side);
        }
        let mut evidence = Evidence::default();
        evidence.votes.extend(self.by_condition(block));
        evidence.votes.extend(self.by_what_follows(block));
        evidence
    }

    /// The one target that passes the test.
    fn side_where(&self, block: Block, test: impl Fn(Block) -> bool) -> Option<Side> {
        let &[first, second] = self.cfg.successors(block) else { return None };
        match (test(first), test(second)) {
            (true, false) => Some(Side::First),
            (false, true) => Some(Side::Second),
            _ => None,
        }
    }

    fn vote(&self, block: Block, rule: Rule, test: impl Fn(Block) -> bool) -> Option<Vote> {
        self.side_where(block, test).map(|side| Vote { rule, side })
    }

    fn rare_side(&self, block: Block) -> Option<Vote> {
        let cannot_return = |to| !self.may_return[to] && self.loops.depth(to) == 0;
        // In a function that never returns, every path ends so, and only one that does at once fails.
        let stops = |it: Block| self.cfg.successors(it).is_empty() && !self.may_return[it];
        let stops_at_once = |to| self.straight_run(to).any(stops);
        let is_cold_call = |inst: &Inst| inst.op.is_call() && inst.hint() == Some(Hint::Unlikely);
        let unexpected = self.function.terminator(block).hint().map(|hint| Vote {
            rule: Rule::Unexpected,
            side: if hint == Hint::Unlikely { Side::First } else { Side::Second },
        });
        self.vote(block, Rule::Fails, cannot_return)
            .or_else(|| self.vote(block, Rule::Fails, stops_at_once))
            .or(unexpected)
            .or_else(|| {
                self.vote(block, Rule::CallsColdFunction, |to| self.arm(to).any(is_cold_call))
            })
    }

    fn way_out_of_loop(&self, block: Block, side: Side) -> Evidence {
        let id = self.loops.innermost(block).expect("it leaves a loop");
        let [out, onward] = [side, side.other()].map(|it| self.cfg.successors(block)[it as usize]);
        let data = self.loops.get(id);
        // A loop's own test stands at its bottom, unless it has not been rotated.
        let repeats_at_once = onward == data.header
            || self.arm(onward).next().is_none() && self.repeats(block, onward);
        let is_its_test = repeats_at_once || block == data.header && self.exits[id] == 1;
        let rule = match Test::of(self.function, block).and_then(Test::equal_side) {
            _ if data.parent.is_some_and(|outer| !self.loops.contains(outer, out))
                && !is_its_test =>
            {
                Rule::LeavesNest
            }
            _ if !is_its_test => Rule::Breaks,
            Some(_) => Rule::EndsSearch,
            None => Rule::EndsCount,
        };
        // A loop is left once, so its other ways out share that chance.
        let sharers = if is_its_test { 1 } else { self.exits[id].max(1) };
        let prior = -side.sign() * libm::log(sharers.into());
        Evidence { prior, ..Evidence::only(Vote { rule, side }) }
    }

    fn by_condition(&self, block: Block) -> Option<Vote> {
        let test = Test::of(self.function, block)?;
        // A switch is a tree of blocks that do nothing but compare one variable with numbers.
        let tests_the_same = |other: Block| {
            let selector = Test::of(self.function, other).and_then(Test::selector);
            selector.is_some() && selector == test.selector()
        };
        let is_in_tree = |it: Block| self.function.blocks[it].len() <= 2 && tests_the_same(it);
        let successors = self.cfg.successors(block);
        let has_parent = is_in_tree(block)
            && matches!(*self.cfg.predecessors(block), [only] if tests_the_same(only));
        match test.equal_side() {
            None if successors.iter().all(|&to| is_in_tree(to)) => None,
            Some(side) if is_in_tree(successors[side.other() as usize]) => {
                Some(Vote { rule: Rule::EarlierCase, side })
            }
            Some(side) if has_parent => Some(Vote { rule: Rule::LastCase, side }),
            _ => test.vote(self.function, block),
        }
    }

    fn by_what_follows(&self, block: Block) -> impl Iterator<Item = Vote> {
        let has = |to, test: fn(&Operation) -> bool| self.arm(to).any(|inst| test(&inst.op));
        let returned = |to| {
            self.straight_run(to).find_map(|it| match self.function.terminator(it).op {
                Operation::Return(value) => Some(value),
                _ => None,
            })
        };
        let returns_constant = |to| matches!(returned(to), Some(Some(Operand::Const(_))));
        let enters_loop = |to| self.straight_run(to).any(|it| self.enters_loop(block, it));
        let votes = [
            self.vote(block, Rule::EntersLoop, enters_loop),
            self.vote(block, Rule::LeadsToLoop, |to| self.has_loop_ahead(block, to)),
            self.vote(block, Rule::Repeats, |to| self.repeats(block, to)),
            self.vote(block, Rule::Returns, |to| returned(to).is_some()),
            self.vote(block, Rule::ReturnsConstant, returns_constant),
            self.vote(block, Rule::Calls, |to| has(to, Operation::is_call)),
            self.vote(block, Rule::Prints, |to| has(to, |op| matches!(op, Operation::Service(_)))),
            self.vote(block, Rule::Stores, |to| has(to, Operation::is_store)),
            self.vote(block, Rule::Skips, |to| self.arm(to).next().is_none()),
        ];
        votes.into_iter().flatten()
    }

    /// The block, and the next few that control must pass after it.
    fn straight_run(&self, start: Block) -> impl Iterator<Item = Block> {
        let next = |&block: &Block| match *self.cfg.successors(block) {
            [only] => Some(only),
            _ => None,
        };
        std::iter::successors(Some(start), next).take(LOOK_AHEAD)
    }

    /// The instructions that run only on this way from a branch, less the jumps.
    fn arm(&self, start: Block) -> impl Iterator<Item = &Inst> {
        let own = self.straight_run(start).take_while(|&it| self.cfg.predecessors(it).len() == 1);
        let insts = own.flat_map(|block| &self.function.blocks[block]);
        insts.filter(|inst| !matches!(inst.op, Operation::Jump(_)))
    }

    fn enters_loop(&self, from: Block, to: Block) -> bool {
        self.loops.innermost(to).is_some_and(|id| !self.loops.contains(id, from))
    }

    fn has_loop_ahead(&self, from: Block, to: Block) -> bool {
        let goes_on =
            self.loops.place(to) > self.loops.place(from) && !self.loops.is_exit(from, to);
        self.enters_loop(from, to) || goes_on && self.leads_to_loop[to]
    }

    fn repeats(&self, from: Block, to: Block) -> bool {
        let header = self.loops.innermost(from).map(|id| self.loops.get(id).header);
        self.straight_run(to).any(|it| Some(it) == header)
    }
}
