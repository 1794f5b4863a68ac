//! Finds the Pareto fronts of multi-objective combinatorial problems.
//!
//! This is the library of Paretoscope. The crate `paretoscope` re-exports all of it, and its command and its page
//! use nothing else.
//!
//! | to | use |
//! | --- | --- |
//! | read, generate or build a problem | [`Problem`], [`ModelBuilder`] |
//! | solve it in one call | [`Problem::solve`] with [`Options`], for a [`Front`] |
//! | drive, watch, step or cancel a search | [`Run`] and its [`Event`]s |
//! | write an algorithm | [`oracle::Oracle`] and [`Archive`] |
//! | tell errors apart | [`Error::kind`] |
//!
//! The modules have what lies behind those: the data of an instance, files and links, indicators, and so on.

#![deny(missing_docs)]

mod algorithms;
mod api;
mod auto;
pub mod certificate;
mod cores;
pub mod diagnosis;
mod encoding;
mod error;
pub mod format;
pub mod front;
pub mod generate;
mod heuristics;
pub mod model;
mod program;
pub mod random;
mod run;
mod scope;
mod search;
pub mod settings;
pub mod sorting;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
mod ties;
pub mod trace;

pub use api::{
    Archive, Canceller, Event, Front, IdleSetting, Message, Options, Problem, Progress, Run, Solution,
    builder, oracle, replay,
};
pub use builder::ModelBuilder;
pub use error::{Error, ErrorKind};
pub use format::advice::{Citation, ConstraintSet, Diagnosis, Warning};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use format::properties;
pub use front::Status;
pub use run::Change;
pub use scope::Scope;
pub use search::{Report, WorkerId};
pub use ties::Ties;
