//! The kinds of question: how each is read from its block, posed by the solver, and judged.

use super::entries::Entries;
use super::expression::{Expression, Fault, Located, Scope, Template, Value};
use super::prose::{Node, Tag, plain};
use super::quiz::{Answer, Choice, Kind, Quiz, Reveal, typed_number};
use paretoscope_solver::format::{limits, quote};
use paretoscope_solver::trace::listing;

const MOST_CHOICES: usize = 64;
const MOST_MARKS: u32 = 1000;
/// Homework has this choice in every variant, since in some of them it may be the answer.
const NONE: &str = "None of these";

pub struct Question<'t> {
    at: &'t str,
    pub kind: Kind,
    pub marks: u32,
    prompt: Template<'t>,
    /// The choices of `choose`, or the things to pick from.
    groups: Vec<Group<'t>>,
    /// For `predict`, the step that is shown.
    answer: Option<Expression<'t>>,
    /// Whether the answer `given` is right, where there are others than `answer`.
    accept: Option<Expression<'t>>,
    within: Option<Expression<'t>>,
    feedback: Option<Template<'t>>,
}

/// One choice, or one for each item of a list, which its other parts know as `it`.
struct Group<'t> {
    items: Option<Expression<'t>>,
    text: Option<Template<'t>>,
    right: Option<Expression<'t>>,
    why: Option<Template<'t>>,
}

/// A question with its answer worked out.
pub struct Posed<'q, 't> {
    question: &'q Question<'t>,
    pub quiz: Quiz,
    /// For each choice: what it stands for, whether it is in the answer, and its reason.
    truths: Vec<(Value, bool, Option<&'q Template<'t>>)>,
    /// The value of `answer`; for `predict`, the step that follows.
    answer: Option<Value>,
}

impl<'t> Group<'t> {
    fn read(entries: &Entries<'t>) -> Result<Self, Fault<'t>> {
        let either = |a, b| Ok::<_, Fault<'t>>(entries.optional(a)?.or(entries.optional(b)?));
        Ok(Self {
            items: either("options", "from")?.map(Expression::read).transpose()?,
            text: either("option", "text")?.map(Template::read).transpose()?,
            right: entries.optional("right")?.map(Expression::read).transpose()?,
            why: entries.optional("why")?.map(Template::read).transpose()?,
        })
    }
}

impl<'t> Question<'t> {
    pub fn read(at: &'t str, detail: &'t str, content: &'t str) -> Result<Self, Fault<'t>> {
        const CHOOSE: &[&str] = &["ask", "marks", "option", "options", "text", "right", "why"];
        const PICK: &[&str] = &["ask", "marks", "from", "text", "why", "answer", "accept", "feedback"];
        let (kind, keys) = match (at, detail) {
            ("choose", "" | "one") => (Kind::ChooseOne, CHOOSE),
            ("choose", "all") => (Kind::ChooseAll, CHOOSE),
            ("number", "") => (Kind::Number, &["ask", "marks", "answer", "within", "feedback"][..]),
            ("pick", "points") => (Kind::PickPoints, PICK),
            ("pick", "literals") => (Kind::PickLiterals, PICK),
            ("predict", "") => (Kind::Predict, &["ask", "marks", "after"][..]),
            _ => {
                let kinds = "`choose`, `choose all`, `number`, `pick points`, `pick literals` and `predict`";
                return Err(Fault::new(at, format!("the kinds of question are {kinds}")));
            }
        };
        let entries = Entries::read(at, content, keys)?;
        let (groups, answer) = match kind {
            Kind::ChooseOne | Kind::ChooseAll => {
                let first =
                    entries.all.iter().map(|entry| entry.0).find(|key| !matches!(*key, "ask" | "marks"));
                if !first.is_some_and(|key| key.starts_with("option")) {
                    return Err(Fault::new(
                        first.unwrap_or(at),
                        "the choices start with a line `option: …` or `options: …`",
                    ));
                }
                (
                    entries
                        .groups(&["option", "options"])
                        .map(|it| Group::read(&it))
                        .collect::<Result<_, _>>()?,
                    None,
                )
            }
            Kind::PickPoints | Kind::PickLiterals => {
                entries.required("from")?;
                (vec![Group::read(&entries)?], Some(entries.required("answer")?))
            }
            Kind::Number => (Vec::new(), Some(entries.required("answer")?)),
            Kind::Predict => (Vec::new(), Some(entries.required("after")?)),
        };
        let marks = |text: &'t str| {
            let marks = text.parse().ok().filter(|&marks| marks <= MOST_MARKS);
            marks.ok_or(format!("`marks` must be a whole number up to {MOST_MARKS}")).at(text)
        };
        let expression = |key| entries.optional(key)?.map(Expression::read).transpose();
        Ok(Self {
            at,
            kind,
            marks: entries.optional("marks")?.map_or(Ok(1), marks)?,
            prompt: Template::read(entries.required("ask")?)?,
            groups,
            answer: answer.map(Expression::read).transpose()?,
            accept: expression("accept")?,
            within: expression("within")?,
            feedback: entries.optional("feedback")?.map(Template::read).transpose()?,
        })
    }

