//! Repair by cores and completion to a stratified MCS, as a service to the smart operators.

use rustc_hash::FxHashSet;

use super::cld::extend_to_mcs;
use super::enumerator::Enumerator;
use crate::model::{Assignment, Lit, Solution};
use crate::search::Context;
use crate::search::solver::Subject;
use crate::settings::Settings;
use paretoscope_oracle::{Answer, Call};

/// Cores after which a repair drops half of what is left at each further one. A budget on migration, say, can take
/// a core for every gene.
const PATIENT_CORES: u64 = 12;

/// Rounds of SCLD that block nothing and make no steps. Every model on the way goes to the archive.
pub struct Completer<'a>(Enumerator<'a>);

impl<'a> Completer<'a> {
    /// `settings` are those of a `guided-scld` run. No call takes more than `conflicts` conflicts.
    pub async fn new(
        cx: &'a Context,
        subject: &'a Subject<'a>,
        settings: &'a Settings,
        conflicts: u64,
    ) -> Self {
        let mut search = Enumerator::new(cx, subject, settings).await;
        (search.call_limit, search.display.is_silent) = (Some(conflicts), true);
        Self(search)
    }

    /// A model that keeps the `wanted` literals that no core names, and leaves those in `wanted`. `None` if there
    /// is no model, or a call runs out of conflicts.
    pub async fn repair(&mut self, wanted: &mut Vec<Lit>) -> Option<&Assignment> {
        let (search, all) = (&mut self.0, wanted.clone());
        for cores in 0.. {
            search.solver.set_assumptions(wanted);
            search.guidance.preferred.clone_from(&all);
            match search
                .call_with(Call { conflict_limit: search.call_limit, core: true, ..Call::default() })
                .await
            {
                Answer::Satisfiable => break,
                Answer::Unsatisfiable if !search.solver.core().is_empty() => {}
                _ => return None,
            }
            let core: FxHashSet<Lit> = search.solver.core().iter().copied().collect();
            wanted.retain(|lit| !core.contains(lit));
            if cores >= PATIENT_CORES {
                wanted.truncate(wanted.len() / 2);
            }
            search.solver.cx.work(wanted.len() as u64).await;
        }
        search.offer_model();
        search.model.as_ref()
    }

    /// Starts a round. Returns its first model, and the solution of the archive that its hint started from.
    pub async fn start(&mut self) -> Option<(&Assignment, Option<&Solution>)> {
        let search = &mut self.0;
        search.start_round().await;
        let found = search.find_model().await;
        search.model.as_ref().filter(|_| found).map(|model| (model, search.guidance.start()))
    }

    /// Ends the round under `fixed`, which its first model satisfies. Unless a call runs out of conflicts, the soft
    /// literals that the last model falsifies are an MCS of the formula with `fixed`.
    pub async fn complete(&mut self, fixed: &[Lit]) -> &Assignment {
        let search = &mut self.0;
        search.solver.set_assumptions(fixed);
        extend_to_mcs(search).await;
        search.model.as_ref().expect("the round has a first model")
    }
}
