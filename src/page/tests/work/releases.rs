//! What earlier releases have kept and saved opens whole, and the present layout is frozen.

use super::*;
use crate::page::work::{Earlier, EarlierComparison, EarlierRun, Reader};

const KEY: &str = "99757ca32051db08";

fn blob(value: &Value) -> Content {
    Content::text(value["blob"].as_str().unwrap())
}

fn entries(fixture: &str) -> BTreeMap<String, Value> {
    serde_json::from_str(fixture).unwrap()
}

/// A browser that has held the frozen storage of layout 1, and has migrated it.
fn migrated() -> Browser {
    let earlier = |value: Value| match value.as_str() {
        Some(text) => Earlier::Text(text.into()),
        None if value["blob"].is_string() => Earlier::File(blob(&value)),
        None if value["file"].is_object() => {
            Earlier::Run(EarlierRun { imported: value["imported"] == true, file: blob(&value["file"]) })
        }
        None => Earlier::Comparison(EarlierComparison {
            entrants: value["entrants"].as_str().unwrap().into(),
            heats: value["heats"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| (it[0].as_str().unwrap().into(), blob(&it[1])))
                .collect(),
            solve_budget: value["solve_budget"].as_f64(),
        }),
    };
    let mut all = entries(include_str!("../../../../tests/fixtures/format-1/storage.json"));
    all.extend(entries(include_str!("../../../../tests/fixtures/format-1/storage-more.json")));
    let mut browser = Browser::default();
    browser
        .disk
        .extend(all.keys().map(|name| (name.clone(), crate::page::work::Value::new(&(), Vec::new()))));
    browser.change(0, |work| {
        work.migrate(all.into_iter().map(|(name, value)| (name, earlier(value))).collect())
    });
    browser
}

fn assert_whole(work: &Work) {
    let mut worker = worker_on(str::from_utf8(&work.files(&keys::text(KEY))[0].0).unwrap());
    let mut points = |file: &Content| ask(&mut worker, Restore(file.clone())).unwrap().front.len();
    assert_eq!(work.instances().iter().map(|it| &*it.1.key).collect::<Vec<_>>(), [KEY]);
    assert_eq!(work.get(&keys::settings(KEY)).unwrap().algorithm.name(), "cld");
    let references = work.get(&keys::references(KEY)).unwrap().references(2);
    assert_eq!((references.point, references.front.unwrap().dots.len()), (Some(vec![9.0, 8.0]), 3));
    assert_eq!(work.get(&keys::choices(KEY)).unwrap().weights, [10, 90]);
    assert_eq!(
        work.runs(KEY).iter().map(|run| (run.0, points(&run.2))).collect::<Vec<_>>(),
        [(1798053011774807, 4)]
    );
    let comparison = work.get(&keys::comparison(KEY)).unwrap();
    assert_eq!((comparison.variants.len(), comparison.runs), (1, vec![("cld".into(), false)]));
    assert_eq!(points(&work.files(&keys::comparison(KEY))[0]), 1);

    let (id, title) = work.experiments().remove(0);
    let experiment =
        crate::page::experiment::Experiment::new(id.clone(), work.get(&keys::plan(&id)).unwrap());
    assert_eq!(title, "four.opb: auto, scld, nsga2");
    assert_eq!(experiment.progress(|name| work.get(&keys::sample(name)).is_some()), "3 of 3 runs are done.");

    assert_eq!(work.lessons(), [("my-01a2a4c1f000".into(), "# Mine\n".into())]);
    assert_eq!(work.get(&keys::draft("four.opb 119")).unwrap().text, "min: 1 a ;");
    let answer = |lesson: &str, text, student: &str| {
        work.attempts(&Reader { lesson: lesson.into(), text, student: student.into() })[&1].answer.join("")
    };
    // The built-in lesson has another text by now.
    assert_eq!(
        [answer("built-in dominance", 0, ""), answer("homework one", 0xabcd, "s/17")],
        ["3", "The bus"]
    );
}

#[test]
fn the_storage_of_layout_1_opens_whole_and_what_is_unknown_is_left_alone() {
    let mut browser = migrated();
    assert_whole(browser.reload(1));
    assert!(browser.reload(1).forgotten().is_empty());
    assert_eq!(
        browser.disk.keys().filter(|name| !name.starts_with(keys::ALL)).collect::<Vec<_>>(),
        ["1/unknown"]
    );
}

#[test]
fn saved_work_of_the_first_releases_opens_whole() {
    let mut browser = Browser::default();
    let (key, _) = browser.open_file(0, include_str!("../../../../tests/fixtures/format-1/work.json"));
    let work = browser.reload(1);
    assert_eq!((work.get(&keys::settings(&key)).unwrap().seed, work.runs(&key).len()), (7, 1));
    assert_eq!(work.get(&keys::note(&key)), Some(Note::received("Lunch")));
    assert_eq!(work.get(&keys::references(&key)).unwrap().reference_front.unwrap().1, [[2.5, -3.0]]);
}

fn assert_whole_in_layout_2(work: &Work) {
    assert_whole(work);
    let program = Program {
        id: "my-1".into(),
        title: "First".into(),
        text: "print(1)".into(),
        exercise: Some("one".into()),
    };
    assert_eq!(work.programs(), [program]);
    assert_eq!(work.get(&keys::note(KEY)), Some(Note::received("Why?")));
    assert_eq!(work.get(&keys::table("menu.csv")).unwrap().goals.objectives, [(1, false)]);
}

#[test]
fn the_storage_of_layout_2_opens_whole() {
    let mut browser = Browser::default();
    for (name, value) in entries(include_str!("../../../../tests/fixtures/work-2/storage.json")) {
        let files = value["files"].as_array().unwrap().iter().map(blob).collect();
        browser
            .disk
            .insert(name, crate::page::work::Value { json: value["json"].as_str().unwrap().into(), files });
    }
    assert_whole_in_layout_2(browser.reload(0));
    browser.change(0, |work| work.bring_back(work.forgotten()[0].0));
    assert_eq!(browser.reload(0).lessons().len(), 2);
}

#[test]
fn saved_work_with_records_opens_whole_and_its_proofs_are_only_claims() {
    let (mut browser, file) =
        (Browser::default(), include_str!("../../../../tests/fixtures/work-2/work.json"));
    browser.open_file(0, file);
    assert_whole_in_layout_2(browser.reload(0));
    assert!(browser.reload(0).get(&keys::comparison(KEY)).unwrap().imported);
    assert!(crate::format::work::Work::read(file.as_bytes()).unwrap().verify().iter().all(Result::is_ok));
}

#[test]
fn the_files_of_other_programs_are_found_under_their_frozen_names() {
    use crate::page::entrants::EntrantFile;
    use crate::page::work::entrants::{comparison_folder, experiment_folder, source_folder};

    let mut browser = Browser::default();
    for (name, text) in entries(include_str!("../../../../tests/fixtures/cited/entrant-records.json")) {
        let files = vec![Content::text(text.as_str().unwrap())];
        browser.disk.insert(name, crate::page::work::Value { json: "null".into(), files });
    }
    let work = browser.reload(0);
    assert_eq!(
        work.entrants(&comparison_folder(KEY)),
        [("rival/rival.log".into(), Content::text("v a -b\n"))]
    );
    let source = crate::format::Source::File { name: "a".into(), text: "b".into() };
    let files = work.entrants(&(experiment_folder("e9f6474cfb63d7bb") + &source_folder(&source)));
    let EntrantFile { program, file } = EntrantFile::of_key(&files.first().unwrap().0);
    assert_eq!([program, file], ["a/b solver", "run 1.csv"]);
}
