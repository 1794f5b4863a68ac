//! Any instance as a formula, and the formula's models as solutions of the instance.

use crate::encoding::{Encoded, Encoder, cannot_encode};
use crate::model::{Assignment, Formula, Instance, Lit, Solution, TooLarge, Vmc};
use crate::search::{Context, Structure};

pub enum Subject<'a> {
    Formula(&'a Formula),
    Vmc(&'a Vmc, Box<Encoded>),
}

impl<'a> Subject<'a> {
    /// Fails the run if the instance cannot be encoded.
    pub async fn new(cx: &'a Context) -> Option<Self> {
        Self::encode(cx).await.map_err(|cause| cx.fail(cannot_encode(cause))).ok()
    }

    async fn encode(cx: &'a Context) -> Result<Self, TooLarge> {
        match &*cx.instance {
            Instance::Formula(formula) => Ok(Self::Formula(formula)),
            Instance::Tsp(tsp) => Ok(Self::Formula(tsp.formula())),
            Instance::Vmc(vmc) => {
                let mut encoder = Encoder::new(vmc);
                for server in 0..vmc.servers.len() {
                    encoder.add_server(server)?;
                    cx.work(100 * vmc.vms.len() as u64).await;
                }
                Ok(Self::Vmc(vmc, encoder.finish()?.into()))
            }
        }
    }

    pub fn is_placement(&self) -> bool {
        matches!(self, Self::Vmc(..))
    }

    pub fn formula(&self) -> &Formula {
        match self {
            Self::Formula(formula) => formula,
            Self::Vmc(_, encoded) => &encoded.formula,
        }
    }

    pub fn solution(&self, model: &Assignment) -> Solution {
        match self {
            Self::Formula(_) => Solution::Assignment(model.clone()),
            Self::Vmc(_, encoded) => Solution::Placement(encoded.placement(|lit| model.holds(lit))),
        }
    }

    /// The literals of all exactly-one groups.
    pub fn choices(&self, cx: &Context) -> Vec<Lit> {
        match self {
            Self::Formula(formula) => cx.structure().choices(formula).collect(),
            Self::Vmc(..) => Structure::of(self.formula()).choices(self.formula()).collect(),
        }
    }

    /// Literals worth trying first when there is no model yet: the initial placement.
    pub fn starting_point(&self) -> Vec<Lit> {
        match self {
            Self::Formula(_) => Vec::new(),
            Self::Vmc(vmc, encoded) => {
                vmc.vms.iter().enumerate().filter_map(|(index, vm)| encoded.placed(index, vm.home?)).collect()
            }
        }
    }
}
