//! Simplify, coalesce, freeze and potential spill: the steps that take the graph apart.
//!
//! Taking a node out of the middle of a worklist would be slow. So a worklist may hold nodes that
//! have since moved on; a node's `state` is the truth, and a step skips an entry that disagrees.

use super::graph::{Edges, InterferenceGraph, Move, MoveId, Node};
use super::journal::Journal;
use super::rules::{Extension, Rules};
use super::spill_costs::SpillCosts;
use crate::regalloc::Event;
use crate::support::UnionFind;
use cranelift_entity::PrimaryMap;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Precoloured,
    /// Of low degree, and in no move.
    Simplifiable,
    /// Of low degree, and in a move.
    Freezable,
    /// Of degree K or more.
    Significant,
    /// On the stack, coalesced into another node, or spilled in an earlier round.
    Removed,
}

#[derive(Clone, Copy, PartialEq)]
enum MoveState {
    /// On the worklist.
    Ready,
    /// Not yet safe to coalesce: the paper's `activeMoves`.
    Waiting,
    /// Coalesced, constrained or frozen.
    Done,
}

struct NodeData {
    state: State,
    degree: usize,
    cost: f64,
    /// Removed nodes are weeded out of this list as they are met, and finished moves out of the next.
    neighbours: Vec<Node>,
    moves: Vec<MoveId>,
}

/// Spill cost over degree, as bits. Those of a number that is not negative order as it does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SpillRatio(u64);

/// The graph when no node is left in it.
pub(super) struct Reduced {
    pub stack: Vec<Node>,
    /// With the edges that coalescing has added.
    pub edges: Edges,
    /// Leads from a node to the one that it was coalesced into.
    pub aliases: UnionFind<Node>,
}

pub(super) struct Worklists<'a, 'log> {
    graph: &'a InterferenceGraph,
    rules: Rules,
    journal: &'a mut Journal<'log>,
    nodes: PrimaryMap<Node, NodeData>,
    move_states: PrimaryMap<MoveId, MoveState>,
    edges: Edges,
    aliases: UnionFind<Node>,
    stack: Vec<Node>,

    /// `simplifyWorklist`.
    simplifiable: VecDeque<Node>,
    /// `worklistMoves`, the most frequent first.
    ready_moves: BinaryHeap<Reverse<MoveId>>,
    /// `freezeWorklist`.
    freezable: Vec<Node>,
    /// `spillWorklist`, the lowest ratio first.
    significant: BinaryHeap<Reverse<(SpillRatio, Node)>>,
}

impl<'a, 'log> Worklists<'a, 'log> {
    /// The paper's `MakeWorklist`.
    pub fn new(
        graph: &'a InterferenceGraph,
        costs: &SpillCosts,
        rules: Rules,
        journal: &'a mut Journal<'log>,
    ) -> Self {
        let describe = |node| NodeData {
            state: if graph.is_precoloured(node) { State::Precoloured } else { State::Removed },
            degree: graph.edges.adjacent[node].len(),
            cost: graph.range(node).map_or(0.0, |range| costs.spill_cost(range)),
            neighbours: graph.edges.adjacent[node].clone(),
            moves: Vec::new(),
        };
        let mut work = Self {
            graph,
            rules,
            journal,
            nodes: graph.nodes().map(describe).collect(),
            move_states: graph.moves.keys().map(|_| MoveState::Ready).collect(),
            edges: graph.edges.clone(),
            aliases: UnionFind::new(graph.nodes().len()),
            stack: Vec::new(),
            simplifiable: VecDeque::new(),
            ready_moves: graph.moves.keys().map(Reverse).collect(),
            freezable: Vec::new(),
            significant: BinaryHeap::new(),
        };
        for (id, Move { ends, .. }) in &graph.moves {
            for &node in ends {
                work.nodes[node].moves.push(id);
            }
        }
        for &range in &graph.ranges {
            work.add_to_worklist(graph.node(range));
        }
        work
    }

    pub fn can_simplify(&self) -> bool {
        !self.simplifiable.is_empty()
    }

    pub fn can_coalesce(&self) -> bool {
        !self.ready_moves.is_empty()
    }

    pub fn can_freeze(&self) -> bool {
        !self.freezable.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        !self.can_simplify()
            && !self.can_coalesce()
            && !self.can_freeze()
            && self.significant.is_empty()
    }

