//! Where a place can be loaded ahead of need, without a trap that the program did not have.
//!
//! That is so if the place lies within a named object, if every path has accessed it already, or if
//! every path is about to. Such a load may still be wasted, if the place is written before the access.

use super::events::{AddressChange, Event, Events};
use super::members::{MemberId, MemberSet};
use super::region::Region;
use crate::analysis::Flow;
use crate::tac::Block;

pub(super) struct Safety {
    in_an_object: MemberSet,
    /// At the end of each of the region's blocks.
    accessed: Vec<MemberSet>,
    /// At the start of each.
    anticipated: Vec<MemberSet>,
    /// Those of the anticipated that no path may write first.
    wanted: Vec<MemberSet>,
}

impl Safety {
    pub fn new(flow: &Flow, region: &Region, events: &Events) -> Self {
        Self {
            in_an_object: events.in_an_object,
            accessed: on_every_path_to(flow, region, events),
            anticipated: on_every_path_from(flow, region, events, anticipated_before),
            wanted: on_every_path_from(flow, region, events, wanted_before),
        }
    }

    /// Whether every path from the start of the block accesses the member before it may be written.
    pub fn is_wanted(&self, region: &Region, block: Block, member: MemberId) -> bool {
        at(region, &self.wanted, block).contains(member)
    }

    pub fn can_load(&self, region: &Region, (from, to): (Block, Block), member: MemberId) -> bool {
        self.in_an_object.contains(member)
            || at(region, &self.accessed, from).contains(member)
            || at(region, &self.anticipated, to).contains(member)
    }
}

/// The block's set. Nothing is known outside the region.
fn at(region: &Region, sets: &[MemberSet], block: Block) -> MemberSet {
    region.position(block).map_or(MemberSet::EMPTY, |position| sets[position])
}

/// What all of the blocks have in their sets.
fn on_all(region: &Region, sets: &[MemberSet], neighbours: &[Block]) -> MemberSet {
    let each = neighbours.iter().map(|&block| at(region, sets, block));
    each.reduce(MemberSet::intersection).unwrap_or(MemberSet::EMPTY)
}

/// What has been accessed at the end of each block, as a greatest fixed point.
fn on_every_path_to(flow: &Flow, region: &Region, events: &Events) -> Vec<MemberSet> {
    let mut sets = vec![MemberSet::FULL; region.blocks.len()];
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for (position, &block) in region.blocks.iter().enumerate() {
            let mut set = on_all(region, &sets, flow.cfg.predecessors(block));
            for (_, event) in &events.blocks[position] {
                set = accessed_after(set, event);
            }
            has_changed |= sets[position] != set;
            sets[position] = set;
        }
    }
    sets
}

/// The same against the flow, for the start of each block. `step` goes back over one event.
fn on_every_path_from(
    flow: &Flow,
    region: &Region,
    events: &Events,
    step: fn(MemberSet, &Event) -> MemberSet,
) -> Vec<MemberSet> {
    let mut sets = vec![MemberSet::FULL; region.blocks.len()];
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for (position, &block) in region.blocks.iter().enumerate().rev() {
            let mut set = on_all(region, &sets, flow.cfg.successors(block));
            for (_, event) in events.blocks[position].iter().rev() {
                set = step(set, event);
            }
            has_changed |= sets[position] != set;
            sets[position] = set;
        }
    }
    sets
}

fn accessed_after(before: MemberSet, event: &Event) -> MemberSet {
    let mut after = before;
    match *event {
        Event::Load(member) | Event::Store(member) => after.insert(member),
        // A member is as safe as the place that it comes to stand for.
        Event::Readdressed(ref changes) => {
            for &AddressChange { member, former, is_in_an_object } in changes {
                if is_in_an_object || former.is_some_and(|former| before.contains(former)) {
                    after.insert(member);
                } else {
                    after.remove(member);
                }
            }
        }
        Event::Crowded | Event::Read(_) | Event::Written(_) | Event::Barrier => {}
    }
    after
}

fn anticipated_before(after: MemberSet, event: &Event) -> MemberSet {
    let mut before = after;
    match *event {
        Event::Load(member) | Event::Store(member) => before.insert(member),
        // The access that lies ahead is to the place that `former` stands for until here.
        Event::Readdressed(ref changes) => {
            for change in changes {
                before.remove(change.member);
            }
            for change in changes {
                if after.contains(change.member)
                    && let Some(former) = change.former
                {
                    before.insert(former);
                }
            }
        }
        Event::Barrier => before = MemberSet::EMPTY,
        Event::Crowded | Event::Read(_) | Event::Written(_) => {}
    }
    before
}

fn wanted_before(after: MemberSet, event: &Event) -> MemberSet {
    match *event {
        Event::Written(members) => after.without(members),
        _ => anticipated_before(after, event),
    }
}
