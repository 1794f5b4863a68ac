//! Experiments: run here, run by GNU parallel, killed, resumed and merged.

use std::collections::BTreeMap;
use std::process::Stdio;

use super::*;

/// Its jobs all end by themselves. `mgga` does not apply to OPB.
const PLAN: &str = r#"
instances = ["pic*.opb"]
generate = ["vmc servers=3 load=15 placed=100 seed=4"]
algorithms = ["scld", { name = "it's short", algorithm = "mgga", generations = 2 }, { algorithm = "nsga2", generations = 1 }]
seeds = [1]
time-limits = [60]
migration-budgets = [100, 5]
"#;
const JOBS: usize = 8;

/// The results in a folder, by name.
fn results(folder: &Folder, out: &str) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder.0.path().join(out).join("runs")).into_iter().flatten();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .filter(|name| name.ends_with(".json"))
        .map(|name| (name.clone(), folder.read(&format!("{out}/runs/{name}"))))
        .collect()
}

/// GNU parallel, on these lines. When it is terminated, it kills its jobs outright.
fn parallel(folder: &Folder, lines: &str) -> Command {
    folder.write("jobs.txt", lines);
    let mut command = Command::new("parallel");
    command
        .args(["--will-cite", "--jobs", "2", "--termseq", "KILL,25", "--arg-file", "jobs.txt"])
        .current_dir(folder.0.path());
    command.env("PARALLEL_HOME", folder.0.path()).env("TMPDIR", folder.0.path());
    command
}

#[test]
fn a_plan_runs_once_and_gives_a_report() {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN);
    let printed = folder.text("experiment run plan.toml");
    assert!(printed.contains("picnic.opb (60 s): against the proven 4-point front"), "{printed}");
    let (first, summary) = (results(&folder, "plan.results"), folder.read("plan.results/report/summary.csv"));
    assert_eq!((first.len(), summary.lines().count()), (JOBS, JOBS + 1));
    let exact_rows =
        summary.lines().filter(|line| line.contains(",scld,1,1,1,") && line.contains(",1,1,1,0,0,0,"));
    assert_eq!(exact_rows.count(), 3, "{summary}");
    assert!(folder.read("plan.results/report/hv-distribution_b5_t60.svg").contains("nsga2 generations=1"));

    // Only what is damaged or has changed runs again.
    folder.text("experiment run plan.toml");
    assert_eq!(results(&folder, "plan.results"), first);
    folder.write(&format!("plan.results/runs/{}", first.keys().last().unwrap()), "{\"format\": 1, ");
    folder.write("picnic.opb", folder.read("picnic.opb") + "bread = 1;");
    assert_eq!(folder.text("experiment jobs plan.toml").lines().count(), 3);
}

#[test]
fn other_programs_enter_the_report() {
    let folder = Folder::new();
    let plan = include_str!("../fixtures/cited/entrants.toml");
    folder.write("plan.toml", plan);
    folder.write("picnic-1.log", "s OPTIMUM FOUND\nv bread -cheese -grapes\n");
    folder.write("picnic-2.log", "s OPTIMUM FOUND\nv -bread -cheese -grapes\n");
    folder.write("picnic.opb.txt", "2.5 3\n6 5\n8.5 8\n10 11\n");
    let output = folder.command("experiment run plan.toml").output().unwrap();
    let warnings = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(warnings.contains("picnic-2.log: solution 1") && warnings.contains("picnic-3.log"), "{warnings}");
    assert!(succeeded(output).contains("against the proven 4-point front"));
    let runs = folder.read("plan.results/report/runs.csv");
    assert!(
        runs.contains(",rival,1,partial,,1,") && runs.contains(",paper (unchecked),1,partial,,4,,1,0,"),
        "{runs}"
    );

    // Costs that beat a proven front do not make it the proven one.
    folder.write("picnic.opb.txt", "1 99\n");
    assert!(folder.text("experiment report plan.toml").contains("against the 1-point union front"));
    for (old, new, words) in [("{seed}", "{sed}", "may hold only"), ("rival", "auto", "twice")] {
        folder.write("plan.toml", plan.replace(old, new));
        folder.assert_fails("experiment report plan.toml", 2, words);
    }
}

#[test]
fn results_from_several_machines_merge() {
    let folder = Folder::new();
    folder.write("plan.toml", PLAN);
    for (machine, out) in ["a", "b"].into_iter().enumerate() {
        let jobs = folder.text(&format!("experiment jobs plan.toml --out {out}"));
        let share: String = jobs.split_inclusive('\n').skip(machine).step_by(2).collect();
        succeeded(parallel(&folder, &share).output().expect("GNU parallel is installed"));
        assert_eq!(results(&folder, out).len(), JOBS / 2);
    }
    assert!(folder.text("experiment report plan.toml --merge a b").contains("report on 8 runs"));
    assert_eq!(
        results(&folder, "plan.results"),
        results(&folder, "a").into_iter().chain(results(&folder, "b")).collect()
    );
    assert_eq!(folder.text("experiment jobs plan.toml"), "");
    assert_eq!(folder.text("experiment jobs plan.toml --all").lines().count(), JOBS);
}

