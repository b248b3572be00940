//! Splits the integer program into parts that can be solved one by one.
//!
//! Pairs tie flags into *subproblems*, each of one variable. Binding points, called *rows* here as
//! in the constraint matrix, tie subproblems into *parts*.

use super::binding_points::{Selection, binding_points};
use super::program::{IntegerProgram, Limit};
use crate::support::{Flag, Flags, IdRange, Objective, Pair, UnionFind};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use std::ops::Range;

/// A binding point, numbered within its part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Row(u32);
entity_impl!(Row, "row");

/// Minimise `objective`, with no more flags true in each row than its limit allows. A part
/// numbers its own flags.
#[derive(Default)]
pub(crate) struct Part {
    pub objective: Objective,
    pub rows: PrimaryMap<Row, Limit>,
    /// For each flag, the rows that it is in.
    pub rows_of: PrimaryMap<Flag, IdRange<Row>>,
    pub subproblems: PrimaryMap<SubproblemId, Subproblem>,
    /// For each flag, its number in the whole program.
    pub(super) origins: PrimaryMap<Flag, Flag>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct SubproblemId(u32);
entity_impl!(SubproblemId);

/// Flags that no pair leads out of. Without the rows, it is a minimum cut of its own.
pub(crate) struct Subproblem {
    pub flags: IdRange<Flag>,
    /// Where its pairs are in the objective's list.
    pairs: Range<usize>,
}

impl Part {
    pub fn pairs_of(&self, subproblem: &Subproblem) -> &[Pair] {
        &self.objective.pairs[subproblem.pairs.clone()]
    }

    /// The subproblem's terms alone, with its flags numbered from zero.
    pub fn objective_of(&self, subproblem: &Subproblem) -> Objective {
        let own = |flag: Flag| Flag::new(flag.index() - subproblem.flags.start.index());
        let own_pair =
            |&Pair { set, unset, weight }| Pair { set: own(set), unset: own(unset), weight };
        Objective {
            costs: subproblem.flags.of(&self.objective.costs).to_vec().into(),
            pairs: self.pairs_of(subproblem).iter().map(own_pair).collect(),
        }
    }

    /// What one subproblem adds to the objective.
    pub fn value_of(&self, subproblem: &Subproblem, flags: &Flags) -> i64 {
        self.objective.value_of_terms(subproblem.flags, self.pairs_of(subproblem), flags)
    }
}

/// A binding point, numbered within the whole program.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Binding(u32);
entity_impl!(Binding);

#[derive(Clone, Copy, PartialEq, Eq)]
struct PartId(u32);
entity_impl!(PartId);

/// A part, and a row or a flag of it.
#[derive(Clone, Copy)]
struct InPart<K> {
    part: PartId,
    id: K,
}

/// Only the `candidates` may be true. Those that no binding point concerns are in no part.
pub(super) fn split(program: &IntegerProgram, candidates: &Flags) -> Vec<Part> {
    let spans = program.spans.iter().filter(|&(flag, _)| candidates[flag]).map(|(_, &span)| span);
    let capacities = program.limits.values().map(|limit| limit.capacity).collect();
    let points = binding_points(&spans.collect::<Vec<_>>(), &capacities);
    if points.is_empty() {
        return Vec::new();
    }
    let binding = Selection::new(points, program.limits.len());
    let mut splitter = Splitter { program, candidates, binding, parts: PrimaryMap::new() };

    let subproblems = splitter.contested_subproblems();
    let rows = splitter.add_rows(&subproblems);
    let flags = splitter.add_flags(&subproblems, &rows);
    splitter.add_pairs(&flags);
    splitter.parts.into_iter().map(|(_, part)| part).collect()
}

struct Splitter<'a> {
    program: &'a IntegerProgram,
    candidates: &'a Flags,
    binding: Selection<Binding>,
    parts: PrimaryMap<PartId, Part>,
}

/// A subproblem that spans a binding point.
struct Contested {
    flags: Vec<Flag>,
    /// Any one of its binding points.
    anchor: Binding,
}

