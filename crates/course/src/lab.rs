//! A lesson's instance, with what the solver has found out about it so far.

use paretoscope_solver::sorting::Sorting;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use super::expression::{CostPoint, Moment, Value};
use super::probe;
use super::quiz::Costs;
use super::replay::Replay;
use super::work::{PAGE_TICKS, Work};
use paretoscope_solver::Problem;
use paretoscope_solver::format::{ReadError, Source, quote};
use paretoscope_solver::front::{Gap, Status};
use paretoscope_solver::model::{Assignment, Axis, Formula, Instance, Lit, Point, Solution, Var};
use paretoscope_solver::settings::Settings;
use paretoscope_solver::trace::{Chip, ChipState, Mark, Milestone, Panel, Step};

/// Terms and variables, or for VMC 40 for each pair of a server and a VM.
const MOST_WEIGHT: u64 = 400_000;
const MOST_OBJECTIVES: usize = 8;
pub const MOST_STEPS: usize = 1000;
/// Describing a step is not counted by the search. Keeping it is charged too, which bounds memory.
const STEP_TICKS: u64 = 4_000;
const KEPT_STEP_TICKS: u64 = 30_000;
/// The work in which the front of an instance with too many solutions to list has to be proven.
const PROOF_TICKS: u64 = 100_000_000;

/// A run that is done when something is asked of it.
pub struct RunPlan {
    pub settings: Settings,
    pub ticks: u64,
}

type Finding = Result<Value, String>;

pub struct Lab {
    pub source: Source,
    pub problem: Problem,
    pub axes: Vec<Axis>,
    pub weight: u64,
    variables: BTreeMap<String, Var>,
    /// Each with the ticks that it took.
    findings: RefCell<BTreeMap<String, (Finding, u64)>>,
}

/// Fails if the step has too many literals to show them all, so that no answer rests on a part of them.
pub fn shows_all(step: &Step) -> Result<(), String> {
    let is_cut = |panel: &Panel| match panel {
        // A window on the strata is titled "Strata 1 to 4 of 6".
        Panel::Strata { title, .. } if title.starts_with("Strata ") => true,
        Panel::Chips { groups, .. } | Panel::Strata { groups, .. } => {
            groups.iter().any(|group| group.more > 0)
        }
        Panel::Weights { more, .. } | Panel::Servers { more, .. } => *more > 0,
        _ => false,
    };
    if step.panels.iter().any(is_cut) {
        Err("the step has too many literals to show them all".into())
    } else {
        Ok(())
    }
}

pub fn chips(step: &Step) -> impl Iterator<Item = &Chip> {
    step.panels.iter().flat_map(Panel::chips).map(|(_, chip)| chip)
}

impl Lab {
    pub fn new(source: Source) -> Result<Self, ReadError> {
        let problem = Problem::read_text(&source.text())?;
        let instance = problem.instance();
        let weight = instance.weight();
        let variables = match instance {
            Instance::Formula(formula) => Some(formula.named()),
            Instance::Vmc(_) => None,
            Instance::Tsp(_) => {
                return Err(ReadError::whole(
                    "a lesson cannot use TSPLIB maps; `tsp` with up to 14 cities can",
                ));
            }
        };
        if weight > MOST_WEIGHT || instance.objectives() > MOST_OBJECTIVES {
            return Err(ReadError::whole(format!(
                "the instance is too large for a lesson, which takes about {MOST_WEIGHT} terms, {} pairs of a \
                 server and a VM, and {MOST_OBJECTIVES} objectives",
                MOST_WEIGHT / 40
            )));
        }
        let variables = variables.into_iter().flatten().map(|(var, name)| (name.into(), var)).collect();
        let axes = instance.axes();
        Ok(Self { source, problem, axes, weight, variables, findings: RefCell::default() })
    }

    /// What it costs to start a search, beyond what the search counts.
    pub fn setup_ticks(&self) -> u64 {
        5_000 + 4 * self.weight
    }

    /// Bounds the memory of a lab that serves an editor for hours.
    pub fn forget_if_full(&self) {
        if self.findings.borrow().values().map(|finding| finding.1).sum::<u64>() > 2 * PAGE_TICKS {
            self.findings.take();
        }
    }

    fn cached(&self, work: &Work, name: &str, find: impl FnOnce(&Cell<u64>) -> Finding) -> Finding {
        let known = self.findings.borrow().get(name).cloned();
        let (finding, ticks) = known.unwrap_or_else(|| {
            let spent = Cell::new(self.setup_ticks());
            let found = (find(&spent), spent.get());
            self.findings.borrow_mut().insert(name.into(), found.clone());
            found
        });
        work.charge_once(name, ticks).and(finding)
    }

