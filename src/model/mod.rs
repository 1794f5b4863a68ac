//! What a problem is: literals, constraints, objectives, exact costs, and the check of a solution.

mod assignment;
mod cost;
mod formula;
mod instance;
mod linear;
mod lit;
mod objective;
mod vmc;

pub use assignment::Assignment;
pub use cost::{Cost, FractionSum};
pub use formula::{Constraint, Formula, Product, Relation};
pub use instance::{Axis, Instance, Point, Solution, Violation};
pub use linear::{Linear, MAX_MAGNITUDE, Term, TooLarge};
pub use lit::{Lit, Var};
pub use objective::{Objective, Ratio};
pub use vmc::{Load, Server, Vm, Vmc};
