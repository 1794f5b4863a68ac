//! `paretoscope unpack`: takes the instance out of a share link or a file of saved work.

use std::io::Write;
use std::path::Path;

use super::{Failure, files};
use crate::format::link::{self, Link, Part};
use crate::format::work::{self, Work};
use crate::format::{self, Source, printable};
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct Arguments {
    /// A link; or a file that holds a link or saved work, or - for standard input
    #[arg(value_name = "LINK|FILE")]
    source: String,
}

fn open_link(text: &str) -> Result<(Source, Settings), String> {
    let mut link = Link::decode(text).map_err(|error| error.to_string())?;
    if let Some(text) = link.parts.remove(&Part::Lesson) {
        return Ok((Source::File { name: "lesson.md".into(), text }, link.settings));
    }
    Ok((link.instance.ok_or("this link holds no instance")?, link.settings))
}

fn open_file(bytes: &[u8]) -> Result<(Source, Settings), String> {
    let text = format::decode(bytes).map_err(|error| error.to_string())?;
    match work::is_json(&text) {
        true => Work::read(text.as_bytes())
            .map(|work| (work.instance, work.settings))
            .map_err(|error| error.to_string()),
        false => open_link(&text),
    }
}

pub fn run(Arguments { source }: Arguments) -> Result<(), Failure> {
    let path = Path::new(&source);
    let is_link =
        (source.contains("://") || source.rsplit('#').next().is_some_and(link::is_link)) && !path.exists();
    let (instance, settings) = if is_link { open_link(&source) } else { files::parse(path, open_file) }?;
    let flags: String = settings.changed().iter().map(|(key, value)| format!(" --{key} {value}")).collect();
    say!("{}{flags}", printable(&instance.name(), 100));
    files::print(|out| out.write_all(instance.text().as_bytes()))
}
