//! Moving on a front, choosing a point of it, and the layout of an implication graph.

use super::*;
use crate::format::choices::Choices;
use crate::page::choosing::{Suggestion, best_in_words, filter_of, limits_of};
use crate::page::graph::Layout;
use crate::page::plot::{PlotOptions, landmarks, walk};
use paretoscope_plot::{Figure, Filter, Series, SeriesKind};

fn figure(filter: Filter) -> Figure {
    let front =
        Series { name: "Front".into(), kind: SeriesKind::Front(0), dots: run(1, "complete", "abcd").front };
    Figure { axes: axes().into(), series: vec![front], filter, ..Figure::default() }
}

fn cost_at_least(least: f64) -> Filter {
    filter_of(&[[Some(least), None], [None, None]], &axes())
}

#[test]
fn keys_and_landmarks_keep_within_the_filter() {
    let figure = figure(cost_at_least(1.0));
    let cost_after = |keys: &[&str]| {
        keys.iter().fold(None, |from, key| walk(&figure, from, key)).unwrap().costs(&figure).unwrap()[0]
    };
    assert_eq!(
        [cost_after(&["ArrowLeft"]), cost_after(&["Home", "ArrowRight"]), cost_after(&["End", "PageDown"])],
        [1.0, 4.0, 6.0]
    );
    let marked: Vec<_> =
        landmarks(&self::figure(Filter::default())).into_iter().map(|(pick, name)| (pick.id, name)).collect();
    assert_eq!(marked, [(0, "Best Cost".into()), (3, "Best Delay".into()), (1, "Knee".into())]);
    assert_eq!(landmarks(&figure)[0].0.id, 1);
}

#[test]
fn zooming_centres_on_the_selected_point_and_back_out_shows_everything() {
    let (figure, mut options) = (figure(Filter::default()), PlotOptions::default());
    options.magnify(&figure, walk(&figure, None, "End"), 2.0);
    assert!((options.zoom[0].at(0.5) - 6.0).abs() < 1e-9 && !options.zoom[0].contains(1.0));
    options.magnify(&figure, None, 0.5);
    assert!(options.zoom.is_empty());
}

#[test]
fn limits_are_the_filter_in_the_files_own_signs() {
    let (mut axes, limits) = (axes(), [[None, Some(4.0)], [Some(3.0), None]]);
    axes[1].maximise = true;
    let filter = filter_of(&limits, &axes);
    assert!(filter.admits(&[4.0, -3.0]) && !filter.admits(&[4.0, -2.0]));
    assert_eq!(limits_of(&filter, &axes), limits);
    assert!(limits_of(&Filter::default(), &axes).is_empty());
}

#[test]
fn the_best_point_is_called_best_only_of_what_is_known() {
    let choices = Choices { limits: limits_of(&cost_at_least(2.0), &axes()), ..Choices::default() };
    let words = |status, chosen| best_in_words(&choices, &axes(), Some(&run(1, status, chosen))).1;
    assert_eq!(words("complete", "abcd"), "Best of the 2 of 4 points within the limits: Cost 4, Delay 1.");
    assert_eq!(words("partial", "ab"), "None of the 2 points found so far is within these limits.");
}

#[test]
fn the_suggested_point_holds_still_during_a_run() {
    let (mut suggestion, all) = (Suggestion::default(), Filter::default());
    let running = |chosen| RunState { phase: Phase::Running, ..ended(run(1, "partial", chosen)) };
    assert_eq!(suggestion.follow(&running("a"), &all), Some(0));
    assert_eq!(suggestion.follow(&running("abcd"), &all), Some(0));
    let over = ended(run(1, "complete", "abcd"));
    assert_eq!(suggestion.follow(&over, &all), Some(1));
    assert_eq!(suggestion.follow(&over, &cost_at_least(5.0)), Some(3));
    assert_eq!(suggestion.follow(&over, &cost_at_least(7.0)), None);
}

#[test]
fn arrows_pass_one_column_at_a_time_and_nothing_overlaps() {
    // Node 4 leads to nothing that is wanted, and the arrow from 0 to 5 passes two columns.
    let causes: [&[usize]; 6] = [&[], &[0], &[], &[1, 2], &[0], &[0, 3]];
    let Layout { slots, edges, .. } = Layout::new(&causes, (0..6).map(|node| node == 5).collect());
    let nodes: Vec<_> =
        slots.iter().filter(|slot| !slot.is_lane).map(|slot| (slot.node, slot.column)).collect();
    assert_eq!(nodes, [(0, 0), (1, 1), (2, 1), (3, 2), (5, 3)]);
    assert_eq!(edges.len(), 7);
    assert!(edges.iter().all(|&(from, to)| slots[to].column == slots[from].column + 1));
    for (place, slot) in slots.iter().enumerate() {
        assert!(
            slots[..place]
                .iter()
                .all(|other| other.column != slot.column || (other.y - slot.y).abs() >= 20.0)
        );
    }
}
