//! The teacher's note. It belongs to the instance; in a link, or beside a lesson, it belongs to that place.

use super::App;
use crate::page::route::View;
use crate::page::work::{Note, keys};

/// Its key in the route's memory.
const NOTE: &str = "note";

impl App {
    /// `None` where the note is the instance's.
    fn note_of_place(self) -> Option<Note> {
        let route = self.route.read();
        let remembered = route.memory.get(NOTE).and_then(|json| serde_json::from_str(json).ok());
        let linked =
            route.link.as_ref().filter(|link| !link.note.is_empty()).map(|link| Note::received(&link.note));
        let has_instance = matches!(route.view, View::Solve | View::Compare);
        remembered.or(linked).or_else(|| (!has_instance).then(Note::default))
    }

    pub fn note(self) -> Note {
        let of_instance = || self.work.read().get(&keys::note(&self.problem()?.key));
        self.note_of_place().or_else(of_instance).unwrap_or_default()
    }

    pub fn set_note(self, note: Note) {
        let (shown, own) =
            (self.note(), self.problem().map(|problem| (problem.kept(), keys::note(&problem.key))));
        let is_of_place = self.note_of_place().is_some();
        // An instance that came with a link has the link's note too.
        if let Some((instance, key)) = own
            && (!is_of_place || !shown.text.is_empty() && self.work.read().get(&key) == Some(shown))
        {
            self.change(|work| work.amend(&instance, keys::note, &note));
        }
        if is_of_place {
            self.remember_here(NOTE, &serde_json::to_string(&note).unwrap_or_default());
        }
    }
}
