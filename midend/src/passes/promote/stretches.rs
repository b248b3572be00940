//! Cuts each member's life within one block into stretches, and states what their flags cost.

use super::chains::Chain;
use super::events::{AddressChange, Event};
use super::members::{MemberId, MemberSet};
use super::plan::Change;
use crate::support::{Residence, Solved, State};
use cranelift_entity::PrimaryMap;
use std::ops::Range;

/// One block's part of the cut.
#[derive(Default)]
pub(super) struct BlockStates {
    pub entering: PrimaryMap<MemberId, State>,
    pub leaving: PrimaryMap<MemberId, State>,
    /// Each with its instruction's index.
    decisions: Vec<(usize, Decision)>,
    /// The instructions that each stretch spans.
    spans: Vec<(State, Range<usize>)>,
}

impl BlockStates {
    pub fn changes(&self, solved: Solved) -> Vec<(usize, Change)> {
        let mut changes = Vec::new();
        for (index, decision) in &self.decisions {
            if let Some(change) = decision.change(solved) {
                changes.push((*index, change));
            }
        }
        changes
    }

    /// The instructions during which a member is in its variable.
    pub fn stays(&self, solved: Solved) -> Vec<Range<usize>> {
        let resident = self.spans.iter().filter(|&&(state, _)| solved.is_resident(state));
        resident.map(|(_, span)| span.clone()).collect()
    }
}

/// A point at which the code may change, depending on the states around it.
enum Decision {
    Load { member: MemberId, before: State, after: State },
    Store { member: MemberId, after: State },
    Carry { from: MemberId, to: MemberId, after: State },
}

impl Decision {
    fn change(&self, solved: Solved) -> Option<Change> {
        Some(match *self {
            Self::Load { member, before, .. } if solved.is_resident(before) => {
                Change::Reuse(member)
            }
            Self::Load { member, after, .. } if solved.is_resident(after) => Change::Fill(member),
            Self::Store { member, after } if solved.is_stale(after) => Change::Defer(member),
            Self::Store { member, after } if solved.is_resident(after) => {
                Change::WriteThrough(member)
            }
            Self::Carry { from, to, after } if solved.is_resident(after) => {
                Change::Carry { from, to }
            }
            _ => return None,
        })
    }
}

/// One member between two of its events.
#[derive(Clone, Copy)]
struct Stretch {
    state: State,
    /// The first instruction that it spans.
    start: usize,
    is_crowded: bool,
}

/// Takes one block's events in order.
pub(super) struct Builder<'a> {
    residence: &'a mut Residence<f64>,
    /// The members that may overlap another.
    aliased: MemberSet,
    frequency: f64,
    /// What it costs to hold a value once, where every register is in use.
    crowding: f64,
    states: BlockStates,
    /// Each member's latest stretch.
    open: PrimaryMap<MemberId, Stretch>,
}

impl<'a> Builder<'a> {
    /// Begins a stretch for each member.
    pub fn new(
        residence: &'a mut Residence<f64>,
        chain: &Chain,
        aliased: MemberSet,
        frequency: f64,
        crowding: f64,
    ) -> Self {
        let (states, open) = (BlockStates::default(), PrimaryMap::new());
        let mut builder = Self { residence, aliased, frequency, crowding, states, open };
        for member in chain.members.keys() {
            let stretch = builder.begin(member, 0);
            builder.open.push(stretch);
            builder.states.entering.push(stretch.state);
        }
        builder
    }

    pub fn add_event(&mut self, index: usize, event: &Event) {
        match *event {
            Event::Crowded => {
                for stretch in self.open.values_mut() {
                    stretch.is_crowded = true;
                }
            }
            // The load stays unless the value is resident. Nothing is stored here.
            Event::Load(member) => {
                let (before, after) = self.split(member, index);
                self.residence.access_unless(before.resident, self.frequency);
                self.residence.require(before.stale, after.stale);
                self.states.decisions.push((index, Decision::Load { member, before, after }));
            }
            // The old value is dead, stale or not. The store stays unless the new one is stale.
            Event::Store(member) => {
                let (_, after) = self.split(member, index);
                self.residence.access_unless(after.stale, self.frequency);
                self.states.decisions.push((index, Decision::Store { member, after }));
            }
            Event::Read(members) => {
                for member in members.iter() {
                    self.residence.forbid(self.open[member].state.stale);
                }
            }
            Event::Written(members) => {
                for member in members.iter() {
                    let (before, after) = self.split(member, index);
                    self.residence.forbid(before.stale);
                    self.residence.forbid(after.resident);
                }
            }
            Event::Readdressed(ref changes) => self.readdress(index, changes),
            Event::Barrier => {}
        }
    }

    /// Ends each member's last stretch.
    pub fn finish(mut self) -> BlockStates {
        for member in self.open.keys() {
            let state = self.end(member, usize::MAX);
            self.states.leaving.push(state);
        }
        self.states
    }

    /// Each member leaves its old place current, and may take over the value of its new one.
    fn readdress(&mut self, index: usize, changes: &[AddressChange]) {
        let before: PrimaryMap<MemberId, State> = self.open.values().map(|it| it.state).collect();
        for &AddressChange { member: to, former, .. } in changes {
            let (_, after) = self.split(to, index);
            self.residence.forbid(before[to].stale);
            match former {
                Some(from) => {
                    self.residence.forbid(before[from].stale);
                    self.residence.require(after.resident, before[from].resident);
                    self.states.decisions.push((index, Decision::Carry { from, to, after }));
                }
                None => self.residence.forbid(after.resident),
            }
        }
    }

    fn begin(&mut self, member: MemberId, start: usize) -> Stretch {
        let state = self.residence.state();
        // A new load of the member that it may overlap would miss its value.
        if self.aliased.contains(member) {
            self.residence.forbid(state.stale);
        }
        Stretch { state, start, is_crowded: false }
    }

    fn end(&mut self, member: MemberId, index: usize) -> State {
        let Stretch { state, start, is_crowded } = self.open[member];
        if is_crowded {
            self.residence.pay_if(state.resident, self.crowding * self.frequency);
        }
        self.states.spans.push((state, start..index));
        state
    }

    /// Ends the member's stretch at this instruction, and begins another. Gives both states.
    fn split(&mut self, member: MemberId, index: usize) -> (State, State) {
        let before = self.end(member, index);
        self.open[member] = self.begin(member, index + 1);
        (before, self.open[member].state)
    }
}
