//! The integer program: minimise an objective, with at most so many flags true at each point.

use super::parts::{Part, split};
use crate::regalloc::OpId;
use crate::support::{Flag, Flags, IdRange, MinCut, Objective, PrefixSums, coverage};
use cranelift_entity::{PrimaryMap, entity_impl};

/// A moment at which values take up registers. Each op has three, and they are numbered in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Point(u32);
entity_impl!(Point, "point");

impl Point {
    const PER_OP: u32 = 3;

    /// As control reaches the op, before the loads and stores in front of it.
    pub fn reaching(op: OpId) -> Self {
        Self(Self::PER_OP * op.as_u32())
    }

    /// As the op reads its operands.
    pub fn reading(op: OpId) -> Self {
        Self(Self::reaching(op).0 + 1)
    }

    /// As the op writes its result.
    pub fn writing(op: OpId) -> Self {
        Self(Self::reaching(op).0 + 2)
    }

    /// The first point after the op.
    pub fn after(op: OpId) -> Self {
        Self(Self::reaching(op).0 + Self::PER_OP)
    }
}

/// The constraint at one point.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    /// How many of the flags that span the point may be true.
    pub capacity: usize,
    /// The most that a load or a store costs, to free a register there.
    pub weight: i64,
}

impl Limit {
    pub const NONE: Self = Self { capacity: usize::MAX, weight: 0 };
}

#[derive(Default)]
pub(crate) struct IntegerProgram {
    /// The cost when every flag is false, which is always allowed.
    pub constant: i64,
    pub objective: Objective,
    /// For each flag, the points at which it takes a register if it is true.
    pub spans: PrimaryMap<Flag, IdRange<Point>>,
    pub limits: PrimaryMap<Point, Limit>,
    /// Flags that must be false.
    pub banned: Vec<Flag>,
}

/// Flags that keep to the limits of a program, or of a part.
pub(crate) struct Solution {
    pub flags: Flags,
    pub cost: i64,
    /// No solution costs less.
    pub lower_bound: i64,
}

impl Solution {
    /// Takes other flags that keep to the part's limits, if they cost less.
    pub fn keep_if_cheaper(&mut self, part: &Part, flags: &Flags) {
        let cost = part.objective.value(flags);
        if cost < self.cost {
            self.cost = cost;
            self.flags.clone_from(flags);
        }
    }
}

impl IntegerProgram {
    pub fn cost(&self, flags: &Flags) -> i64 {
        self.constant + self.objective.value(flags)
    }

    pub fn fits(&self, flags: &Flags) -> bool {
        let spans = self.spans.iter().filter(|&(flag, _)| flags[flag]).map(|(_, &span)| span);
        let taken = coverage(self.limits.len(), spans);
        self.limits.iter().all(|(point, limit)| taken[point] as usize <= limit.capacity)
            && self.banned.iter().all(|&flag| !flags[flag])
    }

    /// The cheapest flags if every point that has room for one had room for all.
    pub fn solve_unconstrained(&self) -> Flags {
        let closed = PrefixSums::new(self.limits.values().map(|it| i64::from(it.capacity == 0)));
        let spans_a_closed_point = self.spans.keys().filter(|&it| closed.over(self.spans[it]) > 0);
        let forbidden = spans_a_closed_point.chain(self.banned.iter().copied());
        MinCut::cheapest_without(&self.objective, forbidden)
    }

    /// Solves the program, given its `unconstrained` solution and a way to solve a part.
    pub fn solve(
        &self,
        unconstrained: Flags,
        mut solve_part: impl FnMut(&Part) -> Solution,
    ) -> Solution {
        // Only flags that are true without limits need ever be true. The objective is submodular,
        // so clearing all the others never makes a solution dearer, and it frees registers.
        let parts = split(self, &unconstrained);

        // Flags in no part are in nobody's way, and stay as they are.
        let (mut flags, mut gap) = (unconstrained, 0);
        for part in &parts {
            let solution = solve_part(part);
            assert!(solution.lower_bound <= solution.cost, "a bound holds for every solution");
            for (flag, &origin) in &part.origins {
                flags[origin] = solution.flags[flag];
            }
            gap += solution.cost - solution.lower_bound;
        }
        assert!(self.fits(&flags), "the parts' rows stand for every limit");
        let cost = self.cost(&flags);
        Solution { flags, cost, lower_bound: cost - gap }
    }
}
