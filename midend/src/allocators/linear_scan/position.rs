//! Positions along the ops in linear order.

/// Each op has four positions, one for each of these.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// Before the op, where moves go.
    Gap,
    Read,
    /// Where a call destroys registers.
    Clobber,
    Write,
}

const PHASES: u32 = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position(u32);

impl Position {
    pub const START: Self = Self(0);
    /// After every op.
    pub const NEVER: Self = Self(u32::MAX);

    /// The gap before the op that is number `place` in the linear order.
    pub fn before_op(place: usize) -> Self {
        Self(place as u32 * PHASES)
    }

    /// Its op's number in the linear order.
    pub fn op(self) -> usize {
        (self.0 / PHASES) as usize
    }

    /// Another position of the same op.
    pub fn at(self, phase: Phase) -> Self {
        Self(self.0 - self.0 % PHASES + phase as u32)
    }

    pub fn is(self, phase: Phase) -> bool {
        self == self.at(phase)
    }

    pub fn gap_before(self) -> Self {
        self.at(Phase::Gap)
    }

    pub fn gap_after(self) -> Self {
        Self(self.gap_before().0 + PHASES)
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }
}

/// The first of the ascending positions that is not before `from`.
pub(super) fn first_from(positions: &[Position], from: Position) -> Option<Position> {
    positions.get(positions.partition_point(|&position| position < from)).copied()
}

/// The last of the ascending positions that is before `end`.
pub(super) fn last_before(positions: &[Position], end: Position) -> Option<Position> {
    positions[..positions.partition_point(|&position| position < end)].last().copied()
}
