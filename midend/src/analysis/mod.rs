//! What can be known about TAC without changing it. Results are side tables.

mod branch_odds;
mod cfg;
mod effects;
mod frequency;
mod liveness;
mod loops;
mod trip_count;
mod webs;

pub use cfg::Cfg;
pub use effects::Effects;
pub use frequency::Frequencies;
pub use liveness::{Access, Liveness, local_liveness};
pub use loops::{Loop, LoopId, Loops};

pub(crate) use frequency::Source;
pub(crate) use liveness::LiveSet;
pub(crate) use webs::split_webs;
