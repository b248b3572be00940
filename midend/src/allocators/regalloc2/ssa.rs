//! SSA form for regalloc2: a block parameter for each range that is live into a join, less those
//! that turn out to have one source (Aycock and Horspool, CC 2000).

use crate::allocators::toolkit::virtual_code::{RangeId, VirtualCode};
use crate::support::UnionFind;
use crate::tac::Block;
use cranelift_entity::{EntityRef, SecondaryMap};

/// Values are numbers, and `ranges` has the range of each.
#[derive(Default)]
pub(super) struct Ssa {
    pub ranges: Vec<RangeId>,
    /// For each block: the value of every use, then of the definition, op by op.
    pub operands: SecondaryMap<Block, Vec<usize>>,
    pub params: SecondaryMap<Block, Vec<usize>>,
    /// What a block passes to its one successor.
    pub arguments: SecondaryMap<Block, Vec<usize>>,
}

impl Ssa {
    pub fn new(code: &VirtualCode) -> Self {
        let (cfg, liveness) = (code.problem.cfg(), code.liveness());
        let mut ssa = Self::default();
        let mut exits = SecondaryMap::<Block, Vec<usize>>::new();
        let exit_value = |exits: &SecondaryMap<Block, Vec<usize>>, block, range| {
            exits[block][liveness.live_out(block).partition_point(|&other| other < range)]
        };
        let mut current = vec![0; code.ranges.len()];
        for &block in cfg.reverse_postorder() {
            for &range in liveness.live_in(block) {
                current[range.index()] = match *cfg.predecessors(block) {
                    [only] => exit_value(&exits, only, range),
                    _ => {
                        let param = ssa.new_value(range);
                        ssa.params[block].push(param);
                        param
                    }
                };
            }
            for op in &code.blocks[block] {
                ssa.operands[block].extend(op.used_ranges().map(|range| current[range.index()]));
                if let Some(range) = op.defined_range() {
                    current[range.index()] = ssa.new_value(range);
                    ssa.operands[block].push(current[range.index()]);
                }
            }
            exits[block] =
                liveness.live_out(block).iter().map(|range| current[range.index()]).collect();
        }

        let mut same = UnionFind::new(ssa.ranges.len());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &block in cfg.reverse_postorder() {
                ssa.params[block].retain(|&param| {
                    let sources = cfg
                        .predecessors(block)
                        .iter()
                        .map(|&from| exit_value(&exits, from, ssa.ranges[param]));
                    let mut others =
                        sources.map(|value| same.find(value)).filter(|&value| value != param);
                    let only = others.next().filter(|&first| others.all(|other| other == first));
                    only.into_iter().for_each(|source| same.union(source, param));
                    has_changed |= only.is_some();
                    only.is_none()
                });
            }
        }
        for block in cfg.blocks() {
            ssa.operands[block].iter_mut().for_each(|value| *value = same.find(*value));
            if let [to] = *cfg.successors(block) {
                let passed = ssa.params[to]
                    .iter()
                    .map(|&param| exit_value(&exits, block, ssa.ranges[param]));
                ssa.arguments[block] = passed.map(|value| same.find(value)).collect();
            }
        }
        ssa
    }

    fn new_value(&mut self, range: RangeId) -> usize {
        self.ranges.push(range);
        self.ranges.len() - 1
    }
}
