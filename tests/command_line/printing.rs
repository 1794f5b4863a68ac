//! `paretoscope print`.

use super::Folder;

#[test]
fn a_model_prints_each_solution_of_its_result_and_writes_no_file() {
    let folder = Folder::new();
    let model = "var x integer, >= 1, <= 2;\nminimize a: x;\nmaximize b: 3 * x;\nsolve;\n";
    folder.write("m.mod", format!("{model}printf 'x is %d\\n', x > 'out.txt';"));
    folder.write("r.json", folder.text("solve m.mod --json"));
    assert_eq!(folder.text("print m.mod r.json"), "Solution 1: 1, 3\nx is 1\n\nSolution 2: 2, 6\nx is 2\n");
    assert_eq!(folder.text("print m.mod r.json --solution 2"), "x is 2\n");
    assert!(!folder.0.path().join("out.txt").exists());
    folder.assert_fails("print m.mod r.json --solution 3", 2, "no solution 3");
    folder.write("m.mod", format!("{model}printf '%d', y;"));
    folder.assert_fails("print m.mod r.json --solution 1", 2, "line 5");
    folder.write("m.mod", model);
    folder.assert_fails("print m.mod r.json", 2, "no `printf`");
}