impl Splitter<'_> {
    fn points_of(&self, flag: Flag) -> IdRange<Binding> {
        self.binding.within(self.program.spans[flag])
    }

    fn contested_subproblems(&self) -> Vec<Contested> {
        let mut connected = UnionFind::new(self.candidates.len());
        for pair in &self.program.objective.pairs {
            if self.candidates[pair.set] && self.candidates[pair.unset] {
                connected.union(pair.set, pair.unset);
            }
        }
        let candidates = self.candidates.keys().filter(|&flag| self.candidates[flag]);
        let mut by_root: Vec<(Flag, Flag)> =
            candidates.map(|it| (connected.find(it), it)).collect();
        by_root.sort_unstable();

        let mut contested = Vec::new();
        for members in by_root.chunk_by(|(a, _), (b, _)| a == b) {
            let flags = members.iter().map(|&(_, flag)| flag);
            if let Some(anchor) = flags.clone().find_map(|flag| self.points_of(flag).next()) {
                contested.push(Contested { flags: flags.collect(), anchor });
            }
        }
        contested
    }

    /// Makes the parts: two binding points are in one part if a subproblem spans both.
    fn add_rows(&mut self, subproblems: &[Contested]) -> PrimaryMap<Binding, InPart<Row>> {
        let mut connected = UnionFind::new(self.binding.points.len());
        for subproblem in subproblems {
            for point in subproblem.flags.iter().flat_map(|&flag| self.points_of(flag)) {
                connected.union(subproblem.anchor, point);
            }
        }
        let mut part_of_root = SecondaryMap::<Binding, Option<PartId>>::new();
        let mut rows = PrimaryMap::new();
        for (binding, &point) in &self.binding.points {
            let root = connected.find(binding);
            let part = *part_of_root[root].get_or_insert_with(|| self.parts.push(Part::default()));
            rows.push(InPart { part, id: self.parts[part].rows.push(self.program.limits[point]) });
        }
        rows
    }

    /// Puts each subproblem in the part of its binding points, and says where each flag went.
    fn add_flags(
        &mut self,
        subproblems: &[Contested],
        rows: &PrimaryMap<Binding, InPart<Row>>,
    ) -> SecondaryMap<Flag, Option<InPart<Flag>>> {
        let mut placed = SecondaryMap::with_capacity(self.candidates.len());
        for subproblem in subproblems {
            let id = rows[subproblem.anchor].part;
            let first = self.parts[id].origins.next_key();
            for &flag in &subproblem.flags {
                // Its binding points are consecutive and all in this part, so its rows are too.
                let points = self.points_of(flag);
                let own_rows = if points.is_empty() {
                    IdRange::none()
                } else {
                    let start = rows[points.start].id;
                    IdRange::new(start, Row::new(start.index() + points.len()))
                };
                let part = &mut self.parts[id];
                part.rows_of.push(own_rows);
                part.objective.costs.push(self.program.objective.costs[flag]);
                placed[flag] = Some(InPart { part: id, id: part.origins.push(flag) });
            }
            let part = &mut self.parts[id];
            let flags = IdRange::new(first, part.origins.next_key());
            part.subproblems.push(Subproblem { flags, pairs: 0..0 });
        }
        placed
    }

    fn add_pairs(&mut self, placed: &SecondaryMap<Flag, Option<InPart<Flag>>>) {
        for pair in &self.program.objective.pairs {
            let Some(set) = placed[pair.set] else { continue };
            let objective = &mut self.parts[set.part].objective;
            match placed[pair.unset] {
                Some(unset) => objective.pairs.push(Pair { set: set.id, unset: unset.id, ..*pair }),
                // The other flag is no candidate, so the pair is paid whenever this one is true.
                None => objective.costs[set.id] += pair.weight,
            }
        }
        // Sorting brings each subproblem's pairs together.
        for Part { objective, subproblems, .. } in self.parts.values_mut() {
            objective.pairs.sort_by_key(|pair| pair.set);
            let pairs_before = |flag| objective.pairs.partition_point(|pair| pair.set < flag);
            for subproblem in subproblems.values_mut() {
                subproblem.pairs =
                    pairs_before(subproblem.flags.start)..pairs_before(subproblem.flags.end);
            }
        }
    }
}
