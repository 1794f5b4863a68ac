//! The Pareto constraint, and large neighbourhood search with it.

use crate::front::covers;
use crate::lesson::lab::{Lab, dominates};
use crate::lesson::quiz::{Choice, Drawing, Exhibit, Look, Quiz, listed, tuple};
use crate::lesson::{Lesson, Page, in_worker};
use crate::search::trace::{Mark, Role};

const BRANCH_AND_BOUND: &[(&str, &str)] = &[("algorithm", "pareto-bnb")];

pub const LESSON: Lesson = Lesson {
    name: "pareto-constraint",
    title: "The Pareto constraint and LNS",
    summary: "Let the points already found prune the search.",
    instance: super::instance!("fleet.opb"),
    pages: &[
        Page {
            heading: "A box of what is still possible",
            paragraphs: &[
                "Here is a way without MCSs: search the tree of choices once, and keep the best solutions in an \
                 **archive**. The **Pareto constraint** demands that the next solution is not dominated by, or \
                 equal to, any of them.",
                "Partway down a branch, some vehicles are decided and some are not. Each objective has a best and \
                 a worst value that is still possible. These **bounds** make a box on the plot.",
            ],
            pose: in_worker(hopeless_branches),
        },
        Page {
            heading: "The other corners",
            paragraphs: &[
                "The constraint does more than test the best corner. For each objective it also tests the corner \
                 that is worst in that objective and best in the others. The paper calls this the **dominated \
                 point**.",
                "Think about what it means for the solutions in the box if the archive dominates such a corner.",
            ],
            pose: in_worker(filtering),
        },
        Page {
            heading: "Search a small part, many times",
            paragraphs: &[
                "On a large instance one search never leaves its first corner of the tree. **Large neighbourhood \
                 search** (**LNS**) picks a solution from the archive, frees or **relaxes** a few variables, keeps \
                 the rest, and searches just that.",
                "A restart may demand a solution that dominates the one picked (**intensification**), or take any \
                 that the Pareto constraint allows (**diversification**).",
            ],
            pose: in_worker(neighbourhoods),
        },
    ],
    takeaway: "The Pareto constraint turns every point found into pruning. LNS uses it in many small searches, \
               which improves a front quickly but in general proves nothing.",
    watch: "Watch LNS choose a solution, relax part of it, and search the box that is left.",
    settings: &[("algorithm", "lns"), ("restarts", "12")],
};

fn hopeless_branches(lab: &Lab) -> Result<Quiz, String> {
    let archive = lab.replay(BRANCH_AND_BOUND)?.finish().front();
    let before = lab.backdrop()?.with("Archive", Look::Front(0), archive.clone());
    let (mut choices, mut after) = (Vec::new(), before.clone());
    let branches: [&[&str]; 4] =
        [&["van", "truck"], &["van", "truck", "boat"], &["boat", "tram"], &["drone", "boat", "tram"]];
    for hired in branches {
        let best = lab.price(hired)?;
        let beaten_by = archive.iter().find(|point| covers(point, &best));
        let why = beaten_by.map_or("No point of the archive is as good as that corner.".into(), |point| {
            format!("{} of the archive is at least as good as anything in the box.", tuple(point))
        });
        let text = format!("Hired {}: best corner {}", listed(hired), tuple(&best));
        choices.push(Choice::new(text, beaten_by.is_some()).because(why));
        after = after.label(&best, tuple(&best));
    }
    let prompt = "The archive is as shown. In each of these branches the other vehicles are undecided, so at \
                  best nothing more is paid. Which can be abandoned at once?";
    let explanation = "When even the best corner lies in the shaded region, so does every solution of the \
                       branch. A corner outside it promises nothing: the vehicles may not carry enough yet.";
    Ok(Quiz::all_of(prompt, choices).explained(explanation).showing(before, after))
}

