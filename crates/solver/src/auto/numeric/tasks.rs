//! How the workers divide a proof: a tree of tasks, of which every worker keeps its own copy.
//!
//! A task describes a part of the search in full, so it means the same on every
//! worker. The one fact that workers tell each other is "this task is closed once these parts are", with no
//! parts when it is simply closed. Each such fact is true by itself and arrives after the points it rests
//! on, so late, crossed or repeated work costs time but never soundness. Claims only steer: a worker with
//! nothing else to do joins a claimed task, which prompts its owner to split it, and finishes it alone if
//! the owner is silent.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::model::Lit;
use crate::search::Context;

/// Unique over all workers: the maker's counter times the number of workers, plus the maker's index.
type Id = i64;

const ROOT: Id = 0;
const CLAIM: i64 = 0;
const REPLACE: i64 = 1;
/// Tasks are taken oldest first, which refines the whole front evenly, until they hold this many words.
/// Then the newest go first, which keeps memory flat.
const MOST_WORDS_BREADTH_FIRST: usize = 1 << 21;

/// The solutions that have all of `assumed` true and whose costs lie in one of the boxes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Task {
    pub assumed: Vec<Lit>,
    /// The upper corners of the boxes, end to end. An engine that has no boxes leaves it empty.
    pub corners: Vec<i64>,
}

impl Task {
    /// What it takes in a message, and about what it takes in memory.
    fn words(&self) -> usize {
        1 + self.assumed.len() + self.corners.len()
    }

    fn write(&self, message: &mut Vec<i64>) {
        message.extend([self.assumed.len() as i64, self.corners.len() as i64]);
        message.extend(self.assumed.iter().map(|lit| lit.index() as i64));
        message.extend(&self.corners);
    }

    /// Takes a task from the front of `words`.
    fn read(words: &mut &[i64]) -> Option<Self> {
        let [lits, numbers, ref rest @ ..] = **words else { return None };
        let (assumed, rest) = rest.split_at(lits as usize);
        let (corners, rest) = rest.split_at(numbers as usize);
        *words = rest;
        let assumed = assumed.iter().map(|&index| Lit::from_index(index as usize)).collect();
        Some(Self { assumed, corners: corners.to_vec() })
    }
}

struct Node {
    /// Empty once it has been split.
    task: Task,
    parent: Id,
    /// The worker whose split is followed, if it has been split. Of two crossed splits the lower worker's wins.
    splitter: Option<i64>,
    /// The parts that are not closed yet.
    parts: Vec<Id>,
}

/// The task that this worker works on.
#[derive(Default)]
struct Turn {
    id: Id,
    /// Another worker has the better claim to it.
    is_helper: bool,
    /// Another worker works on it too.
    is_shared: bool,
    /// The ticks at which this worker took it.
    since: u64,
}

/// What to do with the task in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    Continue,
    /// Split what is left of it: another worker has nothing to do.
    Share,
    /// Drop it: it is settled, or in other hands while there is something else to do.
    Leave,
}

pub struct TaskTree<'a> {
    cx: &'a Context,
    topic: &'static str,
    /// Every task that is not closed. All is proven when the root is gone.
    tasks: FxHashMap<Id, Node>,
    /// Each task that has not been split is in one of these two.
    unclaimed: BTreeSet<Id>,
    claimed: BTreeSet<Id>,
    words: usize,
    made: i64,
    turn: Turn,
}

impl<'a> TaskTree<'a> {
    /// `root` describes the whole proof.
    pub fn new(cx: &'a Context, topic: &'static str, root: Task) -> Self {
        let (tasks, unclaimed, claimed) = Default::default();
        let mut tree =
            Self { cx, topic, tasks, unclaimed, claimed, words: 0, made: 0, turn: Turn::default() };
        tree.post(ROOT, ROOT, root);
        tree
    }

    /// Claims the next task. `None` once the root is closed.
    pub fn take(&mut self) -> Option<Task> {
        self.listen();
        let is_helper = self.unclaimed.is_empty();
        let choice = if is_helper { &self.claimed } else { &self.unclaimed };
        // Workers look in different places, so that claims seldom cross.
        let place = self.cx.worker.index * choice.len().min(1024) / self.cx.worker.count;
        let id = *if self.words > MOST_WORDS_BREADTH_FIRST {
            choice.iter().nth_back(place)
        } else {
            choice.iter().nth(place)
        }?;
        self.claim(id, is_helper);
        Some(self.tasks[&id].task.clone())
    }

    fn claim(&mut self, id: Id, is_helper: bool) {
        self.unclaimed.remove(&id);
        self.claimed.insert(id);
        self.turn = Turn { id, is_helper, is_shared: is_helper, since: self.cx.ticks() };
        self.cx.send(self.topic, vec![CLAIM, self.worker(), id, i64::from(is_helper)]);
    }

