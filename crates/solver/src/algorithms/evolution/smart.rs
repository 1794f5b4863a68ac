//! The smart operators, which call the oracle. *Repair* assumes an infeasible individual's genes and drops those
//! that cores name. *Improvement* frees part of a feasible solution and completes it to a stratified MCS.
//!
//! After Terra-Neves, Lynce and Manquinho: "Integrating Pseudo-Boolean Constraint Reasoning in Multi-Objective
//! Evolutionary Algorithms" (IJCAI 2019).

use super::individuals::{Evolution, Genes, Individual};
use crate::algorithms::mcs::completion::Completer;
use crate::model::Lit;
use crate::search::Context;
use crate::search::solver::Subject;
use crate::settings::Settings;

/// Conflicts for one call of the oracle.
const CONFLICTS: u64 = 200;
/// The ticks for each operator, for every tick of plain evolution.
const REPAIR_SHARE: f64 = 0.25;
const IMPROVEMENT_SHARE: f64 = 8.0;
/// The share of the genes that an improvement frees at random, besides those that its hint changes.
const FREED: f64 = 0.1;

pub struct Smart<'a> {
    completer: Completer<'a>,
    subject: &'a Subject<'a>,
    /// The run's ticks when the operators began, and what each has used since.
    began: u64,
    repair_ticks: u64,
    improvement_ticks: u64,
}

/// What the operators did in one generation.
#[derive(Default)]
struct Tally {
    repaired: usize,
    dropped_genes: usize,
    improved: usize,
}

impl<'a> Smart<'a> {
    /// `settings` are those of an `scld` run.
    pub async fn new(cx: &'a Context, subject: &'a Subject<'a>, settings: &'a Settings) -> Self {
        let completer = Completer::new(cx, subject, settings, CONFLICTS).await;
        Self { completer, subject, began: cx.ticks(), repair_ticks: 0, improvement_ticks: 0 }
    }

    /// Uses the operators' shares of the work, and returns the feasible individuals that they have made: at most
    /// about as many as there are `children`. `line` is theirs in the listing.
    pub async fn apply(
        &mut self,
        evolution: &mut Evolution<'_, impl Genes>,
        children: &[Individual],
        line: usize,
    ) -> Vec<Individual> {
        let (cx, mut made, mut tally) = (evolution.cx, Vec::new(), Tally::default());
        let plain = (cx.ticks() - self.began - self.repair_ticks - self.improvement_ticks) as f64;
        for child in children.iter().filter(|child| !child.is_feasible()) {
            if self.repair_ticks as f64 > REPAIR_SHARE * plain {
                break;
            }
            let before = cx.ticks();
            made.extend(self.repair(evolution, child, &mut tally).await);
            self.repair_ticks += cx.ticks() - before;
        }
        while self.improvement_ticks as f64 <= IMPROVEMENT_SHARE * plain && made.len() < children.len() {
            let before = cx.ticks();
            let Some(improved) = self.improve(evolution).await else {
                self.improvement_ticks += cx.ticks() - before;
                break;
            };
            made.extend(improved);
            tally.improved += 1;
            self.improvement_ticks += cx.ticks() - before;
        }
        cx.count("repairs", tally.repaired as u64);
        cx.count("improvements", tally.improved as u64);
        evolution.show(line, || tally.sentence(), &made).await;
        made
    }

    async fn repair(
        &mut self,
        evolution: &mut Evolution<'_, impl Genes>,
        child: &Individual,
        tally: &mut Tally,
    ) -> Option<Individual> {
        let literal = |(gene, &value): (usize, &u32)| evolution.genes.literal(self.subject, gene, value);
        let mut wanted: Vec<Lit> = child.genes.iter().enumerate().filter_map(literal).collect();
        evolution.random.shuffle(&mut wanted);
        let model = self.completer.repair(&mut wanted).await?;
        tally.repaired += 1;
        tally.dropped_genes += child.genes.len() - wanted.len();
        Some(evolution.new_individual(evolution.genes.encode(&self.subject.solution(model))).await)
    }

    /// The round's first model and its MCS.
    async fn improve(&mut self, evolution: &mut Evolution<'_, impl Genes>) -> Option<[Individual; 2]> {
        let (model, start) = self.completer.start().await?;
        let first = evolution.genes.encode(&self.subject.solution(model));
        let start = start.map(|solution| evolution.genes.encode(solution)).unwrap_or_default();
        let kept =
            (0..start.len()).filter(|&gene| start[gene] == first[gene] && !evolution.random.chance(FREED));
        let fixed: Vec<Lit> =
            kept.filter_map(|gene| evolution.genes.literal(self.subject, gene, first[gene])).collect();
        let last = evolution.genes.encode(&self.subject.solution(self.completer.complete(&fixed).await));
        Some([evolution.new_individual(first).await, evolution.new_individual(last).await])
    }
}

impl Tally {
    fn sentence(&self) -> String {
        let count = |number: usize, one: &str, many: &str| {
            format!("{number} {}", if number == 1 { one } else { many })
        };
        let repairs = format!(
            "repaired {} by dropping {} that cores named",
            count(self.repaired, "infeasible child", "infeasible children"),
            count(self.dropped_genes, "gene", "genes")
        );
        let improvements = format!(
            "freed part of {} and completed it to an MCS",
            count(self.improved, "solution", "solutions")
        );
        match (self.repaired, self.improved) {
            (0, 0) => "The oracle made no individual in this generation.".into(),
            (_, 0) => format!("The oracle {repairs}."),
            (0, _) => format!("The oracle {improvements}."),
            _ => format!("The oracle {repairs}; it also {improvements}."),
        }
    }
}
