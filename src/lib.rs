//! Multi-objective combinatorial optimisation.

mod front;
mod model;
mod random;
mod run;
mod search;
mod settings;
#[cfg(test)]
mod testing;
