//! `--callee-saved auto`: gives each function its own number of callee-saved registers, from the
//! call graph, register pressure and frequencies. Compare Chow (PLDI 1988), and Kurlander and
//! Fischer (POPL 1996). It runs before any allocator, and knows none.
//!
//! A function that may overwrite more registers saves fewer itself, but leaves its callers fewer in
//! which to keep values across the call.
//!
//! - `survey` finds where each function wants registers, and `demand` what it costs to do without each.
//! - `search` starts each function with all the registers that it and its callees can use. Then
//!   it moves one function at a time to the number that costs it and its callers least.
//!
//! The link is priced with them. Where it would find a register that the callees leave alone, it
//! becomes a variable of the function's problem.
//!
//! It needs code without critical edges, on which saves are placed. The costs are only advice: any
//! numbers are sound that cover the registers of a function's arguments and result, and that keep
//! the callee of a binding call within what its caller may overwrite. `search` asserts both.

mod demand;
mod search;
mod survey;

use crate::analysis::{CallGraph, Callee, Effects, Flow, Frequencies};
use crate::regalloc::{Conventions, Promises};
use crate::tac::{Class, FuncId, Module, PerClass};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use demand::Demand;
use rayon::prelude::*;
use search::Search;

/// Every function's convention, and why.
pub struct Choice {
    pub promises: Promises,
    pub reasons: PerClass<SecondaryMap<FuncId, Reason>>,
}

/// Why a function has its convention, for one class of registers.
#[derive(Clone, Debug, Default)]
pub struct Reason {
    /// The most registers that it can use at once, those that its callees overwrite included.
    pub wanted: usize,
    pub tie: Option<Tie>,
    /// Its own choice, between its neighbours if those are possible.
    pub alternatives: Vec<Alternative>,
}

/// Why a function must have the same convention as some others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tie {
    AddressTaken,
    Recursion,
}

/// The loads and stores that one convention is expected to cost, in the whole run.
#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    pub callee_saved: usize,
    /// In the function, and in those that it is tied to.
    pub own: f64,
    pub callers: f64,
}

/// `passing` has no callee-saved registers, so that any register can carry an argument. Without a
/// profile, frequencies are estimated.
pub fn choose(
    module: &Module,
    passing: Conventions,
    profile: Option<&PrimaryMap<FuncId, Frequencies>>,
) -> Choice {
    let (graph, effects) = (CallGraph::new(module), Effects::new(module));
    let flows = flows_of_the_run(module, &graph, profile);
    let mut choice = Choice { promises: Promises::uniform(passing), reasons: PerClass::default() };
    for class in Class::ALL {
        let k = passing[class].k();
        // Price each function's need for registers.
        let functions = module.functions.values().as_slice().par_iter().zip(&flows);
        let demands: Vec<Demand> = functions
            .map(|(function, flow)| Demand::new(function, flow, &effects, class, k))
            .collect();
        // Choose how many each may overwrite.
        let mut search = Search::new(&demands, &graph, k);
        search.improve();
        // It promises to preserve the others.
        for callee in module.functions.keys().map(Callee::Function).chain([Callee::ThroughPointer])
        {
            choice.promises.set(callee.function(), class, search.clobbers(callee));
        }
        for id in module.functions.keys().filter(|&id| search.holds_link(id)) {
            choice.promises.hold_link(id);
        }
        choice.reasons[class] = search.reasons();
    }
    choice
}

/// Each function's flow, with the frequencies of the whole run rather than of one call.
fn flows_of_the_run(
    module: &Module,
    graph: &CallGraph,
    profile: Option<&PrimaryMap<FuncId, Frequencies>>,
) -> Vec<Flow> {
    let mut flows: Vec<Flow> =
        module.functions.values().as_slice().par_iter().map(Flow::new).collect();
    let calls = graph.estimate_calls(module, &flows);
    for (id, flow) in module.functions.keys().zip(&mut flows) {
        match profile {
            Some(profile) => flow.frequencies = profile[id].clone(),
            None => flow.frequencies.scale(calls[id]),
        }
    }
    flows
}
