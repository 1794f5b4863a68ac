//! Random sequences of what a user does in two tabs, against a model that is a plain map of facts.

use std::collections::BTreeSet;

use super::*;
use crate::page::lessons::Attempt;
use crate::page::work::{KeptReferences, Reader};
use crate::random::Random;

const INSTANCES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fact {
    Instance(usize),
    Seed(usize),
    Note(usize),
    Point(usize),
    Run(usize, u64),
    Answer(usize),
}

/// Each fact has a number, such as the seed or the text of the note.
type Facts = BTreeMap<Fact, u64>;

impl Fact {
    fn instance(self) -> Option<usize> {
        match self {
            Self::Instance(it) | Self::Seed(it) | Self::Note(it) | Self::Point(it) | Self::Run(it, _) => {
                Some(it)
            }
            Self::Answer(_) => None,
        }
    }
}

#[derive(Default)]
struct Model {
    facts: Facts,
    /// The texts of lessons, and of programs.
    texts: BTreeSet<(bool, u64)>,
    /// The latest last.
    forgotten: Vec<Facts>,
}

impl Model {
    fn set_aside(&mut self, facts: Facts) {
        self.forgotten.extend((!facts.is_empty()).then_some(facts));
    }

    fn forget(&mut self, is_meant: impl Fn(Fact) -> bool) {
        let (gone, left) = self.facts.iter().partition(|(fact, _)| is_meant(**fact));
        self.facts = left;
        self.set_aside(gone);
    }

    fn merge(&mut self, facts: &Facts) {
        let replaced =
            |(&fact, &new)| self.facts.insert(fact, new).filter(|&old| old != new).map(|old| (fact, old));
        let replaced = facts.iter().filter_map(replaced).collect();
        self.set_aside(replaced);
    }

    fn bring_back(&mut self, place: usize) {
        let facts = self.forgotten.remove(place);
        self.merge(&facts);
    }

    /// To change anything of a forgotten instance is to want it back.
    fn set(&mut self, fact: Fact, value: u64) {
        if let Some(whole) = fact.instance().map(Fact::Instance).filter(|it| !self.facts.contains_key(it)) {
            let place = self.forgotten.iter().rposition(|facts| facts.contains_key(&whole));
            place.into_iter().for_each(|place| self.bring_back(place));
            self.facts.insert(whole, 0);
        }
        self.facts.insert(fact, value);
    }
}

fn reader() -> Reader {
    Reader { lesson: "homework one".into(), text: 1, student: "ada/1".into() }
}

/// What the page would show of the work.
fn observed(work: &Work, instances: &[Instance]) -> (Facts, BTreeSet<(bool, u64)>) {
    let mut facts = Facts::new();
    for (place, Instance { about: About { key, .. }, .. }) in instances.iter().enumerate() {
        facts.extend(work.instance(key).map(|_| (Fact::Instance(place), 0)));
        facts.extend(work.get(&keys::settings(key)).map(|it| (Fact::Seed(place), it.seed)));
        facts.extend(work.get(&keys::note(key)).map(|it| (Fact::Note(place), it.text.parse().unwrap())));
        facts.extend(
            work.get(&keys::references(key))
                .map(|it| (Fact::Point(place), it.reference_point.unwrap()[0] as u64)),
        );
        facts.extend(work.runs(key).into_iter().map(|run| (Fact::Run(place, run.0), 0)));
    }
    facts.extend(
        work.attempts(&reader())
            .into_iter()
            .map(|(page, it)| (Fact::Answer(page), it.answer[0].parse().unwrap())),
    );
    let lessons = work.lessons().into_iter().map(|lesson| (false, lesson.1.parse().unwrap()));
    (facts, lessons.chain(work.programs().into_iter().map(|it| (true, it.text.parse().unwrap()))).collect())
}

