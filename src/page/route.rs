//! What the address asks for.
//!
//! Its fragment is a share link or a plain route such as `#/learn/dominance`.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::format::choices::Choices;
use crate::format::link::{Link, Part, is_link};
use crate::settings::Settings;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum View {
    #[default]
    Solve,
    Learn,
    Compare,
    Lab,
    Manual,
}

impl View {
    pub const ALL: [Self; 5] = [Self::Solve, Self::Learn, Self::Compare, Self::Lab, Self::Manual];

    /// Its name in routes and links.
    pub fn name(self) -> &'static str {
        ["solve", "learn", "compare", "lab", "manual"][self as usize]
    }

    pub fn label(self) -> &'static str {
        ["Solve", "Learn", "Compare", "Lab", "Manual"][self as usize]
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|view| view.name() == name)
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Route {
    pub view: View,
    /// The name of a lesson, of a program, or of a page of the manual.
    pub page: Option<String>,
    /// A heading of that page of the manual.
    pub section: Option<String>,
    /// The share link that the address holds, if it is one.
    pub link: Option<Rc<Link>>,
    /// The page is inside another. It stays so on plain routes.
    pub embed: bool,
    /// What the view has remembered in this place of the history. It is empty on a first visit.
    pub memory: BTreeMap<String, String>,
}

impl Route {
    /// The route of a fragment, on a page that may be embedded already. A broken link gives the Solve view, and its fault.
    pub fn of_fragment(fragment: &str, embed: bool) -> (Self, Option<String>) {
        match is_link(fragment).then(|| Link::decode(fragment)) {
            None => (Self::plain(fragment, embed), None),
            Some(Ok(link)) => (Self::of_link(link), None),
            Some(Err(error)) => (Self::plain("", embed), Some(error.to_string())),
        }
    }

    /// Whether a link to this place needs the open instance. Lessons and experiments bring their own.
    pub fn shares_instance(&self, offered: &Link) -> bool {
        matches!(self.view, View::Solve | View::Compare | View::Lab) && offered.experiment.is_none()
    }

    /// The link to this place, less its instance. `offered` is what the view wants in it.
    pub fn share(&self, offered: Link, settings: Settings, choices: &Choices) -> Link {
        let with_instance = self.shares_instance(&offered);
        let mut link = Link {
            settings: if with_instance { settings } else { Settings::default() },
            view: (self.view != View::Solve).then(|| self.view.name().into()),
            lesson: self.page.clone().filter(|_| !with_instance && offered.parts.is_empty()),
            ..offered
        };
        link.parts
            .extend(choices.write().filter(|_| self.view == View::Solve).map(|json| (Part::Choices, json)));
        link
    }

    pub fn plain(fragment: &str, embed: bool) -> Self {
        let mut parts = fragment.trim_start_matches(['#', '/']).split('/');
        let view = parts.next().and_then(View::named).unwrap_or_default();
        let mut part = || parts.next().filter(|part| !part.is_empty()).map(String::from);
        Self { view, page: part(), section: part(), embed, ..Self::default() }
    }

    fn of_link(link: Link) -> Self {
        let implied = match (&link.lesson, link.comparison.is_empty() && link.experiment.is_none()) {
            (Some(_), _) => View::Learn,
            (None, false) => View::Compare,
            (None, true) => View::Solve,
        };
        let view = link.view.as_deref().and_then(View::named).unwrap_or(implied);
        Self {
            view,
            page: link.lesson.clone(),
            embed: link.embed,
            link: Some(Rc::new(link)),
            ..Self::default()
        }
    }
}
