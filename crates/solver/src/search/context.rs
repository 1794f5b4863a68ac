//! What a running search sees of the world: the instance, the archive, the work meter and the listener.
//!
//! A search is an `async fn` that never waits for anything outside. It awaits [`Context::work`], which
//! gives way after each slice of ticks, and [`Context::trace`], which gives way only while somebody
//! listens. Neither changes what the search does next, so a stepped run equals a flat-out one.

use std::cell::OnceCell;
use std::sync::Arc;

use super::archive::Archive;
use super::mailbox::Mailbox;
use super::meter::Meter;
use super::report::Reporter;
use super::tracer::Tracer;
use super::{Stream, Structure, Tuning, WorkerId};
use crate::Scope;
use crate::front::Gap;
use crate::model::Instance;
use crate::random::Random;
use crate::settings::{Algorithm, Settings};

/// The task of a search, and five parts. The methods that use a part stand in that part's file.
pub struct Context {
    pub instance: Arc<Instance>,
    pub settings: Settings,
    pub worker: WorkerId,
    pub tuning: Tuning,
    /// The gap at which the run may end. It is zero if the user gave none, or the instance can have no gap.
    pub tolerance: Gap,
    /// What is asked for. Only `auto` is told of an order: the others search as published, and the ledger picks the best.
    pub scope: Scope,
    structure: OnceCell<Structure>,
    pub(super) archive: Archive,
    pub(super) meter: Meter,
    pub(super) tracer: Tracer,
    pub(super) reporter: Reporter,
    pub(super) mailbox: Mailbox,
}

/// Why no gap can be proven on this instance, if none can.
pub fn obstacle_to_gap(instance: &Instance) -> Option<&'static str> {
    match instance {
        Instance::Vmc(_) => Some("the wastage of a VM placement is a sum of ratios"),
        Instance::Formula(formula) if formula.has_ratios() => Some("an objective has ratios"),
        Instance::Formula(formula) if formula.wide_objective().is_some() => {
            Some("the weights of an objective add up to 2^62 or more")
        }
        _ => (instance.objectives() == 0).then_some("there is no objective"),
    }
}

impl Context {
    pub fn new(instance: Arc<Instance>, settings: Settings, worker: WorkerId) -> Self {
        let scope = Scope::of(&settings, &instance).unwrap_or_default();
        let has_gap = obstacle_to_gap(&instance).is_none() && scope.order().is_empty();
        let tolerance = settings.tolerance.filter(|_| has_gap);
        Self {
            scope: if settings.algorithm == Algorithm::Auto { scope } else { scope.without_order() },
            tolerance: tolerance.map_or(Gap::ZERO, Gap::at_most),
            archive: Archive::new(&instance),
            instance,
            settings,
            worker,
            tuning: Tuning::DEFAULT,
            structure: OnceCell::new(),
            meter: Meter::default(),
            tracer: Tracer::default(),
            reporter: Reporter::default(),
            mailbox: Mailbox::default(),
        }
    }

    pub fn within(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    #[cfg(test)]
    pub fn tuned(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    /// A generator of its own for each `stream` and worker.
    pub fn random(&self, stream: Stream) -> Random {
        Random::new(self.settings.seed ^ stream.number() << 40 ^ (self.worker.index as u64) << 56)
    }

    /// The exactly-one groups of the instance, found when they are first needed. Only a formula has any.
    pub fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| match &*self.instance {
            Instance::Formula(formula) => Structure::of(formula),
            _ => Structure::default(),
        })
    }
}
