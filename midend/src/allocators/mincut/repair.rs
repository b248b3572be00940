//! Turns the variables' wishes into a solution that fits the registers.

use crate::allocators::model::{MinCut, Part};
use std::ops::Range;

const POLISHING_PASSES: usize = 2;

pub(crate) struct Repair<'a> {
    part: &'a Part,
    cut: MinCut,
    flags: Vec<bool>,
    /// For each row, how many registers are still free.
    room: Vec<usize>,
    /// For each live range, a surcharge that outweighs all it could save.
    prohibitive: Vec<i64>,
}

impl<'a> Repair<'a> {
    pub fn new(part: &'a Part) -> Self {
        let savings = |flags: Range<usize>| {
            part.energy.unary[flags].iter().map(|&cost| (-cost).max(0)).sum::<i64>()
        };
        let mut cut = MinCut::new(&part.energy);
        cut.solve(0..part.covers.len());
        Self {
            part,
            cut,
            flags: vec![false; part.covers.len()],
            room: Vec::new(),
            prohibitive: part.ranges.iter().map(|range| savings(range.flags.clone()) + 1).collect(),
        }
    }

    /// Places the live ranges one by one at the given rents, those with most to gain first, then
    /// lets each take what is left at its true cost.
    pub fn run(&mut self, wishes: &[bool], rents: &[i64]) -> &[bool] {
        let part = self.part;
        self.room = part.rows.iter().map(|row| row.capacity).collect();
        let mut order: Vec<usize> = (0..part.ranges.len()).collect();
        order.sort_by_cached_key(|&index| {
            let range = &part.ranges[index];
            let rent: i64 =
                range.flags.clone().filter(|&flag| wishes[flag]).map(|flag| rents[flag]).sum();
            part.energy_of(range, wishes) + rent
        });
        for &index in &order {
            let flags = part.ranges[index].flags.clone();
            if flags.clone().any(|flag| wishes[flag] && self.is_blocked(flag)) {
                self.choose(index, |flag| rents[flag]);
            } else {
                self.flags[flags.clone()].copy_from_slice(&wishes[flags]);
            }
            self.update_room(index, |room| room - 1);
        }
        for &index in order.iter().cycle().take(POLISHING_PASSES * order.len()) {
            self.update_room(index, |room| room + 1);
            self.choose(index, |_| 0);
            self.update_room(index, |room| room - 1);
        }
        &self.flags
    }

    fn is_blocked(&self, flag: usize) -> bool {
        self.room[self.part.covers[flag].clone()].contains(&0)
    }

    fn choose(&mut self, index: usize, rent: impl Fn(usize) -> i64) {
        let flags = self.part.ranges[index].flags.clone();
        let mut has_changed = false;
        for flag in flags.clone() {
            let surcharge =
                if self.is_blocked(flag) { self.prohibitive[index] } else { rent(flag) };
            has_changed |= self.cut.surcharge(flag, surcharge);
        }
        if has_changed {
            self.cut.solve(flags.clone());
        }
        self.flags[flags.clone()].copy_from_slice(&self.cut.flags[flags]);
    }

    fn update_room(&mut self, index: usize, change: impl Fn(usize) -> usize) {
        for flag in self.part.ranges[index].flags.clone().filter(|&flag| self.flags[flag]) {
            self.room[self.part.covers[flag].clone()]
                .iter_mut()
                .for_each(|room| *room = change(*room));
        }
    }
}
