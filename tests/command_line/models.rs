//! Integer models, tables, locks, help with mistakes, and the fields of a result that hold them.

use std::collections::BTreeSet;

use serde_json::json;

use super::*;

const CLASH: &str = "min: 3 bread + late ;\ncover: bread + late >= 2 ;\nbraed <= 1 ;\nlate <= 0 ;\n";

#[test]
fn an_integer_model_is_answered_in_its_own_variables() {
    let folder = Folder::new();
    let (result, frozen): (_, Value) =
        (folder.json("solve workshop.lp"), serde_json::from_str(&folder.read("values.json")).unwrap());
    assert_eq!(result["front"], frozen["front"]);
    assert_eq!(result["front"][4]["values"], json!({"stools": 3, "saw": 1, "income": 33.5}));
    assert_eq!(result["notices"][1]["line"], 4);
    assert!(folder.text("verify workshop.lp values.json").contains("valid: 5 solutions"));
    assert!(folder.text("solve workshop.lp").contains("stools=-1 income=-12.5"));
}

#[test]
fn a_lock_holds_in_the_run_and_in_its_check() {
    let folder = Folder::new();
    assert_eq!(
        folder.text("solve workshop.lp --lock saw=1,stools=2 --wide-csv"),
        "hours,income,stools,saw,income,front_status\n7,21,2,1,21,complete\n"
    );
    folder
        .write("locked.json", folder.read("values.json").replace(r#""seed":"#, r#""lock":"saw=0","seed":"#));
    folder.assert_fails("verify workshop.lp locked.json", 1, "solution 4 does not keep to the lock saw = 0");
    folder.assert_fails("solve workshop.lp --lock axe=1", 2, "no variable `axe`");
}

#[test]
fn a_model_without_a_solution_gets_its_conflict_and_warnings() {
    let folder = Folder::new();
    folder.write("clash.opb", CLASH);
    let result = folder.json("solve clash.opb");
    assert_eq!(result["conflict"], json!([{"line": 2, "name": "cover"}, {"line": 4, "name": null}]));
    assert_eq!((&result["conflict_minimal"], &result["correction"][0]["line"]), (&json!(true), &json!(4)));
    assert_eq!(result["warnings"][0]["line"], 3);
    let output = folder.command("solve clash.opb").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("warning: line 3: `braed`"));
    assert!(succeeded(output).contains("each alone can:\n  cover (line 2)\n  line 4\n"));

    let problem = paretoscope::Problem::read(CLASH).unwrap();
    let front = problem.solve(&Default::default()).unwrap();
    assert_eq!((problem.warnings().len(), front.diagnosis().unwrap().conflict.members.len()), (1, 2));
}

#[test]
fn a_table_is_sent_to_the_command_that_writes_its_model() {
    let folder = Folder::new();
    folder.write("school.csv", include_str!("../../www/on-demand/school.csv"));
    folder.assert_fails("solve school.csv", 2, "`paretoscope table --help`");
    folder.assert_fails("table school.csv --minimise Price", 2, "3 `Cost`");
    assert_eq!(
        folder.text(
            "table school.csv --minimise cost --maximise CO2_saved --at-most 5=12 --at-most-one-per Part"
        ),
        include_str!("../../www/examples/school.opb")
    );
}

#[test]
fn the_table_command_says_which_rows_it_takes_and_lets_them_be_changed() {
    let folder = Folder::new();
    folder.write("kit.csv", "Item,Mass\ntent,4\nstove,2\nTotal mass,6\n");
    let output = folder.command("table kit.csv --minimise Mass").output().unwrap();
    let notes = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(
        notes.contains("Line 1 (Item, Mass) is the header")
            && notes.contains("Line 4 (Total mass, 6) sums up")
    );
    assert!(succeeded(output).contains("min: 4 tent + 2 stove ;"));
    assert!(
        folder
            .text("table kit.csv --minimise 2 --keep 4 --leave-out 2")
            .contains("min: 2 stove + 6 Total_mass ;")
    );
    assert!(
        folder
            .text("table kit.csv --minimise 2 --header 2 --keep 4")
            .contains("objective 1: 4\nmin: 2 stove + 6")
    );
    assert!(folder.text("table kit.csv --minimise 2 --header none").contains("objective 1: Column 2"));
    folder.assert_fails("table kit.csv --minimise 2 --keep 9", 2, "line 9");
    folder.assert_fails("table kit.csv --minimise 2 --keep 4 --leave-out 4", 2, "both");
}

/// The files in `fixtures/results` were written by a release. Each must still open, and a new result must have the
/// same fields in the same form.
#[test]
fn released_results_still_open_and_their_fields_are_still_written() {
    let folder = Folder::new();
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/results");
    for file in fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
        folder.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    let both = |instance: &str, flags: &str, result: &str| -> [Value; 2] {
        folder.text(&format!("verify {instance} {result}"));
        [
            serde_json::from_str(&folder.read(result)).unwrap(),
            folder.json(&format!("solve {instance}{flags}")),
        ]
    };

    let [frozen, fresh] = both("clash.opb", "", "clash.json");
    for field in ["warnings", "conflict", "conflict_minimal", "correction", "correction_minimal"] {
        assert!(!frozen[field].is_null() && fresh[field] == frozen[field], "{field}: {fresh}");
    }

    // A tour may start anywhere and go either way, so its roads are compared.
    let roads = |result: &Value| -> Vec<BTreeSet<[u32; 2]>> {
        let of_point = |point: &Value| {
            let tour: Vec<u32> = serde_json::from_value(point["tour"].clone()).unwrap();
            tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&a, &b)| [a.min(b), a.max(b)]).collect()
        };
        result["front"].as_array().unwrap().iter().map(of_point).collect()
    };
    let [frozen, fresh] = both("towns.tsp", "", "towns.json");
    assert_eq!(
        (roads(&fresh), &fresh["gap"], &fresh["warnings"]),
        (roads(&frozen), &frozen["gap"], &json!([]))
    );

    // Bounds may get better, but none may pass the best cost of the whole front.
    let least = [655.0, 0.0482, 0.0];
    for result in both("rack.vmc", " --algorithm nsga2 --generations 1", "rack.json") {
        let bounds: [f64; 3] = serde_json::from_value(result["bounds"].clone()).unwrap();
        assert!(
            bounds[0] > 500.0 && bounds.iter().zip(least).all(|(&bound, least)| bound <= least),
            "{result}"
        );
    }
    assert_eq!(folder.json("solve rack.vmc")["bounds"][0], 655.0);

    // The gap that a run reaches depends on its search, but it is a percentage within the tolerance.
    for result in both("picnic.opb", " --tolerance 50 --threads 1", "gap.json") {
        let gap = result["gap"].as_f64().unwrap();
        assert!(result["status"] == "partial" && (1.0..=50.0).contains(&gap), "{result}");
    }
    let stated = paretoscope::format::result::StatedResult::read(folder.read("gap.json").as_bytes());
    assert_eq!(stated.unwrap().gap, Some(50.0));
}

