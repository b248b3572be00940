//! Reorders the statements of a block so that fewer values are live at once.
//!
//! Where more than K are, a window of instructions is improved by local search: an instruction
//! moves as far up or down as its dependences allow, and stays there if a quick model of the
//! traffic gets no worse and the pressure falls.
//!
//! It needs nothing, and leaves the same instructions in the same blocks. It is sound since a window has
//! only pure instructions and plain stores, and two of them change places only if neither writes a
//! variable or memory that the other touches.

use super::Context;
use super::aliases::Aliases;
use crate::analysis::{Cfg, LiveSet, local_liveness};
use crate::regalloc::Conventions;
use crate::tac::{Class, Function, Inst, Operation, Var, VarData};
use cranelift_entity::PrimaryMap;

/// Small enough that a window's variables, three to an instruction, fit a `u128`.
const WINDOW: usize = 32;
const _: () = assert!(3 * WINDOW <= Vars::BITS as usize && WINDOW <= u32::BITS as usize);
const MAX_SWEEPS: usize = 4;

pub(super) fn lower_pressure(context: &Context, function: &mut Function, conventions: Conventions) {
    let aliases = Aliases::new(context, function);
    let liveness = local_liveness(function, &Cfg::new(function));
    let mut live = LiveSet::new(function.vars.len());
    for (block, insts) in function.blocks.iter_mut() {
        live.reset(liveness.live_out(block));
        let mut end = insts.len();
        // A branch's test stays beside it.
        let fixed = if matches!(insts[end - 1].op, Operation::Branch(..)) {
            end.saturating_sub(2)
        } else {
            end - 1
        };
        // Go backwards, with `live` as the variables that are live after `insts[..end]`.
        while end > 0 {
            // Take the instructions that can move, and put them in the best order.
            let is_movable = |inst: &&Inst| {
                inst.op.is_pure() || matches!(inst.op, Operation::Store(it, _) if !it.is_volatile)
            };
            let length = if end > fixed {
                0
            } else {
                insts[..end].iter().rev().take(WINDOW).take_while(is_movable).count()
            };
            if length > 2 {
                let window = &mut insts[end - length..end];
                let order =
                    Window::new(window, &live, &function.vars, &aliases, conventions).best_order();
                let reordered: Vec<Inst> =
                    order.into_iter().map(|index| window[index].clone()).collect();
                window.clone_from_slice(&reordered);
            }
            // Full windows overlap, so that an instruction can travel further than one.
            let start = end - if length == WINDOW { WINDOW / 2 } else { length.max(1) };
            for inst in insts[start..end].iter().rev() {
                if let Some(dst) = inst.dst {
                    live.remove(dst);
                }
                for var in inst.op.uses() {
                    live.insert(var);
                }
            }
            end = start;
        }
    }
}

/// A set of the window's variables.
type Vars = u128;

/// The registers of one class.
struct File {
    k: usize,
    /// The window's variables of the class.
    members: Vars,
    /// How many others are live throughout, but not mentioned.
    bystanders: usize,
}

struct Window {
    files: Vec<File>,
    reads: Vec<Vars>,
    writes: Vec<Vars>,
    /// For each instruction, as bits: those that it cannot change places with.
    conflicts: Vec<u32>,
    live_after: Vars,
    statics: Vars,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

/// Compared field by field.
#[derive(Default, PartialEq, PartialOrd)]
struct Cost {
    traffic: usize,
    peak_excess: usize,
    total_excess: usize,
}

impl Window {
    fn new(
        insts: &[Inst],
        live: &LiveSet<Var>,
        data: &PrimaryMap<Var, VarData>,
        aliases: &Aliases,
        conventions: Conventions,
    ) -> Self {
        // Give each variable a bit, and see which each instruction reads and writes.
        let mut vars: Vec<Var> =
            insts.iter().flat_map(|inst| inst.op.uses().into_iter().chain(inst.dst)).collect();
        vars.sort_unstable();
        vars.dedup();
        assert!(vars.len() <= Vars::BITS as usize, "each variable of the window has a bit");
        let set = |test: &dyn Fn(Var) -> bool| {
            vars.iter().enumerate().map(|(bit, &var)| Vars::from(test(var)) << bit).sum::<Vars>()
        };
        let bit = |var: Var| 1 << vars.partition_point(|&other| other < var);
        let reads: Vec<Vars> = insts
            .iter()
            .map(|inst| inst.op.uses().into_iter().fold(0, |all, var| all | bit(var)))
            .collect();
        let writes: Vec<Vars> = insts.iter().map(|inst| inst.dst.map_or(0, bit)).collect();
        // Two instructions keep their order if one writes a variable or memory that the other touches.
        let conflict = |a: usize, b: usize| {
            let shares_memory = insts[a]
                .op
                .address()
                .zip(insts[b].op.address())
                .is_some_and(|(x, y)| aliases.may_overlap(x, y));
            writes[a] & (reads[b] | writes[b]) | reads[a] & writes[b] != 0
                || shares_memory && (writes[a] == 0 || writes[b] == 0)
        };
        let conflicts = (0..insts.len())
            .map(|a| (0..insts.len()).map(|b| u32::from(conflict(a, b)) << b).sum())
            .collect();
        // Each class has its own registers, of which the values that only pass through take some.
        let live_after = set(&|var| live.contains(var));
        let mut files = Vec::new();
        for class in Class::ALL {
            let members = set(&|var| data[var].class == class);
            if members != 0 {
                let live = live.members().iter().filter(|&&var| data[var].class == class).count();
                let bystanders = live - (live_after & members).count_ones() as usize;
                files.push(File { k: conventions[class].k(), members, bystanders });
            }
        }
        let statics = set(&|var| data[var].home.is_some());
        Self { files, conflicts, live_after, statics, reads, writes }
    }

