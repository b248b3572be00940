//! Where a place can be loaded ahead of need, without a trap that the program did not have.
//!
//! That is so if the place lies within a named object, if every path has accessed it already, or if
//! every path is about to. Such a load may still be wasted, if the place is written before the access.

use super::events::{Event, Events, Members};
use super::region::Region;
use crate::analysis::Flow;
use crate::tac::Block;

pub(super) struct Safety {
    in_an_object: Members,
    /// At the end of each of the region's blocks.
    accessed: Vec<Members>,
    /// At the start of each.
    anticipated: Vec<Members>,
    /// Those of the anticipated that no path may write first.
    wanted: Vec<Members>,
}

impl Safety {
    pub fn new(flow: &Flow, region: &Region, events: &Events) -> Self {
        Self {
            in_an_object: events.in_an_object,
            accessed: on_every_path_to(flow, region, events),
            anticipated: on_every_path_from(flow, region, events, backwards),
            wanted: on_every_path_from(flow, region, events, wanted_before),
        }
    }

    /// Whether every path from the start of the block accesses the member before it may be written.
    pub fn is_wanted(&self, region: &Region, block: Block, member: usize) -> bool {
        region.place(block).is_some_and(|place| self.wanted[place] >> member & 1 == 1)
    }

    /// Whether every path from the start of the block accesses the member.
    fn is_anticipated(&self, region: &Region, block: Block, member: usize) -> bool {
        region.place(block).is_some_and(|place| self.anticipated[place] >> member & 1 == 1)
    }

    pub fn can_load(&self, region: &Region, (from, to): (Block, Block), member: usize) -> bool {
        let accessed = region.place(from).map_or(0, |place| self.accessed[place]);
        (self.in_an_object | accessed) >> member & 1 == 1 || self.is_anticipated(region, to, member)
    }
}

/// What all of the blocks have in their sets. Nothing is known outside the region.
fn on_all(region: &Region, sets: &[Members], neighbours: &[Block]) -> Members {
    let of = |&block: &Block| region.place(block).map_or(0, |place| sets[place]);
    neighbours.iter().map(of).reduce(|a, b| a & b).unwrap_or(0)
}

/// What has been accessed at the end of each block, as a greatest fixed point.
fn on_every_path_to(flow: &Flow, region: &Region, events: &Events) -> Vec<Members> {
    let mut sets = vec![Members::MAX; region.blocks.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (place, &block) in region.blocks.iter().enumerate() {
            let before = on_all(region, &sets, flow.cfg.predecessors(block));
            let after = events.blocks[place].iter().fold(before, |set, (_, it)| forwards(set, it));
            has_changed |= std::mem::replace(&mut sets[place], after) != after;
        }
    }
    sets
}

/// The same against the flow, for the start of each block. `step` goes back over one event.
fn on_every_path_from(
    flow: &Flow,
    region: &Region,
    events: &Events,
    step: fn(Members, &Event) -> Members,
) -> Vec<Members> {
    let mut sets = vec![Members::MAX; region.blocks.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (place, &block) in region.blocks.iter().enumerate().rev() {
            let after = on_all(region, &sets, flow.cfg.successors(block));
            let before = events.blocks[place].iter().rfold(after, |set, (_, it)| step(set, it));
            has_changed |= std::mem::replace(&mut sets[place], before) != before;
        }
    }
    sets
}

fn forwards(accessed: Members, event: &Event) -> Members {
    match event {
        Event::Load(member) | Event::Store(member) => accessed | 1 << member,
        Event::Moved(moves) => {
            let mut after = accessed;
            for it in moves {
                let is_safe = it.is_in_an_object
                    || it.former.is_some_and(|former| accessed >> former & 1 == 1);
                after = after & !(1 << it.member) | Members::from(is_safe) << it.member;
            }
            after
        }
        Event::Crowded | Event::Read(_) | Event::Written(_) | Event::Barrier => accessed,
    }
}

fn backwards(anticipated: Members, event: &Event) -> Members {
    match event {
        Event::Load(member) | Event::Store(member) => anticipated | 1 << member,
        Event::Moved(moves) => {
            let mut before = anticipated & !moves.iter().map(|it| 1 << it.member).sum::<Members>();
            for it in moves.iter().filter(|it| anticipated >> it.member & 1 == 1) {
                before |= it.former.map_or(0, |former| 1 << former);
            }
            before
        }
        Event::Barrier => 0,
        Event::Crowded | Event::Read(_) | Event::Written(_) => anticipated,
    }
}

fn wanted_before(wanted: Members, event: &Event) -> Members {
    match event {
        Event::Written(members) => wanted & !members,
        _ => backwards(wanted, event),
    }
}
