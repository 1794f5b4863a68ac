//! Reads the structure of a lesson's Markdown file: its title, its pages, and the fenced blocks on them.

use std::collections::BTreeMap;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag};

use super::LESSON_BYTES;
use super::entries::Entries;
use super::expression::{Definition, Expression, Fault, Located, Template, is_name};
use super::figure::{PictureBlock, PlotLine};
use super::programs::Listing;
use super::question::Question;
use paretoscope_solver::format::{ReadError, limits, newer, quote};
use paretoscope_solver::settings::{SettingError, Settings};

/// The newest version of lessons that this release reads.
const FORMAT: u32 = 2;
const MOST_PAGES: usize = 40;
const MOST_FAULTS: usize = 20;
const TITLE_LENGTH: usize = 120;

/// The structure of a lesson's file. A [`Variant`](crate::variant::Variant) works it out for one reader.
pub struct Lesson<'t> {
    /// The whole text of the file.
    pub text: &'t str,
    /// The lesson's title.
    pub title: String,
    /// The name of the homework, if it is one.
    pub homework: Option<&'t str>,
    pub(crate) dialect: Dialect,
    pub(crate) summary: Vec<Template<'t>>,
    /// The name of the instance's file, or `None` for a recipe; and its text.
    pub(crate) instance: (Option<&'t str>, Template<'t>),
    pub(crate) definitions: BTreeMap<&'t str, Definition<'t>>,
    pub(crate) pages: Vec<PageText<'t>>,
}

/// What a lesson's `format` makes of its text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Dialect {
    /// Format 1: the MCS algorithms are steered unless the lesson says otherwise, and `$` is a plain sign.
    #[default]
    First,
    /// Format 2: they run as published, and `$` marks a formula.
    Second,
}

impl Dialect {
    /// The settings of a run that names these keys and values.
    pub fn settings<'k>(self, pairs: &[(&'k str, String)]) -> Result<Settings, (&'k str, SettingError)> {
        let mut settings = Settings::default();
        for (key, value) in pairs {
            settings.set(&key.replace('_', "-"), value).map_err(|error| (*key, error))?;
        }
        let is_steered = self == Self::First && pairs.iter().all(|(key, _)| *key != "steering");
        Ok(if is_steered { settings.steered_as_at_first() } else { settings })
    }
}

pub struct PageText<'t> {
    pub at: &'t str,
    pub heading: String,
    pub before: Vec<Block<'t>>,
    pub task: Option<Task<'t>>,
    /// What follows a question appears with its answer.
    pub after: Vec<Block<'t>>,
}

pub enum Task<'t> {
    Question(Box<Question<'t>>),
    /// The settings of a run to step through.
    Run(Vec<(&'t str, Template<'t>)>),
}

pub enum Block<'t> {
    Prose(Template<'t>),
    Plot(Vec<PlotLine<'t>>),
    Picture(PictureBlock<'t>),
    Checker,
    /// Starting code for the lab, with where its block starts.
    Exercise(&'t str, Listing),
}

impl<'t> PageText<'t> {
    pub fn question(&self) -> Option<&Question<'t>> {
        if let Some(Task::Question(question)) = &self.task { Some(question) } else { None }
    }
}

#[derive(Default)]
struct Reader<'t> {
    title: Option<String>,
    homework: Option<&'t str>,
    dialect: Dialect,
    summary: Vec<Template<'t>>,
    instance: Option<(Option<&'t str>, Template<'t>)>,
    definitions: BTreeMap<&'t str, Definition<'t>>,
    pages: Vec<PageText<'t>>,
}

type Read<'t> = Result<(), Fault<'t>>;

/// The text of a lesson's file, in whichever encoding it was saved.
pub fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    let too_long = || ReadError::whole(limits::exceeded("bytes in the lesson", LESSON_BYTES));
    let text = (bytes.len() <= 4 * LESSON_BYTES)
        .then(|| paretoscope_solver::format::decode(bytes))
        .ok_or_else(too_long)??;
    if text.len() > LESSON_BYTES { Err(too_long()) } else { Ok(text.replace("\r\n", "\n")) }
}

