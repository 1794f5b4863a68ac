//! `paretoscope lesson`: checks a lesson, prints it as a handout, or makes its link.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Failure, files};
use crate::format::ReadError;
use crate::format::link::{Link, Part};
use paretoscope_course::Lesson;
use paretoscope_course::variant::{Cache, handout, try_variants};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Work out every answer, and name each fault by its line
    Check {
        /// The lesson's Markdown file, or - for standard input
        file: PathBuf,
        /// For homework, try the student IDs from 1 to this
        #[arg(long, value_name = "N", default_value_t = 200)]
        variants: usize,
    },
    /// Print the lesson as Markdown with its values filled in, and without its plots
    Handout {
        /// The lesson's Markdown file, or - for standard input
        file: PathBuf,
        /// Add the answers and their explanations
        #[arg(long)]
        answers: bool,
        /// For homework, the student whose variant to print
        #[arg(long, value_name = "ID", default_value = "", hide_default_value = true)]
        student: String,
    },
    /// Print a link that opens the lesson in the page
    Link {
        /// The lesson's Markdown file, or - for standard input
        file: PathBuf,
        /// The address of the page
        #[arg(long, value_name = "URL")]
        base: String,
    },
}

/// Fails with all the faults, if there are any.
fn refuse(path: &Path, faults: &[ReadError]) -> Result<(), String> {
    let lines: Vec<String> = faults.iter().map(|fault| files::about(path, fault)).collect();
    if lines.is_empty() { Ok(()) } else { Err(lines.join("\nerror: ")) }
}

pub fn read<'t>(path: &Path, text: &'t str) -> Result<Lesson<'t>, String> {
    Lesson::read(text).map_err(|faults| refuse(path, &faults).err().unwrap_or_default())
}

pub fn run(command: Command) -> Result<(), Failure> {
    let (Command::Check { file, .. } | Command::Handout { file, .. } | Command::Link { file, .. }) = &command;
    let text = files::parse(file, paretoscope_course::decode)?;
    let lesson = read(file, &text)?;
    let (student, with_answers) = match &command {
        Command::Handout { student, answers, .. } => (&**student, *answers),
        _ => ("", true),
    };
    let whole = handout(&text, student, with_answers, &Cache::default());
    refuse(file, &whole.faults)?;
    let output = match &command {
        Command::Check { variants, .. } => {
            let mut summary =
                format!("no fault: pages {}, questions {}", lesson.page_count(), lesson.question_count());
            if lesson.homework.is_some() {
                refuse(file, &try_variants(&lesson, *variants, u64::MAX).1)?;
                summary += &format!(", variants {variants}");
            }
            summary + "\n"
        }
        Command::Handout { .. } => whole.markdown(),
        Command::Link { base, .. } => {
            let link = Link {
                view: Some("learn".into()),
                parts: [(Part::Lesson, text.clone())].into(),
                ..Link::default()
            };
            link.url(base).map_err(|error| error.to_string())? + "\n"
        }
    };
    files::print(|out| out.write_all(output.as_bytes()))
}
