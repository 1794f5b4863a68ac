//! Strata, and what they do for the first MCSs.

use crate::front::non_dominated;
use crate::lesson::lab::{Lab, groups, share_of_hypervolume};
use crate::lesson::quiz::{Choice, Costs, Exhibit, Look, Quiz};
use crate::lesson::{Lesson, Page, in_worker};
use crate::sorting::Sorting;

const SCLD: &[(&str, &str)] = &[("algorithm", "scld"), ("beta", "2")];
const FIRST: usize = 5;
const SEEDS: usize = 9;

pub const LESSON: Lesson = Lesson {
    name: "stratification",
    title: "Stratification",
    summary: "Settle the expensive wishes first, to find good MCSs early.",
    instance: super::instance!("suppliers.opb"),
    pages: &[
        Page {
            heading: "Heavy wishes first",
            paragraphs: &[
                "Any four of these twelve suppliers make an MCS. That is 495 MCSs, and few are any good. On a \
                 real instance we can never list them all, so the order in which they come is everything.",
                "CLD ignores the weights. **Stratification** sorts each objective’s wishes by weight and cuts \
                 them into layers, or **strata**. The **literal-weight ratio** rule (**LWR**) adds all wishes of \
                 the next weight, and closes the stratum once it has more than β wishes per distinct weight.",
            ],
            pose: in_worker(first_stratum),
        },
        Page {
            heading: "Does it pay?",
            paragraphs: &[
                "Stratified CLD (**SCLD**) runs CLD on one stratum at a time, and keeps what it has won before \
                 it moves on. A light wish can then never push out a heavy one of the same objective.",
                "With two objectives there is no single heaviest stratum. So for each MCS, SCLD shuffles the two \
                 lists together at random, like two packs of cards, keeping each in its order.",
            ],
            pose: in_worker(first_mcses),
        },
    ],
    takeaway: "Stratification changes the order in which MCSs are found, not which exist. The good ones tend to \
               come early, which is what counts when there is no time to finish.",
    watch: "Each round draws a new order of strata. Watch the marked row move down the list, and see where the \
            MCS lands when Price or Delay goes first.",
    settings: SCLD,
};

fn first_stratum(lab: &Lab) -> Result<Quiz, String> {
    let step = lab.replay(SCLD)?.next().ok_or("the run has no step")?;
    let first = groups(&step).next().ok_or("the run has no strata")?.chips.len();
    let rows = groups(&step).map(|group| {
        let weights: Vec<&str> = group.chips.iter().filter_map(|chip| chip.weight.as_deref()).collect();
        vec![group.label.clone(), weights.join(", ")]
    });
    let prompt = "The prices are 90, 80, 80, 80, 80, 30, 30, 30, 8, 5, 5 and 5. With β = 2, how many wishes are \
                  in the first stratum?";
    Ok(Quiz::number(prompt, &[1.0, 2.0, 5.0, 8.0], first as f64)
        .explained(
            "The 90 alone is one wish per weight, which is not above 2. With the 80s there are five wishes and \
             two weights, or 2.5, so the stratum closes. Equal weights always stay together.",
        )
        .tabled(&["Stratum", "Weights"], rows)
        .showing(lab.backdrop()?, lab.backdrop()?))
}

/// The first MCSs of the run with the median score, and that score.
fn median_run(
    lab: &Lab,
    algorithm: &str,
    front: &[Costs],
    all: &[Costs],
) -> Result<(f64, Vec<Costs>), String> {
    let mut runs = Vec::new();
    for seed in 0..SEEDS {
        let mcses = lab.mcses(&[("algorithm", algorithm), SCLD[1], ("seed", &seed.to_string())])?;
        let points: Vec<Costs> = mcses.take(FIRST).map(|mcs| mcs.costs).collect();
        runs.push((share_of_hypervolume(&points, front, all), points));
    }
    runs.order_by(|a, b| a.0.total_cmp(&b.0));
    Ok(runs.swap_remove(SEEDS / 2))
}

fn first_mcses(lab: &Lab) -> Result<Quiz, String> {
    let (front, all) = (lab.front()?, lab.mcses(&[("algorithm", "cld")])?);
    let all: Vec<Costs> = all.map(|mcs| mcs.costs).collect();
    let (plain, stratified) = (median_run(lab, "cld", &front, &all)?, median_run(lab, "scld", &front, &all)?);
    let lead = stratified.0 - plain.0;
    let choices = [
        Choice::new("Those of CLD", lead < -2.0),
        Choice::new("Those of SCLD", lead > 2.0),
        Choice::new("About the same: an MCS is an MCS", lead.abs() <= 2.0),
    ];
    let runs = [("CLD", plain), ("SCLD", stratified)];
    let rows = runs.iter().map(|(name, (share, points))| {
        let optimal = points.iter().filter(|point| front.contains(point)).count();
        vec![name.to_string(), optimal.to_string(), format!("{share:.0}%")]
    });
    let before = Exhibit::default().with("All MCSs", Look::Faint, all);
    let after = runs.iter().enumerate().fold(before.clone(), |exhibit, (colour, (name, (_, points)))| {
        exhibit.with(&format!("{name}, best of {FIRST}"), Look::Front(colour), non_dominated(points.clone()))
    });
    let prompt =
        format!("We stop CLD and SCLD after {FIRST} MCSs each. Whose MCSs dominate more of the plot?");
    Ok(Quiz::one_of(prompt, choices)
        .explained(format!(
            "Each ran with {SEEDS} seeds, and this is its middle run. The table compares the area that its MCSs \
             dominate with that of the true front. Left to finish, both would find all the same MCSs."
        ))
        .tabled(&["Algorithm", "MCSs on the front", "Area dominated"], rows)
        .showing(before, after))
}