impl<'t> Lesson<'t> {
    /// Gives the faults in the order of their lines.
    pub fn read(text: &'t str) -> Result<Self, Vec<ReadError>> {
        if text.len() > LESSON_BYTES {
            return Err(vec![ReadError::whole(limits::exceeded("bytes in the lesson", LESSON_BYTES))]);
        }
        let located = |fault: Fault<'t>| ReadError::within(text, fault.at, fault.cause);
        let mut reader = Reader::default();
        let body =
            reader.front_matter(text.trim_start_matches('\u{feff}')).map_err(|it| vec![located(it)])?;
        let mut faults = reader.body(body);
        let missing = match (reader.title, reader.instance) {
            (None, _) => "a lesson starts with its title, as in `# Dominance`",
            (_, None) => "a lesson needs an `instance` block or a `recipe` block",
            _ if reader.pages.is_empty() => {
                "a lesson needs a page, which starts with a heading such as `## First steps`"
            }
            (Some(title), Some(instance)) if faults.is_empty() => {
                let Reader { homework, dialect, summary, definitions, pages, .. } = reader;
                return Ok(Self { text, title, homework, dialect, summary, instance, definitions, pages });
            }
            _ => "",
        };
        faults.extend(faults.is_empty().then(|| Fault::new(body.trim_start(), missing)));
        Err(faults.into_iter().take(MOST_FAULTS).map(located).collect())
    }

    pub(crate) fn locate(&self, fault: Fault<'_>) -> ReadError {
        ReadError::within(self.text, fault.at, fault.cause)
    }

    /// The number of its pages.
    pub fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// The number of its pages that have a question.
    pub fn question_count(&self) -> usize {
        self.questions().count()
    }

    pub(crate) fn questions(&self) -> impl Iterator<Item = (usize, &Question<'t>)> {
        self.pages.iter().enumerate().filter_map(|(place, page)| Some((place, page.question()?)))
    }
}

impl<'t> Reader<'t> {
    /// Gives what follows it.
    fn front_matter(&mut self, text: &'t str) -> Result<&'t str, Fault<'t>> {
        let Some(rest) = text.trim_start().strip_prefix("---") else { return Ok(text) };
        let (inside, body) =
            rest.split_once("\n---").ok_or("the lines after `---` must end with `---`").at(text)?;
        // Before all else, since a newer lesson may have other keys.
        if let Some(value) = inside.lines().find_map(|line| line.strip_prefix("format:")) {
            match value.trim().parse::<u64>() {
                Ok(format) if format > FORMAT.into() => {
                    return Err(Fault::new(value, newer("a lesson", format, FORMAT)));
                }
                Ok(1) => {}
                Ok(2) => self.dialect = Dialect::Second,
                _ => return Err(Fault::new(value, format!("`format` must be from 1 to {FORMAT}"))),
            }
        }
        self.homework = Entries::read(inside, inside, &["format", "homework"])?.optional("homework")?;
        match self.homework {
            Some(name) if name.is_empty() || name.len() > 60 || name.contains(char::is_control) => {
                Err(Fault::new(name, "homework needs a name of up to 60 letters, as in `homework: week-3`"))
            }
            _ => Ok(body),
        }
    }

    fn body(&mut self, body: &'t str) -> Vec<Fault<'t>> {
        let (mut faults, mut taken, mut depth) = (Vec::new(), 0, 0);
        let mut events = Parser::new(body).into_offset_iter();
        while let Some((event, range)) = events.next() {
            let (source, before) = (&body[range.clone()], &body[taken.min(range.start)..range.start]);
            let read = match &event {
                Event::Start(Tag::Heading {
                    level: level @ (HeadingLevel::H1 | HeadingLevel::H2), ..
                }) if depth == 0 => {
                    let inside = events
                        .by_ref()
                        .take_while(|(it, _)| !matches!(it, Event::End(pulldown_cmark::TagEnd::Heading(_))));
                    let words = inside.map(|(event, _)| match event {
                        Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => text.into_string(),
                        Event::SoftBreak => " ".into(),
                        _ => String::new(),
                    });
                    let heading = words.collect();
                    faults.extend(self.prose(before).err());
                    self.heading(source, *level, heading)
                }
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) if depth == 0 => {
                    depth += 1;
                    let Some((kind, detail, content)) = fenced(source) else { continue };
                    faults.extend(self.prose(before).err());
                    content.and_then(|content| self.block(kind, detail, content))
                }
                _ => {
                    depth += i32::from(matches!(event, Event::Start(_)))
                        - i32::from(matches!(event, Event::End(_)));
                    continue;
                }
            };
            faults.extend(read.err());
            taken = range.end;
        }
        faults.extend(self.prose(&body[taken..]).err());
        faults
    }