    /// Removes a node with fewer than K neighbours. Whatever colours they get, one is left for it.
    pub fn simplify(&mut self) {
        let node = self.simplifiable.pop_front().expect("there is a node to simplify");
        if self.nodes[node].state == State::Simplifiable {
            let degree = self.nodes[node].degree;
            self.journal.record(|names| Event::Simplify { node: names[node].clone(), degree });
            self.push_on_stack(node);
        }
    }

    /// Merges the two ends of a move, if that cannot make the graph harder to colour.
    pub fn coalesce(&mut self) {
        let Reverse(move_id) = self.ready_moves.pop().expect("there is a move to coalesce");
        // A register is kept, or else the node with more neighbours.
        let mut ends = self.ends_of(move_id);
        ends.sort_by_key(|&node| {
            (!self.graph.is_precoloured(node), Reverse(self.nodes[node].degree))
        });
        let [kept, merged] = ends;

        // The move may be gone already, or constrained: between two registers, or two neighbours.
        if kept == merged || self.graph.is_precoloured(merged) || self.edges.contains(kept, merged)
        {
            self.move_states[move_id] = MoveState::Done;
            self.add_to_worklist(kept);
            self.add_to_worklist(merged);
            return;
        }
        // The paper keeps George's test for registers, but either test is safe for any pair. Briggs's
        // needs both lists of neighbours, and a register has none.
        let may_use_george =
            self.graph.is_precoloured(kept) || self.rules.has(Extension::GeorgeForAll);
        let test = if may_use_george && self.george(kept, merged) {
            "George"
        } else if !self.graph.is_precoloured(kept) && self.briggs(kept, merged) {
            "Briggs"
        } else {
            self.move_states[move_id] = MoveState::Waiting;
            return;
        };
        self.journal.record(|names| Event::Coalesce {
            kept: names[kept].clone(),
            merged: names[merged].clone(),
            test,
        });
        self.move_states[move_id] = MoveState::Done;
        self.combine(kept, merged);
    }

    /// Gives up the moves of a node of low degree, so that it can be simplified.
    pub fn freeze(&mut self) {
        let node = self.freezable.pop().expect("there is a node to freeze");
        if self.nodes[node].state == State::Freezable {
            self.journal.record(|names| Event::Freeze { node: names[node].clone() });
            self.freeze_moves(node);
            self.add_to_worklist(node);
        }
    }

    /// Removes the node that is cheapest for its degree, in the hope that a colour is left for it.
    pub fn potential_spill(&mut self) {
        let Reverse((ratio, node)) = self.significant.pop().expect("there is a node to spill");
        let NodeData { state, degree, cost, .. } = self.nodes[node];
        if state != State::Significant {
            return;
        }
        // Its degree may have fallen since it was listed, and then another may be cheaper.
        if ratio < self.spill_ratio(node) {
            return self.add_to_worklist(node);
        }
        self.journal.record(|names| Event::PotentialSpill {
            node: names[node].clone(),
            degree,
            cost,
        });
        self.freeze_moves(node);
        self.push_on_stack(node);
    }

    pub fn finish(self) -> Reduced {
        let is_gone = |data: &NodeData| matches!(data.state, State::Precoloured | State::Removed);
        assert!(self.nodes.values().all(is_gone), "each node in the graph is on a worklist");
        Reduced { stack: self.stack, edges: self.edges, aliases: self.aliases }
    }

    /// Puts the node on the worklist that suits it now.
    fn add_to_worklist(&mut self, node: Node) {
        if self.graph.is_precoloured(node) {
            return;
        }
        self.nodes[node].state = if self.is_significant(node) {
            self.significant.push(Reverse((self.spill_ratio(node), node)));
            State::Significant
        } else if self.is_move_related(node) {
            self.freezable.push(node);
            State::Freezable
        } else {
            self.simplifiable.push_back(node);
            State::Simplifiable
        };
    }

    fn is_move_related(&mut self, node: Node) -> bool {
        let moves = &mut self.nodes[node].moves;
        while moves.last().is_some_and(|&move_id| self.move_states[move_id] == MoveState::Done) {
            moves.pop();
        }
        !moves.is_empty()
    }

    fn is_significant(&self, node: Node) -> bool {
        self.graph.is_precoloured(node) || self.nodes[node].degree >= self.graph.k
    }

    fn spill_ratio(&self, node: Node) -> SpillRatio {
        SpillRatio((self.nodes[node].cost / self.nodes[node].degree as f64).abs().to_bits())
    }

