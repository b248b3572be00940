//! What a program's costs are measured by. It is decided once, when the program is loaded.

use quadc_midend::analysis::Obstacle;
use serde::{Serialize, Serializer};

#[derive(Clone, Debug)]
pub(crate) enum Scale {
    /// The counts of a run.
    Run,
    /// Each instruction weighs 10 for each loop around it, and nothing runs.
    Loops(Reason),
}

/// Why there is no run to count.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Reason {
    #[error("--estimate asks for that")]
    Asked,
    #[error("it is an exercise (--profile counts a run)")]
    Exercise,
    #[error(transparent)]
    Obstacle(Obstacle),
    #[error("there is no `main` to run")]
    NoEntry,
    /// An exercise was tried, and this is how it went.
    #[error("{0}")]
    Unfinished(String),
}

impl Scale {
    pub fn is_estimated(&self) -> bool {
        matches!(self, Self::Loops(_))
    }

    /// What a reader of the costs must be told.
    pub fn note(&self) -> Option<String> {
        let Self::Loops(reason) = self else { return None };
        Some(format!(
            "costs are by estimated frequency, 10 for each loop around an instruction: {reason}"
        ))
    }

    /// Whether the start of a run may be shown step by step.
    pub fn allows_steps(&self) -> bool {
        matches!(self, Self::Run | Self::Loops(Reason::Exercise | Reason::Unfinished(_)))
    }
}

/// As the key `why_estimated` has it.
impl Serialize for Scale {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Run => serializer.serialize_none(),
            Self::Loops(reason) => serializer.collect_str(reason),
        }
    }
}