    pub fn formula(&self) -> Result<&Formula, String> {
        match self.problem.instance() {
            Instance::Formula(formula) => Ok(formula),
            _ => Err("this needs a formula, and the instance is VMC".into()),
        }
    }

    pub fn linear_formula(&self) -> Result<&Formula, String> {
        self.problem
            .instance()
            .linear_formula()
            .ok_or_else(|| "this needs a formula whose objectives are plain sums".into())
    }

    pub fn lits(&self, set: &Value) -> Result<Vec<Lit>, String> {
        self.formula()?;
        let lit = |literal: &String| {
            let name = literal.strip_prefix('¬').unwrap_or(literal);
            let var =
                self.variables.get(name).ok_or_else(|| format!("there is no variable {}", quote(name)))?;
            Ok(var.lit(name == literal))
        };
        set.literals()?.iter().map(lit).collect()
    }

    /// The assignment in which just the variables of the set are true.
    pub fn assignment(&self, work: &Work, set: &Value) -> Result<Assignment, String> {
        let (formula, mut lits) = (self.formula()?, self.lits(set)?);
        work.charge(100 + self.weight)?;
        lits.sort_unstable();
        let mut assignment =
            Assignment::from_fn(formula.variables(), |var| lits.binary_search(&var.positive()).is_ok());
        formula.derive_products(&mut assignment);
        Ok(assignment)
    }

    /// The true variables of a point's solution, if it has one.
    pub fn chosen(&self, work: &Work, point: &CostPoint) -> Result<Option<Value>, String> {
        let Some(assignment) = &point.assignment else { return Ok(None) };
        work.charge(2 * self.variables.len() as u64)?;
        let chosen = self.formula()?.named().filter(|(var, _)| assignment.value(*var));
        Ok(Some(Value::from_literals(chosen.map(|(_, name)| name.into()))))
    }

    pub fn cost_point(&self, costs: Costs) -> Finding {
        Value::from_point(CostPoint::new(&self.axes, costs))
    }

    pub fn point(&self, point: &Point) -> Finding {
        let assignment = if let Solution::Assignment(it) = &point.solution { Some(it.clone()) } else { None };
        Value::from_point(CostPoint { assignment, ..CostPoint::new(&self.axes, point.approximate_costs()) })
    }

    /// By their costs, and then by their variables: the order in which the oracle finds them may change.
    pub fn solutions(&self, work: &Work) -> Finding {
        self.cached(work, "solutions", |spent| {
            let mut points = probe::solutions(&self.problem, spent)?;
            let falses = |point: &Point| match (&point.solution, self.formula()) {
                (Solution::Assignment(it), Ok(formula)) => {
                    formula.named().map(|(var, _)| !it.value(var)).collect()
                }
                _ => Vec::new(),
            };
            points.order_by(|a, b| a.costs.cmp(&b.costs).then_with(|| falses(a).cmp(&falses(b))));
            Value::collect(points.iter().map(|point| self.point(point)))
        })
    }

    /// The Pareto front, proven.
    pub fn front(&self, work: &Work) -> Finding {
        if let Ok(solutions) = self.solutions(work) {
            return self.cached(work, "front", |spent| {
                let mut front: Vec<Value> = Vec::new();
                for solution in solutions.each() {
                    let costs = &solution.point()?.costs;
                    spent.set(spent.get() + front.len() as u64);
                    if !front
                        .iter()
                        .flat_map(Value::point)
                        .any(|it| paretoscope_solver::front::covers(&it.costs, costs))
                    {
                        front.push(solution.clone());
                    }
                }
                Value::from_items(front)
            });
        }
        let plan = RunPlan { settings: Settings::default(), ticks: PROOF_TICKS };
        match self.finding(work, &plan, "complete")?.flag()? {
            true => self.finding(work, &plan, "front"),
            false => Err("the solver cannot prove the front within the work that a lesson allows".into()),
        }
    }

    /// A solution for each MCS, in the order of [`Lab::solutions`].
    pub fn mcses(&self, work: &Work) -> Finding {
        probe::soft_names(self.problem.instance())?;
        let (solutions, softs) = (self.solutions(work)?, probe::soft_literals(self.formula()?));
        self.cached(work, "mcses", |spent| {
            let (mut sets, mut minimal) = (Vec::<u64>::new(), Vec::new());
            // A subset costs less, so it comes earlier.
            for solution in solutions.each() {
                let Some(assignment) = &solution.point()?.assignment else { continue };
                let set = softs.iter().fold(0, |set, &lit| set << 1 | u64::from(!assignment.holds(lit)));
                spent.set(spent.get() + 64 + sets.len() as u64 / 8);
                if sets.iter().all(|earlier| earlier & !set != 0) {
                    sets.push(set);
                    minimal.push(solution.clone());
                }
            }
            Value::from_items(minimal)
        })
    }

