//! Finds the Pareto fronts of multi-objective combinatorial problems.
//!
//! Read a [`Problem`], choose [`Options`], and solve it for a [`Front`]:
//!
//! ```
//! use paretoscope::{Options, Problem, Status};
//!
//! let problem = Problem::read(
//!     "min: 4 bus + 9 train + 30 taxi ;
//!      min: 50 bus + 25 train + 28 taxi ;
//!      bus + train + taxi = 1 ;",
//! )?;
//! let front = problem.solve(&Options::default().set("time-limit", 60)?)?;
//!
//! assert_eq!(front.status(), Status::Complete);
//! let solutions = front.solutions();
//! assert_eq!(solutions.len(), 2);
//! assert_eq!(solutions[1].costs, [9.0, 25.0]);
//! assert_eq!(solutions[1].true_variables, ["train"]);
//! # Ok::<(), paretoscope::Error>(())
//! ```

#![deny(missing_docs)]

#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
mod cli;
#[cfg(feature = "application")]
mod experiment;
// Natively, `page` and `worker` are built for their tests alone, which do not use all that `ui` does.
#[cfg(any(all(feature = "web", target_arch = "wasm32"), all(feature = "application", test)))]
#[cfg_attr(test, allow(dead_code))]
mod page;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
mod ui;
#[cfg(any(all(feature = "web", target_arch = "wasm32"), all(feature = "application", test)))]
#[cfg_attr(test, allow(dead_code, unused_imports))]
mod worker;

#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
#[doc(hidden)]
pub use cli::main as command_line;
pub use paretoscope_solver::*;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
#[doc(hidden)]
pub use {ui::start as start_page, worker::start as start_worker};

/// Makes the examples of the manual's page on the library run as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
