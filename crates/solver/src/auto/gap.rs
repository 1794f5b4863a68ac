//! The engine that works out how far the front can be off. It gathers the boxes that the provers have shown to be
//! empty, and has a linear relaxation raise whichever lower bound is furthest from the archive.

use std::cell::Cell;

use super::numeric::BoxCutter;
use crate::front::Gap;
use crate::model::Formula;
use crate::search::lower_bounds::LowerBounds;
use crate::search::space::Space;
use crate::search::{Context, Ending, SLICE, give_way};

/// Its share of the time while it has work and the user has set no tolerance; the gap is then only for show.
const SHARE: f64 = 0.03;
/// Its share while the relaxation is still narrowing a gap that is wider than so many percent.
const WIDE_SHARE: f64 = 0.1;
const WIDE: f64 = 30.0;
/// Ticks for which it solves relaxations between two reports.
const TICKS_PER_REPORT: u64 = SLICE;

#[derive(Default)]
pub struct GapEngine {
    /// It waits for new points or empty boxes.
    is_idle: Cell<bool>,
    is_wide: Cell<bool>,
}

impl GapEngine {
    pub fn share(&self, cx: &Context) -> f64 {
        match (self.is_idle.get(), cx.tolerance) {
            (false, Gap::ZERO) if self.is_wide.get() => WIDE_SHARE,
            (true, _) | (_, Gap::ZERO) => SHARE,
            _ => 1.0,
        }
    }

    /// Ends only when the gap is within the tolerance.
    pub async fn run(&self, cx: &Context, formula: &Formula, relaxes: bool) -> Ending {
        let bounds = LowerBounds::new(cx, Space { formula }, cx.tolerance);
        match relaxes {
            true => BoxCutter::with(cx, formula, async |cutter| self.narrow(cx, bounds, cutter).await).await,
            false => self.narrow(cx, bounds, None).await,
        }
    }

    async fn narrow(
        &self,
        cx: &Context,
        mut bounds: LowerBounds<'_>,
        mut cutter: Option<BoxCutter<'_>>,
    ) -> Ending {
        let (most, mut seen_revision) = (cx.tuning.most_lower_bounds, 0);
        loop {
            let boxes = cx.take_empty_boxes();
            if self.is_idle.get() && boxes.is_empty() && seen_revision == cx.revision() {
                cx.charge((SHARE * SLICE as f64) as u64);
                give_way().await;
                continue;
            }
            seen_revision = cx.revision();
            for corner in boxes {
                bounds.exclude(&corner, most);
                cx.work(1).await;
            }
            bounds.publish().await;
            self.is_wide.set(bounds.gap().percent() > WIDE);
            if let Some(ending) = bounds.ending() {
                return ending;
            }
            let (end, mut has_cut) = (cx.ticks() + TICKS_PER_REPORT, false);
            while cx.ticks() < end
                && cx.front_size() > 0
                && let Some(cutter) = &mut cutter
                && let Some((bound, gap)) = bounds.furthest().await
                && gap > cx.tolerance
                && let Some(corner) = cutter.empty_box_around(&bound, gap).await
                && bounds.exclude(&corner, most)
            {
                has_cut = true;
            }
            self.is_idle.set(!has_cut);
        }
    }
}

/// How a run ends once a prover has finished. With a tolerance, provers take each point to cover all that it is
/// within the tolerance of, so their proof leaves that much of a gap.
pub async fn after_proof(cx: &Context, formula: &Formula) -> Ending {
    let mut bounds = LowerBounds::new(cx, Space { formula }, cx.tolerance);
    bounds.replace([]);
    bounds.publish().await;
    bounds.ending().expect("only the margins are left")
}
