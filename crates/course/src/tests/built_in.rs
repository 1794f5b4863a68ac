//! The lessons compute their answers, but their prose explains particular ones. A change to an algorithm
//! that changes an answer, or who wins, must not go unnoticed.

use super::{faults, file, folder};
use crate::Lesson;
use crate::prose::plain;
use crate::replay::Replay;
use crate::variant::{Cache, Shown, Variant, handout};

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
        assert_eq!((&handout.faults[..], handout.pages.len()), (&[][..], answers.len() + 1), "{name}");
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
        assert!(handout.pages[answers.len()].run.is_some(), "{name}");
    }
}

/// What each lesson claims in words, in terms of its own definitions. Who wins is tested in ticks, on several seeds.
const CLAIMS: &[(&str, &str)] = &[
    ("mcs", r#"asking.number < 15 and literals(asking.next, "satisfied") != literals(asking, "satisfied")"#),
    (
        "stratification",
        r#"median([share(mcses(run("scld", beta = 2, steering = "off", seed = seed), 5))
           - share(mcses(run("cld", steering = "off", seed = seed), 5)) for seed in range(11, 25)]) > 2"#,
    ),
    ("ratios", "count(reduced) == count(solutions) and hits(reduced) == count(front)"),
    ("ratios", "4 * count(approximate) < count(reduced)"),
    (
        "diversification",
        r#"median([unlike(early("path-mcs", "off", seed)) - unlike(early("sample-mcs", "off", seed))
           for seed in range(11, 19)]) > 0"#,
    ),
    (
        "diversification",
        "all([it[2] > rivals[1][2] and it[3] - it[2] > it[2] - rivals[1][2] for it in [rivals[2], rivals[3]]])",
    ),
    (
        "indicators",
        "hv(found + designs(`rope`), point(10, 99)) > hv(found + designs(`truss`), point(10, 99))",
    ),
    ("budget", r#"all([min(scores("scld", it)) > max(scores("nsga2", it)) for it in [100, 1]])"#),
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

/// About a second each, as a reader who follows the lesson's link to Compare will see it.
#[test]
fn with_more_work_at_a_tight_budget_nsga2_overtakes_only_the_unsteered_scld() {
    let text = text("budget")
        + r#"```let
long(algorithm, steering, seed) =
  run(algorithm, steering = steering, migration_budget = 1, seed = seed, ticks = 60000000).front
is_falling(fronts) = scaled_hv(fronts[1], flatten(fronts)) > scaled_hv(fronts[2], flatten(fronts))
  and scaled_hv(fronts[2], flatten(fronts)) > scaled_hv(fronts[3], flatten(fronts))
```"#;
    for seed in 1..=3 {
        let fronts = format!(
            r#"[long("scld", "on", {seed}), long("nsga2", "on", {seed}), long("scld", "off", {seed})]"#
        );
        assert_holds(&text, &format!("is_falling({fronts})"), &Cache::default());
    }
}

#[test]
fn every_closing_run_has_steps_within_its_listing() {
    for (name, answers) in ANSWERS {
        let (text, cache) = (text(name), Cache::default());
        let lesson = Lesson::read(&text).unwrap();
        let variant = Variant::draw(&lesson, "", &cache).unwrap();
        let settings = variant.page(answers.len(), Shown::Question).unwrap().run.unwrap();
        let lines = paretoscope_solver::trace::listing(settings.algorithm).len();
        let steps: Vec<_> =
            Replay::new(&variant.lab.problem, &settings, 5_000_000).unwrap().take(6).collect();
        assert!(steps.len() == 6 && steps.iter().all(|step| step.line < lines), "{name}");
    }
}

#[test]
fn the_templates_have_no_fault() {
    for name in ["lesson", "homework"] {
        assert_eq!(faults(&file(&format!("www/on-demand/{name}.md"))), [""; 0]);
    }
}
