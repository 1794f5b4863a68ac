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
