//! `paretoscope certify`: checks a result, proves its front again, and writes the proof as it goes.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;
use std::time::Instant;

use super::print::counted;
use super::progress::ProgressLine;
use super::{Failure, files};
use crate::certificate::{Certification, FILES, Missing, certifiable, check_settings};
use crate::format::result::{Presenter, StatedResult};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    /// The result JSON, or - for standard input
    result: PathBuf,
    /// The folder for formula.opb and proof.pbp
    #[arg(long, value_name = "FOLDER")]
    out: PathBuf,
    /// Show no progress line
    #[arg(long, short)]
    quiet: bool,
}

/// A file that gets its name only when it is whole. Dropping it before removes it.
struct Draft {
    file: File,
    draft: PathBuf,
    path: PathBuf,
}

impl Draft {
    fn new(folder: &Path, name: &str) -> Result<Self, Failure> {
        let (draft, path) = (folder.join(format!(".{name}.{}.part", std::process::id())), folder.join(name));
        let file = File::create(&draft).map_err(|error| Failure::Other(files::about(&path, error)))?;
        Ok(Self { file, draft, path })
    }

    fn write(&mut self, text: &[u8]) -> Result<(), Failure> {
        self.file.write_all(text).map_err(|error| Failure::Other(files::about(&self.path, error)))
    }

    fn finish(&self) -> Result<(), Failure> {
        fs::rename(&self.draft, &self.path).map_err(|error| Failure::Other(files::about(&self.path, error)))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        fs::remove_file(&self.draft).ok();
    }
}

pub fn run(Arguments { file, result, out, quiet }: Arguments) -> Result<(), Failure> {
    let began = Instant::now();
    let stated = files::parse(&result, StatedResult::read)?;
    let settings = stated.settings().map_err(|cause| files::about(&result, cause))?;
    check_settings(&settings).map_err(|cause| files::about(&result, cause))?;
    let problem = files::problem(&file, &settings)?;
    certifiable(problem.instance()).map_err(|cause| files::about(&file, cause))?;
    let front = problem.verify(&stated).map_err(super::verify::wrong)?;
    let claim = match front.points().len() {
        0 => "there is no solution".into(),
        size => format!("the whole Pareto front is {}", counted(size, "point")),
    };
    let mut certification = Certification::new(&problem, front.points())?;
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed)).ok();
    files::make_folder(&out)?;
    let mut drafts = [Draft::new(&out, FILES[0])?, Draft::new(&out, FILES[1])?];
    let mut progress = ProgressLine::new(began, quiet);
    let outcome = loop {
        let polled = certification.advance();
        drafts.iter_mut().zip(certification.take_text()).try_for_each(|(draft, text)| draft.write(&text))?;
        match polled {
            Poll::Ready(outcome) => break outcome,
            _ if INTERRUPTED.load(Ordering::Relaxed) => {
                return Err(Failure::Other("stopped before the certificate was complete".into()));
            }
            Poll::Pending => progress.show(|| certification.activity()),
        }
    };
    drop(progress);
    if let Err(missing) = outcome {
        return Err(show(&missing, &problem.presenter()));
    }
    drafts.iter().try_for_each(Draft::finish)?;
    let [formula, proof] = drafts
        .each_ref()
        .map(|draft| files::shell_word(&files::unlike_a_flag(&draft.path).to_string_lossy()));
    let seconds = began.elapsed().as_secs_f64();
    files::print(|out| {
        writeln!(out, "Proven again: {claim} ({seconds:.3} s). To check the proof:\n")?;
        writeln!(out, "    veripb -c --hide-warnings {formula} {proof}")
    })
}

/// Prints the point as an item of a result's `front`.
fn show(missing: &Missing, presenter: &Presenter) -> Failure {
    match files::print(|out| presenter.write_point(out, &missing.point).and_then(|()| writeln!(out))) {
        Ok(()) | Err(Failure::Unread) => Failure::Other(missing.describe(presenter)),
        Err(failure) => failure,
    }
}
