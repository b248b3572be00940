//! Kennedy's problem: a straight line of references to index registers, some of which modify them.

pub(crate) mod frontier;

mod optimal;
mod parse;
mod policies;

pub use optimal::{DEFAULT_FRONTIER_CAP, Search, search};
pub use parse::{Indices, TraceError};
pub use policies::Policy;

/// An index, by its number in [`Indices`], and whether it is modified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub index: u32,
    pub is_modified: bool,
}

pub struct Trace {
    pub references: Vec<Reference>,
    pub registers: usize,
    /// What the registers hold at first: distinct indices, no more than there are registers.
    pub initial: Vec<Reference>,
    /// Whether what is still modified at the end must be stored.
    pub flush: bool,
}

/// What one reference cost.
#[derive(Clone, Copy, Debug)]
pub struct TraceStep {
    pub stored: Option<u32>,
    pub is_loaded: bool,
}

/// The registers as a trace is played.
pub struct Registers {
    capacity: usize,
    pub held: Vec<Reference>,
    pub loads: u64,
    pub stores: u64,
}

impl Registers {
    pub fn new(trace: &Trace) -> Self {
        Self { capacity: trace.registers, held: trace.initial.clone(), loads: 0, stores: 0 }
    }

    /// `choose` names the index to replace, and is asked only if one must go.
    pub fn refer(
        &mut self,
        reference: Reference,
        choose: impl FnOnce(&[Reference]) -> u32,
    ) -> TraceStep {
        if let Some(held) = self.held.iter_mut().find(|held| held.index == reference.index) {
            held.is_modified |= reference.is_modified;
            return TraceStep { stored: None, is_loaded: false };
        }
        let mut stored = None;
        if self.held.len() < self.capacity {
            self.held.push(reference);
        } else {
            let victim = choose(&self.held);
            for held in self.held.iter_mut().filter(|held| held.index == victim) {
                stored = std::mem::replace(held, reference).is_modified.then_some(victim);
            }
        }
        self.loads += 1;
        self.stores += u64::from(stored.is_some());
        TraceStep { stored, is_loaded: true }
    }

    /// Stores what is modified if the trace asks for that, and gives those indices.
    pub fn finish(&mut self, trace: &Trace) -> Vec<u32> {
        let modified = self.held.iter().filter(|held| trace.flush && held.is_modified);
        let stored: Vec<u32> = modified.map(|held| held.index).collect();
        self.stores += stored.len() as u64;
        stored
    }
}

/// Kennedy's `next` and `nexts`: the step of each index's next use, and next modifying use.
struct Lookahead {
    /// By index. The trace's length stands for "never".
    next: Vec<[usize; 2]>,
    /// By step: what `next` becomes for that step's index once the step is over.
    following: Vec<[usize; 2]>,
}

impl Lookahead {
    fn new(trace: &Trace) -> Self {
        let indices =
            trace.references.iter().chain(&trace.initial).map(|it| it.index as usize + 1).max();
        let mut next = vec![[trace.references.len(); 2]; indices.unwrap_or(0)];
        let mut following = vec![[0; 2]; trace.references.len()];
        for (step, reference) in trace.references.iter().enumerate().rev() {
            let next = &mut next[reference.index as usize];
            following[step] = *next;
            *next = [step, if reference.is_modified { step } else { next[1] }];
        }
        Self { next, following }
    }

    fn pass(&mut self, step: usize, reference: Reference) {
        self.next[reference.index as usize] = self.following[step];
    }

    fn next_use(&self, index: u32) -> usize {
        self.next[index as usize][0]
    }

    fn next_modification(&self, index: u32) -> usize {
        self.next[index as usize][1]
    }
}
