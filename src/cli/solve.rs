//! `paretoscope solve`: reads, searches and prints, all within the time limit.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{mem, thread};

use super::flags::{SettingFlags, warn_of_idle};
use super::print::{Printer, Style, counted, rounded};
use super::progress::ProgressLine;
use super::{Failure, files};
use crate::format::Format;
use crate::format::header::Header;
use crate::format::result::{Outcome, Presenter, StatedResult};
use crate::model::Point;
use crate::settings::Settings;
use crate::{ErrorKind, Event, Problem, Progress, Run, Status, Warning};

/// The longest wait between two looks at Ctrl-C.
const POLL: Duration = Duration::from_millis(20);
/// How far past the limit printing may run, out of the 0.2 s by which the limit is kept.
const PRINTING_SLACK: Duration = Duration::from_millis(60);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance, or - for standard input
    file: PathBuf,
    /// After a TSPLIB map, further maps of the same cities: one for each objective
    maps: Vec<PathBuf>,
    /// Print the result as JSON
    #[arg(long, group = "style")]
    json: bool,
    /// Print the front as CSV
    #[arg(long, group = "style")]
    csv: bool,
    /// Print the front as CSV with a column for each variable
    #[arg(long, group = "style")]
    wide_csv: bool,
    /// Print the s, o and v lines that competition scripts read
    #[arg(long, group = "style")]
    competition: bool,
    /// Exit as the competitions ask: 30 for an optimum, 20 for no solution, 10 for a solution, 0 for unknown
    #[arg(long)]
    exit_codes: bool,
    /// With --competition: leave unused variables out of v lines, and give a `p cnf` file the cost 0
    #[arg(long, requires = "competition")]
    ignore_header: bool,
    /// Start from the solutions in a result JSON, to improve or prove them
    #[arg(long, value_name = "RESULT")]
    start_from: Option<PathBuf>,
    /// Show no progress line
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    flags: SettingFlags,
}

/// What a run needs from files: the problem, and solutions to start from.
type Loaded = (Problem, Vec<Arc<Point>>);

#[derive(Clone, Copy)]
struct Clock {
    began: Instant,
    limit: Option<Duration>,
}

impl Clock {
    /// How long to wait before looking again, keeping `reserve` in hand; `None` when it is time to stop.
    fn patience(&self, reserve: Duration) -> Option<Duration> {
        let left = self.limit.map_or(Some(POLL), |limit| limit.checked_sub(self.began.elapsed() + reserve));
        left.map(|left| left.min(POLL)).filter(|_| !INTERRUPTED.load(Ordering::Relaxed))
    }
}

/// Estimates how long the front takes to print, by printing a few points to nowhere now and then.
#[derive(Default)]
struct PrintingTime {
    each_point: Duration,
    /// The size of the front at the last measurement.
    measured_at: usize,
}

impl PrintingTime {
    fn measure(&mut self, printer: &Printer, point: &Arc<Point>, size: usize) {
        if size <= 2 * self.measured_at {
            return;
        }
        let front = vec![point.clone(); size.div_ceil(64).min(16)];
        // Any other result would have its bounds worked out, which takes long and is not done for each point.
        let sample = Outcome { front, status: Status::Complete, ..nothing(&Settings::default(), 0.0) };
        let mut buffer = Vec::new();
        let mut time = || {
            let began = Instant::now();
            buffer.clear();
            printer.print(&mut buffer, &sample).ok();
            began.elapsed()
        };
        // The lesser of two, as the thread may be preempted; tripled for sorting and for the pipe.
        self.each_point = time().min(time()) * 3 / sample.front.len() as u32;
        self.measured_at = size;
    }

    fn reserve(&self, size: usize) -> Duration {
        (self.each_point * size as u32).saturating_sub(PRINTING_SLACK)
    }
}

fn nothing(settings: &Settings, seconds: f64) -> Outcome {
    let (stats, settings) = ([("ticks".into(), 0)].into(), settings.clone());
    Outcome { status: Status::Unknown, gap: None, settings, seconds, stats, front: Vec::new() }
}

