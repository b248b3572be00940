//! Chooses the calls to inline.
//!
//! A call's *merit* is the traffic that inlining it is expected to save in the whole run, for each
//! instruction that this adds. The plan takes every call above a threshold, which is the lowest
//! that keeps the program within its bound. A function's only call adds nothing, so it passes any
//! threshold; like every call, it must still leave its caller within the limits on size and frame.

use crate::analysis::{CallGraph, Effects, Flow, Pressure, SAVE};
use crate::passes::tail_calls::tail_callees;
use crate::regalloc::Conventions;
use crate::tac::{Block, Class, FuncId, Function, Inst, Module, Operand, Operation, PerClass, Var};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use rayon::prelude::*;

/// No function grows past so many instructions by inlining. Allocating a long one takes more
/// than its share of time.
const MAX_SIZE: usize = 1200;
/// Nor does a recursive one grow past this, by inlining itself or others of its cycle.
const MAX_RECURSIVE_SIZE: usize = 300;
/// A callee's arrays come to take stack for all of the caller's run, so they must be within these
/// many words. A recursive caller has many frames at once.
const MAX_FRAME: u64 = 1 << 14;
const MAX_RECURSIVE_FRAME: u64 = 16;
/// A callee's spill slots and stack arguments come to be in each of those frames too, even if only
/// one of them runs its code. So it may need so many words, or as many as its caller does.
const MAX_RECURSIVE_SLOTS: u64 = 32;
/// Below this merit a call stays, however much room there is.
const LEAST_MERIT: f64 = 1e-3;
const BISECTIONS: usize = 16;

/// A saving is small beside so many times as many instructions.
const WORK_PER_SAVING: f64 = 500.0;

/// What any call costs: a share of the link, and the loads that caller and callee cannot share.
const ANY_CALL: f64 = 1.0;
/// What a constant argument is expected to fold away.
const CONSTANT_ARGUMENT: f64 = 0.5;
/// So many of a callee's statics are expected to stay in registers, at most.
const MOST_STATICS: usize = 6;

/// For each function, its calls to inline, in the order of the code.
pub(super) type Plan = SecondaryMap<FuncId, Vec<Candidate>>;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub block: Block,
    pub index: usize,
    pub callee: FuncId,
    /// The traffic that inlining it would save in the whole run.
    benefit: f64,
}

/// Adds at most `room` instructions to the program, before it is simplified.
pub(super) fn plan(
    module: &Module,
    roots: &[FuncId],
    conventions: Conventions,
    room: usize,
) -> Plan {
    let planner = Planner::new(module, roots, conventions);
    let fits =
        |threshold: f64| Some(planner.with_threshold(threshold)).filter(|it| it.growth <= room);
    if let Some(all) = fits(LEAST_MERIT) {
        return all.plan;
    }
    // Merits span many orders of magnitude, so bisect their logarithm.
    let benefits = planner.calls.values().flatten().map(|call| call.benefit);
    let (mut low, mut high) = (LEAST_MERIT, benefits.fold(LEAST_MERIT, f64::max) * 2.0);
    for _ in 0..BISECTIONS {
        let middle = (low * high).sqrt();
        if fits(middle).is_some() { high = middle } else { low = middle }
    }
    planner.with_threshold(high).plan
}

/// What a function will be like, once its own calls are inlined.
#[derive(Clone, Copy, Default)]
struct Extent {
    size: usize,
    /// Of its objects.
    frame_words: u64,
    /// The most that its values can need at once, under any allocator.
    slot_words: u64,
}

struct Outcome {
    plan: Plan,
    growth: usize,
}

struct Planner {
    graph: CallGraph,
    extents: PrimaryMap<FuncId, Extent>,
    /// Each function's calls that can be inlined, the best first.
    calls: PrimaryMap<FuncId, Vec<Candidate>>,
    /// Whether it goes when its one call is inlined.
    is_called_once: SecondaryMap<FuncId, bool>,
    recurses_by_tail_call: SecondaryMap<FuncId, bool>,
}

