//! Connects split intervals with moves, inside blocks and on edges.

use super::Whereabouts;
use super::intervals::{Intervals, Position, READ, WRITE, gap_before};
use crate::regalloc::{Allocation, Edit, Location, OpId, sequence_moves};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;

/// Stores a variable wherever it leaves a register; the needless stores are pruned afterwards.
pub(super) fn resolve(intervals: &Intervals, whereabouts: &Whereabouts) -> Allocation {
    let mut resolver =
        Resolver { intervals, whereabouts, allocation: Allocation::new(intervals.problem) };
    resolver.connect_splits();
    intervals.problem.ops().for_each(|(id, _)| resolver.place_operands(id));
    resolver.resolve_data_flow();
    resolver.allocation
}

struct Resolver<'a> {
    intervals: &'a Intervals<'a>,
    whereabouts: &'a Whereabouts,
    allocation: Allocation,
}

impl Resolver<'_> {
    fn memory(&self, var: Var) -> Location {
        self.intervals.problem.variable(var).memory
    }

    /// Outside its lifetime, a static is in its home.
    fn location(&self, var: Var, position: Position) -> Location {
        let is_live = self.intervals.lifetimes[var].covers(position);
        let reg = self.whereabouts[var].range(..=position).next_back().and_then(|(_, &reg)| reg);
        reg.filter(|_| is_live).map_or(self.memory(var), Location::from)
    }

    fn connect_splits(&mut self) {
        let problem = self.intervals.problem;
        let mut in_gap = SecondaryMap::<OpId, Vec<(Location, Location)>>::new();
        let mut after_reading = in_gap.clone();
        for (var, changes) in self.whereabouts.iter() {
            let lifetime = &self.intervals.lifetimes[var];
            for &position in changes.keys().filter(|&&position| position > 0) {
                let op = self.intervals.op_at(position);
                let starts_block =
                    self.intervals.span(problem.op(op).origin.block).start == position;
                if !starts_block && lifetime.covers(position - 1) && lifetime.covers(position) {
                    let moves = if position == gap_before(position) {
                        &mut in_gap
                    } else {
                        &mut after_reading
                    };
                    moves[op]
                        .push((self.location(var, position - 1), self.location(var, position)));
                }
            }
        }
        for (id, _) in problem.ops() {
            self.allocation[id].before = sequence_moves(&in_gap[id]);
            self.allocation[id].before.extend(sequence_moves(&after_reading[id]));
        }
    }

    fn place_operands(&mut self, id: OpId) {
        let (problem, gap) = (self.intervals.problem, self.intervals.gap(id));
        let op = problem.op(id);
        let store = |var: Var, position| {
            self.location(var, position).register().map(|reg| Edit::copy(reg, self.memory(var)))
        };
        // A static goes home when a flush wants it, and when its interval ends.
        let goes_home =
            |var: &Var| problem.live().ends_at(id, *var) && !problem.needed().ends_at(id, *var);
        let last_uses = op.uses.iter().filter(|var| goes_home(var) && !op.replaces(**var));
        let before: Vec<_> =
            op.flushes.iter().chain(last_uses).filter_map(|&var| store(var, gap + READ)).collect();
        let after = op.def.filter(goes_home).and_then(|def| store(def, gap + WRITE));
        let uses = op.uses.iter().map(|&var| self.location(var, gap + READ)).collect();
        let def = op.def.map(|def| self.location(def, gap + WRITE));

        let step = &mut self.allocation[id];
        step.before.extend(before);
        step.after.extend(after);
        (step.uses, step.def) = (uses, def);
    }

    fn resolve_data_flow(&mut self) {
        let problem = self.intervals.problem;
        let arrivals: Vec<_> =
            problem.entry_values().map(|(var, at)| (at, self.location(var, 0))).collect();
        self.allocation.add_edge_moves(problem, None, Block::ENTRY, &arrivals);
        for from in problem.cfg().blocks() {
            for &to in problem.cfg().successors(from) {
                let (end, start) =
                    (self.intervals.span(from).end - 1, self.intervals.span(to).start);
                let live = problem.live().blocks().live_out(from).iter();
                let needed = live.filter(|&&var| problem.needed().blocks().is_live_in(to, var));
                let moves: Vec<_> = needed
                    .map(|&var| (self.location(var, end), self.location(var, start)))
                    .collect();
                self.allocation.add_edge_moves(problem, Some(from), to, &moves);
            }
        }
    }
}
