//! Soft literals, minimal correction sets, and how CLD finds one.

use crate::lesson::lab::Lab;
use crate::lesson::probe::Standing;
use crate::lesson::quiz::{Choice, Drawing, Quiz, listed, tuple};
use crate::lesson::{Lesson, Page, in_worker};

pub const LESSON: Lesson = Lesson {
    name: "mcs",
    title: "Correction sets and CLD",
    summary: "Turn costs into wishes, and give up as few as you must.",
    instance: super::instance!("masts.opb"),
    pages: &[
        Page {
            heading: "Wishes that cannot all come true",
            paragraphs: &[
                "Every mast costs money and draws complaints, so for each site we wish not to build. We write \
                 that wish as `¬hill`, “not hill”, and call it a **soft literal**. The rules, that each village \
                 has a mast in range, are **hard constraints**.",
                "The wishes cannot all come true. A set of wishes is a **correction set** if, once we give \
                 them up, all the others can hold together. Giving up `¬hill` allows a mast on the hill.",
            ],
            pose: in_worker(which_correct),
        },
        Page {
            heading: "Give up no more than you must",
            paragraphs: &[
                "Giving up every wish always works, and is wasteful. A correction set is a **minimal \
                 correction set** (**MCS**) if no wish can be taken back out of it.",
                "Minimal does not mean smallest or cheapest. It only means that nothing in the set is spare.",
            ],
            pose: in_worker(which_are_minimal),
        },
        Page {
            heading: "Finding one: ask for any one more",
            paragraphs: &[
                "We have an **oracle**: a solver that says whether some constraints can hold, and gives a \
                 solution if so. The **CLD** algorithm starts from any solution, and keeps the wishes that it \
                 satisfies in a set S. The others are open.",
                "Then it asks one question: keeping S, can at least one open wish come true? That “at least \
                 one” is the **clause D**. On a yes, S grows and it asks again. On a no, the open wishes are an \
                 MCS.",
            ],
            pose: in_worker(clause_d),
        },
    ],
    takeaway: "An MCS is a set of wishes that is enough to give up, with none to spare. CLD finds one by asking \
               for any one more wish until the oracle says no.",
    watch: "Step through CLD, and watch each soft literal go from open to satisfied or into the correction set. \
            Under “Check a set” you can test sets of your own.",
    settings: &[("algorithm", "cld")],
};

/// The wishes that are given up by building these masts.
pub fn wishes(masts: &[&str]) -> String {
    format!("`{{{}}}`", masts.iter().map(|mast| format!("¬{mast}")).collect::<Vec<_>>().join(", "))
}

fn judged(lab: &Lab, prompt: &str, sets: &[&[&str]], is_right: fn(Standing) -> bool) -> Result<Quiz, String> {
    let (mut choices, mut after) = (Vec::new(), lab.backdrop()?);
    for masts in sets {
        let verdict = lab.judge(masts)?;
        if is_right(verdict.standing) {
            after = after.label(&lab.plan(masts)?, masts.join(" + "));
        }
        let why = match verdict.standing {
            // Until minimality is asked about, a reason that speaks of it would only confuse.
            Standing::NotMinimal | Standing::Mcs if is_right(Standing::NotMinimal) => {
                format!("Building {} reaches every village, so all other wishes can hold.", listed(masts))
            }
            _ => verdict.reason,
        };
        choices.push(Choice::new(wishes(masts), is_right(verdict.standing)).because(why));
    }
    Ok(Quiz::all_of(prompt, choices).showing(lab.backdrop()?, after))
}

fn which_correct(lab: &Lab) -> Result<Quiz, String> {
    let sets: [&[&str]; 4] =
        [&["hill"], &["hill", "tower"], &["silo", "tower", "mill"], &["church", "silo", "mill"]];
    let quiz = judged(lab, "Which of these are correction sets?", &sets, |is| is != Standing::NotCorrecting)?;
    Ok(quiz.explained(
        "Here a correction set is a choice of sites that reaches all three villages. Its size does not decide: \
         what matters is that the remaining wishes can hold.",
    ))
}

fn which_are_minimal(lab: &Lab) -> Result<Quiz, String> {
    let sets: [&[&str]; 4] =
        [&["church", "mill"], &["hill", "church", "tower"], &["church", "tower"], &["hill", "silo"]];
    Ok(judged(lab, "Which of these are MCSs?", &sets, |is| is == Standing::Mcs)?.explained(
        "An MCS passes two tests: the wishes outside it can hold together, and none inside can join them. It \
         also fixes what is paid for, so each MCS is one point on the plot.",
    ))
}

fn clause_d(lab: &Lab) -> Result<Quiz, String> {
    let (built, mut choices) = (["church", "silo", "mill"], Vec::new());
    let start = lab.plan(&built)?;
    let before = lab.backdrop()?.label(&start, built.join(" + "));
    let mut after = before.clone();
    for wish in built.map(|mast| format!("¬{mast}")) {
        let answer = lab.satisfy(&["¬hill", "¬tower", &wish])?;
        let why = match &answer {
            Some(costs) => format!("The oracle finds a solution with costs {}.", tuple(costs)),
            None => "With S kept, a village would have no mast.".into(),
        };
        choices.push(Choice::new(format!("`{wish}`"), answer.is_some()).because(why));
        if let Some(costs) = answer {
            after =
                after.label(&costs, format!("with {wish}")).drawing([Drawing::Line(start.clone(), costs)]);
        }
    }
    let prompt = "The first solution builds `church`, `silo` and `mill`, so S is `{¬hill, ¬tower}` and D is \
                  `¬church ∨ ¬silo ∨ ¬mill`. Which wishes could the oracle’s answer add to S?";
    let explanation = "The oracle may return either improvement, and each leads to a different MCS. CLD then \
                       asks once more and hears no. That single no settles all the wishes still open.";
    Ok(Quiz::all_of(prompt, choices).explained(explanation).showing(before, after))
}
