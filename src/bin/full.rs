//! The solver with all that a first front does not need, as a WebAssembly module for www/workers/worker.js.

use js_sys::{Array, Date, Function};
use paretoscope_bridge::{Host, Object};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start() -> JsValue {
    paretoscope::start_full_worker()
}

/// An object of the Python package, for the lab's sandbox in www/python/sandbox.
#[wasm_bindgen]
#[derive(Default)]
pub struct Handle(Object);

struct Caller {
    began: f64,
    watch: Function,
}

impl Host for Caller {
    fn seconds(&self) -> f64 {
        ((Date::now() - self.began) / 1000.0).max(0.0)
    }

    fn go_on(&mut self, progress: &str) -> bool {
        self.watch.call1(&JsValue::NULL, &progress.into()).is_ok_and(|answer| answer.is_truthy())
    }
}

#[wasm_bindgen]
impl Handle {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the reply, and the object that the request has made.
    pub fn call(&self, request: &str, data: &[u8], watch: Function) -> Array {
        let (reply, made) = self.0.call(request, data, &mut Caller { began: Date::now(), watch });
        Array::of2(&reply.into(), &made.map(Self).into())
    }
}

fn main() {}
