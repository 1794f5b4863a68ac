//! The lessons compute their answers, but their prose explains particular ones. A change to an algorithm
//! that changes an answer, or who wins, must not go unnoticed.

use super::{faults, file, folder};
use crate::Lesson;
use crate::prose::{Node, plain};
use crate::replay::Replay;
use crate::variant::{Cache, Shown, Variant, handout};
use paretoscope_solver::format::link::Link;

/// Links name a lesson and the number of a page, so neither may change.
const ANSWERS: &[(&str, &[&str])] = &[
    (
        "dominance",
        &[
            "rideshare (30, 7); express (60, 4)",
            "coach (20, 9); rideshare (30, 7); express (60, 4); flight (120, 3)",
        ],
    ),
    ("mcs", &["{¬hill, ¬tower}; {¬church, ¬silo, ¬mill}", "{¬church, ¬mill}; {¬hill, ¬silo}", "yes"]),
    (
        "cover",
        &[
            "0",
            "(3, 9); {¬church, ¬silo} (7, 7); {¬hill, ¬church} (8, 6); {¬hill, ¬tower} (9, 3)",
            "hill + tower; hill + tower + mill",
        ],
    ),
    ("stratification", &["5", "Those of SCLD"]),
    ("ratios", &["wind", "Both ¬wind and wind", "Some, but not all"]),
    ("vmc", &["18", "Two", "786", "one for each placement"]),
    ("diversification", &["About half", "16", "With paths"]),
    ("indicators", &["48", "truss (3, 5)", "B: two points"]),
    ("budget", &["SCLD", "SCLD"]),
    (
        "pareto-constraint",
        &[
            "boat: best corner (16, 19); Hired drone, boat and tram",
            "Cut a slice",
            "Relax bike and drone; Relax drone, boat and tram",
        ],
    ),
    ("wpm1", &["keynote; panel", "5", "9"]),
    (
        "bound-mcs",
        &[
            "26",
            "(84, 94); (97, 84)",
            "true front’s 26; Each point of the true front has one of them within 20%",
        ],
    ),
    ("smart", &["The smart one", "The smart one"]),
    ("experiments", &[]),
];

fn text(name: &str) -> String {
    let path = folder("www/lessons").into_iter().find(|file| file[3..] == format!("{name}.md")).unwrap();
    file(&format!("www/lessons/{path}"))
}

#[test]
fn the_solver_gives_the_answers_that_the_prose_explains() {
    assert_eq!(folder("www/lessons").len(), ANSWERS.len());
    for (name, answers) in ANSWERS {
        let cache = Cache::default();
        let handout = handout(&text(name), "", true, &cache);
        for (_, claim) in CLAIMS.iter().filter(|claim| claim.0 == *name) {
            assert_holds(&text(name), claim, &cache);
        }
        let questions = handout.pages.iter().filter(|page| page.quiz.is_some()).count();
        assert_eq!((&handout.faults[..], questions), (&[][..], answers.len()), "{name}");
        for (page, expected) in handout.pages.iter().zip(*answers) {
            let reveal = page.reveal.as_ref().unwrap();
            let answer = plain(&reveal.answer).replace('\u{a0}', " ");
            let is_number = expected.parse::<f64>().is_ok();
            assert!(
                if is_number { answer == *expected } else { answer.contains(expected) },
                "{name}: {answer}"
            );
            assert!(
                !format!("{:?}", (&page.text, reveal)).contains(['`', '*']),
                "{name}: a mark is left open"
            );
            assert!(!reveal.explanation.is_empty(), "{name}: {}", page.heading);
        }
        assert!(handout.pages.last().unwrap().run.is_some(), "{name}");
    }
}

