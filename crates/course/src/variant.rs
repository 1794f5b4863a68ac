//! A lesson with its instance drawn for one student, and its pages worked out.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::expression::{Fault, Located, Scope, Template};
use super::figure::backdrop;
use super::homework::student_id;
use super::lab::Lab;
use super::programs::Listing;
use super::prose::{Node, Tag};
use super::quiz::{Handout, Outline, Page};
use super::read::{Block, PageText, Task};
use super::work::{PAGE_TICKS, Work};
use super::{Lesson, checksum};
use paretoscope_solver::format::link::Link;
use paretoscope_solver::format::{ReadError, Source, printable};
use paretoscope_solver::settings::Settings;
use paretoscope_solver::trace::listing;

/// The work of all pages together, as for a handout or for marking one student.
const LESSON_TICKS: u64 = 4 * PAGE_TICKS;
/// For each byte that goes into a link.
const PACKING_TICKS: u64 = 10;

/// Keeps the latest instance with all that was found out about it, for the next request.
#[derive(Default)]
pub struct Cache(RefCell<Option<Rc<Lab>>>);

impl Cache {
    fn lab(&self, source: Source) -> Result<Rc<Lab>, ReadError> {
        let kept = self.0.take().filter(|lab| lab.source == source);
        let lab = kept.map_or_else(|| Lab::new(source).map(Rc::new), Ok)?;
        lab.forget_if_full();
        self.0.replace(Some(lab.clone()));
        Ok(lab)
    }
}

/// How much of a page to show.
#[derive(Clone, Copy)]
pub enum Shown<'a> {
    /// Without any answer.
    Question,
    /// With the verdict on this answer.
    Judged(&'a [String]),
    /// With the solver's own answer.
    Solved,
}

/// A lesson with its instance and its numbers as drawn for one student.
pub struct Variant<'l, 't> {
    /// The lesson.
    pub lesson: &'l Lesson<'t>,
    /// The student's ID; empty unless the lesson is homework.
    pub student: String,
    pub(crate) lab: Rc<Lab>,
    seed: u32,
    spent: Cell<u64>,
}

impl<'l, 't> Variant<'l, 't> {
    /// Only homework depends on the student. Its empty ID gives a sample.
    pub fn draw(lesson: &'l Lesson<'t>, student: &str, cache: &Cache) -> Result<Self, ReadError> {
        let student = match lesson.homework {
            Some(_) if !student.is_empty() => student_id(student).map_err(ReadError::whole)?,
            _ => String::new(),
        };
        let seed = checksum(&format!("{}\n{student}", lesson.homework.unwrap_or_default()));
        let (scope, (name, template)) =
            (Scope::new(&lesson.definitions, Work::new(None, seed, lesson.dialect)), &lesson.instance);
        let text =
            scope.work.drawing_for("", || template.written(&scope)).map_err(|fault| lesson.locate(fault))?;
        let source = match name {
            Some(name) => Ok(Source::File { name: printable(name, 60), text: text.replace("\r\n", "\n") }),
            None => text.parse().map(Source::Recipe).map_err(ReadError::whole),
        };
        let lab = source.and_then(|source| cache.lab(source)).map_err(|error| {
            let line =
                template.source.lines().nth(error.line.saturating_sub(1) as usize).unwrap_or(template.source);
            let at = lesson.locate(Fault::new(line, error.cause));
            ReadError { column: if line.contains("{{") { 1 } else { error.column.max(1) }, ..at }
        })?;
        let spent = Cell::new(scope.work.spent() + 20 * lab.setup_ticks());
        Ok(Self { lesson, student, lab, seed, spent })
    }

