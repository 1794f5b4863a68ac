//! A reader's answers to a lesson.

use std::collections::BTreeMap;

use super::{Opened, Origin};
use crate::page::lessons::Attempt;
use crate::page::work::Reader;
use crate::ui::app::App;
use paretoscope_course::checksum;
use paretoscope_course::quiz::Outline;

/// Keys in the route's memory. The answers are there only on an embedded page, which stores nothing.
pub const STUDENT: &str = "student";
pub const PAGE: &str = "page";
const ANSWERS: &str = "answers";

#[derive(Clone, PartialEq)]
pub struct Progress {
    app: App,
    reader: Reader,
}

impl Progress {
    pub fn new(app: App, opened: &Opened, outline: &Outline) -> Self {
        let lesson = match (&opened.origin, &outline.homework) {
            (Origin::BuiltIn(name), _) => format!("built-in {name}"),
            (_, Some(name)) => format!("homework {name}"),
            _ => format!("lesson {}", outline.title),
        };
        Self {
            app,
            reader: Reader { lesson, text: checksum(&opened.text), student: outline.student.clone() },
        }
    }

    pub fn claim(&self) {
        self.app.change_quietly(|work| work.claim_attempts(&self.reader));
    }

    /// By page.
    pub fn attempts(&self) -> BTreeMap<usize, Attempt> {
        let remembered =
            self.app.route.read().memory.get(ANSWERS).and_then(|json| serde_json::from_str(json).ok());
        remembered.unwrap_or_else(|| self.app.work.read().attempts(&self.reader))
    }

    pub fn set(&self, page: usize, attempt: Attempt) {
        let mut attempts = self.attempts();
        if attempts.insert(page, attempt.clone()).as_ref() == Some(&attempt) {
            return;
        }
        if self.app.route.read().embed {
            self.app.remember_here(ANSWERS, &serde_json::to_string(&attempts).unwrap_or_default());
        } else {
            self.app.change(|work| work.keep_attempt(&self.reader, page, attempt));
        }
    }

    pub fn forget(&self, title: &str) {
        self.app.remember_here(ANSWERS, "");
        let names = self.app.work.read().attempt_names(&self.reader);
        self.app.forget(&format!("Your answers to {title}"), names);
    }
}
