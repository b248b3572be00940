//! Random programs against gcc. `QUADC_SEEDS=0..5000` runs more than the usual few.

use crate::generator::{Piece, generate};
use crate::kernels;
use crate::native::native;
use crate::support::{Expected, check_against, options};
use quadc::{OptLevel, Program};
use rayon::prelude::*;

const KS: [usize; 7] = [2, 3, 4, 5, 8, 16, 61];

const LEVELS: [OptLevel; 4] = [OptLevel::O0, OptLevel::O1, OptLevel::O2, OptLevel::O3];

/// Every allocator at each level, with a K and a convention that change from seed to seed.
fn fault(seed: u64, source: &str, levels: &[OptLevel]) -> Option<String> {
    let expected: Expected = native(source);
    let mut rng = fastrand::Rng::with_seed(seed);
    levels.iter().find_map(|&level| {
        let k = KS[rng.usize(..KS.len())];
        let mut options = options(level, [0, k / 2, k - 1][rng.usize(..3)]);
        options.float_registers = Some(KS[rng.usize(..4)]);
        options.profile = rng.u8(..4) == 0;
        options.auto_callee_saved = Some(rng.u8(..3) < if level == OptLevel::O3 { 2 } else { 1 });
        let checked =
            Program::from_source("random.c", source, &options).map_err(|error| error.to_string());
        let fault = checked.and_then(|program| check_against(program, &[k], &expected)).err()?;
        Some(format!(
            "{level:?}, {} callee-saved, auto {:?}, F {:?}, profile {}: {fault}",
            options.callee_saved,
            options.auto_callee_saved,
            options.float_registers,
            options.profile
        ))
    })
}

/// The piece without its `nth` removable part, in preorder. Says whether there was one.
fn remove(piece: &mut Piece, nth: &mut usize) -> bool {
    let Piece::Removable(pieces) = piece else { return false };
    for index in (0..pieces.len())
        .filter(|&index| matches!(pieces[index], Piece::Removable(_)))
        .collect::<Vec<_>>()
    {
        let Some(rest) = nth.checked_sub(1) else {
            pieces.remove(index);
            return true;
        };
        *nth = rest;
        if remove(&mut pieces[index], nth) {
            return true;
        }
    }
    false
}

/// Removes statements for as long as the program still `fails`.
fn shrink(mut program: Piece, fails: impl Fn(&str) -> bool) -> Piece {
    let mut nth = 0;
    loop {
        let mut smaller = program.clone();
        if !remove(&mut smaller, &mut { nth }) {
            return program;
        }
        if fails(&smaller.to_string()) { program = smaller } else { nth += 1 }
    }
}

#[test]
fn random_programs_behave_as_under_gcc() {
    check_seeds(|seed| generate(seed, 3, 14), &LEVELS);
}

#[test]
fn random_kernels_behave_as_under_gcc() {
    check_seeds(kernels::generate, &[OptLevel::O3; 2]);
}

fn check_seeds(generate: fn(u64) -> Piece, levels: &[OptLevel]) {
    let fault = |seed, source: &str| fault(seed, source, levels);
    let seeds = std::env::var("QUADC_SEEDS").unwrap_or("0..63".into());
    let (first, end) = seeds.split_once("..").expect("QUADC_SEEDS is a range such as 0..5000");
    let failure = (first.parse::<u64>().unwrap()..end.parse().unwrap())
        .into_par_iter()
        .find_map_any(|seed| {
            let program = generate(seed);
            fault(seed, &program.to_string()).map(|_| (seed, program))
        });
    if let Some((seed, program)) = failure {
        let small = shrink(program, |source| fault(seed, source).is_some()).to_string();
        panic!("seed {seed}: {}\n{small}", fault(seed, &small).unwrap());
    }
}

#[test]
fn shrinking_keeps_the_fault_and_a_valid_program() {
    let program = generate(1, 3, 120);
    let whole = program.to_string();
    let small = shrink(program, |source| source.contains("goto top")).to_string();
    assert_eq!(small.matches("goto top").count(), 1);
    assert!(small.len() < whole.len() / 3);
    assert_eq!(fault(1, &small, &LEVELS), None);
}
