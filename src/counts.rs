//! Counts as results show them, apart from the machine's own.

use quadc_vm::Kind;
use serde::Serialize;

/// Executed reads and writes of memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Accesses {
    /// Reads.
    pub loads: u64,
    /// Writes.
    pub stores: u64,
}

impl Accesses {
    /// Loads plus stores.
    pub fn traffic(self) -> u64 {
        self.loads + self.stores
    }
}

/// Accesses by why they were made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ByKind {
    /// Arrays, pointers, volatile and address-taken variables: the same for every allocator.
    pub program: Accesses,
    /// Scalar statics whose address is never taken.
    #[serde(rename = "static")]
    pub statics: Accesses,
    /// An allocator's stack slots, saves around calls included.
    pub spill: Accesses,
    /// The link, stack arguments and callee-saved registers.
    pub call: Accesses,
}

impl ByKind {
    pub(crate) fn named(&self) -> [(&'static str, Accesses); 4] {
        [
            ("program", self.program),
            ("static", self.statics),
            ("spill", self.spill),
            ("call", self.call),
        ]
    }
}

/// What a run, or a part of one, executed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// Reads of memory.
    pub loads: u64,
    /// Writes of memory.
    pub stores: u64,
    /// Loads plus stores.
    pub traffic: u64,
    /// Traffic less that of kind `program`.
    pub allocator_traffic: u64,
    /// Instructions of every kind.
    pub instructions: u64,
    /// `Move`s from one register to another.
    pub moves: u64,
    /// The loads and stores again, by kind.
    pub by_kind: ByKind,
}

impl Counts {
    pub(crate) fn of(counts: quadc_vm::Counts) -> Self {
        let all = Kind::ALL
            .map(|kind| counts.of_kind(kind))
            .map(|it| Accesses { loads: it.loads, stores: it.stores });
        let [program, statics, spill, call] = all;
        Self {
            loads: all.iter().map(|accesses| accesses.loads).sum(),
            stores: all.iter().map(|accesses| accesses.stores).sum(),
            traffic: counts.traffic(),
            allocator_traffic: counts.traffic() - program.traffic(),
            instructions: counts.instructions,
            moves: counts.moves,
            by_kind: ByKind { program, statics, spill, call },
        }
    }
}