    /// The paper's `Adjacent`: the neighbours that are still in the graph.
    fn adjacent(&self, node: Node) -> impl Iterator<Item = Node> {
        let neighbours = self.nodes[node].neighbours.iter().copied();
        neighbours.filter(|&other| self.nodes[other].state != State::Removed)
    }

    /// The same, as a list to go through while the graph changes.
    fn adjacent_now(&mut self, node: Node) -> Vec<Node> {
        let adjacent: Vec<Node> = self.adjacent(node).collect();
        self.nodes[node].neighbours.clone_from(&adjacent);
        adjacent
    }

    fn ends_of(&mut self, move_id: MoveId) -> [Node; 2] {
        self.graph.moves[move_id].ends.map(|node| self.aliases.find(node))
    }

    fn push_on_stack(&mut self, node: Node) {
        self.nodes[node].state = State::Removed;
        self.stack.push(node);
        for other in self.adjacent_now(node) {
            self.decrement_degree(other);
        }
    }

    fn decrement_degree(&mut self, node: Node) {
        if self.graph.is_precoloured(node) {
            return;
        }
        self.nodes[node].degree -= 1;
        // A node that stops being significant may let the moves around it pass their tests.
        if self.nodes[node].degree == self.graph.k - 1 {
            self.enable_moves(node);
            for other in self.adjacent_now(node) {
                self.enable_moves(other);
            }
            self.add_to_worklist(node);
        }
    }

    fn enable_moves(&mut self, node: Node) {
        if self.graph.is_precoloured(node) {
            return;
        }
        self.nodes[node].moves.retain(|&move_id| self.move_states[move_id] != MoveState::Done);
        for &move_id in &self.nodes[node].moves {
            if self.move_states[move_id] == MoveState::Waiting {
                self.move_states[move_id] = MoveState::Ready;
                self.ready_moves.push(Reverse(move_id));
            }
        }
    }

    /// George's test: every significant neighbour of `merged` already interferes with `kept`.
    fn george(&self, kept: Node, merged: Node) -> bool {
        // Two registers always interfere, without an edge.
        let both_registers =
            |other| self.graph.is_precoloured(other) && self.graph.is_precoloured(kept);
        let interferes = |other| both_registers(other) || self.edges.contains(other, kept);
        self.adjacent(merged).all(|other| !self.is_significant(other) || interferes(other))
    }

    /// Briggs's test: the merged node would have fewer than K significant neighbours.
    fn briggs(&self, a: Node, b: Node) -> bool {
        let k = self.graph.k;
        // A neighbour of both loses an edge, which may take it below K.
        let falls_below_k = |other: Node| {
            !self.graph.is_precoloured(other)
                && self.nodes[other].degree == k
                && self.edges.contains(other, b)
        };
        let of_a = self.adjacent(a).filter(|&other| !falls_below_k(other));
        let only_of_b = self.adjacent(b).filter(|&other| !self.edges.contains(other, a));
        only_of_b.chain(of_a).filter(|&other| self.is_significant(other)).take(k).count() < k
    }

    fn combine(&mut self, kept: Node, merged: Node) {
        self.enable_moves(merged);
        self.nodes[merged].state = State::Removed;
        self.aliases.union(kept, merged);
        let moves = std::mem::take(&mut self.nodes[merged].moves);
        self.nodes[kept].moves.extend(moves);
        // A member that is not worth spilling will not be spilled, so it adds no cost.
        self.nodes[kept].cost = match (self.nodes[kept].cost, self.nodes[merged].cost) {
            (a, b) if a.is_finite() && b.is_finite() => a + b,
            (a, b) => a.min(b),
        };
        // Each neighbour trades its edge to `merged` for one to `kept`, unless it has that already.
        for other in self.adjacent_now(merged) {
            if self.edges.add(other, kept) {
                self.nodes[kept].degree += 1;
                self.nodes[kept].neighbours.push(other);
                self.nodes[other].neighbours.push(kept);
            } else {
                self.decrement_degree(other);
            }
        }
        self.add_to_worklist(kept);
    }

    fn freeze_moves(&mut self, node: Node) {
        for move_id in std::mem::take(&mut self.nodes[node].moves) {
            if self.move_states[move_id] == MoveState::Done {
                continue;
            }
            self.move_states[move_id] = MoveState::Done;
            // That may have been the last move of the node at its other end.
            for end in self.ends_of(move_id) {
                if end != node {
                    self.add_to_worklist(end);
                }
            }
        }
    }
}
