//! `belady`: evict the value whose next use is furthest away, over the whole function (Braun and
//! Hack, CC 2009).
//!
//! Belady's MIN runs on each block, with next-use distances that look across blocks and count a
//! loop's exit as far away. Each block starts from a register set chosen from its predecessors',
//! or for a loop header from what the loop uses. Coupling code on the edges makes the sets agree.
//!
//! Cost: linear in the code, times the number of live variables.

mod next_use;

use crate::allocators::toolkit::assign::assign_registers;
use crate::allocators::toolkit::plan::Plan;
use crate::allocators::toolkit::stores::prune_stores;
use crate::analysis::LoopId;
use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, OpId, OpKind, Problem};
use crate::tac::{Block, Var};
use cranelift_entity::SecondaryMap;
use next_use::{Distance, FAR, NEVER, NextUses};

pub struct Belady;

impl Allocator for Belady {
    fn name(&self) -> &str {
        "belady"
    }

    fn description(&self) -> &str {
        "evicts the value with the furthest next use (Braun and Hack)"
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        let problem = &problem.coalesced();
        let mut spiller = Spiller {
            problem,
            log,
            next_uses: NextUses::new(problem),
            loop_pressures: loop_pressures(problem),
            exits: SecondaryMap::new(),
            plan: Plan::default(),
        };
        for &block in problem.loops().linear_order() {
            let entry = match problem.loops().headed_by(block) {
                Some(id) => spiller.init_loop_header(id, block),
                None => spiller.init_usual(block),
            };
            spiller.min_algorithm(block, entry);
        }
        spiller.add_coupling_stores();
        let mut allocation = assign_registers(problem, &spiller.plan);
        prune_stores(problem, &mut allocation);
        Ok(allocation)
    }
}

/// The most registers that each loop asks for. A call asks for all the caller-saved ones.
fn loop_pressures(problem: &Problem) -> SecondaryMap<LoopId, usize> {
    let mut pressures = SecondaryMap::<LoopId, usize>::new();
    for block in problem.cfg().blocks() {
        let Some(innermost) = problem.loops().innermost(block) else { continue };
        let mut live = problem.live().blocks().live_in(block).to_vec();
        for (id, op) in problem.ops_in(block) {
            let before = live.len();
            problem.live().advance(id, &mut live);
            let taken = if op.kind == OpKind::Call {
                problem.convention().caller_saved().len()
            } else {
                op.def.iter().len()
            };
            let during = live.iter().filter(|&&var| !op.replaces(var)).count() + taken;
            pressures[innermost] = pressures[innermost].max(before).max(during);
        }
    }
    for (id, inner) in problem.loops().iter() {
        inner
            .parent
            .into_iter()
            .for_each(|parent| pressures[parent] = pressures[parent].max(pressures[id]));
    }
    pressures
}

#[derive(Clone, Copy)]
struct Resident {
    var: Var,
    next_use: Distance,
    /// Whether this block has yet to use it.
    is_idle: bool,
}

struct Spiller<'a> {
    problem: &'a Problem,
    log: &'a mut Log,
    next_uses: NextUses<'a>,
    loop_pressures: SecondaryMap<LoopId, usize>,
    exits: SecondaryMap<Block, Option<Vec<Var>>>,
    plan: Plan,
}

