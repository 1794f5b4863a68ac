//! A worker's link to the browser: it takes the page's orders, and posts what comes of them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel};

use super::wire::{open, seal};
use super::{Order, queries, search};

#[wasm_bindgen]
extern "C" {
    /// Milliseconds on a clock that never goes back, in the page or a worker.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

thread_local! {
    /// The order at hand is a warm-up. It is global because the port that it silences is: a worker has just one.
    static SILENT: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn send(message: &impl Serialize) {
    if !SILENT.get() {
        scope().post_message(&seal(message)).expect_throw("messages can be posted");
    }
}

/// Starts a worker of [`super::Module::Solver`].
pub fn start_solver() -> JsValue {
    #[derive(Deserialize)]
    enum NoRequest {}
    start(|request: NoRequest, _| match request {})
}

/// Starts a worker of [`super::Module::Full`].
pub fn start_full() -> JsValue {
    start(queries::LateRequest::reply)
}

/// Gives the handler of orders that www/workers/worker.js calls. A message to the page that is a bare string
/// says why the worker is lost.
fn start<Late: DeserializeOwned + 'static>(reply_late: fn(Late, &mut queries::State)) -> JsValue {
    std::panic::set_hook(Box::new(|panic| {
        let cause = format!("the solver has crashed, which is a fault in Paretoscope ({panic})");
        scope().post_message(&cause.into()).ok();
    }));
    let host = Rc::new(RefCell::new(search::Host::default()));
    // A message to oneself returns to the event loop without the 4 ms that a timer would cost.
    let channel = MessageChannel::new().unwrap_throw();
    let port = channel.port2();
    let keep_working = move |host: &mut search::Host| {
        if host.claim_turn() {
            port.post_message(&JsValue::NULL).unwrap_throw();
        }
    };

    let (working, go_on) = (host.clone(), keep_working.clone());
    let on_turn = Closure::<dyn Fn()>::new(move || {
        let mut host = working.borrow_mut();
        host.take_turn();
        go_on(&mut host);
    });
    channel.port1().set_onmessage(Some(on_turn.into_js_value().unchecked_ref()));

    let mut state = queries::State::default();
    let on_order = Closure::<dyn FnMut(JsValue)>::new(move |order: JsValue| {
        let order: Order<Late> = open(order);
        SILENT.set(matches!(order, Order::WarmUp(_)));
        let read = host.borrow_mut().end_warm_up().filter(|_| matches!(order, Order::Search(_)));
        match order {
            Order::Query(request) => request.reply(&mut state),
            Order::LateQuery(request) => reply_late(*request, &mut state),
            Order::Search(order) => host.borrow_mut().obey(order, read),
            Order::WarmUp(text) => host.borrow_mut().warm_up(&text),
        }
        keep_working(&mut host.borrow_mut());
    });
    on_order.into_js_value()
}