/// Asks about the largest box that the constraint works on in a real search.
fn filtering(lab: &Lab) -> Result<Quiz, String> {
    let (mut replay, mut largest) = (lab.replay(BRANCH_AND_BOUND)?, (0.0, None));
    while let Some(step) = replay.next() {
        if let [Mark::Bounds { lower, upper }, Mark::Point { role: Role::DominatedPoint, .. }, ..] =
            &step.marks[..]
        {
            let area: f64 = lower.iter().zip(upper).map(|(best, worst)| worst - best).product();
            if area > largest.0 {
                largest = (area, Some((lower.clone(), upper.clone(), replay.front(), step)));
            }
        }
    }
    let (lower, upper, archive, step) = largest.1.ok_or("the constraint never had anything to do")?;
    let is_hopeless = archive.iter().any(|point| covers(point, &lower));
    let is_touched = archive.iter().any(|point| covers(point, &upper));
    let choices = [
        Choice::new("Nothing yet: go on with the same box", !is_touched),
        Choice::new("Cut a slice off the box, and go on", is_touched && !is_hopeless),
        Choice::new("Abandon the branch", is_hopeless),
    ];
    let prompt = format!(
        "In a real run, a branch has the box from {} to {}, and the archive is as shown. What does the \
         Pareto constraint do?",
        tuple(&lower),
        tuple(&upper)
    );
    let before = lab.backdrop()?.with("Archive", Look::Front(0), archive.clone());
    let Some(Mark::Point { costs: corner, .. }) = step.marks.get(1) else {
        return Err("no corner was tested".into());
    };
    // What is left lies short of the nearest point that dominates the corner, in the objective that is worst there.
    let tightened = |axis: usize| {
        let beaten = archive.iter().filter(|point| covers(point, corner));
        beaten
            .filter(|_| corner[axis] > lower[axis])
            .map(|point| point[axis] - 1.0)
            .fold(upper[axis], f64::min)
    };
    let left = Mark::Bounds { lower: lower.clone(), upper: (0..upper.len()).map(tightened).collect() };
    let after = Exhibit { marks: vec![left], ..before.clone() }.label(corner, "Dominated point");
    Ok(Quiz::one_of(prompt, choices)
        .explained(format!(
            "A slice that is shaded from side to side is useless, so the bound moves in, and that can decide \
             vehicles with no search at all. The plot now shows what is left. In the solver’s words: {}",
            step.sentence
        ))
        .showing(Exhibit { marks: vec![Mark::Bounds { lower, upper }], ..before }, after))
}

fn neighbourhoods(lab: &Lab) -> Result<Quiz, String> {
    let (hired, vehicles, plans) = (["scooter", "van", "drone", "boat"], lab.variables()?, lab.plans()?);
    let (start, mut choices) = (lab.plan(&hired)?, Vec::new());
    let before = lab.backdrop()?.label(&start, "Picked");
    let mut after = before.clone();
    let relaxations: [&[&str]; 4] =
        [&["bike", "drone"], &["scooter", "truck"], &["van", "cart"], &["drone", "boat", "tram"]];
    for relaxed in relaxations {
        let is_near = |plan: &[&str]| {
            vehicles.iter().all(|name| relaxed.contains(name) || plan.contains(name) == hired.contains(name))
        };
        let near: Vec<_> = plans.iter().filter(|plan| is_near(&plan.0)).collect();
        let better = near.iter().find(|plan| dominates(&plan.1, &start));
        let why = match better {
            Some((plan, costs)) => format!("Hiring {} gives {}.", listed(plan), tuple(costs)),
            None => format!("None of its {} solutions is as good in both objectives.", near.len()),
        };
        choices.push(Choice::new(format!("Relax {}", listed(relaxed)), better.is_some()).because(why));
        if let Some((_, costs)) = better {
            after = after.label(costs, tuple(costs)).drawing([Drawing::Line(start.clone(), costs.clone())]);
        }
    }
    let prompt = format!(
        "LNS picks the solution that hires {}, at {}. In which neighbourhoods can intensification succeed?",
        listed(&hired),
        tuple(&start)
    );
    let explanation = "A neighbourhood that is too small often holds nothing better, and one that is too large \
                       takes too long. So the solver relaxes more after a search that finished, and less after \
                       one that did not.";
    Ok(Quiz::all_of(prompt, choices).explained(explanation).showing(before, after))
}
