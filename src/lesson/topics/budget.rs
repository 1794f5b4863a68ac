//! Constraint-based against stochastic search, as the migration budget tightens.

use crate::lesson::lab::{Lab, share_of_hypervolume};
use crate::lesson::quiz::{Choice, Costs, Exhibit, Look, Quiz};
use crate::lesson::{Lesson, Page, in_worker};

const RIVALS: [(&str, &str); 2] = [("SCLD", "scld"), ("NSGA-II", "nsga2")];

pub const LESSON: Lesson = Lesson {
    name: "budget",
    title: "Constraints against evolution",
    summary: "Who wins in a data centre, as the rules tighten?",
    instance: ("vmc servers=16 load=75 placed=75 seed=1", ""),
    pages: &[
        Page {
            heading: "With room to move",
            paragraphs: &[
                "A data centre places virtual machines (VMs) on 16 servers. It wants little **energy**, little \
                 **wastage** (processor left idle because memory is full, or the reverse), and little \
                 **migration** of running VMs. This is **VM consolidation**; the instance is synthetic.",
                "SCLD reasons about the constraints, and every solution it builds is valid. A genetic algorithm, \
                 **NSGA-II**, is **stochastic**: it mixes and mutates placements at random and keeps the fittest. \
                 Each try is very cheap, but may break a constraint.",
            ],
            pose: in_worker(loose),
        },
        Page {
            heading: "With almost none",
            paragraphs: &[
                "Moving a running VM disturbs its users, so operators set a **migration budget**: the most \
                 memory that may move, as a share of all the servers’ memory.",
                "It is just one more constraint, but a tight one makes nearly every placement invalid.",
            ],
            pose: in_worker(tight),
        },
    ],
    takeaway: "Stochastic search does well when valid solutions are easy to come by. The tighter the constraints, \
               the more it pays to reason about them.",
    watch: "This is NSGA-II at a budget of 1%. Play it, and read how many of its individuals are feasible. To \
            stage races of your own, open the instance and go to Compare.",
    settings: &[("algorithm", "nsga2"), ("migration-budget", "1")],
};

/// Both fronts after equal work, as the figures and the plot of a quiz.
fn race(lab: &Lab, budget: &str, pose: impl FnOnce([&[Costs]; 2]) -> Quiz) -> Result<Quiz, String> {
    let run = |algorithm| lab.replay(&[("algorithm", algorithm), ("migration-budget", budget)]);
    let fronts = [run(RIVALS[0].1)?.finish().front(), run(RIVALS[1].1)?.finish().front()];
    let (union, mut rows, mut after) = (fronts.concat(), Vec::new(), Exhibit::default());
    for (colour, ((name, _), front)) in RIVALS.iter().zip(&fronts).enumerate() {
        let least = |axis: usize, decimals: usize| {
            let least = front.iter().map(|costs| costs[axis]).reduce(f64::min);
            least.map_or("–".into(), |least| format!("{least:.decimals$}"))
        };
        let share = format!("{:.0}%", share_of_hypervolume(front, &union, &union));
        rows.push(vec![
            name.to_string(),
            front.len().to_string(),
            least(0, 0),
            least(1, 2),
            least(2, 0),
            share,
        ]);
        after = after.with(name, Look::Front(colour), front.clone());
    }
    let headings = ["Algorithm", "Points", "Least energy", "Least wastage", "Least migration", "HV"];
    Ok(pose([&fronts[0], &fronts[1]]).tabled(&headings, rows).showing(Exhibit::default(), after))
}

fn who(scld: bool, nsga2: bool, tie: &str) -> [Choice; 3] {
    [Choice::new("SCLD", scld), Choice::new("NSGA-II", nsga2), Choice::new(tie, !scld && !nsga2)]
}

fn loose(lab: &Lab) -> Result<Quiz, String> {
    race(lab, "100", |fronts| {
        let [scld, nsga2] =
            fronts.map(|front| front.iter().map(|costs| costs[1]).fold(f64::INFINITY, f64::min));
        let prompt = "Any VM may move, and both get the same small amount of work. Which finds the placement with the \
                      least wastage?";
        Quiz::one_of(prompt, who(scld < nsga2, nsga2 < scld, "They tie")).explained(
            "When most placements are valid, thousands of cheap tries go a long way, while each MCS takes many \
             oracle calls. But look at the other columns: being best in one objective is not having the best \
             front. HV is given as a share of that of both fronts together.",
        )
    })
}

fn tight(lab: &Lab) -> Result<Quiz, String> {
    race(lab, "1", |fronts| {
        let union = fronts.concat();
        let [scld, nsga2] = fronts.map(|front| share_of_hypervolume(front, &union, &union));
        let prompt =
            "The budget drops to 1%, and the work stays the same. Which front has the higher hypervolume?";
        Quiz::one_of(prompt, who(scld > nsga2 + 2.0, nsga2 > scld + 2.0, "About the same")).explained(
            "A random change nearly always breaks the budget, so evolution spends its time looking for any valid \
             placement at all. For the oracle a tight constraint is a help: once the budget is used up, it \
             deduces that every other VM stays where it is.",
        )
    })
}
