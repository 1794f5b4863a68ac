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

#[cfg(any(all(feature = "worker", target_arch = "wasm32"), all(feature = "application", test)))]
#[cfg_attr(any(test, not(feature = "web")), allow(dead_code, unused_imports))]
mod answer;
#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
mod cli;
#[cfg(feature = "application")]
#[cfg_attr(all(target_arch = "wasm32", not(feature = "web")), allow(dead_code, unused_imports))]
mod experiment;
// Natively, `page` and `worker` are built for their tests alone, which do not use all that `ui` does. Nor do
// the workers' modules, which are built without `page` and `ui`.
#[cfg(any(all(feature = "web", target_arch = "wasm32"), all(feature = "application", test)))]
#[cfg_attr(test, allow(dead_code, unused_imports))]
mod page;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
mod ui;
#[cfg(feature = "application")]
mod workbook;
#[cfg(any(all(feature = "worker", target_arch = "wasm32"), all(feature = "application", test)))]
#[cfg_attr(any(test, not(feature = "web")), allow(dead_code, unused_imports))]
mod worker;

#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
#[doc(hidden)]
pub use cli::main as command_line;
pub use paretoscope_solver::*;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
#[doc(hidden)]
pub use ui::start as start_page;
#[cfg(all(feature = "worker", target_arch = "wasm32"))]
#[doc(hidden)]
pub use worker::{start_full as start_full_worker, start_solver as start_worker};

/// Makes the examples of the manual's page on the library run as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
