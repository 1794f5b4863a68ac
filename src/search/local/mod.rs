//! Local search: the anytime engines of `auto`. They find good points quickly and prove nothing.

mod aim;
mod bandit;
mod cooling;
pub mod formula;
mod groups;
mod machine;
mod pool;
mod sieve;
pub mod vmc;

pub(super) use groups::exactly_one_groups;
pub(super) use machine::Machine;
