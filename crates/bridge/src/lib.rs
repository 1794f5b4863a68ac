//! The solver's public API as requests and replies in JSON.
//!
//! The Python package makes these requests through PyO3 once it is installed, and through wasm-bindgen in the page's
//! lab. So there is one package, which behaves alike in both. The protocol is private to it, and its tests are the
//! package's.

#![deny(missing_docs)]

mod front;
mod oracle;
mod problem;
mod table;

use std::fmt::Display;
use std::sync::{Mutex, MutexGuard};

use paretoscope_solver::format::Source;
use paretoscope_solver::oracle::Oracle;
use paretoscope_solver::{Archive, Error, ErrorKind, Front, Problem};
use serde::Serialize;
use serde_json::{Value, json};

/// Seconds between two questions to the host.
const WATCH_SECONDS: f64 = 0.02;

/// Whoever makes a request.
pub trait Host {
    /// The time since the request was made.
    fn seconds(&self) -> f64;

    /// Is told in JSON how long work is going, and says whether it should go on.
    fn go_on(&mut self, progress: &str) -> bool;
}

/// What requests are made of. The default one makes problems, and they make the others.
#[derive(Default)]
pub struct Object(Kind);

#[derive(Default)]
enum Kind {
    #[default]
    Root,
    Problem(Problem, Source),
    Front(Box<Front>),
    Oracle(Box<Mutex<Oracle>>),
    Archive(Problem, Box<Mutex<Archive>>),
}

#[derive(Serialize)]
struct Failure {
    kind: ErrorKind,
    message: String,
    position: Option<(u32, u32)>,
}

impl Failure {
    fn new(kind: ErrorKind, cause: impl Display) -> Self {
        Self { kind, message: cause.to_string(), position: None }
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        Self { position: error.position(), ..Self::new(error.kind(), error) }
    }
}

/// A value, and the object that it describes if the request has made one.
type Reply = Result<(Value, Option<Kind>), Failure>;

fn plain(value: impl Serialize) -> Reply {
    Ok((json!(value), None))
}

fn parse<'a, T: serde::Deserialize<'a>>(request: &'a str) -> Result<T, Failure> {
    serde_json::from_str(request).map_err(|cause| Failure::new(ErrorKind::Input, cause))
}

/// Waiting could deadlock, since the thread that has the object may need the GIL.
fn exclusive<T>(object: &Mutex<T>) -> Result<MutexGuard<'_, T>, Failure> {
    object
        .try_lock()
        .map_err(|_| Failure::new(ErrorKind::NotApplicable, "another thread is using this object"))
}

/// Asks the host only so often, and not again once it has said no.
struct Watch<'a> {
    host: &'a mut dyn Host,
    asked_at: f64,
    goes_on: bool,
}

impl Watch<'_> {
    fn go_on(&mut self, progress: impl FnOnce() -> Value) -> bool {
        if self.goes_on && self.host.seconds() >= self.asked_at + WATCH_SECONDS {
            self.goes_on = self.host.go_on(&progress().to_string());
            self.asked_at = self.host.seconds();
        }
        self.goes_on
    }
}

impl Object {
    /// Replies `{"Ok": …}` or `{"Err": …}`. `data` is the content of a file, for the requests that read one.
    pub fn call(&self, request: &str, data: &[u8], host: &mut dyn Host) -> (String, Option<Self>) {
        let mut made = None;
        let reply = self.obey(request, data, &mut Watch { host, asked_at: 0.0, goes_on: true });
        let reply = reply.map(|(value, kind)| {
            made = kind.map(Self);
            value
        });
        (serde_json::to_string(&reply).expect("every key is a string"), made)
    }

    fn obey(&self, request: &str, data: &[u8], watch: &mut Watch<'_>) -> Reply {
        match &self.0 {
            Kind::Root => problem::make(parse(request)?, data),
            Kind::Problem(problem, source) => problem::obey(problem, source, parse(request)?, data, watch),
            Kind::Front(front) => front::obey(front, parse(request)?),
            Kind::Oracle(oracle) => oracle::obey(&mut *exclusive(oracle)?, parse(request)?, watch),
            Kind::Archive(problem, archive) => {
                front::obey_archive(problem, &mut *exclusive(archive)?, parse(request)?)
            }
        }
    }
}
