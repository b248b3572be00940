//! Turns a solution of the relaxation, which may overfill rows, into one that fits.

use crate::allocators::model::{Flag, Flags, MinCut, Part, Row, Subproblem};
use cranelift_entity::PrimaryMap;

const IMPROVING_PASSES: usize = 2;

pub(crate) struct Repair<'a> {
    part: &'a Part,
    cut: MinCut,
    flags: Flags,
    /// For each row, how many registers are still free.
    room: PrimaryMap<Row, usize>,
}

impl<'a> Repair<'a> {
    pub fn new(part: &'a Part) -> Self {
        let mut cut = MinCut::new(&part.objective);
        cut.solve(part.objective.flags());
        Self { part, cut, flags: part.objective.all_false(), room: PrimaryMap::new() }
    }

    /// `penalties` are what the flags paid in the `relaxed` solution.
    pub fn run(&mut self, relaxed: &Flags, penalties: &PrimaryMap<Flag, i64>) -> &Flags {
        let part = self.part;
        self.room = part.rows.values().map(|limit| limit.capacity).collect();

        // Those that gain most from registers, even after their penalties, choose first.
        let mut order: Vec<&Subproblem> = part.subproblems.iter().collect();
        order.sort_by_cached_key(|subproblem| {
            let paid = subproblem.flags.filter(|&flag| relaxed[flag]).map(|flag| penalties[flag]);
            part.value_of(subproblem, relaxed) + paid.sum::<i64>()
        });

        // Each keeps its relaxed solution if that still fits, or else is cut again around the
        // full rows. The penalties stay, so that it leaves room for those to come.
        for &subproblem in &order {
            let mut wanted = subproblem.flags.filter(|&flag| relaxed[flag]);
            if wanted.any(|flag| self.is_in_a_full_row(flag)) {
                self.cut_again(subproblem, |flag| penalties[flag]);
            } else {
                copy_flags(subproblem, relaxed, &mut self.flags);
            }
            self.take_registers(subproblem);
        }

        // Now each in turn may have what is left, at no penalty. Its old choice is still open to
        // it, so the cost never rises.
        for _ in 0..IMPROVING_PASSES {
            for &subproblem in &order {
                self.release_registers(subproblem);
                self.cut_again(subproblem, |_| 0);
                self.take_registers(subproblem);
            }
        }
        &self.flags
    }

    fn is_in_a_full_row(&self, flag: Flag) -> bool {
        self.part.rows_of[flag].of(&self.room).contains(&0)
    }

    /// Finds the subproblem's best flags that keep out of the full rows.
    fn cut_again(&mut self, subproblem: &Subproblem, penalty: impl Fn(Flag) -> i64) {
        let prohibitive = self.part.objective.prohibitive_cost(subproblem.flags);
        let mut has_changed = false;
        for flag in subproblem.flags {
            let penalty = if self.is_in_a_full_row(flag) { prohibitive } else { penalty(flag) };
            has_changed |= self.cut.set_penalty(flag, penalty);
        }
        if has_changed {
            self.cut.solve(subproblem.flags);
        }
        copy_flags(subproblem, self.cut.flags(), &mut self.flags);
    }

    /// A variable's stretches do not overlap, so it takes at most one register in a row.
    fn take_registers(&mut self, subproblem: &Subproblem) {
        for flag in subproblem.flags.filter(|&flag| self.flags[flag]) {
            for room in self.part.rows_of[flag].of_mut(&mut self.room) {
                assert!(*room > 0, "no flag is set in a full row");
                *room -= 1;
            }
        }
    }

    fn release_registers(&mut self, subproblem: &Subproblem) {
        for flag in subproblem.flags.filter(|&flag| self.flags[flag]) {
            for room in self.part.rows_of[flag].of_mut(&mut self.room) {
                *room += 1;
            }
        }
    }
}

fn copy_flags(subproblem: &Subproblem, from: &Flags, to: &mut Flags) {
    subproblem.flags.of_mut(to).copy_from_slice(subproblem.flags.of(from));
}
