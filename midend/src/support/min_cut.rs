//! Minimises an [`Objective`] by a minimum cut.
//!
//! Each flag is a node, and the true flags are the source's side. A saving is an arc from the
//! source, cut if the flag is false. A cost is an arc to the sink, cut if the flag is true. A pair
//! is an arc from `set` to `unset`. So a cut's capacity is the objective plus a constant, and after
//! a maximum flow, the flags that the source still reaches are the best to set.
//!
//! The flow is found by push and relabel (Goldberg and Tarjan, JACM 1988). A node's arcs from the
//! source and to the sink are netted into one `excess`, which is a deficit if it is negative. A new
//! cost only changes that, so the flow is kept between solves, and a small change is cheap to follow.

use super::IdRange;
use super::objective::{Flag, Flags, Objective, Pair};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use std::collections::VecDeque;

/// The label of a node from which no deficit can be reached.
const FAR: u32 = u32::MAX / 2;

#[derive(Clone, Copy, PartialEq, Eq)]
struct ArcId(u32);
entity_impl!(ArcId);

#[derive(Clone, Copy)]
struct Arc {
    to: Flag,
    reverse: ArcId,
    /// How much more it can carry.
    residual: i64,
}

struct Node {
    arcs: IdRange<ArcId>,
    /// The residual capacity from the source if positive, to the sink if negative.
    excess: i64,
    penalty: i64,
    /// It is at least so many arcs from a deficit. Excess is only pushed to a lower label.
    label: u32,
}

pub(crate) struct MinCut {
    nodes: PrimaryMap<Flag, Node>,
    arcs: PrimaryMap<ArcId, Arc>,
    flags: Flags,
    /// Nodes that have excess to pass on.
    active: VecDeque<Flag>,
}

impl MinCut {
    pub fn new(objective: &Objective) -> Self {
        // Each node's arcs stand together, so first count them.
        let mut degrees: PrimaryMap<Flag, usize> = vec![0; objective.costs.len()].into();
        for pair in &objective.pairs {
            degrees[pair.set] += 1;
            degrees[pair.unset] += 1;
        }
        let mut nodes = PrimaryMap::with_capacity(degrees.len());
        let mut arc_count = 0;
        for (flag, &cost) in &objective.costs {
            let arcs = IdRange::new(ArcId::new(arc_count), ArcId::new(arc_count));
            nodes.push(Node { arcs, excess: -cost, penalty: 0, label: FAR });
            arc_count += degrees[flag];
        }

        // Each pair is an arc, and an empty one back by which flow can be undone.
        let unused = Arc { to: Flag::new(0), reverse: ArcId::new(0), residual: 0 };
        let mut arcs: PrimaryMap<ArcId, Arc> = vec![unused; arc_count].into();
        for &Pair { set, unset, weight } in &objective.pairs {
            let [forward, backward] = [set, unset].map(|flag| {
                let node: &mut Node = &mut nodes[flag];
                let arc = node.arcs.end;
                node.arcs.end = ArcId::new(arc.index() + 1);
                arc
            });
            arcs[forward] = Arc { to: unset, reverse: backward, residual: weight };
            arcs[backward] = Arc { to: set, reverse: forward, residual: 0 };
        }
        Self { nodes, arcs, flags: objective.all_false(), active: VecDeque::new() }
    }

    /// Of the cheapest settings in which the `forbidden` flags are false, that with the fewest true.
    pub fn cheapest_without(objective: &Objective, forbidden: impl Iterator<Item = Flag>) -> Flags {
        let prohibitive = objective.prohibitive_cost(objective.flags());
        let mut cut = Self::new(objective);
        for flag in forbidden {
            cut.set_penalty(flag, prohibitive);
        }
        cut.solve();
        cut.flags
    }

    /// As the last [`Self::solve`] left them.
    pub fn flags(&self) -> &Flags {
        &self.flags
    }

    /// Sets what the flag costs on top of its own cost, and says whether that is a change.
    pub fn set_penalty(&mut self, flag: Flag, penalty: i64) -> bool {
        let node = &mut self.nodes[flag];
        let change = penalty - node.penalty;
        node.penalty = penalty;
        node.excess -= change;
        change != 0
    }

    /// Of the cheapest settings of the flags, finds the one with the fewest true.
    pub fn solve(&mut self) {
        while !self.move_excess() {}

        // What is left can reach no deficit. All that it does reach is on the source's side.
        let mut reached = Vec::new();
        for (flag, node) in &self.nodes {
            self.flags[flag] = node.excess > 0;
            if node.excess > 0 {
                reached.push(flag);
            }
        }
        while let Some(flag) = reached.pop() {
            for &Arc { to, residual, .. } in self.nodes[flag].arcs.of(&self.arcs) {
                if residual > 0 && !self.flags[to] {
                    self.flags[to] = true;
                    reached.push(to);
                }
            }
        }
        let is_full = |(flag, node): (Flag, &Node)| !self.flags[flag] || node.excess >= 0;
        assert!(
            self.nodes.iter().all(is_full),
            "a cut is least if the flow fills every arc across it"
        );
    }

