//! State that lives outside the components, and redraws those that use it.

use std::cell::{Ref, RefCell};
use std::rc::{Rc, Weak};

use yew::prelude::*;

/// A shared value. Clones are the same store, and only they compare equal.
pub struct Store<T>(Rc<Shared<T>>);

struct Shared<T> {
    value: RefCell<T>,
    listeners: RefCell<Vec<Weak<dyn Fn()>>>,
}

/// Listens for as long as it is kept.
pub struct Subscription {
    _listener: Rc<dyn Fn()>,
}

impl<T> Store<T> {
    pub fn new(value: T) -> Self {
        Self(Rc::new(Shared { value: RefCell::new(value), listeners: RefCell::default() }))
    }

    /// Drop the result before the store changes.
    pub fn read(&self) -> Ref<'_, T> {
        self.0.value.borrow()
    }

    pub fn get(&self) -> T
    where
        T: Clone,
    {
        self.read().clone()
    }

    pub fn set(&self, value: T) {
        self.update(|old| std::mem::replace(old, value));
    }

    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let result = self.update_quietly(change);
        let listeners = self.0.listeners.borrow().clone();
        listeners.iter().filter_map(Weak::upgrade).for_each(|listener| listener());
        result
    }

    /// `change` says whether it has changed anything. Listeners hear of it only then.
    pub fn update_if(&self, change: impl FnOnce(&mut T) -> bool) {
        if self.update_quietly(change) {
            self.update(|_| {});
        }
    }

    /// Listeners hear of this change only with the next one.
    pub fn update_quietly<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        change(&mut self.0.value.borrow_mut())
    }

    /// Calls `listener` after every change.
    pub fn subscribe(&self, listener: impl Fn() + 'static) -> Subscription {
        let listener: Rc<dyn Fn()> = Rc::new(listener);
        let mut listeners = self.0.listeners.borrow_mut();
        listeners.retain(|listener| listener.strong_count() > 0);
        listeners.push(Rc::downgrade(&listener));
        Subscription { _listener: listener }
    }
}

impl<T> Clone for Store<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Store<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: Default> Default for Store<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

/// The store's value. The component is drawn again after each change.
#[hook]
pub fn use_store<T>(store: &Store<T>) -> T
where
    T: Clone + 'static,
{
    let redraw = use_force_update();
    use_memo(store.clone(), |store| store.subscribe(move || redraw.force_update()));
    store.get()
}

/// A part of the store's value. The component is drawn again only when that part changes.
#[hook]
pub fn use_part<T, P>(store: &Store<T>, part: fn(&T) -> P) -> P
where
    T: 'static,
    P: PartialEq + 'static,
{
    let redraw = use_force_update();
    use_memo(store.clone(), |store| {
        let (watched, seen) = (store.clone(), RefCell::new(part(&store.read())));
        store.subscribe(move || {
            if seen.replace(part(&watched.read())) != *seen.borrow() {
                redraw.force_update();
            }
        })
    });
    part(&store.read())
}

/// A callback that owns clones of the named values: `on!(solver, settings => |_| solver.run(&settings))`.
macro_rules! on {
    ($($held:ident),* => |$argument:tt $(: $type:ty)?| $body:expr) => {{
        $(let $held = $held.clone();)*
        yew::Callback::from(move |$argument $(: $type)?| { $body; })
    }};
}

pub(super) use on;
