//! The module `paretoscope._native`: the bridge's objects, called with the GIL released.

#![cfg(feature = "extension")]

use std::time::Instant;

use paretoscope_bridge::{Host, Object};
use pyo3::prelude::*;

/// A problem, a front, an oracle or an archive. A new one is the root, which makes problems.
#[pyclass(frozen, module = "paretoscope._native")]
struct Handle(Object);

struct Caller {
    began: Instant,
    watch: Py<PyAny>,
    /// What a signal's handler or `watch` has raised.
    raised: Option<PyErr>,
}

impl Host for Caller {
    fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    fn go_on(&mut self, progress: &str) -> bool {
        let asked = Python::attach(|py| {
            py.check_signals()?;
            self.watch.call1(py, (progress,))?.is_truthy(py)
        });
        asked.map_err(|error| self.raised = Some(error)).unwrap_or(false)
    }
}

#[pymethods]
impl Handle {
    #[new]
    fn new() -> Self {
        Self(Object::default())
    }

    /// Gives the reply, the object that the request has made, and the exception that has cut the work short.
    fn call(
        &self,
        py: Python<'_>,
        request: &str,
        data: &[u8],
        watch: Py<PyAny>,
    ) -> (String, Option<Self>, Option<Py<PyAny>>) {
        let mut caller = Caller { began: Instant::now(), watch, raised: None };
        let (reply, made) = py.detach(|| self.0.call(request, data, &mut caller));
        // A Ctrl-C since the last look must not cost the caller the reply.
        let raised = caller.raised.or_else(|| py.check_signals().err());
        (reply, made.map(Self), raised.map(|error| error.into_value(py).into_any()))
    }
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Handle>()
}
