//! A reader's answers to one text of a lesson, which the browser keeps as `1/answers/CHECKSUM/STUDENT`.

use std::collections::BTreeMap;

use crate::page::lessons::Attempt;
use crate::ui::app::App;
use paretoscope_course::checksum;

/// Keys in the route's memory. The answers are there only on an embedded page, which stores nothing.
pub const STUDENT: &str = "student";
pub const PAGE: &str = "page";
const ANSWERS: &str = "answers";

#[derive(Clone, PartialEq)]
pub struct Progress {
    app: App,
    name: String,
}

impl Progress {
    pub fn new(app: App, text: &str, student: &str) -> Self {
        Self { app, name: format!("1/answers/{:08x}/{student}", checksum(text)) }
    }

    /// By page.
    pub fn attempts(&self) -> BTreeMap<usize, Attempt> {
        let stored = self.app.storage.text(&self.name);
        let json = stored.or_else(|| self.app.route.read().memory.get(ANSWERS).cloned());
        json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
    }

    fn keep(&self, json: Option<String>) {
        if self.app.storage.in_memory_only.get() {
            self.app.remember_here(ANSWERS, json.as_deref().unwrap_or_default());
        }
        self.app.storage.write(self.name.clone(), json.map(Into::into));
    }

    pub fn set(&self, page: usize, attempt: Attempt) {
        let mut attempts = self.attempts();
        attempts.insert(page, attempt);
        self.keep(serde_json::to_string(&attempts).ok());
    }

    pub fn forget(&self) {
        self.keep(None);
    }
}
