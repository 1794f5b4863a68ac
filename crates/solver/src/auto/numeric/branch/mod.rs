//! Multi-objective branch and bound on linear relaxations.
//!
//! A task is a cluster of neighbouring boxes, with some literals assumed. One depth-first tree serves the
//! whole cluster: each node keeps the boxes that it may still reach, works on the roomiest, and closes as
//! many others as it can with the same dual bound. A node whose remaining constraints are few is finished by a
//! decision diagram instead. A cluster that grows too large is cut in two.

mod choice;
mod diagrams;
mod dive;
mod integers;
mod narrow;
mod node;

use super::costs::{Costs, Known};
use super::domain::Domain;
use super::dual_bound::DualBound;
use super::integers::Integers;
use super::paths;
use super::problem::Problem;
use super::region::{BoxId, SearchRegion};
use super::relaxation::Relaxation;
use super::tasks::{Advice, Task, TaskTree};
use crate::auto::ablation::uses;
use crate::model::{Formula, Lit, Var};
use crate::search::{Context, Ending};
use choice::PseudoCosts;
use diagrams::DiagramBudget;
use node::Outcome;
use paretoscope_simplex::Snapshot;

/// For an idle worker, a task with more boxes than this is halved unless it has been branched on. Otherwise it
/// gives away a subtree.
const SHARED_BY_BOXES: usize = 8;
/// The most bytes that the open nodes of a tree may hold.
const MOST_HELD: usize = 200 << 20;
/// The longest that the search goes without links.
const MOST_TICKS_WITHOUT_LINKS: u64 = 15_000_000;

/// What affects only speed. Tests set it so that tiny instances take every path.
#[derive(Clone, Copy)]
pub struct Tuning {
    /// The widths at which a node's diagram is tried, in turn. Those that are too small still find points.
    pub widths: &'static [usize],
    /// Likewise for the passes over a network of paths.
    pub path_widths: &'static [usize],
    /// The most boxes that one tree serves, if not the number that suits the formula.
    pub cluster: Option<usize>,
    /// Whether to begin with weighted sums.
    pub dives: bool,
    /// Ticks for each term in which the relaxation leaves out the links. Where only a few facilities can be open, trying
    /// them is many times quicker than solving the whole program.
    pub passes_without_links: u64,
}

impl Tuning {
    pub const USUAL: Self = Self {
        widths: &[64, 512, 4096, 65_536],
        path_widths: paths::WIDTHS,
        cluster: None,
        dives: true,
        passes_without_links: 1500,
    };
}

/// A box that a node may still reach.
#[derive(Clone, Copy)]
struct Open {
    box_id: BoxId,
    /// The least room that any dual bound on the way has left it.
    room: f64,
}

/// A node that has been branched on.
struct Frame {
    mark: usize,
    /// The literal assumed by the child in hand.
    decision: Lit,
    /// Whether the other child is still to come.
    first: bool,
    open: Vec<Open>,
    focus: Option<BoxId>,
    basis: Snapshot,
    /// About how many bytes this frame and those above it hold.
    held: usize,
    /// What the relaxation gave: the depth into the focus, and the value of the decision's variable.
    depth: f64,
    value: f64,
}

struct Search<'a> {
    cx: &'a Context,
    costs: &'a Costs,
    domain: Domain<'a>,
    integers: Integers<'a>,
    relaxation: Relaxation<'a>,
    known: Known<'a>,
    tree: TaskTree<'a>,
    /// When work on the task in hand began.
    started: u64,
    /// When a relaxation without links takes them in.
    links_due: u64,
    boxes: SearchRegion,
    /// The most boxes that one tree serves.
    cluster: usize,
    stack: Vec<Frame>,
    /// The basis at the latest root that was branched on: a better start for a task than one from a leaf.
    root_basis: Option<Snapshot>,
    /// The boxes of the node in hand.
    open: Vec<Open>,
    /// The box that the relaxation last aimed at.
    focus: Option<BoxId>,
    /// The node in hand has not been relaxed yet.
    fresh: bool,
    dual_bound: DualBound,
    pseudo_costs: PseudoCosts,
    diagrams: DiagramBudget,
}

/// Proves the front of a formula without ratios.
pub async fn solve(cx: &Context, formula: &Formula, tuning: Tuning) -> Ending {
    let problem = Problem::new(cx, formula, |_| true).await;
    let costs = Costs::new(formula);
    let Some(mut domain) = Domain::new(&problem) else { return Ending::Proven };
    if !domain.fix_pure_literals((0..problem.variables).map(Var::new), |lit| {
        costs.of(lit).iter().all(|&cost| cost == 0)
    }) {
        return Ending::Proven;
    }
    let Some(corner) = costs.corner_within(&cx.scope, formula) else { return Ending::Proven };
    let mut known = Known::new(cx, formula, &costs);
    // That proof is not divided, so one worker is enough.
    if cx.worker.index == 0
        && paths::prove(cx, &mut domain, &costs, &corner, &mut known, tuning.path_widths).await
    {
        return Ending::Proven;
    }
    let diagrams = DiagramBudget::new(&domain, tuning.widths);
    let mut search = Search {
        cx,
        costs: &costs,
        relaxation: Relaxation::new(cx, &domain, &costs).await,
        known,
        tree: TaskTree::new(cx, "branch", Task { assumed: Vec::new(), corners: corner }),
        started: 0,
        links_due: cx.ticks()
            + MOST_TICKS_WITHOUT_LINKS.min(tuning.passes_without_links * formula.terms() as u64),
        integers: Integers::new(formula),
        boxes: SearchRegion::new(costs.objectives, &[]),
        cluster: tuning.cluster.unwrap_or(diagrams.cluster(costs.objectives)),
        stack: Vec::new(),
        root_basis: None,
        open: Vec::new(),
        focus: None,
        fresh: false,
        dual_bound: DualBound::default(),
        pseudo_costs: PseudoCosts::new(&problem),
        diagrams,
        domain,
    };
    search.relaxation.skips_links = problem.has_links() && uses(cx, "A first try without links");
    let dives = tuning.dives && uses(cx, "Dives");
    if dives {
        search.dive_widely().await;
    }
    let root = search.domain.mark();
    while let Some(task) = search.tree.take() {
        cx.announce(search.diagrams.activity());
        if let Some(parts) = search.work_on(task).await {
            search.tree.replace(parts);
        } else if search.is_too_large() {
            return Ending::GaveUp;
        }
        search.domain.undo(root);
        if search.are_links_due() {
            (search.relaxation.skips_links, search.pseudo_costs) = (false, PseudoCosts::new(&problem));
            if dives {
                search.dive_widely().await;
            }
        }
    }

    Ending::Proven
}