impl Planner {
    fn new(module: &Module, roots: &[FuncId], conventions: Conventions) -> Self {
        let (graph, effects) = (CallGraph::new(module), Effects::new(module));
        let functions = module.functions.values().as_slice();
        let flows: Vec<Flow> = functions.par_iter().map(Flow::new).collect();
        let runs = graph.estimate_calls(module, &flows);
        let survey = |(function, flow)| Survey::new(function, flow, &effects, conventions);
        let surveys: Vec<Survey> = functions.par_iter().zip(&flows).map(survey).collect();

        let mut call_counts = SecondaryMap::<FuncId, usize>::new();
        let mut calls = PrimaryMap::new();
        for ((id, function), survey) in module.functions.iter().zip(&surveys) {
            let mut own = Vec::new();
            for site in &survey.calls {
                let (block, index, callee) = (site.block, site.index, site.callee);
                let inst = &function.blocks[block][index];
                call_counts[callee] += 1;
                let target = &surveys[callee.index()];
                let saving = saving(function, survey, inst, site, target, conventions);
                // An address that is known takes no register, however long the callee runs.
                let is_known = |&argument: &Operand| {
                    argument.var().is_none_or(|var| survey.is_frame_address[var])
                };
                let is_worthwhile = inst.op.arguments().iter().any(is_known)
                    || !target.is_better_alone(saving, conventions);
                if !inst.op.hands_over() && target.can_be_inlined && is_worthwhile {
                    let benefit = saving * runs[id] * flows[id.index()].frequency(block);
                    own.push(Candidate { block, index, callee, benefit });
                }
            }
            let merit =
                |call: &Candidate| call.benefit / surveys[call.callee.index()].extent.size as f64;
            own.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
            calls.push(own);
        }
        let mut is_called_once = SecondaryMap::new();
        let mut recurses_by_tail_call = SecondaryMap::new();
        for (id, function) in &module.functions {
            recurses_by_tail_call[id] =
                tail_callees(function).any(|callee| graph.share_a_cycle(id, callee));
            let is_closed = roots.binary_search(&id).is_err() && !graph.is_pointed_to(id);
            is_called_once[id] = is_closed && call_counts[id] == 1;
        }
        Self {
            graph,
            extents: surveys.iter().map(|it| it.extent).collect(),
            calls,
            is_called_once,
            recurses_by_tail_call,
        }
    }

    /// Callees go first, since what is inlined into them comes along.
    fn with_threshold(&self, threshold: f64) -> Outcome {
        let mut outcome = Outcome { plan: Plan::new(), growth: 0 };
        let mut finished = SecondaryMap::<FuncId, Option<Extent>>::new();
        for id in self.graph.bottom_up() {
            let mut extent = self.extents[id];
            for call in &self.calls[id] {
                // A function inlines itself as it was. One that is not finished is in its cycle.
                let own = Some(self.extents[id]).filter(|_| call.callee == id);
                let Some(callee) = finished[call.callee].or(own) else { continue };
                let added = if self.is_called_once[call.callee] { 0 } else { callee.size };
                if call.benefit >= threshold * added as f64
                    && self.has_room(id, extent, call.callee, callee)
                {
                    extent.size += callee.size;
                    extent.frame_words += callee.frame_words;
                    // The calls run one after another, so their slots can be the same.
                    let at_once = self.extents[id].slot_words + callee.slot_words;
                    extent.slot_words = extent.slot_words.max(at_once);
                    outcome.growth += added;
                    outcome.plan[id].push(*call);
                }
            }
            outcome.plan[id].sort_by_key(|call| (call.block, call.index));
            finished[id] = Some(extent);
        }
        outcome
    }

    fn has_room(&self, caller: FuncId, extent: Extent, callee: FuncId, added: Extent) -> bool {
        let in_one_cycle = self.graph.share_a_cycle(caller, callee);
        // Only the outermost call of a recursion would be saved.
        if self.graph.is_recursive(callee) && !in_one_cycle {
            return false;
        }
        let max_slots = MAX_RECURSIVE_SLOTS.max(self.extents[caller].slot_words);
        if self.graph.is_recursive(caller) && added.slot_words > max_slots {
            return false;
        }
        let max_size = if in_one_cycle { MAX_RECURSIVE_SIZE } else { MAX_SIZE };
        let max_frame = match self.graph.is_recursive(caller) {
            // An object whose address is taken would end its tail calls, which need no stack.
            true if self.recurses_by_tail_call[caller] => 0,
            true => MAX_RECURSIVE_FRAME,
            false => MAX_FRAME,
        };
        extent.size + added.size <= max_size
            && (added.frame_words == 0 || extent.frame_words + added.frame_words <= max_frame)
    }
}

