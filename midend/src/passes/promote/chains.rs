//! Groups a function's accesses into places, and the places into chains: those that assignments
//! turn into each other.

use super::code::{Code, Reference};
use super::formulas::{Formulas, Sum, Term};
use super::members::{MemberId, MemberSet};
use super::spans::Span;
use crate::analysis::Flow;
use crate::support::UnionFind;
use crate::tac::{Address, Class, Site, Var, Width};
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;
use std::collections::{BTreeMap, BTreeSet};

/// A block with this share of its loop's iterations is taken to run on them all.
const EVERY_TIME: f64 = 0.8;
/// A value is carried for at most so many steps before it is used again.
const MAX_CARRY: usize = 3;
const MAX_MEMBERS: usize = 12;
const _: () = assert!(MAX_MEMBERS <= MemberSet::CAPACITY);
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
    /// A reference to it, from which others can be made.
    pub model: Reference,
    pub site: Site,
    /// The variables that the model's formula reads.
    pub leaves: SmallVec<[Var; 4]>,
    /// The block of each access, as its position in the linear order.
    pub blocks: Vec<usize>,
    /// How often the accesses run.
    weight: f64,
}

/// Places of one width, which assignments turn into each other.
pub(super) struct Chain {
    pub members: PrimaryMap<MemberId, Member>,
}

impl Chain {
    /// Whether it has accesses in loops, and each of those is on only some of its loop's paths.
    /// Then it may never be accessed at all, and what it gains is a guess.
    pub fn may_be_skipped(&self, flow: &Flow) -> bool {
        let mut is_in_a_loop = false;
        for &place in self.members.values().flat_map(|member| &member.blocks) {
            let block = flow.loops.linear_order()[place];
            let Some(id) = flow.loops.innermost(block) else { continue };
            if flow.frequency(block) >= EVERY_TIME * flow.frequency(flow.loops.get(id).header) {
                return false;
            }
            is_in_a_loop = true;
        }
        is_in_a_loop
    }

    /// The members differ at most in whether they are signed, so any of them can say.
    pub fn width(&self) -> Width {
        self.first().model.address.width
    }

    pub fn class(&self) -> Class {
        self.width().class()
    }

    fn first(&self) -> &Member {
        self.members.values().next().expect("a chain has a member")
    }

    pub fn members_where(&self, test: impl Fn(&Member) -> bool) -> MemberSet {
        let mut set = MemberSet::EMPTY;
        for (id, member) in &self.members {
            if test(member) {
                set.insert(id);
            }
        }
        set
    }

    /// Which member starts at this byte.
    pub fn member_at(&self, first_byte: &Sum) -> Option<MemberId> {
        self.members.keys().find(|&id| self.members[id].model.first_byte == *first_byte)
    }

    /// Which member a reference is to.
    pub fn member_of(&self, reference: &Reference) -> Option<MemberId> {
        let Address { width, is_volatile, .. } = reference.address;
        if is_volatile || width.class() != self.class() || width.bytes() != self.width().bytes() {
            return None;
        }
        self.member_at(&reference.first_byte)
    }

    /// Whether some of its members are more than a constant apart.
    fn has_copies(&self) -> bool {
        let terms = &self.first().model.first_byte.terms;
        self.members.values().any(|member| member.model.first_byte.terms != *terms)
    }

    fn weight(&self) -> f64 {
        self.members.values().map(|member| member.weight).sum()
    }
}

/// One of all the function's places.
#[derive(Clone, Copy, PartialEq, Eq)]
struct PlaceId(u32);
entity_impl!(PlaceId);

/// What makes two references the same place.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    first_byte: Sum,
    class: Class,
    bytes: i32,
}

