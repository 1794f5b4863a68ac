//! An objective: a linear part and any number of ratios.

use super::{Assignment, Axis, Cost, FractionSum, Linear, Violation};

/// `numerator / denominator`, where 0/0 counts as 0. Neither may be negative in a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    /// The sum above the line.
    pub numerator: Linear,
    /// The sum below the line.
    pub denominator: Linear,
    /// The positive factor that made both sides whole. It cancels, and only weighs ratios against each other.
    pub scale: i64,
}

/// An objective in the form that is minimised: `linear / scale + Σ ratios`, or, when the file
/// maximises, `linear / scale − Σ ratios` with `linear` already negated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objective {
    /// Its name, unit and sense.
    pub axis: Axis,
    /// Its linear part, times `scale`.
    pub linear: Linear,
    /// The positive factor that made the file's decimal coefficients whole.
    pub scale: i64,
    /// Its ratios; most objectives have none.
    pub ratios: Vec<Ratio>,
    /// Where the file states it; 0 if it has no line of its own.
    pub line: u32,
}

impl Objective {
    /// Minimises `linear`.
    pub fn new(name: impl Into<String>, linear: Linear) -> Self {
        let axis = Axis { name: name.into(), unit: String::new(), maximise: false };
        Self { axis, linear, scale: 1, ratios: Vec::new(), line: 0 }
    }

    /// The minimised cost of an assignment.
    pub fn cost(&self, assignment: &Assignment) -> Result<Cost, Violation> {
        let linear = self.linear.value(assignment);
        if self.ratios.is_empty() {
            return Ok(Cost::fraction(linear, self.scale));
        }
        let mut sum = FractionSum::default();
        sum.add(linear.into(), self.scale.into());
        for (index, ratio) in self.ratios.iter().enumerate() {
            let (above, below) = (ratio.numerator.value(assignment), ratio.denominator.value(assignment));
            let cause = match (above, below) {
                _ if below < 0 => "a negative denominator",
                _ if above < 0 => "a negative numerator",
                (1.., 0) => "a denominator of zero under a positive numerator",
                _ => {
                    sum.add(if self.axis.maximise { -above } else { above }.into(), below.into());
                    continue;
                }
            };
            let objective = self.axis.name.clone();
            return Err(Violation::Ratio { line: self.line, objective, ratio: index + 1, cause });
        }
        Ok(sum.finish())
    }
}
