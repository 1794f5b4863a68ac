//! Lets a student answer a call in the oracle's place. The oracle still has the last word: it is made to return
//! the student's model, or to prove their "no", so the algorithm cannot tell who has answered.

use super::demands::placement_demands;
use super::wording::{broken_text, constraint_texts, fleet_texts, values_text, vm_text};
use super::{MAX_SHOWN_VARIABLES, Solver, Subject};
use crate::model::{Assignment, Cost, Instance, Lit, Solution, Var, Vm};
use crate::trace::describe_series;
use crate::trace::{Form, Question, Turn};
use paretoscope_oracle::{Answer, Call};

const MOST_CONSTRAINTS: usize = 64;
const MOST_VMS: usize = 16;
const MOST_SERVERS: usize = 8;
/// Literals of one demand, and blocking clauses, that a question lists.
const MOST_LISTED: usize = 30;

/// Says why nobody could answer the oracle's calls on this instance by hand, if so.
pub fn playable(instance: &Instance) -> Result<(), String> {
    let is_small = match instance {
        Instance::Formula(formula) => {
            (1..=MAX_SHOWN_VARIABLES).contains(&formula.variables())
                && formula.constraints().len() <= MOST_CONSTRAINTS
        }
        Instance::Vmc(vmc) => (1..=MOST_VMS).contains(&vmc.vms.len()) && vmc.servers.len() <= MOST_SERVERS,
        Instance::Tsp(_) => return Err("the oracle answers for itself on TSPLIB maps".into()),
    };
    is_small.then_some(()).ok_or_else(|| {
        format!(
            "the oracle answers for itself here: you can play it on up to {MAX_SHOWN_VARIABLES} variables and \
             {MOST_CONSTRAINTS} constraints, or {MOST_VMS} VMs on {MOST_SERVERS} servers"
        )
    })
}

/// Says how an assignment breaks a demand, if it does.
type Check = Box<dyn Fn(&Assignment) -> Option<String>>;

/// What a call demands besides its assumptions, its disjunction and the clauses from [`Solver::block`].
#[derive(Default)]
pub struct Request {
    /// Assumptions not worth listing: they follow from the others, or `demands` has them in better words.
    pub unlisted: Vec<Lit>,
    pub demands: Vec<String>,
    /// Consulted when the oracle refuses an assignment that breaks nothing else.
    pub check: Option<Check>,
    /// The model that the student starts from; else it is the last one found.
    pub start: Option<Assignment>,
}

impl<'a> Solver<'a> {
    pub(super) fn is_playable(&self) -> bool {
        self.cx.is_tracing() && playable(&self.cx.instance).is_ok()
    }

    /// Remembers a clause that the algorithm has added, for a student who is to answer under it.
    pub fn note_blocking(&mut self, clause: &[Lit]) {
        if self.is_playable() {
            self.blocking.push(clause.to_vec());
        }
    }

    /// The guard of some blocking clauses is to be released.
    pub fn forget_blocking(&mut self, guard: Lit) {
        self.blocking.retain(|clause| !clause.contains(&!guard));
    }

    /// Adds a clause that rules out solutions.
    pub fn block(&mut self, clause: &[Lit]) {
        self.note_blocking(clause);
        self.add_clause(clause);
    }