/// What each lesson claims in words, in terms of its own definitions. Who wins is tested in ticks, on several seeds.
const CLAIMS: &[(&str, &str)] = &[
    ("mcs", r#"asking.number < 15 and literals(asking.next, "satisfied") != literals(asking, "satisfied")"#),
    (
        "stratification",
        r#"median([share(mcses(run("scld", beta = 2, seed = seed), 5))
           - share(mcses(run("cld", seed = seed), 5)) for seed in range(11, 25)]) > 2"#,
    ),
    ("stratification", "count(layers) == 6"),
    ("vmc", "thrifty[3] > 0 and thrifty[1] < start[1]"),
    ("ratios", "count(reduced) == count(solutions) and hits(reduced) == count(front)"),
    ("ratios", "4 * count(approximate) < count(reduced)"),
    (
        "diversification",
        r#"median([unlike(early("path-mcs", seed)) - unlike(early("sample-mcs", seed))
           for seed in range(11, 19)]) > 0"#,
    ),
    ("diversification", "all([it[2] > rivals[1][2] for it in [rivals[2], rivals[3]]])"),
    (
        "indicators",
        "hv(found + designs(`rope`), point(10, 99)) > hv(found + designs(`truss`), point(10, 99))",
    ),
    ("budget", r#"all([min(scores("scld", it)) > max(scores("nsga2", it)) for it in [100, 1]])"#),
    (
        "budget",
        r#"all([2 * min([it[3] for it in entrant("scld", 100, seed).front])
           < min([it[3] for it in entrant("nsga2", 100, seed).front]) for seed in seeds])"#,
    ),
    ("wpm1", "last(bounds) == first(front) and count(cores) > 1"),
    (
        "bound-mcs",
        "all([error(within(it).front) <= within(it).gap and within(it).gap <= it for it in [50, 20, 5, 0]])",
    ),
    ("smart", "all([min(scores(true, it)) > max(scores(false, it)) for it in [100, 1]])"),
];

fn assert_holds(text: &str, condition: &str, cache: &Cache) {
    let text = format!("{text}\n## Test\n```plot\n```\n{{{{{condition}}}}}");
    let lesson = Lesson::read(&text).unwrap();
    let page = Variant::draw(&lesson, "", cache).unwrap().page(lesson.pages.len() - 1, Shown::Question);
    assert_eq!(page.map(|page| plain(&page.text)).as_deref(), Ok("yes"), "{condition}");
}

#[test]
fn each_figure_of_the_papers_has_a_plan_of_a_few_minutes() {
    fn addresses(node: &Node) -> Vec<&str> {
        match node {
            Node::Link(address, _) => vec![address],
            Node::Element(_, children) => children.iter().flat_map(addresses).collect(),
            _ => Vec::new(),
        }
    }
    let handout = handout(&text("experiments"), "", true, &Cache::default());
    let links = handout.pages.iter().flat_map(|page| &page.text).flat_map(addresses);
    let plans: Vec<_> = links.filter_map(|address| Link::decode(address).ok()?.experiment).collect();
    assert_eq!(plans.len(), 9);
    for jobs in plans.iter().map(|plan| plan.jobs(|_| true)) {
        let seconds: f64 = jobs.iter().filter_map(|job| job.settings.time_limit).sum();
        assert!((80.0..=150.0).contains(&seconds) && jobs.iter().all(|job| !job.settings.is_steered()));
    }
}

#[test]
fn a_lesson_of_format_1_keeps_its_steering_and_its_dollars() {
    let page = |start: &str, prose: &str| -> Result<_, u32> {
        let text = format!(
            "{start}# T\n```recipe\nknapsack items=4\n```\n## P\n{prose}\n```run\nalgorithm: scld\n```"
        );
        let mut handout = handout(&text, "", true, &Cache::default());
        let page = handout.pages.pop().ok_or_else(|| handout.faults[0].line)?;
        Ok((page.run.unwrap().name(), plain(&page.text), format!("{:?}", page.text).contains("Math")))
    };
    let (prose, second) = (r#"{{run("cld")}} $x$"#, "---\nformat: 2\n---\n");
    assert_eq!(page("", prose), Ok(("scld (guided)".into(), "cld (guided) $x$".into(), false)));
    assert_eq!(page(second, prose), Ok(("scld".into(), "cld $x$".into(), true)));
    assert_eq!(page(second, "Fine.\n\n$\\frac{1}$"), Err(11));
}

#[test]
fn every_closing_run_has_steps_within_its_listing() {
    for (name, _) in ANSWERS {
        let (text, cache) = (text(name), Cache::default());
        let lesson = Lesson::read(&text).unwrap();
        let variant = Variant::draw(&lesson, "", &cache).unwrap();
        let settings = variant.page(lesson.page_count() - 1, Shown::Question).unwrap().run.unwrap();
        let lines = paretoscope_solver::trace::listing(settings.algorithm).len();
        let steps: Vec<_> =
            Replay::new(&variant.lab.problem, &settings, 20_000_000).unwrap().take(6).collect();
        assert!(steps.len() == 6 && steps.iter().all(|step| step.line < lines), "{name}");
    }
}

#[test]
fn the_templates_have_no_fault() {
    for name in ["lesson", "homework"] {
        assert_eq!(faults(&file(&format!("www/on-demand/{name}.md"))), [""; 0]);
    }
}
