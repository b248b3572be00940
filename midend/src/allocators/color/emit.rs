//! Writes the coloured code as an allocation.

use crate::allocators::toolkit::virtual_code::{Action, Place, RangeId, VirtualCode, VirtualOp};
use crate::regalloc::{Allocation, Location, OpKind, Reg};
use crate::tac::Block;
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

/// As Chaitin does, it skips the reload of a spilled value that a register happens to hold still.
pub(super) fn emit(code: &VirtualCode, colours: &SecondaryMap<RangeId, Option<Reg>>) -> Allocation {
    let locate = |place| match place {
        Place::Range(range) => colours[range].expect("every range is coloured").into(),
        Place::Memory(location) => location,
    };
    let mut allocation = Allocation::new(code.problem);
    let mut arrivals = Vec::new();
    for ops in code.blocks.values() {
        // Registers, each with a word of memory that it is known to equal.
        let mut mirrors = Vec::<(Location, Location)>::new();
        for op in ops {
            let def = op.def.map(locate);
            let mut uses: SmallVec<[Location; 2]> = op.uses.iter().copied().map(locate).collect();
            let is_move = op.is_transfer() || code.kind(op) == Some(OpKind::Copy);
            let moved = uses.first().copied().zip(def).filter(|_| is_move);
            if moved.is_none_or(|(from, to)| from != to) {
                for place in &mut uses {
                    *place = mirrors
                        .iter()
                        .find(|mirror| mirror.1 == *place)
                        .map_or(*place, |mirror| mirror.0);
                }
                let is_call = code.kind(op) == Some(OpKind::Call);
                mirrors
                    .retain(|&(reg, memory)| !is_call && def != Some(reg) && def != Some(memory));
                match moved.filter(|_| stays_in_group(code, op)) {
                    Some((from, to)) if from.is_memory() => mirrors.push((to, from)),
                    Some((from, to)) if to.is_memory() => mirrors.push((from, to)),
                    _ => {}
                }
            }
            if let Action::Arrive(reg) = op.action {
                arrivals.extend(def.map(|to| (reg.into(), to)));
            }
            op.emit(&mut allocation, uses, def);
        }
    }
    allocation.add_edge_moves(code.problem, None, Block::ENTRY, &arrivals);
    allocation
}

/// False for a copy between groups: no allocator may let one group's register stand for another's.
fn stays_in_group(code: &VirtualCode, op: &VirtualOp) -> bool {
    let (source, group) = (code.problem.op(op.op), |var| code.problem.variable(var).group);
    op.is_transfer() || source.def.map(group) == source.uses.first().copied().map(group)
}