impl Spiller<'_> {
    /// The register sets at the ends of the predecessors done so far.
    fn known_exits(&self, block: Block) -> impl Iterator<Item = &Vec<Var>> {
        self.problem.cfg().predecessors(block).iter().filter_map(|&from| self.exits[from].as_ref())
    }

    /// Takes what every predecessor has in a register, then what some have, by next use.
    fn init_usual(&self, block: Block) -> Vec<(Var, Distance)> {
        let mut take = self.next_uses.entering(block);
        if block == Block::ENTRY {
            take.retain(|&(var, _)| !self.problem.has_home(var));
            return take;
        }
        let in_all = |var: &Var| self.known_exits(block).all(|exit| exit.contains(var));
        let in_some = |var: &Var| self.known_exits(block).any(|exit| exit.contains(var));
        take.retain(|(var, distance)| in_all(var) || in_some(var) && *distance < FAR);
        take.sort_by_key(|(var, _)| !in_all(var));
        // A static with no use ahead stays too, since its store may be cheaper further on.
        let live = self.problem.live().blocks();
        let needed = self.problem.needed().blocks().live_in(block).iter().copied();
        take.extend(
            needed
                .filter(|var| !live.is_live_in(block, *var) && in_all(var))
                .map(|var| (var, NEVER)),
        );
        take.truncate(self.problem.convention().k());
        take
    }

    /// Takes what the loop uses, and of what only passes through it, as much as will survive.
    fn init_loop_header(&self, id: LoopId, header: Block) -> Vec<(Var, Distance)> {
        let k = self.problem.convention().k();
        let (mut take, live_through): (Vec<_>, Vec<_>) =
            self.next_uses.entering(header).into_iter().partition(|&(_, distance)| distance < FAR);
        let free = (k + live_through.len()).saturating_sub(self.loop_pressures[id]);
        let is_resident =
            |(var, _): &(Var, Distance)| self.known_exits(header).any(|exit| exit.contains(var));
        let is_wanted =
            |it: &(Var, Distance)| is_resident(it) || self.next_uses.is_within(id, it.1);
        take.extend(live_through.into_iter().filter(is_wanted).take(free));
        take.truncate(k);
        take
    }

    fn min_algorithm(&mut self, block: Block, entry: Vec<(Var, Distance)>) {
        let (problem, k) = (self.problem, self.problem.convention().k());
        self.plan.entry[block] = entry.iter().map(|&(var, _)| var).collect();
        let mut residents: Vec<_> = entry
            .into_iter()
            .map(|(var, next_use)| Resident { var, next_use, is_idle: true })
            .collect();
        for ((id, op), upcoming) in problem.ops_in(block).zip(self.next_uses.scan(block)) {
            let reloads: Vec<Var> = op
                .distinct_uses()
                .filter(|&var| residents.iter().all(|it| it.var != var))
                .collect();
            residents.retain(|resident| !op.uses.contains(&resident.var));
            let evicted = self.limit(id, &mut residents, k - op.distinct_uses().count());
            self.plan.ops[id].evictions.extend(evicted);

            let after_op = |var| {
                let next_use = upcoming.iter().find(|it| it.0 == var).map_or(NEVER, |it| it.1);
                Resident { var, next_use, is_idle: false }
            };
            residents.extend(op.distinct_uses().map(after_op));
            let flushed = residents.iter_mut().filter(|it| op.flushes.contains(&it.var));
            for resident in flushed {
                resident.is_idle = false;
                self.plan.ops[id].stores.push(resident.var);
            }
            residents.retain(|it| self.plan.survives(problem, id, it.var));
            let room = match op.kind {
                OpKind::Call => problem.convention().callee_saved().len(),
                _ => k - op.def.iter().len(),
            };
            let released = self.limit(id, &mut residents, room);
            residents.extend(op.def.filter(|_| self.plan.keeps_result(problem, id)).map(after_op));

            let plan = &mut self.plan.ops[id];
            plan.released.extend(released);
            plan.stores.retain(|var| !reloads.contains(var));
            plan.loads.extend(reloads);
        }
        self.exits[block] = Some(residents.iter().map(|resident| resident.var).collect());
    }

    /// Evicts the furthest residents until `room` are left, and gives those evicted at this op.
    fn limit(&mut self, id: OpId, residents: &mut Vec<Resident>, room: usize) -> Vec<Var> {
        if residents.len() <= room {
            return Vec::new();
        }
        let block = self.problem.op(id).origin.block;
        residents.sort_by_key(|resident| resident.next_use);
        let mut evicted = Vec::new();
        for Resident { var, next_use, is_idle } in residents.split_off(room) {
            self.log.note(Some(id), || {
                let name = &self.problem.variable(var).name;
                match next_use {
                    NEVER => format!("evict {name}: it has no further use"),
                    _ if self.problem.op(id).kind == OpKind::Call => format!("evict {name}: no register is left that survives the call"),
                    FAR.. => format!("evict {name}: its next use lies beyond a loop's exit or a call"),
                    _ => format!("evict {name}: its next use, {next_use} instructions from the start of {block}, is the furthest"),
                }
            });
            // A value that the block never used need not have entered it in a register.
            if is_idle {
                self.plan.entry[block].retain(|&other| other != var);
            } else {
                self.plan.ops[id].stores.push(var);
                evicted.push(var);
            }
        }
        evicted
    }

    /// The matching loads follow from the register sets.
    fn add_coupling_stores(&mut self) {
        let problem = self.problem;
        let arrivals = problem.entry_values().filter(|(_, at)| !at.is_memory()).map(|(var, _)| var);
        let mut couple = |from: Option<Block>, to: Block, mut leaving: Vec<Var>| {
            leaving.retain(|var| {
                !self.plan.entry[to].contains(var) && problem.needed().blocks().is_live_in(to, *var)
            });
            self.plan.edge_stores.insert((from, to), leaving);
        };
        couple(None, Block::ENTRY, arrivals.collect());
        for from in problem.cfg().blocks() {
            for &to in problem.cfg().successors(from) {
                couple(Some(from), to, self.exits[from].clone().unwrap_or_default());
            }
        }
    }
}
