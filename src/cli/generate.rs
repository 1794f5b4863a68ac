//! `paretoscope generate`: a subcommand for each family, and a flag for each of its parameters.

use std::io::Write;

use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Args, Command, Error, FromArgMatches};

use super::{Failure, files};
use crate::generate::{Family, Parameter, Recipe};

pub struct Arguments(Recipe);

impl Args for Arguments {
    fn augment_args(command: Command) -> Command {
        let flag = |parameter @ &Parameter { key, help, least, most, default, names, .. }: &Parameter| {
            let (value_name, range) = match names {
                [] if most == u64::MAX => ("N", String::new()),
                [] => ("N", format!(" [{least} to {most}]")),
                _ => ("NAME", format!(" [{}]", names.join(", "))),
            };
            let help =
                format!("{}{range} [default: {}]", help.trim_end_matches('.'), parameter.write(default));
            Arg::new(key).long(key).value_name(value_name).help(help).allow_negative_numbers(true)
        };
        let family = |family: &Family| {
            let about = family.description().trim_end_matches('.');
            Command::new(family.name()).about(about).args(family.parameters().iter().map(flag))
        };
        command
            .subcommands(Family::ALL.iter().map(family))
            .subcommand_required(true)
            .arg_required_else_help(true)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Arguments {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let (name, flags) = matches.subcommand().ok_or_else(|| Error::new(ErrorKind::MissingSubcommand))?;
        let recipe = name.parse().and_then(|family: Family| {
            let given =
                |parameter: &Parameter| Some((parameter.key, flags.get_one::<String>(parameter.key)?));
            Recipe::new(family, family.parameters().iter().filter_map(given))
        });
        recipe.map(Self).map_err(|cause| Error::raw(ErrorKind::InvalidValue, cause))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        Self::from_arg_matches(matches).map(|arguments| *self = arguments)
    }
}

pub fn run(Arguments(recipe): Arguments) -> Result<(), Failure> {
    files::print(|out| out.write_all(recipe.text().as_bytes()))
}
