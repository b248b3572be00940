//! `color`: graph colouring with iterated coalescing (George and Appel, TOPLAS 1996), after
//! Chaitin and Briggs.
//!
//! [`colour`] is the textbook's main loop, and `build`, `worklists` and `select` are its steps.
//! Three extensions stand beside it:
//!
//! - `around_calls` saves a value around calls, which never costs more than spilling it;
//! - `best_of_two` tries two ways of reckoning spill costs;
//! - `emit` skips the reload of a value that a register still has.
//!
//! An exercise gets none of them, so that its answer is the book's. Its graph has a node for each
//! name and none for the convention. `given` colours a graph that comes without code.
//!
//! It ends for any K from 2. `around_calls` starts afresh only a few times, every other round takes a
//! range out of the graph for good, and spill temporaries alone overlap at most two at a time.
//!
//! Cost: a few rounds, each about linear in the graph's edges.

mod around_calls;
mod best_of_two;
mod build;
mod emit;
mod given;
mod graph;
mod journal;
mod select;
mod spill_costs;
mod worklists;

pub use given::colour_graph;

use crate::regalloc::{Allocation, Allocator, AllocatorError, Log, Problem};
use around_calls::AroundCalls;
use build::build;
use emit::emit;
use graph::InterferenceGraph;
use journal::{Journal, name_nodes};
use select::{Selection, select};
use spill_costs::{Heuristic, SpillCosts};
use worklists::Worklists;

pub struct Color;

impl Allocator for Color {
    fn name(&self) -> &str {
        "color"
    }

    fn description(&self) -> &str {
        "graph colouring with iterated coalescing (Chaitin, Briggs, George and Appel)"
    }

    fn allocate(&self, problem: &Problem, log: &mut Log) -> Result<Allocation, AllocatorError> {
        best_of_two::allocate(problem, log)
    }
}

struct Coloured {
    allocation: Allocation,
    has_spilled: bool,
}

/// The procedure `Main` of George and Appel.
fn colour(
    mut around_calls: AroundCalls,
    heuristic: Heuristic,
    log: &mut Log,
) -> Result<Coloured, AllocatorError> {
    let mut code = around_calls.code();
    let mut journal = Journal::new(log);
    let mut has_spilled = false;
    loop {
        // Build the interference graph.
        let graph = build(&code);
        let costs =
            SpillCosts::new(&code, heuristic, |range| around_calls.cost(&code, &graph, range));
        journal.begin_round(&graph, &costs, || name_nodes(&code));

        let selection = simplify_and_select(&graph, &costs, &mut journal);
        if selection.uncoloured.is_empty() {
            return Ok(Coloured { allocation: emit(&code, &selection.colours), has_spilled });
        }

        // Rewrite the program for the nodes that got none, and start again.
        let spills = costs.actual_spills(&graph, &selection.uncoloured).ok_or(
            "the precoloured names leave no register to load a spilled value into; raise K",
        )?;
        if around_calls.try_saving(&code, &graph, &spills, &mut journal) {
            code = around_calls.code();
        } else {
            journal.spills(&graph, &spills, &costs);
            code.spill(&spills);
            has_spilled = true;
        }
    }
}

fn simplify_and_select(
    graph: &InterferenceGraph,
    costs: &SpillCosts,
    journal: &mut Journal,
) -> Selection {
    // Take the graph apart, always by the safest step that is left, and stack its nodes.
    let mut work = Worklists::new(graph, costs, journal);
    while !work.is_empty() {
        if work.can_simplify() {
            work.simplify();
        } else if work.can_coalesce() {
            work.coalesce();
        } else if work.can_freeze() {
            work.freeze();
        } else {
            work.potential_spill();
        }
    }
    // Put it together again, and give each node a colour that its neighbours leave.
    select(graph, work.finish(), journal)
}
