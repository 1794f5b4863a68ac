//! Functions that run an algorithm, and look into its steps.

use super::{Call, Function, Outcome, Value};
use crate::expression::Moment;
use crate::lab::{MOST_STEPS, RunPlan, chips, shows_all};
use crate::prose::Node;
use paretoscope_solver::format::link::Link;
use paretoscope_solver::format::plan::{Plan, Variant};
use paretoscope_solver::format::{Source, limits, quote};
use paretoscope_solver::settings::Settings;
use paretoscope_solver::trace::listing;
use paretoscope_solver::trace::{Chip, ChipState, Mark, Milestone, Panel, Role};

/// About a sixth of a second.
const DEFAULT_TICKS: u64 = 10_000_000;
const MOST_TICKS: u64 = 100_000_000;
/// As many as Compare has colours for.
const MOST_COMPARED: usize = 8;
const MOST_SEEDS: u64 = 100;

pub const FUNCTIONS: &[Function] = &[
    ("run", 1, 1, run),
    ("front", 0, 1, front),
    ("mcses", 0, 2, mcses),
    ("is_complete", 1, 1, |call| call.lab()?.finding(call.work, call[0].run()?, "complete")),
    ("gap", 1, 1, |call| call.lab()?.finding(call.work, call[0].run()?, "gap")),
    ("stat", 2, 2, |call| call.lab()?.finding(call.work, call[0].run()?, call[1].text()?)),
    ("compare", 2, 2, compare),
    ("experiment", 6, 6, experiment),
    ("steps", 1, 2, |call| call.lab()?.steps(call.work, call[0].run()?, most(call, MOST_STEPS)?)),
    ("next", 1, 1, |call| call.lab()?.next_step(call.work, call[0].step()?)),
    ("number", 1, 1, |call| Ok(Value::from_count(call[0].step()?.number))),
    ("line", 1, 1, |call| {
        let Moment { run, step, .. } = call[0].step()?;
        Value::from_text(listing(run.settings.algorithm).get(step.line).map_or("", |line| line.trim()))
    }),
    ("milestone", 1, 1, |call| {
        Value::from_text(match call[0].step()?.step.milestone {
            Some(Milestone::Mcs) => "mcs",
            Some(Milestone::Core) => "core",
            Some(Milestone::Point) => "point",
            None => "",
        })
    }),
    ("lower_bound", 1, 1, |call| {
        let bound = call[0].step()?.lower_bound.ok_or("the run has no lower bound at this step")?;
        call.lab()?.cost_point(vec![bound])
    }),
    ("marked", 1, 2, marked),
    ("box", 1, 1, |call| {
        let lab = call.lab()?;
        let corners = call[0].step()?.step.marks.iter().find_map(|mark| match mark {
            Mark::Bounds { lower, upper } => Some([lower, upper]),
            _ => None,
        });
        Value::collect(corners.into_iter().flatten().map(|costs| lab.cost_point(costs.clone())))
    }),
    ("literals", 1, 2, |call| Ok(Value::from_literals(chips_in(call)?.iter().map(|chip| chip.text.clone())))),
    ("weights", 1, 2, |call| weights(chips_in(call)?)),
    ("strata", 1, 1, strata),
    ("listed", 2, 2, |call| {
        let wanted = call[1].text()?;
        let items = call[0].step()?.step.panels.iter().flat_map(|panel| match panel {
            Panel::List { title, items, .. } if title == wanted => &items[..],
            _ => &[],
        });
        Value::collect(items.map(|item| Value::from_text(item)))
    }),
];

fn run(call: &Call<'_>) -> Outcome {
    let (mut pairs, mut ticks) = (vec![("algorithm", call[0].text()?.to_owned())], DEFAULT_TICKS);
    for (key, value) in call.settings {
        match *key {
            "ticks" => {
                let given = u64::try_from(value.whole()?).ok().filter(|it| (1..=MOST_TICKS).contains(it));
                ticks = given.ok_or(format!("`ticks` must be from 1 to {MOST_TICKS}"))?;
            }
            "time_limit" | "threads" => {
                return Err("a lesson's runs have one thread, and end by `ticks`".into());
            }
            _ => {
                let text = value.each().iter().map(Value::written).collect::<Vec<_>>().join(",");
                pairs.push((key, text));
            }
        }
    }
    call.work.charge(2000)?;
    let settings = call.work.dialect.settings(&pairs).map_err(|(_, error)| error.to_string())?;
    Ok(Value::Run(RunPlan { settings, ticks }.into()))
}

fn front(call: &Call<'_>) -> Outcome {
    let lab = call.lab()?;
    match call.optional(0) {
        None => lab.front(call.work),
        Some(Value::Step(moment)) => {
            Value::collect(moment.front.iter().map(|costs| lab.cost_point(costs.clone())))
        }
        Some(run) => lab.finding(call.work, run.run()?, "front"),
    }
}

/// The second argument, which says how many are wanted.
fn most(call: &Call<'_>, limit: usize) -> Result<usize, String> {
    let given = call.optional(1).map_or(Ok(limit as i64), Value::whole)?;
    usize::try_from(given).ok().filter(|&given| given <= limit).ok_or(format!("it gives 0 to {limit}"))
}

