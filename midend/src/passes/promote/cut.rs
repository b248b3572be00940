//! Decides where a chain's places are in variables, by a minimum cut.

use super::chains::Chain;
use super::events::{Event, Events, Members, Move, each};
use super::region::Region;
use super::safety::Safety;
use crate::analysis::Flow;
use crate::support::{Residence, Solved, State};
use crate::tac::Block;

/// What it costs to hold a value where every register is in use: a reload of another, and at times
/// its store.
const CROWDING: f64 = 1.25;
/// Frequencies are guesses, so a load that may prove needless counts for more than one.
const SPECULATION: f64 = 1.5;
/// And an access that the program may not have made is taken to run on at least this share of its
/// loop's iterations, however rare its edge is guessed to be.
const LEAST_SHARE: f64 = 0.3;
/// Of two ways that seem equal, the code stays as it is.
const NEW_ACCESS: f64 = 1.01;

/// What becomes of one instruction.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// The load reads the member's variable.
    Reuse(usize),
    /// The load fills it.
    Fill(usize),
    /// The store assigns it, and stays if it is `written_through`.
    Assign { member: usize, written_through: bool },
    /// Just before it, one member's variable takes over another's value.
    Carry { from: usize, to: usize },
}

pub(super) struct Transfer {
    pub edge: (Block, Block),
    pub member: usize,
    pub is_load: bool,
}

#[derive(Default)]
pub(super) struct Plan {
    /// For each block of the region, by ascending index.
    pub changes: Vec<Vec<(usize, Change)>>,
    pub transfers: Vec<Transfer>,
    /// For each block, the ranges of instructions during which a variable is live.
    pub stays: Vec<Vec<std::ops::Range<usize>>>,
}

/// One member between two of its events.
#[derive(Clone, Copy)]
struct Stretch {
    state: State,
    /// The first instruction that it spans.
    start: usize,
    is_crowded: bool,
}

/// A point at which the code may change, depending on the states around it.
enum Choice {
    Load { member: usize, before: State, after: State },
    Store { member: usize, after: State },
    Carry { from: usize, to: usize, after: State },
}

/// One block's part of the cut.
#[derive(Default)]
struct BlockStates {
    entering: Vec<State>,
    leaving: Vec<State>,
    choices: Vec<(usize, Choice)>,
    spans: Vec<(State, std::ops::Range<usize>)>,
}

/// `None` if nothing is to be gained.
pub(super) fn cut(
    flow: &Flow,
    chain: &Chain,
    region: &Region,
    events: &Events,
    safety: &Safety,
) -> Option<Plan> {
    let mut residence = Residence::default();
    let outside = residence.state();
    residence.forbid(outside.resident);
    let mut blocks = Vec::new();
    for (&block, own_events) in region.blocks.iter().zip(&events.blocks) {
        let frequency = flow.frequency(block);
        let entangled = events.entangled;
        let builder = Builder {
            residence: &mut residence,
            entangled,
            frequency,
            states: Default::default(),
            open: Default::default(),
        };
        blocks.push(builder.build(block, chain.members.len(), own_events));
    }

    // On an edge, a member may be stored, or loaded if that is safe.
    let mut ends = Vec::new();
    for edge @ (from, to) in region.edges() {
        let frequency = NEW_ACCESS * flow.frequency(from).min(flow.frequency(to));
        let common_loop = flow.loops.around(from).find(|&id| flow.loops.contains(id, to));
        let iterations =
            flow.frequency(common_loop.map_or(Block::ENTRY, |id| flow.loops.get(id).header));
        let at_worst = frequency.max(LEAST_SHARE * iterations);
        for member in 0..chain.members.len() {
            let before = region.place(from).map_or(outside, |it| blocks[it].leaving[member]);
            let after = region.place(to).map_or(outside, |it| blocks[it].entering[member]);
            residence.store_between(before, after, at_worst);
            if safety.is_wanted(region, to, member) {
                residence.load_between(before, after, frequency);
            } else if safety.can_load(region, edge, member) {
                residence.load_between(before, after, SPECULATION * at_worst);
            } else {
                residence.require(after.resident, before.resident);
            }
            ends.push((edge, member, before, after));
        }
    }

    let flags = residence.solve();
    let solved = Solved(&flags);
    let mut plan = Plan::default();
    for states in &blocks {
        let changes =
            states.choices.iter().filter_map(|(index, it)| Some((*index, change(&solved, it)?)));
        plan.changes.push(changes.collect());
        let stays = states.spans.iter().filter(|&&(state, _)| solved.is_resident(state));
        plan.stays.push(stays.map(|(_, span)| span.clone()).collect());
    }
    for (edge, member, before, after) in ends {
        let is_load = solved.loads_between(before, after);
        if is_load || solved.stores_between(before, after) {
            plan.transfers.push(Transfer { edge, member, is_load });
        }
    }
    plan.changes.iter().any(|changes| !changes.is_empty()).then_some(plan)
}

