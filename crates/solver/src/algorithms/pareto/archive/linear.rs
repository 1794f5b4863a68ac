//! The plainest archive: every question reads every point.

use super::{Archive, is_tighter};
use crate::front::covers;

#[derive(Default)]
pub struct LinearScan {
    points: Vec<Box<[i64]>>,
    visits: u64,
}

impl Archive for LinearScan {
    fn insert(&mut self, point: &[i64]) {
        self.visits += self.points.len() as u64;
        self.points.retain(|member| !covers(point, member));
        self.points.push(point.into());
    }

    fn tightest(&mut self, objective: usize, lower: &[i64]) -> Option<&[i64]> {
        self.visits += self.points.len() as u64;
        self.points.iter().fold(None, |best, point| {
            if is_tighter(point, best, objective, lower) { Some(point) } else { best }
        })
    }

    fn take_visits(&mut self) -> u64 {
        std::mem::take(&mut self.visits)
    }
}
