//! The limits on the objectives, as assumptions of the oracle, and how far each rises at a time.

use num_integer::Integer;

use crate::model::{Lit, Objective};
use crate::search::bounded::{BoundedSolver, Found};
use crate::search::space::Space;
use paretoscope_oracle::Call;

/// A limit's step doubles after this many rises without a solution, and halves with each solution. So large
/// weights cost few calls, and near the front the fence still takes small steps.
const RISES_PER_DOUBLING: u32 = 3;

pub struct Limit {
    pub value: i64,
    greatest: i64,
    /// All values of the objective are a multiple of this apart.
    unit: i64,
    idle_rises: u32,
    /// What the last call assumed.
    lit: Option<Lit>,
}

impl Limit {
    /// Whether some assignment is beyond it.
    pub fn binds(&self) -> bool {
        self.value < self.greatest
    }
}

/// A limit for each objective.
pub struct Fence(pub Vec<Limit>);

impl Fence {
    pub fn at_least_values(space: Space<'_>) -> Self {
        let limit = |Objective { linear, .. }: &Objective| Limit {
            value: linear.constant,
            greatest: linear.greatest(),
            unit: linear.terms.iter().fold(0, |unit, term| unit.gcd(&term.weight)),
            idle_rises: 0,
            lit: None,
        };
        Self(space.formula.objectives.iter().map(limit).collect())
    }

    pub fn values(&self) -> Vec<i64> {
        self.0.iter().map(|limit| limit.value).collect()
    }

    /// A solution within every limit that no blocking clause forbids.
    pub async fn find_within(&mut self, oracle: &mut BoundedSolver<'_>) -> Option<Found> {
        for (objective, limit) in self.0.iter_mut().enumerate() {
            limit.lit = limit.binds().then(|| oracle.at_most(objective, limit.value));
        }
        let assumptions: Vec<Lit> = self.0.iter().filter_map(|limit| limit.lit).collect();
        let found = oracle.find_with(&assumptions, Call { core: true, ..Call::default() }).await?;
        for limit in &mut self.0 {
            limit.idle_rises = limit.idle_rises.saturating_sub(RISES_PER_DOUBLING);
        }
        Some(found)
    }

    /// After [`Fence::find_within`] has failed: the objectives whose limits are to blame.
    pub fn core(&self, oracle: &BoundedSolver<'_>) -> Vec<usize> {
        let is_named = |limit: &Limit| limit.lit.is_some_and(|lit| oracle.solver.core().contains(&lit));
        (0..self.0.len()).filter(|&objective| is_named(&self.0[objective])).collect()
    }

    /// The upper corner of the box that `core` shows to hold nothing new.
    pub fn box_of(&self, core: &[usize]) -> Vec<i64> {
        let side = |(objective, limit): (usize, &Limit)| match core.contains(&objective) {
            true => limit.value + limit.unit - 1,
            false => limit.greatest,
        };
        self.0.iter().enumerate().map(side).collect()
    }

    pub fn raise(&mut self, core: &[usize]) {
        for &objective in core {
            let limit = &mut self.0[objective];
            let step = limit.unit.saturating_mul(2i64.saturating_pow(limit.idle_rises / RISES_PER_DOUBLING));
            limit.value = limit.value.saturating_add(step).min(limit.greatest);
            limit.idle_rises += 1;
        }
    }
}