fn change(solved: &Solved, choice: &Choice) -> Option<Change> {
    match *choice {
        Choice::Load { member, before, .. } if solved.is_resident(before) => {
            Some(Change::Reuse(member))
        }
        Choice::Load { member, after, .. } => {
            solved.is_resident(after).then_some(Change::Fill(member))
        }
        Choice::Store { member, after } => {
            let written_through = !solved.is_stale(after);
            solved.is_resident(after).then_some(Change::Assign { member, written_through })
        }
        Choice::Carry { from, to, after } => {
            solved.is_resident(after).then_some(Change::Carry { from, to })
        }
    }
}

struct Builder<'a> {
    residence: &'a mut Residence<f64>,
    entangled: Members,
    frequency: f64,
    states: BlockStates,
    /// Each member's latest stretch.
    open: Vec<Stretch>,
}

impl Builder<'_> {
    fn build(mut self, block: Block, members: usize, events: &[(usize, Event)]) -> BlockStates {
        for member in 0..members {
            let stretch = self.begin(member, 0);
            self.open.push(stretch);
            self.states.entering.push(stretch.state);
            if block == Block::ENTRY {
                self.residence.forbid(stretch.state.resident);
            }
        }
        for (index, event) in events {
            self.add_event(*index, event);
        }
        self.states.leaving = (0..members).map(|member| self.end(member, usize::MAX)).collect();
        self.states
    }

    fn begin(&mut self, member: usize, start: usize) -> Stretch {
        let state = self.residence.state();
        // A new load of the member that it may overlap would miss its value.
        if self.entangled >> member & 1 == 1 {
            self.residence.forbid(state.stale);
        }
        Stretch { state, start, is_crowded: false }
    }

    fn end(&mut self, member: usize, index: usize) -> State {
        let Stretch { state, start, is_crowded } = self.open[member];
        if is_crowded {
            self.residence.pay_if(state.resident, CROWDING * self.frequency);
        }
        self.states.spans.push((state, start..index));
        state
    }

    /// Ends the member's stretch at this instruction, and begins another. Gives both states.
    fn split(&mut self, member: usize, index: usize) -> (State, State) {
        let before = self.end(member, index);
        self.open[member] = self.begin(member, index + 1);
        (before, self.open[member].state)
    }

    fn add_event(&mut self, index: usize, event: &Event) {
        match *event {
            Event::Crowded => {
                for stretch in &mut self.open {
                    stretch.is_crowded = true;
                }
            }
            // The load stays unless the value is resident. Nothing is stored here.
            Event::Load(member) => {
                let (before, after) = self.split(member, index);
                self.residence.access_unless(before.resident, self.frequency);
                self.residence.require(before.stale, after.stale);
                self.states.choices.push((index, Choice::Load { member, before, after }));
            }
            // The old value is dead, stale or not. The store stays unless the new one is stale.
            Event::Store(member) => {
                let (_, after) = self.split(member, index);
                self.residence.access_unless(after.stale, self.frequency);
                self.states.choices.push((index, Choice::Store { member, after }));
            }
            Event::Read(members) => {
                for member in each(members) {
                    self.residence.forbid(self.open[member].state.stale);
                }
            }
            Event::Written(members) => {
                for member in each(members) {
                    let (before, after) = self.split(member, index);
                    self.residence.forbid(before.stale);
                    self.residence.forbid(after.resident);
                }
            }
            Event::Moved(ref moves) => self.add_moves(index, moves),
            Event::Barrier => {}
        }
    }

    /// Each member leaves its old place current, and may take over the value of its new one.
    fn add_moves(&mut self, index: usize, moves: &[Move]) {
        let before: Vec<State> = self.open.iter().map(|stretch| stretch.state).collect();
        for &Move { member: to, former, .. } in moves {
            let (_, after) = self.split(to, index);
            self.residence.forbid(before[to].stale);
            match former {
                Some(from) => {
                    self.residence.forbid(before[from].stale);
                    self.residence.require(after.resident, before[from].resident);
                    self.states.choices.push((index, Choice::Carry { from, to, after }));
                }
                None => self.residence.forbid(after.resident),
            }
        }
    }
}