    /// Works from exact labels until they have grown stale. Says whether the flow is complete.
    fn move_excess(&mut self) -> bool {
        // One wave, from the farthest nodes to the nearest, carries most of the excess home.
        let nearest_first = self.label_exactly();
        for &flag in nearest_first.iter().rev() {
            self.push(flag);
        }
        self.active.clear();
        self.active.extend(nearest_first.iter().rev().filter(|&&it| self.nodes[it].excess > 0));

        // The rest looks for another way. Labels rise slowly, so after a while a search is cheaper.
        let mut relabels_left = nearest_first.len() / 2 + 1;
        while let Some(flag) = self.active.pop_front() {
            self.push(flag);
            while self.nodes[flag].excess > 0 && self.nodes[flag].label < FAR {
                if relabels_left == 0 {
                    return false;
                }
                relabels_left -= 1;
                self.relabel(flag);
                self.push(flag);
            }
        }
        true
    }

    /// Searches backwards from the deficits, breadth first, and gives the nodes that it finds.
    fn label_exactly(&mut self) -> Vec<Flag> {
        let mut found = Vec::with_capacity(self.nodes.len());
        for (flag, node) in &mut self.nodes {
            node.label = FAR;
            if node.excess < 0 {
                node.label = 0;
                found.push(flag);
            }
        }
        let mut next = 0;
        while let Some(&flag) = found.get(next) {
            next += 1;
            let Node { arcs, label, .. } = self.nodes[flag];
            for &Arc { to, reverse, .. } in arcs.of(&self.arcs) {
                if self.nodes[to].label == FAR && self.arcs[reverse].residual > 0 {
                    self.nodes[to].label = label + 1;
                    found.push(to);
                }
            }
        }
        found
    }

    /// Passes as much of the node's excess downhill as its arcs can carry.
    fn push(&mut self, flag: Flag) {
        let Node { arcs, label, mut excess, .. } = self.nodes[flag];
        for arc in arcs {
            if excess <= 0 {
                break;
            }
            let Arc { to, reverse, residual } = self.arcs[arc];
            let target = &mut self.nodes[to];
            if residual > 0 && target.label < label {
                let flow = residual.min(excess);
                if target.excess <= 0 && target.excess + flow > 0 {
                    self.active.push_back(to);
                }
                (excess, target.excess) = (excess - flow, target.excess + flow);
                self.arcs[arc].residual -= flow;
                self.arcs[reverse].residual += flow;
            }
        }
        self.nodes[flag].excess = excess;
    }

    /// Lifts the node just above the lowest one that it can still push to.
    fn relabel(&mut self, flag: Flag) {
        let open = self.nodes[flag].arcs.of(&self.arcs).iter().filter(|arc| arc.residual > 0);
        let lowest = open.map(|arc| self.nodes[arc.to].label).min();
        self.nodes[flag].label = lowest.map_or(FAR, |label| FAR.min(label + 1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pair(set: usize, unset: usize, weight: i64) -> Pair {
        Pair { set: Flag::new(set), unset: Flag::new(unset), weight }
    }

    /// Flag 0 is a variable's stay in a register before a loop, and flag 1 its stay in the loop,
    /// which saves 10. Being resident in the loop but not before it costs a load of 1.
    #[test]
    fn a_rising_penalty_first_moves_the_load_and_then_gives_up_the_register() {
        let objective = Objective { costs: vec![0, -10].into(), pairs: vec![pair(1, 0, 1)] };
        let mut cut = MinCut::new(&objective);
        let mut solve_with = |before: i64, inside: i64| {
            cut.set_penalty(Flag::new(0), before);
            cut.set_penalty(Flag::new(1), inside);
            cut.solve();
            cut.flags().as_values_slice().to_vec()
        };
        assert_eq!(solve_with(0, 0), [true, true]);
        assert_eq!(solve_with(2, 8), [false, true], "the load is cheaper than 2");
        assert_eq!(solve_with(2, 9), [false, false], "a tie goes to fewer flags");
        assert_eq!(solve_with(0, 9), [true, true]);
    }

    #[test]
    fn a_warm_cut_matches_trying_every_setting() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let costs: PrimaryMap<Flag, i64> = (0..8).map(|_| rng.i64(-9..10)).collect();
            let pairs = (0..14).map(|_| pair(rng.usize(..8), rng.usize(..8), rng.i64(0..9)));
            let mut objective = Objective { costs: costs.clone(), pairs: pairs.collect() };
            let mut cut = MinCut::new(&objective);
            for _ in 0..4 {
                let (flag, penalty) = (Flag::new(rng.usize(..8)), rng.i64(-4..12));
                cut.set_penalty(flag, penalty);
                objective.costs[flag] = costs[flag] + penalty;
                cut.solve();
                let settings =
                    (0..256u32).map(|bits| (0..8).map(|at| bits >> at & 1 == 1).collect());
                let best = settings.min_by_key(|flags: &Flags| {
                    (objective.value(flags), flags.values().filter(|&&is_set| is_set).count())
                });
                assert_eq!(Some(cut.flags()), best.as_ref());
            }
        }
    }
}
