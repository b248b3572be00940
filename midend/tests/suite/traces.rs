use fastrand::Rng;
use quadc_midend::trace::{
    DEFAULT_FRONTIER_CAP, Index, Indices, Policy, Reference, Registers, Trace, search,
};
use std::collections::BTreeMap;

fn trace(text: &str, registers: usize, flush: bool) -> Trace {
    Trace {
        references: Indices::default().parse(text).unwrap(),
        registers,
        initial: Vec::new(),
        flush,
    }
}

/// What the search's own choices cost when played, and whether it calls that proven.
fn played(trace: &Trace, cap: usize) -> (u64, bool) {
    let found = search(trace, cap);
    let (mut registers, mut victims) = (Registers::new(trace), found.victims.into_iter());
    trace.references.iter().for_each(|&it| _ = registers.refer(it, |_| victims.next().unwrap()));
    registers.finish(trace);
    (registers.loads + registers.stores, found.is_proven)
}

/// Tries every victim at every miss, with no look-ahead.
fn exhaustive(trace: &Trace) -> u64 {
    let initial: BTreeMap<Index, bool> =
        trace.initial.iter().map(|it| (it.index, it.is_modified)).collect();
    let mut costs = BTreeMap::from([(initial, 0)]);
    for &Reference { index, is_modified } in &trace.references {
        for (held, cost) in std::mem::take(&mut costs) {
            let is_full = held.len() == trace.registers && !held.contains_key(&index);
            for victim in
                if is_full { held.keys().copied().map(Some).collect() } else { vec![None] }
            {
                let mut next = held.clone();
                let stores = victim.and_then(|it| next.remove(&it)) == Some(true);
                *next.entry(index).or_default() |= is_modified;
                let best = costs.entry(next).or_insert(u64::MAX);
                *best =
                    (*best).min(cost + u64::from(stores) + u64::from(!held.contains_key(&index)));
            }
        }
    }
    costs
        .iter()
        .map(|(held, cost)| cost + held.values().filter(|&&it| it && trace.flush).count() as u64)
        .min()
        .unwrap()
}

fn random_trace(rng: &mut Rng, steps: usize, indices: u32, registers: usize) -> Trace {
    let references = (0..steps)
        .map(|_| Reference {
            index: Index::from_u32(rng.u32(..indices)),
            is_modified: rng.u8(..5) < 2,
        })
        .collect();
    let initial = (0..rng.u32(..=registers as u32))
        .map(|index| Reference { index: Index::from_u32(index), is_modified: rng.bool() })
        .collect();
    Trace { references, registers, initial, flush: rng.bool() }
}

#[test]
fn the_known_cases() {
    let cases: Vec<&str> = include_str!("kennedy-traces.tsv").lines().skip(1).collect();
    assert_eq!(cases.len(), 63);
    for case in cases {
        let [registers, cost, flushed, text] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        for (flush, expected) in [(false, cost), (true, flushed)] {
            let trace = trace(text, registers.parse().unwrap(), flush);
            assert_eq!(
                played(&trace, DEFAULT_FRONTIER_CAP),
                (expected.parse().unwrap(), true),
                "{case}"
            );
        }
    }
}

#[test]
fn the_search_matches_an_exhaustive_one() {
    let mut rng = Rng::with_seed(1);
    for case in 0..1500 {
        let trace = random_trace(&mut rng, 30, 3 + case % 5, 1 + case as usize % 4);
        assert_eq!(
            played(&trace, DEFAULT_FRONTIER_CAP),
            (exhaustive(&trace), true),
            "{:?}",
            trace.references
        );
    }
}

#[test]
fn a_narrowed_search_says_so() {
    let trace = random_trace(&mut Rng::with_seed(2), 400, 9, 4);
    let (cost, is_proven) = played(&trace, 1);
    assert!(!is_proven && cost > exhaustive(&trace));
}

#[test]
fn the_policies_choose_as_their_names_say() {
    // At c: furthest-first and LRU store a, while clean-first keeps it and loads b and c again.
    let costs = |text| Policy::ALL.map(|policy| policy.cost(&trace(text, 2, false)));
    assert_eq!(costs("a* b c b c"), [4, 5, 4]);
    assert_eq!(costs("a b c a"), [3, 3, 4]);
}
