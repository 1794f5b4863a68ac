//! What a citation of a result rests on: its release, its instance's hash, and the tick limit.

use super::*;

#[test]
fn a_result_names_its_release_and_the_hash_of_its_unpacked_instance() {
    let folder = Folder::new();
    folder.write("abc.opb", "min: 1 a ;\r\n");
    // From sha256sum.
    assert_eq!(
        folder.json("solve abc.opb")["instance_sha256"],
        "687799149e9af4ea59053a70573b7f5fab8ce91a0b2a152e98065d4ee06d9e16"
    );
    let [plain, packed] = ["picnic.opb", "picnic.opb.xz"].map(|file| folder.json(&format!("solve {file}")));
    assert_eq!(plain["instance_sha256"], packed["instance_sha256"]);
    assert_eq!(plain["version"], env!("CARGO_PKG_VERSION"));
    assert!(plain["settings"].get("tick-limit").is_none());
}

#[test]
fn a_frozen_result_keeps_its_origin_and_its_tick_limit() {
    let (folder, frozen) = (Folder::new(), include_str!("../fixtures/cited/result.json"));
    folder.write("cited.json", frozen);
    let warns = || !folder.command("verify picnic.opb cited.json").output().unwrap().stderr.is_empty();
    assert!(!warns());
    let problem = paretoscope::Problem::read(folder.read("picnic.opb")).unwrap();
    let older = frozen.replace("0.1.0", "0.0.7");
    let again: Value = serde_json::from_str(&problem.read_result(&older).unwrap().to_json()).unwrap();
    let older: Value = serde_json::from_str(&older).unwrap();
    for field in ["/version", "/instance_sha256", "/settings/tick-limit", "/front"] {
        assert_eq!(again.pointer(field).unwrap(), older.pointer(field).unwrap(), "{field}");
    }
    folder.write("picnic.opb", folder.read("picnic.opb") + "* edited\n");
    assert!(warns());
}

#[test]
fn a_tick_limit_repeats_a_run_that_proves_nothing() {
    let folder = Folder::new();
    folder.write("fleet.vmc", folder.text("generate vmc --servers 16 --load 60 --placed 50 --seed 1"));
    let run = |ticks: u32| folder.json(&format!("solve fleet.vmc --tick-limit {ticks}"));
    let [first, second, longer] = [5_000_000, 5_000_000, 20_000_000].map(run);
    assert_eq!(first["status"], "partial");
    assert_eq!((&first["front"], &first["stats"]), (&second["front"], &second["stats"]));
    assert_ne!(first["front"], longer["front"]);
}

#[test]
fn the_citation_file_is_of_this_release() {
    let version = format!("\nversion: {}\n", env!("CARGO_PKG_VERSION"));
    assert!(include_str!("../../CITATION.cff").contains(&version));
}
