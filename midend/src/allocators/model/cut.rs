//! Minimises a cost over yes/no flags by a minimum cut.

use std::ops::Range;

/// The weight of a pair that must never be paid.
pub(crate) const NEVER: i64 = 1 << 60;

/// Costs `weight` if flag `set` is true while flag `unset` is false.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub set: u32,
    pub unset: u32,
    pub weight: i64,
}

impl Pair {
    pub fn is_paid(&self, flags: &[bool]) -> bool {
        flags[self.set as usize] && !flags[self.unset as usize]
    }
}

/// A cost that is zero when every flag is false.
#[derive(Default)]
pub(crate) struct Energy {
    /// What each flag costs when true. A negative cost is a saving.
    pub unary: Vec<i64>,
    pub pairs: Vec<Pair>,
}

impl Energy {
    pub fn of(&self, flags: &[bool]) -> i64 {
        let unary = self.unary.iter().zip(flags).filter(|(_, flag)| **flag).map(|(cost, _)| cost);
        let paid = self.pairs.iter().filter(|pair| pair.is_paid(flags));
        unary.sum::<i64>() + paid.map(|pair| pair.weight).sum::<i64>()
    }
}

#[derive(Clone, Copy, Default)]
struct Arc {
    to: u32,
    reverse: u32,
    room: i64,
}

/// A node as one search reaches it.
struct Visit {
    node: usize,
    /// The visit it was reached from, and by which arc.
    parent: usize,
    arc: usize,
    /// First, the narrowest arc on the way here; later, what this subtree can absorb.
    flow: i64,
}

/// The flow network of an [`Energy`]: true flags are the source side. The flow is kept between
/// solves, so a small change in costs is cheap to follow.
#[derive(Default)]
pub(crate) struct MinCut {
    first_arc: Vec<u32>,
    arcs: Vec<Arc>,
    /// Unused room from the source if positive, to the sink if negative.
    excess: Vec<i64>,
    surcharges: Vec<i64>,
    pub flags: Vec<bool>,
    is_seen: Vec<bool>,
    visits: Vec<Visit>,
}

impl MinCut {
    pub fn new(energy: &Energy) -> Self {
        let nodes = energy.unary.len();
        let mut first_arc = vec![0; nodes + 1];
        for pair in &energy.pairs {
            first_arc[pair.set as usize] += 1;
            first_arc[pair.unset as usize] += 1;
        }
        (1..=nodes).for_each(|node| first_arc[node] += first_arc[node - 1]);
        let mut arcs = vec![Arc::default(); 2 * energy.pairs.len()];
        for &Pair { set, unset, weight } in &energy.pairs {
            let [forward, backward] = [set, unset].map(|node| {
                first_arc[node as usize] -= 1;
                first_arc[node as usize]
            });
            arcs[forward as usize] = Arc { to: unset, reverse: backward, room: weight };
            arcs[backward as usize] = Arc { to: set, reverse: forward, room: 0 };
        }
        Self {
            first_arc,
            arcs,
            excess: energy.unary.iter().map(|cost| -cost).collect(),
            surcharges: vec![0; nodes],
            flags: vec![false; nodes],
            is_seen: vec![false; nodes],
            visits: Vec::new(),
        }
    }

    /// Sets what the flag costs on top of its own cost, and says whether that is a change.
    pub fn surcharge(&mut self, node: usize, amount: i64) -> bool {
        let change = amount - std::mem::replace(&mut self.surcharges[node], amount);
        self.excess[node] -= change;
        change != 0
    }

    /// Of the cheapest settings of these flags, finds the one with the fewest true. No pair may
    /// lead out of the range.
    pub fn solve(&mut self, nodes: Range<usize>) {
        self.flags[nodes.clone()].fill(false);
        for node in nodes {
            while self.excess[node] > 0 && !self.flags[node] {
                if self.search(node) {
                    self.push_flow();
                } else {
                    // No way to the sink: all that it reaches is on the source side for good.
                    self.visits.iter().for_each(|visit| self.flags[visit.node] = true);
                }
            }
        }
    }

    /// Searches breadth first until there seems to be room for the node's excess, and says
    /// whether there is any.
    fn search(&mut self, start: usize) -> bool {
        let wanted = self.excess[start];
        self.visits.clear();
        self.visits.push(Visit { node: start, parent: 0, arc: 0, flow: wanted });
        self.is_seen[start] = true;
        let (mut found, mut parent) = (0, 0);
        while found < wanted && parent < self.visits.len() {
            let Visit { node, flow, .. } = self.visits[parent];
            for arc in self.first_arc[node] as usize..self.first_arc[node + 1] as usize {
                let (to, room) = (self.arcs[arc].to as usize, self.arcs[arc].room);
                if room > 0 && !self.is_seen[to] && !self.flags[to] {
                    self.is_seen[to] = true;
                    self.visits.push(Visit { node: to, parent, arc, flow: flow.min(room) });
                    found += (-self.excess[to]).clamp(0, flow.min(room));
                }
            }
            parent += 1;
        }
        self.visits.iter().for_each(|visit| self.is_seen[visit.node] = false);
        found > 0
    }

    /// Sends as much as the search tree can carry, to all of its sinks at once.
    fn push_flow(&mut self) {
        let start = self.visits[0].node;
        self.visits.iter_mut().for_each(|visit| visit.flow = (-self.excess[visit.node]).max(0));
        for index in (1..self.visits.len()).rev() {
            let Visit { parent, arc, flow, .. } = self.visits[index];
            self.visits[index].flow = flow.min(self.arcs[arc].room).min(self.excess[start]);
            self.visits[parent].flow += self.visits[index].flow;
        }
        // From here on, `flow` is what has arrived at a node and is still to be passed on.
        self.visits[0].flow = self.visits[0].flow.min(self.excess[start]);
        self.excess[start] -= self.visits[0].flow;
        for index in 1..self.visits.len() {
            let Visit { node, parent, arc, flow } = self.visits[index];
            let amount = flow.min(self.visits[parent].flow);
            self.visits[parent].flow -= amount;
            self.arcs[arc].room -= amount;
            let reverse = self.arcs[arc].reverse as usize;
            self.arcs[reverse].room += amount;
            let absorbed = (-self.excess[node]).clamp(0, amount);
            self.excess[node] += absorbed;
            self.visits[index].flow = amount - absorbed;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_warm_cut_matches_trying_every_setting() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let unary: Vec<i64> = (0..8).map(|_| rng.i64(-9..10)).collect();
            let mut pair =
                || Pair { set: rng.u32(..8), unset: rng.u32(..8), weight: rng.i64(0..9) };
            let mut energy =
                Energy { unary: unary.clone(), pairs: (0..14).map(|_| pair()).collect() };
            let mut cut = MinCut::new(&energy);
            for _ in 0..4 {
                let (node, surcharge) = (rng.usize(..8), rng.i64(0..12));
                cut.surcharge(node, surcharge);
                energy.unary[node] = unary[node] + surcharge;
                cut.solve(0..8);
                let settings = (0..256u32)
                    .map(|bits| (0..8).map(|at| bits >> at & 1 == 1).collect::<Vec<_>>());
                let best = settings
                    .min_by_key(|flags| (energy.of(flags), flags.iter().filter(|it| **it).count()));
                assert_eq!(Some(&cut.flags), best.as_ref());
            }
        }
    }
}
