//! What one function loses, in one class of registers, by having fewer of them.
//!
//! A function's *depth* is how many registers it takes for itself: its caller-saved ones, and
//! those that it saves once for all its needs. The others still hold their entry values. At a point
//! that wants more, the cheapest of the values that wait there go to memory, be they entry values or
//! its own.

use super::survey::{Survey, costs_of_waiting};
use crate::analysis::{Callee, Effects, Flow, LoopId, Point, SAVE, shrink_wrap};
use crate::tac::{Block, Class, Function, Operand};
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
    between_calls: Vec<f64>,
    pub calls: Vec<CallSite>,
    /// What it costs to save the link in the frame. It is 0 if the link cannot wait anywhere else.
    pub link: f64,
}

/// What some code costs at one depth, for each place that the link may wait in.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// Less the link's own saves.
    pub link_in_frame: f64,
    /// The link is one more value, which takes the last register of the depth.
    pub link_held: f64,
}

impl Cost {
    pub fn add(&mut self, other: Self, times: f64) {
        self.link_in_frame = (self.link_in_frame + times * other.link_in_frame).max(0.0);
        self.link_held = (self.link_held + times * other.link_held).max(0.0);
    }
}

pub(super) struct CallSite {
    pub callee: Callee,
    /// The registers that it passes arguments in.
    pub arguments: usize,
    /// Whether the caller has no way to save a register that the callee overwrites: at a tail call,
    /// or in a class that the caller is not allocated for.
    pub is_binding: bool,
    /// What it costs to have one entry value in memory during the call.
    entry_value_cost: f64,
    /// The same for the link, if the call overwrites that.
    link_cost: f64,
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
    pub fn cost(&self, k: usize, depth: usize, clobbers: usize) -> Cost {
        let link_in_frame = self.cost_of_values(k, depth, clobbers);
        // A link that is held goes to memory for this call, or leaves the others one register fewer.
        let mut link_held = link_in_frame + self.link_cost;
        if clobbers < depth {
            link_held = link_held.min(self.cost_of_values(k - 1, depth - 1, clobbers));
        }
        Cost { link_in_frame, link_held }
    }

    fn cost_of_values(&self, k: usize, depth: usize, clobbers: usize) -> f64 {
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
        flow.cfg.assert_no_critical_edges();
        let pricer = Pricer {
            function,
            flow,
            class,
            k,
            survey: Survey::new(function, flow, effects, class),
            may_leave: flow.cfg.leading_to(|block| function.terminator(block).op.leaves()),
        };
        let mut demand = Self {
            saving: pricer.saving(),
            parameters: pricer.in_registers(function.params.iter().map(|&param| param.into())),
            peak: flow.cfg.blocks().map(|block| pricer.peak(block)).max().unwrap_or(0),
            between_calls: pricer.between_calls(),
            calls: pricer.calls(),
            link: pricer.link(),
        };
        if function.calls_setjmp() {
            demand.save_everything(pricer.entry_value_cost(Block::ENTRY), k);
        }
        demand
    }

    /// A function that calls `setjmp` saves every callee-saved register, whatever depth it needs.
    fn save_everything(&mut self, cost_of_one: f64, k: usize) {
        self.peak = k;
        self.saving = running_sums(&vec![cost_of_one; k]);
        self.between_calls = self.saving.iter().rev().copied().collect();
    }

    /// What the instructions other than calls cost at this depth.
    pub fn cost_between_calls(&self, depth: usize) -> Cost {
        let link_held = self.between_calls[depth.saturating_sub(1)];
        Cost { link_in_frame: self.between_calls[depth], link_held }
    }

    /// What it costs to reach this depth, with so many caller-saved registers.
    pub fn cost_of_saving(&self, caller_saved: usize, depth: usize) -> f64 {
        self.saving[depth] - self.saving[caller_saved]
    }
}

/// Works out the tables of a [`Demand`], one in each method.
struct Pricer<'a> {
    function: &'a Function,
    flow: &'a Flow,
    class: Class,
    k: usize,
    survey: Survey,
    /// The blocks from which the function can still return, or make a tail call.
    may_leave: SecondaryMap<Block, bool>,
}

