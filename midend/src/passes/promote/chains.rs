//! Groups a function's accesses into chains of places, and finds where each chain matters.

use super::code::{Access, Code, Item};
use super::formulas::{Term, Terms};
use crate::analysis::{Flow, Liveness};
use crate::tac::{Block, Class, Function, Site, Var};
use smallvec::SmallVec;
use std::collections::{BTreeMap, BTreeSet};

/// A value is carried for at most so many steps before it is used again.
const MAX_CARRY: i32 = 3;
const MAX_MEMBERS: usize = 12;

/// Places whose addresses differ only by constants, and that steps turn into each other.
pub(super) struct Chain {
    /// One of the accesses. Each member's address is this one's, plus a multiple of its width.
    pub model: Access,
    pub site: Site,
    /// The variables that the model's formula reads.
    pub leaves: SmallVec<[Var; 4]>,
    /// The constant in each member's address. Ascending.
    pub members: Vec<i32>,
    /// The block of each access, as its place in the linear order. Ascending.
    pub blocks: Vec<usize>,
    /// How often the accesses run.
    pub weight: f64,
}

impl Chain {
    pub fn class(&self) -> Class {
        self.model.address.width.class()
    }

    /// Which member an access is to.
    pub fn member_of(&self, access: &Access) -> Option<usize> {
        let (own, other) = (&self.model.address, &access.address);
        let is_alike = access.first_byte.terms == self.model.first_byte.terms
            && (own.width.bytes(), own.width.class()) == (other.width.bytes(), other.width.class());
        self.members
            .binary_search(&access.first_byte.constant)
            .ok()
            .filter(|_| is_alike && !other.is_volatile)
    }

    /// Which member this one's place was, before its address moved on by `shift`.
    pub fn former(&self, member: usize, shift: i32) -> Option<usize> {
        self.members.binary_search(&self.members[member].wrapping_add(shift)).ok()
    }

    /// How many bytes further on each address is after this instruction, if it steps a leaf.
    pub fn shift(&self, code: &Code, item: &Item) -> Option<i32> {
        Some(stride(code, &self.model.first_byte.terms, item.inst.dst?)?.wrapping_mul(item.step?))
    }
}

/// The factor of a variable that the terms have only by itself.
fn stride(code: &Code, terms: &Terms, var: Var) -> Option<i32> {
    let mut stride = None;
    for &(term, factor) in terms {
        match term {
            Term::Var(own) if own == var => stride = Some(factor),
            Term::Opaque(formula) if code.formulas.leaves(formula).contains(&var) => return None,
            _ => {}
        }
    }
    stride
}

/// Accesses can share a chain only if they agree in this.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Family {
    terms: Terms,
    class: Class,
    bytes: i32,
    /// Of the constant, modulo `bytes`. So no two of a family's places overlap.
    remainder: i32,
}

/// A family's accesses by their constants, each with its block.
type Accesses<'a> = BTreeMap<i32, Vec<(Block, &'a Item)>>;

/// The heaviest first.
pub(super) fn find(code: &Code, flow: &Flow) -> Vec<Chain> {
    let mut families = BTreeMap::<Family, Accesses>::new();
    let mut steps = BTreeMap::<Var, BTreeSet<i32>>::new();
    for (block, items) in &code.blocks {
        for item in items {
            if let Some((var, step)) = item.inst.dst.zip(item.step) {
                steps.entry(var).or_default().insert(step);
            }
            if let Some(Access { address, first_byte, .. }) = &item.access
                && !address.is_volatile
            {
                let (class, bytes) = (address.width.class(), address.width.bytes());
                let (terms, remainder) =
                    (first_byte.terms.clone(), first_byte.constant.rem_euclid(bytes));
                let family = families.entry(Family { terms, class, bytes, remainder }).or_default();
                family.entry(first_byte.constant).or_default().push((block, item));
            }
        }
    }

    let mut chains = Vec::new();
    for (family, mut accesses) in families {
        // By how much a step can move the family's addresses.
        let mut shifts = Vec::new();
        for &(term, _) in &family.terms {
            if let Term::Var(var) = term
                && let Some((stride, steps)) = stride(code, &family.terms, var).zip(steps.get(&var))
            {
                shifts.extend(steps.iter().map(|step| step.wrapping_mul(stride)));
            }
        }
        shifts.retain(|&shift| shift != 0 && shift % family.bytes == 0);
        while let Some((&first, _)) = accesses.first_key_value() {
            let members = connected(first, &shifts, &accesses);
            let own: Vec<_> =
                members.iter().filter_map(|it| accesses.remove(it)).flatten().collect();
            chains.push(chain(code, flow, members, &own));
        }
    }
    chains.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    chains
}