    /// The ticks that its pages have taken so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Does the work of one page, with a fresh budget.
    pub(crate) fn working<T>(
        &self,
        at: &'t str,
        work: impl FnOnce(&Scope<'l, 't>) -> Result<T, Fault<'t>>,
    ) -> Result<T, ReadError> {
        if self.spent.get() > LESSON_TICKS {
            let cause = format!(
                "the pages up to here take more work than the limit of {} million ticks",
                LESSON_TICKS / 1_000_000
            );
            return Err(self.lesson.locate(Fault::new(at, cause)));
        }
        let scope = Scope::new(
            &self.lesson.definitions,
            Work::new(Some(self.lab.clone()), self.seed, self.lesson.dialect),
        );
        let result = work(&scope);
        self.spent.set(self.spent.get() + scope.work.spent().min(PAGE_TICKS));
        result.map_err(|fault| self.lesson.locate(fault))
    }

    /// What is known of the lesson before any question is posed.
    pub fn outline(&self) -> Result<Outline, ReadError> {
        let Lesson { title, summary, homework, pages, text, .. } = self.lesson;
        let summary: Vec<_> =
            self.working(text, |scope| summary.iter().map(|part| part.blocks(scope)).collect())?;
        let mut questions = 0;
        let label = |page: &PageText<'_>| match page.task {
            Some(Task::Question(_)) => {
                questions += 1;
                (format!("Question {questions}"), true)
            }
            Some(Task::Run(_)) => ("Watch it run".into(), false),
            None => (printable(&page.heading, 24), false),
        };
        let settings = |page: &PageText<'t>| match &page.task {
            Some(Task::Run(lines)) => Some(
                self.working(page.at, |scope| self.run_settings(scope, page.at, lines)).unwrap_or_default(),
            ),
            _ => None,
        };
        Ok(Outline {
            title: title.clone(),
            summary: summary.concat(),
            homework: homework.map(String::from),
            pages: pages.iter().map(label).collect(),
            student: self.student.clone(),
            instance: self.instance_checksum(),
            source: self.lab.source.clone(),
            axes: self.lab.axes.clone(),
            settings: pages.iter().find_map(settings).unwrap_or_default(),
        })
    }

    /// Works out the page with that index.
    pub fn page(&self, place: usize, shown: Shown<'_>) -> Result<Page, ReadError> {
        let text = self.lesson.pages.get(place).ok_or(ReadError::whole("the lesson has no such page"))?;
        self.working(text.at, |scope| {
            let mut page = Page { heading: text.heading.clone(), ..Page::default() };
            let has_plot = text.before.iter().any(|block| matches!(block, Block::Plot(_)));
            if !has_plot && !matches!(text.task, Some(Task::Run(_))) {
                page.exhibit = backdrop(&scope.work);
            }
            page.text = lay_out(scope, &text.before, &mut page)?;
            match &text.task {
                Some(Task::Run(settings)) => page.run = Some(self.run_settings(scope, text.at, settings)?),
                Some(Task::Question(question)) => {
                    let mut posed = question.pose(scope, self.lesson.homework.is_some())?;
                    let answer = match shown {
                        Shown::Question => None,
                        Shown::Judged(answer) => Some(answer.into()),
                        Shown::Solved => Some(posed.model_answer()),
                    };
                    page.reveal = answer.map(|answer| posed.reveal(scope, &answer)).transpose()?;
                    if let Some((_, step)) = &posed.quiz.step {
                        page.exhibit.marks.clone_from(&step.marks);
                    }
                    if let Some(mut reveal) = page.reveal.take() {
                        reveal.explanation = lay_out(scope, &text.after, &mut page)?;
                        page.reveal = Some(reveal);
                    }
                    page.quiz = Some(posed.quiz);
                }
                None => {}
            }
            Ok(page)
        })
    }

    fn run_settings(
        &self,
        scope: &Scope<'_, 't>,
        at: &'t str,
        lines: &[(&'t str, Template<'t>)],
    ) -> Result<Settings, Fault<'t>> {
        let written = |(key, value): &(&'t str, Template<'t>)| Ok((*key, value.written(scope)?));
        let pairs = lines.iter().map(written).collect::<Result<Vec<_>, Fault<'t>>>()?;
        let settings = (self.lesson.dialect.settings(&pairs))
            .map_err(|(key, error)| Fault::new(key, printable(&error.to_string(), 400)))?;
        let at = lines.iter().find(|line| line.0 == "algorithm").map_or(at, |line| line.0);
        if listing(settings.algorithm).is_empty() {
            return Err(Fault::new(at, "a run needs an algorithm that has steps, as in `algorithm: cld`"));
        }
        self.lab.problem.accepts(&settings).map(|()| settings).map_err(String::from).at(at)
    }

    /// Works out all pages, with or without their answers.
    pub fn handout(&self, with_answers: bool) -> Handout {
        let mut handout = Handout::default();
        handout.outline = self.outline().map_err(|fault| handout.faults.push(fault)).ok();
        for place in 0..self.lesson.pages.len() {
            match self.page(place, if with_answers { Shown::Solved } else { Shown::Question }) {
                Ok(page) => handout.pages.push(page),
                Err(fault) if handout.faults.contains(&fault) => {}
                Err(fault) => handout.faults.push(fault),
            }
        }
        handout
    }
}