impl Pricer<'_> {
    /// How many registers it takes to pass these.
    fn in_registers(&self, operands: impl Iterator<Item = Operand>) -> usize {
        operands.filter(|&it| self.function.class_of(it) == self.class).count().min(self.k)
    }

    fn peak(&self, block: Block) -> usize {
        self.survey.peaks[block].min(self.k)
    }

    /// What it costs to have one entry value in memory during the block.
    fn entry_value_cost(&self, block: Block) -> f64 {
        if !self.may_leave[block] {
            // The entry values are dead.
            return 0.0;
        }
        // No loop mentions one, so its store and its load stand outside them all.
        SAVE * self.flow.hoisted_frequency(block, |_| false)
    }

    fn calls(&self) -> Vec<CallSite> {
        let is_allocated = self.function.classes().contains(&self.class);
        let costs = costs_of_waiting(self.function, self.flow, &self.survey.calls);
        let mut sites = Vec::new();
        for (call, costs) in self.survey.calls.iter().zip(costs) {
            let op = &self.function.blocks[call.block][call.index].op;
            // Nothing waits for a `setjmp`.
            let Some(callee) = Callee::of(op) else { continue };
            let entry_value_cost = self.entry_value_cost(call.block);
            sites.push(CallSite {
                callee,
                arguments: self.in_registers(op.arguments().iter().copied()),
                is_binding: self.may_leave[call.block] && (op.hands_over() || !is_allocated),
                entry_value_cost,
                link_cost: if op.overwrites_link() { entry_value_cost } else { 0.0 },
                cheap_values: costs.partition_point(|&cost| cost < entry_value_cost),
                own_costs: running_sums(&costs),
            });
        }
        sites
    }

    /// The link is an integer. After a `longjmp`, it can only be found in the frame.
    fn link(&self) -> f64 {
        if self.class != Class::Integer || self.function.calls_setjmp() {
            return 0.0;
        }
        let blocks = &self.function.blocks;
        self.shrink_wrapped(|block| blocks[block].iter().any(|inst| inst.op.overwrites_link()))
    }

    /// Between calls, entry values make room.
    fn between_calls(&self) -> Vec<f64> {
        // What each register costs to borrow. One save serves all the blocks of an outermost loop.
        let mut by_loop = BTreeMap::<Option<LoopId>, Vec<f64>>::new();
        for block in self.flow.cfg.blocks() {
            let outermost = self.flow.loops.around(block).last();
            let costs = by_loop.entry(outermost).or_insert(vec![0.0; self.k]);
            for cost in &mut costs[..self.peak(block)] {
                *cost = cost.max(self.entry_value_cost(block));
            }
        }
        // A function borrows every register beyond its depth.
        let mut by_depth = vec![0.0; self.k + 1];
        for depth in (0..self.k).rev() {
            let next_register: f64 = by_loop.values().map(|costs| costs[depth]).sum();
            by_depth[depth] = by_depth[depth + 1] + next_register;
        }
        by_depth
    }

    /// A register is saved around the calls, and around the blocks that want so many.
    fn saving(&self) -> Vec<f64> {
        let Survey { peaks, calls } = &self.survey;
        let mut has_call = SecondaryMap::<Block, bool>::new();
        for call in calls {
            has_call[call.block] = true;
        }
        let (mut costs, mut cost) = (Vec::new(), 0.0);
        for register in 1..=self.k {
            // The blocks are those for the register before, unless that was some block's last.
            if register == 1 || peaks.values().any(|&peak| peak == register - 1) {
                cost = self.shrink_wrapped(|block| has_call[block] || peaks[block] >= register);
            }
            costs.push(cost);
        }
        running_sums(&costs)
    }

    /// The fewest stores and loads that get an entry value out of the blocks that want its register.
    fn shrink_wrapped(&self, is_wanted: impl Fn(Block) -> bool) -> f64 {
        let frequency = |(Point::Start(block) | Point::End(block))| self.flow.frequency(block);
        let wrapping = shrink_wrap(&self.flow.cfg, &self.may_leave, is_wanted, frequency);
        wrapping.into_iter().map(|(point, _)| frequency(point)).sum()
    }
}

/// Starts with 0.
fn running_sums(costs: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0];
    for cost in costs {
        sums.push(sums[sums.len() - 1] + cost);
    }
    sums
}
