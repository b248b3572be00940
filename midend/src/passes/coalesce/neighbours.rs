//! Joins the narrow accesses of one block that lie within four bytes of each other.
//!
//! Loads become one load of a word, where the first of them was. Stores that fill a word or a half
//! become one store, where the last of them was. It is sound since nothing between may write what is
//! loaded early, or touch what is stored late; and no call or service lies between, so a trap that
//! moves shows nothing different.

use super::linear::{Linear, Values};
use super::{Writer, narrow_access, pressures};
use crate::analysis::Flow;
use crate::passes::Context;
use crate::passes::aliases::Aliases;
use crate::tac::{Address, Base, BinaryOp, Class, Function, Inst, Operand, Operation, Unit, Width};
use std::collections::BTreeMap;

/// The members of a group are within so many accesses, which bounds the work for each.
const WINDOW: usize = 48;
/// So many members save more than a spill would cost, so they need no spare register.
const MEMBERS_WORTH_A_SPILL: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Loads,
    Stores,
}

struct Access {
    /// Its instruction's place in the block.
    index: usize,
    address: Address,
    first_byte: Linear,
    kind: Kind,
    /// Whether it is narrow, and in no group yet.
    is_free: bool,
}

#[derive(Clone, Copy)]
struct Member {
    /// Its place among the accesses.
    nth: usize,
    /// The bytes from the first member to this one.
    distance: i32,
}

pub(super) fn join(context: &Context, function: &mut Function, kind: Kind, k: usize) {
    let aliases = Aliases::new(context, function);
    let mut pressures = pressures(context, function, &Flow::new(function), 0);
    for block in function.blocks.keys() {
        let insts = std::mem::take(&mut function.blocks[block]);
        let mut replacements = BTreeMap::new();
        for mut accesses in runs_of_accesses(&insts) {
            for first in 0..accesses.len() {
                if !accesses[first].is_free || accesses[first].kind != kind {
                    continue;
                }
                let group = match kind {
                    Kind::Loads => group_of_loads(&aliases, &accesses, first),
                    Kind::Stores => group_of_stores(&aliases, &accesses, first),
                };
                let [_, .., last] = group[..] else { continue };

                // The word takes a register from the first member to the last.
                let span =
                    &mut pressures[block][accesses[first].index + 1..accesses[last.nth].index];
                if group.len() < MEMBERS_WORTH_A_SPILL && span.iter().any(|&it| it >= k) {
                    continue;
                }
                for pressure in span {
                    *pressure += 1;
                }

                let members: Vec<_> =
                    group.iter().map(|it| (&insts[accesses[it.nth].index], it.distance)).collect();
                let codes = match kind {
                    Kind::Loads => load_together(function, &members),
                    Kind::Stores => store_together(function, &members),
                };
                for (member, code) in group.iter().zip(codes) {
                    accesses[member.nth].is_free = false;
                    replacements.insert(accesses[member.nth].index, code);
                }
            }
        }
        for (index, inst) in insts.into_iter().enumerate() {
            match replacements.remove(&index) {
                Some(code) => function.blocks[block].extend(code),
                None => function.blocks[block].push(inst),
            }
        }
    }
}

/// The block's accesses, cut at each call, service and volatile access.
fn runs_of_accesses(insts: &[Inst]) -> Vec<Vec<Access>> {
    let (mut runs, mut run, mut values) = (Vec::new(), Vec::new(), Values::default());
    for (index, inst) in insts.iter().enumerate() {
        if inst.op.is_call_or_service() || inst.op.address().is_some_and(|it| it.is_volatile) {
            runs.push(std::mem::take(&mut run));
            values = Values::default();
            continue;
        }
        if let Some(&address) = inst.op.address() {
            let kind = if inst.op.is_store() { Kind::Stores } else { Kind::Loads };
            // A pointer that counts in halves would be doubled, and `aliases` could not follow it then.
            let can_be_followed = address.base != Base::Absolute || address.unit == Unit::Byte;
            let is_free = narrow_access(inst).is_some() && can_be_followed;
            let first_byte = values.first_byte(&address);
            run.push(Access { index, address, first_byte, kind, is_free });
        }
        values.step_over(inst);
    }
    runs.push(run);
    runs
}

fn may_overlap(aliases: &Aliases, a: &Access, b: &Access) -> bool {
    match b.first_byte.distance_from(&a.first_byte) {
        Some(distance) => -b.address.width.bytes() < distance && distance < a.address.width.bytes(),
        None => aliases.may_share_an_object(&a.address, &b.address),
    }
}

