//! What each instruction of a region does to a chain's places.

use super::chains::{Chain, Member};
use super::code::{Code, Item, Reference};
use super::formulas::{Sum, Term};
use super::members::{MemberId, MemberSet};
use super::region::Region;
use crate::passes::Context;
use crate::passes::aliases::Aliases;
use crate::tac::{Base, Function, Operation, Unit};

/// One instruction may be several of these, in this order.
#[derive(PartialEq)]
pub(super) enum Event {
    /// Every register is in use here, so one more value would displace another.
    Crowded,
    /// These members' memory must be current.
    Read(MemberSet),
    /// It must be current, and then it may be changed.
    Written(MemberSet),
    Load(MemberId),
    Store(MemberId),
    /// The run may end or show something here, so a load that may trap cannot move above it.
    Barrier,
    /// These members' addresses stand for other places from here on.
    Readdressed(Vec<AddressChange>),
}

#[derive(PartialEq)]
pub(super) struct AddressChange {
    pub member: MemberId,
    /// The member that had its new address until now.
    pub former: Option<MemberId>,
    /// Whether that address is known to lie within a named object.
    pub is_in_an_object: bool,
}

pub(super) struct Events {
    /// For each block of the region, its events, each with its instruction's index.
    pub blocks: Vec<Vec<(usize, Event)>>,
    /// The members that always lie within a named object.
    pub in_an_object: MemberSet,
    /// Those that may overlap another member.
    pub aliased: MemberSet,
}

pub(super) struct Scanner<'a> {
    pub context: &'a Context<'a>,
    pub function: &'a Function,
    pub aliases: &'a Aliases<'a>,
    pub code: &'a Code,
    pub chain: &'a Chain,
    pub k: usize,
    /// Whether the chain [may be skipped](Chain::may_be_skipped).
    pub is_a_guess: bool,
}

impl Scanner<'_> {
    pub fn scan(&self, region: &Region) -> Events {
        let mut blocks = Vec::new();
        for &block in region.blocks {
            let mut events = Vec::new();
            for (index, item) in self.code.blocks[block].iter().enumerate() {
                self.scan_item(item, &mut |event| {
                    let says_nothing_new = match event {
                        Event::Crowded => matches!(events.last(), Some((_, Event::Crowded))),
                        Event::Read(members) | Event::Written(members) => members.is_empty(),
                        _ => false,
                    };
                    if !says_nothing_new {
                        events.push((index, event));
                    }
                });
            }
            blocks.push(events);
        }
        Events {
            blocks,
            in_an_object: self.chain.members_where(|it| self.is_in_an_object(&it.model.first_byte)),
            aliased: self.chain.members_where(|it| self.overlapped_by(&it.model).len() > 1),
        }
    }

    fn scan_item(&self, item: &Item, emit: &mut dyn FnMut(Event)) {
        let (chain, op) = (self.chain, &item.inst.op);
        let own = item.reference.as_ref().and_then(|reference| chain.member_of(reference));

        // What it takes of the registers.
        let mut pressure = item.pressure[chain.class()];
        if self.is_a_guess {
            // The inner loop may run once, and then what the outer one needs is as hot.
            pressure += item.of_outer_loop[chain.class()];
        }
        if own.is_none() && (op.is_call() || pressure >= self.k) {
            emit(Event::Crowded);
        }

        // What it does to memory.
        if let Some(reference) = &item.reference {
            let mut others = self.overlapped_by(reference);
            if let Some(own) = own {
                others.remove(own);
            }
            emit(if op.is_store() { Event::Written(others) } else { Event::Read(others) });
            if let Some(own) = own {
                emit(if op.is_store() { Event::Store(own) } else { Event::Load(own) });
            }
        } else if op.hands_over() {
            // The frame is of no interest once the function has returned.
            let is_in_frame =
                |it: &Member| matches!(self.aliases.root(&it.model.address), Base::Frame(_));
            let may_need_frame = op.is_call() || matches!(op, Operation::LongJump(..));
            emit(Event::Read(chain.members_where(|it| may_need_frame || !is_in_frame(it))));
        } else if op.is_call_or_service() {
            let effect = |it: &Member| self.aliases.effect_of(op, &it.model.address);
            emit(Event::Read(chain.members_where(|it| effect(it).reads)));
            emit(Event::Written(chain.members_where(|it| effect(it).writes)));
            emit(Event::Barrier);
        }

        // What it does to the variables of the addresses.
        let changes: Vec<AddressChange> =
            chain.members.keys().filter_map(|member| self.address_change(member, item)).collect();
        if !changes.is_empty() {
            emit(Event::Readdressed(changes));
        }
    }

    fn address_change(&self, member: MemberId, item: &Item) -> Option<AddressChange> {
        let Member { model, leaves, .. } = &self.chain.members[member];
        let is_assigned =
            leaves.iter().any(|&var| self.context.assigns(self.function, &item.inst, var));
        let is_substituted = item.substitution.iter().any(|(var, _)| leaves.contains(var));
        // Its new address, in the values from before the instruction.
        let address = if is_substituted {
            self.code.formulas.substitute(&model.first_byte, &item.substitution)
        } else {
            None
        };
        let former = address.as_ref().and_then(|it| self.chain.member_at(it));
        let is_in_an_object = address.is_some_and(|it| self.is_in_an_object(&it));
        // A jump assigns nothing, so there a member may also stay as it is.
        (is_assigned || former.is_some() || is_in_an_object).then_some(AddressChange {
            member,
            former,
            is_in_an_object,
        })
    }

    /// The members that a reference may touch.
    fn overlapped_by(&self, reference: &Reference) -> MemberSet {
        self.chain.members_where(|Member { model, .. }| {
            let is_alike = reference.first_byte.terms == model.first_byte.terms;
            (is_alike || self.aliases.may_share_an_object(&model.address, &reference.address))
                && model.may_reach(reference)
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
        let bytes = self.chain.width().bytes();
        (0..=4 * i64::from(words) - i64::from(bytes)).contains(&first_byte.constant.into())
    }
}