    fn best_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.reads.len()).collect();
        let mut best = self.cost(&order);
        for _ in 0..MAX_SWEEPS {
            let before = order.clone();
            for from in 0..order.len() {
                for direction in [Direction::Up, Direction::Down] {
                    if best.total_excess == 0 {
                        return order;
                    }
                    let candidate = self.moved(&order, from, direction);
                    if candidate != order
                        && let cost = self.cost(&candidate)
                        && cost < best
                    {
                        (order, best) = (candidate, cost);
                    }
                }
            }
            if order == before {
                break;
            }
        }
        order
    }

    /// The order with the instruction at `from` moved as far up or down as it can go.
    fn moved(&self, order: &[usize], from: usize, direction: Direction) -> Vec<usize> {
        let commutes = |other: &&usize| self.conflicts[order[from]] >> **other & 1 == 0;
        let mut moved = order.to_vec();
        if direction == Direction::Up {
            let distance = order[..from].iter().rev().take_while(commutes).count();
            moved[from - distance..=from].rotate_right(1);
        } else {
            let distance = order[from + 1..].iter().take_while(commutes).count();
            moved[from..=from + distance].rotate_left(1);
        }
        moved
    }

    fn cost(&self, order: &[usize]) -> Cost {
        // What is live before each instruction, and at the end.
        let mut live = vec![self.live_after; order.len() + 1];
        for (place, &inst) in order.iter().enumerate().rev() {
            live[place] = live[place + 1] & !self.writes[inst] | self.reads[inst];
        }
        let mut cost = Cost::default();
        for file in &self.files {
            let pressure =
                |set: &Vars| (set & file.members).count_ones() as usize + file.bystanders;
            let excess = live.iter().map(|set| pressure(set).saturating_sub(file.k));
            cost.peak_excess += excess.clone().max().unwrap_or(0);
            cost.total_excess += excess.sum::<usize>();
            cost.traffic += self.traffic(file, order, &live);
        }
        cost
    }

    /// Plays the order on K registers, evicting the value that is used furthest away. An operand
    /// that is not held is a load, and evicting a modified value is a store.
    fn traffic(&self, file: &File, order: &[usize], live: &[Vars]) -> usize {
        let (mut held, mut modified, mut traffic): (Vars, Vars, usize) = (0, 0, 0);
        for (place, &inst) in order.iter().enumerate() {
            let (reads, writes) =
                (self.reads[inst] & file.members, self.writes[inst] & file.members);
            traffic += (reads & !held).count_ones() as usize;
            for (wanted, survivors) in [(reads, Vars::MAX), (writes, live[place + 1])] {
                held = held & survivors | wanted;
                while held.count_ones() as usize > file.k {
                    let victim = self.furthest(held & !wanted, &order[place + 1..]);
                    traffic += usize::from(victim & modified != 0);
                    (held, modified) = (held & !victim, modified & !victim);
                }
            }
            // A static's store is due in any order.
            modified |= writes & !self.statics;
        }
        traffic
    }

    /// Of the candidates, the one that the remaining instructions read last.
    fn furthest(&self, mut candidates: Vars, rest: &[usize]) -> Vars {
        for &inst in rest {
            if candidates & !self.reads[inst] == 0 {
                break;
            }
            candidates &= !self.reads[inst];
        }
        1 << candidates.trailing_zeros()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each, registers};

    /// Rotates three words. Only the load of `a[2]` can wait for a store.
    const ROTATION: &str = "data a[3]
        function f() { x = a[0]; y = a[1]; z = a[2]; a[1] = x; a[2] = y; a[0] = z; return }";

    #[test]
    fn a_load_sinks_as_far_as_its_dependences_allow() {
        assert_rewrites(
            each(|context, function| lower_pressure(context, function, registers(2))),
            ROTATION,
            "function f() { x = a[0]; y = a[1]; a[1] = x; z = a[2]; a[2] = y; a[0] = z; return }",
        );
    }

    #[test]
    fn nothing_moves_if_the_registers_suffice() {
        assert_leaves(
            each(|context, function| lower_pressure(context, function, registers(3))),
            ROTATION,
        );
    }
}
