//! Asks a worker about something that changes faster than the worker can answer.

use std::cell::RefCell;
use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

struct Queue<Q, A> {
    /// The newest question, until it is asked.
    waiting: Option<Q>,
    asking: bool,
    answer: Option<Rc<(Q, A)>>,
}

/// The latest answer with its question, which may be an earlier one. One question is open at a time, and
/// those that are overtaken while they wait are never asked.
#[hook]
pub fn use_latest<Q, A, F, Ask>(question: Q, ask: Ask) -> Option<Rc<(Q, A)>>
where
    Q: Clone + PartialEq + 'static,
    A: 'static,
    F: Future<Output = A> + 'static,
    Ask: Fn(Q) -> F + 'static,
{
    let queue: Rc<RefCell<Queue<Q, A>>> =
        use_mut_ref(|| Queue { waiting: None, asking: false, answer: None });
    let (redraw, shared) = (use_force_update(), queue.clone());
    use_effect_with(question, move |question| {
        shared.borrow_mut().waiting = Some(question.clone());
        if std::mem::replace(&mut shared.borrow_mut().asking, true) {
            return;
        }
        spawn_local(async move {
            while let Some(question) = next(&shared) {
                let answer = ask(question.clone()).await;
                shared.borrow_mut().answer = Some(Rc::new((question, answer)));
                redraw.force_update();
            }
        });
    });
    queue.borrow().answer.clone()
}

fn next<Q, A>(queue: &RefCell<Queue<Q, A>>) -> Option<Q> {
    let mut queue = queue.borrow_mut();
    queue.asking = queue.waiting.is_some();
    queue.waiting.take()
}
