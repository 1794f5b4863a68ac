//! The rows that stand for a model's comparisons and greatest values in its network.

use rustc_hash::FxHashSet;

use super::network::Network;
use crate::model::{Argument, Function, Operation};

fn terms(sum: &Argument) -> Option<Vec<(i64, usize)>> {
    sum.terms.iter().map(|&(at, weight)| Some((weight.try_into().ok()?, at as usize))).collect()
}

impl Network<'_> {
    /// The least and the greatest value of a function, given the ranges before it. `None` for one that has no rows.
    pub(super) fn range_of(&self, function: &Function) -> Option<(i64, i64)> {
        match function.operation {
            Operation::AtMostZero => Some((0, 1)),
            Operation::Greatest => {
                function.arguments.iter().try_fold((i64::MIN, i64::MIN), |(least, most), sum| {
                    let constant = i64::try_from(sum.constant).ok()?;
                    let [lower, upper] = self.extent(&terms(sum)?)?.map(|end| end.checked_add(constant));
                    Some((least.max(lower?), most.max(upper?)))
                })
            }
            _ => None,
        }
    }

    /// Adds the rows of the functions, after all others. A greatest value is only held above its arguments, so
    /// there is no network if a row or an objective would gain from raising it further.
    pub(super) fn add_functions(&mut self) -> Option<()> {
        let (model, first) = (self.model, self.model.variables.len());
        let costs = model.objectives.iter().flat_map(|objective| &objective.terms);
        let raised: FxHashSet<usize> =
            costs.filter(|term| term.1 < 0 && term.0 as usize >= first).map(|term| term.0 as usize).collect();
        for (place, function) in model.functions.iter().enumerate().rev() {
            let own = first + place;
            if function.operation == Operation::Greatest {
                (!raised.contains(&own) && self.columns[own].iter().all(|&(weight, _)| weight > 0))
                    .then_some(())?;
                for sum in &function.arguments {
                    self.add([terms(sum)?, vec![(-1, own)]].concat(), -sum.constant, None)?;
                }
            } else {
                let sum = &function.arguments[0];
                self.add(terms(sum)?, -sum.constant, Some((own as u32, true)))?;
                self.add(terms(&sum.negated())?, sum.constant - 1, Some((own as u32, false)))?;
            }
        }
        Some(())
    }
}
