//! Local search: the anytime engines of `auto`. They find good points quickly and prove nothing.

pub mod covering;
pub mod formula;
mod items;
pub mod packing;
mod pool;
mod sieve;
pub mod tours;
pub mod vmc;
