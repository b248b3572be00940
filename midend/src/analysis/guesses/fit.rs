//! Finds the chances that best explain some profiles. Since odds multiply, that is a logistic
//! regression with one coefficient for each rule (compare Calder et al., TOPLAS 1997).

use super::evidence::{Evidence, chance_of_log_odds, gather};
use super::rules::Rule;
use crate::analysis::{Cfg, Frequencies, Loops};
use crate::tac::{FuncId, Module};
use cranelift_entity::PrimaryMap;
use strum::{EnumCount, IntoEnumIterator};

/// Each sweep takes one Newton step for each rule in turn. They settle long before so many.
const SWEEPS: usize = 100;
/// How strongly a rule is drawn to even odds. It settles those with little evidence.
const DOUBT: f64 = 0.01;

/// One branch that ran.
pub struct Sample {
    pub evidence: Evidence,
    /// The part of its runs that took the first target.
    pub share: f64,
    pub weight: f64,
}

/// A program's branches, by a profile of it. It may have no critical edge.
///
/// A branch that runs often matters more, but one hot loop should not outvote a whole program. So a
/// branch weighs as the square root of its runs, and a program as that of its number of branches.
pub fn samples(module: &Module, profile: &PrimaryMap<FuncId, Frequencies>) -> Vec<Sample> {
    let mut samples = Vec::new();
    for (id, function) in &module.functions {
        let cfg = Cfg::new(function);
        cfg.assert_no_critical_edges();
        for (block, evidence) in gather(function, &cfg, &Loops::new(&cfg)) {
            let [first, second] = [0, 1].map(|side| profile[id].at(cfg.successors(block)[side], 0));
            let runs = first + second;
            if runs > 0.0 && !evidence.votes.is_empty() {
                samples.push(Sample { evidence, share: first / runs, weight: runs.sqrt() });
            }
        }
    }
    let scale = (samples.len() as f64).sqrt() / samples.iter().map(|it| it.weight).sum::<f64>();
    for sample in &mut samples {
        sample.weight *= scale;
    }
    samples
}

pub struct Fitted {
    pub rule: Rule,
    /// How many of the samples it applies to.
    pub branches: usize,
    pub chance: f64,
}

pub fn fit(samples: &[Sample]) -> Vec<Fitted> {
    // For each rule: the samples that it votes on, and with which sign.
    let mut votes = vec![Vec::new(); Rule::COUNT];
    for (index, sample) in samples.iter().enumerate() {
        for vote in &sample.evidence.votes {
            votes[vote.rule as usize].push((index, vote.side.sign()));
        }
    }

    // All odds are kept as logarithms, and every rule starts even.
    let mut of_rule = [0.0; Rule::COUNT];
    let mut of_sample: Vec<f64> = samples.iter().map(|it| it.evidence.prior).collect();
    for _ in 0..SWEEPS {
        for (log_odds, votes) in of_rule.iter_mut().zip(&votes) {
            // The slope and the curvature of the log-likelihood, in this rule's direction.
            let (mut slope, mut curvature) = (-DOUBT * *log_odds, DOUBT);
            for &(index, sign) in votes {
                let (sample, guess) = (&samples[index], chance_of_log_odds(of_sample[index]));
                slope += sample.weight * sign * (sample.share - guess);
                curvature += sample.weight * guess * (1.0 - guess);
            }
            // Where the curve is flat, a full step would overshoot.
            let step = (slope / curvature).clamp(-1.0, 1.0);
            *log_odds += step;
            for &(index, sign) in votes {
                of_sample[index] += sign * step;
            }
        }
    }

    let fitted = |rule: Rule| Fitted {
        rule,
        branches: votes[rule as usize].len(),
        chance: chance_of_log_odds(of_rule[rule as usize]),
    };
    Rule::iter().map(fitted).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::guesses::{Side, Vote};

    fn sample(votes: &[(Rule, Side)], share: f64) -> Sample {
        let votes = votes.iter().map(|&(rule, side)| Vote { rule, side }).collect();
        Sample { evidence: Evidence { votes, ..Evidence::default() }, share, weight: 1000.0 }
    }

    #[test]
    fn it_finds_a_rule_that_is_never_seen_alone() {
        // Odds of 1 to 4 for one side, and of 3 to 1 for the other, make 1 to 12.
        let fitted = fit(&[
            sample(&[(Rule::Calls, Side::First)], 1.0 / 5.0),
            sample(&[(Rule::Calls, Side::First), (Rule::Stores, Side::Second)], 1.0 / 13.0),
        ]);
        let chance = |rule: Rule| (fitted[rule as usize].chance * 1000.0).round();
        assert_eq!([Rule::Calls, Rule::Stores, Rule::Skips].map(chance), [200.0, 750.0, 500.0]);
    }
}
