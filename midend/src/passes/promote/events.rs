//! What each instruction of a region does to a chain's places.

use super::chains::{Chain, Region};
use super::code::{Access, Code, Item, assigns};
use super::formulas::Sum;
use crate::passes::Context;
use crate::passes::aliases::Aliases;
use crate::tac::{Base, Function, Operation};

/// A chain's members, one bit each.
pub(super) type Members = u16;

/// One instruction may be several of these, in this order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Event {
    /// Every register is in use here, so one more value would displace another.
    Crowded,
    Load(usize),
    Store(usize),
    /// These members' memory must be current.
    Read(Members),
    /// It must be current, and then it may be changed.
    Written(Members),
    /// The run may end or show something here, so a load that may trap cannot move above it.
    Barrier,
    /// A leaf is stepped, and each address is now so many bytes further on.
    Shift(i32),
    /// A leaf is assigned, so the members are other places now.
    Moved,
}

/// For each block of the region, its events, each with its instruction's index.
pub(super) type Events = Vec<Vec<(usize, Event)>>;

pub(super) struct Scanner<'a> {
    pub context: &'a Context<'a>,
    pub function: &'a Function,
    pub aliases: &'a Aliases<'a>,
    pub code: &'a Code,
    pub chain: &'a Chain,
    pub k: usize,
}

impl Scanner<'_> {
    pub fn scan(&self, region: &Region) -> Events {
        let of_block = |&block| {
            let mut events = Vec::new();
            let items: &Vec<Item> = &self.code.blocks[block];
            for (index, item) in items.iter().enumerate() {
                self.scan_item(item, &mut |event| {
                    if event != Event::Crowded
                        || events.last().is_none_or(|&(_, last)| last != event)
                    {
                        events.push((index, event));
                    }
                });
            }
            events
        };
        region.blocks.iter().map(of_block).collect()
    }

    fn scan_item(&self, item: &Item, emit: &mut dyn FnMut(Event)) {
        let (chain, op) = (self.chain, &item.inst.op);
        let (model, all) = (&chain.model.address, (1 << chain.members.len()) - 1);
        let member = item.access.as_ref().and_then(|access| chain.member_of(access));
        if member.is_none() && (op.is_call() || item.pressure[chain.class()] >= self.k) {
            emit(Event::Crowded);
        }

        let is_load = matches!(op, Operation::Load(_));
        match (member, &item.access) {
            (Some(member), _) => {
                emit(if is_load { Event::Load(member) } else { Event::Store(member) })
            }
            (None, Some(access)) => match self.overlapped_by(access) {
                0 => {}
                members if is_load => emit(Event::Read(members)),
                members => emit(Event::Written(members)),
            },
            (None, None) if op.hands_over() => {
                // The frame is of no interest once the function has returned.
                let is_in_frame = matches!(self.aliases.root(model), Base::Frame(_));
                if !is_in_frame || op.is_call() {
                    emit(Event::Read(all));
                }
            }
            (None, None) if op.is_call_or_service() => {
                let effect = self.aliases.effect_of(op, model);
                if effect.writes {
                    emit(Event::Written(all));
                } else if effect.reads {
                    emit(Event::Read(all));
                }
                emit(Event::Barrier);
            }
            (None, None) => {}
        }

        if chain.leaves.iter().any(|&var| assigns(self.context, self.function, &item.inst, var)) {
            emit(chain.shift(self.code, item).map_or(Event::Moved, Event::Shift));
        }
    }

    /// The members that another access may touch.
    fn overlapped_by(&self, access: &Access) -> Members {
        let model = &self.chain.model;
        let is_alike = access.first_byte.terms == model.first_byte.terms;
        if !is_alike && !self.aliases.may_share_an_object(&model.address, &access.address) {
            return 0;
        }
        // The distance between the two is a constant plus a multiple of `period`.
        let distance = access.first_byte.clone().plus(-1, &model.first_byte);
        let (own_bytes, other_bytes) =
            (i64::from(model.address.width.bytes()), access.address.width.bytes());
        let period = period(&distance);
        let mut members = 0;
        for (member, &constant) in self.chain.members.iter().enumerate() {
            let ahead =
                i64::from(access.first_byte.constant.wrapping_sub(constant)).rem_euclid(period);
            if ahead < own_bytes || ahead + i64::from(other_bytes) > period {
                members |= 1 << member;
            }
        }
        members
    }
}

/// The greatest power of two that divides every factor, as addresses wrap at 2³².
fn period(sum: &Sum) -> i64 {
    1 << sum.terms.iter().map(|(_, factor)| factor.trailing_zeros()).min().unwrap_or(32)
}
