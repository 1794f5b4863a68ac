//! The store of the user's work, in tabs that share a disk as a browser's do.

mod answers;
mod releases;
mod sequences;

use std::collections::BTreeMap;

use super::*;
use crate::format::choices::Choices;
use crate::page::work::{
    About, Changes, DAYS_FORGOTTEN, Instance, KeptRun, Note, Program, Work, keys, unpack,
};
use crate::settings::Settings;
use crate::worker::queries::tests::open;
use crate::worker::queries::{Extras, Opened, Summary, WriteWork};

#[derive(Default)]
struct Tab {
    work: Work,
    /// The names that other tabs have written, and this one has yet to read again.
    heard: Vec<String>,
}

#[derive(Default)]
struct Browser {
    disk: BTreeMap<String, crate::page::work::Value>,
    tabs: [Tab; 2],
    now: u64,
}

impl Browser {
    fn change<R>(&mut self, tab: usize, change: impl FnOnce(&mut Work) -> R) -> R {
        self.now += 1_000_000;
        let (result, changes) = self.tabs[tab].work.transaction(self.now, change);
        for (name, value) in changes {
            self.tabs[1 - tab].heard.push(name.clone());
            match value {
                Some(value) => self.disk.insert(name, value),
                None => self.disk.remove(&name),
            };
        }
        result
    }

    /// Begins to read what the tab has heard of.
    fn read(&mut self, tab: usize) -> (u64, Changes) {
        let Tab { work, heard } = &mut self.tabs[tab];
        (work.revision(), heard.drain(..).map(|name| (name.clone(), self.disk.get(&name).cloned())).collect())
    }

    fn catch_up(&mut self, tab: usize) -> &Work {
        let (since, found) = self.read(tab);
        self.tabs[tab].work.take_in(since, found);
        &self.tabs[tab].work
    }

    fn reload(&mut self, tab: usize) -> &Work {
        self.tabs[tab] = Tab { work: Work::default(), heard: self.disk.keys().cloned().collect() };
        self.catch_up(tab)
    }

    /// Saves all the work, with `instance` open, as the page does.
    fn save(&mut self, tab: usize, instance: &Instance) -> String {
        let (work, key) = (self.catch_up(tab), &instance.about.key);
        let mut worker = worker_on(str::from_utf8(&instance.text.0).unwrap());
        let findings = |file| Record::restored(0, ask(&mut worker, Restore(file)).unwrap()).findings();
        let (run_ids, files): (Vec<_>, Vec<_>) = work.runs(key).into_iter().map(|run| (run.0, run.2)).unzip();
        let runs = files.into_iter().map(findings).collect();
        let records =
            work.to_save(keys::ALL, key, &run_ids, &work.get(&keys::choices(key)).unwrap_or_default());
        let (settings, note) = (work.get(&keys::settings(key)), work.get(&keys::note(key)));
        let extras = Extras {
            settings: settings.unwrap_or_default(),
            note: note.unwrap_or_default().text,
            run_ids,
            ..Extras::default()
        };
        String::from_utf8(ask(&mut worker, WriteWork(extras.into(), runs, records)).unwrap().0).unwrap()
    }

    /// Opens saved work, and gives the key of its instance and the id of what it has replaced.
    fn open_file(&mut self, tab: usize, file: &str) -> (String, Option<u64>) {
        let Opened::Instance { summary, text, saved: Some(saved) } = open(&mut State::default(), file) else {
            panic!("it does not open")
        };
        let ((records, runs), instance) = (unpack(saved, &summary.unpack()), kept(summary.unpack(), text));
        self.change(tab, |work| {
            let replaced = work.import("work.json", records);
            work.open_instance(&instance, &Settings::default());
            for (id, file) in runs {
                work.keep_run(
                    &instance,
                    id.unwrap_or(1),
                    KeptRun { imported: true, ..KeptRun::default() },
                    file,
                );
            }
            (instance.about.key.clone(), replaced)
        })
    }
}

fn kept(Summary { key, name, size, recipe, .. }: Summary, text: Content) -> Instance {
    Instance { about: About { key, name, size, recipe, bytes: text.size(), added: 0.0, used: 0.0 }, text }
}

/// Instances of one name that differ in a comment.
fn instance(number: usize) -> Instance {
    match open(&mut State::default(), &format!("{FOUR_POINTS}* {number}\n")) {
        Opened::Instance { summary, text, .. } => kept(summary.unpack(), text),
        _ => panic!("it does not open"),
    }
}

fn run_file() -> Content {
    Content::json(&json!({ "label": "", "result": result("complete", "abcd", json!({})) }))
}

fn seeded(seed: u64) -> Settings {
    Settings { seed, ..Settings::default() }
}

