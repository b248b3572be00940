//! Lets spill slots that are never in use together share a word of the frame, by linear scan.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use quadc_midend::analysis::{Access, Liveness};
use quadc_midend::regalloc::{Allocation, Edit, Location, Problem, Slot, Step};
use quadc_midend::tac::Block;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An allocator may number its slots sparsely, so here they are numbered again.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DenseSlot(u32);
entity_impl!(DenseSlot);

/// A slot is taken to be in use from the first to the last place where it is live, in the linear
/// order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Interval {
    first: usize,
    last: usize,
    slot: Slot,
}

/// Each slot's word, counting from 0.
pub(crate) fn share_slots(problem: &Problem, allocation: &Allocation) -> FxHashMap<Slot, i32> {
    assign_words(intervals(problem, allocation))
}

fn intervals(problem: &Problem, allocation: &Allocation) -> Vec<Interval> {
    // List each block's accesses to slots.
    let mut intervals = PrimaryMap::<DenseSlot, Interval>::new();
    let mut numbers = FxHashMap::default();
    let mut accesses = SecondaryMap::<Block, Vec<(DenseSlot, Access)>>::new();
    for (id, op) in problem.ops() {
        for (location, access) in accesses_of(&allocation[id]) {
            if let Location::Slot(slot) = location {
                let unseen = || intervals.push(Interval { first: usize::MAX, last: 0, slot });
                accesses[op.origin.block]
                    .push((*numbers.entry(slot).or_insert_with(unseen), access));
            }
        }
    }
    let liveness = Liveness::compute(problem.cfg(), intervals.len(), |block, report| {
        for &(slot, access) in &accesses[block] {
            report(slot, access);
        }
    });

    // Stretch each interval over every sighting of its slot.
    let mut time = 0;
    for &block in problem.loops().linear_order() {
        let touched = accesses[block].iter().map(|(slot, _)| slot);
        for &slot in liveness.live_in(block).iter().chain(touched).chain(liveness.live_out(block)) {
            intervals[slot].first = intervals[slot].first.min(time);
            intervals[slot].last = time;
            time += 1;
        }
    }
    intervals.into_iter().map(|(_, interval)| interval).collect()
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Word {
    busy_until: usize,
    offset: i32,
}

/// In order of their start, each interval takes the word that has been free longest, or a new one.
fn assign_words(mut intervals: Vec<Interval>) -> FxHashMap<Slot, i32> {
    intervals.sort_unstable();
    let mut words = BinaryHeap::<Reverse<Word>>::new();
    let mut offsets = FxHashMap::default();
    for interval in intervals {
        let offset = match words.peek() {
            Some(&Reverse(Word { busy_until, offset })) if busy_until < interval.first => {
                words.pop();
                offset
            }
            _ => words.len() as i32,
        };
        words.push(Reverse(Word { busy_until: interval.last, offset }));
        offsets.insert(interval.slot, offset);
    }
    offsets
}

/// In the order in which they happen.
fn accesses_of(step: &Step) -> impl Iterator<Item = (Location, Access)> {
    let reads = step.uses.iter().map(|&location| (location, Access::Read));
    let write = step.def.map(|location| (location, Access::Write));
    let (before, after) =
        (step.before.iter().flat_map(of_edit), step.after.iter().flat_map(of_edit));
    before.chain(reads).chain(write).chain(after)
}

#[deny(clippy::wildcard_enum_match_arm, reason = "a new kind of edit needs an arm here")]
fn of_edit(edit: &Edit) -> [(Location, Access); 2] {
    match *edit {
        Edit::Move { from, to } => [(from, Access::Read), (to, Access::Write)],
        Edit::Swap(a, b) => [(a.into(), Access::Write), (b.into(), Access::Write)],
        _ => unreachable!("the backend knows every kind of edit"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use quadc_midend::passes::{OptLevel, optimise};
    use quadc_midend::pose::ProblemBuilder;
    use quadc_midend::regalloc::{Conventions, Promises};
    use quadc_midend::tac::{self, FuncId};

    /// The word of each named variable, when all of them live in memory.
    fn words<const N: usize>(text: &str, names: [&str; N]) -> [i32; N] {
        let mut module = tac::parse("test.tac", text).unwrap();
        optimise(&mut module, OptLevel::O0);
        let promises = Promises::uniform(Conventions::new(2, 2, 0).unwrap());
        let builder = ProblemBuilder::new(&module, &promises);
        let problem = builder.build(FuncId::from_u32(0), tac::Class::Integer, None);
        let words = share_slots(&problem, &Allocation::from_registers(&problem, |_| None));
        names.map(|name| {
            match problem.variables().find(|(_, it)| *it.name == *name).unwrap().1.memory {
                Location::Slot(slot) => words[&slot],
                other => panic!("{other:?}"),
            }
        })
    }

    #[test]
    fn a_word_is_reused_after_the_last_load_from_it() {
        let text = "a = [0]\nb = [1]\nc = a + 1\nd = b + c\nreturn d";
        assert_eq!(words(text, ["a", "b", "c", "d"]), [0, 1, 0, 1]);
    }

    /// In the text, the last load of `a` comes before the first store of `b`.
    #[test]
    fn a_word_that_the_next_iteration_loads_is_not_reused() {
        let text = "a = [0]\ntop: [1] = a\nb = [2]\nif b goto top\nc = [3]\nreturn c";
        assert_eq!(words(text, ["a", "b", "c"]), [0, 1, 1]);
    }
}
