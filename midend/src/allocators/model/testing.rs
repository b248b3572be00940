//! Small integer programs for unit tests.

use super::program::{IntegerProgram, Limit, Point};
use crate::support::{Flag, Flags, IdRange, Pair, coverage};
use cranelift_entity::EntityRef;
use fastrand::Rng;

const VARIABLES: usize = 4;
const STRETCHES: usize = 3;
const POINTS: usize = 6;

/// Each weight is `unit` times a small number times one of the `scales`.
pub(crate) fn random_program(rng: &mut Rng, scales: &[i64], unit: i64) -> IntegerProgram {
    let weight = |rng: &mut Rng| unit * rng.i64(1..4) * scales[rng.usize(..scales.len())];
    let mut program = IntegerProgram::default();
    for _ in 0..POINTS {
        program.limits.push(Limit { capacity: rng.usize(1..3), weight: weight(rng) });
    }
    for variable in 0..VARIABLES {
        // A variable's stretches do not overlap, and pairs join only those of one variable.
        for stretch in 0..STRETCHES {
            let start = 2 * stretch + rng.usize(..2);
            program.spans.push(IdRange::new(Point::new(start), Point::new(start + 1)));
            program.objective.costs.push(-weight(rng));
        }
        for _ in 0..5 {
            let [set, unset] =
                [(); 2].map(|()| Flag::new(variable * STRETCHES + rng.usize(..STRETCHES)));
            if set != unset {
                program.objective.pairs.push(Pair { set, unset, weight: 2 * weight(rng) });
            }
        }
    }
    program
}

impl IntegerProgram {
    pub(crate) fn least_by_trying_all(&self) -> i64 {
        let fits = |flags: &Flags| {
            let spans = self.spans.iter().filter(|&(flag, _)| flags[flag]).map(|(_, &span)| span);
            let taken = coverage(self.limits.len(), spans);
            self.limits.iter().all(|(point, limit)| taken[point] as usize <= limit.capacity)
        };
        let count = self.spans.len();
        let settings =
            (0..1 << count).map(|bits| (0..count).map(|at| bits >> at & 1 == 1).collect());
        settings.filter(fits).map(|flags| self.cost(&flags)).min().unwrap()
    }
}
