//! `horwitz`: the least traffic for each basic block on its own (Horwitz, Karp, Miller and
//! Winograd, JACM 1966; Kennedy, 1971). Between blocks, every variable is in memory.
//!
//! TAC differs from Kennedy's traces: an instruction needs its operands at once, a definition
//! needs no load, and a dead value needs no store. A value that outlives the block must be stored
//! anyway, so it is stored when defined and is unmodified from then on. The look-ahead rules then
//! read as in [`Values::victims`].
//!
//! Cost: exponential in K at worst, so at most `FRONTIER_CAP` configurations are kept.

use crate::allocators::toolkit::assign::assign_registers;
use crate::allocators::toolkit::plan::Plan;
use crate::regalloc::{
    Allocation, Allocator, AllocatorError, Log, Op, OpId, OpKind, Problem, Role,
};
use crate::tac::{Block, Var};
use crate::trace::frontier::{Configuration, Frontier};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

const FRONTIER_CAP: usize = 100;

pub struct Horwitz;

impl Allocator for Horwitz {
    fn name(&self) -> &str {
        "horwitz"
    }

    fn description(&self) -> &str {
        "optimal within each basic block (Horwitz, Karp, Miller and Winograd; Kennedy)"
    }

    /// A callee-saved register costs a save and a restore, so it takes them only while that pays.
    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        let problem = &problem.coalesced();
        let convention = problem.convention();
        let attempt = |untouched: usize| {
            let mut search = Search { problem, untouched, plan: Plan::default(), log: log.fresh() };
            problem.cfg().blocks().for_each(|block| search.block(block));
            (assign_registers(problem, &search.plan), search.log)
        };
        let most_untouched = convention.callee_saved().len().min(convention.k() - 2);
        let mut best = attempt(most_untouched);
        for other in (0..most_untouched).rev().map(attempt) {
            if other.0.cost(problem) >= best.0.cost(problem) {
                break;
            }
            best = other;
        }
        *log = best.1;
        Ok(best.0)
    }
}

/// What the rest of the block does with the value that a variable has now.
#[derive(Clone, Copy, Default)]
struct Future {
    /// The first and the last op that use it.
    uses: Option<(OpId, OpId)>,
    must_reach_memory: bool,
}

#[derive(Default)]
struct Values {
    futures: FxHashMap<Var, Future>,
}

impl Values {
    fn future(&self, var: Var) -> Future {
        self.futures.get(&var).copied().unwrap_or_default()
    }

    /// Steps back over an op, and gives the futures that its operands had after it.
    fn retreat(&mut self, id: OpId, op: &Op) -> Vec<(Var, Future)> {
        let touched = op.uses.iter().chain(&op.flushes).chain(&op.def);
        let after = touched.map(|&var| (var, self.future(var))).collect();
        op.overwrites.iter().chain(&op.def).for_each(|var| _ = self.futures.remove(var));
        op.flushes
            .iter()
            .for_each(|&var| self.futures.entry(var).or_default().must_reach_memory = true);
        for &var in &op.uses {
            let uses = &mut self.futures.entry(var).or_default().uses;
            *uses = Some((id, uses.map_or(id, |(_, last)| last)));
        }
        after
    }

    /// The evictions worth trying:
    /// 1. of the unmodified values, only the one used furthest away;
    /// 2. no modified value that is used before that one;
    /// 3. no modified value that dies before the furthest modified one is used.
    fn victims(&self, candidates: impl Iterator<Item = (u32, bool)> + Clone) -> Vec<u32> {
        let uses = |index: u32| self.future(Var::from_u32(index)).uses;
        let next = |index: u32| uses(index).map_or(usize::MAX, |(next, _)| next.index());
        let last = |index: u32| uses(index).map_or(usize::MAX, |(_, last)| last.index());
        let of_kind =
            |wanted: bool| candidates.clone().filter(move |it| it.1 == wanted).map(|it| it.0);
        let unmodified = of_kind(false).max_by_key(|&index| next(index));
        // An unused result frees its register at once, so evicting it is no model for the others.
        let furthest = of_kind(true).filter(|&index| uses(index).is_some()).map(next).max();
        let modified = of_kind(true)
            .filter(|&index| Some(next(index)) > unmodified.map(next))
            .filter(|&index| Some(last(index)) >= furthest);
        unmodified.into_iter().chain(modified).collect()
    }
}

struct Search<'a> {
    problem: &'a Problem,
    /// How many callee-saved registers keep their entry values throughout.
    untouched: usize,
    plan: Plan,
    log: Log,
}

