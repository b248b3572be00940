//! Orders moves that must seem to happen at once. The machine has no scratch register, so a
//! cycle is broken by swapping.

use super::{Edit, Location, Reg};

/// Each move is `(source, destination)`, with a register on at least one side. Destinations are
/// distinct. Memory that is both stored and loaded is stored first, and no word is loaded twice.
pub fn sequence_moves(moves: &[(Location, Location)]) -> Vec<Edit> {
    let (mut edits, mut between_registers, mut loads) = (Vec::new(), Vec::new(), Vec::new());
    // Stores go first, while every register still has its old value.
    for &(from, to) in moves.iter().filter(|(from, to)| from != to) {
        match (from.register(), to.register()) {
            (_, None) => edits.push(Edit::copy(from, to)),
            (Some(from), Some(to)) => between_registers.push(Move { from, to }),
            (None, Some(_)) => loads.push((from, to)),
        }
    }
    permute(between_registers, &mut edits);
    // Loads go last, when nothing needs the registers that they fill.
    for (index, &(from, to)) in loads.iter().enumerate() {
        let earlier = loads[..index].iter().find(|&&(word, _)| word == from);
        edits.push(Edit::copy(earlier.map_or(from, |&(_, reg)| reg), to));
    }
    edits
}

struct Move {
    from: Reg,
    to: Reg,
}

fn permute(mut pending: Vec<Move>, edits: &mut Vec<Edit>) {
    while !pending.is_empty() {
        // A move can go as soon as no other still reads its destination.
        let can_go = |it: &Move| pending.iter().all(|other| other.from != it.to);
        if let Some(index) = pending.iter().position(can_go) {
            let Move { from, to } = pending.remove(index);
            edits.push(Edit::copy(from, to));
            continue;
        }
        // Only cycles remain. A swap completes one move, and leaves the value it displaced in
        // that move's source.
        let Move { from, to } = pending.remove(0);
        edits.push(Edit::Swap(from, to));
        for other in &mut pending {
            if other.from == to {
                other.from = from;
            }
        }
        pending.retain(|it| it.from != it.to);
    }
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
