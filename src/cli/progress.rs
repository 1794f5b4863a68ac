//! The line that shows a run's progress on a terminal.

use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// How often the line is drawn, and how long a run must last to get one.
const INTERVAL: Duration = Duration::from_millis(100);

/// Dropping it clears the line.
pub struct ProgressLine {
    began: Instant,
    /// When to draw next; `None` if never.
    next: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl ProgressLine {
    pub fn new(began: Instant, quiet: bool) -> Self {
        Self { began, next: (!quiet && stderr().is_terminal()).then(|| began + INTERVAL), bar: None }
    }

    /// Writes a line to standard error, above the progress line.
    pub fn say(&self, line: &str) {
        match &self.bar {
            Some(bar) => bar.println(line),
            None => say!("{line}"),
        }
    }

    pub fn show(&mut self, message: impl FnOnce() -> String) {
        if self.next.is_none_or(|next| Instant::now() < next) {
            return;
        }
        self.next = Some(Instant::now() + INTERVAL);
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
            ProgressBar::new_spinner().with_style(style)
        });
        bar.set_message(format!("{:.1} s · {}", self.began.elapsed().as_secs_f64(), message()));
        bar.tick();
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
