//! Minimises an [`Objective`] by a minimum cut.
//!
//! Each flag is a node, and the true flags are the source's side. A saving is an arc from the
//! source, cut if the flag is false. A cost is an arc to the sink, cut if the flag is true. A pair
//! is an arc from `set` to `unset`. So a cut's capacity is the objective plus a constant, and after
//! a maximum flow, the flags that the source still reaches are the best to set.
//!
//! The flow is found by augmenting paths, with one breadth-first tree for each node that the source
//! can still feed. A node's arcs from the source and to the sink are netted into one `excess`. A new
//! cost only changes that, so the flow is kept between solves, and a small change is cheap to follow.

use super::IdRange;
use super::objective::{Flag, Flags, Objective, Pair};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};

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
    is_in_tree: bool,
}

impl Node {
    /// How much it can pass on to the sink.
    fn deficit(&self) -> i64 {
        (-self.excess).max(0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct VisitId(u32);
entity_impl!(VisitId);

const ROOT: VisitId = VisitId(0);

/// A node in a search tree. Parents come before their children.
#[derive(Clone, Copy)]
struct Visit {
    node: Flag,
    /// The visit that it was reached from, and by which arc. The root has neither.
    parent: VisitId,
    arc: ArcId,
    /// The least residual capacity on the way here.
    bottleneck: i64,
    /// How much it and its descendants can take in.
    demand: i64,
    /// Flow that has arrived here, and is still to be passed on.
    in_transit: i64,
}

pub(crate) struct MinCut {
    nodes: PrimaryMap<Flag, Node>,
    arcs: PrimaryMap<ArcId, Arc>,
    flags: Flags,
    tree: PrimaryMap<VisitId, Visit>,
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
            nodes.push(Node { arcs, excess: -cost, penalty: 0, is_in_tree: false });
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
        Self { nodes, arcs, flags: objective.all_false(), tree: PrimaryMap::new() }
    }

    /// Of the cheapest settings in which the `forbidden` flags are false, that with the fewest true.
    pub fn cheapest_without(objective: &Objective, forbidden: impl Iterator<Item = Flag>) -> Flags {
        let prohibitive = objective.prohibitive_cost(objective.flags());
        let mut cut = Self::new(objective);
        for flag in forbidden {
            cut.set_penalty(flag, prohibitive);
        }
        cut.solve(objective.flags());
        cut.into_flags()
    }

    /// As the last [`Self::solve`] of each left it.
    pub fn flags(&self) -> &Flags {
        &self.flags
    }

    pub fn into_flags(self) -> Flags {
        self.flags
    }

    /// Sets what the flag costs on top of its own cost, and says whether that is a change.
    pub fn set_penalty(&mut self, flag: Flag, penalty: i64) -> bool {
        let node = &mut self.nodes[flag];
        let change = penalty - node.penalty;
        node.penalty = penalty;
        node.excess -= change;
        change != 0
    }

    /// Of the cheapest settings of these flags, finds the one with the fewest true. No pair may
    /// lead out of the range.
    pub fn solve(&mut self, range: IdRange<Flag>) {
        range.of_mut(&mut self.flags).fill(false);
        for flag in range {
            while self.nodes[flag].excess > 0 && !self.flags[flag] {
                if self.search(flag) {
                    self.augment();
                } else {
                    // No way to the sink: all that it reaches is on the source's side for good.
                    for visit in self.tree.values() {
                        self.flags[visit.node] = true;
                    }
                }
            }
        }
    }

    /// The proof that `solve` was right, by max-flow min-cut: the flow fills every arc that leads from
    /// the source's side to the sink's, and none comes back.
    pub fn assert_is_minimum(&self, range: IdRange<Flag>) {
        for flag in range {
            let Node { arcs, excess, .. } = self.nodes[flag];
            if !self.flags[flag] {
                assert!(excess <= 0, "the arc from the source is full");
                continue;
            }
            assert!(excess >= 0, "the arc to the sink is full");
            for arc in arcs.of(&self.arcs) {
                assert!(self.flags[arc.to] || arc.residual == 0, "an arc across the cut is full");
            }
        }
    }

    /// Grows a tree breadth first until there seems to be room for the root's excess, and says
    /// whether there is any.
    fn search(&mut self, root: Flag) -> bool {
        let wanted = self.nodes[root].excess;
        self.tree.clear();
        self.visit(root, ROOT, ArcId::new(0), wanted);
        let (mut found, mut parent) = (0, ROOT);
        while found < wanted && self.tree.is_valid(parent) {
            let Visit { node, bottleneck, .. } = self.tree[parent];
            for arc in self.nodes[node].arcs {
                let Arc { to, residual, .. } = self.arcs[arc];
                if residual > 0 && !self.nodes[to].is_in_tree && !self.flags[to] {
                    let bottleneck = bottleneck.min(residual);
                    self.visit(to, parent, arc, bottleneck);
                    found += self.nodes[to].deficit().min(bottleneck);
                }
            }
            parent = VisitId::new(parent.index() + 1);
        }
        for visit in self.tree.values() {
            self.nodes[visit.node].is_in_tree = false;
        }
        found > 0
    }

    fn visit(&mut self, node: Flag, parent: VisitId, arc: ArcId, bottleneck: i64) {
        self.nodes[node].is_in_tree = true;
        let demand = self.nodes[node].deficit();
        self.tree.push(Visit { node, parent, arc, bottleneck, demand, in_transit: 0 });
    }

    /// Sends as much as the tree can carry, to all of its deficits at once.
    fn augment(&mut self) {
        // From the leaves up: a subtree takes in its deficits, as far as the way to it allows.
        for id in self.tree.keys().skip(1).rev() {
            let Visit { parent, bottleneck, demand, .. } = self.tree[id];
            self.tree[id].demand = demand.min(bottleneck);
            self.tree[parent].demand += self.tree[id].demand;
        }
        let root = &mut self.tree[ROOT];
        root.in_transit = root.demand.min(root.bottleneck);
        self.nodes[root.node].excess -= root.in_transit;

        // From the root down: each node draws on its parent, and keeps what it lacks itself.
        for id in self.tree.keys().skip(1) {
            let Visit { node, parent, arc, demand, .. } = self.tree[id];
            let flow = demand.min(self.tree[parent].in_transit);
            self.tree[parent].in_transit -= flow;
            let reverse = self.arcs[arc].reverse;
            self.arcs[arc].residual -= flow;
            self.arcs[reverse].residual += flow;
            let absorbed = self.nodes[node].deficit().min(flow);
            self.nodes[node].excess += absorbed;
            self.tree[id].in_transit = flow - absorbed;
        }
        assert!(self.tree.values().all(|visit| visit.in_transit == 0), "flow is conserved");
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
            cut.solve(objective.flags());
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
                cut.solve(objective.flags());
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
