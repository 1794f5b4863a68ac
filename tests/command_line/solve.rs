//! `solve`: its forms of output, its limits, and its exit statuses.

use std::process::Stdio;

use serde_json::json;

use super::*;

#[test]
fn the_result_is_the_frozen_one_whatever_the_packing_and_the_threads() {
    let folder = Folder::new();
    let frozen: Value = serde_json::from_str(&folder.read("result.json")).unwrap();
    for arguments in [
        "picnic.opb",
        "picnic.opb.xz --threads 3",
        "picnic.opb --algorithm cld --threads 2 --migration-budget 5",
    ] {
        let result = folder.json(&format!("solve {arguments}"));
        assert_eq!((&result["format"], &result["status"]), (&json!(1), &json!("complete")));
        assert_eq!((&result["front"], &result["objectives"]), (&frozen["front"], &frozen["objectives"]));
        assert!(result["stats"]["ticks"].as_u64().unwrap() > 0);
    }
}

#[test]
fn the_front_prints_as_a_table_and_as_csv() {
    let folder = Folder::new();
    let table = folder.text("solve picnic.opb");
    assert!(
        table.starts_with("Price [EUR]  Joy (max)  true variables\n        2.5          3  bread\n"),
        "{table}"
    );
    assert!(table.contains("Complete: the whole Pareto front is 4 points"));
    let csv = "Price [EUR],Joy,true,front_status\n2.5,3,bread,complete\n6,5,cheese,complete\n\
               8.5,8,bread cheese,complete\n10,11,cheese grapes,complete\n";
    assert_eq!(folder.text("solve picnic.opb --csv"), csv);
    let unproven = folder.text("solve picnic.opb --csv --algorithm nsga2 --generations 1");
    assert!(unproven.ends_with(",partial\n") && !unproven.contains("complete"), "{unproven}");
}

#[test]
fn competition_lines_follow_each_formats_custom() {
    let folder = Folder::new();
    let lines = |instance: &str| {
        folder.write("instance", instance);
        let text = folder.text("solve instance --competition");
        text.lines().filter(|line| !line.starts_with('c')).collect::<Vec<_>>().join("|")
    };
    assert!(lines("min: 3 x2 2 x1; x1 + x2 >= 1;").ends_with("o 2|s OPTIMUM FOUND|v x1 -x2"));
    assert!(lines("h 1 4 0\n5 -1 0\n2 -4 0").ends_with("o 2|s OPTIMUM FOUND|v 0001"));
    assert_eq!(lines("min: a; min: ~a;"), "s OPTIMUM FOUND|o 0 1|v -a|o 1 0|v a");
    assert_eq!(lines("x1 >= 1;"), "s SATISFIABLE|v x1");
    assert_eq!(lines("min: x1; x1 >= 2;"), "s UNSATISFIABLE");
}

#[test]
fn competition_lines_follow_the_header_and_exit_codes_need_their_flag() {
    let folder = Folder::new();
    let run = |instance: &str, flags: &str| {
        folder.write("instance", instance);
        let output = folder.command(&format!("solve instance --competition{flags}")).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('c')).collect();
        format!("{}|{}", lines.join("|"), output.status.code().unwrap())
    };
    let cases = [
        (
            "* #variable= 5 #constraint= 1\nmin: x4; x2 - x4 >= 1;",
            "o 0|s OPTIMUM FOUND|v -x1 x2 -x3 -x4 -x5|30",
            "o 0|s OPTIMUM FOUND|v x2 -x4|0",
        ),
        (
            "* #variable= 3 #constraint= 1\nx2 + tea >= 2;",
            "s SATISFIABLE|v x2 tea|10",
            "s SATISFIABLE|v x2 tea|0",
        ),
        ("p wcnf 4 2 9\n9 2 0\n3 -2 0", "o 3|s OPTIMUM FOUND|v 0100|30", "o 3|s OPTIMUM FOUND|v 01|0"),
        ("p wcnf 2 0 1", "o 0|s OPTIMUM FOUND|v 00|30", "o 0|s OPTIMUM FOUND|v|0"),
        ("p cnf 3 1\n2 0", "s SATISFIABLE|v 010|10", "o 0|s OPTIMUM FOUND|v 01|0"),
        ("h 1 0\nh -1 0", "s UNSATISFIABLE|20", "s UNSATISFIABLE|0"),
    ];
    for (instance, by_the_rules, without_header) in cases {
        assert_eq!(
            [run(instance, " --exit-codes"), run(instance, " --ignore-header")],
            [by_the_rules, without_header]
        );
    }
}