fn mcses(call: &Call<'_>) -> Outcome {
    match call.optional(0) {
        None => call.lab()?.mcses(call.work),
        Some(run) => call.lab()?.mcses_of_run(call.work, run.run()?, most(call, MOST_STEPS)?),
    }
}

fn variants(runs: &Value) -> Result<Vec<Variant>, String> {
    if runs.each().len() > MOST_COMPARED {
        return Err(limits::exceeded("runs", MOST_COMPARED));
    }
    runs.each().iter().map(|run| Ok(Variant::new(run.run()?.settings.clone()))).collect()
}

/// The link, with the first argument as its text.
fn link_to(call: &Call<'_>, link: &Link) -> Outcome {
    let address = format!("#{}", link.encode().map_err(|error| error.to_string())?);
    let size = address.len() / 8;
    Ok(Value::Markup(Node::Link(address, Node::of_marked(call[0].text()?)).into(), size))
}

/// A link that sets the runs up in Compare.
fn compare(call: &Call<'_>) -> Outcome {
    let (lab, comparison) = (call.lab()?, variants(&call[1])?);
    call.work.charge(1_000_000 + 50 * lab.weight)?;
    let migration_budget = comparison.first().ok_or("the list is empty")?.settings.migration_budget;
    let settings = Settings { migration_budget, ..Settings::default() };
    link_to(call, &Link { instance: Some(lab.source.clone()), settings, comparison, ..Link::default() })
}

/// A link that opens the plan of an experiment: recipes, runs, a number of seeds, a time limit and budgets.
fn experiment(call: &Call<'_>) -> Outcome {
    call.work.charge(1_000_000 + 10_000 * call[1].each().len() as u64)?;
    let source = |recipe: &Value| recipe.text()?.parse().map(Source::Recipe);
    let seeds = u64::try_from(call[3].whole()?).ok().filter(|seeds| (1..=MOST_SEEDS).contains(seeds));
    let plan = Plan {
        instances: call[1].each().iter().map(source).collect::<Result<_, String>>()?,
        variants: variants(&call[2])?,
        seeds: (1..=seeds.ok_or(format!("it takes 1 to {MOST_SEEDS} seeds"))?).collect(),
        time_limits: vec![call[4].number()?],
        migration_budgets: call[5].numbers()?,
    };
    link_to(call, &Link { experiment: Some(plan), ..Link::default() })
}

/// Looks up the second argument, if there is one.
fn named<T: Copy>(call: &Call<'_>, names: &[(&str, T)]) -> Result<Option<T>, String> {
    let Some(wanted) = call.optional(1).map(Value::text).transpose()? else { return Ok(None) };
    let all = || names.iter().map(|it| it.0).collect::<Vec<_>>().join(", ");
    let found = names.iter().find(|it| it.0 == wanted).map(|it| Some(it.1));
    found.ok_or_else(|| format!("{} is not one of {}", quote(wanted), all()))
}

fn marked(call: &Call<'_>) -> Outcome {
    use Role::*;
    let roles = [
        ("found", Found),
        ("dominated", Dominated),
        ("chosen", Chosen),
        ("support", Support),
        ("probe", DominatedPoint),
    ];
    let (lab, wanted) = (call.lab()?, named(call, &roles)?);
    Value::collect(call[0].step()?.step.marks.iter().filter_map(|mark| match mark {
        Mark::Point { costs, role } if wanted.is_none_or(|it| it == *role) => {
            Some(lab.cost_point(costs.clone()))
        }
        _ => None,
    }))
}

fn chips_in<'a>(call: &'a Call<'_>) -> Result<Vec<&'a Chip>, String> {
    use ChipState::*;
    let states = [
        ("open", Open),
        ("satisfied", Satisfied),
        ("corrected", Corrected),
        ("core", InCore),
        ("relaxed", Relaxed),
    ];
    let wanted = named(call, &states)?;
    call.work.charge(2000)?;
    shows_all(&call[0].step()?.step)?;
    Ok(chips(&call[0].step()?.step).filter(|chip| wanted.is_none_or(|it| it == chip.state)).collect())
}

fn weights<'a>(chips: impl IntoIterator<Item = &'a Chip>) -> Outcome {
    Value::collect(
        chips.into_iter().filter_map(|chip| chip.weight.as_ref()?.parse().ok()).map(Value::from_number),
    )
}

fn strata(call: &Call<'_>) -> Outcome {
    shows_all(&call[0].step()?.step)?;
    let groups = call[0].step()?.step.panels.iter().flat_map(|panel| match panel {
        Panel::Chips { groups, .. } | Panel::Strata { groups, .. } => &groups[..],
        _ => &[],
    });
    Value::collect(groups.map(|group| {
        let literals = Value::from_literals(group.chips.iter().map(|chip| chip.text.clone()));
        Value::collect([Value::from_text(&group.label), Ok(literals), weights(&group.chips)])
    }))
}
