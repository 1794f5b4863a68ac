//! Dominance and the Pareto front.

use crate::lesson::lab::{Lab, dominates};
use crate::lesson::quiz::{Choice, Drawing, Exhibit, Look, Quiz, tuple};
use crate::lesson::{Lesson, Page, in_worker};

pub const LESSON: Lesson = Lesson {
    name: "dominance",
    title: "Dominance and the front",
    summary: "What “best” means when two goals pull apart.",
    instance: super::instance!("trip.opb"),
    pages: &[
        Page {
            heading: "Better in one way, worse in none",
            paragraphs: &[
                "You want a trip that is cheap and quick. Each goal is an **objective**, and each way to \
                 travel is a **solution**. On the plot, lower and further left is better.",
                "One solution beats another, or **dominates** it, when it is at least as good in every \
                 objective and better in at least one. If each wins somewhere, neither dominates: the choice \
                 is a matter of taste.",
            ],
            pose: in_worker(who_dominates),
        },
        Page {
            heading: "The trade-offs worth a look",
            paragraphs: &[
                "Nobody should pick a dominated solution, whatever their taste. A solution that nothing \
                 dominates is **Pareto-optimal**, and the costs of all of them form the **Pareto front**.",
                "A multi-objective solver does not choose for you. It hands you the front, and you choose.",
            ],
            pose: in_worker(which_are_optimal),
        },
    ],
    takeaway: "The answer to a problem with several objectives is a set of trade-offs: the solutions that \
               nothing dominates.",
    watch: "This algorithm takes any solution, asks for one that dominates it until there is none, and then \
            rules out all that this point dominates. Press Step and watch the front appear.",
    settings: &[("algorithm", "p-minimal")],
};

fn trips(lab: &Lab) -> Result<Exhibit, String> {
    let labels = lab.plans()?.into_iter().map(|(names, costs)| Drawing::Label(costs, names.concat()));
    Ok(lab.backdrop()?.drawing(labels))
}

fn who_dominates(lab: &Lab) -> Result<Quiz, String> {
    let (car, mut choices) = (lab.plan(&["car"])?, Vec::new());
    for name in ["coach", "rideshare", "local", "express", "flight"] {
        let costs = lab.plan(&[name])?;
        let compare = |axis: usize, words: [&'static str; 3]| {
            words[usize::from(costs[axis] >= car[axis]) + usize::from(costs[axis] > car[axis])]
        };
        let (price, time) = (
            compare(0, ["Cheaper", "As cheap", "Dearer"]),
            compare(1, ["quicker", "just as quick", "slower"]),
        );
        let choice = Choice::new(format!("`{name}` {}", tuple(&costs)), dominates(&costs, &car));
        choices.push(choice.because(format!("{price}, and {time}.")));
    }
    let prompt = format!("The `car` has price and time {}. Which of these dominate it?", tuple(&car));
    Ok(Quiz::all_of(prompt, choices)
        .explained(
            "Whatever dominates the `car` lies in the box below it and to its left. The edges count: a tie in \
             one objective is enough, if the other is better.",
        )
        .showing(trips(lab)?, trips(lab)?.drawing([Drawing::Box(vec![10.0, 2.0], car)])))
}

fn which_are_optimal(lab: &Lab) -> Result<Quiz, String> {
    let (front, plans, mut choices) = (lab.front()?, lab.plans()?, Vec::new());
    for name in ["coach", "local", "express", "sleeper", "flight", "charter"] {
        let costs = lab.plan(&[name])?;
        let why = match plans.iter().find(|(_, other)| front.contains(other) && dominates(other, &costs)) {
            Some((better, other)) => format!("`{}` {} dominates it.", better.concat(), tuple(other)),
            None => "Nothing dominates it.".into(),
        };
        choices.push(Choice::new(format!("`{name}` {}", tuple(&costs)), front.contains(&costs)).because(why));
    }
    Ok(Quiz::all_of("Which of these are Pareto-optimal?", choices)
        .explained(format!(
            "The solver has proven a front of {} points. The shaded region is what they dominate. Along the \
             staircase, saving time always costs money.",
            front.len()
        ))
        .showing(trips(lab)?, trips(lab)?.with("Pareto front", Look::Front(0), front)))
}
