//! Cuts each variable's life into stretches, and states what their flags cost.
//!
//! While frequency stays the same, a load may as well wait for the next use and a store may as
//! well follow the last. So a variable's state need change only at its own uses and definitions,
//! on edges, and at [cheap spots](super::cheap_spots). Between those lies a stretch.
//!
//! [`Residence`] gives each stretch its flags and prices the loads and stores between them. This adds
//! the points at which each takes a register, and the limits there.

use super::cheap_spots::{is_cheap_spot, is_cheaper_than_ways_in, ways_in, ways_out};
use super::program::{IntegerProgram, Limit, Point};
use super::weights::Weights;
use crate::regalloc::{Op, OpId, Problem};
use crate::support::{IdRange, Residence, State};
use crate::tac::{Block, Var};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub var: Var,
    pub state: State,
}

/// A place where a variable's state can change.
pub(super) enum Transition {
    /// It comes from the caller in a register.
    Arrival(Stretch),
    Edge {
        from: Block,
        to: Block,
        before: Stretch,
        after: Stretch,
    },
    /// In front of an op where loads and stores are cheaper than nearby.
    CheapSpot {
        op: OpId,
        before: Stretch,
        after: Stretch,
    },
    /// There is no stretch after its last use.
    Use {
        op: OpId,
        before: Stretch,
        after: Option<Stretch>,
    },
    Definition {
        op: OpId,
        after: Stretch,
    },
}

/// A function as an integer program, with the meaning of its flags.
#[derive(Default)]
pub(crate) struct Model {
    pub program: IntegerProgram,
    pub(super) transitions: Vec<Transition>,
    /// The stretches that each block starts with.
    pub(super) entering: PrimaryMap<Block, Vec<Stretch>>,
}

impl Model {
    /// The problem must be coalesced.
    pub fn new(problem: &Problem, weights: &Weights) -> Self {
        Self::of_some(problem, weights, &|_| true)
    }

    /// Has only the variables that it `includes`.
    pub(super) fn of_some(
        problem: &Problem,
        weights: &Weights,
        includes: &dyn Fn(Var) -> bool,
    ) -> Self {
        let mut builder = Builder {
            problem,
            weights,
            includes,
            residence: Residence::default(),
            model: Self::default(),
            open: SecondaryMap::new(),
        };
        let leaving: PrimaryMap<Block, Vec<Stretch>> =
            problem.cfg().blocks().map(|block| builder.add_block(block)).collect();
        for (from, leaving) in &leaving {
            builder.add_edges(from, leaving);
        }
        builder.add_arrivals();
        builder.add_limits();
        builder.finish()
    }
}

struct Builder<'a> {
    problem: &'a Problem,
    weights: &'a Weights,
    includes: &'a dyn Fn(Var) -> bool,
    residence: Residence<i64>,
    model: Model,
    /// Each variable's latest stretch.
    open: SecondaryMap<Var, Option<Stretch>>,
}