#[test]
fn a_link_leaves_own_settings_and_an_edit_changes_only_its_setting() {
    let (mut browser, four) = (Browser::default(), instance(0));
    assert_eq!(browser.change(0, |work| work.open_instance(&four, &seeded(3))), seeded(3));
    assert_eq!(browser.change(0, |work| work.open_instance(&four, &seeded(9))), seeded(3));
    let edited = Settings { time_limit: Some(5.0), ..seeded(9) };
    browser.change(0, |work| work.edit_settings(&four, &seeded(9), &edited));
    assert_eq!(browser.reload(1).get(&keys::settings(&four.about.key)), Some(Settings { seed: 3, ..edited }));
}

#[test]
fn a_tab_carries_on_with_an_instance_that_another_has_forgotten() {
    for is_deleted in [false, true] {
        let (mut browser, four) = (Browser::default(), instance(0));
        let key = &four.about.key;
        browser.change(0, |work| work.keep_run(&four, 1, KeptRun::default(), run_file()));
        browser.catch_up(1);
        browser.change(1, |work| work.forget("four", work.names(&keys::instance_folder(key))));
        browser.change(1, |work| work.delete_forgotten(if is_deleted { 0 } else { DAYS_FORGOTTEN }));
        assert!(browser.catch_up(0).instances().is_empty());
        browser.change(0, |work| work.keep_run(&four, 2, KeptRun::default(), run_file()));
        let work = browser.reload(1);
        assert_eq!(work.files(&keys::text(key)), std::slice::from_ref(&four.text));
        assert_eq!((work.instances().len(), work.runs(key).len()), (1, if is_deleted { 1 } else { 2 }));
    }
}

#[test]
fn a_slow_read_does_not_undo_a_later_write() {
    let mut browser = Browser::default();
    let write = |text: &'static str| move |work: &mut Work| work.put(&keys::lesson("mine"), &text.into());
    browser.change(0, write("first"));
    let (since, found) = browser.read(1);
    browser.change(1, write("second"));
    browser.tabs[1].work.take_in(since, found);
    for tab in 0..2 {
        assert_eq!(browser.catch_up(tab).get(&keys::lesson("mine")).unwrap(), "second");
    }
}

#[test]
fn a_paused_run_gives_way_only_to_a_later_state_of_itself() {
    let (mut browser, four) = (Browser::default(), instance(0));
    let states = [(true, 2.0), (false, 1.0), (false, 5.0), (false, 9.0)].map(|(paused, seconds)| {
        browser.change(0, |work| {
            work.keep_run(&four, 1, KeptRun { imported: false, paused, seconds }, run_file())
        });
        browser.reload(1).runs(&four.about.key)[0].1.seconds
    });
    assert_eq!(states, [2.0, 2.0, 5.0, 5.0]);
}

#[test]
fn instances_of_one_name_keep_their_numbers_when_they_are_opened_again() {
    let mut browser = Browser::default();
    for number in [0, 1, 2, 0] {
        browser.change(0, |work| work.open_instance(&instance(number), &Settings::default()));
    }
    let labels: Vec<_> = browser.reload(0).instances().into_iter().map(|it| it.0).collect();
    assert_eq!(labels, ["file", "file (3)", "file (2)"]);
}

#[test]
fn what_is_forgotten_is_deleted_only_after_its_days() {
    let mut browser = Browser::default();
    let name = browser.change(0, |work| work.add_lesson("# One"));
    browser.change(0, |work| work.forget("One", keys::lesson(&name).names()));
    for (days, left) in [(DAYS_FORGOTTEN - 1, 1), (1, 0)] {
        browser.now += days * 86_400_000_000;
        browser.change(0, |work| work.delete_forgotten(DAYS_FORGOTTEN));
        assert_eq!(browser.disk.len(), left);
    }
}

#[test]
fn a_file_keeps_both_texts_and_what_it_replaces_can_be_brought_back() {
    let (mut browser, four) = (Browser::default(), instance(0));
    let write = |browser: &mut Browser, text: &str, weight: u8| {
        browser.change(0, |work| {
            work.keep_program(&Program { id: "p".into(), text: text.into(), ..Program::default() });
            work.amend(&four, keys::choices, &Choices { weights: vec![weight; 2], ..Choices::default() });
        })
    };
    write(&mut browser, "earlier", 10);
    let file = browser.save(0, &four);
    write(&mut browser, "later", 20);
    let (key, replaced) = browser.open_file(0, &file);
    assert_eq!(browser.open_file(0, &file).1, None);
    let texts: Vec<_> = browser.reload(0).programs().into_iter().map(|program| program.text).collect();
    assert_eq!(texts, ["earlier", "later"]);
    assert_eq!(browser.reload(0).get(&keys::choices(&key)).unwrap().weights, [10, 10]);
    browser.change(0, |work| work.bring_back(replaced.unwrap()));
    assert_eq!(browser.reload(0).get(&keys::choices(&key)).unwrap().weights, [20, 20]);
}
