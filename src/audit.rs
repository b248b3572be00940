//! A net under the counts and the proof.
//!
//! Runs of one program at one K do the same work, `optimal` predicts its own count, and no built-in
//! allocator is below its bound. If the counts say otherwise, quadc says so and claims nothing.

use crate::compile::Optimum;
use crate::counts::Counts;
use crate::registry::is_built_in;

/// What one allocator's run came to.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub allocator: &'a str,
    pub counts: Counts,
    pub optimum: Option<Optimum>,
}

/// What is amiss among the runs of one program at one K, if anything is.
pub(crate) fn contradiction(entries: &[Entry]) -> Option<String> {
    let finding = unequal_work(entries).or_else(|| false_claim(entries))?;
    Some(format!("{finding}; so nothing is proven"))
}

fn unequal_work(entries: &[Entry]) -> Option<String> {
    let work = |entry: &Entry| entry.counts.by_kind.program;
    let first = entries.first()?;
    let other = entries.iter().find(|entry| work(entry) != work(first))?;
    Some(format!(
        "the runs do not do the same work: `program` traffic is {} under `{}` and {} under `{}`, \
         as when a program reads outside its objects",
        work(first).traffic(),
        first.allocator,
        work(other).traffic(),
        other.allocator
    ))
}

fn false_claim(entries: &[Entry]) -> Option<String> {
    for claimant in entries {
        let Some(optimum) = claimant.optimum else { continue };
        if let Some(finding) = optimum.misprediction(claimant.counts) {
            return Some(finding);
        }
        // An outside allocator may go lower by means that the model leaves out.
        for entry in entries.iter().filter(|entry| is_built_in(entry.allocator)) {
            let traffic = entry.counts.allocator_traffic;
            if traffic < optimum.lower_bound {
                return Some(format!(
                    "`{}` has allocator traffic {traffic}, below the bound of {} from `{}`",
                    entry.allocator, optimum.lower_bound, claimant.allocator
                ));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROVEN: Optimum = Optimum {
        predicted: 20,
        lower_bound: 20,
        proven: true,
        profile_trapped: false,
        contradicted: false,
    };

    fn entry(allocator: &str, own_loads: u64, allocator_traffic: u64) -> Entry<'_> {
        let mut counts = Counts { allocator_traffic, ..Counts::default() };
        counts.by_kind.program.loads = own_loads;
        Entry { allocator, counts, optimum: (allocator == "optimal").then_some(PROVEN) }
    }

    #[track_caller]
    fn assert_finds(entries: &[Entry], fragment: &str) {
        let finding = contradiction(entries).unwrap();
        assert!(finding.contains(fragment), "{finding}");
    }

    #[test]
    fn each_of_the_three_checks_can_fail() {
        let optimal = entry("optimal", 5, 20);
        assert_eq!(contradiction(&[entry("color", 5, 20), optimal]), None);
        assert_finds(&[entry("color", 6, 20), optimal], "6 under `color` and 5 under `optimal`");
        assert_finds(&[entry("optimal", 5, 21)], "predicted 20, but the count is 21");
        assert_finds(&[entry("color", 5, 19), optimal], "19, below the bound of 20");
    }

    #[test]
    fn an_outside_allocator_may_be_below_the_bound() {
        assert_eq!(contradiction(&[entry("mine", 5, 19), entry("optimal", 5, 20)]), None);
    }
}
