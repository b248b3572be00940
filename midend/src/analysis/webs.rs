//! Splits variables into webs: sets of definitions that reach a common use (Chaitin's renumbering).

use super::{Access, Cfg, Liveness};
use crate::support::UnionFind;
use crate::tac::Block;
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};

/// Renames every access that `scan` reports to its web, and gives each web's original variable.
/// No variable may be live into the entry block.
pub(crate) fn split_webs<V: EntityRef + Ord>(
    cfg: &Cfg,
    variables: usize,
    mut scan: impl FnMut(Block, &mut dyn FnMut(&mut V, Access)),
) -> PrimaryMap<V, V> {
    let liveness = Liveness::compute(cfg, variables, |block, report| {
        scan(block, &mut |var, access| report(*var, access));
    });

    // A value is a definition, or a variable as it enters a block.
    let mut origins = Vec::new();
    let mut first_value = SecondaryMap::<Block, usize>::new();
    for block in cfg.blocks() {
        first_value[block] = origins.len();
        origins.extend_from_slice(liveness.live_in(block));
    }
    let entering = |block| liveness.live_in(block).iter().zip(first_value[block]..);
    let mut values = UnionFind::new(origins.len());
    let mut current = vec![0; variables];
    for block in cfg.blocks() {
        entering(block).for_each(|(var, value)| current[var.index()] = value);
        scan(block, &mut |var, access| {
            if access == Access::Write {
                current[var.index()] = values.push();
                origins.push(*var);
            }
            *var = V::new(current[var.index()]);
        });
        for (var, value) in cfg.successors(block).iter().flat_map(|&to| entering(to)) {
            values.union(current[var.index()], value);
        }
    }

    let mut webs = PrimaryMap::new();
    let mut web_of = vec![None; origins.len()];
    for block in cfg.blocks() {
        scan(block, &mut |value, _| {
            let root = values.find(value.index());
            *value = *web_of[root].get_or_insert_with(|| webs.push(origins[root]));
        });
    }
    webs
}
