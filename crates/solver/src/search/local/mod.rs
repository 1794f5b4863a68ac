//! The parts of local search that `auto` and the steering of the MCS algorithms share.

pub mod aim;
pub mod bandit;
pub mod cooling;
pub mod vmc;