    fn replay(
        &self,
        work: &Work,
        plan: &RunPlan,
        what: &str,
        watch: impl FnOnce(&mut Replay, &Cell<u64>) -> Finding,
    ) -> Finding {
        work.charge(2000)?;
        self.cached(work, &format!("{what} {} {:?}", plan.ticks, plan.settings.changed()), |spent| {
            let mut replay = Replay::new(&self.problem, &plan.settings, plan.ticks)?;
            let found = watch(&mut replay, spent);
            spent.set(spent.get() + replay.run.ticks());
            replay.run.error().map_or(found, |error| Err(error.to_string()))
        })
    }

    /// One of the things that a run ends with: `front`, `complete`, `gap`, or a counter.
    pub fn finding(&self, work: &Work, plan: &RunPlan, name: &str) -> Finding {
        let all = self.replay(work, plan, "end", |replay, _| {
            replay.finish();
            let (run, report) = (&replay.run, replay.run.report());
            let mut all = vec![
                ("front", Value::collect(run.points().iter().map(|point| self.point(point)))?),
                ("complete", Value::Flag(matches!(run.status(), Status::Complete | Status::Infeasible))),
            ];
            all.extend(report.gap.and_then(Gap::bounded).map(|gap| ("gap", Value::Number(gap.percent()))));
            all.extend(report.counters.iter().map(|(name, &count)| (&**name, Value::Number(count as f64))));
            Value::collect(
                all.into_iter().map(|(name, value)| Value::collect([Value::from_text(name), Ok(value)])),
            )
        })?;
        let found = all.each().iter().map(Value::each).find(|pair| pair[0].text() == Ok(name));
        found.map(|pair| pair[1].clone()).ok_or_else(|| format!("the run reports no {}", quote(name)))
    }

    /// The first steps of a run.
    pub fn steps(&self, work: &Work, plan: &Rc<RunPlan>, most: usize) -> Finding {
        self.replay(work, plan, &format!("{most} steps"), |replay, spent| {
            let mut moments = Vec::new();
            while moments.len() < most && spent.get() < PAGE_TICKS {
                let Some(step) = replay.next() else { break };
                let (front, bound) = (replay.front(), replay.run.report().lower_bound);
                spent.set(
                    spent.get()
                        + KEPT_STEP_TICKS
                        + self.weight
                        + 100 * (front.len() + chips(&step).count()) as u64,
                );
                let (number, lower_bound) = (moments.len() + 1, bound.map(|bound| bound.to_f64()));
                moments
                    .push(Value::Step(Moment { run: plan.clone(), number, step, front, lower_bound }.into()));
            }
            Value::from_items(moments)
        })
    }

    pub fn next_step(&self, work: &Work, moment: &Moment) -> Finding {
        // In hundreds, so that most calls share one replay.
        let steps = self.steps(work, &moment.run, (moment.number + 1).next_multiple_of(100))?;
        steps.each().get(moment.number).cloned().ok_or_else(|| "the run has no step after this one".into())
    }

    /// The first MCSs of a run, in the order of their discovery.
    pub fn mcses_of_run(&self, work: &Work, plan: &RunPlan, most: usize) -> Finding {
        self.replay(work, plan, &format!("{most} MCSs"), |replay, spent| {
            let mut found = Vec::new();
            while found.len() < most && spent.get() < PAGE_TICKS {
                let Some(step) = replay.next() else { break };
                spent.set(spent.get() + STEP_TICKS + self.weight + 30 * chips(&step).count() as u64);
                let costs = step.marks.iter().find_map(|mark| match mark {
                    Mark::Point { costs, .. } if step.milestone == Some(Milestone::Mcs) => {
                        Some(costs.clone())
                    }
                    _ => None,
                });
                let Some(costs) = costs else { continue };
                let members = chips(&step).filter(|chip| chip.state == ChipState::Corrected);
                let corrected = shows_all(&step)
                    .ok()
                    .map(|()| Value::from_literals(members.map(|chip| chip.text.clone())));
                found.push(Value::from_point(CostPoint { corrected, ..CostPoint::new(&self.axes, costs) })?);
            }
            Value::from_items(found)
        })
    }
}