    fn heading(&mut self, at: &'t str, level: HeadingLevel, heading: String) -> Read<'t> {
        let length = heading.chars().count();
        if level == HeadingLevel::H2 {
            self.pages.push(PageText { at, heading, before: Vec::new(), task: None, after: Vec::new() });
        } else if self.title.replace(heading).is_some() {
            return Err(Fault::new(at, "a lesson has one title; start a page with `##`"));
        }
        match self.pages.len() {
            pages if pages == MOST_PAGES + 1 => Err(Fault::new(at, limits::exceeded("pages", MOST_PAGES))),
            _ if !(1..=TITLE_LENGTH).contains(&length) => {
                Err(Fault::new(at, format!("a heading takes 1 to {TITLE_LENGTH} characters")))
            }
            _ if at.contains("{{") => {
                Err(Fault::new(at, "a title or a page's heading cannot hold an expression"))
            }
            _ => Ok(()),
        }
    }

    fn prose(&mut self, text: &'t str) -> Read<'t> {
        match Template::read(text)? {
            _ if text.trim().is_empty() => {}
            template if self.pages.is_empty() => self.summary.push(template),
            template => self.add(text, Block::Prose(template))?,
        }
        Ok(())
    }

    fn page(&mut self, at: &'t str) -> Result<&mut PageText<'t>, Fault<'t>> {
        self.pages.last_mut().ok_or("this belongs on a page; start one with a `##` heading").at(at)
    }

    fn add(&mut self, at: &'t str, block: Block<'t>) -> Read<'t> {
        let page = self.page(at)?;
        if page.question().is_some() { &mut page.after } else { &mut page.before }.push(block);
        Ok(())
    }

    fn block(&mut self, kind: &'t str, detail: &'t str, content: &'t str) -> Read<'t> {
        let task = match kind {
            "instance" | "recipe" => {
                let name =
                    (kind == "instance").then_some(if detail.is_empty() { "instance.txt" } else { detail });
                if detail.len() > limits::NAME_BYTES {
                    return Err(Fault::new(detail, limits::exceeded("bytes in a name", limits::NAME_BYTES)));
                }
                let earlier = self.instance.replace((name, Template::read(content)?));
                return earlier.map_or(Ok(()), |_| Err(Fault::new(kind, "a lesson has only one instance")));
            }
            "let" => {
                return Entries::split(content, '=')?
                    .into_iter()
                    .try_for_each(|(head, value)| self.define(head, value));
            }
            "plot" => return self.add(kind, Block::Plot(PlotLine::read_all(kind, content)?)),
            "picture" => return self.add(kind, Block::Picture(PictureBlock::read(kind, content)?)),
            "exercise" => {
                return self.add(kind, Block::Exercise(kind, Listing::new(detail, content).at(kind)?));
            }
            "checker" => return self.add(kind, Block::Checker),
            "run" => {
                let setting = |(key, value)| Ok((key, Template::read(value)?));
                Task::Run(
                    Entries::split(content, ':')?
                        .into_iter()
                        .map(setting)
                        .collect::<Result<_, Fault<'t>>>()?,
                )
            }
            _ => Task::Question(Question::read(kind, detail, content)?.into()),
        };
        let earlier = self.page(kind)?.task.replace(task);
        earlier.map_or(Ok(()), |_| {
            Err(Fault::new(kind, "a page has one question or run; start another with a `##` heading"))
        })
    }

    fn define(&mut self, head: &'t str, value: &'t str) -> Read<'t> {
        let (name, parameters) = match head.strip_suffix(')').and_then(|head| head.split_once('(')) {
            Some((name, parameters)) => (name.trim(), parameters.split(',').map(str::trim).collect()),
            None => (head, Vec::new()),
        };
        if let Some(word) = [name].iter().chain(&parameters).find(|word| !is_name(word)) {
            return Err(Fault::new(
                word,
                format!("{} cannot be a name; use letters, digits and `_`", quote(word)),
            ));
        }
        let earlier =
            self.definitions.insert(name, Definition { parameters, value: Expression::read(value)? });
        earlier.map_or(Ok(()), |_| Err(Fault::new(name, format!("{} is defined twice", quote(name)))))
    }
}

/// The kind of a fenced block, the rest of its first line, and its content. `None` if it is ordinary code.
fn fenced(source: &str) -> Option<(&str, &str, Result<&str, Fault<'_>>)> {
    const KINDS: [&str; 12] = [
        "exercise", "instance", "recipe", "let", "plot", "picture", "checker", "run", "choose", "number",
        "pick", "predict",
    ];
    let (first, rest) = source.split_at(source.find('\n').map_or(source.len(), |end| end + 1));
    let info = first.trim().trim_start_matches(['`', '~']).trim_start();
    let (kind, detail) = info.split_at(info.find(char::is_whitespace).unwrap_or(info.len()));
    let (content, last) = rest.split_at(rest.trim_end().rfind('\n').map_or(0, |end| end + 1));
    let is_fence = |line: &str| line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
    let content = if !KINDS.contains(&kind) {
        // Shown as code, a question with a mistyped kind would give its answer away.
        content.lines().any(|line| line.starts_with("ask:")).then_some(())?;
        Err(format!("{} is no kind of question; there are choose, number, pick and predict", quote(kind)))
    } else if !is_fence(last) || content.lines().any(is_fence) {
        Err("this block is not closed by a line of three backticks".into())
    } else {
        Ok(content)
    };
    Some((kind, detail.trim(), content.at(first)))
}