    /// Reads the other workers' news.
    pub fn advice(&mut self) -> Advice {
        if self.cx.worker.count == 1 {
            return Advice::Continue;
        }
        self.listen();
        let Turn { id, is_helper, is_shared, since } = self.turn;
        let age = self.cx.ticks() - since;
        if !self.claimed.contains(&id) || is_helper && !self.unclaimed.is_empty() {
            Advice::Leave
        } else if is_shared
            && self.unclaimed.is_empty()
            && age
                > if is_helper {
                    8 * self.cx.tuning.ticks_before_split
                } else {
                    self.cx.tuning.ticks_before_split
                }
        {
            Advice::Share
        } else {
            Advice::Continue
        }
    }

    /// Declares the task in hand closed once `parts` are. Every point found in it has been offered.
    pub fn replace(&mut self, parts: Vec<Task>) {
        self.listen();
        let id = self.turn.id;
        if !parts.is_empty() && !self.claimed.contains(&id) {
            return;
        }
        let mut message = vec![REPLACE, self.worker(), id];
        for part in parts {
            self.made += 1;
            message.push(self.latest());
            part.write(&mut message);
        }
        let highest = self.adopt(self.worker(), id, &message[3..]);
        self.cx.send(self.topic, message);
        if highest != id {
            // A worker that follows another split of that ancestor cannot work this out.
            self.cx.send(self.topic, vec![REPLACE, self.worker(), highest]);
        }
    }

    /// Splits the task in hand in two and goes on with `kept`. False if another worker has settled it first.
    pub fn give_away(&mut self, given: Task, kept: Task) -> bool {
        let before = self.made;
        self.replace(vec![given, kept]);
        if self.made > before {
            self.claim(self.latest(), false);
        }
        self.made > before
    }

    /// The task that this worker has made last.
    fn latest(&self) -> Id {
        self.made * self.cx.worker.count as i64 + self.worker()
    }

    fn worker(&self) -> i64 {
        self.cx.worker.index as i64
    }

    fn listen(&mut self) {
        for message in self.cx.receive(self.topic) {
            match message[..] {
                [CLAIM, worker, id, is_helper] => self.note_claim(worker, id, is_helper == 1),
                [REPLACE, worker, id, ref parts @ ..] => drop(self.adopt(worker, id, parts)),
                _ => {}
            }
        }
    }

    fn note_claim(&mut self, worker: i64, id: Id, is_helper: bool) {
        if self.unclaimed.remove(&id) {
            self.claimed.insert(id);
        }
        if id == self.turn.id {
            self.turn.is_shared = true;
            self.turn.is_helper |= !is_helper && worker < self.worker();
        }
    }

    fn post(&mut self, id: Id, parent: Id, task: Task) {
        self.words += task.words();
        self.tasks.insert(id, Node { task, parent, splitter: None, parts: Vec::new() });
        self.unclaimed.insert(id);
    }

    /// Follows a worker's split of a task into `parts`, each an id and a written task.
    /// Returns the highest task that this settles.
    fn adopt(&mut self, worker: i64, id: Id, mut parts: &[i64]) -> Id {
        let Some(task) = self.tasks.get(&id) else { return id };
        if parts.is_empty() {
            return self.close(id);
        }
        if task.splitter.is_some_and(|splitter| splitter <= worker) {
            return id;
        }
        let mut split =
            Node { task: Task::default(), parent: task.parent, splitter: Some(worker), parts: Vec::new() };
        self.discard(id);
        while let Some(&part) = parts.split_off_first()
            && let Some(task) = Task::read(&mut parts)
        {
            self.post(part, id, task);
            split.parts.push(part);
        }
        self.tasks.insert(id, split);
        id
    }

    /// Closes a task, and each ancestor of which it was the last part. Returns the highest of them.
    fn close(&mut self, mut id: Id) -> Id {
        loop {
            let parent = self.tasks[&id].parent;
            self.discard(id);
            let Some(above) = self.tasks.get_mut(&parent) else { return id };
            above.parts.retain(|&part| part != id);
            if !above.parts.is_empty() {
                return id;
            }
            id = parent;
        }
    }

    /// Forgets a task and all below it.
    fn discard(&mut self, id: Id) {
        let mut doomed = vec![id];
        while let Some(id) = doomed.pop() {
            self.unclaimed.remove(&id);
            self.claimed.remove(&id);
            if let Some(node) = self.tasks.remove(&id) {
                self.words -= if node.splitter.is_none() { node.task.words() } else { 0 };
                doomed.extend(node.parts);
            }
        }
    }
}
