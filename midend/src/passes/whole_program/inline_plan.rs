//! Chooses the calls to inline.
//!
//! A call's *merit* is the traffic that inlining it is expected to save in the whole run, for each
//! instruction that this adds. The plan takes every call above a threshold, which is the lowest
//! that keeps the program within its bound. A function's only call adds nothing, so it passes any
//! threshold; like every call, it must still leave its caller within the limits on size and frame.
//!
//! It needs every block to be reachable, and changes nothing. Its figures are only advice, but `inline`
//! relies on its form: each candidate is a plain, direct call of a function that makes no tail call,
//! and no two functions inline each other.

use super::inline_survey::{Extent, Survey};
use crate::analysis::{CallGraph, Effects, Flow};
use crate::passes::tail_calls::tail_callees;
use crate::regalloc::Conventions;
use crate::tac::{Block, FuncId, Module};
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

/// For each function, its calls to inline, in the order of the code.
pub(super) type InlinePlan = SecondaryMap<FuncId, Vec<Candidate>>;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub block: Block,
    pub index: usize,
    pub callee: FuncId,
    /// The traffic that inlining it would save in the whole run.
    benefit: f64,
}

/// Adds at most `room` instructions to the program, before it is simplified. `roots` are sorted.
pub(super) fn plan(
    module: &Module,
    roots: &[FuncId],
    conventions: Conventions,
    room: usize,
) -> InlinePlan {
    assert!(roots.is_sorted(), "the roots are searched by halving");
    let planner = Planner::new(module, roots, conventions);

    // Take every call that is worth anything, if there is room for them all.
    let all = planner.with_threshold(LEAST_MERIT);
    if all.growth <= room {
        return all.plan;
    }

    // Merits span many orders of magnitude, so bisect their logarithm.
    let benefits = planner.calls.values().flatten().map(|call| call.benefit);
    let (mut low, mut high) = (LEAST_MERIT, benefits.fold(LEAST_MERIT, f64::max) * 2.0);
    for _ in 0..BISECTIONS {
        let middle = (low * high).sqrt();
        if planner.with_threshold(middle).growth <= room { high = middle } else { low = middle }
    }
    let best = planner.with_threshold(high);
    assert!(best.growth <= room, "above every merit, only the calls that add nothing are taken");
    best.plan
}

struct Outcome {
    plan: InlinePlan,
    /// The instructions that it adds to the program.
    growth: usize,
}

struct Planner {
    graph: CallGraph,
    /// Before any inlining.
    extents: PrimaryMap<FuncId, Extent>,
    /// Each function's calls that can be inlined, the best first.
    calls: PrimaryMap<FuncId, Vec<Candidate>>,
    /// Whether it goes when its one call is inlined.
    is_called_once: SecondaryMap<FuncId, bool>,
    recurses_by_tail_call: SecondaryMap<FuncId, bool>,
}

impl Planner {
    fn new(module: &Module, roots: &[FuncId], conventions: Conventions) -> Self {
        // Survey each function, and guess how often it runs.
        let (graph, effects) = (CallGraph::new(module), Effects::new(module));
        let functions = module.functions.values().as_slice();
        let flows: Vec<Flow> = functions.par_iter().map(Flow::new).collect();
        let runs = graph.estimate_calls(module, &flows);
        let survey = |(function, flow)| Survey::new(function, flow, &effects, conventions);
        let surveys: Vec<Survey> = functions.par_iter().zip(&flows).map(survey).collect();

        // Weigh its calls.
        let candidates_of = |id: FuncId| candidates(&surveys, id, &flows[id.index()], runs[id]);
        let calls = module.functions.keys().map(candidates_of).collect();

        // See which functions would go with their one call, and which must keep their tail calls.
        let mut call_counts = SecondaryMap::<FuncId, usize>::new();
        for call in surveys.iter().flat_map(|survey| &survey.calls) {
            call_counts[call.callee] += 1;
        }
        let mut is_called_once = SecondaryMap::new();
        let mut recurses_by_tail_call = SecondaryMap::new();
        for (id, function) in &module.functions {
            let is_closed = roots.binary_search(&id).is_err() && !graph.is_pointed_to(id);
            is_called_once[id] = is_closed && call_counts[id] == 1;
            recurses_by_tail_call[id] =
                tail_callees(function).any(|callee| graph.share_a_cycle(id, callee));
        }
        let extents = surveys.iter().map(|survey| survey.extent).collect();
        Self { graph, extents, calls, is_called_once, recurses_by_tail_call }
    }

