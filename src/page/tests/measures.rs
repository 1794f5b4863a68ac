//! What HV and IGD are measured against, their values, and their labels.

use super::*;
use crate::page::measures::*;
use crate::worker::indicators::Readings;

pub fn measure(measurement: &Measurement) -> Measures {
    let (basis, input) = measurement.prepare();
    Measures {
        runs: measurement.runs.iter().map(|run| run.id).collect(),
        readings: input.unwrap().measure(),
        basis,
    }
}

#[test]
fn igd_takes_the_best_reference_that_there_is() {
    let loaded = ReferenceFront::new("best.txt".into(), &[vec![0.0, 0.0]], None);
    let basis = |other: Record, front: Option<&ReferenceFront>| {
        let references = References { front: front.cloned(), point: None };
        Measurement { runs: vec![run(1, "partial", "ab")], others: vec![other], references, background: None }
            .prepare()
            .0
    };
    let mut imported = run(2, "complete", "abcd");
    assert_eq!(basis(imported.clone(), Some(&loaded)), Basis::Proven);
    imported.imported = true;
    assert_eq!(basis(imported.clone(), Some(&loaded)), Basis::Loaded("best.txt".into()));
    assert_eq!(basis(imported, None), Basis::Union(2));
    assert_eq!(basis(run(2, "partial", "ab"), None), Basis::Itself);
    assert!(Measurement { runs: vec![run(1, "unknown", "")], ..Default::default() }.prepare().1.is_none());
}

#[test]
fn hv_is_the_area_up_to_the_reference_point_on_scaled_axes() {
    let references = References { front: None, point: read_point("7; 7", &axes()).unwrap() };
    let measures =
        measure(&Measurement { runs: vec![run(1, "complete", "abcd")], references, ..Default::default() });
    // Columns of 1 × 1, 3 × 5, 2 × 6 and 1 × 7, on axes that are 6 long.
    assert!((measures.curves_of(1).unwrap().hv.last().unwrap().1 - 35.0 / 36.0).abs() < 1e-12);
    assert_eq!(
        quality_caption(&measures, &axes()),
        "HV up to (7; 7), on scaled axes. IGD from the proven front."
    );
}

#[test]
fn a_background_run_gives_a_lone_run_its_igd_and_leaves_its_hv() {
    let alone = Measurement { runs: vec![run(1, "partial", "ad")], ..Default::default() };
    let helped = Measurement { background: Some(run(2, "complete", "abcd")), ..alone.clone() };
    let [alone, helped] = [alone, helped].map(|measurement| measure(&measurement));
    let [before, after] = [&alone, &helped].map(|measures| measures.curves_of(1).unwrap());
    // (1, 2) is √17 from (0, 6), and (4, 1) is √5 from (6, 0), on axes that are 6 long.
    assert!((after.igd.last().unwrap().1 - (17f64.sqrt() + 5f64.sqrt()) / 24.0).abs() < 1e-12);
    assert_eq!(before.hv, after.hv);
    assert!(quality_caption(&helped, &axes()).ends_with("a background run of auto has proven."));
}

#[test]
fn a_form_takes_numbers_as_they_are_typed_and_printed() {
    let typed = |key: &str, text: &str| {
        let mut settings = crate::settings::Settings::default();
        crate::page::forms::set_typed(&mut settings, key, text, 2).map(|()| settings.get(key).unwrap())
    };
    for (key, text, value) in [
        ("time-limit", "2,5 s", "2.5"),
        ("time-limit", "none", ""),
        ("migration-budget", "5%", "5"),
        ("seed", "9,000", "9000"),
        ("objective-weights", "1,2", "1,2"),
        ("objective-weights", "0,5; 1,000", "0.5,1000"),
    ] {
        assert_eq!(typed(key, text).as_deref(), Ok(value));
    }
    assert!(typed("time-limit", "2 min").is_err() && typed("seed", "2,5").is_err());
    assert_eq!(crate::page::experiment::read_seeds("1,2 4-5, 9,000"), Some(vec![1, 2, 4, 5, 9000]));
    for value in [0.5, -1234.5, 9000.0, 1.5e-7, -2.5e20, 123_456_789.0] {
        let printed = paretoscope_plot::number(value);
        assert_eq!(read_point(&format!("({printed}; {printed})"), &axes()), Ok(Some(vec![value; 2])));
    }
}

#[test]
fn an_estimate_is_called_one() {
    let (axes, readings) =
        (vec![axes().remove(0); 20], Readings { reference_point: vec![1.0; 20], ..Readings::default() });
    let measures = Measures { runs: Vec::new(), readings, basis: Basis::Itself };
    assert!(quality_caption(&measures, &axes).starts_with("Estimated HV up to (1; 1; 1; 1; 1; 1; …)"));
    let titles = |objectives| {
        quality_charts(&[], objectives, "", Some(&measures))
            .iter()
            .map(|it| it.title.clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(titles(20), ["Estimated hypervolume", "IGD to its own front"]);
    assert_eq!(titles(2)[0], "Hypervolume");
}

#[test]
fn a_reference_point_is_typed_in_the_files_own_signs() {
    let mut axes = axes();
    axes[1].maximise = true;
    assert_eq!(read_point("−1, 2.5", &axes), Ok(Some(vec![-1.0, -2.5])));
    assert_eq!(read_point(" ", &axes), Ok(None));
    assert!(["1", "1 inf", "1, x"].iter().all(|text| read_point(text, &axes).is_err()));
}
