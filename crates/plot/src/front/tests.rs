//! Reads composed figures as a viewer would: which texts there are, where, and what is shaded.

use super::*;
use paretoscope_solver::random::Random;

const NAMES: [&str; 5] = ["Energy consumption", "Wastage", "Migrated memory", "Profit D", "E"];

fn figure(points: Vec<Vec<f64>>, maximise: bool) -> Figure {
    let axis = |name: &&str| Axis { name: (*name).into(), unit: "units".into(), maximise };
    let axes = NAMES[..points[0].len()].iter().map(axis).collect();
    let series =
        vec![Series { name: "Front".into(), kind: SeriesKind::Front(0), dots: Dots::numbered(points) }];
    Figure { axes, series, ..Figure::default() }
}

fn assert_legible(scene: &Scene, case: &str) {
    let texts = scene.texts();
    for (index, (text, rect)) in texts.iter().enumerate() {
        assert!(
            rect.corners().into_iter().all(|corner| scene.bounds().contains(corner)),
            "{case}: {text} is cut"
        );
        for (other, room) in &texts[..index] {
            assert!(rect.overlap(*room) < 0.01, "{case}: {text} covers {other}");
        }
    }
}

#[test]
fn no_text_covers_another_and_every_axis_has_its_title() {
    let mut random = Random::new(3);
    for case in 0..600 {
        let (objectives, size) = (2 + case % 4, 10f64.powi(random.below(7) as i32 - 1));
        let points = (0..9).map(|_| (0..objectives).map(|_| random.unit() * size).collect()).collect();
        let figure = figure(points, random.chance(0.5));
        let camera = Camera::default().turned((random.unit() * 700.0, random.unit() * 120.0 - 40.0));
        let view = match objectives {
            2 => View::Pair(0, 1),
            3 => [View::Space(Camera::default()), View::Space(camera), View::Pairs, View::Parallel]
                [random.below(4)],
            _ => View::Parallel,
        };
        let (size, large) =
            [((330.0, 330.0), false), ((440.0, 400.0), true), ((900.0, 500.0), true)][random.below(3)];
        let size = if view == View::Pairs && size.0 < 900.0 { (size.0, 640.0) } else { size };
        let (scene, _) = figure.compose(view, &[], size, Theme { large, ..Theme::default() });
        let case = format!("case {case}, {view:?} at {size:?}");
        assert_legible(&scene, &case);
        for name in &NAMES[..objectives] {
            assert!(scene.texts().iter().any(|(text, _)| text.starts_with(&name[..1])), "{case}: no {name}");
        }
    }
}

#[test]
fn the_labels_of_close_points_keep_apart() {
    let points: Vec<Vec<f64>> =
        [[0.0, 9.0], [4.0, 4.2], [4.1, 4.1], [4.3, 4.0], [4.6, 3.9], [9.0, 0.0]].map(Vec::from).into();
    let mut figure = figure(points.clone(), false);
    figure.overlays = points
        .into_iter()
        .map(|costs| Overlay::Label { text: format!("option {}", costs[0]), costs })
        .collect();
    for size in [(330.0, 330.0), (800.0, 540.0)] {
        let (scene, _) = figure.compose(View::Pair(0, 1), &[], size, Theme::default());
        assert_legible(&scene, "labels");
        assert_eq!(scene.texts().iter().filter(|(text, _)| text.starts_with("option")).count(), 6);
    }
}

#[test]
fn the_colour_scale_runs_between_the_front_s_own_values() {
    let figure = figure(vec![vec![-1.0, -7.0, -1234.0], vec![-3.0, -2.0, -5678.0]], true);
    let (scene, _) = figure.compose(View::Space(Camera::default()), &[], (800.0, 540.0), Theme::default());
    let legend: Vec<&str> = scene.texts().into_iter().take(3).map(|(text, _)| text).collect();
    assert_eq!(legend, ["Front, coloured by Migrated memory", "1,234", "5,678"]);
}

#[test]
fn a_filter_in_the_file_s_signs_admits_by_minimised_costs() {
    let axes = figure(vec![vec![0.0, 0.0]], true).axes;
    let spans = vec![Span { low: 3.0, high: f64::INFINITY }, Span::ALL];
    let filter = Filter::of_signed(spans.clone(), &axes);
    assert!(filter.admits(&[-3.0, 9.0]) && !filter.admits(&[-2.0, 9.0]));
    assert_eq!(filter.signed(&axes), spans);
}

#[test]
fn the_shading_is_exactly_where_the_gap_leaves_room() {
    let mut random = Random::new(5);
    for _ in 0..200 {
        let (offset, gap) = ([0.0, -20.0][random.below(2)], 1.0 + random.unit() * 60.0);
        let mut draw = || vec![offset + random.unit() * 20.0, offset + random.unit() * 20.0];
        let front: Vec<Vec<f64>> = (0..5).map(|_| draw()).collect();
        let mut figure = figure(front.clone(), false);
        figure.overlays.extend(Overlay::unexplored(&figure.series[0].dots, Some(gap), &[]));
        let outline = unexplored::outline(&figure, [0, 1]);
        for q in (0..50).map(|_| draw()) {
            let within =
                |gap: f64| front.iter().any(|p| (0..2).all(|i| p[i] <= q[i] + q[i].abs() * gap / 100.0));
            // Every edge is level or upright, so count the level ones that pass below.
            let edges = outline.iter().zip(outline.iter().cycle().skip(1));
            let below =
                edges.filter(|(from, to)| (from[0] < q[0]) != (to[0] < q[0]) && from[1] < q[1]).count();
            assert_eq!(below % 2 == 1, within(gap) && !within(0.0), "{q:?} near {front:?} at {gap}%");
        }
    }
}
