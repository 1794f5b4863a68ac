//! Links, results and saved work: round trips, refusals, and the frozen files of format 1.

use super::super::link::{Link, LinkError, Part};
use super::super::plan::{Plan, Variant};
use super::super::result::{Outcome, Presenter, StatedResult};
use super::super::work::{Arrival, SavedRun, Work};
use super::*;
use crate::front::Status;
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::solve;

pub const PICNIC: &str = include_str!("../../../../../tests/fixtures/format-1/picnic.opb");
pub const RESULT: &str = include_str!("../../../../../tests/fixtures/format-1/result.json");
pub const WORK: &str = include_str!("../../../../../tests/fixtures/format-1/work.json");
pub const LINK: &str = include_str!("../../../../../tests/fixtures/format-1/link.txt");

fn settings() -> Settings {
    Settings::from_pairs([("algorithm", "scld"), ("seed", "7"), ("migration-budget", "5")]).unwrap()
}

fn picnic() -> Source {
    Source::of_file("picnic.opb", PICNIC)
}

pub fn full_link() -> Link {
    let variants =
        vec![Variant::new(settings()), Variant::new(Settings::from_pairs([("algorithm", "nsga2")]).unwrap())];
    let instances = vec![Source::Recipe("vmc servers=4".parse().unwrap())];
    let plan = Plan {
        instances,
        variants: variants.clone(),
        seeds: vec![1, u64::MAX],
        time_limits: vec![0.5],
        migration_budgets: vec![100.0, 1.0],
    };
    Link {
        instance: Some(picnic()),
        settings: settings(),
        view: Some("compare".into()),
        lesson: Some("dominance".into()),
        step: Some(12),
        comparison: variants,
        experiment: Some(plan),
        note: "Why is <b> ≠ “bold”?".into(),
        embed: true,
        presentation: true,
        ..Link::default()
    }
}

pub fn solved(instance: &Instance) -> Outcome {
    let ledger = solve(instance, &settings(), 1, 1000);
    Outcome {
        status: ledger.status(),
        gap: ledger.gap(),
        settings: settings(),
        seconds: 0.25,
        stats: ledger.report().counters,
        front: ledger.front(),
    }
}

#[test]
fn a_link_survives_mail_programs() {
    for link in [full_link(), Link::default()] {
        let url = link.url("https://example.org/p/?a=1#old").unwrap();
        let (start, end) = url.split_at(60);
        for sent in [
            url.clone(),
            format!("({url})."),
            format!("{start}\r\n {end}"),
            format!("{start}%0A{end}"),
            url.replace("v1.", "v1%2E"),
        ] {
            assert_eq!(Link::decode(&sent).as_ref(), Ok(&link));
        }
    }
}

#[test]
fn every_cut_or_changed_link_is_noticed() {
    let (link, fragment) = (full_link(), full_link().encode().unwrap());
    for end in 2..fragment.len() - 1 {
        assert_eq!(Link::decode(&fragment[..end]), Err(LinkError::CutOff));
    }
    for at in 8..fragment.len() - 1 {
        let changed = format!(
            "{}{}{}",
            &fragment[..at],
            if &fragment[at..=at] == "A" { "B" } else { "A" },
            &fragment[at + 1..]
        );
        assert!(
            Link::decode(&changed).map_or_else(|error| error == LinkError::Damaged, |opened| opened == link)
        );
    }
    assert_eq!(Link::decode("#v3~anything"), Err(LinkError::Newer(3)));
    assert_eq!(Link::decode("#learn"), Err(LinkError::Foreign));
}

