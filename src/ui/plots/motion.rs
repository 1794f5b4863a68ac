//! New points flash, and dominated ones fade away.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::ui::browser::matches_media;
use paretoscope_plot::{Dots, Figure, Layout, Scene, SeriesKind};

const DURATION_MS: f64 = 700.0;
/// More at once would hide the front instead of pointing at its changes.
const MOST_PER_CHANGE: usize = 16;

struct Effect {
    costs: Rc<[f64]>,
    colour: usize,
    arriving: bool,
    since: f64,
}

#[derive(Default)]
pub struct Motion {
    /// Each series as it was last seen.
    seen: Vec<Dots>,
    effects: Vec<Effect>,
}

impl Motion {
    /// Starts effects for what changed since the last call.
    pub fn notice(&mut self, figure: &Figure, now: f64) {
        let before =
            std::mem::replace(&mut self.seen, figure.series.iter().map(|s| s.dots.clone()).collect());
        if matches_media("(prefers-reduced-motion: reduce)") {
            return;
        }
        for (series, old) in figure.series.iter().zip(&before).filter(|(series, old)| series.dots != **old) {
            let SeriesKind::Front(colour) = series.kind else { continue };
            for (dots, others, arriving) in [(&series.dots, old, true), (old, &series.dots, false)] {
                let others: FxHashSet<u32> = others.iter().map(|dot| dot.id).collect();
                let changed: Vec<_> = dots.iter().filter(|dot| !others.contains(&dot.id)).collect();
                let sample = changed.iter().step_by(changed.len() / MOST_PER_CHANGE + 1);
                let effects =
                    sample.map(|dot| Effect { costs: dot.costs.clone(), colour, arriving, since: now });
                self.effects.extend(effects);
            }
        }
    }

    /// Draws one frame, and says whether another is needed.
    pub fn draw(&mut self, scene: &mut Scene, layout: &Layout, now: f64) -> bool {
        self.effects.retain(|effect| now - effect.since < DURATION_MS);
        let (theme, em) = (scene.theme, scene.theme.em());
        for effect in &self.effects {
            let (age, places) = (((now - effect.since) / DURATION_MS).max(0.0), layout.places(&effect.costs));
            if effect.arriving {
                scene.dots(
                    places,
                    em * (0.3 + 0.7 * age.sqrt()),
                    theme.series(effect.colour).faded(0.35 * (1.0 - age)),
                );
            } else {
                scene.dots(places, em * 0.26, theme.muted().faded(0.6 * (1.0 - age)));
            }
        }
        !self.effects.is_empty()
    }
}
