//! Hypervolume as an area, and IGD as distances.

use crate::front::{hypervolume, igd};
use crate::lesson::lab::Lab;
use crate::lesson::quiz::{Choice, Costs, Drawing, Exhibit, Look, Quiz, tuple};
use crate::lesson::{Lesson, Page, in_worker};

const REFERENCE: [f64; 2] = [10.0, 10.0];
const FOUND: &[&str] = &["plank", "arch"];

pub const LESSON: Lesson = Lesson {
    name: "indicators",
    title: "Measuring a front: HV and IGD",
    summary: "One is an area, and the other a distance.",
    instance: super::instance!("bridges.opb"),
    pages: &[
        Page {
            heading: "An area: hypervolume",
            paragraphs: &[
                "A run that stops early has only part of the front, or points that fall short of it. To compare \
                 runs we need one number for a whole set.",
                "Pick a **reference point** that is worse than every solution. The **hypervolume** (**HV**) is \
                 the area that the set dominates, up to that point. With three objectives it is a volume. Higher \
                 is better.",
            ],
            pose: in_worker(area),
        },
        Page {
            heading: "What is one more point worth?",
            paragraphs: &[
                "A new point adds only the area that nothing dominated before: its **contribution**. A dominated \
                 point adds none.",
            ],
            pose: in_worker(best_addition),
        },
        Page {
            heading: "A distance: IGD",
            paragraphs: &[
                "The second measure needs a **reference front**: the true one, or the best that is known. From \
                 each of its points, measure the distance to the nearest point of our set. The mean is the \
                 **inverted generational distance** (**IGD**). Lower is better.",
                "It is measured from the reference front to the set, and not the other way round.",
            ],
            pose: in_worker(distances),
        },
    ],
    takeaway: "HV is the area dominated, and depends on the reference point. IGD is the mean distance from a \
               reference front, and is only as good as that front. Elsewhere on this site both use axes scaled \
               to the same range, so that no unit counts more than another.",
    watch: "Use “Next point”, and see the shaded area grow with each one. In the Solve view, both measures are \
            drawn as curves over time.",
    settings: &[("algorithm", "epsilon")],
};

fn designs(lab: &Lab, names: &[&str]) -> Result<Vec<Costs>, String> {
    names.iter().map(|name| lab.plan(&[name])).collect()
}

fn shaded(lab: &Lab) -> Result<Exhibit, String> {
    let exhibit = Exhibit::default().with("Found so far", Look::Front(0), designs(lab, FOUND)?);
    Ok(exhibit.drawing([Drawing::ReferencePoint(REFERENCE.into())]))
}

fn area(lab: &Lab) -> Result<Quiz, String> {
    let found = designs(lab, FOUND)?;
    let boxes: Vec<f64> = found.iter().map(|point| hypervolume(&[point], &REFERENCE)).collect();
    let (sum, volume) = (boxes[0] + boxes[1], hypervolume(&found, &REFERENCE));
    let prompt = format!(
        "A run has found {} and {}. What is their hypervolume up to {}?",
        tuple(&found[0]),
        tuple(&found[1]),
        tuple(&REFERENCE)
    );
    let before = found.iter().fold(shaded(lab)?, |exhibit, point| exhibit.label(point, tuple(point)));
    let after =
        before.clone().drawing(found.iter().map(|point| Drawing::Box(point.clone(), REFERENCE.into())));
    Ok(Quiz::number(prompt, &[sum - volume, boxes[0], sum], volume)
        .explained(format!(
            "Each point dominates a rectangle, of {} and of {}. They overlap in {}, which counts only once, \
             leaving {volume}.",
            boxes[0],
            boxes[1],
            sum - volume
        ))
        .showing(before, after))
}

fn best_addition(lab: &Lab) -> Result<Quiz, String> {
    let (found, names) = (designs(lab, FOUND)?, ["rope", "truss", "cable", "swing"]);
    let candidates = designs(lab, &names)?;
    let gain = |point: &Costs| {
        hypervolume(&[&found[0], &found[1], point], &REFERENCE) - hypervolume(&found, &REFERENCE)
    };
    let most = candidates.iter().map(gain).fold(0.0, f64::max);
    let (mut before, mut choices, mut boxes) = (shaded(lab)?, Vec::new(), Vec::new());
    for (name, point) in names.iter().zip(&candidates) {
        let choice = Choice::new(format!("`{name}` {}", tuple(point)), gain(point) == most);
        choices.push(choice.because(format!("It adds {}.", gain(point))));
        before = before.label(point, *name);
        let edge = |axis: usize| {
            let beyond = found.iter().filter(|other| other[1 - axis] <= point[1 - axis]);
            beyond.map(|other| other[axis]).fold(REFERENCE[axis], f64::min)
        };
        boxes.extend((gain(point) > 0.0).then(|| Drawing::Box(point.clone(), vec![edge(0), edge(1)])));
    }
    Ok(Quiz::one_of("Which one design would raise the hypervolume most?", choices)
        .explained(
            "Each box is what one design would add. What a point at the end of the front adds depends on the \
             reference point: move that far up, and `rope` would win. So always report it.",
        )
        .showing(before.clone(), before.drawing(boxes)))
}

fn distances(lab: &Lab) -> Result<Quiz, String> {
    let front = lab.front()?;
    let sets = [("A", designs(lab, &["rope", "plank"])?), ("B", designs(lab, &["truss", "swing"])?)];
    let scores = sets.each_ref().map(|(_, set)| igd(set, &front).unwrap_or(f64::INFINITY));
    let describe = |index: usize, text: &str| {
        let choice = Choice::new(text, scores[index] < scores[1 - index]);
        choice.because(format!("Its IGD is {:.2}.", scores[index]))
    };
    let choices = [
        describe(0, "A: two points, both optimal, at one end"),
        describe(1, "B: two points far apart, one of them not optimal"),
        Choice::new("They are equal", scores[0] == scores[1]),
    ];
    let reference = Exhibit::default().with("True front", Look::Hollow, front.clone());
    let before = sets.iter().enumerate().fold(reference, |exhibit, (colour, (name, set))| {
        exhibit.with(&format!("Set {name}"), Look::Points(colour), set.clone())
    });
    let distance = |a: &Costs, b: &Costs| igd(&[a], &[b]).unwrap_or(f64::INFINITY);
    let (mut rows, mut lines) = (Vec::new(), Vec::new());
    for target in &front {
        let mut row = vec![tuple(target)];
        for (colour, (_, set)) in sets.iter().enumerate() {
            let nearest = set.iter().min_by(|a, b| distance(a, target).total_cmp(&distance(b, target)));
            let nearest = nearest.ok_or("a set is empty")?;
            row.push(format!("{:.2}", distance(nearest, target)));
            lines.push(Drawing::Distance(target.clone(), nearest.clone(), colour));
        }
        rows.push(row);
    }
    Ok(Quiz::one_of("Which set has the lower, and so better, IGD?", choices)
        .explained(
            "Each line runs from a point of the true front to the nearest point of a set. A pays dearly for the \
             far end that it never reached: IGD rewards spread as well as closeness. It is 0 only when the whole \
             front is found.",
        )
        .tabled(&["From", "To set A", "To set B"], rows)
        .showing(before.clone(), before.drawing(lines)))
}
