//! The files of other programs, each under `PROGRAM/FILE` in the folder of a comparison or of an experiment's instance.

use super::{Work, keys};
use crate::format::Source;
use crate::page::experiment::digest;
use crate::worker::wire::Content;

/// Files by their names within a folder.
pub type Files = Vec<(String, Content)>;

pub fn comparison_folder(instance: &str) -> String {
    keys::instance_folder(instance) + "entrant/"
}

/// The folder of those of all its instances.
pub fn experiment_folder(experiment: &str) -> String {
    keys::experiment_folder(experiment) + "entrant/"
}

/// The folder of one instance, within that of its experiment.
pub fn source_folder(source: &Source) -> String {
    format!("{:016x}/", digest(source))
}

impl Work {
    pub fn entrants(&self, folder: &str) -> Files {
        self.within(folder)
            .filter_map(|(name, value)| Some((name.into(), value.files.first()?.clone())))
            .collect()
    }
}
