//! Why listing the MCSs finds the whole front.

use super::correction_sets::wishes;
use crate::lesson::lab::{Lab, Mcs, dominates};
use crate::lesson::probe::Standing;
use crate::lesson::quiz::{Choice, Drawing, Look, Quiz, tuple};
use crate::lesson::{Lesson, Page, in_worker};

const CLD: &[(&str, &str)] = &[("algorithm", "cld")];

pub const LESSON: Lesson = Lesson {
    name: "cover",
    title: "Why MCSs cover the front",
    summary: "List them all, and no optimal point can be missing.",
    instance: super::instance!("masts.opb"),
    pages: &[
        Page {
            heading: "A spare wish is a wasted cost",
            paragraphs: &[
                "Back to the masts. Each solution gives up some wishes, and pays for exactly those. Every \
                 weight is positive: a wish that is given up never makes anything cheaper.",
                "Now take a solution whose set of wishes is not minimal, and think about what happens to its \
                 two costs when a spare mast comes down.",
            ],
            pose: in_worker(others_on_the_front),
        },
        Page {
            heading: "Is every MCS optimal?",
            paragraphs: &[
                "So every point of the front belongs to an MCS. What about the other way round?",
                "Being minimal compares a set only with its own subsets. It never looks at the weights.",
            ],
            pose: in_worker(mcses_on_the_front),
        },
        Page {
            heading: "Never the same one twice",
            paragraphs: &[
                "After finding an MCS, the algorithm adds a hard constraint: from now on, at least one wish of \
                 that MCS must come true. This is its **blocking clause**.",
                "When the oracle finds no solution left, every MCS has been seen, and the front is **proven**. \
                 That is only sound if a blocking clause never hides another MCS.",
            ],
            pose: in_worker(what_is_blocked),
        },
    ],
    takeaway: "Every point of the front is an MCS, but not every MCS is on the front. List them all, keep those \
               that nothing dominates, and the front is proven.",
    watch: "Use “Next MCS”, and see each one land on the plot while the list of blocking clauses grows.",
    settings: CLD,
};

fn others_on_the_front(lab: &Lab) -> Result<Quiz, String> {
    let (front, plans) = (lab.front()?, lab.plans()?);
    let (mut others, mut minimal) = (Vec::new(), Vec::new());
    for plan in &plans {
        if lab.judge(&plan.0)?.standing == Standing::Mcs { &mut minimal } else { &mut others }.push(plan);
    }
    let optimal = others.iter().filter(|(_, costs)| front.contains(costs)).count();
    let lines = others.iter().filter_map(|(masts, costs)| {
        let (_, inside) = minimal.iter().find(|(fewer, _)| fewer.iter().all(|mast| masts.contains(mast)))?;
        Some(Drawing::Line(costs.clone(), inside.clone()))
    });
    let after = lab.backdrop()?.with("MCSs", Look::Points(0), minimal.iter().map(|plan| plan.1.clone()));
    let prompt = format!(
        "Of the {} solutions, {} are not MCSs. How many of those are on the Pareto front?",
        plans.len(),
        others.len()
    );
    Ok(Quiz::number(prompt, &[0.0, 1.0, 2.0, 4.0], optimal as f64)
        .explained(
            "Each line leads from such a solution to an MCS inside its set, always down and to the left. The \
             MCS pays for only some of the same things, so it dominates. This holds for any positive weights.",
        )
        .showing(lab.backdrop()?, after.drawing(lines)))
}

fn mcses_on_the_front(lab: &Lab) -> Result<Quiz, String> {
    let (front, mcses) = (lab.front()?, lab.mcses(CLD)?.collect::<Vec<_>>());
    let choice = |Mcs { members, costs }: &Mcs| {
        let why = match front.iter().find(|point| dominates(point, costs)) {
            Some(point) => format!("The MCS at {} dominates it.", tuple(point)),
            None => "Nothing dominates it.".into(),
        };
        let text = format!("`{{{}}}` {}", members.join(", "), tuple(costs));
        Choice::new(text, front.contains(costs)).because(why)
    };
    let before = lab.backdrop()?.with("MCSs", Look::Hollow, mcses.iter().map(|mcs| mcs.costs.clone()));
    let prompt = format!("CLD finds these {} MCSs. Which are on the Pareto front?", mcses.len());
    Ok(Quiz::all_of(prompt, mcses.iter().map(choice))
        .explained(
            "An MCS can be dominated by a different one that is not a subset of it. So the solver keeps an \
             **archive** of the solutions that nothing has dominated so far, and drops the rest.",
        )
        .showing(before.clone(), before.with("Pareto front", Look::Front(0), front.clone())))
}

fn what_is_blocked(lab: &Lab) -> Result<Quiz, String> {
    let found = ["hill", "tower"];
    let is_blocked = |masts: &[&str]| found.iter().all(|mast| masts.contains(mast));
    let (plans, mut choices) = (lab.plans()?, Vec::new());
    let sets: [&[&str]; 4] =
        [&found, &["hill", "silo"], &["hill", "tower", "mill"], &["church", "tower", "mill"]];
    for masts in sets {
        let why = match (is_blocked(masts), lab.judge(masts)?.standing) {
            (true, Standing::Mcs) => "This is the MCS itself.",
            (true, _) => "It contains the MCS, so it is not minimal, and is dominated.",
            (false, _) => "It satisfies one of the two wishes, so the clause holds.",
        };
        choices.push(Choice::new(masts.join(" + "), is_blocked(masts)).because(why));
    }
    let blocked: Vec<_> =
        plans.iter().filter(|plan| is_blocked(&plan.0)).map(|plan| plan.1.clone()).collect();
    let before = lab.backdrop()?.label(&lab.plan(&found)?, found.join(" + "));
    let prompt = format!(
        "The MCS {} is blocked by `¬hill ∨ ¬tower`. Which solutions does that rule out?",
        wishes(&found)
    );
    Ok(Quiz::all_of(prompt, choices)
        .explained(format!(
            "The clause removes {} of the {} solutions: the MCS and its supersets. No MCS contains another, so \
             none is lost.",
            blocked.len(),
            plans.len()
        ))
        .showing(before.clone(), before.with("Ruled out", Look::Points(1), blocked)))
}
