//! Multi-objective combinatorial optimisation.

#[cfg(not(target_arch = "wasm32"))]
mod api;
#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod encoding;
mod format;
mod front;
mod model;
mod oracle;
mod problem;
mod random;
mod run;
mod search;
mod settings;
#[cfg(test)]
mod testing;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::main as command_line;
