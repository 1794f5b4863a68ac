//! Objectives that are ratios, and division reduction.

use crate::lesson::lab::{Lab, groups};
use crate::lesson::quiz::{Choice, Drawing, Look, Quiz};
use crate::lesson::{Lesson, Page, in_worker};
use crate::search::trace::describe_number;

const REDUCTION: &[(&str, &str)] = &[("algorithm", "scld"), ("ratios", "split")];

pub const LESSON: Lesson = Lesson {
    name: "ratios",
    title: "Ratios",
    summary: "When paying for more can make an objective better.",
    instance: super::instance!("power.opb"),
    pages: &[
        Page {
            heading: "An objective that is not a sum",
            paragraphs: &[
                "A town wants cheap power, and clean power: low emissions per unit of output. The second \
                 objective is a **ratio**, one sum divided by another.",
                "MCSs covered the front because switching something on could only make things worse. Let us \
                 see if that still holds.",
            ],
            pose: in_worker(adding_a_plant),
        },
        Page {
            heading: "Two sums in place of one ratio",
            paragraphs: &[
                "A ratio of positive numbers can only fall if its top falls or its bottom rises. **Division \
                 reduction** therefore replaces it by two linear objectives: minimise the **numerator**, and \
                 maximise the **denominator**.",
                "The MCSs of this new problem cover the true front. They only guide the search: the archive \
                 still compares the real ratios, exactly.",
            ],
            pose: in_worker(wishes_of_a_plant),
        },
        Page {
            heading: "Why not just drop the denominator?",
            paragraphs: &[
                "More wishes mean more MCSs to list. The tempting short cut is the **linear approximation**: \
                 minimise total emissions, and forget the division.",
            ],
            pose: in_worker(approximation),
        },
    ],
    takeaway: "Division reduction wishes for a small numerator and a large denominator. It has more MCSs than the \
               approximation, but no optimal point can escape it.",
    watch: "Here the numerator and the denominator have rows of their own (**SPLIT**); the default, **MERGE**, \
            pools them. Look for a plant whose two opposite wishes are both listed.",
    settings: REDUCTION,
};

fn adding_a_plant(lab: &Lab) -> Result<Quiz, String> {
    let (start, mut choices) = (lab.plan(&["gas"])?, Vec::new());
    let before = lab.backdrop()?.label(&start, "gas");
    let mut after = before.clone();
    for plant in ["coal", "wind", "peat"] {
        let costs = lab.plan(&["gas", plant])?;
        let why =
            format!("The ratio goes from {} to {}.", describe_number(start[1]), describe_number(costs[1]));
        choices.push(Choice::new(format!("`{plant}`"), costs[1] < start[1]).because(why));
        after = after.label(&costs, format!("gas + {plant}")).drawing([Drawing::Line(start.clone(), costs)]);
    }
    let prompt = "Only `gas` is running: 10 emissions for 10 units. Each of these plants emits something. Which \
                  would lower the ratio if it ran too?";
    let explanation = "A plant that is cleaner than the present mix dilutes it, though total emissions rise. So a \
                       solution with a spare plant can be optimal, and the wishes “do not run it” are not enough.";
    Ok(Quiz::all_of(prompt, choices).explained(explanation).showing(before, after))
}

fn wishes_of_a_plant(lab: &Lab) -> Result<Quiz, String> {
    let step = lab.replay(REDUCTION)?.next().ok_or("the run has no step")?;
    let is_soft = |text: &str| groups(&step).flat_map(|group| &group.chips).any(|chip| chip.text == text);
    let wished = (is_soft("¬wind"), is_soft("wind"));
    let choices = [
        Choice::new("Only `¬wind`", wished == (true, false)),
        Choice::new("Only `wind`", wished == (false, true)),
        Choice::new("Both `¬wind` and `wind`", wished == (true, true)),
        Choice::new("Neither: they cancel out", wished == (false, false)),
    ];
    let rows = groups(&step).map(|group| {
        let literals: Vec<&str> = group.chips.iter().map(|chip| chip.text.as_str()).collect();
        vec![group.label.clone(), literals.join(", ")]
    });
    Ok(Quiz::one_of(
        "`wind` is in both the numerator and the denominator. Which soft literals does it get?",
        choices,
    )
    .explained(
        "The numerator wishes it off and the denominator wishes it on. One of the two is given up either \
             way, so neither choice is a subset of the other, and both get explored.",
    )
    .tabled(&["Wishes of", "Soft literals"], rows)
    .showing(lab.backdrop()?, lab.backdrop()?))
}

fn approximation(lab: &Lab) -> Result<Quiz, String> {
    let (front, mut rows, mut found) = (lab.front()?, Vec::new(), Vec::new());
    for (name, ratios) in [("Division reduction", "merge"), ("Linear approximation", "approximate")] {
        let mcses: Vec<_> =
            lab.mcses(&[("algorithm", "cld"), ("ratios", ratios)])?.map(|mcs| mcs.costs).collect();
        let hits = front.iter().filter(|point| mcses.contains(point)).count();
        rows.push(vec![name.into(), mcses.len().to_string(), format!("{hits} of {}", front.len())]);
        found.push((hits, mcses));
    }
    let (hits, mcses) = found.swap_remove(1);
    let choices = [
        Choice::new("All of them", hits == front.len()),
        Choice::new("Some, but not all", 0 < hits && hits < front.len()),
        Choice::new("None", hits == 0),
    ];
    let prompt = format!(
        "The true front has {} points. How many of them are MCSs of the linear approximation?",
        front.len()
    );
    let before = lab.backdrop()?.with("True front", Look::Front(0), front);
    Ok(Quiz::one_of(prompt, choices)
        .explained(
            "To the approximation a spare plant is pure waste, so it never aims for the mixes that clean plants \
             dilute. It may stumble on one, but it can prove nothing about the true front.",
        )
        .tabled(&["Method", "MCSs", "Points of the front"], rows)
        .showing(before.clone(), before.with("MCSs of the approximation", Look::Hollow, mcses)))
}