#[test]
fn bad_input_exits_with_2_and_says_where() {
    let folder = Folder::new();
    folder.write("broken.opb", "min: 1 x1;\n1 x1 >= ;");
    folder.write("ratio.opb", "\nmin: (x1) / (x2);\nx1 = 1; x2 = 0;");
    folder.assert_fails("solve broken.opb --json", 2, "broken.opb: line 2, column 8");
    folder.assert_fails("solve ratio.opb", 2, "line 2");
    folder.assert_fails("solve absent.opb", 2, "absent.opb");
    folder.assert_fails("solve picnic.opb --algorithm mgga", 2, "mgga");
    folder.assert_fails("solve picnic.opb --time-limit -1", 2, "time-limit");
    folder.assert_fails("solve picnic.opb --json --csv", 2, "cannot be used with");
}

#[test]
fn the_time_limit_holds_while_the_input_is_still_being_read() {
    let folder = Folder::new();
    let mut child = folder
        .command("solve - --time-limit 0.05 --json")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let _never_closed = child.stdin.take();
    let result: Value = serde_json::from_str(&succeeded(child.wait_with_output().unwrap())).unwrap();
    assert_eq!((&result["status"], &result["front"]), (&json!("unknown"), &json!([])));
}

#[test]
fn the_time_that_is_kept_for_printing_leaves_the_search_most_of_its_limit() {
    let folder = Folder::new();
    folder.write("fleet.vmc", folder.text("generate vmc --servers 32"));
    let result = folder.json("solve fleet.vmc --threads 1 --time-limit 2");
    assert!(result["seconds"].as_f64().unwrap() > 1.0, "it stopped after {} s", result["seconds"]);
}

#[test]
fn a_run_can_start_from_a_result_of_the_same_instance() {
    let folder = Folder::new();
    folder.write("items.opb", folder.text("generate knapsack --items 14"));
    folder.write("whole.json", folder.text("solve items.opb --json"));
    let resumed = folder
        .json("solve items.opb --algorithm nsga2 --population 4 --generations 1 --start-from whole.json");
    assert_eq!(exact(&resumed), exact(&serde_json::from_str(&folder.read("whole.json")).unwrap()));
    folder.assert_fails("solve items.opb --start-from result.json", 2, "no variable `bread`");
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_front_so_far() {
    use std::io::{BufRead, BufReader};

    let folder = Folder::new();
    folder.write("items.opb", folder.text("generate knapsack --objectives 1"));
    let mut child = folder
        .command("solve items.opb --algorithm nsga2 --competition")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("o "));
    signal("INT", &child);
    let rest: Vec<String> = lines.collect();
    assert!(child.wait().unwrap().success());
    assert!(rest[rest.len() - 2] == "s SATISFIABLE" && rest[rest.len() - 1].starts_with("v "), "{rest:?}");
}

#[test]
fn maps_in_separate_files_are_one_instance_whose_tours_verify() {
    let folder = Folder::new();
    let map = |places: &str| {
        format!("NAME: m\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{places}")
    };
    let maps = [map("5 0 0\n6 30 0\n7 30 40\n8 0 40\n"), map("5 0 0\n6 30 40\n7 30 0\n8 0 40")];
    folder.write("a.tsp", &maps[0]);
    folder.write("b.tsp", &maps[1]);
    folder.write("both.tsp", maps.concat());
    let mut result = folder.json("solve a.tsp b.tsp");
    assert_eq!(result["status"], "complete");
    let front = result["front"].as_array().unwrap();
    assert!(front.iter().map(|point| point["costs"].to_string()).eq(["[140,180]", "[160,160]", "[180,140]"]));
    folder.write("result.json", result.to_string());
    assert!(folder.text("verify both.tsp result.json").contains("valid: "));

    result["front"][0]["tour"] = serde_json::json!([5, 6, 7, 7]);
    folder.write("result.json", result.to_string());
    folder.assert_fails("solve both.tsp --start-from result.json", 2, "visits city 7 twice");
    folder.write("b.tsp", map("5 0 0\n6 x 0\n7 30 0\n8 0 40"));
    folder.assert_fails("solve a.tsp b.tsp", 2, "b.tsp: line 6");
    folder.assert_fails("solve a.tsp picnic.opb", 2, "not a TSPLIB map");
}

#[test]
fn a_setting_that_cannot_act_gets_a_warning() {
    let folder = Folder::new();
    folder.write("fleet.vmc", folder.text("generate vmc --servers 4"));
    let output = folder.command("solve fleet.vmc --tolerance 5 --time-limit 0.2").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.starts_with("warning: --tolerance has no effect, because no gap"), "{message}");
    assert!(folder.command("solve picnic.opb --tolerance 5").output().unwrap().stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_standard_error_changes_neither_the_answer_nor_the_exit_status() {
    let folder = Folder::new();
    let run = |arguments| {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        folder.command(arguments).stderr(full).output().unwrap()
    };
    assert!(succeeded(run("solve picnic.opb --beta 3")).contains("Complete"));
    assert_eq!(run("solve missing.opb").status.code(), Some(2));
}
