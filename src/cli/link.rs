//! `paretoscope link`: a share link that opens an instance in the page.

use std::io::Write;
use std::path::PathBuf;

use super::flags::{SettingFlags, warn_of_idle};
use super::{Failure, files};
use crate::Problem;
use crate::format::link::Link;
use crate::format::plan::Variant;
use crate::format::{self, Source, printable};
use crate::generate::Recipe;
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance, or - for standard input
    #[arg(required_unless_present = "recipe", conflicts_with = "recipe")]
    file: Option<PathBuf>,
    /// A generated instance in place of a file, such as "vmc servers=128 load=90"
    #[arg(long)]
    recipe: Option<Recipe>,
    /// The address of the page
    #[arg(long, value_name = "URL")]
    base: String,
    /// A note to whoever opens the link, in plain text
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    note: String,
    /// Open on this step of the algorithm's trace
    #[arg(long, value_name = "N", conflicts_with = "compare")]
    step: Option<u32>,
    /// Open a comparison of these algorithms
    #[arg(long, value_name = "NAME,NAME,…", value_delimiter = ',')]
    compare: Vec<String>,
    /// Show the page without its frame, for slides and course pages
    #[arg(long)]
    embed: bool,
    /// Show the page at the size for a projector
    #[arg(long)]
    presentation: bool,
    #[command(flatten)]
    flags: SettingFlags,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let Arguments { file, recipe, base, note, step, compare, embed, presentation, flags } = arguments;
    let mut settings = flags.settings;
    let grid = settings.grid.take();
    let read = |path: &PathBuf| {
        let name = printable(&files::name(path), 60);
        files::parse(path, |bytes| {
            format::decode(bytes).map(|text| Source::of_file(&name, &text).on_grid(grid))
        })
    };
    let instance = file.as_ref().map(read).transpose()?.or(recipe.map(Source::Recipe));
    if let Some(source) = &instance {
        let path = file.unwrap_or_else(|| source.name().into_owned().into());
        let problem = Problem::read_text(&source.text()).map_err(|error| files::about(&path, error))?;
        if compare.is_empty() {
            warn_of_idle(&problem, &settings, |warning| say!("{warning}"));
        }
    }
    let variant = |algorithm: &String| {
        let mut settings: Settings = settings.clone();
        settings
            .set("algorithm", algorithm)
            .map(|()| Variant::new(settings))
            .map_err(|error| error.to_string())
    };
    let comparison: Vec<Variant> = compare.iter().map(variant).collect::<Result<_, _>>()?;
    let view = (!comparison.is_empty()).then(|| "compare".into());
    let mut link =
        Link { instance, settings, view, comparison, note, embed, presentation, ..Link::default() };
    if let Some(step) = step {
        link = link.at_step(step);
    }
    let url = link.url(&base).map_err(|error| error.to_string())?;
    files::print(|out| writeln!(out, "{url}"))
}