#[test]
fn the_store_agrees_with_the_model_after_every_step() {
    let instances: Vec<_> = (0..INSTANCES).map(instance).collect();
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let mut below = |count: usize| random.between(0, count as i64 - 1) as usize;
        let (mut browser, mut model, mut files) = (Browser::default(), Model::default(), Vec::new());
        for step in 1..=80 {
            let (tab, place, action) = (below(2), below(INSTANCES), below(15));
            let (it, key) = (&instances[place], &instances[place].about.key);
            browser.catch_up(tab);
            match action {
                0 => {
                    browser.change(tab, |work| work.open_instance(it, &seeded(step)));
                    model.facts.insert(Fact::Instance(place), 0);
                    model.facts.entry(Fact::Seed(place)).or_insert(step);
                }
                1 => {
                    browser.change(tab, |work| work.edit_settings(it, &seeded(0), &seeded(step)));
                    model.set(Fact::Seed(place), step);
                }
                2 => {
                    browser
                        .change(tab, |work| work.amend(it, keys::note, &Note::received(&step.to_string())));
                    model.set(Fact::Note(place), step);
                }
                3 => {
                    let references =
                        KeptReferences { reference_point: Some(vec![step as f64; 2]), ..Default::default() };
                    browser.change(tab, |work| work.amend(it, keys::references, &references));
                    model.set(Fact::Point(place), step);
                }
                4 | 5 => {
                    browser.change(tab, |work| work.keep_run(it, step, KeptRun::default(), run_file()));
                    model.set(Fact::Run(place, step), 0);
                }
                6 => {
                    let attempt = Attempt { answer: vec![step.to_string()], ..Attempt::default() };
                    browser.change(tab, |work| work.keep_attempt(&reader(), place, attempt));
                    model.set(Fact::Answer(place), step);
                }
                7 => {
                    let (is_program, text) = (below(2) == 0, step.to_string());
                    browser.change(tab, |work| match is_program {
                        true => {
                            let id = work.new_name();
                            work.keep_program(&Program { id, text, ..Program::default() })
                        }
                        false => drop(work.add_lesson(&text)),
                    });
                    model.texts.insert((is_program, step));
                }
                8 => {
                    browser.change(tab, |work| work.forget("", work.names(&keys::instance_folder(key))));
                    model.forget(|fact| fact.instance() == Some(place));
                }
                9 => {
                    let id = browser.tabs[tab].work.runs(key).first().map_or(0, |run| run.0);
                    browser.change(tab, |work| work.forget("", keys::run(key, id).names()));
                    model.forget(|fact| fact == Fact::Run(place, id));
                }
                10 => {
                    browser.change(tab, |work| work.forget("", work.attempt_names(&reader())));
                    model.forget(|fact| fact.instance().is_none());
                }
                11 if !model.forgotten.is_empty() => {
                    let age = below(model.forgotten.len());
                    browser.change(tab, |work| work.bring_back(work.forgotten()[age].0));
                    model.bring_back(model.forgotten.len() - 1 - age);
                }
                12 if model.facts.contains_key(&Fact::Instance(place)) => {
                    let (file, mut facts) = (browser.save(tab, it), model.facts.clone());
                    facts.entry(Fact::Seed(place)).or_insert(0);
                    let mut stranger = Browser::default();
                    stranger.open_file(0, &file);
                    assert_eq!(
                        observed(stranger.reload(0), &instances),
                        (facts.clone(), model.texts.clone())
                    );
                    files.push((file, facts));
                }
                13 if !files.is_empty() => {
                    let (file, mut facts) = files[below(files.len())].clone();
                    browser.open_file(tab, &file);
                    facts.retain(|fact, _| fact.instance().is_some() || !model.facts.contains_key(fact));
                    model.merge(&facts);
                }
                _ => drop(browser.reload(tab)),
            }
            let work = browser.catch_up(below(2));
            let context = format!("seed {seed}, step {step}, action {action}");
            assert_eq!(observed(work, &instances), (model.facts.clone(), model.texts.clone()), "{context}");
            assert_eq!(work.forgotten().len(), model.forgotten.len(), "{context}");
        }
    }
}

#[test]
fn tabs_that_hear_of_each_other_late_lose_no_run_and_end_alike() {
    let instances: Vec<_> = (0..INSTANCES).map(instance).collect();
    for seed in 0..100 {
        let (mut random, mut browser, mut runs) = (Random::new(seed), Browser::default(), Vec::new());
        let mut reading: [Option<(u64, Changes)>; 2] = Default::default();
        for step in 1..=40 {
            let (tab, place) = (random.between(0, 1) as usize, random.between(0, 2) as usize);
            match (random.between(0, 2), reading[tab].take()) {
                (0, Some((since, found))) => browser.tabs[tab].work.take_in(since, found),
                (0, None) => reading[tab] = Some(browser.read(tab)),
                (action, begun) => {
                    reading[tab] = begun;
                    browser.change(tab, |work| match action {
                        1 => work.keep_run(&instances[place], step, KeptRun::default(), run_file()),
                        _ => work.edit_settings(&instances[place], &seeded(0), &seeded(step)),
                    });
                    runs.extend((action == 1).then_some(Fact::Run(place, step)));
                }
            }
        }
        let seen = [0, 1].map(|tab| {
            reading[tab]
                .take()
                .into_iter()
                .for_each(|(since, found)| browser.tabs[tab].work.take_in(since, found));
            observed(browser.catch_up(tab), &instances)
        });
        assert!(seen[0] == seen[1] && seen[0] == observed(browser.reload(0), &instances), "seed {seed}");
        assert!(runs.iter().all(|run| seen[0].0.contains_key(run)), "seed {seed}");
    }
}
