//! Cores, and the lower bound that WPM1 builds from them.

use crate::lesson::lab::{Lab, chips};
use crate::lesson::quiz::{Choice, Exhibit, Look, Quiz, listed};
use crate::lesson::{Lesson, Page, in_worker};
use crate::search::trace::{ChipState, Milestone};

const WPM1: &[(&str, &str)] = &[("algorithm", "wpm1"), ("wpm1-stratify", "off")];

pub const LESSON: Lesson = Lesson {
    name: "wpm1",
    title: "Cores and WPM1",
    summary: "With one objective, prove the optimum from below.",
    instance: super::instance!("hall.opb"),
    pages: &[
        Page {
            heading: "Wishes that clash",
            paragraphs: &[
                "Four events wish for the main hall, and each refusal has a cost. With a single objective this \
                 is **weighted MaxSAT**, and the wishes are called **soft clauses**.",
                "Ask the oracle for all the wishes at once. When it says no, it also names some that cannot hold \
                 together: a **core**. Every solution must give up at least one wish of every core.",
            ],
            pose: in_worker(which_are_cores),
        },
        Page {
            heading: "What a core proves",
            paragraphs: &[
                "**WPM1** starts by hoping to pay nothing: its **lower bound** is 0. Each core shows that this \
                 hope was too high, and raises the bound by as much as is certain.",
            ],
            pose: in_worker(first_rise),
        },
        Page {
            heading: "Pay, excuse one, and ask again",
            paragraphs: &[
                "Having paid w for a core, WPM1 splits weight w off each of its wishes, and lets exactly one of \
                 those copies be excused, by a fresh **relaxation variable**. It does not decide which. What is \
                 left of a heavier wish still counts.",
                "Then it asks again. The first time that the oracle says yes to everything, the solution costs \
                 just the bound.",
            ],
            pose: in_worker(optimum),
        },
    ],
    takeaway: "WPM1 climbs to the optimum from below, one core at a time. With stratification it shows the oracle \
               the heavy wishes first, so that the early cores raise the bound most.",
    watch: "Use “Next core”, and watch the weights split and the bound rise until a solution meets it.",
    settings: WPM1,
};

/// A core of a real run: its clauses with their weights, and the bound once it is paid.
struct Core {
    clauses: Vec<(String, f64)>,
    bound: f64,
}

fn cores(lab: &Lab) -> Result<Vec<Core>, String> {
    let (mut replay, mut cores) = (lab.replay(WPM1)?, Vec::new());
    while let Some(step) = replay.next() {
        let bound = replay.ledger.report().lower_bound.map_or(0.0, |bound| bound.to_f64());
        if step.milestone == Some(Milestone::Core) {
            let clauses = chips(&step, ChipState::InCore)
                .filter_map(|chip| Some((chip.text.clone(), chip.weight.as_ref()?.parse().ok()?)));
            cores.push(Core { clauses: clauses.collect(), bound });
        } else if let Some(core) = cores.last_mut() {
            core.bound = bound;
        }
    }
    Ok(cores)
}

impl Core {
    fn describe(&self) -> String {
        let clauses = self.clauses.iter().map(|(text, weight)| format!("`{text}` ({weight})"));
        clauses.collect::<Vec<_>>().join(", ")
    }
}

fn which_are_cores(lab: &Lab) -> Result<Quiz, String> {
    let sets: [&[&str]; 4] =
        [&["keynote", "panel"], &["keynote", "quiz"], &["panel", "demo", "quiz"], &["panel", "quiz"]];
    let mut choices = Vec::new();
    for events in sets {
        let answer = lab.satisfy(events)?;
        let why =
            answer.as_ref().map_or("The oracle finds no solution that grants them all.".into(), |costs| {
                format!("A solution of cost {} grants them all.", costs[0])
            });
        choices.push(Choice::new(listed(events), answer.is_none()).because(why));
    }
    Ok(Quiz::all_of("Which of these sets of wishes are cores?", choices)
        .explained(
            "A core need not be minimal. Cores and correction sets are two sides of one thing: a correction set \
             takes at least one wish from every core.",
        )
        .showing(lab.backdrop()?, lab.backdrop()?))
}

fn first_rise(lab: &Lab) -> Result<Quiz, String> {
    let core = cores(lab)?.into_iter().next().ok_or("the run has no core")?;
    let weights = || core.clauses.iter().map(|clause| clause.1);
    let prompt =
        format!("The first core of a real run is {}. What is the lower bound after it?", core.describe());
    Ok(Quiz::number(prompt, &[1.0, weights().fold(0.0, f64::max), weights().sum()], core.bound)
        .explained(
            "One wish of the core must go, but we do not know which. All that is certain is the least of their \
             weights.",
        )
        .showing(lab.backdrop()?, lab.backdrop()?.label(&[core.bound], "Lower bound")))
}

fn optimum(lab: &Lab) -> Result<Quiz, String> {
    let (cores, front) = (cores(lab)?, lab.replay(WPM1)?.finish().front());
    let best = front.first().ok_or("the run has no solution")?[0];
    let rows = cores.iter().map(|core| vec![core.describe(), core.bound.to_string()]);
    let after = lab.backdrop()?.with("Optimum", Look::Front(0), front.clone());
    Ok(Quiz::number("Where does the lower bound stop?", &[4.0, 7.0, 11.0, 18.0], best)
        .explained(format!(
            "After {} cores the oracle says yes, with a solution of cost {best}. No solution is below the bound, \
             so that one is optimal.",
            cores.len()
        ))
        .tabled(&["Core, with weights", "Bound"], rows)
        .showing(Exhibit::default(), (1..).zip(&cores).fold(after, |exhibit, (number, core)| {
            exhibit.label(&[core.bound], format!("Core {number}"))
        })))
}
