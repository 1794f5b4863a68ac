//! A problem: an instance, with what its text says about it.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::diagnosis::{Effort, diagnose};
use crate::encoding::{cannot_encode, encode};
use crate::format::advice::{Diagnosis, Warning};
use crate::format::header::Header;
use crate::format::result::Presenter;
use crate::format::{self, Format, grid, origin, warnings};
use crate::generate::Recipe;
use crate::model::{Formula, Instance};
use crate::settings::Settings;
use crate::{Error, ErrorKind, algorithms};

/// An instance that is ready to solve. Cloning it is cheap.
#[derive(Clone)]
pub struct Problem {
    instance: Arc<Instance>,
    source: Option<(Format, Header)>,
    sha256: Option<Arc<str>>,
    /// The text, if it is short enough to have been typed, for the warnings about its names.
    typed: Arc<str>,
    warnings: Arc<OnceLock<Vec<Warning>>>,
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Problem").field("objectives", &self.objectives()).finish_non_exhaustive()
    }
}

impl From<Instance> for Problem {
    /// Takes the instance as it is, so it has to keep the rules that its type states.
    fn from(instance: Instance) -> Self {
        Self {
            instance: instance.into(),
            source: None,
            sha256: None,
            typed: "".into(),
            warnings: Arc::default(),
        }
    }
}

impl Problem {
    /// Reads the contents of an OPB, MCNF, WCNF, CNF, VMC, TSPLIB, LP, MPS, MathOptFormat or MathProg file,
    /// which may be packed with gzip, xz or bzip2.
    ///
    /// # Errors
    /// If the text is malformed, ambiguous or past a limit.
    pub fn read(contents: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read_text(&format::decode(contents.as_ref())?)
    }

    /// Like [`Problem::read`], under the settings that change what a problem is: `grid` and `migration-budget`.
    ///
    /// # Errors
    /// If the text is malformed, ambiguous or past a limit.
    pub fn read_with(contents: impl AsRef<[u8]>, settings: &impl AsRef<Settings>) -> Result<Self, Error> {
        let (text, settings) = (format::decode(contents.as_ref())?, settings.as_ref());
        Ok(Self::read_text(&grid::with_step(&text, settings.grid))?
            .with_migration_budget(settings.migration_budget))
    }

    /// The step of the grid that some of its continuous variables are held to, if any are.
    pub fn grid(&self) -> Option<f64> {
        let Instance::Formula(formula) = &*self.instance else { return None };
        formula.model.as_ref()?.grid()
    }

    /// Like [`Problem::read`], for a text that is unpacked and decoded already.
    ///
    /// # Errors
    /// If the text is malformed, ambiguous or past a limit.
    pub fn read_text(text: &str) -> Result<Self, Error> {
        let (instance, format) = (format::read_text(text)?, Format::of(text));
        let typed = if text.len() <= warnings::TYPED_BYTES { text } else { "" };
        Ok(Self {
            source: Some((format, Header::of(text, format))),
            sha256: Some(origin::sha256(grid::split(text).0).into()),
            typed: typed.into(),
            ..Self::from(instance)
        })
    }

    /// Generates an instance from a recipe such as `"vmc servers=32 load=75 seed=2"`.
    ///
    /// # Errors
    /// If the family or a parameter is unknown, or a value is out of range.
    pub fn generate(recipe: &str) -> Result<Self, Error> {
        Self::read_text(
            &recipe.parse::<Recipe>().map_err(|cause| Error::new(ErrorKind::Input, cause))?.text(),
        )
    }

    /// The same problem, with the most memory that may migrate as a percentage of the fleet's. Only VMC has such
    /// a budget, and it starts at 100. A run takes the budget from its settings instead.
    pub fn with_migration_budget(&self, percent: f64) -> Self {
        let Instance::Vmc(vmc) = &*self.instance else { return self.clone() };
        let mut vmc = vmc.clone();
        vmc.set_budget(percent);
        Self { instance: Instance::Vmc(vmc).into(), warnings: Arc::default(), ..self.clone() }
    }

    /// Its variables, constraints and objectives, or its servers and VMs, or its maps.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The problem as constraints on 0-1 variables, as OPB can state it.
    ///
    /// # Errors
    /// For TSPLIB maps, and for a VMC instance whose numbers are too large for that.
    pub fn to_formula(&self) -> Result<Cow<'_, Formula>, Error> {
        match &*self.instance {
            Instance::Formula(formula) => Ok(Cow::Borrowed(formula)),
            Instance::Vmc(vmc) => Ok(Cow::Owned(encode(vmc).map_err(cannot_encode)?.formula)),
            Instance::Tsp(_) => Err(Error::not_applicable("OPB cannot say that roads make one tour")),
        }
    }

    pub(crate) fn shared(&self) -> &Arc<Instance> {
        &self.instance
    }

    /// The format that it was read from, if it was read.
    pub fn format(&self) -> Option<Format> {
        self.source.map(|(format, _)| format)
    }

    /// The SHA-256 of its unpacked text in hexadecimal, if it was read or generated. Results record it.
    pub fn sha256(&self) -> Option<&str> {
        self.sha256.as_deref()
    }

    /// What its file's header declares, which competition output has to respect.
    pub fn header(&self) -> Header {
        self.source.map(|(_, header)| header).unwrap_or_default()
    }

    /// The names of the objectives, in the order of every solution's costs.
    pub fn objectives(&self) -> Vec<String> {
        format::stated_axes(&self.instance).into_iter().map(|axis| axis.name).collect()
    }

    /// How the file was understood where its author might expect otherwise, each with its line.
    pub fn notices(&self) -> Vec<(u32, String)> {
        let Instance::Formula(formula) = &*self.instance else { return Vec::new() };
        formula.notices.iter().map(|notice| (notice.line, notice.text.clone())).collect()
    }

    /// Doubts about the model, such as a likely typo. They never change a result.
    pub fn warnings(&self) -> &[Warning] {
        self.warnings.get_or_init(|| warnings::of(&self.typed, &self.instance))
    }

    /// What puts solutions in the file's own names and signs, and writes results with the problem's warnings.
    pub fn presenter(&self) -> Presenter<'_> {
        let mut presenter = Presenter::new(&self.instance);
        presenter.advice.warnings = self.warnings().to_vec();
        presenter.origin.instance_sha256 = self.sha256().map(String::from);
        presenter
    }

    /// Why there is no solution under the settings' locks, limits and migration budget. There is no answer if a solution
    /// exists, or no conflict of a useful size is found before the effort is spent or `go_on` says no.
    pub fn diagnose(
        &self,
        settings: &Settings,
        effort: Effort,
        mut go_on: impl FnMut() -> bool,
    ) -> Option<Diagnosis> {
        diagnose(
            self.with_migration_budget(settings.migration_budget).instance(),
            settings,
            effort,
            &mut go_on,
        )
    }

    /// Checks that the algorithm which the settings name can run on this problem.
    ///
    /// # Errors
    /// With the reason, if it cannot.
    pub fn accepts(&self, settings: &Settings) -> Result<(), Error> {
        if let Some((own, asked)) =
            self.grid().zip(settings.grid).filter(|(own, asked)| (own - asked).abs() > 1e-12 * own)
        {
            return Err(Error::not_applicable(format!(
                "the model was read on a grid of {own}; read it again for one of {asked}"
            )));
        }
        algorithms::applicable(&self.instance, settings).map_err(Error::not_applicable)
    }
}
