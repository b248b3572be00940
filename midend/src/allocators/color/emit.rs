//! Writes the coloured code as an allocation. As Chaitin does, it skips the reload of a spilled
//! value that a register happens to hold still.

use super::rules::{Extension, Rules};
use crate::allocators::toolkit::virtual_code::{Action, Place, RangeId, VirtualCode, VirtualOp};
use crate::regalloc::{Allocation, Location, Reg};
use crate::tac::Block;
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

pub(super) fn emit(
    code: &VirtualCode,
    colours: &SecondaryMap<RangeId, Option<Reg>>,
    rules: Rules,
) -> Allocation {
    let locate = |place| match place {
        Place::Range(range) => colours[range].expect("every range is coloured").into(),
        Place::Memory(location) => location,
    };
    let mut allocation = Allocation::new(code.problem);
    let mut arrivals = Vec::new();
    for ops in code.blocks.values() {
        let mut cache = Cache::default();
        for op in ops {
            let def = op.def.map(locate);
            let mut uses: SmallVec<[Location; 2]> = op.uses.iter().copied().map(locate).collect();
            if rules.has(Extension::SkipReloads) {
                cache.pass(code, op, &mut uses, def);
            }
            if let (Action::Arrive(reg), Some(to)) = (op.action, def) {
                arrivals.push((reg.into(), to));
            }
            op.emit(&mut allocation, uses, def);
        }
    }
    // The parameters all arrive at once.
    allocation.add_edge_moves(code.problem, None, Block::ENTRY, &arrivals);
    allocation
}

/// The registers that are known to equal a word of memory, at one point of a block.
#[derive(Default)]
struct Cache(Vec<Cached>);

struct Cached {
    register: Location,
    memory: Location,
}

impl Cache {
    /// Lets the op read registers in place of memory, and notes what it changes.
    fn pass(
        &mut self,
        code: &VirtualCode,
        op: &VirtualOp,
        uses: &mut [Location],
        def: Option<Location>,
    ) {
        let is_move = op.is_transfer() || code.is_copy(op);
        let moved = uses.first().copied().zip(def).filter(|_| is_move);
        if moved.is_some_and(|(from, to)| from == to) {
            return;
        }
        for place in uses {
            if let Some(cached) = self.0.iter().find(|cached| cached.memory == *place) {
                *place = cached.register;
            }
        }

        // A call may change registers and homes alike; any other op, only the place of its result.
        if code.original(op).is_some_and(|op| op.is_call()) {
            self.0.clear();
        }
        self.0.retain(|cached| def != Some(cached.register) && def != Some(cached.memory));

        // After a load or a store, its two ends are equal.
        match moved.filter(|_| stays_in_group(code, op)) {
            Some((memory, register)) if memory.is_memory() => {
                self.0.push(Cached { register, memory })
            }
            Some((register, memory)) if memory.is_memory() => {
                self.0.push(Cached { register, memory })
            }
            _ => {}
        }
    }
}

/// False for a copy between groups: no allocator may let one group's register stand for another's.
fn stays_in_group(code: &VirtualCode, op: &VirtualOp) -> bool {
    let group = |var| code.problem.variable(var).group;
    code.original(op).is_none_or(|op| op.def.map(group) == op.copy_source().map(group))
}
