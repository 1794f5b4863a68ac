//! The reader on small maps with known distances, and on damaged ones.

use super::*;
use crate::format::{Format, read_text};
use crate::random::Random;

fn map(weight_type: &str, cities: &str) -> String {
    format!(
        "NAME : m\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : {weight_type}\nNODE_COORD_SECTION\n{cities}\nEOF\n"
    )
}

const TRIANGLE: &str = "1 0 0\n3 1.5e1 20\n2 1 1.2";

#[test]
fn each_metric_rounds_in_its_own_way() {
    let cases = [
        ("EUC_2D", [2, 25]),
        ("CEIL_2D", [2, 25]),
        ("MAN_2D", [2, 35]),
        ("MAX_2D", [1, 20]),
        ("ATT", [1, 8]),
    ];
    for (weight_type, expected) in cases {
        let tsp = read(&map(weight_type, TRIANGLE)).unwrap();
        assert_eq!([1, 2].map(|city| tsp.distance(0, 0, city)), expected, "{weight_type}");
    }
    assert_eq!(read(&map("EUC_3D", "1 0 0 0\n2 2 3 6\n3 0 0 1")).unwrap().distance(0, 0, 1), 7);
    // A degree of the equator is 111.3 km, and 0.30 is half a degree.
    let globe = read(&map("GEO", "1 0 0\n2 0 1\n3 0.30 0")).unwrap();
    assert_eq!([1, 2].map(|city| globe.distance(0, 0, city)), [112, 56]);
}

#[test]
fn every_layout_of_a_matrix_gives_the_same_map() {
    let layouts = [
        ("FULL_MATRIX", "9999999999 1 2 3\n1 0 4 5 2 4\n0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1\n2 4\n\n3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
    ];
    for (format, weights) in layouts {
        let text = format!(
            "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{weights}"
        );
        assert_eq!(read(&text).unwrap().maps[0].distances, [0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0]);
    }
}

#[test]
fn maps_follow_each_other_with_or_without_an_end_mark() {
    let one = map("EUC_2D", TRIANGLE);
    for first in [one.clone(), one.replace("EOF\n", ""), one.trim_end().into(), one.replace('\n', "\r\n")] {
        let text = first + &map("MAN_2D", TRIANGLE);
        assert_eq!(Format::of(&text), Format::Tsplib);
        let tsp = read(&text).unwrap();
        assert_eq!(
            (tsp.length(0, &[0, 1, 2]), tsp.length(1, &[0, 1, 2]), &*tsp.maps[1].name),
            (50, 70, "map 2")
        );
    }
}

#[test]
fn errors_name_the_cause_and_the_line() {
    let good = map("EUC_2D", TRIANGLE);
    let cases = [
        (good.replace("TSP", "ATSP"), 2, "only the symmetric"),
        (good.replace(": 3", ": 4"), 5, "has 3 cities, but DIMENSION is 4"),
        (good.replace(": 3", ": 99999"), 3, "more cities than the limit"),
        (good.replace("EUC_2D", "XRAY1"), 4, "not supported"),
        (good.replace("2 1 1.2", "1 1 1"), 8, "listed twice"),
        (good.replace("1.2", "nan"), 8, "not a number"),
        (good.replace("1.2", "1e300"), 1, "apart"),
        (good.replace("EOF", "FIXED_EDGES_SECTION"), 9, "not supported"),
        (good.clone() + &good.replace("2 1 1.2", "7 1 1"), 10, "numbers its cities differently"),
    ];
    for (text, line, cause) in cases {
        let error = read_text(&text).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{error}");
    }
}

#[test]
fn a_damaged_map_is_refused_or_has_a_tour() {
    let matrix = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n";
    let (text, mut random) = (map("GEO", TRIANGLE) + matrix, Random::new(1));
    for _ in 0..3000 {
        let mut lines: Vec<&str> = text.lines().chain(["DIMENSION: 4", "4 é 1", "-1"]).collect();
        let (from, to) = (random.below(lines.len()), random.below(lines.len()));
        lines[to] = lines[from];
        lines.truncate(lines.len() - random.below(6));
        if let Ok(tsp) = read(&lines.join("\n")) {
            assert!(tsp.check(&(0..tsp.cities() as u16).collect::<Vec<_>>()).is_ok());
        }
    }
}

#[test]
fn a_section_that_comes_again_is_a_further_map() {
    let head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n";
    let lengths = |text: &str| {
        let tsp = read(text).unwrap();
        (0..tsp.maps.len()).map(|map| tsp.length(map, &[0, 1, 2])).collect::<Vec<_>>()
    };
    assert_eq!(lengths(&format!("{head}EDGE_WEIGHT_SECTION\n4 5 6")), [6, 15]);
    assert_eq!(
        lengths(&format!("{head}EDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION\n0 4 0 5 6 0")),
        [6, 15]
    );
    assert_eq!(
        lengths(&map("EUC_2D", &format!("{TRIANGLE}\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4"))),
        [50, 12]
    );
    let many = head.to_owned() + &"EDGE_WEIGHT_SECTION\n4 5 6\n".repeat(limits::OBJECTIVES);
    assert!(read(&many).unwrap_err().cause.contains("more maps"));
}

#[test]
fn no_part_of_a_map_is_passed_over() {
    let good = map("EUC_2D", TRIANGLE);
    for (text, line, cause) in [
        (good.replace("EOF", "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3"), 10, "`EXPLICIT`"),
        (good.replace("NODE_", "EDGE_WEIGHT_TYPE: GEO\nNODE_"), 5, "already has"),
        (good.replace("SECTION", "SECTION 4 9 9"), 5, "next line"),
        (good.replace("NODE_COORD", "DISPLAY_DATA"), 1, "no NODE_COORD_SECTION"),
        (good.replace("1.2", "1.2 7"), 8, "expected 2 coordinates"),
        (good.replace("2D", "3D"), 5, "takes 3"),
        (map("EUC_2D", "1 0 0 0\n2 2 3 6\n3 0 0 1"), 5, "takes 2"),
    ] {
        let error = read(&text).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{error}");
    }
}