    /// Callees go first, since what is inlined into them comes along.
    fn with_threshold(&self, threshold: f64) -> Outcome {
        let mut outcome = Outcome { plan: InlinePlan::new(), growth: 0 };
        // What each function will be like, once its own calls are inlined.
        let mut finished = SecondaryMap::<FuncId, Option<Extent>>::new();
        for id in self.graph.bottom_up() {
            let mut extent = self.extents[id];
            for call in &self.calls[id] {
                let callee = match finished[call.callee] {
                    Some(extent) => extent,
                    // A function inlines itself as it was.
                    None if call.callee == id => self.extents[id],
                    // That one is in this one's cycle, and may come to inline it.
                    None => continue,
                };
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

/// The calls that may be inlined into a function which `runs` so often, the best first.
fn candidates(surveys: &[Survey], id: FuncId, flow: &Flow, runs: f64) -> Vec<Candidate> {
    let (caller, mut candidates) = (&surveys[id.index()], Vec::new());
    for call in &caller.calls {
        let (block, index, callee) = (call.block, call.index, call.callee);
        if let Some(saving) = caller.saving_of(call, &surveys[callee.index()]) {
            let benefit = saving * runs * flow.frequency(block);
            candidates.push(Candidate { block, index, callee, benefit });
        }
    }
    let merit = |call: &Candidate| call.benefit / surveys[call.callee.index()].extent.size as f64;
    candidates.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    candidates
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{module, registers};

    /// The callees that are inlined into `main`, which is the text's last function and its root.
    fn inlined(text: &str, room: usize) -> Vec<String> {
        let module = module(text);
        let (main, _) = module.functions.last().unwrap();
        let plan = plan(&module, &[main], registers(8), room);
        plan[main].iter().map(|call| module.functions[call.callee].name.clone()).collect()
    }

    /// Each callee has two instructions. `hot` is called in a loop, and `once` adds nothing.
    #[test]
    fn the_room_goes_to_the_calls_that_save_most() {
        let text = "function hot(x) int { x = x + 1; return x }
            function cold(x) int { x = x + 2; return x }
            function once(x) int { x = x + 3; return x }
            function main(x) int {
                x = cold(x); x = cold(x); x = once(x); goto L1
            L1: x = hot(x); x = hot(x); if x goto L1 else L2
            L2: return x }";
        assert_eq!(inlined(text, 8), ["cold", "cold", "once", "hot", "hot"]);
        assert_eq!(inlined(text, 7), ["once", "hot", "hot"]);
        assert_eq!(inlined(text, 0), ["once"]);
    }

    #[test]
    fn a_recursion_a_tail_call_or_a_huge_frame_keeps_a_callee_apart() {
        let with_body = |body: &str| {
            let text = format!(
                "function leaf() {{ return }}
                 function f(x) {{ {body} }}
                 function main(x) {{ f(x); return }}"
            );
            inlined(&text, 1000)
        };
        assert_eq!(with_body("local a[16384]; a[0] = x; return"), ["f"]);
        for body in ["local a[16385]; a[0] = x; return", "f(x); return", "tailcall leaf()"] {
            assert!(with_body(body).is_empty(), "{body}");
        }
    }

    #[test]
    fn a_recursive_caller_takes_only_a_small_frame() {
        let with_words = |words: u32| {
            let text = format!(
                "function f(x) {{ local a[{words}]; a[0] = x; return }}
                 function main(x) {{ main(x); f(x); return }}"
            );
            inlined(&text, 1000)
        };
        assert_eq!(with_words(16), ["main", "f"]);
        assert_eq!(with_words(17), ["main"]);
    }
}
