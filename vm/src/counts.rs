//! What is counted.

use std::iter::Sum;
use std::ops::AddAssign;
use strum::{Display, EnumString};

/// Why memory was touched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    /// Arrays, pointers, volatile and address-taken variables.
    Program,
    /// The homes of scalar statics whose address is never taken.
    Static,
    /// An allocator's stack slots.
    Spill,
    /// The link, stack arguments and callee-saved registers.
    Call,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Program, Self::Static, Self::Spill, Self::Call];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Accesses {
    pub loads: u64,
    pub stores: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub instructions: u64,
    /// `Move`s from one register to another.
    pub moves: u64,
    by_kind: [Accesses; 4],
}

impl Counts {
    pub fn of_kind(&self, kind: Kind) -> Accesses {
        self.by_kind[kind as usize]
    }

    pub(crate) fn of_kind_mut(&mut self, kind: Kind) -> &mut Accesses {
        &mut self.by_kind[kind as usize]
    }

    pub fn traffic(&self) -> u64 {
        self.by_kind.iter().map(|accesses| accesses.loads + accesses.stores).sum()
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.instructions += other.instructions;
        self.moves += other.moves;
        for (mine, theirs) in self.by_kind.iter_mut().zip(other.by_kind) {
            mine.loads += theirs.loads;
            mine.stores += theirs.stores;
        }
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut total = Self::default();
        for part in parts {
            total += part;
        }
        total
    }
}
