//! Sums over ranges of ids, each in constant time.

use super::IdRange;
use cranelift_entity::{EntityRef, PrimaryMap};
use std::marker::PhantomData;

/// A number for each id, summed in advance.
pub(crate) struct PrefixSums<K> {
    /// Element n is the sum of the first n numbers.
    totals: Vec<i64>,
    ids: PhantomData<K>,
}

impl<K: EntityRef> PrefixSums<K> {
    pub fn new(numbers: impl Iterator<Item = i64>) -> Self {
        let mut totals = Vec::with_capacity(numbers.size_hint().0 + 1);
        let mut total = 0;
        totals.push(total);
        for number in numbers {
            total += number;
            totals.push(total);
        }
        Self { totals, ids: PhantomData }
    }

    /// The sum over all lower ids.
    pub fn before(&self, id: K) -> i64 {
        self.totals[id.index()]
    }

    pub fn over(&self, range: IdRange<K>) -> i64 {
        self.before(range.end) - self.before(range.start)
    }
}

/// For each of the first `count` ids, how many of the ranges include it.
pub(crate) fn coverage<K: EntityRef>(
    count: usize,
    ranges: impl Iterator<Item = IdRange<K>>,
) -> PrimaryMap<K, i64> {
    // Note where each range begins and ends, and then add up the changes.
    let mut counts = vec![0; count + 1];
    for range in ranges {
        counts[range.start.index()] += 1;
        counts[range.end.index()] -= 1;
    }
    counts.pop();
    for index in 1..count {
        counts[index] += counts[index - 1];
    }
    counts.into()
}