#[test]
fn a_grid_is_offered_used_and_recorded() {
    let folder = Folder::new();
    let (model, frozen) =
        (include_str!("../fixtures/results/blend.lp"), include_str!("../fixtures/results/blend.json"));
    folder.write("blend.lp", model);
    folder.write("blend.json", frozen);
    folder.assert_fails("solve blend.lp", 2, "`--grid STEP`");
    let (result, frozen): (_, Value) =
        (folder.json("solve blend.lp --grid 0.5"), serde_json::from_str(frozen).unwrap());
    assert_eq!(
        exact(&result),
        [&json!(["3/2", "3/2"]), &json!(["5/2", "0"]), &json!(["11/2", "-3/2"]), &json!(["13/2", "-3"])]
    );
    assert_eq!((&result["grid"], &result["settings"]["grid"]), (&frozen["grid"], &json!("0.5")));
    assert_eq!(result["instance_sha256"], json!(paretoscope::format::origin::sha256(model)));
    assert!(folder.text("verify blend.lp blend.json").contains("valid: 4 solutions"));

    // This is how a link and saved work hold it.
    folder.write("asks.lp", format!("{model}\n\\ paretoscope --grid 0.5\n"));
    assert_eq!(folder.json("solve asks.lp")["grid"], frozen["grid"]);
    let [by_flag, by_line] =
        [("blend.lp --grid 0.5", "blend.lp"), ("blend.lp", "asks.lp")].map(|(arguments, source)| {
            folder.write("blend.lp", folder.read(source));
            folder.text(&format!("link {arguments} --base http://localhost/"))
        });
    assert_eq!(by_flag, by_line);
}

#[test]
fn a_result_says_what_was_rounded() {
    let (folder, frozen) = (Folder::new(), include_str!("../fixtures/results/roots.json"));
    folder.write("roots.lp", include_str!("../fixtures/results/roots.lp"));
    folder.write("roots.json", frozen);
    let (result, frozen): (_, Value) = (folder.json("solve roots.lp"), serde_json::from_str(frozen).unwrap());
    assert_eq!((&result["rounded"], exact(&result)), (&json!([{"line": 3, "digits": 17}]), exact(&frozen)));
    assert!(folder.text("verify roots.lp roots.json").contains("valid: 2 solutions"));
}
