//! Limits, orders of priorities, ties, and the non-dominated rows of a table.

use serde_json::{Value, json};

use super::{Folder, exact};

const TRIP: &str = include_str!("../fixtures/parts/trip.opb");
/// The results of the release that first had these settings.
const RESULTS: [(&str, &str); 2] = [
    ("--limits 30,2.5 --ties 3", include_str!("../fixtures/parts/limits-and-ties.json")),
    ("--lexicographic 2", include_str!("../fixtures/parts/lexicographic.json")),
];

fn trip() -> Folder {
    let folder = Folder::new();
    folder.write("trip.opb", TRIP);
    folder
}

#[test]
fn limits_are_in_the_files_own_signs_and_the_status_speaks_of_them() {
    let folder = trip();
    let result = folder.json("solve trip.opb --limits 30,2.5");
    assert_eq!(json!([result["status"], exact(&result)]), json!(["complete", [["9", "5"], ["30", "7"]]]));
    let text = folder.text("solve trip.opb --limits ,7");
    assert!(
        text.contains("Complete: the front with Comfort ≥ 7 is 2 points") && !text.contains("whole"),
        "{text}"
    );
    assert!(folder.text("solve trip.opb --limits 30, --csv").ends_with("30,7,taxi,all_within_limits\n"));
    let none = folder.json("solve trip.opb --limits -1,");
    assert_eq!(
        json!([none["status"], none["conflict"][0]["name"]]),
        json!(["infeasible", "the limit Price ≤ -1"])
    );
    folder.assert_fails("solve trip.opb --limits 30", 2, "it has 1, but the instance has 2 objectives");
    folder.assert_fails("solve trip.opb --limits 30,lots", 2, "`limits` must be");
}

#[test]
fn an_order_of_priorities_gives_one_point_and_no_gap() {
    let folder = trip();
    for (flags, costs) in
        [("2,1", ["60", "8"]), ("1", ["4", "1"]), ("2 --limits 29, --algorithm scld", ["9", "5"])]
    {
        let result = folder.json(&format!("solve trip.opb --lexicographic {flags}"));
        assert_eq!(
            json!([result["status"], result["gap"], exact(&result)]),
            json!(["complete", null, [costs]])
        );
    }
    assert!(
        folder.text("solve trip.opb --lexicographic 2").contains("the best point by Comfort, then Price")
    );
    assert!(folder.text("solve trip.opb --lexicographic 2 --wide-csv").ends_with(",lexicographic_optimum\n"));
    folder.assert_fails("solve trip.opb --lexicographic 3", 2, "names objective 3");
}

#[test]
fn ties_are_listed_with_whether_they_are_all() {
    let folder = trip();
    let ties = |most: u32| {
        let result = folder.json(&format!("solve trip.opb --ties {most}"));
        let of = |point: &Value| (point["ties"].as_array().unwrap().len(), point["ties_complete"] == true);
        result["front"].as_array().unwrap()[..2].iter().map(of).collect::<Vec<_>>()
    };
    assert_eq!([ties(1), ties(2)], [[(0, true), (0, false)], [(0, true), (1, true)]]);
    let csv = folder.text("solve trip.opb --ties 2 --csv");
    assert!(
        csv.contains("9,5,train,all_listed,complete\n") && csv.contains("9,5,coach,all_listed,complete\n")
    );
    assert!(folder.text("solve trip.opb --ties 1").contains("there may be more for the 1 point marked +"));
    assert!(folder.json("solve trip.opb")["front"][0].get("ties").is_none());
}

#[test]
fn a_part_is_never_taken_for_the_whole_front() {
    let folder = trip();
    for (flags, frozen) in RESULTS {
        let (fresh, stated) =
            (folder.json(&format!("solve trip.opb {flags}")), serde_json::from_str(frozen).unwrap());
        assert_eq!(
            (exact(&fresh), &fresh["settings"]["limits"]),
            (exact(&stated), &stated["settings"]["limits"])
        );
        folder.write("part.json", frozen);
        assert!(folder.text("verify trip.opb part.json").contains("a part of the front"));
        folder.assert_fails("certify trip.opb part.json --out proof", 2, "the whole instance");
        let measured = folder.command("indicators part.json --reference-set part.json").output().unwrap();
        assert!(
            String::from_utf8_lossy(&measured.stderr).contains("the reference set is not the whole front")
        );
        assert_eq!(exact(&folder.json("solve trip.opb --start-from part.json")).len(), 4);
    }
    folder.write("whole.json", folder.text("solve trip.opb --json"));
    assert_eq!(exact(&folder.json("solve trip.opb --start-from whole.json --limits 8,")).len(), 1);
    folder.write("wrong.json", RESULTS[0].1.replace("30,2.5", "29,2.5"));
    folder.assert_fails("verify trip.opb wrong.json", 1, "solution 2 is outside the limits");
}

#[test]
fn the_rows_that_nothing_dominates_keep_their_columns_and_their_ties() {
    let folder = Folder::new();
    let rows = [
        "Flat,Rent (EUR),Size,Note",
        "A,900,50,\"quiet, dark\"",
        "B,950,45,",
        "C,900,50.0,twin",
        "D,1200,80,",
    ];
    folder.write("flats.csv", rows.join("\n"));
    let kept = folder.text("nondominated flats.csv --minimise rent --maximise Size");
    assert_eq!(kept.lines().collect::<Vec<_>>(), [rows[0], rows[1], rows[3], rows[4]]);
    folder.assert_fails("nondominated flats.csv", 2, "at least one column");
    folder.assert_fails("nondominated flats.csv --minimise Note", 2, "column of text");
    folder.assert_fails("nondominated flats.csv --minimise Size --maximise Size", 2, "given twice");
    folder.write("gap.csv", rows.join("\n").replace("950", ""));
    folder.assert_fails("nondominated gap.csv --minimise rent", 2, "line 3");
}
