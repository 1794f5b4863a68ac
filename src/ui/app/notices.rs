//! Messages above the view, which stay until they are dismissed.

use super::App;

const MOST_NOTICES: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Plain,
    Warning,
    Error,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
}

impl App {
    pub fn notify(self, tone: Tone, text: impl Into<String>) {
        let notice = Notice { tone, text: text.into() };
        self.notices.update(|notices| {
            notices.retain(|other| *other != notice);
            notices.push(notice);
            notices.drain(..notices.len().saturating_sub(MOST_NOTICES));
        });
    }
}