/// What the plan needs to know of one function.
struct Survey {
    extent: Extent,
    can_be_inlined: bool,
    /// The most registers that it can use at once.
    peak: PerClass<usize>,
    /// The instructions that one call is expected to run, its callees apart.
    work: f64,
    statics: usize,
    has_high_result: bool,
    /// The variables that hold addresses in its frame.
    is_frame_address: SecondaryMap<Var, bool>,
    calls: Vec<CallSite>,
}

struct CallSite {
    block: Block,
    index: usize,
    callee: FuncId,
    /// How many values are live across it.
    waiting: PerClass<usize>,
}

impl Survey {
    fn new(function: &Function, flow: &Flow, effects: &Effects, conventions: Conventions) -> Self {
        let has = |test: fn(&Operation) -> bool| function.insts().any(|inst| test(&inst.op));
        let frame_words =
            function.objects_in_use().map(|object| u64::from(function.objects[object].words));
        let mut survey = Self {
            extent: Extent { size: function.size(), frame_words: frame_words.sum(), slot_words: 0 },
            can_be_inlined: !has(|op| matches!(op, Operation::TailCall(..))),
            peak: PerClass::default(),
            work: function
                .blocks
                .iter()
                .map(|(block, insts)| flow.frequency(block) * insts.len() as f64)
                .sum(),
            statics: function.statics().count(),
            has_high_result: has(|op| matches!(op, Operation::ReturnHigh(_))),
            is_frame_address: SecondaryMap::new(),
            calls: Vec::new(),
        };
        let mut pressure = Pressure::new(function, flow, effects);
        for block in flow.cfg.blocks() {
            pressure.walk(block, |_, crossing| {
                let mut waiting = PerClass::<usize>::default();
                for class in Class::ALL {
                    waiting[class] = crossing.waiting(function, class).count();
                    survey.peak[class] = survey.peak[class].max(crossing.wanted(function, class));
                }
                match (crossing.inst.dst, &crossing.inst.op) {
                    (Some(dst), Operation::FrameAddress(..)) => survey.is_frame_address[dst] = true,
                    (_, op) if let Some(callee) = op.callee() => survey.calls.push(CallSite {
                        block,
                        index: crossing.index,
                        callee,
                        waiting,
                    }),
                    _ => {}
                }
            });
        }
        let passed = |inst: &Inst| conventions.stack_words(function, inst.op.arguments()) as u64;
        let held = Class::ALL.map(|class| survey.peak[class] as u64 * class.words() as u64);
        survey.extent.slot_words =
            function.insts().map(passed).max().unwrap_or(0) + held.iter().sum::<u64>();
        survey
    }

    /// A long function that fills the registers has spills of its own to weigh, which a small
    /// saving does not repay mixing with its caller's.
    fn is_better_alone(&self, saving: f64, conventions: Conventions) -> bool {
        let fills_registers =
            Class::ALL.iter().any(|&class| self.peak[class] >= conventions[class].k());
        fills_registers && self.work > WORK_PER_SAVING * saving
    }
}

/// The traffic that one execution of the call is expected to save by being inlined.
fn saving(
    function: &Function,
    caller: &Survey,
    call: &Inst,
    site: &CallSite,
    callee: &Survey,
    conventions: Conventions,
) -> f64 {
    let mut saving = ANY_CALL + callee.statics.min(MOST_STATICS) as f64;
    saving += SAVE * f64::from(conventions.stack_words(function, call.op.arguments()));
    saving += SAVE * f64::from(u8::from(callee.has_high_result));
    for &argument in call.op.arguments() {
        saving += match argument {
            // What it points to may become a variable.
            Operand::Var(var) if caller.is_frame_address[var] => SAVE,
            Operand::Var(_) => 0.0,
            Operand::Const(_) | Operand::Real(_) => CONSTANT_ARGUMENT,
        };
    }
    // The values that the call displaces may stay in registers on the callee's lighter paths. But
    // a callee that fills every register displaces them when it is inlined too.
    for class in Class::ALL {
        let (k, peak) = (conventions[class].k(), callee.peak[class]);
        if peak < k {
            saving += (site.waiting[class] + peak).saturating_sub(k).min(peak) as f64;
        }
    }
    saving
}
