//! What every search shares: its context, trace points, the metered oracle, bounds on objectives, and the
//! structure found in a formula. It knows no algorithm.

mod archive;
pub mod bits;
pub mod bounded;
mod context;
pub mod lower_bounds;
pub mod machine;
mod mailbox;
mod meter;
mod report;
mod row;
pub mod solver;
pub mod space;
pub mod steering;
mod stream;
mod structure;
mod tracer;
mod tuning;

pub use context::{Context, obstacle_to_gap};
pub use mailbox::{Signal, WorkerId};
pub use meter::{SLICE, give_way};
pub use report::{Ending, Report};
pub use row::Row;
pub use stream::Stream;
pub use structure::Structure;
pub use tuning::Tuning;
