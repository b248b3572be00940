//! Orders moves that must seem to happen at once. The machine has no scratch register, so a
//! cycle is broken by swapping.

use super::{Edit, Location, Reg};

/// Each move is `(source, destination)`, with a register on at least one side. Destinations are
/// distinct. Memory that is both stored and loaded is stored first, and no word is loaded twice.
pub fn sequence_moves(moves: &[(Location, Location)]) -> Vec<Edit> {
    let real = moves.iter().copied().filter(|(from, to)| from != to);
    let stores = real.clone().filter(|(_, to)| to.is_memory());
    let mut edits: Vec<Edit> = stores.map(|(from, to)| Edit::copy(from, to)).collect();

    let between_registers =
        real.clone().filter_map(|(from, to)| from.register().zip(to.register()));
    let mut pending: Vec<(Reg, Reg)> = between_registers.collect();
    while !pending.is_empty() {
        let is_unread = |&(_, to): &(Reg, Reg)| pending.iter().all(|&(from, _)| from != to);
        if let Some(index) = pending.iter().position(is_unread) {
            let (from, to) = pending.remove(index);
            edits.push(Edit::copy(from, to));
        } else {
            // Only cycles remain. A swap completes one move, and leaves the value it displaced
            // in that move's source.
            let (from, to) = pending.remove(0);
            edits.push(Edit::Swap(from, to));
            pending.iter_mut().filter(|other| other.0 == to).for_each(|other| other.0 = from);
            pending.retain(|(from, to)| from != to);
        }
    }

    let loads: Vec<_> = real.filter(|(from, to)| from.is_memory() && !to.is_memory()).collect();
    for (index, &(from, to)) in loads.iter().enumerate() {
        let loaded = loads[..index].iter().find(|earlier| earlier.0 == from);
        edits.push(Edit::copy(loaded.map_or(from, |earlier| earlier.1), to));
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regalloc::Slot;
    use std::collections::HashMap;

    /// Every way to fill four registers from those registers and two slots.
    #[test]
    fn every_small_parallel_move_is_right_and_loads_each_word_once() {
        let registers = (1..=4).map(|number| Location::from(Reg::new(number)));
        let slot = |number| Location::Slot(Slot::from_u32(number));
        let sources: Vec<Location> = registers.clone().chain([slot(0), slot(1)]).collect();
        for choice in 0..6usize.pow(4) {
            let source_of = |(digit, to)| (sources[choice / 6usize.pow(digit) % 6], to);
            let mut moves: Vec<_> = (0..).zip(registers.clone()).map(source_of).collect();
            moves.push((sources[0], slot(2)));

            let edits = sequence_moves(&moves);
            let mut held: HashMap<_, _> = sources.iter().map(|&at| (at, at)).collect();
            for &edit in &edits {
                let before = held.clone();
                match edit {
                    Edit::Move { from, to } => held.extend([(to, before[&from])]),
                    Edit::Swap(a, b) => {
                        held.extend([(a.into(), before[&b.into()]), (b.into(), before[&a.into()])]);
                    }
                }
            }
            assert!(moves.iter().all(|(from, to)| held[to] == *from), "{moves:?}: {edits:?}");
            assert!(edits.iter().filter(|edit| edit.memory() == Some(slot(0))).count() <= 1);
        }
    }
}
