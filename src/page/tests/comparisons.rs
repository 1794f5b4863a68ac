//! Comparisons, their standings, and experiments.

use super::*;
use crate::format::Source;
use crate::format::link::Link;
use crate::format::plan::Plan;
use crate::page::comparison::{Comparison, NamedRun, default_variants, variant_of, with_variant};
use crate::page::experiment::{Experiment, blank_plan, read_seeds};
use crate::page::measures::Measurement;
use crate::page::standings::{Figures, fronts_csv, table_csv, unbeaten};
use crate::settings::Algorithm;
use paretoscope_plot::{Filter, Span};

#[test]
fn all_variants_get_the_shared_settings_which_need_a_time_limit() {
    let mut comparison = Comparison::default();
    comparison.variants[1].settings.seed = 99;
    comparison.set_shared("seed", "7").unwrap();
    comparison.set_shared("time-limit", "50").unwrap();
    assert!(comparison.set_shared("time-limit", "").is_err() && comparison.set_shared("seed", "x").is_err());
    assert!(
        comparison.to_run().iter().all(|it| (it.settings.seed, it.settings.time_limit) == (7, Some(50.0)))
    );
    assert_eq!(comparison.progress(), "3 runs, at most 3 min in all.");
    comparison.start(&[]);
    comparison.runs[1].state.phase = Phase::Running;
    assert_eq!(comparison.progress(), "Running scld, 2 of 3…");
}

#[test]
fn a_links_variants_outrank_kept_ones_until_they_have_run() {
    let mut comparison = Comparison::default();
    comparison.take_link(&Link { comparison: vec![variant_of(Algorithm::Cld)], ..Link::default() });
    comparison.take_kept(default_variants(), None, 100.0);
    assert_eq!((comparison.variants.len(), comparison.shared.time_limit), (1, Some(2.0)));
    comparison.start(&[]);
    comparison.take_kept(default_variants(), Some(5.0), 5.0);
    assert_eq!((comparison.variants.len(), comparison.shared.migration_budget), (3, 100.0));
    comparison.follow_budget(1.0);
    assert_eq!(comparison.shared.migration_budget, 1.0);
}

#[test]
fn no_two_variants_have_one_name() {
    let added = with_variant(&default_variants(), 3, variant_of(Algorithm::Scld));
    let replaced = with_variant(&added, 0, variant_of(Algorithm::Scld));
    assert_eq!(
        replaced.iter().map(|it| &*it.name).collect::<Vec<_>>(),
        ["scld (3)", "scld", "nsga2", "scld (2)"]
    );
}

#[test]
fn the_standings_and_their_files_follow_the_fronts() {
    let records = vec![run(1, "partial", "ade"), run(2, "complete", "abcd")];
    let counts = unbeaten(&records.iter().map(|run| run.front.clone()).collect::<Vec<_>>());
    assert_eq!(counts, [2, 4]);
    let measures = super::measures::measure(&Measurement { runs: records.clone(), ..Default::default() });
    let named = |(record, name): (Record, &str)| NamedRun { name: name.into(), state: ended(record) };
    let runs: Vec<_> = records.into_iter().zip(["=one", "two"]).map(named).collect();
    let figures =
        [0, 1].map(|place| Figures::new(&runs[place], Some(&measures), Some(counts[place])).unwrap());
    assert!(figures[0].hv < figures[1].hv && figures[0].igd > Some(0.0) && figures[1].igd == Some(0.0));

    let table = table_csv(&runs, &figures, 2);
    assert!(
        table.starts_with("algorithm,status,seconds,points,unbeaten,hv,igd,hv_exact\n'=one,partial,2,3,2,0."),
        "{table}"
    );
    assert!(table.ends_with(",0,true\n") && table_csv(&runs, &figures, 20).ends_with(",0,false\n"));
    let filter = Filter(vec![Span { low: 5.0, high: 9.0 }]);
    assert_eq!(
        fronts_csv(&axes(), &runs, &filter),
        "algorithm,Cost,Delay,front_status\n'=one,5,5,partial\n'=one,6,0,partial\ntwo,6,0,partial\n"
    );
}

#[test]
fn a_changed_plan_leaves_only_its_new_jobs_to_do() {
    let blank = blank_plan(100.0);
    assert_eq!(Experiment::new("x".into(), blank.clone()).progress(|_| false), "Add an instance to begin.");
    let plan =
        Plan { instances: vec![Source::File { name: "four.opb".into(), text: FOUR_POINTS.into() }], ..blank };
    let first = Experiment::new("x".into(), plan.clone());
    let is_done = |name: &str| first.jobs.iter().flatten().any(|job| job.1 == name);
    let progress = |seeds| {
        Experiment::new("x".into(), Plan { seeds: read_seeds(seeds).unwrap(), ..plan.clone() })
            .progress(is_done)
    };
    assert_eq!(progress("3, 1-2"), "9 of 9 runs are done.");
    assert_eq!(progress("2-5"), "6 of 12 runs are done; the rest take at most 6 s.");
    assert_eq!((read_seeds("5-1"), read_seeds("0-18446744073709551615").unwrap().len()), (None, 1001));
}
