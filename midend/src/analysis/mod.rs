//! What can be known about TAC without changing it. Results are side tables.

pub mod guesses;

mod call_graph;
mod callee;
mod cfg;
mod effects;
mod flow;
mod frequency;
mod liveness;
mod loops;
mod mod_ref;
mod obstacle;
mod occurrences;
mod outputs;
mod points_to;
mod pressure;
mod restrict;
mod shrink_wrap;
mod webs;

pub use cfg::Cfg;
pub use effects::Effects;
pub use frequency::Frequencies;
pub use liveness::{Access, Liveness, local_liveness};
pub use loops::{Loop, LoopId, Loops};
pub use obstacle::Obstacle;
pub use shrink_wrap::Transfer;

pub(crate) use call_graph::CallGraph;
pub(crate) use callee::{Callee, PerCallee};
pub(crate) use flow::Flow;
pub(crate) use frequency::Source;
pub(crate) use liveness::LiveSet;
pub(crate) use mod_ref::ModRef;
pub(crate) use occurrences::Occurrences;
pub(crate) use points_to::{Object, PointsTo, Reach, VarTargets};
pub(crate) use pressure::{Crossing, Pressure, SAVE};
pub(crate) use restrict::Restrictions;
pub(crate) use shrink_wrap::{Point, shrink_wrap};
pub(crate) use webs::split_webs;
