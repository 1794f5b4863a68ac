//! `lesson` and `mark`, on the frozen files of each format.

use std::fs;
use std::path::Path;

use super::Folder;

fn classroom() -> Folder {
    let folder = Folder::new();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/lesson-1")).unwrap() {
        let file = file.unwrap();
        folder.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    folder
}

#[test]
fn the_frozen_homework_gives_the_same_variant_and_answers_for_ever() {
    let folder = classroom();
    assert_eq!(folder.text("lesson handout homework.md --answers --student ADA"), folder.read("ada.md"));
    assert!(!folder.text("lesson handout homework.md --student ada").contains("[x]"));
    assert_eq!(
        folder.text("lesson check homework.md --variants 20"),
        "no fault: pages 6, questions 5, variants 20\n"
    );
}

#[test]
fn the_frozen_lesson_of_format_2_keeps_its_formulas_and_its_plain_algorithms() {
    let folder = Folder::new();
    folder.write("plain.md", include_str!("../fixtures/lesson-2/plain.md"));
    assert_eq!(folder.text("lesson handout plain.md"), include_str!("../fixtures/lesson-2/handout.md"));
}

#[test]
fn a_link_holds_the_whole_lesson() {
    let folder = classroom();
    folder.write("new.txt", folder.text("lesson link homework.md --base https://example.org/"));
    for link in ["link.txt", "new.txt"] {
        assert_eq!(folder.text(&format!("unpack {link}")), folder.read("homework.md"));
    }
}

#[test]
fn the_frozen_hand_in_keeps_its_marks_among_bad_files() {
    let folder = classroom();
    let marks = folder.text("mark homework.md ada.handin.json --csv");
    let remark = marks.strip_prefix(folder.read("marks.csv").trim_end());
    assert!(remark.is_some_and(|remark| remark.starts_with("saved with an earlier release")), "{marks}");
    fs::create_dir_all(folder.0.path().join("class/late")).unwrap();
    folder.write("class/late/copy.json", folder.read("ada.handin.json"));
    folder.write("class/photo.png", b"\x89PNG\0\xff");
    let output = folder.command("mark homework.md class ada.handin.json missing.json").output().unwrap();
    let [table, named] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success() && table.lines().count() == 2 && table.contains("\nada "), "{table}");
    for words in
        ["copy.json: it is a duplicate", "photo.png: it is not a hand-in", "missing.json: ", "set aside: 3"]
    {
        assert!(named.contains(words), "{named}");
    }
    folder.assert_fails("mark homework.md result.json", 2, "no hand-in for this homework");
}

#[test]
fn a_frozen_hand_in_with_its_release_keeps_its_marks() {
    let folder = classroom();
    folder.write("ada.handin.json", include_str!("../fixtures/cited/ada.handin.json"));
    let marks = folder.text("mark homework.md ada.handin.json --csv");
    let remark = marks.strip_prefix(folder.read("marks.csv").trim_end()).unwrap().trim();
    assert!(remark.is_empty() || remark.starts_with("saved with release 0.1.0"), "{marks}");
}

#[test]
fn a_fault_in_a_lesson_is_named_by_its_line() {
    let folder = classroom();
    folder.write("broken.md", folder.read("homework.md").replace("from: softs", "from: sofst"));
    let line = folder.read("broken.md").lines().position(|line| line.contains("sofst")).unwrap() + 1;
    folder.assert_fails("lesson check broken.md", 2, &format!("broken.md: line {line}, column 7: `sofst`"));
    folder.write("plain.md", folder.read("homework.md").replace("homework: frozen\n", ""));
    folder.assert_fails("mark plain.md ada.handin.json", 2, "not homework");
}
