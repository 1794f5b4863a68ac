//! `generate`, `convert`, `verify`, `link`, `unpack` and `indicators`.

use serde_json::json;

use super::*;

#[test]
fn a_converted_vmc_instance_has_the_same_front() {
    let folder = Folder::new();
    folder.write("fleet.vmc", folder.text("generate vmc --servers 3 --load 15 --placed 100 --seed 4"));
    let mut sizes = Vec::new();
    for budget in [100, 2] {
        let direct = folder.json(&format!("solve fleet.vmc --algorithm scld --migration-budget {budget}"));
        for names in ["", " --keep-names"] {
            folder.write(
                "fleet.opb",
                folder.text(&format!("convert fleet.vmc --migration-budget {budget}{names}")),
            );
            assert_eq!(exact(&folder.json("solve fleet.opb --algorithm scld")), exact(&direct));
        }
        sizes.push(exact(&direct).len());
    }
    assert!(sizes[0] > sizes[1], "{sizes:?}");
    folder.assert_fails("generate vmc --servers 0", 2, "from 2 to 256");
}

#[test]
fn verify_tells_right_from_wrong_and_unreadable() {
    let folder = Folder::new();
    assert!(folder.text("verify picnic.opb result.json").contains("valid: 4 solutions"));
    assert!(folder.text("verify work.json").contains("`scld` is valid"));
    folder.write("cheaper.json", folder.read("result.json").replace("17/2", "15/2"));
    folder.write("edited.json", folder.read("work.json").replace("<= 2", "<= 1"));
    folder.assert_fails("verify picnic.opb cheaper.json", 1, "solution 3");
    folder.assert_fails("verify edited.json", 1, "line 6");
    folder.assert_fails("verify picnic.opb picnic.opb", 2, "not a result");
}

#[test]
fn verify_holds_a_result_to_its_migration_budget() {
    let folder = Folder::new();
    folder.write("fleet.vmc", folder.text("generate vmc --servers 3 --load 15 --placed 100 --seed 4"));
    folder.write("free.json", folder.text("solve fleet.vmc --algorithm scld --json"));
    folder.write(
        "tight.json",
        folder.read("free.json").replace("\"migration-budget\":\"100\"", "\"migration-budget\":\"0\""),
    );
    assert!(folder.text("verify fleet.vmc free.json").contains("valid"));
    folder.assert_fails("verify fleet.vmc tight.json", 1, "over the budget");
    folder.assert_fails("verify fleet.vmc free.json --migration-budget 0", 1, "over the budget");
}

#[test]
fn a_link_gives_back_its_instance_and_settings() {
    let folder = Folder::new();
    let link = folder.text("link picnic.opb.xz --base https://example.org/class/ --seed 9");
    assert!(link.starts_with("https://example.org/class/#v1."));
    let unpacked = folder.command(&format!("unpack {}", link.trim())).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&unpacked.stderr), "picnic.opb.xz --seed 9\n");
    for text in [succeeded(unpacked), folder.text("unpack link.txt"), folder.text("unpack work.json")] {
        assert_eq!(text, folder.read("picnic.opb"));
    }
    folder.assert_fails(&format!("unpack {}", &link[..100]), 2, "cut off");
    folder.assert_fails("link result.json --base x", 2, "not an instance");
}

#[test]
fn a_large_instance_is_linked_by_its_recipe_or_not_at_all() {
    let folder = Folder::new();
    let text = folder.text("generate qap --facilities 16 --objectives 3");
    folder.write("plant.opb", &text);
    folder.write("edited.opb", text + "f1_at1 = 0;");
    assert!(folder.text("link plant.opb --base x").len() < 300);
    folder.assert_fails("link edited.opb --base x", 2, "share a file instead");
}