    pub fn pose<'q>(&'q self, scope: &Scope<'_, 't>, is_homework: bool) -> Result<Posed<'q, 't>, Fault<'t>> {
        let quiz = Quiz {
            kind: self.kind,
            prompt: self.prompt.phrase(scope)?,
            marks: self.marks,
            choices: Vec::new(),
            step: None,
        };
        let answer = self.answer.as_ref().map(|answer| scope.value(answer)).transpose()?;
        let mut posed = Posed { question: self, quiz, truths: Vec::new(), answer };
        self.groups.iter().try_for_each(|group| posed.offer(scope, group))?;
        let at = self.answer.as_ref().map_or(self.at, |answer| answer.at);
        match (self.kind, posed.answer.clone()) {
            (Kind::Number, Some(answer)) => posed.answer = Some(single_number(&answer).at(at)?),
            (Kind::Predict, Some(step)) => posed.offer_lines(scope, &step).at(at)?,
            (_, Some(answer)) => posed.mark_picks(&answer).at(at)?,
            _ => {}
        }
        let has_answer = self.kind == Kind::Number || posed.truths.iter().any(|truth| truth.1);
        if is_homework && self.kind == Kind::ChooseAll {
            posed.add(Node::of_marked(NONE), (Value::Flag(false), !has_answer, None)).at(at)?;
        } else if !has_answer {
            return Err(Fault::new(at, "no choice is right, so the question cannot be answered"));
        }
        if !posed.is_right(scope, &posed.model_answer())? {
            return Err(Fault::new(at, "this answer is not accepted by the question itself"));
        }
        Ok(posed)
    }
}

/// A number, or a point with one objective.
fn single_number(value: &Value) -> Result<Value, String> {
    match value.point().map(|point| &point.values[..]) {
        Ok(&[only]) => Value::from_number(only),
        _ => value.number().map(Value::Number),
    }
}

impl<'q, 't> Posed<'q, 't> {
    fn add(&mut self, text: Vec<Node>, truth: (Value, bool, Option<&'q Template<'t>>)) -> Result<(), String> {
        let key = plain(&text).split_whitespace().collect::<Vec<_>>().join(" ");
        let costs = (self.quiz.kind == Kind::PickPoints)
            .then(|| truth.0.point().map(|it| it.costs.clone()))
            .transpose()?;
        let is_same = |other: &Choice| other.key == key || costs.is_some() && other.costs == costs;
        match self.quiz.choices.iter().position(is_same) {
            Some(place) if self.truths[place].1 != truth.1 => {
                Err(format!("two choices read {}, and only one is right", quote(&key)))
            }
            Some(_) => Ok(()),
            None if self.truths.len() == MOST_CHOICES => Err(limits::exceeded("choices", MOST_CHOICES)),
            None => {
                self.quiz.choices.push(Choice { key, text, costs });
                self.truths.push(truth);
                Ok(())
            }
        }
    }

