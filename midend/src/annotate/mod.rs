//! Tells people what an allocation does with each variable, from the facts that the checker finds.

mod labels;
mod residents;

pub use labels::{Labels, check_and_label};
pub use residents::{Resident, residents};
