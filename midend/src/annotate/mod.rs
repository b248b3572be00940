//! Tells people how liveness comes about, and what an allocation does with each variable.

mod iterations;
mod labels;
mod residents;

pub use iterations::{FlowNode, Grain, Iterations, LiveSets, iterate_liveness};
pub use labels::{Labels, check_and_label};
pub use residents::{Resident, residents};