#[test]
fn links_are_bounded_both_ways() {
    let mut random = Random::new(1);
    let noise: String = (0..12_000).map(|_| format!("{:x}", random.bits())).collect();
    for text in [noise, " ".repeat(limits::LINK_BYTES)] {
        assert_eq!(
            Link { instance: Some(Source::of_file("", &text)), ..Link::default() }.encode(),
            Err(LinkError::TooLong)
        );
    }
    let opened = |json: &str| {
        let packed = flate2::read::ZlibEncoder::new(json.as_bytes(), flate2::Compression::fast());
        Link::decode(&link::fragment(2, &text::read_at_most(packed, 0, 1 << 20).unwrap().unwrap()))
            .unwrap_err()
            .to_string()
    };
    assert!(opened(&" ".repeat(limits::LINK_BYTES + 1)).contains("too large"));
    assert!(opened(r#"{"step":4000000000}"#).contains("steps"));
    assert!(opened(r#"{"instance":{"recipe":"vmc servers=1000000"}}"#).contains("servers"));
    assert!(opened(r#"{"settings":{"warp":"9"}}"#).contains("newer"));
    assert!(opened(r#"{"parts":{"warp":"9"}}"#).contains("newer"));
}

#[test]
fn the_frozen_link_of_format_2_keeps_its_meaning() {
    let link = Link::decode(include_str!("../../../../../tests/fixtures/format-2/link.txt")).unwrap();
    assert_eq!((link.instance, link.settings.seed, link.step), (Some(picnic()), 7, Some(3)));
    let parts = [(Part::StepRevision, "2".into()), (Part::StepChoices, "play 1:0.1.1".into())];
    assert_eq!(link.parts, parts.into());
}

#[test]
fn only_a_link_with_parts_needs_format_2() {
    assert!(full_link().encode().unwrap().starts_with("v1."));
    let link = Link { parts: [(Part::StepRevision, "2".into())].into(), ..full_link() };
    let fragment = link.encode().unwrap();
    assert!(fragment.starts_with("v2."));
    assert_eq!(Link::decode(&fragment), Ok(link));
}

#[test]
fn defaults_are_spelled_out_so_that_they_can_change() {
    let written = serde_json::to_value(Link { settings: settings(), ..Link::default() }).unwrap();
    assert_eq!(written["settings"]["conflict-limit"], Settings::default().get("conflict-limit").unwrap());
}

#[test]
fn results_and_saved_work_read_back() {
    for source in [picnic(), Source::Recipe("vmc servers=2 load=15".parse().unwrap())] {
        let instance = source.read().unwrap();
        let (outcome, presenter) = (solved(&instance), Presenter::new(&instance));
        let result = StatedResult::read(presenter.json(&outcome).as_bytes()).unwrap();
        assert_eq!(result, presenter.stated(&outcome));
        assert_eq!(result.verify(&instance).as_ref(), Ok(&outcome));
        let history = vec![Arrival(0.1, outcome.front[0].approximate_costs())];
        let run = SavedRun { label: "first".into(), instance: Some(source), result, history };
        let instance = Source::of_file("draft", "min: unfinished +");
        let work = Work {
            instance,
            settings: settings(),
            runs: vec![run],
            reference: vec![vec![0.1]],
            note: "n".into(),
        };
        assert_eq!(Work::read(work.json().as_bytes()).as_ref(), Ok(&work));
    }
}

#[test]
fn a_wrong_result_does_not_pass() {
    let instance = picnic().read().unwrap();
    let truth = StatedResult::read(RESULT.as_bytes()).unwrap();
    let fault = |spoil: fn(&mut StatedResult)| {
        let mut result = truth.clone();
        spoil(&mut result);
        result.verify(&instance).unwrap_err()
    };
    assert!(fault(|result| result.front[0].costs[0] += 1.0).contains("not the stated"));
    assert!(fault(|result| result.front[0].exact = result.front[1].exact.clone()).contains("not the stated"));
    assert!(
        fault(|result| result.front[0].true_names = Some(["wine"].into_iter().collect()))
            .contains("no variable")
    );
    assert!(fault(|result| result.front[0].true_names = Some(Default::default())).contains("line 5"));
    assert!(fault(|result| result.front.push(result.front[0].clone())).contains("repeats"));
    assert!(fault(|result| result.status = Status::Infeasible).contains("status"));
    let newer = RESULT.replace("\"format\": 1", "\"format\": 2");
    assert_refused(
        StatedResult::read,
        &[(&newer, 0, "newer"), (&RESULT[..30], 3, "cut off"), (PICNIC, 1, "JSON")],
    );
    assert_refused(Work::read, &[(RESULT, 0, "a result, not saved work")]);
}

#[test]
fn csv_keeps_names_from_running_as_formulas() {
    let instance = read_text("* objective 1: =cmd|\"a\",b\nmin: -0.5 a - b;").unwrap();
    assert_eq!(
        Presenter::new(&instance).csv(&solved(&instance).front),
        "\"'=cmd|\"\"a\"\",b\",true\n-1.5,a b\n"
    );
}

#[test]
fn the_frozen_files_of_format_1_keep_their_meaning() {
    let link = Link::decode(LINK).unwrap();
    assert_eq!(
        (link.instance, link.step, link.note, link.embed),
        (Some(picnic()), Some(12), full_link().note, true)
    );
    assert_eq!(
        (link.settings.algorithm, link.settings.seed, link.settings.conflict_limit),
        (Algorithm::Scld, 7, Some(100))
    );
    assert_eq!(link.settings.name(), "scld (guided)");
    assert_eq!((link.comparison.len(), link.experiment.unwrap().jobs(|_| true).len()), (2, 8));

    let instance = picnic().read().unwrap();
    let work = Work::read(WORK.as_bytes()).unwrap();
    let saved = work.verify().remove(0).unwrap();
    assert_eq!((&work.instance, work.runs[0].history.len()), (&picnic(), 4));
    for outcome in [saved, StatedResult::read(RESULT.as_bytes()).unwrap().verify(&instance).unwrap()] {
        assert_eq!(outcome.status, Status::Complete);
        assert_eq!(
            outcome.front.iter().map(|point| point.costs.clone()).collect::<Vec<_>>(),
            true_front(&instance)
        );
    }
}