impl Search<'_> {
    /// The parts into which the task falls, none if it is closed; or `None` if it was dropped.
    async fn work_on(&mut self, Task { mut assumed, corners }: Task) -> Option<Vec<Task>> {
        if !assumed.iter().all(|&lit| self.domain.assume(lit)) {
            return Some(Vec::new());
        }
        self.begin(&corners);
        loop {
            self.known.update(&mut self.boxes, self.cluster).await;
            self.refresh();
            if self.stack.is_empty() {
                self.boxes.keep_only(self.open.iter().map(|open| open.box_id));
            }
            let outcome = match self.tree.advice() {
                Advice::Leave => return None,
                _ if self.is_too_large() => return None,
                _ if self.are_links_due() => return Some(vec![Task { assumed, corners }]),
                advice if self.should_halve(advice) => Outcome::Halve,
                Advice::Share if !self.share_subtree(&mut assumed) => return None,
                _ => self.visit().await,
            };
            self.cx.work(self.domain.take_ticks() + self.open.len() as u64).await;
            let alive = match outcome {
                Outcome::Again => true,
                Outcome::Closed => false,
                Outcome::Branch(frame) => self.descend(*frame),
                Outcome::Halve => {
                    let halves = self.boxes.halves(&self.costs.scales);
                    return Some(halves.map(|corners| Task { assumed: assumed.clone(), corners }).into());
                }
            };
            if !alive && !self.backtrack() {
                for corner in corners.chunks(self.costs.objectives).filter(|_| assumed.is_empty()) {
                    self.cx.note_empty_box(|| self.costs.greatest_values(corner));
                }
                return Some(Vec::new());
            }
        }
    }

    fn begin(&mut self, corners: &[i64]) {
        self.started = self.cx.ticks();
        self.boxes = SearchRegion::new(self.costs.objectives, corners);
        self.open = self.boxes.live().iter().map(|&box_id| Open { box_id, room: f64::INFINITY }).collect();
        (self.focus, self.fresh) = (None, false);
        self.stack.clear();
        self.root_basis.iter().for_each(|basis| self.relaxation.restore(basis));
        self.known.rewind();
        self.diagrams.begin_node();
    }

    fn should_halve(&self, advice: Advice) -> bool {
        let boxes = self.boxes.live().len();
        boxes > self.cluster || advice == Advice::Share && boxes > SHARED_BY_BOXES && self.stack.is_empty()
    }

    fn are_links_due(&self) -> bool {
        self.relaxation.skips_links && self.cx.ticks() > self.links_due
    }

    fn is_too_large(&self) -> bool {
        self.relaxation.is_too_large() || self.stack.last().is_some_and(|frame| frame.held > MOST_HELD)
    }

    /// Replaces the open boxes that points have fallen into by their children.
    fn refresh(&mut self) {
        let mut place = 0;
        while let Some(&Open { box_id, room }) = self.open.get(place) {
            if let Some(children) = self.boxes.children(box_id) {
                self.open.swap_remove(place);
                self.open.extend(children.map(|box_id| Open { box_id, room }));
            } else {
                place += 1;
            }
        }
    }

    /// Enters the child that the frame's decision names. False on a conflict.
    fn descend(&mut self, frame: Frame) -> bool {
        self.cx.count("branchings", 1);
        let decision = frame.decision;
        self.stack.push(frame);
        self.fresh = true;
        self.diagrams.begin_node();
        self.domain.assume(decision)
    }

    /// Moves on to the next child that is still to come. False if there is none.
    fn backtrack(&mut self) -> bool {
        while let Some(mut frame) = self.stack.pop() {
            if frame.first {
                self.domain.undo(frame.mark);
                self.relaxation.restore(&frame.basis);
                (self.open, self.focus) = (std::mem::take(&mut frame.open), frame.focus);
                if self.descend(Frame {
                    decision: !frame.decision,
                    first: false,
                    basis: Snapshot::default(),
                    ..frame
                }) {
                    return true;
                }
            }
        }
        false
    }

    /// Gives away the highest child that is still to come, if there is one, and makes its sibling the task in
    /// hand. False if the task has been settled elsewhere.
    fn share_subtree(&mut self, assumed: &mut Vec<Lit>) -> bool {
        let Some(fork) = self.stack.iter().position(|frame| frame.first) else { return true };
        let corners = self.boxes.corners(self.stack[fork].open.iter().map(|open| open.box_id));
        assumed.extend(self.stack[..fork].iter().map(|frame| frame.decision));
        let decision = self.stack[fork].decision;
        let given = Task { assumed: [&assumed[..], &[!decision]].concat(), corners: corners.clone() };
        assumed.push(decision);
        self.stack.drain(..=fork);
        self.diagrams.begin_node();
        self.tree.give_away(given, Task { assumed: assumed.clone(), corners })
    }
}
