//! The engines for models whose integers follow from 0-1 decisions, such as schedules and routes. They work on the
//! integers' bounds, and not on the bits that encode them. The tightener serves every integer model.

mod functions;
mod goal;
mod improver;
mod jump;
mod neighbourhood;
mod network;
mod prover;
mod relaxation;
#[cfg(test)]
mod tests;
mod tightener;

pub use improver::run as improve;
pub use network::Network;
pub use prover::run as prove;
pub use tightener::Tightener;