/// The group with this access too, if it is of their kind and they all fit in one word.
fn with_member(accesses: &[Access], group: &[Member], nth: usize) -> Option<Vec<Member>> {
    let (first, access) = (&accesses[group[0].nth], &accesses[nth]);
    let distance = access.first_byte.distance_from(&first.first_byte)?;
    if !access.is_free || access.kind != first.kind || !(-3..=3).contains(&distance) {
        return None;
    }
    let larger = [group, &[Member { nth, distance }]].concat();
    (extent(accesses, &larger) <= 4).then_some(larger)
}

/// From the group's lowest byte to its highest.
fn extent(accesses: &[Access], group: &[Member]) -> i32 {
    let ends = group.iter().map(|it| it.distance + accesses[it.nth].address.width.bytes());
    ends.max().unwrap_or(0) - group.iter().map(|it| it.distance).min().unwrap_or(0)
}

fn group_of_loads(aliases: &Aliases, accesses: &[Access], first: usize) -> Vec<Member> {
    let mut group = vec![Member { nth: first, distance: 0 }];
    for nth in (first + 1..accesses.len()).take(WINDOW) {
        let writes_it =
            |it: &Access| it.kind == Kind::Stores && may_overlap(aliases, it, &accesses[nth]);
        if let Some(larger) = with_member(accesses, &group, nth)
            && !accesses[first..nth].iter().any(writes_it)
        {
            group = larger;
        }
    }
    group
}

/// It fills a word or a half, unless it is empty.
fn group_of_stores(aliases: &Aliases, accesses: &[Access], first: usize) -> Vec<Member> {
    let (mut group, mut best) = (vec![Member { nth: first, distance: 0 }], Vec::new());
    for nth in (first + 1..accesses.len()).take(WINDOW) {
        if group.iter().any(|it| may_overlap(aliases, &accesses[it.nth], &accesses[nth])) {
            break;
        }
        if let Some(larger) = with_member(accesses, &group, nth) {
            group = larger;
            let bytes: i32 = group.iter().map(|it| accesses[it.nth].address.width.bytes()).sum();
            if bytes == extent(accesses, &group) && bytes != 3 {
                best = group.clone();
            }
        }
    }
    best
}

/// The code for each member, which is given with its distance from the first.
fn load_together(function: &mut Function, members: &[(&Inst, i32)]) -> Vec<Vec<Inst>> {
    let lowest = members.iter().map(|&(_, distance)| distance).min().unwrap_or(0);
    let (word, mut codes) = (function.temporary(Class::Integer), Vec::new());
    for &(inst, distance) in members {
        let address = narrow_access(inst).expect("each member is narrow");
        let mut writer = Writer::new(function, inst.site);
        if codes.is_empty() {
            let whole = writer.beside(address, lowest, Width::Word);
            writer.emit(Some(word), Operation::Load(whole));
        }
        let piece = match distance - lowest {
            0 => word.into(),
            bytes => writer.binary(BinaryOp::ShrU, word, 8 * bytes),
        };
        writer.emit(inst.dst, Operation::reloaded(piece, address.width));
        codes.push(writer.code);
    }
    codes
}

fn store_together(function: &mut Function, members: &[(&Inst, i32)]) -> Vec<Vec<Inst>> {
    let lowest = members.iter().map(|&(_, distance)| distance).min().unwrap_or(0);
    let (mut gathered, mut bytes, mut codes) = (Operand::from(0), 0, Vec::new());
    for &(inst, distance) in members {
        let Operation::Store(address, value) = inst.op else { unreachable!("each member stores") };
        let mut writer = Writer::new(function, inst.site);
        // The mask also makes a copy, so the value's own variable may change before the store.
        let mut piece = writer.binary(BinaryOp::And, value, (1 << (8 * address.width.bytes())) - 1);
        if distance > lowest {
            piece = writer.binary(BinaryOp::Shl, piece, 8 * (distance - lowest));
        }
        gathered =
            if gathered == 0.into() { piece } else { writer.binary(BinaryOp::Or, piece, gathered) };
        bytes += address.width.bytes();
        if codes.len() + 1 == members.len() {
            assert!(bytes == 2 || bytes == 4, "the members fill a half or a word");
            let width = if bytes == 4 { Width::Word } else { Width::U16 };
            let whole = writer.beside(address, lowest - distance, width);
            writer.emit(None, Operation::Store(whole, gathered));
        }
        codes.push(writer.code);
    }
    codes
}
