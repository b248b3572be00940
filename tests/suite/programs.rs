//! Whole programs against gcc.

use crate::native::native;
use crate::support::{check_against, files_in, options, run};
use quadc::OptLevel::{self, O0, O1, O2, O3};
use quadc::{Program, Row};
use rstest::rstest;
use std::fs;
use std::path::PathBuf;

/// The programs with a `main`; the lecture's fragments have none.
fn benchmarks() -> impl Iterator<Item = (PathBuf, String)> {
    let all = files_in("programs", "c")
        .into_iter()
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()));
    all.filter(|(_, source)| source.contains("int main("))
}

/// The geometric mean of one allocator's `measure` over another's.
fn mean_ratio(rows: &[Row], k: usize, [over, under]: [&str; 2], measure: fn(&Row) -> u64) -> f64 {
    let logs = |name| {
        rows.iter()
            .filter(move |row| row.k == k && row.allocator == name)
            .map(|row| ((measure(row) + 1) as f64).ln())
    };
    ((logs(over).sum::<f64>() - logs(under).sum::<f64>()) / logs(over).count() as f64).exp()
}

#[rstest]
#[case(O0, 0, &[2, 4, 8], 1.03)]
#[case::as_the_readme_says(O1, 0, &[2, 3, 4, 8, 16], 1.02)]
#[case(O2, 1, &[2, 4, 8], 1.03)]
#[case(O2, 4, &[8], 1.05)]
#[case(O3, 0, &[4, 16], 1.03)]
fn every_allocator_gives_gccs_result_and_mincut_meets_its_targets(
    #[case] level: OptLevel,
    #[case] callee_saved: usize,
    #[case] ks: &[usize],
    #[case] most_over_optimal: f64,
) {
    let mut rows = Vec::new();
    for (path, source) in benchmarks() {
        let expected = native(&source);
        assert_eq!(expected.status, 0, "{path:?} fails its own check");
        let program = Program::load(&[path], &options(level, callee_saved)).unwrap();
        rows.extend(
            check_against(program, ks, &expected).unwrap_or_else(|fault| panic!("{fault}")),
        );
    }
    assert!(rows.iter().all(|row| row.optimum.is_none_or(|optimum| optimum.proven)));
    for &k in ks.iter().filter(|k| [4, 8].contains(k)) {
        let traffic = |row: &Row| row.counts.allocator_traffic;
        assert!(mean_ratio(&rows, k, ["mincut", "optimal"], traffic) <= most_over_optimal);
        assert!(mean_ratio(&rows, k, ["mincut", "regalloc2"], traffic) <= 0.8);
        assert!(mean_ratio(&rows, k, ["mincut", "color"], |row| row.counts.instructions) <= 1.05);
    }
}

#[test]
fn with_a_profile_mincut_is_within_two_per_cent_of_optimal() {
    let mut options = options(O1, 0);
    options.profile = true;
    let programs: Vec<_> =
        benchmarks().map(|(path, _)| Program::load(&[path], &options).unwrap()).collect();
    let registry = quadc::Registry::new();
    let comparison = quadc::compare(
        &programs,
        &["mincut", "optimal"].map(|it| registry.get(it).unwrap()),
        &[4, 8],
    );
    assert_eq!(comparison.geometric_means.len(), 4);
    assert!(
        comparison.geometric_means.iter().all(|mean| mean.relative_to_optimal.unwrap() <= 1.02),
        "{comparison}"
    );
}

/// With many callee-saved registers, a wrong idea of "furthest" keeps their entry values in
/// registers while a loop's own values go to memory.
#[test]
fn linear_scan_and_belady_do_not_spill_in_loops_while_registers_idle() {
    let programs: Vec<_> =
        benchmarks().map(|(path, _)| Program::load(&[path], &options(O1, 8)).unwrap()).collect();
    let registry = quadc::Registry::new();
    let allocators = ["linear-scan", "belady", "optimal"].map(|it| registry.get(it).unwrap());
    let comparison = quadc::compare(&programs, &allocators, &[16]);
    assert_eq!(comparison.rows.len(), 3 * programs.len());
    assert!(comparison.geometric_means.iter().all(|it| it.relative_to_best <= 1.2), "{comparison}");
    assert!(comparison.rows.iter().all(|row| row.relative_to_best <= 2.5), "{comparison}");
}

#[test]
fn most_programs_must_spill_with_eight_registers() {
    let spills = |path| {
        run(&Program::load(&[path], &options(O1, 0)).unwrap(), "optimal", 8)
            .counts
            .by_kind
            .spill
            .traffic()
            > 0
    };
    assert!(
        3 * benchmarks().filter(|(path, _)| spills(path.clone())).count()
            >= 2 * benchmarks().count()
    );
}
