//! The usual replacement policies, to set beside the optimum.

use super::look_ahead::LookAhead;
use super::{Index, Reference, Registers, Trace};
use cranelift_entity::SecondaryMap;
use std::cmp::Reverse;
use strum::Display;

#[derive(Clone, Copy, Debug, Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Policy {
    /// Replaces the index whose next use is furthest; of equals, an unmodified one.
    FurthestFirst,
    /// Replaces the furthest unmodified index, or failing that the furthest.
    CleanFirst,
    /// Replaces the least recently used index.
    Lru,
}

impl Policy {
    pub const ALL: [Self; 3] = [Self::FurthestFirst, Self::CleanFirst, Self::Lru];

    pub fn cost(self, trace: &Trace) -> u64 {
        let mut look_ahead = LookAhead::new(trace);
        let mut last_use = SecondaryMap::<Index, Option<usize>>::new();
        let mut registers = Registers::new(trace);
        for (step, &reference) in trace.references.iter().enumerate() {
            look_ahead.pass(step, reference);
            last_use[reference.index] = Some(step);
            let next = |held: &Reference| Reverse(look_ahead.next(held.index).used);
            registers.refer(reference, |held| {
                let victim = match self {
                    Self::FurthestFirst => held.iter().min_by_key(|it| (next(it), it.is_modified)),
                    Self::CleanFirst => held.iter().min_by_key(|it| (it.is_modified, next(it))),
                    Self::Lru => held.iter().min_by_key(|it| last_use[it.index]),
                };
                victim.expect("there is at least one register").index
            });
        }
        registers.finish(trace);
        registers.loads + registers.stores
    }
}
