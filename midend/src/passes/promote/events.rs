//! What each instruction of a region does to a chain's places.

use super::chains::{Chain, Member};
use super::code::{Access, Code, Item};
use super::formulas::{Sum, Term};
use super::region::Region;
use crate::passes::Context;
use crate::passes::aliases::Aliases;
use crate::tac::{Base, Function, Unit};

/// Some of a chain's members, one bit each.
pub(super) type Members = u16;

pub(super) fn each(members: Members) -> impl Iterator<Item = usize> {
    (0..Members::BITS as usize).filter(move |member| members >> member & 1 == 1)
}

/// One instruction may be several of these, in this order.
#[derive(PartialEq)]
pub(super) enum Event {
    /// Every register is in use here, so one more value would displace another.
    Crowded,
    /// These members' memory must be current.
    Read(Members),
    /// It must be current, and then it may be changed.
    Written(Members),
    Load(usize),
    Store(usize),
    /// The run may end or show something here, so a load that may trap cannot move above it.
    Barrier,
    /// These members' addresses stand for other places from here on.
    Moved(Vec<Move>),
}

#[derive(PartialEq)]
pub(super) struct Move {
    pub member: usize,
    /// The member that had its new address until now.
    pub former: Option<usize>,
    /// Whether that address is known to lie within a named object.
    pub is_in_an_object: bool,
}

pub(super) struct Events {
    /// For each block of the region, its events, each with its instruction's index.
    pub blocks: Vec<Vec<(usize, Event)>>,
    /// The members that always lie within a named object.
    pub in_an_object: Members,
    /// Those that may overlap another member.
    pub entangled: Members,
}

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
        let mut blocks = Vec::new();
        for &block in region.blocks {
            let mut events = Vec::new();
            for (index, item) in self.code.blocks[block].iter().enumerate() {
                self.scan_item(item, &mut |event| {
                    let is_repeated = event == Event::Crowded
                        && matches!(events.last(), Some((_, Event::Crowded)));
                    if !is_repeated && !matches!(event, Event::Read(0) | Event::Written(0)) {
                        events.push((index, event));
                    }
                });
            }
            blocks.push(events);
        }
        Events {
            blocks,
            in_an_object: self.members_where(|it| self.is_in_an_object(&it.model.first_byte)),
            entangled: self.members_where(|it| self.overlapped_by(&it.model).count_ones() > 1),
        }
    }

    fn members_where(&self, test: impl Fn(&Member) -> bool) -> Members {
        self.chain
            .members
            .iter()
            .enumerate()
            .filter(|(_, it)| test(it))
            .map(|(index, _)| 1 << index)
            .sum()
    }

    fn scan_item(&self, item: &Item, emit: &mut dyn FnMut(Event)) {
        let op = &item.inst.op;
        let member = item.access.as_ref().and_then(|access| self.chain.member_of(access));
        if member.is_none() && (op.is_call() || item.pressure[self.chain.class()] >= self.k) {
            emit(Event::Crowded);
        }

        if let Some(access) = &item.access {
            let is_load = item.inst.dst.is_some();
            let others = self.overlapped_by(access) & !member.map_or(0, |own| 1 << own);
            emit(if is_load { Event::Read(others) } else { Event::Written(others) });
            if let Some(own) = member {
                emit(if is_load { Event::Load(own) } else { Event::Store(own) });
            }
        } else if op.hands_over() {
            // The frame is of no interest once the function has returned.
            let is_in_frame =
                |it: &Member| matches!(self.aliases.root(&it.model.address), Base::Frame(_));
            emit(Event::Read(self.members_where(|it| op.is_call() || !is_in_frame(it))));
        } else if op.is_call_or_service() {
            let effect = |it: &Member| self.aliases.effect_of(op, &it.model.address);
            emit(Event::Read(self.members_where(|it| effect(it).reads)));
            emit(Event::Written(self.members_where(|it| effect(it).writes)));
            emit(Event::Barrier);
        }

        let moves: Vec<Move> =
            (0..self.chain.members.len()).filter_map(|it| self.move_of(it, item)).collect();
        if !moves.is_empty() {
            emit(Event::Moved(moves));
        }
    }

    fn move_of(&self, member: usize, item: &Item) -> Option<Move> {
        let Member { model, leaves, .. } = &self.chain.members[member];
        let is_assigned =
            leaves.iter().any(|&var| self.context.assigns(self.function, &item.inst, var));
        let is_substituted = item.substitution.iter().any(|(var, _)| leaves.contains(var));
        let address = is_substituted
            .then(|| self.code.formulas.substitute(&model.first_byte, &item.substitution))
            .flatten();
        let former = address.as_ref().and_then(|it| self.chain.member_at(it));
        let is_in_an_object = address.is_some_and(|it| self.is_in_an_object(&it));
        // A jump assigns nothing, so there a member may also stay as it is.
        (is_assigned || former.is_some() || is_in_an_object).then_some(Move {
            member,
            former,
            is_in_an_object,
        })
    }

    /// The members that an access may touch.
    fn overlapped_by(&self, access: &Access) -> Members {
        self.members_where(|Member { model, .. }| {
            let is_alike = access.first_byte.terms == model.first_byte.terms;
            (is_alike || self.aliases.may_share_an_object(&model.address, &access.address))
                && model.may_reach(access)
        })
    }

    fn is_in_an_object(&self, first_byte: &Sum) -> bool {
        let words = match first_byte.terms[..] {
            [(Term::Start(Base::Global(global), Unit::Byte), 1)] => {
                self.context.globals[global].words()
            }
            [(Term::Start(Base::Frame(object), Unit::Byte), 1)] => {
                self.function.objects[object].words
            }
            _ => return false,
        };
        let bytes = self.chain.members[0].model.address.width.bytes();
        (0..=4 * i64::from(words) - i64::from(bytes)).contains(&first_byte.constant.into())
    }
}
