//! Local search: the anytime engines of `auto`. They find good points quickly and prove nothing.

mod groups;
mod machine;

pub(super) use groups::exactly_one_groups;
pub(super) use machine::Machine;
