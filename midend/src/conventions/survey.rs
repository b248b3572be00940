//! Where a function wants registers of one class, and what waits for each of its calls.

use crate::analysis::{Crossing, Effects, Flow, Occurrences, Pressure};
use crate::tac::{Block, Class, Function, Var};
use cranelift_entity::SecondaryMap;

pub(super) struct Survey {
    /// The most that any of the block's instructions wants, other than a call.
    pub peaks: SecondaryMap<Block, usize>,
    pub calls: Vec<SurveyedCall>,
}

pub(super) struct SurveyedCall {
    pub block: Block,
    pub index: usize,
    /// The values that wait for it, each with how often it would have to be reloaded.
    waiting: Vec<(Var, f64)>,
}

impl Survey {
    pub fn new(function: &Function, flow: &Flow, effects: &Effects, class: Class) -> Self {
        let mut survey = Self { peaks: SecondaryMap::new(), calls: Vec::new() };
        let mut pressure = Pressure::new(function, flow, effects);
        for block in flow.cfg.blocks() {
            pressure.walk(block, |mentions, crossing: Crossing| {
                if crossing.inst.op.is_call() {
                    // A value that a loop does not mention can be reloaded after that loop.
                    let reloads = |var| {
                        flow.hoisted_frequency(block, |id| mentions.is_in(&flow.loops, id, var))
                    };
                    let waiting =
                        crossing.waiting(function, class).map(|var| (var, reloads(var))).collect();
                    survey.calls.push(SurveyedCall { block, index: crossing.index, waiting });
                } else {
                    survey.peaks[block] = survey.peaks[block].max(crossing.wanted(function, class));
                }
            });
        }
        survey
    }
}

/// For each call, what it costs to have each of the waiting values in memory. Ascending.
pub(super) fn costs_of_waiting(
    function: &Function,
    flow: &Flow,
    calls: &[SurveyedCall],
) -> Vec<Vec<f64>> {
    // A value is loaded no more often than it is read, and stored no more often than it is assigned.
    let (mut reads, mut writes) =
        (SecondaryMap::<Var, f64>::new(), SecondaryMap::<Var, f64>::new());
    for &param in &function.params {
        writes[param] = flow.frequency(Block::ENTRY);
    }
    for (block, insts) in &function.blocks {
        for inst in insts {
            for var in inst.op.uses() {
                reads[var] += flow.frequency(block);
            }
            // A static's store is due in any case.
            if let Some(dst) = inst.dst.filter(|&dst| function.vars[dst].home.is_none()) {
                writes[dst] += flow.frequency(block);
            }
        }
    }
    // The calls that it waits for share those loads and stores.
    let mut waits = SecondaryMap::<Var, f64>::new();
    for &(var, reloads) in calls.iter().flat_map(|call| &call.waiting) {
        waits[var] += reloads;
    }
    let assignments = Occurrences::assignments(function, &flow.loops);
    let costs_at = |call: &SurveyedCall| {
        let cost = |&(var, reloads): &(Var, f64)| {
            let share = if reloads > 0.0 { reloads / waits[var] } else { 0.0 };
            let stores =
                flow.hoisted_frequency(call.block, |id| assignments.is_in(&flow.loops, id, var));
            reloads.min(share * reads[var]) + stores.min(share * writes[var])
        };
        let mut costs: Vec<f64> = call.waiting.iter().map(cost).collect();
        costs.sort_unstable_by(f64::total_cmp);
        costs
    };
    calls.iter().map(costs_at).collect()
}
