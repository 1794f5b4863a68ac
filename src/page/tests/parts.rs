//! Runs that are asked for a part of the front: how they are set up, and that none is taken for the whole.

use super::*;
use crate::format::choices::Choices;
use crate::front::Status;
use crate::page::measures::{Basis, Measurement, background_settings};
use crate::page::parts::*;
use crate::page::proofs::{Claim, Counterexamples};
use crate::page::runs::{comparable_runs, earlier_fronts, run_summary};
use crate::page::status::{badge_words, status_words};
use crate::settings::{Algorithm, Settings};
use crate::worker::queries::{FindTies, PickRows, RunFile, WriteTiedRun};
use paretoscope_plot::{Dots, Figure, Series, SeriesKind, Span};

fn asked(id: u64, status: &str, chosen: &str, key: &str, value: &str) -> Record {
    run_with(id, status, chosen, json!({ "settings": { key: value } }))
}

#[test]
fn a_box_gives_its_worst_corner_rounded_outwards() {
    let axes =
        [false, true, false].map(|maximise| Axis { name: String::new(), unit: String::new(), maximise });
    let zoom = [(10.0, 19.4321), (0.30789, 0.5), (-1.0, 9.0)].map(|(low, high)| Span { low, high });
    let dots = Dots::numbered([[25.0, -0.1, 8.0]]);
    let series = vec![Series { name: String::new(), kind: SeriesKind::Front(0), dots }];
    let figure =
        |count: usize| Figure { axes: axes[..count].into(), series: series.clone(), ..Figure::default() };
    let limits = |count| {
        searching_within(&Settings::default(), &worst_of_zoom(&figure(count), &zoom[..count])).get("limits")
    };
    assert_eq!([limits(2), limits(3)], ["19.44,0.307", "19.44,0.307,"].map(|text| Some(text.into())));
}

#[test]
fn the_weights_give_an_order_and_the_chances_of_strata() {
    let choices = Choices::read(r#"{"weights":[20,80],"limits":[[1,5],[2,null]]}"#, 2).unwrap();
    let best = by_priority(&Settings::default(), &choices, &axes());
    assert_eq!(best.scope_in_words(&axes()), "the best point by Delay, then Cost, with Cost ≤ 5");
    let steered = steered_by(&best, &choices, &axes());
    assert_eq!((steered.algorithm, &steered.objective_weights[..]), (Algorithm::Scld, &[20.0, 80.0][..]));
    assert!(steered.lexicographic.is_empty() && steered.limits == best.limits);
    assert_eq!(by_priority(&steered, &Choices::default(), &axes()).limits, best.limits);
    assert_eq!((worst_of_run(&steered), worst_of_run(&best)), (vec![Some(5.0), None], Vec::new()));
    let sampled = Settings { algorithm: Algorithm::SampleMcs, ..Settings::default() };
    assert!(steered_by(&sampled, &choices, &axes()).stratify);
}

#[test]
fn a_proven_part_is_worded_and_measured_as_a_part() {
    let (limited, whole) = (asked(2, "complete", "bc", "limits", "4,2"), run(1, "partial", "abc"));
    let best = asked(3, "complete", "d", "lexicographic", "2");
    let words = [&limited, &best].map(|run| status_words(&ended(run.clone())).1);
    assert_eq!(
        words,
        ["Proven: this is the front within the limits", "Proven: this is the best point by priority"]
    );
    assert_eq!(badge_words(&ended(limited.clone())).unwrap().1, "2 points · proven within limits");
    assert!(run_summary(&limited, false).ends_with("within limits · proven"));
    let runs = [whole.clone(), limited.clone(), best];
    assert!(comparable_runs(&whole, &runs, false).is_empty());
    assert_eq!(earlier_fronts(Some(&limited), &runs)[0].dots, whole.front);
    assert_eq!(background_settings(&limited.settings).limits, limited.settings.limits);
    assert_eq!(Measurement { runs: vec![limited], ..Measurement::default() }.prepare().0, Basis::ProvenPart);
}

#[test]
fn only_a_point_within_its_scope_refutes_a_proof() {
    let (axes, whole) = (axes(), [run(9, "complete", "abcd")]);
    let is_refuted = |claimed: Record| {
        let mut known = Counterexamples { axes: &axes, is_vmc: false, points: Vec::new() };
        known.search(&Claim::of_run(&claimed).unwrap(), &whole).is_some()
    };
    assert!(!is_refuted(asked(1, "complete", "bc", "limits", "4,2")));
    assert!(is_refuted(asked(1, "complete", "b", "limits", "4,2")));
    assert!(!is_refuted(asked(1, "infeasible", "", "limits", "0,5")));
    assert!(is_refuted(asked(1, "infeasible", "", "limits", "0,6")));
    assert!(!is_refuted(asked(1, "complete", "d", "lexicographic", "2")));
    assert!(is_refuted(asked(1, "complete", "c", "lexicographic", "2")));
}

#[test]
fn a_worker_finds_the_ties_of_a_point_and_writes_those_of_a_run() {
    let worker = &mut worker_on("min: a + b + c ;\nmin: 2 a + 2 b + 2 c ;\na + b + c >= 1 ;");
    let stated = json!({ "front": [{ "costs": [1, 2], "true": ["a"] }], "settings": { "ties": "2" } });
    let record = restore(worker, 1, result("complete", "", stated));
    let list = ask(worker, FindTies(record.point(0).unwrap(), Settings::default().into(), Status::Complete))
        .unwrap();
    assert_eq!(ties_in_words(&list, 2), "Solution 3 of 3 with these costs. These are all.");
    let file = ask(worker, WriteTiedRun(RunFile::Json, record.findings(), Status::Complete)).unwrap();
    let point = &serde_json::from_slice::<Value>(&file.0).unwrap()["front"][0];
    assert_eq!((point["ties"].as_array().unwrap().len(), &point["ties_complete"]), (1, &json!(false)));
}

#[test]
fn a_kept_table_remembers_that_one_row_is_picked() {
    let json = include_str!("../../../tests/fixtures/parts/table-draft.json");
    let draft: crate::page::work::TableDraft = serde_json::from_str(json).unwrap();
    assert!(draft.one_row && serde_json::to_string(&draft).unwrap() == json.trim());
    let query = PickRows(Content::text(&draft.text), draft.reading, draft.goals.objectives);
    assert_eq!(ask(&mut State::default(), query).unwrap().csv, "Flat,Rent,Size\nA,9,5\nC,12,8\n");
}