/// Gives the text of the blocks, and adds the rest to the page.
fn lay_out<'t>(scope: &Scope<'_, 't>, blocks: &[Block<'t>], page: &mut Page) -> Result<Vec<Node>, Fault<'t>> {
    let mut text = Vec::new();
    for block in blocks {
        match block {
            Block::Prose(prose) => text.extend(prose.blocks(scope)?),
            Block::Picture(picture) => text.push(Node::Picture(picture.draw(scope)?)),
            Block::Plot(lines) => lines.iter().try_for_each(|line| line.draw(scope, &mut page.exhibit))?,
            Block::Exercise(at, listing) => text.extend(exercise(&scope.work, listing).at(at)?),
            Block::Checker => page.checker = true,
        }
    }
    Ok(text)
}

/// The starting code, and a link that opens it in the lab on the lesson's instance.
fn exercise(work: &Work, listing: &Listing) -> Result<[Node; 2], String> {
    let instance = work.lab()?.source.clone();
    work.charge(PACKING_TICKS * (listing.text.len() + instance.text().len()) as u64)?;
    let link = Link { instance: Some(instance), view: Some("lab".into()), ..Link::default() };
    let address =
        Listing::add_to(std::slice::from_ref(listing), link).url("").map_err(|error| error.to_string())?;
    let words = Node::Text(format!("Open “{}” in the lab", listing.title));
    Ok([
        Node::Element(Tag::Preformatted, vec![Node::Text(listing.text.clone())]),
        Node::Element(Tag::Paragraph, vec![Node::Link(address, vec![words])]),
    ])
}

/// The whole lesson for one student, or its faults.
pub fn handout(text: &str, student: &str, with_answers: bool, cache: &Cache) -> Handout {
    let drawn = Lesson::read(text).and_then(|lesson| {
        Variant::draw(&lesson, student, cache)
            .map(|variant| variant.handout(with_answers))
            .map_err(|fault| vec![fault])
    });
    drawn.unwrap_or_else(|faults| Handout { faults, ..Handout::default() })
}

/// Works homework out for the IDs `1` to `count`, or for as many as `ticks` allow. Gives how many passed, and
/// the faults of the first that did not.
pub fn try_variants(lesson: &Lesson<'_>, count: usize, ticks: u64) -> (usize, Vec<ReadError>) {
    let (cache, mut spent) = (Cache::default(), 0);
    for passed in 0..count {
        let student = (passed + 1).to_string();
        let faults = Variant::draw(lesson, &student, &cache).map_or_else(
            |fault| vec![fault],
            |variant| {
                let faults = variant.handout(true).faults;
                spent += variant.spent();
                faults
            },
        );
        let named = |fault: ReadError| ReadError {
            cause: format!("for the ID `{student}`: {}", fault.cause),
            ..fault
        };
        if !faults.is_empty() || spent > ticks {
            return (passed + usize::from(faults.is_empty()), faults.into_iter().map(named).collect());
        }
    }
    (count, Vec::new())
}
