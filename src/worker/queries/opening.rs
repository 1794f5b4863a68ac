//! The page's one reader: whatever is uploaded, dropped, pasted, typed, generated or linked comes here.

use serde::{Deserialize, Serialize};

use super::OpenInstance;
use super::saved::{Beside, Saved};
use crate::Problem;
use crate::format::result::StatedResult;
use crate::format::work::{self, SavedRun, Work};
use crate::format::{self, ReadError, Source};
use crate::generate::Recipe;
use crate::model::{Axis, Instance};
use crate::worker::wire::{Content, Packed};
use paretoscope_plot::plural;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Input {
    /// In any format, packing and encoding.
    File {
        name: String,
        content: Content,
    },
    Recipe(Recipe),
}

impl From<&Source> for Input {
    fn from(source: &Source) -> Self {
        match source {
            Source::File { name, text } => Self::File { name: name.clone(), content: Content::text(text) },
            Source::Recipe(recipe) => Self::Recipe(recipe.clone()),
        }
    }
}

/// What the page knows of an instance.
#[derive(Clone, Serialize, Deserialize)]
pub struct Summary {
    pub name: String,
    /// A hash of its text.
    pub key: String,
    pub recipe: Option<Recipe>,
    pub axes: Vec<Axis>,
    pub is_vmc: bool,
    /// Its size in words.
    pub size: String,
    /// Roughly the number of terms that each worker will hold.
    pub weight: u64,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Rejection {
    pub error: ReadError,
    /// The text that the error points into, for the editor.
    pub text: Option<Content>,
    /// The text is a table of options, from which a model can be made.
    pub is_table: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Opened {
    Instance {
        summary: Packed<Summary>,
        text: Content,
        /// The rest of the file, if that is saved work.
        saved: Option<Saved>,
    },
    /// A result without its instance, as an unchecked saved run.
    Run(Content),
    /// A file for [`super::ReadWorkbook`].
    Workbook(Content),
    Rejected(Rejection),
}

impl From<ReadError> for Rejection {
    fn from(error: ReadError) -> Self {
        Self { error, text: None, is_table: false }
    }
}

pub(super) fn open(input: Input, opened: &mut Option<OpenInstance>) -> Opened {
    let opened = match input {
        Input::File { name, content } => open_file(&name, &content, opened),
        Input::Recipe(recipe) => open_source(&Source::Recipe(recipe), opened),
    };
    opened.unwrap_or_else(Opened::Rejected)
}

fn open_file(name: &str, content: &Content, opened: &mut Option<OpenInstance>) -> Result<Opened, Rejection> {
    let bytes = content.bytes().map_err(ReadError::whole)?;
    if crate::workbook::is_workbook(&bytes) {
        return Ok(Opened::Workbook(content.clone()));
    }
    let text = format::decode(&bytes)?;
    if !work::is_json(&text) {
        let kept = if text.as_bytes() == bytes { content.clone() } else { Content::text(&text) };
        return open_text(name, &text, kept, Recipe::of_text(&text), opened);
    }
    if let Ok(result) = StatedResult::read(text.as_bytes()) {
        let run = SavedRun { label: name.into(), instance: None, result, history: Vec::new() };
        return Ok(Opened::Run(Content::json(&run)));
    }
    let (work, beside) = (Work::read(text.as_bytes())?, Beside::read(&text)?);
    let mut opened = open_source(&work.instance, opened)?;
    if let Opened::Instance { saved, .. } = &mut opened {
        *saved = Some(beside.with(work));
    }
    Ok(opened)
}

fn open_source(source: &Source, opened: &mut Option<OpenInstance>) -> Result<Opened, Rejection> {
    let text = source.text();
    let recipe =
        if let Source::Recipe(recipe) = source { Some(recipe.clone()) } else { Recipe::of_text(&text) };
    open_text(&source.name(), &text, Content::text(&text), recipe, opened)
}

fn open_text(
    name: &str,
    text: &str,
    content: Content,
    recipe: Option<Recipe>,
    opened: &mut Option<OpenInstance>,
) -> Result<Opened, Rejection> {
    let problem = Problem::read_text(text).map_err(|error| Rejection {
        error: error.into(),
        text: Some(content.clone()),
        is_table: format::is_table(text),
    })?;
    let instance = problem.instance();
    let summary = Summary {
        name: format::printable(name, 60),
        key: format!("{:016x}", format::keys::of_text(text)),
        recipe,
        axes: instance.axes(),
        is_vmc: matches!(instance, Instance::Vmc(_)),
        size: size_in_words(instance),
        weight: instance.weight(),
    };
    let packed = Packed::new(&summary);
    *opened = Some(OpenInstance {
        problem,
        summary,
        text: content.clone(),
        diagnosed: None,
        certifying: None,
        shape: Default::default(),
        model_text: Default::default(),
    });
    Ok(Opened::Instance { summary: packed, text: content, saved: None })
}

pub(super) fn size_in_words(instance: &Instance) -> String {
    let [first, second] = match instance {
        Instance::Formula(formula) => match &formula.model {
            Some(model) => {
                [plural(model.variables.len(), "variable"), plural(model.constraints.len(), "constraint")]
            }
            None => [
                plural(formula.named().count(), "variable"),
                plural(formula.constraints().len(), "constraint"),
            ],
        },
        Instance::Vmc(vmc) => [plural(vmc.servers.len(), "server"), plural(vmc.vms.len(), "VM")],
        Instance::Tsp(tsp) => [format!("{} cities", tsp.cities()), plural(tsp.maps.len(), "map")],
    };
    format!("{first} · {second} · {}", plural(instance.objectives(), "objective"))
}
