//! `color`: graph colouring with iterated coalescing (George and Appel, TOPLAS 1996), after
//! Chaitin and Briggs.
//!
//! Build the interference graph; simplify, coalesce, freeze and choose potential spills until it
//! is empty; select colours optimistically; rewrite what got none, and start again. A value that
//! is live across a call competes for the callee-saved registers, and failing that is saved
//! around calls, which never costs more than spilling it.
//!
//! It ends for any K from 2: each round takes a range out of the graph for good, and spill
//! temporaries alone overlap at most two at a time.
//!
//! Cost: a few rounds, each about linear in the graph's edges.

mod build;
mod costs;
mod emit;
mod reduce;

use crate::allocators::model::Model;
use crate::allocators::toolkit::plan::Plan;
use crate::allocators::toolkit::virtual_code::{RangeId, VirtualCode};
use crate::regalloc::{Allocation, Allocator, AllocatorError, Event, Log, OpKind, Problem};
use crate::tac::Var;
use build::Interference;
use costs::{Costs, Heuristic};
use cranelift_entity::SecondaryMap;

/// Saving a value around calls starts the algorithm afresh. After so many times, it is spilled.
const MAX_FRESH_STARTS: usize = 8;

pub struct Color;

impl Allocator for Color {
    fn name(&self) -> &str {
        "color"
    }

    fn description(&self) -> &str {
        "graph colouring with iterated coalescing (Chaitin, Briggs, George and Appel)"
    }

    /// As in Bernstein et al. (PLDI 1989), the better of two spill heuristics wins.
    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        let crosses_call = variables_across_calls(problem);
        let plan = Model::around_calls(problem, &|var| problem.has_home(var) || crosses_call[var]);
        let save_costs = costs::of_saving(problem, &plan);
        let colouring = Colouring { problem, crosses_call, plan, save_costs };

        let mut other_log = log.fresh();
        let (best, has_spilled) = colouring.run(Heuristic::EveryAccess, log);
        if has_spilled && colouring.save_costs.values().any(|&cost| cost > 0.0) {
            let (other, _) = colouring.run(Heuristic::AddedAccesses, &mut other_log);
            if other.cost(problem) < best.cost(problem) {
                *log = other_log;
                return Ok(other);
            }
        }
        Ok(best)
    }
}

fn variables_across_calls(problem: &Problem) -> SecondaryMap<Var, bool> {
    let mut crosses = SecondaryMap::new();
    for block in problem.cfg().blocks() {
        let mut live = problem.live().blocks().live_in(block).to_vec();
        for (id, op) in problem.ops_in(block) {
            problem.live().advance(id, &mut live);
            if op.kind == OpKind::Call {
                live.iter().filter(|&&var| !op.replaces(var)).for_each(|&var| crosses[var] = true);
            }
        }
    }
    crosses
}

struct Colouring<'a> {
    problem: &'a Problem,
    crosses_call: SecondaryMap<Var, bool>,
    /// The loads and stores of each variable that has a home or crosses a call, were it saved
    /// around calls, and what those cost.
    plan: Plan,
    save_costs: SecondaryMap<Var, f64>,
}

impl Colouring<'_> {
    /// Also says whether anything was spilled.
    fn run(&self, heuristic: Heuristic, log: &mut Log) -> (Allocation, bool) {
        let problem = self.problem;
        log.note(None, || heuristic.to_string());
        let mut is_saved = SecondaryMap::new();
        for (var, variable) in problem.variables() {
            is_saved[var] = problem.has_home(var);
            if self.crosses_call[var]
                && !is_saved[var]
                && problem.convention().callee_saved().len() == 0
            {
                self.save_around_calls(var, &variable.name, &mut is_saved, log);
            }
        }
        let fresh_code = |is_saved: &SecondaryMap<Var, bool>| {
            VirtualCode::new(problem, &self.plan, &|var| is_saved[var], &|_| false)
        };
        let mut code = fresh_code(&is_saved);
        let (mut round, mut fresh_starts, mut has_spilled) = (0, 0, false);
        loop {
            round += 1;
            let graph = Interference::build(&code);
            let may_save =
                |range: RangeId| graph.crosses_call(range) && fresh_starts < MAX_FRESH_STARTS;
            let save_cost =
                |range| may_save(range).then(|| self.save_costs[code.ranges[range].var]);
            let costs = Costs::new(&code, heuristic, save_cost);
            let names = if log.is_recording() { graph.names(&code) } else { Vec::new() };
            log.record(|| Event::Build { round, graph: graph.to_display(&names) });
            let uncoloured = match reduce::colour(&graph, &costs, &names, log) {
                Ok(colours) => return (emit::emit(&code, &colours), has_spilled),
                Err(uncoloured) => uncoloured,
            };

            let mut victims: Vec<RangeId> =
                uncoloured.iter().flat_map(|node| costs.victims(&graph, node)).collect();
            victims.sort_unstable();
            victims.dedup();
            if victims.iter().any(|&range| may_save(range)) {
                for range in victims.into_iter().filter(|&range| may_save(range)) {
                    let var = code.ranges[range].var;
                    self.save_around_calls(var, &problem.variable(var).name, &mut is_saved, log);
                }
                (code, fresh_starts) = (fresh_code(&is_saved), fresh_starts + 1);
            } else {
                for &range in &victims {
                    let node = || names[graph.node(range)].clone();
                    log.record(|| Event::Rewrite {
                        node: node(),
                        cost: costs.of_spilling[range],
                        around_calls_only: false,
                    });
                }
                code.spill(|range| victims.binary_search(&range).is_ok());
                has_spilled = true;
            }
        }
    }

    fn save_around_calls(
        &self,
        var: Var,
        name: &str,
        is_saved: &mut SecondaryMap<Var, bool>,
        log: &mut Log,
    ) {
        is_saved[var] = true;
        log.record(|| Event::Rewrite {
            node: name.into(),
            cost: self.save_costs[var],
            around_calls_only: true,
        });
    }
}
