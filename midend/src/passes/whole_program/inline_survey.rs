//! What the plan for inlining needs to know of each function, and what inlining one call would save.

use crate::analysis::{Effects, Flow, Pressure, SAVE};
use crate::regalloc::Conventions;
use crate::tac::{Block, Class, FuncId, Function, Inst, Operand, Operation, PerClass, Var};
use cranelift_entity::SecondaryMap;

/// A saving is small beside so many times as many instructions.
const WORK_PER_SAVING: f64 = 500.0;

/// What any call costs: a share of the link, and the loads that caller and callee cannot share.
const ANY_CALL: f64 = 1.0;
/// What a constant argument is expected to fold away.
const CONSTANT_ARGUMENT: f64 = 0.5;
/// So many of a callee's statics are expected to stay in registers, at most.
const MOST_STATICS: usize = 6;

/// How large a function is, in the ways that inlining is limited by.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    /// In instructions.
    pub size: usize,
    /// Of its objects.
    pub frame_words: u64,
    /// The most that its values can need at once, under any allocator.
    pub slot_words: u64,
}

pub(super) struct Survey<'a> {
    function: &'a Function,
    conventions: Conventions,
    pub extent: Extent,
    pub calls: Vec<DirectCall<'a>>,
    /// The most registers that it can use at once.
    peak: PerClass<usize>,
    /// The instructions that one call is expected to run, its callees apart.
    work: f64,
    statics: usize,
    makes_tail_calls: bool,
    calls_setjmp: bool,
    has_dynamic_frame: bool,
    has_high_result: bool,
    /// The variables that hold addresses in its frame.
    is_frame_address: SecondaryMap<Var, bool>,
}

pub(super) struct DirectCall<'a> {
    pub block: Block,
    pub index: usize,
    pub callee: FuncId,
    op: &'a Operation,
    /// How many values are live across it.
    waiting: PerClass<usize>,
}

impl<'a> Survey<'a> {
    pub fn new(
        function: &'a Function,
        flow: &Flow,
        effects: &Effects,
        conventions: Conventions,
    ) -> Self {
        let has = |test: fn(&Operation) -> bool| function.insts().any(|inst| test(&inst.op));
        let work_of = |block| flow.frequency(block) * function.blocks[block].len() as f64;
        let mut survey = Self {
            function,
            conventions,
            extent: Extent::default(),
            calls: Vec::new(),
            peak: PerClass::default(),
            work: function.blocks.keys().map(work_of).sum(),
            statics: function.statics().count(),
            makes_tail_calls: has(|op| matches!(op, Operation::TailCall(..))),
            calls_setjmp: function.calls_setjmp(),
            has_dynamic_frame: function.has_dynamic_frame(),
            has_high_result: has(|op| matches!(op, Operation::ReturnHigh(_))),
            is_frame_address: SecondaryMap::new(),
        };
        survey.walk(flow, effects);
        survey.extent = survey.measure();
        survey
    }

    /// Finds the peak, the calls and the frame addresses.
    fn walk(&mut self, flow: &Flow, effects: &Effects) {
        let function = self.function;
        let mut pressure = Pressure::new(function, flow, effects);
        for block in flow.cfg.blocks() {
            pressure.walk(block, |_, crossing| {
                let index = crossing.index;
                let Inst { dst, op, .. } = &function.blocks[block][index];
                let mut waiting = PerClass::<usize>::default();
                for class in Class::ALL {
                    waiting[class] = crossing.waiting(function, class).count();
                    self.peak[class] = self.peak[class].max(crossing.wanted(function, class));
                }
                if let Some(callee) = op.callee() {
                    self.calls.push(DirectCall { block, index, callee, op, waiting });
                } else if let (Some(dst), Operation::FrameAddress(..)) = (*dst, op) {
                    self.is_frame_address[dst] = true;
                }
            });
        }
    }

    fn measure(&self) -> Extent {
        let function = self.function;
        let objects = function.objects_in_use().map(|it| u64::from(function.objects[it].words));
        let passed =
            |inst: &Inst| self.conventions.stack_words(function, inst.op.arguments()) as u64;
        let held = Class::ALL.map(|class| self.peak[class] as u64 * class.words() as u64);
        Extent {
            size: function.size(),
            frame_words: objects.sum(),
            slot_words: function.insts().map(passed).max().unwrap_or(0) + held.iter().sum::<u64>(),
        }
    }

    /// The traffic that one execution of this function's call is expected to save by being inlined.
    /// `None` if it cannot be, or had better not.
    pub fn saving_of(&self, call: &DirectCall, callee: &Survey) -> Option<f64> {
        // A tail call has no code after it to return to, and one in the callee would leave the caller.
        if call.op.hands_over() || callee.makes_tail_calls {
            return None;
        }
        // A `setjmp` would cost the caller its registers, and memory from `alloca` would outlast
        // the call. A function with both has a word on top of its stack, and can take no new frame.
        if callee.calls_setjmp
            || callee.has_dynamic_frame
            || self.calls_setjmp && self.has_dynamic_frame
        {
            return None;
        }
        let saving = self.expected_saving(call, callee);
        // An address that is known takes no register, however long the callee runs.
        let is_known =
            |&argument: &Operand| argument.var().is_none_or(|var| self.is_frame_address[var]);
        if callee.is_better_alone(saving) && !call.op.arguments().iter().any(is_known) {
            return None;
        }
        Some(saving)
    }

    fn expected_saving(&self, call: &DirectCall, callee: &Survey) -> f64 {
        // What goes through memory at the call: statics, stack arguments and a result's high word.
        let arguments = call.op.arguments();
        let mut saving = ANY_CALL + callee.statics.min(MOST_STATICS) as f64;
        saving += SAVE * f64::from(self.conventions.stack_words(self.function, arguments));
        if callee.has_high_result {
            saving += SAVE;
        }
        for &argument in arguments {
            saving += match argument {
                // What it points to may become a variable.
                Operand::Var(var) if self.is_frame_address[var] => SAVE,
                Operand::Var(_) => 0.0,
                Operand::Const(_) | Operand::Real(_) => CONSTANT_ARGUMENT,
            };
        }
        // The values that the call displaces may stay in registers on the callee's lighter paths. But
        // a callee that fills every register displaces them when it is inlined too.
        for class in Class::ALL {
            let (k, peak) = (self.conventions[class].k(), callee.peak[class]);
            if peak < k {
                saving += (call.waiting[class] + peak).saturating_sub(k).min(peak) as f64;
            }
        }
        saving
    }

    /// A long function that fills the registers has spills of its own to weigh, which a small
    /// saving does not repay mixing with its caller's.
    fn is_better_alone(&self, saving: f64) -> bool {
        let fills = |&class: &Class| self.peak[class] >= self.conventions[class].k();
        Class::ALL.iter().any(fills) && self.work > WORK_PER_SAVING * saving
    }
}
