//! Finds the points where registers run short, and splits the model into the parts that they tie
//! together.

use super::cut::{Energy, Pair};
use super::running_totals;
use super::stretches::{StretchId, Stretches};
use crate::support::UnionFind;
use cranelift_entity::EntityRef;
use std::ops::Range;

/// A point where more stretches want a register than can have one.
pub(crate) struct Row {
    pub capacity: usize,
    /// The point's frequency.
    pub weight: i64,
}

/// Minimise `energy`, with at most `capacity` of the flags that cover each row true.
#[derive(Default)]
pub(crate) struct Part {
    pub energy: Energy,
    pub rows: Vec<Row>,
    /// For each flag, the rows that it covers.
    pub covers: Vec<Range<usize>>,
    /// Runs of flags, and of pairs, that no pair leads out of. Each is of one variable.
    pub ranges: Vec<LiveRange>,
    pub(super) model_flags: Vec<usize>,
}

pub(crate) struct LiveRange {
    pub flags: Range<usize>,
    pub pairs: Range<usize>,
}

/// Only flags that are `free` may become true.
pub(super) fn split(
    stretches: &Stretches,
    free: &[bool],
    capacities: &[usize],
    weights: &[i64],
) -> Vec<Part> {
    let candidates = stretches.all.iter().filter(|(id, _)| free[id.resident()]);
    let points = binding_points(candidates.map(|(_, it)| it.points.clone()).collect(), capacities);
    if points.is_empty() {
        return Vec::new();
    }
    let rows_before = rank_among(&points, capacities.len());
    let covers = |flag: usize| {
        let stretch = StretchId::new(flag / 2);
        let points = &stretches.all[stretch].points;
        if flag == stretch.resident() {
            rows_before[points.start]..rows_before[points.end]
        } else {
            0..0
        }
    };

    // Flags join into live ranges by pairs, and those into parts by rows.
    let pairs = || stretches.energy.pairs.iter().filter(|pair| free[pair.set as usize]);
    let mut ranges = UnionFind::new(free.len());
    let inner = pairs().filter(|pair| free[pair.unset as usize]);
    inner.clone().for_each(|pair| ranges.union(pair.set as usize, pair.unset as usize));
    let mut rows = UnionFind::new(points.len());
    let mut a_row_of = vec![None; free.len()];
    for flag in (0..free.len()).filter(|&flag| free[flag]) {
        for row in covers(flag) {
            rows.union(*a_row_of[ranges.find(flag)].get_or_insert(row), row);
        }
    }

    let mut parts = Vec::new();
    let mut part_of_root = vec![None; points.len()];
    let mut row_places = Vec::new();
    for (row, &point) in points.iter().enumerate() {
        let part = *part_of_root[rows.find(row)].get_or_insert_with(|| {
            parts.push(Part::default());
            parts.len() - 1
        });
        row_places.push((part, parts[part].rows.len()));
        parts[part].rows.push(Row { capacity: capacities[point], weight: weights[point] });
    }

    let contested =
        (0..free.len()).filter(|&flag| free[flag]).map(|flag| (ranges.find(flag), flag));
    let mut contested: Vec<_> = contested.filter(|&(range, _)| a_row_of[range].is_some()).collect();
    contested.sort_unstable();
    let mut places = vec![None; free.len()];
    for members in contested.chunk_by(|a, b| a.0 == b.0) {
        let index = a_row_of[members[0].0].map_or(0, |row| row_places[row].0);
        let part = &mut parts[index];
        let start = part.covers.len();
        for &(_, flag) in members {
            places[flag] = Some((index, part.covers.len()));
            let first = if covers(flag).is_empty() { 0 } else { row_places[covers(flag).start].1 };
            part.covers.push(first..first + covers(flag).len());
            part.energy.unary.push(stretches.energy.unary[flag]);
            part.model_flags.push(flag);
        }
        part.ranges.push(LiveRange { flags: start..part.covers.len(), pairs: 0..0 });
    }
    for pair in pairs() {
        let Some((index, set)) = places[pair.set as usize] else { continue };
        let energy = &mut parts[index].energy;
        match places[pair.unset as usize] {
            Some((_, unset)) => {
                energy.pairs.push(Pair { set: set as u32, unset: unset as u32, ..*pair })
            }
            None => energy.unary[set] += pair.weight,
        }
    }
    for Part { energy, ranges, .. } in &mut parts {
        energy.pairs.sort_by_key(|pair| pair.set);
        let pairs_before = |flag| energy.pairs.partition_point(|pair| (pair.set as usize) < flag);
        ranges
            .iter_mut()
            .for_each(|it| it.pairs = pairs_before(it.flags.start)..pairs_before(it.flags.end));
    }
    parts
}

/// For each point, and one past the last: how many of the sorted `chosen` lie before it.
fn rank_among(chosen: &[usize], points: usize) -> Vec<usize> {
    let mut is_chosen = vec![0; points];
    chosen.iter().for_each(|&point| is_chosen[point] = 1);
    running_totals(is_chosen.into_iter())
}

/// For each point: how many spans have begun, and how many have ended, by then.
fn begun_and_ended(spans: &[Range<usize>], points: usize) -> [Vec<usize>; 2] {
    let (mut begin, mut end) = (vec![0; points + 1], vec![0; points + 1]);
    for span in spans.iter().filter(|span| !span.is_empty()) {
        begin[span.start] += 1;
        end[span.end] += 1;
    }
    [begin, end].map(|counts| running_totals(counts.into_iter()).split_off(1))
}

/// The points that too many spans cover, less those whose limit a neighbour's implies.
fn binding_points(mut spans: Vec<Range<usize>>, capacities: &[usize]) -> Vec<usize> {
    let [begun, ended] = begun_and_ended(&spans, capacities.len());
    let is_crowded = |&point: &usize| begun[point] - ended[point] > capacities[point];
    let crowded: Vec<usize> = (0..capacities.len()).filter(is_crowded).collect();

    let rank = rank_among(&crowded, capacities.len());
    spans.iter_mut().for_each(|span| *span = rank[span.start]..rank[span.end]);
    let [begun, ended] = begun_and_ended(&spans, crowded.len());
    let room = |index: usize| capacities[crowded[index]];
    let mut kept = Vec::<usize>::new();
    for next in 0..crowded.len() {
        while kept.pop_if(|last| room(next) + ended[next] - ended[*last] <= room(*last)).is_some() {
        }
        if kept.last().is_none_or(|&last| room(last) + begun[next] - begun[last] > room(next)) {
            kept.push(next);
        }
    }
    kept.into_iter().map(|index| crowded[index]).collect()
}

impl Part {
    /// What one live range adds to the energy.
    pub fn energy_of(&self, range: &LiveRange, flags: &[bool]) -> i64 {
        let unary =
            range.flags.clone().filter(|&flag| flags[flag]).map(|flag| self.energy.unary[flag]);
        let pairs =
            self.energy.pairs[range.pairs.clone()].iter().filter(|pair| pair.is_paid(flags));
        unary.chain(pairs.map(|pair| pair.weight)).sum()
    }
}
