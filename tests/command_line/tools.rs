//! `generate`, `convert`, `verify`, `link`, `unpack` and `indicators`.

use serde_json::json;

use super::*;

#[test]
fn a_converted_vmc_instance_has_the_same_front() {
    let desk = Desk::new();
    desk.write("fleet.vmc", desk.text("generate vmc --servers 3 --load 15 --placed 100 --seed 4"));
    let mut sizes = Vec::new();
    for budget in [100, 2] {
        let direct = desk.json(&format!("solve fleet.vmc --algorithm scld --migration-budget {budget}"));
        for names in ["", " --keep-names"] {
            desk.write(
                "fleet.opb",
                desk.text(&format!("convert fleet.vmc --migration-budget {budget}{names}")),
            );
            assert_eq!(exact(&desk.json("solve fleet.opb --algorithm scld")), exact(&direct));
        }
        sizes.push(exact(&direct).len());
    }
    assert!(sizes[0] > sizes[1], "{sizes:?}");
    desk.assert_fails("generate vmc --servers 0", 2, "from 2 to 256");
}

#[test]
fn verify_tells_right_from_wrong_and_unreadable() {
    let desk = Desk::new();
    assert!(desk.text("verify picnic.opb result.json").contains("valid: 4 solutions"));
    assert!(desk.text("verify work.json").contains("`scld` is valid"));
    desk.write("cheaper.json", desk.read("result.json").replace("17/2", "15/2"));
    desk.write("edited.json", desk.read("work.json").replace("<= 2", "<= 1"));
    desk.assert_fails("verify picnic.opb cheaper.json", 1, "solution 3");
    desk.assert_fails("verify edited.json", 1, "line 6");
    desk.assert_fails("verify picnic.opb picnic.opb", 2, "not a result");
}

#[test]
fn verify_holds_a_result_to_its_migration_budget() {
    let desk = Desk::new();
    desk.write("fleet.vmc", desk.text("generate vmc --servers 3 --load 15 --placed 100 --seed 4"));
    desk.write("free.json", desk.text("solve fleet.vmc --algorithm scld --json"));
    desk.write(
        "tight.json",
        desk.read("free.json").replace("\"migration-budget\":\"100\"", "\"migration-budget\":\"0\""),
    );
    assert!(desk.text("verify fleet.vmc free.json").contains("valid"));
    desk.assert_fails("verify fleet.vmc tight.json", 1, "over the budget");
    desk.assert_fails("verify fleet.vmc free.json --migration-budget 0", 1, "over the budget");
}

#[test]
fn a_link_gives_back_its_instance_and_settings() {
    let desk = Desk::new();
    let link = desk.text("link picnic.opb.xz --base https://example.org/class/ --seed 9");
    assert!(link.starts_with("https://example.org/class/#v1."));
    let unpacked = desk.command(&format!("unpack {}", link.trim())).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&unpacked.stderr), "picnic.opb.xz --seed 9\n");
    for text in [succeeded(unpacked), desk.text("unpack link.txt"), desk.text("unpack work.json")] {
        assert_eq!(text, desk.read("picnic.opb"));
    }
    desk.assert_fails(&format!("unpack {}", &link[..100]), 2, "cut off");
    desk.assert_fails("link result.json --base x", 2, "not an instance");
}

#[test]
fn a_large_instance_is_linked_by_its_recipe_or_not_at_all() {
    let desk = Desk::new();
    let text = desk.text("generate qap --facilities 16 --objectives 3");
    desk.write("plant.opb", &text);
    desk.write("edited.opb", text + "f1_at1 = 0;");
    assert!(desk.text("link plant.opb --base x").len() < 300);
    desk.assert_fails("link edited.opb --base x", 2, "share a file instead");
}

#[test]
fn indicators_match_a_calculation_by_hand() {
    let desk = Desk::new();
    desk.write("found.txt", "1 3\n3 1\n4 4\n");
    desk.write("best.csv", "a;b\n1;2\n4;5\n");
    let both = |arguments: &str| {
        let found = desk.json(&format!("indicators {arguments}"));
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
    desk.assert_fails("indicators found.txt --reference-point 5", 2, "the points have 2");
    desk.assert_fails("indicators picnic.opb", 2, "line 2");
}
