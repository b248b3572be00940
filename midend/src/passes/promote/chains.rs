//! Groups a function's accesses into chains of places.

use super::code::{Access, Code};
use super::formulas::{Formulas, Sum};
use crate::analysis::Flow;
use crate::support::UnionFind;
use crate::tac::{Class, Site, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;
use std::collections::{BTreeMap, BTreeSet};

/// A value is carried for at most so many steps before it is used again.
const MAX_CARRY: usize = 3;
const MAX_MEMBERS: usize = 12;
/// Only so many of the places whose addresses have one variable are linked through it.
const MAX_PLACES_PER_VARIABLE: usize = 64;

/// Which places are put in one chain.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::passes) enum Links {
    /// Those a constant apart, as `a[i]` and `a[i + 1]` are when `i` is stepped.
    Steps,
    /// Others too, as `a[i]` and `a[j]` after `i = j`. Those may overlap, so their stores stay.
    Copies,
}

/// One place.
#[derive(Clone)]
pub(super) struct Member {
    /// An access to it, from which others can be made.
    pub model: Access,
    pub site: Site,
    /// The variables that the model's formula reads.
    pub leaves: SmallVec<[Var; 4]>,
    /// The block of each access, as its place in the linear order.
    pub blocks: Vec<usize>,
    /// How often the accesses run.
    weight: f64,
}

/// Places of one width, which assignments turn into each other.
pub(super) struct Chain {
    pub members: Vec<Member>,
}

impl Chain {
    pub fn class(&self) -> Class {
        self.members[0].model.address.width.class()
    }

    /// Which member starts at this byte.
    pub fn member_at(&self, first_byte: &Sum) -> Option<usize> {
        self.members.iter().position(|member| member.model.first_byte == *first_byte)
    }

    /// Which member an access is to.
    pub fn member_of(&self, access: &Access) -> Option<usize> {
        let width = access.address.width;
        let is_alike = width.class() == self.class()
            && width.bytes() == self.members[0].model.address.width.bytes();
        self.member_at(&access.first_byte).filter(|_| is_alike && !access.address.is_volatile)
    }

    fn has_copies(&self) -> bool {
        self.members
            .iter()
            .any(|it| it.model.first_byte.terms != self.members[0].model.first_byte.terms)
    }

    fn weight(&self) -> f64 {
        self.members.iter().map(|member| member.weight).sum()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct PlaceId(u32);
entity_impl!(PlaceId);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    first_byte: Sum,
    class: Class,
    bytes: i32,
}

impl Key {
    fn of(access: &Access) -> Self {
        let width = access.address.width;
        Self { first_byte: access.first_byte.clone(), class: width.class(), bytes: width.bytes() }
    }
}

struct Places<'a> {
    formulas: &'a Formulas,
    all: PrimaryMap<PlaceId, Member>,
    ids: BTreeMap<Key, PlaceId>,
    chains: UnionFind<PlaceId>,
    /// For the root of each chain, how many members it has beside itself.
    others: SecondaryMap<PlaceId, usize>,
}

/// The heaviest first.
pub(super) fn find(code: &Code, flow: &Flow, links: Links) -> Vec<Chain> {
    let mut places = Places {
        formulas: &code.formulas,
        all: PrimaryMap::new(),
        ids: BTreeMap::new(),
        chains: UnionFind::new(0),
        others: SecondaryMap::new(),
    };
    places.add_accesses(code, flow);

    let mut places_with = SecondaryMap::<Var, Vec<PlaceId>>::new();
    for (id, member) in &places.all {
        for var in member.model.first_byte.variables() {
            places_with[var].push(id);
        }
    }
    let substitutions: BTreeSet<&[(Var, Sum)]> =
        code.blocks.values().flatten().map(|it| &it.substitution[..]).collect();
    for substitution in substitutions {
        for (var, _) in substitution {
            for &id in places_with[*var].iter().take(MAX_PLACES_PER_VARIABLE) {
                places.link(id, substitution, links);
            }
        }
    }

    let mut members = SecondaryMap::<PlaceId, Vec<Member>>::new();
    for (id, member) in places.all {
        members[places.chains.find(id)].push(member);
    }
    let lists = members.values_mut().map(std::mem::take).filter(|list| !list.is_empty());
    let mut chains: Vec<Chain> = lists.map(|members| Chain { members }).collect();
    // The other chains have been through a round of their own.
    chains.retain(|chain| links == Links::Steps || chain.has_copies());
    chains.sort_by(|a, b| b.weight().total_cmp(&a.weight()));
    chains
}

impl Places<'_> {
    fn add(&mut self, member: Member) -> PlaceId {
        *self.ids.entry(Key::of(&member.model)).or_insert_with(|| {
            self.chains.push();
            self.all.push(member)
        })
    }

    fn add_accesses(&mut self, code: &Code, flow: &Flow) {
        for (block, items) in &code.blocks {
            for item in items {
                let Some(access) = item.access.as_ref().filter(|it| !it.address.is_volatile) else {
                    continue;
                };
                // A variable that cancels out of the address need not have a value where others do.
                let leaves = access.index.map_or(&[][..], |id| self.formulas.leaves(id));
                let sum = &access.first_byte;
                if !leaves.iter().all(|&leaf| {
                    sum.variables().chain(self.formulas.hidden_in(sum)).any(|it| it == leaf)
                }) {
                    continue;
                }
                let (model, site) = (access.clone(), item.inst.site);
                let id = self.add(Member {
                    model,
                    site,
                    leaves: leaves.into(),
                    blocks: Vec::new(),
                    weight: 0.0,
                });
                self.all[id].blocks.push(flow.loops.place(block));
                self.all[id].weight += flow.frequency(block);
            }
        }
    }

    /// Links a place to the one that it was before the substitution, if that is accessed.
    fn link(&mut self, id: PlaceId, substitution: &[(Var, Sum)], links: Links) {
        let key = Key::of(&self.all[id].model);
        let Some(former) = self.formulas.substitute(&key.first_byte, substitution) else { return };
        if former.terms != key.first_byte.terms {
            if let Some(&other) =
                self.ids.get(&Key { first_byte: former, ..key }).filter(|_| links == Links::Copies)
            {
                self.join(id, other);
            }
            return;
        }

        // A step. The places that a value passes through on its way are members too.
        let shift = former.constant.wrapping_sub(key.first_byte.constant);
        if shift % key.bytes != 0 {
            return;
        }
        let after = |steps: usize| self.all[id].model.displaced(shift.wrapping_mul(steps as i32));
        let mut path: Vec<Access> = (1..=MAX_CARRY).map(after).collect();
        let Some(last) = path.iter().position(|access| self.ids.contains_key(&Key::of(access)))
        else {
            return;
        };
        path.truncate(last + 1);
        for model in path {
            let other =
                self.add(Member { model, blocks: Vec::new(), weight: 0.0, ..self.all[id].clone() });
            self.join(id, other);
        }
    }

    fn join(&mut self, a: PlaceId, b: PlaceId) {
        let (a, b) = (self.chains.find(a), self.chains.find(b));
        let others = self.others[a] + self.others[b] + 1;
        if a != b && others < MAX_MEMBERS {
            self.chains.union(a, b);
            self.others[a] = others;
        }
    }
}
