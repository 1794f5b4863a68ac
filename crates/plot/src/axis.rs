//! The range that an axis shows, its ticks, and the frame of a flat plot.

use super::numbers::fixed;
use super::scene::Lettering;
use super::{Pixel, Rect, Scene, Theme};

/// A range of values, with `low < high` unless it is still being gathered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    /// The lower end.
    pub low: f64,
    /// The upper end.
    pub high: f64,
}

impl Span {
    /// The range of no values, to gather values into.
    pub const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };
    /// The range of all values.
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// The range widened to hold `value`.
    pub fn with(self, value: f64) -> Self {
        if value.is_finite() { Self { low: self.low.min(value), high: self.high.max(value) } } else { self }
    }

    /// With a margin on each side, and some width even around a single value or none.
    pub fn padded(self, margin: f64) -> Self {
        let padding = match self.high - self.low {
            ..0.0 => return Self { low: 0.0, high: 1.0 },
            0.0 => (self.low.abs() * 0.05).max(1.0),
            width => (width * margin).max(self.low.abs() * 1e-13),
        };
        Self { low: self.low - padding, high: self.high + padding }
    }

    /// Whether `value` lies in the range, ends included.
    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// 0 at `low` and 1 at `high`.
    pub(crate) fn share(self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    /// The value at a share of the way from `low` to `high`.
    pub fn at(self, share: f64) -> f64 {
        self.low + (self.high - self.low) * share
    }

    /// About `wanted` round values with their labels; whole ones only, if `whole`.
    pub fn ticks(self, wanted: f64, whole: bool) -> Vec<(f64, String)> {
        let rough = ((self.high - self.low) / wanted.max(2.0)).max(if whole { 1.0 } else { 1e-300 });
        let power = 10f64.powf(rough.log10().floor());
        let mut steps = [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter();
        let step = steps.find(|&step| step >= rough * 0.8).unwrap_or(10.0 * power);
        let (first, largest) = ((self.low / step).ceil(), self.low.abs().max(self.high.abs()));
        let values = (0..40).map(|index| (first + f64::from(index)) * step);
        values
            .take_while(|&value| value <= self.high)
            .map(|value| (value, label(value, step, largest)))
            .collect()
    }
}

/// As few digits as tell neighbouring ticks apart.
fn label(value: f64, step: f64, largest: f64) -> String {
    let decimals = |step: f64| (-(step * 1.001).log10().floor()).clamp(0.0, 15.0) as usize;
    if value == 0.0 {
        return "0".into();
    }
    if !(1e-5..1e15).contains(&largest) {
        return format!("{value:.0$e}", decimals(step / 10f64.powf(largest.log10().floor())))
            .replace('-', "−");
    }
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    match units.into_iter().find(|&(unit, _)| largest >= f64::max(unit, 1e5) && step >= unit / 100.0) {
        Some((unit, letter)) => fixed(value / unit, decimals(step / unit)) + letter,
        None => fixed(value, decimals(step)),
    }
}

/// One axis as it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Ruler {
    /// The name of what is measured, with its unit.
    pub title: String,
    /// The range in view.
    pub span: Span,
    /// Every value is a whole number.
    pub whole: bool,
    /// With nothing to measure, ticks would only mislead.
    pub blank: bool,
}

impl Ruler {
    /// About `wanted` round values with their labels.
    pub(crate) fn ticks(&self, wanted: f64) -> Vec<(f64, String)> {
        if self.blank {
            return Vec::new();
        }
        // One tick alone gives no scale.
        let ticks = self.span.ticks(wanted, self.whole);
        if ticks.len() > 1 { ticks } else { self.span.ticks(wanted.max(2.0) * 2.0, self.whole) }
    }

    /// The ticks that fit side by side in `room` pixels.
    pub(crate) fn ticks_across(&self, room: f64, theme: Theme) -> Vec<(f64, String)> {
        let widest = widest(&self.ticks(5.0), theme);
        self.ticks(room / ((widest * 1.2 + theme.em() * 2.0).max(room / 10.0)))
    }
}

fn ticks_up(height: f64, em: f64) -> f64 {
    (height / (em * 2.6)).min(8.0)
}

pub(crate) fn widest(ticks: &[(f64, String)], theme: Theme) -> f64 {
    ticks.iter().map(|(_, label)| Lettering::small(theme).width(label)).fold(0.0, f64::max)
}

/// Two axes at right angles. Without `y` it is a number line.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The horizontal axis.
    pub x: Ruler,
    /// The vertical axis, if there is one.
    pub(crate) y: Option<Ruler>,
    /// Where the data goes.
    pub inner: Rect,
    outer: Rect,
}

impl Frame {
    /// Fits the axes, with their titles and ticks, into `outer`.
    pub fn new(outer: Rect, x: Ruler, y: Option<Ruler>, theme: Theme) -> Self {
        let em = theme.em();
        let (top, bottom) = (outer.top + em * 0.8, outer.bottom - em * 3.4);
        let labels = y.as_ref().map_or(0.0, |y| {
            let title = if y.title.is_empty() { 0.0 } else { em * 1.7 };
            // Rounded up, so that the frame does not twitch whenever a label gains a digit.
            title + (widest(&y.ticks(ticks_up(bottom - top, em)), theme) / em).ceil().max(2.0) * em
        });
        let left = outer.left + labels + em * 0.9;
        let inner = Rect {
            left,
            top,
            right: (outer.right - em * 1.2).max(left + 1.0),
            bottom: bottom.max(top + 1.0),
        };
        Self { x, y, inner, outer }
    }

