//! Turns a solution of the relaxation, which may overfill rows, into one that fits.

use super::cuts::Cuts;
use crate::allocators::model::{Flag, Flags, Part, Row, Subproblem, SubproblemId};
use cranelift_entity::PrimaryMap;

const IMPROVING_PASSES: usize = 2;

pub(crate) struct Repair<'a> {
    part: &'a Part,
    cuts: Cuts<'a>,
    flags: Flags,
    /// For each row, how many registers are still free.
    room: PrimaryMap<Row, usize>,
}

impl<'a> Repair<'a> {
    pub fn new(part: &'a Part) -> Self {
        Self {
            part,
            cuts: Cuts::new(part),
            flags: part.objective.all_false(),
            room: PrimaryMap::new(),
        }
    }

    /// `penalties` are what the flags paid in the `relaxed` solution.
    pub fn run(&mut self, relaxed: &Flags, penalties: &PrimaryMap<Flag, i64>) -> &Flags {
        let part = self.part;
        self.room = part.rows.values().map(|limit| limit.capacity).collect();

        // Those that gain most from registers, even after their penalties, choose first.
        let mut order: Vec<(SubproblemId, &Subproblem)> = part.subproblems.iter().collect();
        order.sort_by_cached_key(|(_, subproblem)| {
            let paid = subproblem.flags.filter(|&flag| relaxed[flag]).map(|flag| penalties[flag]);
            part.value_of(subproblem, relaxed) + paid.sum::<i64>()
        });

        // Each keeps its relaxed solution if that still fits, or else is cut again around the
        // full rows. The penalties stay, so that it leaves room for those to come.
        for &(id, subproblem) in &order {
            let mut wanted = subproblem.flags.filter(|&flag| relaxed[flag]);
            if wanted.any(|flag| is_in_a_full_row(part, &self.room, flag)) {
                self.cut_again(id, |flag| penalties[flag]);
            } else {
                copy_flags(subproblem, relaxed, &mut self.flags);
            }
            self.take_registers(subproblem);
        }

        // Now each in turn may have what is left, at no penalty. Its old choice is still open to
        // it, so the cost never rises.
        for _ in 0..IMPROVING_PASSES {
            for &(id, subproblem) in &order {
                self.release_registers(subproblem);
                self.cut_again(id, |_| 0);
                self.take_registers(subproblem);
            }
        }
        &self.flags
    }

    /// Finds the subproblem's best flags that keep out of the full rows.
    fn cut_again(&mut self, id: SubproblemId, penalty: impl Fn(Flag) -> i64) {
        let flags = self.part.subproblems[id].flags;
        let prohibitive = self.part.objective.prohibitive_cost(flags);
        let choice = self.cuts.solve(id, |flag| {
            if is_in_a_full_row(self.part, &self.room, flag) { prohibitive } else { penalty(flag) }
        });
        flags.of_mut(&mut self.flags).copy_from_slice(choice.flags);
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

fn is_in_a_full_row(part: &Part, room: &PrimaryMap<Row, usize>, flag: Flag) -> bool {
    part.rows_of[flag].of(room).contains(&0)
}

fn copy_flags(subproblem: &Subproblem, from: &Flags, to: &mut Flags) {
    subproblem.flags.of_mut(to).copy_from_slice(subproblem.flags.of(from));
}