    /// The student's turn, if the next call is theirs. Pass it to [`Solver::play`].
    #[inline]
    pub fn turn(&self) -> Option<Turn<'a>> {
        if self.is_playable() { self.cx.turn() } else { None }
    }

    /// A call that a student may answer.
    pub async fn ask(&mut self, call: Call) -> Answer {
        if let Some(turn) = self.turn()
            && let Some(answer) = self.play(turn, call, Request::default()).await
        {
            return answer;
        }
        self.solve(call).await
    }

    /// Makes the call with the student's answer. Without a right one it may leave the call to the oracle.
    pub async fn play(&mut self, turn: Turn<'_>, call: Call, request: Request) -> Option<Answer> {
        let (question, call) = (self.question(&request), Call { conflict_limit: None, ..call });
        let (answer, fault) = match turn.choice.as_deref() {
            None => (None, None),
            Some([]) => {
                let answer = self.solve(call).await;
                (Some(answer), (answer == Answer::Satisfiable).then(|| self.describe_witness()))
            }
            Some(values) => {
                let fault = self.impose(values, &question, call, &request).await.err();
                (fault.is_none().then_some(Answer::Satisfiable), fault)
            }
        };
        turn.close(question, fault);
        answer
    }

    /// Whether a literal holds under an assignment to the formula, where that is enough to tell.
    fn truth(&self, lit: Lit, assignment: &Assignment) -> Option<bool> {
        if lit.var().index() < self.formula.variables() {
            return Some(assignment.holds(lit));
        }
        let &(objective, limit) = self.limits.get(&lit.var()).filter(|_| lit.is_positive())?;
        let linear = &self.formula.objectives[objective].linear;
        Some(linear.value(assignment) - linear.constant <= limit)
    }

    /// Whether a literal is about the formula, and is no guard or selector.
    fn is_plain(&self, lit: Lit) -> bool {
        lit.var().index() < self.formula.variables()
            || lit.is_positive() && self.limits.contains_key(&lit.var())
    }

    fn kept(&self, request: &Request) -> Vec<Lit> {
        let is_listed = |lit: &Lit| self.is_plain(*lit) && !request.unlisted.contains(lit);
        self.assumptions().iter().copied().filter(is_listed).collect()
    }

    /// The blocking clauses in force, newest first, without their guards.
    fn blocking_clauses(&self) -> Vec<Vec<Lit>> {
        let in_force = |clause: &Vec<Lit>| {
            let (plain, guards): (Vec<Lit>, Vec<Lit>) = clause.iter().partition(|&&lit| self.is_plain(lit));
            guards.iter().all(|&guard| self.assumptions().contains(&!guard)).then_some(plain)
        };
        self.blocking.iter().rev().filter_map(in_force).collect()
    }

    /// A bound needs no brackets here.
    fn plain_name(&self, lit: Lit) -> String {
        let name = self.describe(lit);
        if self.limits.contains_key(&lit.var()) { name.trim_matches(['[', ']']).into() } else { name }
    }

    fn brief(&self, lits: &[Lit], separator: &str) -> String {
        if lits.is_empty() {
            "false".into()
        } else {
            describe_series(lits.iter().map(|&lit| self.plain_name(lit)), separator)
        }
    }

    fn write(&self, lits: &[Lit], separator: &str) -> String {
        let mut names: Vec<String> = lits.iter().take(MOST_LISTED).map(|&lit| self.plain_name(lit)).collect();
        names.extend((lits.len() > MOST_LISTED).then(|| format!("… ({} more)", lits.len() - MOST_LISTED)));
        if names.is_empty() { "false".into() } else { names.join(separator) }
    }

    /// What the call demands beside the constraints, as lists with their titles.
    fn demands(&self, request: &Request) -> Vec<(&'static str, Vec<String>)> {
        let (kept, blocking) = (self.kept(request), self.blocking_clauses());
        let mut demands = request.demands.clone();
        if let Some(Subject::Vmc(vmc, encoded)) = self.subject {
            demands.extend(placement_demands(vmc, encoded, &kept, true));
            let any = placement_demands(vmc, encoded, self.disjunction().unwrap_or_default(), false);
            let blocks = (!blocking.is_empty())
                .then(|| format!("Not the placement of an earlier MCS ({} so far)", blocking.len()));
            return vec![
                ("Keep all of", demands),
                ("And win at least one of", any),
                ("Blocking clauses", blocks.into_iter().collect()),
            ];
        }
        demands.extend((!kept.is_empty()).then(|| format!("All of: {}", self.write(&kept, ", "))));
        demands.extend(self.disjunction().map(|any| format!("At least one of: {}", self.write(any, ", "))));
        let mut blocks: Vec<String> =
            blocking.iter().take(MOST_LISTED).map(|clause| self.write(clause, " ∨ ")).collect();
        blocks.extend(
            (blocking.len() > MOST_LISTED).then(|| format!("and {} more", blocking.len() - MOST_LISTED)),
        );
        vec![("This call demands", demands), ("Blocking clauses", blocks)]
    }

    fn question(&self, request: &Request) -> Question {
        let start = request.start.as_ref().or(self.latest.as_ref());
        let (form, constraints, names, values) = match self.subject {
            Some(Subject::Vmc(vmc, encoded)) => {
                let homes = || vmc.vms.iter().map(|vm| vm.home.unwrap_or(0)).collect();
                let placement = start.map_or_else(homes, |model| encoded.placement(|lit| model.holds(lit)));
                let names = vmc.vms.iter().map(vm_text).collect();
                (Form::Placement(vmc.servers.len() as u32), fleet_texts(vmc), names, placement)
            }
            _ => {
                let value = |var| u32::from(start.is_some_and(|model| model.value(var)));
                let (names, values) =
                    self.formula.named().map(|(var, name)| (name.to_owned(), value(var))).unzip();
                (Form::Assignment, constraint_texts(self.formula), names, values)
            }
        };
        let lists = self.demands(request).into_iter().chain([("Constraints", constraints)]);
        let conditions = lists.filter(|(_, list)| !list.is_empty());
        Question {
            form,
            prompt: "You are the oracle. Is there a model of all this?".into(),
            conditions: conditions.map(|(title, list)| (title.into(), list)).collect(),
            names,
            values,
        }
    }

    /// The student's values as an assignment to the formula, or the constraint of the instance that they break.
    async fn assignment_of(&self, values: &[u32], question: &Question) -> Result<Assignment, String> {
        let options = if let Form::Placement(servers) = question.form { servers } else { 2 };
        if values.len() != question.names.len() || values.iter().any(|&value| value >= options) {
            return Err("That is an answer to another question.".into());
        }
        if let Some(Subject::Vmc(vmc, encoded)) = self.subject {
            vmc.check(values).map_err(|cause| format!("That is no placement: {cause}."))?;
            self.check_limits(&vmc.costs(values))?;
            // The placement determines the other variables.
            let mut fresh = Solver::load(self.cx, self.formula).await;
            let placed = values.iter().enumerate().filter_map(|(vm, &server)| encoded.placed(vm, server));
            fresh.set_assumptions(&placed.collect::<Vec<_>>());
            fresh.solve(Call::default()).await;
            return Ok(fresh.assignment());
        }
        let mut assignment = Assignment::new(self.formula.variables());
        self.formula.named().zip(values).for_each(|((var, _), &value)| assignment.set(var.lit(value == 1)));
        self.formula.derive_products(&mut assignment);
        self.formula.costs(&assignment).iter().try_for_each(|costs| self.check_limits(costs))?;
        Ok(assignment)
    }

    /// The oracle keeps to the limits on linear objectives, so a student has to as well.
    fn check_limits(&self, costs: &[Cost]) -> Result<(), String> {
        let is_broken = |&(index, _): &(usize, String)| {
            self.formula.objectives[index].ratios.is_empty()
                && self.cx.scope.limit(index).is_some_and(|limit| costs[index] > *limit)
        };
        let broken = self.cx.settings.limits_in_words(&self.cx.instance.axes()).into_iter().find(is_broken);
        broken.map_or(Ok(()), |(_, limit)| Err(format!("That breaks the limit {limit}.")))
    }

    /// The first of the listed conditions that an assignment breaks.
    fn fault(&self, assignment: &Assignment, request: &Request) -> Option<String> {
        let is_false = |lit: &Lit| self.truth(*lit, assignment) == Some(false);
        if let Some(broken) = broken_text(self.formula, assignment) {
            return Some(format!("That breaks a constraint. {broken}."));
        }
        if let Some(&lit) = self.kept(request).iter().find(|lit| is_false(lit)) {
            return Some(format!("That gives up what this call has to keep: {}.", self.plain_name(lit)));
        }
        if let Some(any) = self.disjunction().filter(|any| any.iter().all(is_false)) {
            return Some(format!("That satisfies none of these: {}.", self.brief(any, ", ")));
        }
        let broken = self.blocking_clauses().into_iter().find(|clause| clause.iter().all(is_false))?;
        Some(format!("That breaks a blocking clause: {}.", self.brief(&broken, " ∨ ")))
    }

    /// Has the oracle return the model that the student has given, or says why it is none.
    async fn impose(
        &mut self,
        values: &[u32],
        question: &Question,
        call: Call,
        request: &Request,
    ) -> Result<(), String> {
        let assignment = self.assignment_of(values, question).await?;
        self.fault(&assignment, request).map_or(Ok(()), Err)?;
        let (assumed, disjunction) = (self.assumptions().len(), self.disjunction().map(<[Lit]>::to_vec));
        (0..self.formula.variables())
            .map(Var::new)
            .for_each(|var| self.assume(var.lit(assignment.value(var))));
        let answer = self.solve(call).await;
        self.cx.show_inside(None);
        if answer == Answer::Satisfiable {
            self.keep_as_decisions(assumed);
            return Ok(());
        }
        self.retract_to(assumed);
        disjunction.iter().for_each(|any| self.require_any(any));
        let reason = request.check.as_ref().and_then(|check| check(&assignment));
        Err(reason.unwrap_or_else(|| "That breaks a constraint that the algorithm has added.".into()))
    }

    /// The model just found, for a student who has said that there is none.
    fn describe_witness(&self) -> String {
        let model = self.model(self.formula.variables());
        if let Some(subject @ Subject::Vmc(vmc, _)) = self.subject
            && let Solution::Placement(placement) = subject.solution(&model)
        {
            let place = |(vm, server): (&Vm, &u32)| format!("{}.{} on {server}", vm.job, vm.index);
            let places: Vec<String> = vmc.vms.iter().zip(&placement).map(place).collect();
            return format!("There is one: put VM {}.", places.join(", "));
        }
        if let Some(stated) = self.formula.model.as_ref().filter(|stated| stated.has_integers()) {
            return format!("There is one, with {}.", values_text(stated, &model));
        }
        let chosen: Vec<&str> =
            self.formula.named().filter(|&(var, _)| model.value(var)).map(|(_, name)| name).collect();
        match chosen.split_last() {
            None => "There is one: make every variable false.".into(),
            Some((last, [])) => format!("There is one: make only {last} true."),
            Some((last, others)) => format!("There is one: make only {} and {last} true.", others.join(", ")),
        }
    }
}