/// Gives the exit code of an answer.
pub fn run(arguments: Arguments) -> Result<u8, Failure> {
    let began = Instant::now();
    let Arguments {
        file,
        maps,
        json,
        csv,
        wide_csv,
        competition,
        exit_codes,
        ignore_header,
        start_from,
        quiet,
        flags,
    } = arguments;
    let styles = [
        (json, Style::Json),
        (csv, Style::Csv),
        (wide_csv, Style::WideCsv),
        (competition, Style::Competition),
    ];
    let style = styles.iter().find(|(chosen, _)| *chosen).map_or(Style::Table, |&(_, style)| style);
    let settings = flags.settings;
    let clock = Clock { began, limit: settings.time_limit.map(Duration::from_secs_f64) };
    // Without the handler Ctrl-C still stops the program. A second one does not wait for the output.
    ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            thread::sleep(Duration::from_secs(1));
            std::process::exit(130);
        }
    })
    .ok();
    let mut progress = ProgressLine::new(began, quiet);
    let mut out = files::stdout();
    let Some((problem, start)) = load(file, maps, start_from, settings.clone(), &clock, &mut progress)?
    else {
        drop(progress);
        let printer = Printer {
            style,
            presenter: Presenter::default(),
            format: Format::Opb,
            header: Header::default(),
        };
        printer.print(&mut out, &nothing(&settings, began.elapsed().as_secs_f64()))?;
        return Ok(out.flush().map(|()| 0)?);
    };
    for (line, text) in problem.notices() {
        progress.say(&format!("notice: line {line}: {text}"));
    }
    for Warning { line, text, .. } in problem.warnings() {
        progress.say(&format!("warning: line {line}: {text}"));
    }
    warn_of_idle(&problem, &settings, |warning| progress.say(warning));
    let mut run = Run::on_threads(&problem, &settings)?;
    run.start_from(&start)?;
    // The threads start here, and search while the names are put in order.
    run.advance();
    let header = if ignore_header { Header::default() } else { problem.header() };
    let format = problem.format().unwrap_or(Format::Opb);
    let mut printer = Printer { style, presenter: problem.presenter(), format, header };
    let search_clock = Clock { limit: settings.search_time_limit().map(Duration::from_secs_f64), ..clock };
    let mut printing = PrintingTime::default();
    let shown = watch(&mut run, &printer, &search_clock, &mut printing, &mut progress, &mut out)?;
    run.stop();
    let mut front = run.front(began.elapsed());
    front.find_ties(|found| {
        progress
            .show(|| format!("{} · looking for ties, {found} so far", counted(run.front_size(), "point")));
        clock.patience(printing.reserve(run.front_size() + found)).is_some()
    });
    printer.presenter.ties = front.ties().to_vec();
    drop(progress);
    if matches!(style, Style::Table | Style::Json) {
        front.diagnose(|| clock.patience(Duration::ZERO).is_some());
        printer.presenter.advice.diagnosis = front.diagnosis().cloned();
    }
    let error = run.error().cloned();
    // After a crash the points so far are still checked solutions, and worth having.
    if error.as_ref().is_none_or(|error| error.kind() == ErrorKind::Internal) {
        if let Some(best) =
            front.points().first().filter(|&best| printer.streams_costs() && Some(best) != shown.as_ref())
        {
            printer.cost_line(&mut out, best)?;
        }
        printer.print(&mut out, front.outcome())?;
        out.flush()?;
    }
    let code = if exit_codes { printer.verdict(front.status()).1 } else { 0 };
    // Freeing a large instance and front piece by piece would run past the limit.
    mem::forget((run, front));
    error.map_or(Ok(code), |error| Err(error.into()))
}

/// Reads on another thread, so that the limit and Ctrl-C can cut it short, which gives `None`.
fn load(
    file: PathBuf,
    maps: Vec<PathBuf>,
    start_from: Option<PathBuf>,
    settings: Settings,
    clock: &Clock,
    progress: &mut ProgressLine,
) -> Result<Option<Loaded>, Failure> {
    let read = move || {
        let problem = match maps.is_empty() {
            true => files::problem(&file, &settings)?,
            false => files::maps(&[vec![file], maps].concat())?,
        };
        // They are worked out once, and here the limit covers that.
        problem.warnings();
        let start = start_from.map(|path| {
            let points = files::parse(&path, StatedResult::read)?.points(problem.instance());
            points.map_err(|cause| files::about(&path, cause))
        });
        Ok::<_, String>((problem, start.transpose()?.into_iter().flatten().map(Arc::new).collect()))
    };
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(read()).is_ok());
    while let Some(patience) = clock.patience(Duration::ZERO) {
        match receiver.recv_timeout(patience) {
            Ok(loaded) => return Ok(Some(loaded?)),
            Err(RecvTimeoutError::Timeout) => progress.show(|| "reading".into()),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Failure::Other("internal error: the reader crashed".into()));
            }
        }
    }
    Ok(None)
}

/// Follows the search until it is over or must stop. Returns the last point that got an `o` line.
fn watch(
    run: &mut Run,
    printer: &Printer,
    clock: &Clock,
    printing: &mut PrintingTime,
    progress: &mut ProgressLine,
    out: &mut impl Write,
) -> io::Result<Option<Arc<Point>>> {
    let mut shown = None;
    let mut progress_made = Progress::Working;
    while clock.patience(printing.reserve(run.front_size())).is_some() && progress_made != Progress::Finished
    {
        progress_made = run.advance();
        for event in run.events() {
            let Event::Points(mut change) = event else { continue };
            let Some((_, point)) = change.added.pop() else { continue };
            if clock.limit.is_some() {
                printing.measure(printer, &point, run.front_size());
            }
            if printer.streams_costs() {
                printer.cost_line(out, &point)?;
                out.flush()?;
                shown = Some(point);
            }
        }
        progress.show(|| describe(run, &printer.presenter));
    }
    Ok(shown)
}

fn describe(run: &Run, presenter: &Presenter) -> String {
    let report = run.report();
    let mut parts = vec![counted(run.front_size(), "point")];
    if let [axis] = &presenter.axes[..] {
        parts.extend(
            run.points().first().map(|best| format!("best {}", rounded(&axis.signed(&best.costs[0])))),
        );
        parts.extend(report.lower_bound.map(|bound| format!("bound {}", rounded(&axis.signed(&bound)))));
    }
    parts.extend(report.gap.map(|gap| format!("gap {gap}")));
    parts.extend(Some(report.activity).filter(|activity| !activity.is_empty()));
    parts.join(" · ")
}
