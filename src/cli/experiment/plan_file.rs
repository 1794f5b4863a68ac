//! Reads the TOML file that describes an experiment.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::{Table, Value};

use super::entrants::Program;
use crate::cli::files;
use crate::format::plan::{Plan, Variant};
use crate::format::{self, ReadError, limits, quote};
use crate::generate::Recipe;
use crate::settings::Settings;

/// The version of plan files that this release reads.
const FORMAT: u32 = 1;

/// An instance of a plan.
#[derive(Clone)]
pub enum Subject {
    /// `name` is the path as the plan has it, which is relative to the plan.
    File {
        name: String,
        path: PathBuf,
    },
    Generated(Recipe),
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct PlanFile {
    format: Option<u32>,
    #[serde(default)]
    instances: Vec<String>,
    #[serde(default)]
    generate: Vec<String>,
    algorithms: Vec<Value>,
    seeds: Option<Value>,
    time_limits: Vec<f64>,
    migration_budgets: Option<Vec<f64>>,
    #[serde(default)]
    entrants: Vec<Program>,
}

impl Subject {
    pub fn name(&self) -> String {
        match self {
            Self::File { name, .. } => name.clone(),
            Self::Generated(recipe) => recipe.file_name(),
        }
    }

    pub fn text(&self) -> Result<String, String> {
        match self {
            Self::File { path, .. } => files::parse(path, |bytes| format::decode(bytes).map(String::from)),
            Self::Generated(recipe) => Ok(recipe.text()),
        }
    }
}

pub fn read(path: &Path) -> Result<(Plan<Subject>, Vec<Program>), String> {
    files::parse(path, |bytes| {
        let text = format::decode(bytes).map_err(|error| error.to_string())?;
        if text.len() > limits::PLAN_BYTES {
            return Err(limits::exceeded("bytes in the plan", limits::PLAN_BYTES));
        }
        let located = |error: toml::de::Error| {
            ReadError::at(&text, error.span().unwrap_or_default().start, error.message())
        };
        let file: PlanFile = toml::from_str(&text).map_err(|error| located(error).to_string())?;
        file.into_plan(path.parent().unwrap_or(Path::new("")))
    })
}

impl PlanFile {
    fn into_plan(self, folder: &Path) -> Result<(Plan<Subject>, Vec<Program>), String> {
        if let Some(newer) = self.format.filter(|&format| format > FORMAT) {
            return Err(format::newer("a plan", newer.into(), FORMAT));
        }
        let mut instances = Vec::new();
        for pattern in &self.instances {
            instances.extend(matching_files(folder, pattern)?);
        }
        for recipe in &self.generate {
            instances.extend(recipes(recipe)?.into_iter().map(Subject::Generated));
        }
        let plan = Plan {
            instances,
            variants: self.algorithms.iter().map(variant).collect::<Result<_, _>>()?,
            seeds: seeds(self.seeds.unwrap_or(Value::Integer(1)))?,
            time_limits: self.time_limits,
            migration_budgets: self.migration_budgets.unwrap_or(vec![100.0]),
        };
        // Reports have one list of names for the algorithms and the other programs.
        let named = |program: &Program| Variant { name: program.name.clone(), settings: Settings::default() };
        let variants = plan.variants.iter().cloned().chain(self.entrants.iter().map(named)).collect();
        plan.check(Subject::name).and_then(|()| Plan { variants, ..plan.clone() }.check(Subject::name))?;
        let entrants = self.entrants.into_iter().map(|program| program.within(&plan, folder));
        entrants.collect::<Result<_, _>>().map(|entrants| (plan, entrants))
    }
}

/// The file of that name, or else those that match it as a pattern such as `pbo/*.xz`.
fn matching_files(folder: &Path, pattern: &str) -> Result<Vec<Subject>, String> {
    let (exact, folder) = (folder.join(pattern), folder.components().collect::<PathBuf>());
    if exact.is_file() {
        return Ok(vec![Subject::File { name: pattern.into(), path: exact }]);
    }
    let whole = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
    let paths =
        glob::glob(&whole.to_string_lossy()).map_err(|error| format!("{}: {error}", quote(pattern)))?;
    let subject = |path: PathBuf| {
        // A pattern's matches lose a leading `./`.
        let base = folder.strip_prefix(".").unwrap_or(&folder);
        let relative = path.strip_prefix(base).ok().filter(|_| Path::new(pattern).is_relative());
        Subject::File { name: relative.unwrap_or(&path).to_string_lossy().into(), path }
    };
    let found: Vec<Subject> =
        paths.flatten().filter(|path| path.is_file()).take(limits::JOBS + 1).map(subject).collect();
    if found.is_empty() { Err(format!("there is no file {}", exact.display())) } else { Ok(found) }
}

/// Every combination in a recipe with lists, such as `vmc servers=32,64 load=50,75`.
fn recipes(text: &str) -> Result<Vec<Recipe>, String> {
    let mut combinations = vec![String::new()];
    for word in text.split_whitespace() {
        let (key, values) = word.split_at(word.find('=').map_or(0, |at| at + 1));
        if combinations.len() * values.split(',').count() > limits::JOBS {
            return Err(limits::exceeded("generated instances", limits::JOBS));
        }
        let extended = |start: &String| {
            values.split(',').map(|value| format!("{start} {key}{value}")).collect::<Vec<_>>()
        };
        combinations = combinations.iter().flat_map(extended).collect();
        // Checked as they grow, so that a long, wrong recipe is not multiplied out.
        combinations[0]
            .split_whitespace()
            .nth(8)
            .map_or(Ok(()), |_| Err(format!("{} has too many parameters", quote(text))))?;
    }
    combinations.iter().map(|recipe| recipe.parse()).collect()
}

/// An algorithm's name, or a table of its settings with an optional `name`.
fn variant(entry: &Value) -> Result<Variant, String> {
    fn text(value: &Value) -> String {
        match value {
            Value::String(text) => text.clone(),
            Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(","),
            Value::Integer(number) => number.to_string(),
            Value::Float(number) => number.to_string(),
            other => other.to_string(),
        }
    }
    let mut table =
        entry.as_table().cloned().unwrap_or_else(|| Table::from_iter([("algorithm".into(), entry.clone())]));
    let name = table.remove("name").as_ref().map(text);
    if let Some(key) = ["seed", "time-limit", "migration-budget"].iter().find(|&&key| table.contains_key(key))
    {
        return Err(format!("`{key}` is the same for all algorithms: list it under `{key}s`"));
    }
    let settings = Settings::from_pairs(table.iter().map(|(key, value)| (key, text(value))))
        .map_err(|error| error.to_string())?;
    let mut unread = crate::settings::SPECS.iter().filter(|spec| !spec.applies_to(settings.algorithm));
    if let Some(spec) = unread.find(|spec| table.contains_key(spec.key)) {
        return Err(format!("{} has no setting `{}`", settings.algorithm.name(), spec.key));
    }
    let variant = Variant::new(settings);
    Ok(Variant { name: name.unwrap_or(variant.name), ..variant })
}

/// A list of seeds, or a count that stands for 1, 2, and so on.
fn seeds(entry: Value) -> Result<Vec<u64>, String> {
    let seeds = match entry {
        Value::Integer(count @ 1..) => Some((1..=count as u64).take(limits::JOBS + 1).collect()),
        list => list.try_into().ok(),
    };
    seeds.ok_or_else(|| "`seeds` must be a count, or a list of whole numbers".into())
}
