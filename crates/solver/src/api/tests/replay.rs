//! A student who answers at random, held to brute force.

use crate::Problem;
use crate::api::replay::{Script, next_step};
use crate::format::link;
use crate::front::Status;
use crate::model::{Assignment, Instance, Solution};
use crate::random::Random;
use crate::run::Ledger;
use crate::settings::Algorithm::{self, *};
use crate::settings::Settings;
use crate::testing::*;
use crate::trace::Mark;
use crate::trace::Question;
use crate::trace::{Choices, Form, Milestone, Step};

const PICNIC: &str = include_str!("../../../../../www/examples/picnic.opb");

fn script(algorithm: Algorithm, choices: &str) -> Script {
    Script { settings: Settings { algorithm, ..Settings::default() }, choices: choices.parse().unwrap() }
}

fn finish(problem: &Problem, script: &Script) -> (Vec<Step>, Ledger) {
    let (mut run, mut ledger) =
        (script.clone().start(problem).unwrap(), Ledger::new(problem.instance().objectives(), 1));
    let steps = std::iter::from_fn(|| next_step(&mut run, u64::MAX)).collect();
    ledger.record(&run.take_update());
    (steps, ledger)
}

fn fault(problem: &Problem, script: &Script, step: u64, values: &[u32]) -> Option<String> {
    let mut script = script.clone();
    script.choices.made.insert(step, values.to_vec());
    script.consult(problem, step).unwrap().unwrap().exchange.fault
}

fn all_answers(question: &Question) -> Vec<Vec<u32>> {
    let options = if let Form::Placement(servers) = question.form { servers } else { 2 };
    let places = 0..question.names.len() as u32;
    let digits = |number: u32| places.clone().map(|place| number / options.pow(place) % options).collect();
    (0..options.pow(places.end)).map(digits).collect()
}

fn costs(instance: &Instance, values: &[u32]) -> Vec<f64> {
    let solution = match instance {
        Instance::Tsp(_) => unreachable!(),
        Instance::Vmc(_) => Solution::Placement(values.to_vec()),
        Instance::Formula(formula) => {
            let mut assignment = Assignment::new(formula.variables());
            formula.named().zip(values).for_each(|((var, _), &value)| assignment.set(var.lit(value == 1)));
            Solution::Assignment(assignment)
        }
    };
    instance.check(solution).expect("an accepted model is a solution").approximate_costs()
}

/// Tries every answer to the first questions and goes on from a right one. Returns how many there were.
fn play(instance: Instance, algorithm: Algorithm, random: &mut Random) -> usize {
    let (problem, mut script, mut models) = (Problem::from(instance), script(algorithm, ""), Vec::new());
    script.settings.migration_budget = 30.0;
    let problem = problem.with_migration_budget(30.0);
    for step in 0..14 {
        let Some(asked) = script.clone().consult(&problem, step).unwrap() else { continue };
        let mut question = asked.exchange.question;
        if question.form == Form::Order {
            random.shuffle(&mut question.values);
            script.choices.made.insert(step, question.values);
            continue;
        }
        let mut right = all_answers(&question);
        right.retain(|values| match fault(&problem, &script, step, values) {
            Some(reason) if reason.contains("the algorithm has added") => {
                panic!("{algorithm:?} hides a demand: {question:?}")
            }
            reason => reason.is_none(),
        });
        assert_eq!(
            fault(&problem, &script, step, &[]).is_none(),
            right.is_empty(),
            "{algorithm:?}: {question:?}"
        );
        let choice = right.get(random.below(right.len().max(1))).cloned().unwrap_or_default();
        models.extend((!choice.is_empty()).then(|| (step as usize, costs(problem.instance(), &choice))));
        script.choices.made.insert(step, choice);
    }
    let (steps, ledger) = finish(&problem, &script);
    for (step, expected) in models {
        let is_it = |mark: &Mark| matches!(mark, Mark::Point { costs, .. } if *costs == expected);
        assert!(
            steps[step].is_chosen && steps[step].marks.iter().any(is_it),
            "{algorithm:?}: {:?}",
            steps[step]
        );
    }
    assert!(matches!(ledger.status(), Status::Complete | Status::Infeasible), "{algorithm:?}");
    assert_eq!(
        ledger.front().iter().map(|point| point.costs.clone()).collect::<Vec<_>>(),
        true_front(problem.instance())
    );
    script.choices.made.len()
}

#[test]
fn whatever_right_answers_a_student_gives_the_front_is_proven() {
    for algorithm in [Cld, Scld, SampleMcs, PathMcs, BoundMcs, CoreGuided, Epsilon, PMinimal, Wpm1] {
        let mut questions = 0;
        for mut random in (0..12).map(Random::new) {
            let formula =
                random_formula(&mut random, Shape::linear(4, if algorithm == Wpm1 { 1 } else { 2 }));
            questions += play(Instance::Formula(formula), algorithm, &mut random);
        }
        assert!(questions > 20, "{algorithm:?} asks {questions} questions");
    }
}