impl Search<'_> {
    fn is_pinned(&self, var: Var) -> bool {
        let first_pinned = self.problem.convention().k() + 1 - self.untouched;
        matches!(self.problem.variable(var).role, Role::CalleeSaved(reg) if reg.index() >= first_pinned)
    }

    fn block(&mut self, block: Block) {
        let problem = self.problem;
        let needed = problem.needed().blocks();
        let mut values = Values::default();
        values.futures.extend(
            needed
                .live_out(block)
                .iter()
                .map(|&var| (var, Future { uses: None, must_reach_memory: true })),
        );
        let mut futures: Vec<_> =
            problem.ops_in(block).rev().map(|(id, op)| values.retreat(id, op)).collect();
        futures.reverse();

        self.plan.entry[block] =
            needed.live_in(block).iter().copied().filter(|&var| self.is_pinned(var)).collect();
        let initial =
            if block == Block::ENTRY { self.arrivals(&values) } else { Configuration::default() };
        let mut frontier = Frontier::new(initial.clone(), FRONTIER_CAP);
        for ((id, op), after) in problem.ops_in(block).zip(&futures) {
            self.generate(&mut frontier, &mut values, id, op, after);
        }
        self.log.note(Some(problem.first_op(block)), || {
            let verdict = if frontier.is_exact {
                "the least traffic for it"
            } else {
                "the search was narrowed, so not proven"
            };
            format!(
                "{block}: {} nodes generated, {} kept; {verdict}",
                frontier.generated, frontier.kept
            )
        });
        self.replay(block, initial, &futures, &frontier.best_evictions(|_| 0));
    }

    fn arrivals(&mut self, values: &Values) -> Configuration {
        let mut configuration = Configuration::default();
        for (var, location) in self.problem.entry_values() {
            let future = values.future(var);
            if location.is_memory() || self.is_pinned(var) {
                continue;
            }
            if future.must_reach_memory {
                self.plan.edge_stores.entry((None, Block::ENTRY)).or_default().push(var);
            }
            if future.uses.is_some() {
                configuration.insert(var.as_u32(), !future.must_reach_memory);
                self.plan.entry[Block::ENTRY].push(var);
            }
        }
        configuration
    }

    fn operands(&self, op: &Op) -> Vec<u32> {
        op.distinct_uses().filter(|&var| !self.is_pinned(var)).map(Var::as_u32).collect()
    }

    /// An op is two steps of the search: its operands come in, and then its result.
    fn generate(
        &self,
        frontier: &mut Frontier,
        values: &mut Values,
        id: OpId,
        op: &Op,
        after: &[(Var, Future)],
    ) {
        let convention = self.problem.convention();
        let (room, operands) = (convention.k() - self.untouched, self.operands(op));
        for node in &mut frontier.nodes {
            node.weight +=
                operands.iter().filter(|&&index| node.configuration.insert(index, false)).count()
                    as u64;
        }
        make_room(frontier, values, 2 * id.index(), room, &operands);

        values.futures.extend(after.iter().copied());
        let result = op.def.map(|def| (def.as_u32(), values.future(def)));
        // A result takes a register, if only for a moment, unless it goes straight to memory.
        let held = result.filter(|(_, future)| {
            future.uses.is_some() || !(op.can_write_memory() && future.must_reach_memory)
        });
        for node in &mut frontier.nodes {
            let finished =
                after.iter().filter(|&&(var, future)| op.replaces(var) || future.uses.is_none());
            finished.for_each(|(var, _)| _ = node.configuration.remove(var.as_u32()));
            held.into_iter().for_each(|(def, future)| {
                _ = node.configuration.insert(def, !future.must_reach_memory)
            });
        }
        let room = match op.kind {
            OpKind::Call => convention.callee_saved().len() - self.untouched + held.iter().len(),
            _ => room,
        };
        let fixed = result.map(|(def, _)| def).filter(|_| !op.can_write_memory());
        make_room(frontier, values, 2 * id.index() + 1, room, fixed.as_slice());
        if let Some((def, Future { uses: None, .. })) = held {
            frontier.nodes.iter_mut().for_each(|node| _ = node.configuration.remove(def));
        }
    }

    /// Turns the best path's evictions into the block's plan.
    fn replay(
        &mut self,
        block: Block,
        mut held: Configuration,
        futures: &[Vec<(Var, Future)>],
        evictions: &[(usize, u32)],
    ) {
        let problem = self.problem;
        let mut evictions = evictions.iter().peekable();
        for ((id, op), after) in problem.ops_in(block).zip(futures) {
            let operands = self.operands(op);
            let plan = &mut self.plan.ops[id];
            plan.loads.extend(
                operands.into_iter().filter(|&index| held.insert(index, false)).map(Var::from_u32),
            );
            while let Some(&(step, victim)) = evictions.next_if(|(step, _)| step / 2 == id.index())
            {
                let var = Var::from_u32(victim);
                self.log.note(Some(id), || {
                    format!(
                        "evict {}: no other choice costs less in this block",
                        problem.variable(var).name
                    )
                });
                if step % 2 == 1 && op.def == Some(var) {
                    (plan.stores_result, plan.releases_result) = (true, true);
                } else {
                    plan.stores.extend(held.remove(victim).then_some(var));
                    if step % 2 == 0 { &mut plan.evictions } else { &mut plan.released }.push(var);
                }
            }
            for &(var, future) in after {
                if (op.replaces(var) || future.uses.is_none()) && held.contains(var.as_u32()) {
                    held.remove(var.as_u32());
                    plan.released.push(var);
                }
            }
            if let (Some(def), Some(&(_, future))) = (op.def, after.last()) {
                plan.stores_result |= future.must_reach_memory;
                plan.releases_result |= future.uses.is_none();
                if !plan.releases_result {
                    held.insert(def.as_u32(), !plan.stores_result);
                }
            }
        }
    }
}

/// Evicts, one value at a time, until every configuration fits.
fn make_room(frontier: &mut Frontier, values: &Values, step: usize, room: usize, fixed: &[u32]) {
    while frontier.nodes.iter().any(|node| node.configuration.len() > room) {
        frontier.advance(step, |node, newer| {
            if node.configuration.len() <= room {
                return newer.push(node);
            }
            let candidates = node.configuration.iter().filter(|(index, _)| !fixed.contains(index));
            newer
                .extend(values.victims(candidates).into_iter().map(|victim| node.evicting(victim)));
        });
    }
}
