//! A part with its flags allowed to be fractions, and the dual of that, solved by `microlp`.
//!
//! Its arithmetic is floating point, with tolerances that grow with the weights. So nothing from
//! here is trusted: the fractions are only rounded into a solution, which is then costed exactly,
//! and the multipliers are only tried in the relaxation, where any at all give a true bound.

use crate::allocators::mincut::Multipliers;
use crate::allocators::model::{Flag, NEVER, Part, Row};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use microlp::{ComparisonOp, OptimizationDirection, Variable};
use std::rc::Rc;

/// The values that branching has given to some of the flags.
pub(super) type Fixed = SecondaryMap<Flag, Option<bool>>;

/// One side of a constraint.
type Terms = Vec<(Variable, f64)>;

/// A solution in which flags lie between 0 and 1.
#[derive(Clone)]
pub(super) struct Fractional {
    solution: microlp::Solution,
    variables: Rc<PrimaryMap<Flag, Variable>>,
    unit: f64,
}

impl Fractional {
    /// `unit` is the weight of one access. `None` if the solver fails.
    pub fn solve(part: &Part, unit: f64) -> Option<Self> {
        let mut program = microlp::Problem::new(OptimizationDirection::Minimize);
        let costs = part.objective.costs.values();
        let variables: PrimaryMap<Flag, Variable> =
            costs.map(|&cost| program.add_var(cost as f64 / unit, (0.0, 1.0))).collect();

        // A pair is paid by a variable of its own, which is at least `set - unset`.
        for pair in &part.objective.pairs {
            let mut terms = vec![(variables[pair.set], 1.0), (variables[pair.unset], -1.0)];
            if pair.weight != NEVER {
                terms.push((program.add_var(pair.weight as f64 / unit, (0.0, 1.0)), -1.0));
            }
            program.add_constraint(&terms[..], ComparisonOp::Le, 0.0);
        }

        let mut rows = SecondaryMap::<Row, Terms>::new();
        for (flag, &variable) in &variables {
            for row in part.rows_of[flag] {
                rows[row].push((variable, 1.0));
            }
        }
        for (row, limit) in &part.rows {
            program.add_constraint(&rows[row][..], ComparisonOp::Le, limit.capacity as f64);
        }
        let solution = program.solve().ok()?.into_solution().ok()?;
        Some(Self { solution, variables: Rc::new(variables), unit })
    }

    /// Solves it again, from where it is, with one more flag fixed.
    pub fn with_fixed(self, flag: Flag, value: bool) -> Option<Self> {
        let outcome = self.solution.fix_var(self.variables[flag], u8::from(value).into()).ok()?;
        Some(Self { solution: outcome.into_solution().ok()?, ..self })
    }

    pub fn value(&self, flag: Flag) -> f64 {
        self.solution.var_value(self.variables[flag])
    }

    /// About what it costs.
    pub fn cost(&self) -> f64 {
        self.solution.objective() * self.unit
    }
}

/// The multipliers at which the Lagrangian relaxation gives its best bound, or `None` if the solver
/// fails. They solve the dual program, which is the relaxation's maximum flow with the multipliers
/// as variables too. The bound is minus this minimum, where `u` is the part of a flag's saving that
/// nothing cancels:
///
/// ```text
/// minimise   Σ capacity(row) λ(row) + Σ u(flag)
/// where      u(flag) + Σ λ(its rows) + flow out − flow in ≥ −cost(flag)
///            0 ≤ flow(pair) ≤ weight(pair),   λ ≥ 0,   u ≥ 0
/// ```
pub(super) fn best_multipliers(part: &Part, fixed: &Fixed, unit: f64) -> Option<Multipliers> {
    let mut program = microlp::Problem::new(OptimizationDirection::Minimize);
    let multipliers: PrimaryMap<Row, Variable> = part
        .rows
        .values()
        .map(|limit| program.add_var(limit.capacity as f64, (0.0, f64::INFINITY)))
        .collect();

    // A flag's saving is cancelled by the multipliers of its rows, and by flow that leaves it.
    let mut cancelling: PrimaryMap<Flag, Terms> = part
        .rows_of
        .values()
        .map(|rows| rows.map(|row| (multipliers[row], 1.0)).collect())
        .collect();
    for pair in &part.objective.pairs {
        let most = if pair.weight == NEVER { f64::INFINITY } else { pair.weight as f64 / unit };
        let flow = program.add_var(0.0, (0.0, most));
        cancelling[pair.set].push((flow, 1.0));
        cancelling[pair.unset].push((flow, -1.0));
    }
    for (flag, mut terms) in cancelling {
        // What is left counts if the flag can be true. If it must be, a loss counts too.
        let least_left = match fixed[flag] {
            Some(false) => continue,
            Some(true) => f64::NEG_INFINITY,
            None => 0.0,
        };
        terms.push((program.add_var(1.0, (least_left, f64::INFINITY)), 1.0));
        program.add_constraint(
            &terms[..],
            ComparisonOp::Ge,
            -part.objective.costs[flag] as f64 / unit,
        );
    }

    let solution = program.solve().ok()?.into_solution().ok()?;
    let values: Vec<f64> =
        multipliers.values().map(|&it| (solution.var_value(it) * unit).max(0.0)).collect();
    // The relaxation must be able to add them up.
    let is_sane = values.iter().sum::<f64>() < NEVER as f64 / 4.0;
    is_sane.then(|| values.iter().map(|value| value.round() as i64).collect())
}