/// The constants that a few shifts lead to from `first`, either way, with those on the way.
fn connected(first: i32, shifts: &[i32], accesses: &Accesses) -> Vec<i32> {
    let (mut members, mut pending) = (BTreeSet::from([first]), vec![first]);
    while let Some(from) = pending.pop() {
        for shift in shifts.iter().flat_map(|&shift| [shift, shift.wrapping_neg()]) {
            let after = |steps: i32| from.wrapping_add(shift.wrapping_mul(steps));
            let Some(steps) = (1..=MAX_CARRY).find(|&steps| accesses.contains_key(&after(steps)))
            else {
                continue;
            };
            if !members.contains(&after(steps)) && members.len() + steps as usize <= MAX_MEMBERS {
                members.extend((1..=steps).map(after));
                pending.push(after(steps));
            }
        }
    }
    members.into_iter().collect()
}

fn chain(code: &Code, flow: &Flow, members: Vec<i32>, accesses: &[(Block, &Item)]) -> Chain {
    // The formula with the fewest variables is the one least often spoilt.
    let access = |item: &Item| item.access.clone().expect("it is a load or a store");
    let leaves = |item: &Item| access(item).index.map_or(&[][..], |id| code.formulas.leaves(id));
    let &(_, model) =
        accesses.iter().min_by_key(|(_, item)| leaves(item).len()).expect("there is one");
    let mut blocks: Vec<usize> =
        accesses.iter().map(|&(block, _)| flow.loops.place(block)).collect();
    blocks.sort_unstable();
    let weight = accesses.iter().map(|&(block, _)| flow.frequency(block)).sum();
    Chain {
        model: access(model),
        site: model.inst.site,
        leaves: leaves(model).into(),
        members,
        blocks,
        weight,
    }
}

/// The blocks in which a chain's values may be in variables: a stretch of the linear order.
pub(super) struct Region<'a> {
    flow: &'a Flow,
    start: usize,
    pub blocks: &'a [Block],
}

impl<'a> Region<'a> {
    /// From the first access to the last, with each loop around them that a value could go round.
    /// `None` if there is one access and no such loop.
    pub fn new(
        chain: &Chain,
        function: &Function,
        flow: &'a Flow,
        liveness: &Liveness,
    ) -> Option<Self> {
        let (loops, order) = (&flow.loops, flow.loops.linear_order());
        let (mut start, mut end) = (chain.blocks[0], chain.blocks[chain.blocks.len() - 1] + 1);
        let mut has_loop = false;
        for id in chain.blocks.iter().flat_map(|&place| loops.around(order[place])) {
            let header = loops.get(id).header;
            let has_value =
                |&var: &Var| function.vars[var].home.is_some() || liveness.is_live_in(header, var);
            if chain.leaves.iter().all(has_value) {
                start = start.min(loops.place(header));
                end = end.max(loops.place(header) + loops.blocks(id).len());
                has_loop = true;
            }
        }
        (has_loop || chain.blocks.len() > 1).then(|| Self {
            flow,
            start,
            blocks: &order[start..end],
        })
    }

    /// The block's place in the region, if it is there.
    pub fn place(&self, block: Block) -> Option<usize> {
        self.flow.loops.place(block).checked_sub(self.start).filter(|&it| it < self.blocks.len())
    }

    /// Every edge with an end in the region.
    pub fn edges(&self) -> Vec<(Block, Block)> {
        let (cfg, mut edges) = (&self.flow.cfg, Vec::new());
        for &block in self.blocks {
            let from_outside =
                cfg.predecessors(block).iter().filter(|&&from| self.place(from).is_none());
            edges.extend(from_outside.map(|&from| (from, block)));
            edges.extend(cfg.successors(block).iter().map(|&to| (block, to)));
        }
        edges
    }
}
