//! What one function loses, in one class of registers, by having fewer of them.
//!
//! A function's *depth* is how many registers it takes for itself: its caller-saved ones, and
//! those that it saves once for all its needs. The others still hold their entry values. At a place that wants
//! more, the cheapest of the values that wait there go to memory, be they entry values or its own.

use crate::analysis::{
    Crossing, Effects, Flow, LoopId, Occurrences, Point, Pressure, SAVE, shrink_wrap,
};
use crate::tac::{Block, Class, FuncId, Function, Operand, Var};
use cranelift_entity::SecondaryMap;
use std::collections::BTreeMap;

pub(super) struct Demand {
    /// For each n from 0 to K, what it costs to save registers 1 to n wherever they are wanted.
    saving: Vec<f64>,
    /// The registers that its parameters arrive in, which it cannot promise to preserve.
    pub parameters: usize,
    /// The most registers that it can use at once, apart from calls.
    pub peak: usize,
    /// For each depth from 0 to K, what the instructions other than calls cost.
    pub between_calls: Vec<f64>,
    pub calls: Vec<CallSite>,
}

pub(super) struct CallSite {
    /// `None` for a call through a pointer.
    pub callee: Option<FuncId>,
    /// The registers that it passes arguments in.
    pub arguments: usize,
    /// Whether the caller has no way to save a register that the callee overwrites: at a tail call,
    /// or in a class that the caller is not allocated for.
    pub is_binding: bool,
    /// What it costs to have one entry value in memory during the call.
    entry_value_cost: f64,
    /// For each n, what it costs to have the n cheapest of the caller's own values there.
    own_costs: Vec<f64>,
    /// How many of those are cheaper than an entry value.
    cheap_values: usize,
}

impl CallSite {
    /// How many of the caller's own values wait for it.
    pub fn waiting(&self) -> usize {
        self.own_costs.len() - 1
    }

    /// What the call costs a caller of this depth, if the callee `clobbers` so many of K registers.
    pub fn cost(&self, k: usize, depth: usize, clobbers: usize) -> f64 {
        let evicted = (self.waiting() + clobbers).saturating_sub(depth);
        // The cheap own values go first, then the entry values, and then the other own values.
        let entry_values = evicted.saturating_sub(self.cheap_values).min(k - depth);
        self.own_costs[evicted - entry_values] + entry_values as f64 * self.entry_value_cost
    }
}

impl Demand {
    pub fn new(
        function: &Function,
        flow: &Flow,
        effects: &Effects,
        class: Class,
        k: usize,
    ) -> Self {
        let in_registers = |operands: &mut dyn Iterator<Item = Operand>| {
            operands.filter(|&operand| function.class_of(operand) == class).count().min(k)
        };
        let mut demand = Self {
            saving: Vec::new(),
            parameters: in_registers(&mut function.params.iter().map(|&param| param.into())),
            peak: 0,
            between_calls: vec![0.0; k + 1],
            calls: Vec::new(),
        };

        // Where the function cannot leave any more, its entry values are dead and cost nothing.
        let may_leave = flow.cfg.leading_to(|block| function.terminator(block).op.leaves());
        let entry_value_cost = |block| match may_leave[block] {
            true => SAVE * flow.hoisted_frequency(block, |_| false),
            false => 0.0,
        };
        let is_allocated = function.classes().contains(&class);
        let Survey { peaks, calls } = Survey::new(function, flow, effects, class);
        for (call, costs) in calls.iter().zip(costs_of_waiting(function, flow, &calls)) {
            let op = &function.blocks[call.block][call.index].op;
            let entry_value_cost = entry_value_cost(call.block);
            demand.calls.push(CallSite {
                callee: op.callee(),
                arguments: in_registers(&mut op.arguments().iter().copied()),
                is_binding: may_leave[call.block] && (op.hands_over() || !is_allocated),
                entry_value_cost,
                cheap_values: costs.partition_point(|&cost| cost < entry_value_cost),
                own_costs: running_sums(&costs),
            });
        }

        // Between calls, entry values make room. One save serves all the blocks of a loop.
        let mut by_loop = BTreeMap::<Option<LoopId>, Vec<f64>>::new();
        for block in flow.cfg.blocks() {
            let peak = peaks[block].min(k);
            demand.peak = demand.peak.max(peak);
            let costs = by_loop.entry(flow.loops.around(block).last()).or_insert(vec![0.0; k]);
            for cost in &mut costs[..peak] {
                *cost = cost.max(entry_value_cost(block));
            }
        }
        for depth in (0..k).rev() {
            let next_register: f64 = by_loop.values().map(|costs| costs[depth]).sum();
            demand.between_calls[depth] = demand.between_calls[depth + 1] + next_register;
        }

        // A register is saved around the calls, and around the blocks that want so many.
        let mut has_call = SecondaryMap::<Block, bool>::new();
        for call in &calls {
            has_call[call.block] = true;
        }
        let mut costs = Vec::<f64>::new();
        for register in 1..=k {
            let is_as_before = register > 1 && peaks.values().all(|&peak| peak != register - 1);
            let is_wanted = |block| has_call[block] || peaks[block] >= register;
            costs.push(if is_as_before {
                costs[register - 2]
            } else {
                shrink_wrapped(flow, &may_leave, is_wanted)
            });
        }
        demand.saving = running_sums(&costs);
        demand
    }

    /// What it costs to reach this depth, with so many caller-saved registers.
    pub fn cost_of_saving(&self, caller_saved: usize, depth: usize) -> f64 {
        self.saving[depth] - self.saving[caller_saved]
    }
}

/// The fewest stores and loads that get an entry value out of the blocks that want its register.
fn shrink_wrapped(
    flow: &Flow,
    may_leave: &SecondaryMap<Block, bool>,
    is_wanted: impl Fn(Block) -> bool,
) -> f64 {
    let frequency = |(Point::Start(block) | Point::End(block))| flow.frequency(block);
    let wrapping = shrink_wrap(&flow.cfg, may_leave, is_wanted, frequency);
    wrapping.into_iter().map(|(point, _)| frequency(point)).sum()
}

/// Starts with 0.
fn running_sums(costs: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0];
    for cost in costs {
        sums.push(sums[sums.len() - 1] + cost);
    }
    sums
}

/// Where a function wants registers of one class.
struct Survey {
    /// The most that any of the block's instructions wants, other than a call.
    peaks: SecondaryMap<Block, usize>,
    calls: Vec<Call>,
}

struct Call {
    block: Block,
    index: usize,
    /// The values that wait for it, each with how often it would have to be reloaded.
    waiting: Vec<(Var, f64)>,
}

impl Survey {
    fn new(function: &Function, flow: &Flow, effects: &Effects, class: Class) -> Self {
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
                    survey.calls.push(Call { block, index: crossing.index, waiting });
                } else {
                    survey.peaks[block] = survey.peaks[block].max(crossing.wanted(function, class));
                }
            });
        }
        survey
    }
}

/// For each call, what it costs to have each of the waiting values in memory. Ascending.
fn costs_of_waiting(function: &Function, flow: &Flow, calls: &[Call]) -> Vec<Vec<f64>> {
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
    let costs_at = |call: &Call| {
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