impl<'a> Builder<'a> {
    fn included<I: Iterator<Item = Var>>(&self, vars: I) -> impl Iterator<Item = Var> + use<'a, I> {
        let includes = self.includes;
        vars.filter(move |&var| includes(var))
    }

    fn latest(&self, var: Var) -> Stretch {
        self.open[var].expect("a variable has a stretch wherever it is needed")
    }

    fn begin(&mut self, var: Var, point: Point) -> Stretch {
        let state = self.residence.state();
        // Only being resident takes a register.
        let spans = &mut self.model.program.spans;
        let flags = (spans.push(IdRange::new(point, point)), spans.push(IdRange::none()));
        assert!(flags == (state.resident, state.stale), "each flag has its own span");
        *self.open[var].insert(Stretch { var, state })
    }

    /// Ends the variable's latest stretch just before `point`.
    fn end(&mut self, var: Var, point: Point) -> Stretch {
        let stretch = self.latest(var);
        self.model.program.spans[stretch.state.resident].end = point;
        stretch
    }

    /// Between the two, the variable may be loaded or stored in front of `op`.
    fn join(&mut self, before: Stretch, after: Stretch, op: OpId) {
        self.residence.load_between(before.state, after.state, self.weights.of_pair(op));
        self.residence.store_between(before.state, after.state, self.weights.of_pair(op));
    }

    /// Gives the stretches that reach the block's end.
    fn add_block(&mut self, block: Block) -> Vec<Stretch> {
        let (problem, needed) = (self.problem, self.problem.needed().blocks());
        let start = Point::reaching(problem.first_op(block));
        let entering = self.included(needed.live_in(block).iter().copied());
        let entering = entering.map(|var| self.begin(var, start)).collect();
        self.model.entering.push(entering);

        for at in problem.needed_sets(block) {
            if is_cheap_spot(problem, at.id) {
                self.add_cheap_spot(at.id, at.op, at.before());
            }
            self.add_reads(at.id, at.op);
            self.add_writes(at.id, at.op);
        }

        let end = Point::after(problem.last_op(block));
        self.included(needed.live_out(block).iter().copied())
            .map(|var| self.end(var, end))
            .collect()
    }

    fn add_cheap_spot(&mut self, id: OpId, op: &Op, needed: &[Var]) {
        // An operand can change its state here anyway, unless it must be stored first.
        let is_free_to_change = |var: &Var| op.uses.contains(var) && !op.flushes.contains(var);
        for var in self.included(needed.iter().copied()).filter(|var| !is_free_to_change(var)) {
            let before = self.end(var, Point::reading(id));
            let after = self.begin(var, Point::reading(id));
            self.join(before, after, id);
            self.model.transitions.push(Transition::CheapSpot { op: id, before, after });
        }
    }

    fn add_reads(&mut self, id: OpId, op: &Op) {
        let needed = self.problem.needed();
        let outlives_op = |var| !op.replaces(var) && !needed.ends_at(id, var);
        // A static that is flushed must not be stale, and so not anywhere in the stretch.
        for var in self.included(op.flushes.iter().copied()) {
            self.residence.forbid(self.latest(var).state.stale);
            if !outlives_op(var) {
                self.end(var, Point::writing(id));
            }
        }
        // An operand is loaded unless it is resident. As the op reads it, it has a register either
        // way, so that point belongs to neither stretch, and staying on costs no load.
        for var in self.included(op.distinct_uses()) {
            let before = self.end(var, Point::reading(id));
            self.residence.access_unless(before.state.resident, self.weights.at(id));
            let after = outlives_op(var).then(|| self.begin(var, Point::writing(id)));
            if let Some(after) = after {
                self.residence.store_between(before.state, after.state, self.weights.of_pair(id));
            }
            self.model.transitions.push(Transition::Use { op: id, before, after });
        }
    }

    fn add_writes(&mut self, id: OpId, op: &Op) {
        // A static that a call assigns starts again in memory.
        for var in self.included(op.overwrites.iter().copied()).filter(|&var| op.def != Some(var)) {
            let after = self.begin(var, Point::after(id));
            self.residence.forbid(after.state.resident);
        }

        let Some(def) = op.def.filter(|&def| (self.includes)(def)) else { return };
        let start = if op.can_write_memory() {
            // This result competes for a register. Even if it is dead, it goes to memory without one.
            Point::writing(id)
        } else if !self.problem.needed().ends_at(id, def) {
            // This one has a register set aside for it as it is written.
            Point::after(id)
        } else {
            return;
        };
        let after = self.begin(def, start);
        self.end(def, Point::after(id));
        // A result is stored unless it stays stale. That of a call is stored only if the call returns.
        let store_site = if op.is_call() { OpId::new(id.index() + 1) } else { id };
        self.residence.access_unless(after.state.stale, self.weights.at(store_site));
        self.model.transitions.push(Transition::Definition { op: id, after });
    }

    fn add_edges(&mut self, from: Block, leaving: &[Stretch]) {
        for &stretch in leaving {
            self.open[stretch.var] = Some(stretch);
        }
        for &to in self.problem.cfg().successors(from) {
            let site = self.problem.edge_site(from, to);
            for index in 0..self.model.entering[to].len() {
                let after = self.model.entering[to][index];
                let before = self.latest(after.var);
                self.join(before, after, site);
                self.model.transitions.push(Transition::Edge { from, to, before, after });
            }
        }
    }

    /// A value that arrives in a register is like a result. Any other starts in memory.
    fn add_arrivals(&mut self) {
        let problem = self.problem;
        for stretch in self.model.entering[Block::ENTRY].clone() {
            if problem.has_home(stretch.var) {
                self.residence.forbid(stretch.state.resident);
            } else {
                self.residence.access_unless(
                    stretch.state.stale,
                    self.weights.at(problem.first_op(Block::ENTRY)),
                );
                self.model.transitions.push(Transition::Arrival(stretch));
            }
        }
    }

    /// The registers that are left at each point, beside those of the op's own operands.
    fn add_limits(&mut self) {
        let (problem, k) = (self.problem, self.problem.convention().k());
        for (id, op) in problem.ops() {
            let reading = k - op.distinct_uses().count();
            // A call's result appears in a register that the call has clobbered anyway.
            let sets_one_aside = op.def.is_some() && !op.can_write_memory() && !op.is_call();
            let writing = problem.preserved_by(op).len() - usize::from(sets_one_aside);
            self.model.program.limits.push(Limit::NONE);
            for capacity in [reading, writing] {
                self.model.program.limits.push(Limit { capacity, weight: self.weights.at(id) });
            }
        }

        let limits = &mut self.model.program.limits;
        for block in problem.cfg().blocks() {
            let (first, last) = (problem.first_op(block), problem.last_op(block));
            // What reaches an op has fitted already, at the op's reading or at the op before. Only
            // between the edges into a block and a cheap spot at its start is there neither.
            if is_cheaper_than_ways_in(problem, block) {
                let weight = ways_in(problem, block).map(|id| self.weights.at(id)).sum();
                limits[Point::reaching(first)] = Limit { capacity: k, weight };
            }
            // What leaves its register at a branch comes back on the edges, which may be dearer.
            if is_cheap_spot(problem, last) {
                let on_edges: i64 = ways_out(problem, block).map(|id| self.weights.at(id)).sum();
                for point in [Point::reading(last), Point::writing(last)] {
                    limits[point].weight = limits[point].weight.max(on_edges);
                }
            }
        }
    }

    fn finish(self) -> Model {
        let Residence { constant, mut objective, forbidden } = self.residence;
        // A pair that can never cost anything would only tie its two flags into one part.
        objective.pairs.retain(|pair| pair.weight > 0 && pair.set != pair.unset);
        let program =
            IntegerProgram { constant, objective, banned: forbidden, ..self.model.program };
        Model { program, ..self.model }
    }
}