    fn offer(&mut self, scope: &Scope<'_, 't>, group: &'q Group<'t>) -> Result<(), Fault<'t>> {
        let at = group.items.as_ref().map_or(self.question.at, |items| items.at);
        let items = group
            .items
            .as_ref()
            .map_or(Ok(vec![Value::Flag(true)]), |items| scope.get(items, Value::items))?;
        for item in items {
            scope.work.charge(10_000 * item.size() as u64).at(at)?;
            let (text, is_right) = scope.with("it", &item, || {
                let text = group.text.as_ref().map_or_else(|| Ok(item.nodes()), |text| text.phrase(scope))?;
                Ok((text, group.right.as_ref().map_or(Ok(false), |right| scope.get(right, Value::flag))?))
            })?;
            if self.quiz.kind == Kind::PickLiterals && item.literals().at(at)?.len() != 1 {
                return Err(Fault::new(at, "`from` must be one set of literals"));
            }
            self.add(text, (item, is_right, group.why.as_ref())).at(at)?;
        }
        Ok(())
    }

    fn mark_picks(&mut self, answer: &Value) -> Result<(), String> {
        let wanted = match self.quiz.kind {
            Kind::PickLiterals => Value::from_literals(answer.literals()?).items()?,
            _ => answer.each().into(),
        };
        for item in &wanted {
            let truth = self.truths.iter_mut().find(|truth| truth.0.equals(item) == Ok(true));
            truth.ok_or_else(|| format!("the answer has {}, which is not there to pick", item.shown()))?.1 =
                true;
        }
        Ok(())
    }

    /// The choices are the lines of the listing.
    fn offer_lines(&mut self, scope: &Scope<'_, 't>, shown: &Value) -> Result<(), String> {
        let (moment, lab) = (shown.step()?, scope.work.lab()?);
        let (next, algorithm) = (lab.next_step(&scope.work, moment)?, moment.run.settings.algorithm);
        for (index, line) in listing(algorithm).iter().enumerate() {
            let text = vec![Node::Text(format!("{}. {}", index + 1, line.trim()))];
            self.add(text, (Value::from_count(index), index == next.step()?.step.line, None))?;
        }
        (self.quiz.step, self.answer) =
            (Some((moment.run.settings.clone(), moment.step.clone())), Some(next));
        Ok(())
    }

    /// An answer that earns the marks.
    pub fn model_answer(&self) -> Answer {
        let right = self.quiz.choices.iter().zip(&self.truths).filter(|(_, truth)| truth.1);
        match (self.quiz.kind, &self.answer) {
            (Kind::Number, Some(number)) => vec![number.written()],
            (kind, _) => right
                .map(|(choice, _)| choice.key.clone())
                .take(if kind.takes_several() { MOST_CHOICES } else { 1 })
                .collect(),
        }
    }

    /// What an answer stands for, or why it is none to this question.
    pub fn given(&self, answer: &[String]) -> Result<Value, String> {
        match (self.quiz.kind, answer) {
            (_, []) => return Err("there is no answer".into()),
            (Kind::Number, [text]) => {
                return typed_number(text)
                    .map(Value::Number)
                    .map_err(|_| format!("{} is not a number", quote(text)));
            }
            (kind, [_, _, ..]) if !kind.takes_several() => return Err("there is more than one answer".into()),
            _ => {}
        }
        if let Some(key) = self.quiz.unknown_choice(answer) {
            return Err(format!("{} is not among the choices", quote(key)));
        }
        let picked =
            self.quiz.choices.iter().zip(&self.truths).filter(|(choice, _)| answer.contains(&choice.key));
        let picked = Value::from_items(picked.map(|(_, truth)| truth.0.clone()).collect())?;
        if self.quiz.kind == Kind::PickLiterals {
            picked.literals().map(Value::from_literals)
        } else {
            Ok(picked)
        }
    }

    pub fn is_right(&self, scope: &Scope<'_, 't>, answer: &[String]) -> Result<bool, Fault<'t>> {
        let Ok(given) = self.given(answer) else { return Ok(false) };
        let mut choices =
            self.quiz.choices.iter().zip(&self.truths).map(|(it, truth)| (answer.contains(&it.key), truth.1));
        Ok(match (&self.question.accept, given.number(), self.answer.as_ref().map(Value::number)) {
            (Some(accept), ..) => scope.with("given", &given, || scope.get(accept, Value::flag))?,
            (_, Ok(given), Some(Ok(truth))) => {
                // Unless the author says otherwise, a whole number is exact, and another has two decimals.
                let default = if truth.fract() == 0.0 { 0.0 } else { 0.005 * truth.abs().min(1.0) };
                let within =
                    self.question.within.as_ref().map_or(Ok(default), |it| scope.get(it, Value::number))?;
                (given - truth).abs() <= within * (1.0 + 1e-9)
            }
            _ if self.quiz.kind.takes_several() => choices.all(|(picked, right)| picked == right),
            _ => choices.any(|(picked, right)| picked && right),
        })
    }

    /// Judges an answer. The explanation is left for the page to add.
    pub fn reveal(&mut self, scope: &Scope<'_, 't>, answer: &[String]) -> Result<Reveal, Fault<'t>> {
        let is_right = self.is_right(scope, answer)?;
        // Of several right answers, the student's own is the one to show.
        let own = (is_right && self.question.accept.is_some()).then_some(answer);
        let (mut choices, mut in_words) = (Vec::new(), Vec::new());
        for (choice, (item, right, why)) in self.quiz.choices.iter().zip(&self.truths) {
            let right = own.map_or(*right, |own| own.contains(&choice.key));
            choices.push((
                right,
                why.map(|why| scope.with("it", item, || why.phrase(scope))).transpose()?.unwrap_or_default(),
            ));
            if right {
                in_words.extend((!in_words.is_empty()).then(|| Node::Text("; ".into())));
                in_words.extend(choice.text.iter().cloned());
            }
        }
        let mut feedback = match (&self.question.feedback, self.given(answer)) {
            (Some(feedback), Ok(given)) => scope.with("given", &given, || feedback.phrase(scope))?,
            _ => Vec::new(),
        };
        match (&self.answer, &mut self.quiz.step) {
            (Some(Value::Step(next)), Some((_, shown))) => {
                feedback = vec![Node::Element(Tag::Emphasis, Node::of_marked(&next.step.sentence))];
                shown.clone_from(&next.step);
            }
            (Some(number @ Value::Number(_)), _) => in_words = number.nodes(),
            _ if self.question.accept.is_some() && own.is_none() => {
                in_words.push(Node::Text(", for example".into()))
            }
            _ => {}
        }
        Ok(Reveal { is_right, choices, answer: in_words, feedback, explanation: Vec::new() })
    }
}
