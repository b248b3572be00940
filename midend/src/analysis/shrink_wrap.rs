//! Where to save and restore a value that arrives in a register and must be there again when the
//! function leaves, if some blocks take that register (Chow, PLDI 1988). It is a minimum cut.

use super::Cfg;
use crate::support::{Residence, Solved, State};
use crate::tac::Block;
use cranelift_entity::SecondaryMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transfer {
    Save,
    Restore,
}

#[derive(Clone, Copy)]
pub(crate) enum Point {
    Start(Block),
    /// Just before the block's last instruction.
    End(Block),
}

/// No edge may be critical. The value is dead in the blocks from which the function cannot leave.
pub(crate) fn shrink_wrap(
    cfg: &Cfg,
    may_leave: &SecondaryMap<Block, bool>,
    takes_register: impl Fn(Block) -> bool,
    frequency: impl Fn(Point) -> f64,
) -> Vec<(Point, Transfer)> {
    let blocks = || cfg.blocks().filter(|&block| may_leave[block]);
    if !blocks().any(&takes_register) {
        return Vec::new();
    }
    let (mut residence, mut states) =
        (Residence::default(), SecondaryMap::<Block, Option<State>>::new());
    for block in blocks() {
        states[block] = Some(residence.state());
    }
    let state = |block: Block| states[block].expect("the function can leave from there");
    let leaving = || blocks().filter(|&block| cfg.successors(block).is_empty());
    let edges = || cfg.edges().filter(|&(_, to)| may_leave[to]);
    let point = |(from, to)| {
        if cfg.successors(from).len() == 1 { Point::End(from) } else { Point::Start(to) }
    };

    // It is saved on arrival unless it stays stale, and restored on leaving unless it is resident.
    residence.access_unless(state(Block::ENTRY).stale, frequency(Point::Start(Block::ENTRY)));
    for block in leaving() {
        residence.access_unless(state(block).resident, frequency(Point::End(block)));
    }
    for block in blocks().filter(|&block| takes_register(block)) {
        residence.forbid(state(block).resident);
    }
    for edge @ (from, to) in edges() {
        residence.load_between(state(from), state(to), frequency(point(edge)));
        residence.store_between(state(from), state(to), frequency(point(edge)));
    }

    let flags = residence.solve();
    let (solved, mut transfers) = (Solved(&flags), Vec::new());
    if !solved.is_stale(state(Block::ENTRY)) {
        transfers.push((Point::Start(Block::ENTRY), Transfer::Save));
    }
    for block in leaving().filter(|&block| !solved.is_resident(state(block))) {
        transfers.push((Point::End(block), Transfer::Restore));
    }
    for edge @ (from, to) in edges() {
        if solved.stores_between(state(from), state(to)) {
            transfers.push((point(edge), Transfer::Save));
        } else if solved.loads_between(state(from), state(to)) {
            transfers.push((point(edge), Transfer::Restore));
        }
    }
    transfers
}
