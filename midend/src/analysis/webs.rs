//! Splits variables into webs: sets of definitions that reach a common use (Chaitin's renumbering).

use super::{Access, Cfg, Liveness};
use crate::support::UnionFind;
use crate::tac::Block;
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};

/// A definition, or a variable as it enters a block.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Version(u32);
entity_impl!(Version);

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

    assert!(liveness.live_in(Block::ENTRY).is_empty(), "every read has a definition");

    // Each variable that is live into a block is a version there.
    let mut origins = PrimaryMap::<Version, V>::new();
    let mut entering = SecondaryMap::<Block, Vec<Version>>::new();
    for block in cfg.blocks() {
        entering[block] = liveness.live_in(block).iter().map(|&var| origins.push(var)).collect();
    }

    // Each definition is another. For now, every access is renamed to the number of its version.
    let mut webs = UnionFind::new(origins.len());
    let mut current = vec![Version::new(0); variables];
    for block in cfg.blocks() {
        for &version in &entering[block] {
            current[origins[version].index()] = version;
        }
        scan(block, &mut |var, access| {
            if access == Access::Write {
                current[var.index()] = origins.push(*var);
                webs.push();
            }
            *var = V::new(current[var.index()].index());
        });
        // A version that flows along an edge is in one web with the version that it becomes.
        for &to in cfg.successors(block) {
            for &version in &entering[to] {
                webs.union(current[origins[version].index()], version);
            }
        }
    }

    // Number the webs as they are first mentioned.
    let mut variable_of_web = PrimaryMap::new();
    let mut number_of_root = SecondaryMap::<Version, Option<V>>::new();
    for block in cfg.blocks() {
        scan(block, &mut |version, _| {
            let root = webs.find(Version::new(version.index()));
            *version =
                *number_of_root[root].get_or_insert_with(|| variable_of_web.push(origins[root]));
        });
    }
    variable_of_web
}
