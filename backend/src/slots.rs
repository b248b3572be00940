//! Lets spill slots that are never in use together share a word of the frame.

use crate::Allocated;
use cranelift_entity::SecondaryMap;
use quadc_midend::analysis::{Access, Liveness};
use quadc_midend::regalloc::{Edit, Location, Slot, Step};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Each slot's word, counting from 0. A slot is taken to be in use from the first to the last
/// place where it is live, in the linear order.
pub(crate) fn share_slots(input: Allocated) -> FxHashMap<Slot, i32> {
    let Allocated { problem, allocation, .. } = input;
    // An allocator may number its slots sparsely.
    let (mut slots, mut dense) = (Vec::new(), FxHashMap::default());
    let mut accesses = SecondaryMap::<_, Vec<(Slot, Access)>>::new();
    for (id, op) in problem.ops() {
        for (location, access) in accesses_of(&allocation[id]) {
            if let Location::Slot(slot) = location {
                let number = *dense.entry(slot).or_insert_with(|| {
                    slots.push(slot);
                    Slot::from_u32(slots.len() as u32 - 1)
                });
                accesses[op.origin.block].push((number, access));
            }
        }
    }
    let liveness = Liveness::compute(problem.cfg(), slots.len(), |block, report| {
        accesses[block].iter().for_each(|&(slot, access)| report(slot, access));
    });

    let mut spans = vec![(usize::MAX, 0); slots.len()];
    let sightings = problem.loops().linear_order().iter().flat_map(|&block| {
        let touched = accesses[block].iter().map(|(slot, _)| slot);
        liveness.live_in(block).iter().chain(touched).chain(liveness.live_out(block))
    });
    for (time, slot) in sightings.enumerate() {
        let span = &mut spans[slot.as_u32() as usize];
        *span = (span.0.min(time), time);
    }

    let mut by_start: Vec<_> = spans.into_iter().zip(slots).collect();
    by_start.sort_unstable();
    let mut busy_until = BinaryHeap::<Reverse<(usize, i32)>>::new();
    let place = |((start, end), slot): ((usize, usize), Slot)| {
        let word = match busy_until.peek() {
            Some(&Reverse((until, word))) if until < start => {
                busy_until.pop();
                word
            }
            _ => busy_until.len() as i32,
        };
        busy_until.push(Reverse((end, word)));
        (slot, word)
    };
    by_start.into_iter().map(place).collect()
}

fn accesses_of(step: &Step) -> impl Iterator<Item = (Location, Access)> {
    fn of_edits(edits: &[Edit]) -> impl Iterator<Item = (Location, Access)> {
        let of_move = |edit: &Edit| match *edit {
            Edit::Move { from, to } => Some([(from, Access::Read), (to, Access::Write)]),
            _ => None,
        };
        edits.iter().filter_map(of_move).flatten()
    }
    let operands = step
        .uses
        .iter()
        .map(|&it| (it, Access::Read))
        .chain(step.def.map(|it| (it, Access::Write)));
    of_edits(&step.before).chain(operands).chain(of_edits(&step.after))
}