#[test]
fn listed_jobs_run_whatever_the_paths_and_names_are() {
    let folder = Folder::new();
    let plan = "instances = ['-a *.opb']\ntime-limits = [60]\nalgorithms = [{ name = '--x $y', algorithm = 'scld' }]";
    folder.write("-plan.toml", plan);
    folder.write("-a b.opb", folder.read("picnic.opb"));
    std::os::unix::fs::symlink(PROGRAM, folder.0.path().join("a=b")).unwrap();
    let shell = |line: &str| {
        let path = format!("{}:{}", folder.0.path().display(), std::env::var("PATH").unwrap());
        succeeded(
            Command::new("sh")
                .args(["-c", line])
                .env("PATH", path)
                .current_dir(folder.0.path())
                .output()
                .unwrap(),
        )
    };
    for (flag, out) in [("", "-plan.results"), ("--out=-here", "-here")] {
        let list = format!("'a=b' experiment jobs {flag} -- -plan.toml");
        shell(&shell(&list));
        assert_eq!((results(&folder, out).len(), &*shell(&list)), (1, ""));
    }
    folder.write("two-lines.toml", plan.replace("'--x $y'", r#""x\ny""#));
    folder.assert_fails("experiment jobs two-lines.toml", 2, "one line");
    folder.assert_fails("experiment jobs -", 2, "must be a file");
}

#[test]
fn a_killed_run_resumes_without_losing_or_repeating_a_job() {
    let folder = Folder::new();
    folder.write(
        "plan.toml",
        "instances = ['picnic.opb']\nalgorithms = ['nsga2']\nseeds = 8\ntime-limits = [0.2]",
    );
    let jobs: String = folder.text("experiment jobs plan.toml").split_inclusive('\n').take(5).collect();
    let mut first =
        parallel(&folder, &jobs).stderr(Stdio::null()).spawn().expect("GNU parallel is installed");
    while first.try_wait().unwrap().is_none() {
        if results(&folder, "plan.results").len() >= 2 {
            signal("TERM", &first);
            first.wait().unwrap();
        }
        std::thread::sleep(std::time::Duration::from_millis(5));
    }

    let kept = results(&folder, "plan.results");
    assert!((2..=5).contains(&kept.len()));
    succeeded(parallel(&folder, &folder.text("experiment jobs plan.toml")).output().unwrap());
    let all = results(&folder, "plan.results");
    assert!(all.len() == 8 && kept.iter().all(|(name, text)| all[name] == *text));
    assert!(folder.text("experiment report plan.toml").contains("report on 8 runs"));
}

#[test]
fn a_faulty_plan_is_refused_before_anything_runs() {
    let folder = Folder::new();
    let faults = [
        ("seeds = [1]", "seed = 1", "line 5"),
        ("seeds = [1]", "seeds = [1, 1]", "twice"),
        ("seeds = [1]", "seeds = 99999999999", "runs in the plan"),
        ("seeds = [1]", "format = 2", "newer"),
        ("[60]", "[-1]", "time-limit"),
        ("pic*.opb", "absent*", "no file"),
        ("pic*.opb", "result.json", "not an instance"),
        ("servers=3", "servers=3,999", "servers"),
        ("generations = 1", "beta = 1", "nsga2 has no setting `beta`"),
    ];
    for (right, wrong, words) in faults {
        folder.write("plan.toml", PLAN.replace(right, wrong));
        folder.assert_fails("experiment run plan.toml", 2, words);
    }
    assert!(results(&folder, "plan.results").is_empty());
}

/// Runs the manual's own line, with a stand-in for `sbatch` that keeps to Slurm's default limit on an array.
#[test]
fn the_slurm_recipe_runs_each_job_once_however_many_there_are() {
    let manual = include_str!("../../docs/experiments.md");
    let recipe = manual.lines().find(|line| line.trim_start().starts_with("sbatch ")).unwrap();
    let sbatch = r#"sbatch() {
        last=${1#--array=1-}; [ "$last" -le 1000 ] || exit 1
        for task in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$task; eval "$3"; done
    }"#;
    for jobs in [3, 2001] {
        let folder = Folder::new();
        folder.write("jobs.txt", (0..jobs).map(|job| format!("echo {job}\n")).collect::<String>());
        let run = Command::new("sh")
            .args(["-c", &format!("{sbatch}\n{recipe}")])
            .current_dir(folder.0.path())
            .output();
        let mut done: Vec<u32> = succeeded(run.unwrap()).lines().map(|line| line.parse().unwrap()).collect();
        done.sort_unstable();
        assert!(done.into_iter().eq(0..jobs));
    }
}
