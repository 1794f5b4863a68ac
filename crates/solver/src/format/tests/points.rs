//! Reference fronts as programs and spreadsheets write them.

use super::super::points::Points;
use super::*;

#[test]
fn spellings_of_one_front_are_the_same_points() {
    let files = [
        "1.5 -2\n3 40\n",
        "\u{feff}# front\r\n  3/2\t\t−2 \r\n\r\n3\t\t4e1 # last\r\n",
        "cost,time\n1.5, -2\n3, 40",
        "sep=;\nFront of 2024;\n\"cost; total\";time;\n1,5;-2;\n;;\n3;40;",
        "cost\ttime\n1,5\t-2\n3\t40",
        ",f1,f2\n0,1.5,-2\n1,3,40",
        "id,f1,f2,placement\n1,1.5,-2,0 1\n2,\"3\",\"40\",1 1",
        "A 1.5 -2\nB 3 40",
        "\"a, b\" 1.5 -2\n\"c, d\" 3 40",
        "1.5,-2,\"two\nlines\"\n3,40,x",
        "(1.5, -2),\n(3, 40)",
        "| f1 | f2 |\n|---|---|\n| 1.5 | -2 |\n| 3 | 40 |",
        "[[1.5, -2], [3, 40]]",
        r#"{"format":1,"status":"partial","algorithm":"x","front":[{"costs":[1.5,-2]},{"costs":[3,40]}]}"#,
    ];
    for file in files {
        assert_eq!(
            Points::read(file.as_bytes()).map(|points| points.rows),
            Ok(vec![vec![1.5, -2.0], vec![3.0, 40.0]]),
            "{file}"
        );
    }
}

#[test]
fn doubtful_or_broken_tables_are_refused() {
    assert_refused(
        Points::read,
        &[
            ("", 0, "empty"),
            ("f1 f2", 0, "no line of numbers"),
            ("1 2\n3\n5 6", 2, "fewer"),
            ("1 2\n3 4 9\n5 6", 1, "fewer cells than line 2"),
            ("1,5 -2,0\n3,0 40,0", 1, "expected a number"),
            ("f1 f2\n1 7 2\n2 8 1", 1, "row numbers"),
            ("1,2\n3,\n5,6", 2, "fewer"),
            ("a,b\n$1,2\n$3,4", 2, "expected a number"),
            ("a,b\nEUR 1,2\nEUR 3,4", 2, "expected a number"),
            ("a,b\n#DIV/0!,2\n3,4", 2, "expected a number"),
            ("l 2\n3 4", 1, "expected a number"),
            ("1 2\nNaN 4", 2, "expected a number"),
            ("1 2\n1e999 4", 2, "expected a number"),
            ("1 2\n1/0 4", 2, "expected a number"),
            ("1,234;5\n2,500;4", 1, "thousands"),
            ("1.234;5\n2.500;4", 1, "thousands"),
            ("1.5;2\n2,5;1", 2, "thousands"),
            ("f1,f2\n1,5,2\n3,5,1", 1, "decimal"),
            ("[[1, 2], [3]]", 0, "point 2"),
        ],
    );
}

#[test]
fn data_frames_labels_and_records_give_their_costs() {
    let files = [
        ",0,1\n0,1.0,4.0\n1,2.0,2.0",
        "0,1\n1.0,4.0\n2.0,2.0",
        "\"\",\"1\",\"2\"\n\"1\",1,4\n\"2\",2,2",
        ",Unnamed: 0,0,1,kind\n0,0,1,4,a\n1,1,2,2,b",
        "day,cost,2nd cost,method,at,version\n2026-03-01,1,4,2opt,12:30,1.2.3\n01/03/2026,2,2,3-opt,9:05,1.10.0",
        "2opt 1 4\n3opt 2 2",
        "cost,delay,seed\n1,4,7\n2,2,7",
        "\n1 4\n2 2\n\n",
        r#"[{"X": [1, 0], "Y": [1.0, 4]}, {"Y": [2, 2], "X": [0, 1]}]"#,
        r#"[{"values": [0, 1, 0], "objectives": [1, 4]}, {"values": [0, 0, 1], "objectives": [2, 2]}]"#,
        r#"[{"id": 1, "z": 1, "a": 4, "x": [1]}, {"id": 2, "a": 2, "z": 2, "x": [0]}]"#,
        "{\"costs\": [1, 4]}\n{\"costs\": [2, 2]}",
        "[1, 4]\n[2, 2]",
        r#"{"X": [[1, 0], [0, 1]], "F": [[1, 4], [2, 2]]}"#,
    ];
    for file in files {
        let read = Points::read(file.as_bytes()).map(|points| (points.rows, points.runs));
        assert_eq!(read, Ok((vec![vec![1.0, 4.0], vec![2.0, 2.0]], vec![])), "{file}");
    }
    assert_eq!(Points::read(b"0,1\n1,0").unwrap().rows.len(), 2);
    assert_eq!(Points::read(b"a,b,how\n1,4,2opt").unwrap().skipped, ["how"]);
    let chosen = |file: &str| Points::read_columns(file.as_bytes(), &["b".into(), "1".into()]).unwrap().rows;
    assert_eq!([chosen("a,x,b\n1,0,2"), chosen(r#"[{"a": 1, "x": 0, "b": 2}]"#)], [[[2.0, 1.0]]; 2]);
    assert_refused(
        Points::read,
        &[
            ("a,b\n1,5kg\n2,4 kg", 2, "expected a number"),
            ("a,b\n1,5%\n2,4%", 2, "expected a number"),
            ("a,b\n1,5\n2,4O", 3, "expected a number"),
            (r#"[{"Y": [1, 4]}, {"Y": [2, null]}]"#, 0, "point 2"),
            (r#"[{"p": [1, 4], "q": [0, 1]}]"#, 0, "unclear"),
        ],
    );
}

#[test]
fn several_runs_are_told_apart() {
    let files = [
        ("a,b,run\n1,4,1\n2,2,1\n4,1,2", "run 1|run 2"),
        ("Seed;method;a;b\n7;2opt;1;4\n7;2opt;2;2\n7;3opt;4;1", "Seed 7, method 2opt|Seed 7, method 3opt"),
        ("\n1 4\n2 2\n\n\n4 1\n\n", "run 1|run 2"),
        ("# first\n1 4\n2 2\n# second\n4 1", "run 1|run 2"),
        ("a,b\n1,4\n2,2\na,b\n4,1", "run 1|run 2"),
        ("[[[1, 4], [2, 2]], [[4, 1]]]", "run 1|run 2"),
        (
            r#"[{"F": [1, 4], "run": "a"}, {"F": [2, 2], "run": "a"}, {"F": [4, 1], "run": "b"}]"#,
            "run a|run b",
        ),
    ];
    for (file, names) in files {
        let Points { rows, runs, .. } = Points::read(file.as_bytes()).unwrap();
        assert_eq!(rows, [[1.0, 4.0], [2.0, 2.0], [4.0, 1.0]], "{file}");
        assert_eq!(runs.iter().map(|run| &*run.name).collect::<Vec<_>>().join("|"), names);
        assert_eq!(runs.iter().map(|run| &run.rows[..]).collect::<Vec<_>>(), [&[0, 1][..], &[2]], "{file}");
    }
    assert_eq!(Points::read(b"a,b,run\n1,4,1\n2,2,2").unwrap().runs.len(), 2);
    let overlapping = Points::read(b"1 4\n3 3\n\n1 4\n2 2").unwrap();
    assert_eq!(overlapping.reference_set(&[false; 2]).unwrap(), [[1.0, 4.0], [2.0, 2.0]]);
}
