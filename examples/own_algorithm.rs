//! MCS enumeration with CLD, written against the public API alone.
//!
//!     cargo run --example own_algorithm -- www/examples/picnic.opb

use paretoscope::oracle::{Answer, Lit, Oracle, Query};
use paretoscope::{Archive, Error, Problem};

/// Finds every minimal correction set (MCS). Each point of the Pareto front belongs to one.
fn enumerate_mcses(problem: &Problem) -> Result<Archive, Error> {
    let (mut oracle, mut archive) = (Oracle::new(problem)?, Archive::new(problem));
    let soft: Vec<Lit> = oracle.soft_literals().concat().iter().map(|soft| soft.lit).collect();

    // Each round starts from any model that the blocking clauses still allow.
    while let Answer::Satisfiable(mut model) = oracle.solve(Query::default())? {
        let (mut satisfied, mut falsified) = (Vec::new(), soft.clone());
        loop {
            archive.offer(model.solution())?;
            satisfied.extend(falsified.extract_if(.., |lit| model.holds(*lit)));
            // The clause D: keep all that is satisfied, and satisfy at least one more soft literal.
            match oracle.solve(Query::assuming(&satisfied).and_any_of(&falsified))? {
                Answer::Satisfiable(better) => model = better,
                _ => break,
            }
        }
        // What is still false is an MCS. Every later model has to satisfy a literal of it.
        oracle.add_clause(&falsified)?;
    }
    Ok(archive)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("give the file of an instance")?;
    let problem = Problem::read(std::fs::read(path)?)?;
    println!("{:?}", problem.objectives());
    for solution in enumerate_mcses(&problem)?.solutions() {
        println!("{:?} {}", solution.costs, solution.true_variables.join(" "));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use paretoscope::builder::Expression;
    use paretoscope::random::Random;
    use paretoscope::{ModelBuilder, Problem};

    const ITEMS: usize = 8;

    fn total(weights: &[i64], chosen: usize) -> i64 {
        (0..ITEMS).filter(|item| chosen >> item & 1 == 1).map(|item| weights[item]).sum()
    }

    /// The first three rows are minimised, and the others must be at least 3.
    fn problem(rows: &[Vec<i64>]) -> Problem {
        let mut model = ModelBuilder::new();
        let items: Vec<_> = (0..ITEMS).map(|item| model.binary(&format!("x{item}"))).collect();
        for (index, row) in rows.iter().enumerate() {
            let sum: Expression = row.iter().zip(&items).map(|(&weight, &item)| weight * item).sum();
            if index < 3 { model.minimise("", sum) } else { model.require("", sum.at_least(3)) }
        }
        model.build().unwrap()
    }

    #[test]
    fn it_finds_the_front_that_brute_force_finds() {
        let mut points = 0;
        for seed in 0..60 {
            let mut random = Random::new(seed);
            let rows: Vec<Vec<i64>> =
                (0..6).map(|_| (0..ITEMS).map(|_| random.between(-4, 6)).collect()).collect();
            let feasible =
                (0..1 << ITEMS).filter(|&chosen| rows[3..].iter().all(|row| total(row, chosen) >= 3));
            let all: Vec<[i64; 3]> =
                feasible.map(|chosen| [0, 1, 2].map(|row| total(&rows[row], chosen))).collect();
            let is_dominated = |a: &[i64; 3]| all.iter().any(|b| b != a && (0..3).all(|i| b[i] <= a[i]));
            let truth: std::collections::BTreeSet<_> =
                all.iter().filter(|point| !is_dominated(point)).collect();

            let found = super::enumerate_mcses(&problem(&rows)).unwrap().solutions();
            let found: Vec<_> =
                found.iter().map(|solution| [0, 1, 2].map(|i| solution.costs[i] as i64)).collect();
            assert!(found.iter().eq(truth), "seed {seed}");
            points += found.len();
        }
        assert!(points > 200);
    }
}
