//! Reading a problem, and all that is made from one.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use paretoscope_solver::format::link::Link;
use paretoscope_solver::format::{self, Source, printable};
use paretoscope_solver::front::non_dominated_places;
use paretoscope_solver::generate::Recipe;
use paretoscope_solver::model::{Instance, Solution};
use paretoscope_solver::oracle::Oracle;
use paretoscope_solver::settings::{SPECS, Settings};
use paretoscope_solver::{Archive, ErrorKind, Problem, Progress, Run};
use serde::Deserialize;
use serde_json::json;

use super::{Failure, Kind, Reply, Watch, front, plain, table};

/// Settings by their keys, as text.
type Pairs = BTreeMap<String, String>;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RootRequest {
    /// The version, and the key of every setting.
    About(()),
    /// With the file's name, and the settings that reading takes.
    Read(String, Pairs),
    Generate(String),
    /// The non-dominated rows of a table's file, with the columns to minimise and those to maximise.
    NondominatedRows(Vec<String>, Vec<String>),
    /// The places of the non-dominated ones among minimised points.
    NondominatedPlaces(Vec<Vec<f64>>),
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Request {
    Text(()),
    Warnings(()),
    Fleet(()),
    WithMigrationBudget(f64),
    IdleSettings(Pairs),
    /// With the seconds that are spent already.
    Solve(Pairs, f64),
    ReadResult(()),
    Check(Solution),
    /// With the page's address, and a note.
    Link(String, String, Pairs),
    Oracle(()),
    Archive(()),
}

pub fn make(request: RootRequest, data: &[u8]) -> Reply {
    let source = match request {
        RootRequest::About(()) => {
            return plain((env!("CARGO_PKG_VERSION"), SPECS.iter().map(|spec| spec.key).collect::<Vec<_>>()));
        }
        RootRequest::NondominatedRows(minimise, maximise) => return table::rows(data, &minimise, &maximise),
        RootRequest::NondominatedPlaces(points) => return plain(non_dominated_places(&points)),
        RootRequest::Read(name, pairs) => Source::of_file(&printable(&name, 60), &format::decode(data)?)
            .on_grid(Settings::from_pairs(pairs)?.grid),
        RootRequest::Generate(recipe) => {
            Source::Recipe(recipe.parse::<Recipe>().map_err(|cause| Failure::new(ErrorKind::Input, cause))?)
        }
    };
    described(Problem::read_text(&source.text())?, source)
}

fn described(problem: Problem, source: Source) -> Reply {
    let axes: Vec<_> = problem.instance().axes().into_iter().take(problem.objectives().len()).collect();
    let variables: Vec<_> = problem.presenter().all_variables().map(|variable| variable.name()).collect();
    let value = json!({ "name": source.name(), "objectives": axes, "variables": variables, "notices": problem.notices() });
    Ok((value, Some(Kind::Problem(problem, source))))
}

pub fn obey(
    problem: &Problem,
    source: &Source,
    request: Request,
    data: &[u8],
    watch: &mut Watch<'_>,
) -> Reply {
    match request {
        Request::Text(()) => plain(source.text()),
        Request::Warnings(()) => plain(problem.warnings()),
        Request::Fleet(()) => {
            plain(if let Instance::Vmc(vmc) = problem.instance() { Some(vmc) } else { None })
        }
        Request::WithMigrationBudget(percent) => {
            let settings = Settings::from_pairs([("migration-budget", percent.to_string())])?;
            described(problem.with_migration_budget(settings.migration_budget), source.clone())
        }
        Request::IdleSettings(pairs) => plain(problem.idle_settings(&Settings::from_pairs(pairs)?)),
        Request::Solve(pairs, spent) => solve(problem, &Settings::from_pairs(pairs)?, spent, watch),
        Request::ReadResult(()) => front::described(problem.read_result(data)?),
        Request::Check(solution) => {
            plain(front::solutions(&problem.solutions(&[Arc::new(problem.instance().check(solution)?)])))
        }
        Request::Link(base, note, pairs) => {
            let mut settings = Settings::from_pairs(pairs)?;
            let link = Link {
                instance: Some(source.clone().on_grid(settings.grid.take())),
                settings,
                note,
                ..Link::default()
            };
            plain(link.url(&base).map_err(|cause| Failure::new(ErrorKind::Input, cause))?)
        }
        Request::Oracle(()) => {
            let oracle = Oracle::new(problem)?;
            Ok((json!(oracle.formula().variables()), Some(Kind::Oracle(Mutex::new(oracle).into()))))
        }
        Request::Archive(()) => {
            Ok((json!(()), Some(Kind::Archive(problem.clone(), Mutex::new(Archive::new(problem)).into()))))
        }
    }
}

fn solve(problem: &Problem, settings: &Settings, spent: f64, watch: &mut Watch<'_>) -> Reply {
    #[cfg(not(target_arch = "wasm32"))]
    let mut run = Run::on_threads(problem, settings)?;
    #[cfg(target_arch = "wasm32")]
    let mut run = Run::new(problem, settings)?;
    let mut go_on = |run: &mut Run| {
        let seconds = spent + watch.host.seconds();
        settings.search_time_limit().is_none_or(|limit| seconds < limit)
            && watch.go_on(|| {
                run.events().for_each(drop);
                json!({ "seconds": seconds, "points": run.front_size(), "gap": run.report().gap.map(|gap| gap.percent()) })
            })
    };
    while go_on(&mut run) && run.advance() != Progress::Finished {}
    run.stop();
    if let Some(error) = run.error() {
        return Err(error.clone().into());
    }
    let mut front = run.front(Duration::from_secs_f64(spent + watch.host.seconds()));
    let mut go_on = || {
        settings.time_limit.is_none_or(|limit| spent + watch.host.seconds() < limit)
            && watch.go_on(|| json!(()))
    };
    front.diagnose(&mut go_on);
    front.find_ties(|_| go_on());
    front::described(front)
}
