//! Connects split intervals with moves, inside blocks and on edges.

use super::intervals::Intervals;
use super::position::{Phase, Position};
use super::walk::{Place, Places};
use crate::regalloc::{Allocation, Edit, Location, Op, OpId, sequence_moves};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;

/// Stores a variable wherever it leaves a register; the needless stores are pruned afterwards.
pub(super) fn resolve(intervals: &Intervals, places: &Places) -> Allocation {
    let mut resolver =
        Resolver { intervals, places, allocation: Allocation::new(intervals.problem) };
    resolver.connect_splits();
    for (id, op) in intervals.problem.ops() {
        resolver.place_operands(id, op);
    }
    resolver.resolve_data_flow();
    resolver.allocation
}

struct Resolver<'a> {
    intervals: &'a Intervals<'a>,
    places: &'a Places,
    allocation: Allocation,
}

/// The moves for the splits at one op, each list a parallel move.
#[derive(Clone, Default)]
struct SplitMoves {
    in_gap: Vec<(Location, Location)>,
    /// These are stores of values that lose their registers during the op. They go before it too.
    during: Vec<(Location, Location)>,
}

impl Resolver<'_> {
    fn memory(&self, var: Var) -> Location {
        self.intervals.problem.variable(var).memory
    }

    /// Outside its lifetime, a static is in its home.
    fn location(&self, var: Var, position: Position) -> Location {
        match self.places[var].range(..=position).next_back() {
            Some((_, &Place::Register(reg))) if self.intervals.lifetimes[var].covers(position) => {
                reg.into()
            }
            _ => self.memory(var),
        }
    }

    fn connect_splits(&mut self) {
        let intervals = self.intervals;
        let mut moves = SecondaryMap::<OpId, SplitMoves>::new();
        for (var, places) in self.places.iter() {
            let lifetime = &intervals.lifetimes[var];
            for &split in places.keys() {
                // A split between blocks is for the edges to settle, and one in a hole moves nothing.
                let starts_block = intervals.span(intervals.block_at(split)).start == split;
                if starts_block || !lifetime.covers(split.previous()) || !lifetime.covers(split) {
                    continue;
                }
                let at_op = &mut moves[intervals.op_at(split)];
                let list = if split.is(Phase::Gap) { &mut at_op.in_gap } else { &mut at_op.during };
                list.push((self.location(var, split.previous()), self.location(var, split)));
            }
        }
        for (id, moves) in moves.iter() {
            self.allocation[id].before = sequence_moves(&moves.in_gap);
            self.allocation[id].before.extend(sequence_moves(&moves.during));
        }
    }

    fn place_operands(&mut self, id: OpId, op: &Op) {
        let problem = self.intervals.problem;
        let [read, write] = [Phase::Read, Phase::Write].map(|it| self.intervals.position(id, it));
        let store = |var: Var, position| {
            self.location(var, position).register().map(|reg| Edit::copy(reg, self.memory(var)))
        };
        // A static goes home when a flush wants it, and when its interval ends.
        let goes_home =
            |var: &Var| problem.live().ends_at(id, *var) && !problem.needed().ends_at(id, *var);
        let last_uses = op.uses.iter().filter(|var| goes_home(var) && !op.replaces(**var));
        let before: Vec<_> =
            op.flushes.iter().chain(last_uses).filter_map(|&it| store(it, read)).collect();
        let after = op.def.filter(goes_home).and_then(|def| store(def, write));
        let uses = op.uses.iter().map(|&var| self.location(var, read)).collect();
        let def = op.def.map(|def| self.location(def, write));

        let step = &mut self.allocation[id];
        step.before.extend(before);
        step.after.extend(after);
        (step.uses, step.def) = (uses, def);
    }

    /// The paper's `resolveDataFlow`: moves each value from its place at an edge's source to its
    /// place at the target.
    fn resolve_data_flow(&mut self) {
        let problem = self.intervals.problem;
        let arrival = |(var, from)| (from, self.location(var, Position::START));
        let arrivals: Vec<_> = problem.entry_values().map(arrival).collect();
        self.allocation.add_edge_moves(problem, None, Block::ENTRY, &arrivals);
        for (from, to) in problem.cfg().edges() {
            let (end, start) =
                (self.intervals.span(from).end.previous(), self.intervals.span(to).start);
            let mut moves = Vec::new();
            for &var in problem.live().blocks().live_out(from) {
                if problem.needed().blocks().is_live_in(to, var) {
                    moves.push((self.location(var, end), self.location(var, start)));
                }
            }
            self.allocation.add_edge_moves(problem, Some(from), to, &moves);
        }
    }
}
