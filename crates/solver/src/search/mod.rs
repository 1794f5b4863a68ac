//! What every search shares: its context, trace points, the metered oracle, bounds on objectives, and the
//! structure found in a formula. It knows no algorithm.

pub mod bits;
pub mod bounded;
mod context;
pub mod lower_bounds;
pub mod machine;
mod row;
pub mod solver;
pub mod space;
pub mod steering;
mod stream;
mod structure;
pub mod student;
pub mod trace;
mod tuning;

pub use context::{Context, Ending, Report, SLICE, Signal, WorkerId, give_way};
pub use row::Row;
pub use stream::Stream;
pub use structure::Structure;
pub use tuning::Tuning;
