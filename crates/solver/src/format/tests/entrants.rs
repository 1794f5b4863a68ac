//! Other programs' results.

use crate::Problem;
use crate::format::entrant::Entrant;

/// Its front is (1, 1) for `x1` and (4, 5) for `x2`, with the second objective maximised. `x3` costs (6, 2).
const THREE: &str = "min: 1 x1 4 x2 6 x3 ;\nmax: 1 x1 5 x2 2 x3 ;\n1 x1 1 x2 1 x3 = 1 ;\n";

fn read(instance: &str, file: &str) -> Result<Vec<Entrant>, String> {
    Entrant::read(file.as_bytes(), Problem::read(instance).unwrap().instance())
}

fn summary(file: &str) -> (String, Vec<Vec<f64>>) {
    let entrant = read(THREE, file).unwrap_or_else(|cause| panic!("{file}: {cause}")).remove(0);
    (entrant.label("it"), crate::front::non_dominated(entrant.costs))
}

#[test]
fn solutions_are_checked_and_bare_costs_are_labelled() {
    let front = vec![vec![1.0, -1.0], vec![4.0, -5.0]];
    for file in [
        r#"{"front": [{"costs": [1, 1], "true": ["x1"]}, {"costs": [4.00001, 5], "true": ["x2"]}]}"#,
        "c a solver\ns OPTIMUM FOUND\no 1 1\nv x1 -x2\nv -x3 x9\nv -x1 x2 -x3\nv -x1 -x2 x3\n",
        "v 1 -2 -3 0\nv -1 2 -3 0\n",
        "Results of 2026\nprice;joy;true\n1;1;x1\n4;5;x2\n;;\n",
        "v 100\nv 0101\n",
        "price,joy,true,front_status\n1,1,x1,complete\n4,5,x2,complete\n6,2,x3,complete\n",
    ] {
        assert_eq!(summary(file), ("it".into(), front.clone()), "{file}");
    }
    for file in [
        "1 1\n4 5\n6 2\n",
        "o 6 2\nc better\no 4 5\no 1 1\n",
        r#"{"front": [{"costs": [1, 1]}, {"costs": [4, 5]}]}"#,
    ] {
        assert_eq!(summary(file), ("it (unchecked)".into(), front.clone()), "{file}");
    }
    assert_eq!(summary("s UNKNOWN\n").1.len(), 0);
}

#[test]
fn a_wrong_result_is_refused_with_its_cause() {
    for (file, words) in [
        ("v x1 x2 -x3\n", "line 3"),
        ("v x1 taxi\n", "no variable `taxi`"),
        ("a,b,true\n0,9,x1\n", "its costs are (1, 1)"),
        ("1 2 3\n", "3 costs"),
        (r#"{"front": [{"costs": [1, 1], "true": ["x1"]}, {"costs": [0, 9]}]}"#, "solution 2"),
    ] {
        let cause = read(THREE, file).unwrap_err();
        assert!(cause.contains(words), "{file}: {cause}");
    }
}

#[test]
fn each_run_of_a_table_is_an_entrant() {
    let runs = read(THREE, "seed,a,b,true\n7,1,1,x1\n8,6,2,x3\n8,4,5,x2\n").unwrap();
    let found: Vec<_> = runs.iter().map(|run| (&*run.run, &run.costs[..])).collect();
    assert_eq!(found, [("seed 7", &[vec![1.0, -1.0]][..]), ("seed 8", &[vec![4.0, -5.0]])]);
}

#[test]
fn our_own_files_enter_with_every_kind_of_solution() {
    let fixture = |name: &str| {
        std::fs::read_to_string(format!("{}/../../tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    let fleet = "vmc servers=3 load=15 placed=100 seed=4".parse::<crate::generate::Recipe>().unwrap().text();
    for text in
        [fixture("format-1/picnic.opb"), fixture("format-1/workshop.lp"), fixture("results/towns.tsp"), fleet]
    {
        let front = Problem::read(&text).unwrap().solve(&crate::Options::default()).unwrap();
        for file in [front.to_json(), front.to_csv()] {
            let solutions = read(&text, &file).unwrap().remove(0).solutions.unwrap();
            assert_eq!(solutions.len(), front.points().len());
            assert!(front.points().iter().all(|point| solutions.iter().any(|it| it.costs == point.costs)));
        }
    }
}
