//! Where a place can be loaded ahead of need, without a trap that the program did not have.
//!
//! That is so if the place lies within a named object, if every path has accessed it already, or if
//! every path is about to.

use super::chains::{Chain, Region};
use super::events::{Event, Events, Members};
use super::formulas::Term;
use crate::analysis::Flow;
use crate::passes::Context;
use crate::tac::{Base, Block, Function, Unit};

pub(super) struct Safety {
    in_an_object: Members,
    /// At the end of each of the region's blocks.
    accessed: Vec<Members>,
    /// At the start of each.
    anticipated: Vec<Members>,
}

impl Safety {
    pub fn new(
        context: &Context,
        function: &Function,
        flow: &Flow,
        chain: &Chain,
        region: &Region,
        events: &Events,
    ) -> Self {
        let blocks = region.blocks.len();
        let mut this = Self {
            in_an_object: in_an_object(context, function, chain),
            accessed: vec![Members::MAX; blocks],
            anticipated: vec![Members::MAX; blocks],
        };
        // Both are greatest fixed points. Nothing is known outside the region.
        let on_all = |sets: &[Members], neighbours: &[Block]| {
            let of = |&block: &Block| region.place(block).map_or(0, |place| sets[place]);
            neighbours.iter().map(of).reduce(|a, b| a & b).unwrap_or(0)
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (place, &block) in region.blocks.iter().enumerate() {
                let before = on_all(&this.accessed, flow.cfg.predecessors(block));
                let after = events[place]
                    .iter()
                    .fold(before, |set, &(_, event)| forwards(chain, set, event));
                has_changed |= std::mem::replace(&mut this.accessed[place], after) != after;
            }
            for (place, &block) in region.blocks.iter().enumerate().rev() {
                let after = on_all(&this.anticipated, flow.cfg.successors(block));
                let before = events[place]
                    .iter()
                    .rfold(after, |set, &(_, event)| backwards(chain, set, event));
                has_changed |= std::mem::replace(&mut this.anticipated[place], before) != before;
            }
        }
        this
    }

    /// Whether every path from the start of the block accesses the member.
    pub fn is_anticipated(&self, region: &Region, block: Block, member: usize) -> bool {
        region.place(block).is_some_and(|place| self.anticipated[place] >> member & 1 == 1)
    }

    pub fn can_load(&self, region: &Region, (from, to): (Block, Block), member: usize) -> bool {
        let accessed = region.place(from).map_or(0, |place| self.accessed[place]);
        (self.in_an_object | accessed) >> member & 1 == 1 || self.is_anticipated(region, to, member)
    }
}

fn in_an_object(context: &Context, function: &Function, chain: &Chain) -> Members {
    let words = match chain.model.first_byte.terms[..] {
        _ if !chain.leaves.is_empty() => 0,
        [(Term::Start(Base::Global(global), Unit::Byte), 1)] => context.globals[global].words(),
        [(Term::Start(Base::Frame(object), Unit::Byte), 1)] => function.objects[object].words,
        _ => 0,
    };
    let starts = 0..=4 * i64::from(words) - i64::from(chain.model.address.width.bytes());
    let is_inside = |&(_, &constant): &(usize, &i32)| starts.contains(&constant.into());
    chain.members.iter().enumerate().filter(is_inside).map(|(member, _)| 1 << member).sum()
}

/// The members whose constant plus `shift` is that of one in `set`.
fn shifted(chain: &Chain, set: Members, shift: i32) -> Members {
    let is_in_set =
        |&member: &usize| chain.former(member, shift).is_some_and(|it| set >> it & 1 == 1);
    (0..chain.members.len()).filter(is_in_set).map(|member| 1 << member).sum()
}

fn forwards(chain: &Chain, accessed: Members, event: Event) -> Members {
    match event {
        Event::Load(member) | Event::Store(member) => accessed | 1 << member,
        Event::Shift(shift) => shifted(chain, accessed, shift),
        Event::Moved => 0,
        Event::Crowded | Event::Read(_) | Event::Written(_) | Event::Barrier => accessed,
    }
}

fn backwards(chain: &Chain, anticipated: Members, event: Event) -> Members {
    match event {
        Event::Load(member) | Event::Store(member) => anticipated | 1 << member,
        Event::Shift(shift) => shifted(chain, anticipated, shift.wrapping_neg()),
        Event::Moved | Event::Barrier => 0,
        Event::Crowded | Event::Read(_) | Event::Written(_) => anticipated,
    }
}
