//! A flag for every setting.

use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Args, Command, Error, FromArgMatches};

use crate::settings::{Kind, SPECS, SettingError, Settings, Spec};
use crate::{IdleSetting, Problem};

#[derive(Clone, Default)]
pub struct SettingFlags {
    pub settings: Settings,
}

fn is_general(spec: &Spec) -> bool {
    spec.algorithms.is_empty() || spec.key == "threads"
}

fn flag(spec: &Spec, default: &str) -> Arg {
    let mut help = spec.help.trim_end_matches('.').to_owned();
    if let Kind::Choice(choices) = spec.kind {
        help += &format!(": {}", choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", "));
    }
    if !spec.algorithms.is_empty() {
        help += &format!(" [for {}]", spec.readers());
    }
    if !default.is_empty() {
        help += &format!(" [default: {default}]");
    }
    let flag =
        Arg::new(spec.key).long(spec.key).help(help).allow_negative_numbers(true).overrides_with(spec.key);
    match spec.kind {
        Kind::Switch => flag.value_name("on|off").num_args(0..=1).default_missing_value("on"),
        Kind::Integer => flag.value_name("N"),
        Kind::Number | Kind::OptionalNumber => flag.value_name("NUMBER"),
        Kind::Numbers => flag.value_name("A,B,…"),
        Kind::Locks => flag.value_name("NAME=VALUE,…"),
        Kind::Limits => flag.value_name("A,B,…").allow_hyphen_values(true),
        Kind::Order => flag.value_name("I,J,…"),
        Kind::Choice(_) => flag.value_name("NAME"),
    }
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        let defaults = Settings::default();
        command.args(SPECS.iter().map(|spec| {
            let heading = if is_general(spec) { "Settings" } else { "Settings of single algorithms" };
            flag(spec, &defaults.get(spec.key).unwrap_or_default()).help_heading(heading)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        for spec in SPECS {
            if let Some(text) = matches.get_one::<String>(spec.key) {
                self.settings
                    .set(spec.key, text)
                    .map_err(|error| Error::raw(ErrorKind::InvalidValue, error))?;
            }
        }
        Ok(())
    }
}

/// Warns of each setting that cannot act.
pub fn warn_of_idle(problem: &Problem, settings: &Settings, say: impl Fn(&str)) {
    for IdleSetting { key, reason, .. } in problem.idle_settings(settings) {
        say(&format!("warning: --{key} has no effect, because {reason}"));
    }
}

/// For the commands that take this setting alone.
pub fn migration_budget(text: &str) -> Result<f64, SettingError> {
    Settings::from_pairs([("migration-budget", text)]).map(|settings| settings.migration_budget)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/settings.md");

    fn values(spec: &Spec) -> String {
        let (low, high) = spec.range;
        let bound = |value: f64| if value >= 1e6 { format!("{value:e}") } else { value.to_string() };
        let range =
            if high.is_finite() { format!("{low} to {}", bound(high)) } else { format!("from {low}") };
        match spec.kind {
            Kind::Switch => "`on`, `off`".into(),
            Kind::Integer => format!("whole number, {range}"),
            Kind::Number | Kind::OptionalNumber => range,
            Kind::Numbers => format!("list with commas, each {range}"),
            Kind::Locks => "list with commas, each `NAME=VALUE`".into(),
            Kind::Limits => "list with commas, each a number, a fraction `p/q` or empty".into(),
            Kind::Order => "list with commas of objectives, by number from 1".into(),
            Kind::Choice(choices) => choices
                .iter()
                .map(|(name, label)| format!("`{name}`: {label}"))
                .collect::<Vec<_>>()
                .join("<br>"),
        }
    }

    fn row(spec: &Spec) -> String {
        let default = Settings::default().get(spec.key).filter(|text| !text.is_empty());
        let default = default.map_or("none".into(), |text| format!("`{text}`"));
        let readers = if spec.algorithms.is_empty() { "all".into() } else { spec.readers() };
        format!(
            "| `{}` | {} | {} | {default} | {readers} |\n",
            spec.key,
            spec.help.replace('|', "\\|"),
            values(spec)
        )
    }

    #[test]
    fn the_manual_lists_every_setting_as_declared() {
        let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
        let introduction = page.split("| key |").next().unwrap();
        let rows: String = SPECS.iter().map(row).collect();
        let expected = format!(
            "{introduction}| key | meaning | values | default | read by |\n| --- | --- | --- | --- | --- |\n{rows}"
        );
        if std::env::var_os("UPDATE_DOCS").is_some() {
            return std::fs::write(PAGE, expected).unwrap();
        }
        assert!(
            page == expected,
            "docs/settings.md is out of date: run `UPDATE_DOCS=1 cargo test --lib the_manual`"
        );
    }
}