impl Key {
    fn of(reference: &Reference) -> Self {
        let width = reference.address.width;
        Self {
            first_byte: reference.first_byte.clone(),
            class: width.class(),
            bytes: width.bytes(),
        }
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
    places.link_all(code, links);
    let mut chains = places.into_chains();
    // The other chains have been through a round of their own.
    chains.retain(|chain| links == Links::Steps || chain.has_copies());
    chains.sort_by(|a, b| b.weight().total_cmp(&a.weight()));
    chains
}

/// A value that is carried is in the place of one member after another. So a span holds for it only if
/// they all have it, and no assignment can move it.
fn keep_only_a_common_span(members: &mut [Member]) {
    let first = &members[0].model.span;
    let is_fixed =
        |span: &Span| span.least.terms.iter().all(|(term, _)| matches!(term, Term::Start(..)));
    let is_common = members.iter().all(|member| member.model.span == *first);
    if members.len() > 1 && !(is_common && first.as_ref().is_some_and(is_fixed)) {
        for member in members {
            member.model.span = None;
        }
    }
}

impl Places<'_> {
    fn add(&mut self, member: Member) -> PlaceId {
        *self.ids.entry(Key::of(&member.model)).or_insert_with(|| {
            self.chains.push();
            self.all.push(member)
        })
    }

    /// Makes each place that is accessed a chain of its own.
    fn add_accesses(&mut self, code: &Code, flow: &Flow) {
        let mut passed_over = Vec::new();
        for (block, items) in &code.blocks {
            for item in items {
                let Some(reference) = &item.reference else { continue };
                // A variable that cancels out of the address need not have a value where others do.
                let leaves = reference.index.map_or(&[][..], |id| self.formulas.leaves(id));
                let sum = &reference.first_byte;
                let is_in_sum = |&leaf: &Var| {
                    sum.variables().chain(self.formulas.hidden_in(sum)).any(|it| it == leaf)
                };
                if reference.address.is_volatile || !leaves.iter().all(is_in_sum) {
                    passed_over.push(Key::of(reference));
                    continue;
                }
                let id = self.add(Member {
                    model: reference.clone(),
                    site: item.inst.site,
                    leaves: leaves.into(),
                    blocks: Vec::new(),
                    weight: 0.0,
                });
                // A place has a span only if each access to it has that one.
                if self.all[id].model.span != reference.span {
                    self.all[id].model.span = None;
                }
                self.all[id].blocks.push(flow.loops.place(block));
                self.all[id].weight += flow.frequency(block);
            }
        }
        for key in passed_over {
            if let Some(&id) = self.ids.get(&key) {
                self.all[id].model.span = None;
            }
        }
    }

    /// Tries each of the code's substitutions on the places whose addresses it changes.
    fn link_all(&mut self, code: &Code, links: Links) {
        let mut places_with = SecondaryMap::<Var, Vec<PlaceId>>::new();
        for (id, member) in &self.all {
            for var in member.model.first_byte.variables() {
                places_with[var].push(id);
            }
        }
        let substitutions: BTreeSet<&[(Var, Sum)]> =
            code.blocks.values().flatten().map(|it| &it.substitution[..]).collect();
        for substitution in substitutions {
            for (var, _) in substitution {
                for &id in places_with[*var].iter().take(MAX_PLACES_PER_VARIABLE) {
                    self.link(id, substitution, links);
                }
            }
        }
    }

    /// Links a place to the one that it was before the substitution, if that is accessed.
    fn link(&mut self, id: PlaceId, substitution: &[(Var, Sum)], links: Links) {
        let key = Key::of(&self.all[id].model);
        let Some(former) = self.formulas.substitute(&key.first_byte, substitution) else { return };
        // A copy, as of `j` to `i`.
        if former.terms != key.first_byte.terms {
            if links == Links::Copies
                && let Some(&other) = self.ids.get(&Key { first_byte: former, ..key })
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
        let mut path: Vec<Reference> = (1..=MAX_CARRY).map(after).collect();
        let Some(last) = path.iter().position(|it| self.ids.contains_key(&Key::of(it))) else {
            return;
        };
        path.truncate(last + 1);
        for mut model in path {
            // Nothing is known of a place that a value only passes through.
            model.span = None;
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

    fn into_chains(mut self) -> Vec<Chain> {
        let mut members_by_root = SecondaryMap::<PlaceId, Vec<Member>>::new();
        for (id, member) in self.all {
            members_by_root[self.chains.find(id)].push(member);
        }
        let mut chains = Vec::new();
        for members in members_by_root.values_mut() {
            assert!(members.len() <= MAX_MEMBERS, "`join` keeps a chain within a `MemberSet`");
            if !members.is_empty() {
                keep_only_a_common_span(members);
                chains.push(Chain { members: std::mem::take(members).into() });
            }
        }
        chains
    }
}
