//! Other solutions with the same costs: those of one point to step through, and those of a run for its files.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Findings, OpenInstance, RunFile};
use crate::format::result::Outcome;
use crate::front::Status;
use crate::model::Point;
use crate::settings::Settings;
use crate::worker::wire::{Content, Packed};

/// The solutions of a point that are looked for, unless the settings say how many.
const USUAL_TIES: u64 = 20;
/// The work for one point and for a file: a few seconds, and several.
const POINT_TICKS: u64 = 100_000_000;
const FILE_TICKS: u64 = 400_000_000;

#[derive(Serialize, Deserialize)]
pub struct TieList {
    pub others: Vec<Packed<Point>>,
    /// Whether it is proven that there are no more.
    pub complete: bool,
}

impl OpenInstance {
    /// `status` is that of the run which has found the point with these settings.
    pub(super) fn ties(
        &self,
        point: Point,
        mut settings: Settings,
        status: Status,
    ) -> Result<TieList, String> {
        settings.ties = settings.ties.or(Some(USUAL_TIES));
        let (front, stats) = (vec![Arc::new(point)], Default::default());
        let outcome = Outcome { status, gap: None, settings, seconds: 0.0, stats, front };
        let ties =
            self.problem.ties(&outcome, POINT_TICKS, &mut |_| true).pop().ok_or("its locks do not apply")?;
        Ok(TieList {
            others: ties.others.iter().map(|tie| Packed::new(&**tie)).collect(),
            complete: ties.complete,
        })
    }

    pub(super) fn write_tied_run(&mut self, kind: RunFile, run: Findings, status: Status) -> Content {
        let ticks = run.settings.tick_limit.unwrap_or(FILE_TICKS).min(FILE_TICKS);
        let ties = self.problem.ties(&Outcome { status, ..run.outcome() }, ticks, &mut |_| true);
        self.write_run(kind, run, ties)
    }
}
