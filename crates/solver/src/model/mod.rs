//! What a problem is: literals, constraints, objectives, exact costs, and the check of a solution.

mod cost;
mod derived;
mod formula;
mod function;
mod instance;
mod integer;
mod linear;
mod loading;
mod lock;
mod objective;
mod rounded;
mod stated;
mod text;
mod tsp;
mod vmc;
mod vmc_bounds;

pub use cost::Cost;
pub(crate) use cost::FractionSum;
pub use formula::{Constraint, Formula, Product, Relation};
pub use function::{Argument, Function, Operation};
pub use instance::{Axis, Instance, Point, Solution, Violation};
pub use integer::{
    IntegerConstraint, IntegerModel, IntegerObjective, IntegerVariable, Interval, Kind, LeftOut, Terms,
};
pub use linear::{Linear, TooLarge};
pub use objective::{Objective, Ratio};
pub use paretoscope_oracle::{Assignment, Circuit, Lit, MAX_MAGNITUDE, Term, Var};
pub(crate) use rounded::Standard;
pub use rounded::{Rounded, Unrounded};
pub use stated::{Remark, Variable};
pub use tsp::{City, Map, Tsp, legs};
pub use vmc::{Load, Server, Vm, Vmc};