#[test]
fn indicators_match_a_calculation_by_hand() {
    let folder = Folder::new();
    folder.write("found.txt", "1 3\n3 1\n4 4\n");
    folder.write("best.csv", "a;b\n1;2\n4;5\n");
    let both = |arguments: &str| {
        let found = folder.json(&format!("indicators {arguments}"));
        [found["hv"].clone(), found["igd"].clone()]
    };
    assert_eq!(both("found.txt --reference-point 5,5 --reference-set best.csv"), [json!(12.0), json!(1.0)]);
    assert!(
        (both("found.txt --reference-point 7,7 --scale")[0].as_f64().unwrap() - 32.0 / 9.0).abs() < 1e-12
    );
    assert_eq!(both("found.txt --reference-point -1,0 --maximise 1,2"), [json!(20.0), json!(null)]);
    assert_eq!(
        both("result.json --reference-point 11,0 --maximise 2 --reference-set result.json"),
        [json!(46.0), json!(0.0)]
    );
    folder.assert_fails("indicators found.txt --reference-point 5", 2, "the points have 2");
    folder.assert_fails("indicators picnic.opb", 2, "line 2");
}

#[test]
fn indicators_report_each_run_and_say_what_the_whole_is_of() {
    let folder = Folder::new();
    folder.write("runs.csv", "cost,delay,run\n1,4,1\n2,2,1\n1,4,2\n4,1,2\n");
    let found = folder.json("indicators runs.csv --reference-point 5,5 --reference-set runs.csv");
    assert_eq!([&found["runs"][0]["hv"], &found["runs"][1]["hv"], &found["hv"]], [10.0, 7.0, 11.0]);
    assert_eq!([&found["runs"][1]["name"], &found["of"]], ["run 2", "the union of 2 runs"]);
    let text = folder.text("indicators runs.csv --reference-point 5,5");
    assert!(
        text.starts_with("run 1: 2 points, HV 10\n") && text.contains("Of the union of 2 runs"),
        "{text}"
    );
    assert_eq!(folder.json("indicators runs.csv --reference-point 5 --columns delay")["hv"], 4.0);
    folder.assert_fails("indicators runs.csv --columns speed", 2, "no column");
}

#[test]
fn indicators_measure_several_files_under_one_reference_point() {
    let folder = Folder::new();
    folder.write("one.txt", "0 10\n10 0\n");
    folder.write("two.csv", "a,b,run\n10,10,1\n0,6,2\n");
    folder.write("best.txt", "0 6\n");
    let frozen: Value = serde_json::from_str(include_str!("../fixtures/reports/indicators.json")).unwrap();
    assert_eq!(folder.json("indicators one.txt two.csv --reference-set best.txt"), frozen);
    let text = folder.text("indicators one.txt two.csv");
    assert!(
        text.starts_with("one.txt: 2 points, HV 21\ntwo.csv: 2 points, HV 55\n  run 1: 1 point, HV 1\n"),
        "{text}"
    );

    let warns = |arguments: &str| {
        let output = folder.command(&format!("indicators {arguments}")).output().unwrap();
        String::from_utf8_lossy(&output.stderr).contains("differs from file to file")
    };
    assert!(warns("one.txt") && warns("one.txt --reference-point 11,11 --scale"));
    assert!(!warns("one.txt --reference-point 11,11") && !warns("one.txt two.csv"));
    folder.write("six.txt", "1 2 3 4 5 6\n\n6 5 4 3 2 1\n");
    folder.assert_fails("indicators one.txt six.txt", 2, "six.txt: the points have 6 costs");
    assert_eq!(folder.text("indicators six.txt").matches("(an estimate)").count(), 3);
}

#[test]
fn a_link_to_a_step_counts_in_the_present_steps() {
    use paretoscope::format::link::{Link, Part};
    use paretoscope::settings::Algorithm;
    use paretoscope::trace::step_revision;

    let folder = Folder::new();
    // The page steps through SCLD in place of `auto`.
    for (name, stepped) in
        [("scld", Algorithm::Scld), ("auto", Algorithm::Scld), ("epsilon", Algorithm::Epsilon)]
    {
        let link =
            Link::decode(&folder.text(&format!("link picnic.opb --base x --step 5 --algorithm {name}")))
                .unwrap();
        let revision = link.parts.get(&Part::StepRevision).map_or(1, |text| text.parse().unwrap());
        assert_eq!((link.step, revision), (Some(5), step_revision(stepped)), "{name}");
    }
}
