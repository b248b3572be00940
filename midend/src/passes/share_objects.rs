//! Lets frame objects that never exist together share their memory, as the arrays of two arms of an
//! `if` can. A recursion's depth depends on it.
//!
//! Those that share become one object, so every later pass sees that they overlap. No pass that
//! moves a store may run earlier: it could move one into another object's lifetime. Given that, it is
//! sound since no object is accessed outside its own. It numbers the objects afresh if any share.

use crate::tac::{FrameObject, Function, Lifetime, ObjectId};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Objects that have the same memory.
struct Share {
    /// The largest of them.
    owner: ObjectId,
    /// The end of each one's lifetime, by its start. None overlap.
    lifetimes: BTreeMap<u32, u32>,
}

impl Share {
    fn is_free_during(&self, Lifetime { start, end }: Lifetime) -> bool {
        let last_to_start_earlier = self.lifetimes.range(..end).next_back();
        last_to_start_earlier.is_none_or(|(_, &its_end)| its_end <= start)
    }
}

pub(super) fn share_objects(function: &mut Function) {
    // Largest first, each object joins the first share that is free for all its life.
    let mut objects: Vec<ObjectId> = function.objects_in_use().collect();
    objects.sort_by_key(|&object| (Reverse(function.objects[object].words), object));
    let (mut shares, mut share_of) = (Vec::<Share>::new(), SecondaryMap::<ObjectId, usize>::new());
    for &object in &objects {
        let lifetime = function.objects[object].lifetime;
        let free = shares.iter().position(|share| share.is_free_during(lifetime));
        share_of[object] = free.unwrap_or(shares.len());
        if free.is_none() {
            shares.push(Share { owner: object, lifetimes: BTreeMap::new() });
        }
        assert!(lifetime.start <= lifetime.end, "a lifetime runs forwards");
        shares[share_of[object]].lifetimes.insert(lifetime.start, lifetime.end);
    }
    if shares.len() == objects.len() {
        return;
    }

    // Each share becomes one object, which the code names in place of its members.
    let mut shared = PrimaryMap::<ObjectId, FrameObject>::new();
    for share in &shares {
        let FrameObject { name, words, .. } = &function.objects[share.owner];
        let name =
            if share.lifetimes.len() > 1 { format!("{name}.shared").into() } else { name.clone() };
        shared.push(FrameObject { name, words: *words, lifetime: Lifetime::WHOLE_CALL });
    }
    function.objects = shared;
    for inst in function.blocks.values_mut().flatten() {
        if let Some(object) = inst.op.frame_object_mut() {
            *object = ObjectId::from_u32(share_of[*object] as u32);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    const TWO_ARRAYS: &str = "function f() { local a[2]; local b[4]; a[1] = 1; b[3] = 2; return }";

    /// `a` exists from tick 0 to 5, and `b` from `start` to 9.
    fn share_if_second_starts_at(start: u32) -> impl Fn(&mut crate::tac::Module) {
        each(move |_, function| {
            let lifetimes = [Lifetime { start: 0, end: 5 }, Lifetime { start, end: 9 }];
            for (object, lifetime) in function.objects.values_mut().zip(lifetimes) {
                object.lifetime = lifetime;
            }
            share_objects(function);
        })
    }

    #[test]
    fn objects_that_follow_each_other_become_the_larger() {
        let after = "function f() { local b.shared[4]; b.shared[1] = 1; b.shared[3] = 2; return }";
        assert_rewrites(share_if_second_starts_at(5), TWO_ARRAYS, after);
    }

    #[test]
    fn objects_that_exist_together_stay_apart() {
        assert_leaves(share_if_second_starts_at(4), TWO_ARRAYS);
    }
}