    /// The pixel of a pair of values.
    pub fn place(&self, x: f64, y: f64) -> Pixel {
        let height = self.y.as_ref().map_or(0.5, |ruler| ruler.span.share(y));
        (
            self.inner.left + self.x.span.share(x) * self.inner.width(),
            self.inner.bottom - height * self.inner.height(),
        )
    }

    /// Draws the axes, their grid and their labels.
    pub fn draw(&self, scene: &mut Scene) {
        let (theme, Rect { left, top, right, bottom }) = (scene.theme, self.inner);
        let (em, small, title) = (theme.em(), Lettering::small(theme), Lettering::title(theme));
        for (value, label) in self.x.ticks_across(self.inner.width(), theme) {
            let (x, half) = (self.place(value, 0.0).0, small.width(&label) / 2.0);
            scene.line((x, top), (x, bottom), theme.grid());
            scene.text_if_clear(&label, [(x.min(self.outer.right - half), bottom + em)], small);
        }
        let (centre, text) = (self.inner.centre(), title.fit(&self.x.title, self.outer.width() - em));
        let across = centre.0.min(self.outer.right - (title.width(&text) + em) / 2.0);
        scene.text(text, (across, bottom + em * 2.5), title);
        if let Some(ruler) = &self.y {
            for (value, label) in ruler.ticks(ticks_up(self.inner.height(), em)) {
                let y = self.place(0.0, value).1;
                scene.line((left, y), (right, y), theme.grid());
                scene.text_if_clear(&label, [(left - em * 0.5, y)], small.right());
            }
            let text = title.fit(&ruler.title, self.inner.height() + em * 1.4);
            scene.text(text, (self.outer.left + em, centre.1), Lettering { upright: true, ..title });
            scene.line((left, top), (left, bottom), theme.rule());
        }
        scene.line((left, bottom), (right, bottom), theme.rule());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use paretoscope_solver::random::Random;

    fn labels(low: f64, high: f64, whole: bool) -> Vec<String> {
        Span { low, high }.ticks(5.0, whole).into_iter().map(|(_, label)| label).collect()
    }

    /// The number that a reader takes a label for.
    fn read(label: &str) -> f64 {
        let plain = label.replace('−', "-").replace(',', "");
        [("k", "e3"), ("M", "e6"), ("G", "e9"), ("T", "e12")]
            .iter()
            .fold(plain, |text, (unit, power)| text.replace(unit, power))
            .parse()
            .unwrap()
    }

    #[test]
    fn ticks_are_round_and_as_short_as_they_can_be() {
        assert_eq!(labels(-0.05, 1.05, false), ["0", "0.2", "0.4", "0.6", "0.8", "1.0"]);
        assert_eq!(labels(-2.3, 0.4, true), ["−2", "−1", "0"]);
        assert_eq!(labels(990.0, 3100.0, true), ["1,000", "1,500", "2,000", "2,500", "3,000"]);
        assert_eq!(labels(1.9e6, 2.45e6, true), ["1.9M", "2.0M", "2.1M", "2.2M", "2.3M", "2.4M"]);
    }

    #[test]
    fn every_label_says_its_value_at_any_size_and_offset() {
        let mut random = Random::new(1);
        for _ in 0..5000 {
            let low = (random.unit() - 0.5) * 10f64.powi(random.below(26) as i32 - 8);
            let width = low.abs() * (1.0 + random.unit()) * 10f64.powi(random.below(10) as i32 - 7);
            let ruler = Ruler {
                title: String::new(),
                span: Span { low, high: low + width },
                whole: false,
                blank: false,
            };
            let ticks = ruler.ticks(2.0 + random.unit() * 8.0);
            assert!((2..=14).contains(&ticks.len()), "{ruler:?}: {ticks:?}");
            let step = ticks[1].0 - ticks[0].0;
            for (value, label) in &ticks {
                assert!((-1e-6..1.0 + 1e-6).contains(&ruler.span.share(*value)), "{ruler:?}: {value}");
                assert!((read(label) - value).abs() < step * 0.01, "{ruler:?}: {label} for {value}");
            }
        }
    }

    #[test]
    fn a_single_value_or_none_still_gives_an_axis() {
        assert_eq!(Span::EMPTY.with(f64::INFINITY).padded(0.1), Span { low: 0.0, high: 1.0 });
        for value in [0.0, -3.0, 4e18] {
            let span = Span::EMPTY.with(value).padded(0.1);
            assert!(span.low < value && value < span.high && span.ticks(5.0, true).len() > 1);
        }
    }

    #[test]
    fn a_frame_puts_the_ends_of_its_axes_in_its_corners() {
        let ruler =
            |low, high| Ruler { title: "cost".into(), span: Span { low, high }, whole: true, blank: false };
        let outer = Rect::between((10.0, 20.0), (410.0, 320.0));
        let frame = Frame::new(outer, ruler(-5.0, 5.0), Some(ruler(100.0, 9000.0)), Theme::default());
        let Rect { left, top, right, bottom } = frame.inner;
        assert_eq!(frame.place(-5.0, 100.0), (left, bottom));
        let (x, y) = frame.place(5.0, 9000.0);
        assert!(
            (x - right).abs() + (y - top).abs() < 1e-9
                && outer.contains((left, bottom))
                && outer.contains((x, y))
        );
    }
}
