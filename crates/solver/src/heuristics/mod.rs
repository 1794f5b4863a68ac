//! The building blocks of heuristic search that `auto`, MO-LNS and the steering of the MCS algorithms share.

pub mod bandit;
pub mod cooling;
pub mod direction;
pub mod efficiency;
pub mod vmc;
