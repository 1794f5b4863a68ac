//! Spreading the MCSs out, by hashing and by paths.

use crate::lesson::lab::{Lab, Mcs};
use crate::lesson::quiz::{Choice, Look, Quiz};
use crate::lesson::{Lesson, Page, in_worker};
use crate::search::trace::Panel;

const PATHS: &[(&str, &str)] = &[("algorithm", "path-mcs"), ("path-variables", "2")];
const FIRST: usize = 12;

pub const LESSON: Lesson = Lesson {
    name: "diversification",
    title: "Diversification",
    summary: "Push the oracle out of the corner where it started.",
    instance: super::instance!("sensors.opb"),
    pages: &[
        Page {
            heading: "A random cut",
            paragraphs: &[
                "An oracle likes to reuse its last solution, so one MCS tends to look like the one before. To \
                 see the whole front early, we must make it start somewhere else.",
                "One way is a **hash**: pick some variables at random, and demand that an odd (or even) number \
                 of them be true. This is an **XOR constraint**. It holds for one round only.",
            ],
            pose: in_worker(share_kept),
        },
        Page {
            heading: "A planned tour",
            paragraphs: &[
                "The other way is systematic. Take the few heaviest variables of each objective, and fix them \
                 to true or false. One such assignment is a **path**, and each round follows the next.",
                "A hash or a path may hide a way to satisfy one more wish. So each round ends by lifting it, \
                 and finishing the set to a true MCS.",
            ],
            pose: in_worker(number_of_paths),
        },
        Page {
            heading: "Does it spread them?",
            paragraphs: &[
                "Any six sensors are an MCS. We can measure how unlike two MCSs are by counting the sensors \
                 that one has and the other lacks: from 1 for neighbours to 6 for opposites.",
            ],
            pose: in_worker(least_alike),
        },
    ],
    takeaway: "Hashes and paths restrict one round at a time, so that it starts somewhere new. Nothing is lost: \
               every MCS is still found in the end.",
    watch: "Watch the path change from round to round, and the restriction being lifted before each MCS is \
            announced.",
    settings: PATHS,
};

fn share_kept(lab: &Lab) -> Result<Quiz, String> {
    let plans = lab.plans()?;
    let is_odd = |chosen: &[&str]| {
        chosen.iter().filter(|name| ["b", "e", "g", "h", "k"].contains(name)).count() % 2 == 1
    };
    let kept: Vec<_> = plans.iter().filter(|plan| is_odd(&plan.0)).map(|plan| plan.1.clone()).collect();
    let share = kept.len() as f64 / plans.len() as f64;
    let choices = [
        Choice::new("About 1 in 32", share < 0.1),
        Choice::new("About a fifth", (0.1..0.35).contains(&share)),
        Choice::new("About half", (0.35..0.7).contains(&share)),
        Choice::new("Nearly all", share >= 0.7),
    ];
    let prompt = "We demand that an odd number of `b`, `e`, `g`, `h` and `k` be true. How many of the solutions \
                  are left?";
    let explanation = format!(
        "The oracle counts {} of {}, scattered all over the plot. Flipping any one of the five flips the parity, \
         so a solution’s close neighbours often fall on the other side. Each further hash halves them again.",
        kept.len(),
        plans.len()
    );
    Ok(Quiz::one_of(prompt, choices)
        .explained(explanation)
        .showing(lab.backdrop()?, lab.backdrop()?.with("Left by the hash", Look::Points(0), kept)))
}

fn number_of_paths(lab: &Lab) -> Result<Quiz, String> {
    let mut paths: Vec<Vec<String>> = Vec::new();
    for panel in lab.replay(PATHS)?.take(1000).flat_map(|step| step.panels) {
        match panel {
            Panel::List { title, items, .. } if title == "Path" && !paths.contains(&items) => {
                paths.push(items)
            }
            _ => {}
        }
    }
    let rows = (1..).zip(&paths).take(4).map(|(round, path)| vec![format!("{round}"), path.join(", ")]);
    let mcses = lab.mcses(PATHS)?.take(paths.len()).map(|mcs| mcs.costs);
    let prompt = "A path fixes the 2 heaviest variables of each of the 2 objectives. How many different paths \
                  does the solver follow?";
    Ok(Quiz::number(prompt, &[2.0, 4.0, 8.0, 16.0], paths.len() as f64)
        .explained(
            "Four variables have 2⁴ assignments. The solver counts through them so that the heaviest variable \
             flips most often, and comes back to each path for as long as it has solutions.",
        )
        .tabled(&["Round", "Path"], rows)
        .showing(lab.backdrop()?, lab.backdrop()?.with("One MCS for each path", Look::Points(0), mcses)))
}

/// The mean number of members of one MCS that another lacks.
fn spread(mcses: &[Mcs]) -> f64 {
    let lacking = |a: &Mcs, b: &Mcs| a.members.iter().filter(|member| !b.members.contains(member)).count();
    let total: usize = mcses.iter().flat_map(|a| mcses.iter().map(move |b| lacking(a, b))).sum();
    total as f64 / (mcses.len() * mcses.len().saturating_sub(1)) as f64
}

fn least_alike(lab: &Lab) -> Result<Quiz, String> {
    let (mut spreads, mut after) = (Vec::new(), lab.backdrop()?);
    for (name, algorithm) in [("Plain CLD", "cld"), ("With hashes", "sample-mcs"), ("With paths", "path-mcs")]
    {
        let mcses: Vec<Mcs> = lab.mcses(&[("algorithm", algorithm), PATHS[1]])?.take(FIRST).collect();
        after = after.with(name, Look::Points(spreads.len()), mcses.iter().map(|mcs| mcs.costs.clone()));
        spreads.push((name, spread(&mcses)));
    }
    let most = spreads.iter().map(|run| run.1).fold(0.0, f64::max);
    let choices = spreads.iter().map(|&(name, spread)| Choice::new(name, spread == most));
    let rows = spreads.iter().map(|(name, spread)| vec![name.to_string(), format!("{spread:.2}")]);
    Ok(Quiz::one_of(
        format!("Each algorithm finds {FIRST} MCSs. Whose differ most from one another?"),
        choices,
    )
    .explained(
        "One hash leaves half of all solutions, so the oracle can usually satisfy it close to where it was. \
             A path forces a change, in the very variables that move the costs most. Compare how far each \
             reaches along the front.",
    )
    .tabled(&["Algorithm", "Mean difference"], rows)
    .showing(lab.backdrop()?, after))
}
