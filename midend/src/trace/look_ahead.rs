//! Kennedy's `next` and `nexts`: when each index is next used, and next modified.

use super::{Index, Reference, Trace};
use cranelift_entity::SecondaryMap;

/// Steps of the trace. Its length stands for "never".
#[derive(Clone, Copy)]
pub(super) struct Next {
    pub used: usize,
    pub modified: usize,
}

pub(super) struct LookAhead {
    next: SecondaryMap<Index, Next>,
    /// By step: what `next` becomes for that step's index once the step is over.
    following: Vec<Next>,
}

impl LookAhead {
    pub fn new(trace: &Trace) -> Self {
        let length = trace.references.len();
        let never = Next { used: length, modified: length };
        let mut next = SecondaryMap::with_default(never);
        let mut following = vec![never; length];
        // Going backwards, the step just seen is the next one for all before it.
        for (step, reference) in trace.references.iter().enumerate().rev() {
            let next = &mut next[reference.index];
            following[step] = *next;
            next.used = step;
            if reference.is_modified {
                next.modified = step;
            }
        }
        Self { next, following }
    }

    pub fn pass(&mut self, step: usize, reference: Reference) {
        self.next[reference.index] = self.following[step];
    }

    pub fn next(&self, index: Index) -> Next {
        self.next[index]
    }
}
