//! Finds the points whose limits matter. Most have registers to spare, and of the rest, most have
//! a limit that follows from a neighbour's.

use super::program::Point;
use crate::support::{IdRange, PrefixSums, coverage};
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};

/// Some of the points, numbered in order by an id of their own.
pub(super) struct Selection<K: EntityRef> {
    pub points: PrimaryMap<K, Point>,
    is_selected: PrefixSums<Point>,
}

impl<K: EntityRef> Selection<K> {
    /// `points` ascend, and there are `total` to choose from.
    pub fn new(points: Vec<Point>, total: usize) -> Self {
        let mut is_selected = vec![0; total];
        for point in &points {
            is_selected[point.index()] = 1;
        }
        Self { points: points.into(), is_selected: PrefixSums::new(is_selected.into_iter()) }
    }

    /// Those that lie in the span.
    pub fn within(&self, span: IdRange<Point>) -> IdRange<K> {
        let id_at = |point| K::new(self.is_selected.before(point) as usize);
        IdRange::new(id_at(span.start), id_at(span.end))
    }
}

/// A point that more spans cover than it has room for.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Crowded(u32);
entity_impl!(Crowded);

/// A choice of spans that fits at these points fits everywhere. They ascend.
pub(super) fn binding_points(
    spans: &[IdRange<Point>],
    capacities: &PrimaryMap<Point, usize>,
) -> Vec<Point> {
    // A point with room for all of its spans restricts nothing.
    let demand = coverage(capacities.len(), spans.iter().copied());
    let is_crowded = |&point: &Point| demand[point] as usize > capacities[point];
    let crowded = Selection::new(capacities.keys().filter(is_crowded).collect(), capacities.len());
    let limits = Limits::new(&crowded, spans, capacities);

    // Go from left to right, and keep only limits that their neighbours do not imply.
    let mut kept = Vec::<Crowded>::new();
    for next in crowded.points.keys() {
        while let Some(&last) = kept.last()
            && limits.later_implies_earlier(last, next)
        {
            kept.pop();
        }
        if !kept.last().is_some_and(|&last| limits.earlier_implies_later(last, next)) {
            kept.push(next);
        }
    }
    kept.into_iter().map(|id| crowded.points[id]).collect()
}

/// The crowded points, with what it takes to compare two of them.
struct Limits {
    capacities: PrimaryMap<Crowded, i64>,
    /// How many spans have each as their first crowded point, and as their last.
    firsts: PrefixSums<Crowded>,
    lasts: PrefixSums<Crowded>,
}

impl Limits {
    fn new(
        crowded: &Selection<Crowded>,
        spans: &[IdRange<Point>],
        capacities: &PrimaryMap<Point, usize>,
    ) -> Self {
        let (mut firsts, mut lasts) =
            (vec![0; crowded.points.len()], vec![0; crowded.points.len()]);
        for span in spans.iter().map(|&span| crowded.within(span)).filter(|it| !it.is_empty()) {
            firsts[span.start.index()] += 1;
            lasts[span.end.index() - 1] += 1;
        }
        Self {
            capacities: crowded.points.values().map(|&point| capacities[point] as i64).collect(),
            firsts: PrefixSums::new(firsts.into_iter()),
            lasts: PrefixSums::new(lasts.into_iter()),
        }
    }

    /// A span at `earlier` either reaches `later`, where at most its capacity are chosen, or ends
    /// on the way. If even all of those together fit at `earlier`, its limit adds nothing.
    fn later_implies_earlier(&self, earlier: Crowded, later: Crowded) -> bool {
        let ending = self.lasts.over(IdRange::new(earlier, later));
        self.capacities[later] + ending <= self.capacities[earlier]
    }

    /// Likewise, a span at `later` either comes from `earlier` or begins on the way.
    fn earlier_implies_later(&self, earlier: Crowded, later: Crowded) -> bool {
        let following = |id: Crowded| Crowded::new(id.index() + 1);
        let beginning = self.firsts.over(IdRange::new(following(earlier), following(later)));
        self.capacities[earlier] + beginning <= self.capacities[later]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::ops::Range;

    fn binding(spans: &[Range<usize>], capacities: &[usize]) -> Vec<usize> {
        let span = |it: &Range<usize>| IdRange::new(Point::new(it.start), Point::new(it.end));
        let spans: Vec<_> = spans.iter().map(span).collect();
        binding_points(&spans, &capacities.to_vec().into()).into_iter().map(Point::index).collect()
    }

    /// ```text
    /// point     0 1 2 3 4 5
    /// a         a a a a a a
    /// b, e        b b b e e
    /// c, d          c   d d
    /// ```
    #[test]
    fn only_the_peaks_bind() {
        let spans = [0..6, 1..4, 2..3, 4..6, 4..6];
        assert_eq!(binding(&spans, &[3; 6]), []);
        // Points 4 and 5 have the same spans, so one of them is enough.
        assert_eq!(binding(&spans, &[2; 6]), [2, 5]);
        // Points 1 and 3 are crowded too, but their spans are all at point 2.
        assert_eq!(binding(&spans, &[1; 6]), [2, 5]);
        // With one register fewer at point 3, its limit leaves room for `c` at point 2.
        assert_eq!(binding(&spans, &[2, 2, 2, 1, 2, 2]), [3, 5]);
    }

    #[test]
    fn whatever_fits_at_the_binding_points_fits_everywhere() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let span = |_| {
                let start = rng.usize(..8);
                start..rng.usize(start..=8)
            };
            let spans: Vec<Range<usize>> = (0..7).map(span).collect();
            let capacities: Vec<usize> = (0..8).map(|_| rng.usize(..4)).collect();
            let binding = binding(&spans, &capacities);
            for chosen in 0..1 << spans.len() {
                let fits = |point: usize| {
                    let is_here = |&it: &usize| chosen >> it & 1 == 1 && spans[it].contains(&point);
                    (0..spans.len()).filter(is_here).count() <= capacities[point]
                };
                assert_eq!(binding.iter().copied().all(fits), (0..8).all(fits));
            }
        }
    }
}
