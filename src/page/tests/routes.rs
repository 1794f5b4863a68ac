//! Addresses, shared links, and the place of a stepped run.

use super::*;
use crate::format::choices::Choices;
use crate::format::link::{Link, Part};
use crate::page::notices::{Notice, Tone};
use crate::page::route::{Route, View};
use crate::page::run::Trace;
use crate::page::stepping::{MEMORY_KEY, Move, Place, set_choice};
use crate::settings::{Algorithm, Settings};
use crate::trace::step_revision;

fn route_of(link: &Link) -> Route {
    Route::of_fragment(&format!("#{}", link.encode().unwrap()), false).0
}

#[test]
fn an_address_opens_its_view() {
    let (route, fault) = Route::of_fragment("#/manual/page/sharing", true);
    assert_eq!(
        (route.view, route.page.as_deref(), route.section.as_deref()),
        (View::Manual, Some("page"), Some("sharing"))
    );
    assert!(route.embed && fault.is_none());
    assert_eq!(Route::of_fragment("#/nowhere", false).0.view, View::Solve);
    assert_eq!(route_of(&Link { lesson: Some("mcs".into()), ..Link::default() }).view, View::Learn);

    let whole = Link { view: Some("compare".into()), ..Link::default() }.encode().unwrap();
    let (route, fault) = Route::of_fragment(&whole[..whole.len() - 5], false);
    assert!(route.view == View::Solve && route.link.is_none() && fault.is_some());
}

#[test]
fn a_link_holds_only_what_its_view_shows() {
    let (settings, choices) =
        (Settings { seed: 7, ..Settings::default() }, Choices { weights: vec![1, 2], ..Choices::default() });
    let share = |fragment| Route::plain(fragment, false).share(Link::default(), settings.clone(), &choices);
    let (solve, lesson) = (share("#/solve"), share("#/learn/mcs"));
    assert!(solve.settings.seed == 7 && solve.parts.contains_key(&Part::Choices) && solve.view.is_none());
    assert!(lesson.settings == Settings::default() && lesson.parts.is_empty());
    assert_eq!(route_of(&lesson).page.as_deref(), Some("mcs"));
}

#[test]
fn a_step_comes_back_from_its_link_and_from_the_history() {
    let mut settings = Settings { algorithm: Algorithm::Scld, ..Settings::default() };
    let trace =
        Trace { target: 5, choices: std::rc::Rc::new("play 1:no".parse().unwrap()), ..Trace::default() };
    let state = RunState { trace: Some(trace.clone()), ..ended(Record::new(1, settings.clone())) };
    let place = Place::of_run(&state).unwrap();
    let mut route = route_of(&place.clone().link());
    assert!(Place::of_route(&route) == Some(place.clone()));
    assert_eq!(place.clone().resolve(&mut settings), ((*trace.choices).clone(), 5, Vec::new()));

    route.memory.insert(MEMORY_KEY.into(), "left".into());
    assert!(Place::of_route(&route).is_none());
    route.memory.insert(MEMORY_KEY.into(), place.memory());
    assert!(Place::of_route(&route) == Some(place));
}

#[test]
fn a_link_that_cannot_be_followed_exactly_says_so() {
    assert_ne!(step_revision(Algorithm::Scld), 1);
    let link = Link { step: Some(0), parts: [(Part::StepChoices, "?".into())].into(), ..Link::default() };
    let mut settings = Settings::default();
    let (_, step, notices) = Place::of_route(&route_of(&link)).unwrap().resolve(&mut settings);
    assert_eq!((settings.algorithm, step), (Algorithm::Scld, 1));
    assert_eq!(
        notices.iter().map(|notice| notice.tone).collect::<Vec<_>>(),
        [Tone::Plain, Tone::Warning, Tone::Warning]
    );

    let mut shown = notices.clone();
    notices[1].clone().add_to(&mut shown);
    let newest = Notice { tone: Tone::Error, text: "new".into() };
    newest.clone().add_to(&mut shown);
    assert_eq!(shown, [notices[2].clone(), notices[1].clone(), newest]);
}

#[test]
fn a_student_who_plays_the_oracle_stops_between_steps() {
    assert_eq!(Move::forward(3, true, false), Move::Ask { after: 3, otherwise: 4 });
    assert_eq!([Move::forward(3, true, true), Move::forward(3, false, false)], [Move::To(4), Move::To(4)]);
    assert_eq!(
        [Move::back(3, true, true), Move::back(3, true, false)],
        [Some(Move::To(3)), Some(Move::To(2))]
    );
    assert_eq!(
        [Move::back(1, true, false), Move::back(1, false, false)],
        [Some(Move::Ask { after: 0, otherwise: 1 }), None]
    );

    let mut choices = "play 1:0.1 4:no 6:1.1".parse().unwrap();
    set_choice(&mut choices, 4, Some(Vec::new()));
    assert_eq!(choices.to_string(), "play 1:0.1 4:no 6:1.1");
    set_choice(&mut choices, 4, Some(vec![1, 0]));
    assert_eq!(choices.to_string(), "play 1:0.1 4:1.0");
}