#[test]
fn a_wrong_answer_gets_its_reason() {
    let (problem, script) = (Problem::read(PICNIC).unwrap(), script(PMinimal, "0:1.1.0.0.0.0.0.1.0"));
    let reason = |step, values: &[u32]| fault(&problem, &script, step, values).unwrap();
    assert!(reason(0, &[1, 0, 0, 0, 0, 0, 0, 1, 0]).ends_with("≥ 2000, but the sum is 1450."));
    assert_eq!(reason(0, &[1, 1, 0, 1, 0, 0, 0, 0, 0]), "That breaks a constraint. Line 12: water ∨ juice.");
    assert!(reason(0, &[]).starts_with("There is one: make only "));
    assert_eq!(reason(1, &[1; 9]), "That gives up what this call has to keep: Price ≤ 12.");
    assert_eq!(
        reason(1, &[1, 1, 0, 0, 0, 0, 0, 1, 0]),
        "That breaks a blocking clause: Price ≤ 11 ∨ Weight ≤ 1349."
    );
}

#[test]
fn choices_that_do_not_fit_are_not_acted_on() {
    let problem = Problem::read(PICNIC).unwrap();
    for algorithm in [Cld, Scld, PMinimal] {
        let (steps, ledger) =
            finish(&problem, &script(algorithm, "0:no 1:7.7 2:0.0.0.0.0.0.0.0.0 3:4000000000 900:1"));
        assert!(steps.iter().all(|step| !step.is_chosen));
        assert_eq!(ledger.front().len(), true_front(problem.instance()).len());
    }
    assert!(["x", "1:", "1:2.", "-1:no", "play:1"].iter().all(|text| text.parse::<Choices>().is_err()));
}

#[test]
fn an_outline_is_the_run_with_its_choices() {
    let (problem, script) = (Problem::read(PICNIC).unwrap(), script(PMinimal, "0:1.1.1.1.1.1.1.1.1"));
    let (steps, outline) = (finish(&problem, &script).0, script.outline(&problem).unwrap());
    assert_eq!(outline.last, steps.len() as u64 + 1);
    assert!(
        outline.milestones.iter().all(|&(number, kind)| steps[number as usize - 1].milestone == Some(kind))
    );
}

#[test]
fn an_outline_is_of_a_whole_run_only() {
    let problem = Problem::read(PICNIC).unwrap();
    assert_eq!(script(Nsga2, "").outline(&problem), None);
}

#[test]
fn the_choices_of_the_frozen_link_keep_their_meaning() {
    let link = link::Link::decode(include_str!("../../../../../tests/fixtures/format-2/link.txt")).unwrap();
    let (problem, text) =
        (Problem::from(link.instance.unwrap().read().unwrap()), &link.parts[&link::Part::StepChoices]);
    let script = Script { settings: link.settings, choices: text.parse().unwrap() };
    assert_eq!(&script.choices.to_string(), text);
    let step = &finish(&problem, &script).0[1];
    assert!(step.is_chosen && step.sentence.contains("Price = 10, Joy = 11"), "{}", step.sentence);
}

#[test]
fn a_student_places_vms_in_the_oracle_s_stead() {
    let mut questions = 0;
    for (mut random, algorithm) in (0..8).map(Random::new).zip([Cld, Scld].into_iter().cycle()) {
        questions += play(Instance::Vmc(random_vmc(&mut random, 2, 3)), algorithm, &mut random);
    }
    assert!(questions > 12);
}

#[test]
fn the_order_of_strata_decides_the_mcs() {
    let problem = Problem::read(PICNIC).unwrap();
    let outcome = |order: &str| {
        let script = script(Scld, order);
        let outcome = script.clone().consult(&problem, 1).unwrap().unwrap().outcome.unwrap();
        let first =
            finish(&problem, &script).0.into_iter().find(|step| step.milestone == Some(Milestone::Mcs));
        assert_eq!(first.unwrap().sentence, outcome);
        outcome
    };
    assert_ne!(outcome("1:0.1"), outcome("1:1.0"));
}

#[test]
fn a_placement_is_told_in_words_and_shown_as_servers() {
    let mut run = script(Scld, "")
        .start(&Problem::generate("vmc servers=3 load=50 placed=100 seed=1").unwrap())
        .unwrap();
    let steps: Vec<Step> = std::iter::from_fn(|| next_step(&mut run, u64::MAX)).take(100).collect();
    assert!(steps.iter().any(|step| step.sentence.contains(" stays on server ")));
    assert!(steps.iter().all(|step| !step.sentence.contains('_')));
    assert!(steps[2..].iter().all(|step| matches!(step.panels[0], crate::trace::Panel::Servers { .. })));
}
