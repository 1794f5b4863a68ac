//! Every setting, declared once. The form, the flags, links and the manual derive from [`SPECS`].

mod algorithm;
mod limits;
mod locks;
mod table;
mod value;

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use algorithm::Algorithm;
pub use limits::CostLimit;
pub use locks::Lock;
pub use table::*;
pub use value::Kind;

/// The share of a time limit that the search for the front may use, if a search for ties is to follow.
const SHARE_BEFORE_TIES: f64 = 0.8;

/// The description of one setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spec {
    /// The flag without its dashes, and the key in links and saved files.
    pub key: &'static str,
    /// Its name in a form.
    pub label: &'static str,
    /// A sentence or two on what it does.
    pub help: &'static str,
    /// What sort of value it takes.
    pub kind: Kind,
    /// Inclusive bounds of a number.
    pub range: (f64, f64),
    /// The algorithms that read it; empty means all.
    pub algorithms: &'static [Algorithm],
}

impl Spec {
    /// Whether that algorithm reads this setting.
    pub fn applies_to(&self, algorithm: Algorithm) -> bool {
        self.algorithms.is_empty() || self.algorithms.contains(&algorithm)
    }

    /// The names in [`Spec::algorithms`], with commas between.
    pub fn readers(&self) -> String {
        self.algorithms.iter().map(|algorithm| algorithm.name()).collect::<Vec<_>>().join(", ")
    }
}

/// Why a setting cannot be changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingError {
    /// There is no setting with this key.
    #[error("there is no setting `{0}`")]
    Unknown(String),
    /// The value does not suit the setting.
    #[error("`{key}` must be {expected}, not `{found}`")]
    Invalid {
        /// The setting's key.
        key: String,
        /// The values that it takes, in words.
        expected: String,
        /// The text that was given.
        found: String,
    },
}

impl Settings {
    /// How many workers a host with `cores` cores should start. Only `auto` divides its work.
    pub fn workers(&self, cores: usize) -> usize {
        match (self.algorithm, self.threads) {
            (Algorithm::Auto, 0) if self.tick_limit.is_some() => 1,
            (Algorithm::Auto, 0) => cores.max(1),
            (Algorithm::Auto, threads) => threads as usize,
            _ => 1,
        }
    }

    /// Whether they ask for less than the whole front. A run's status then speaks of that [part](crate::Scope) alone.
    pub fn asks_for_part(&self) -> bool {
        !self.limits.is_empty() || !self.lexicographic.is_empty()
    }

    /// The seconds after which a host stops the search for the front. The rest of the time limit is for ties.
    pub fn search_time_limit(&self) -> Option<f64> {
        self.time_limit.map(|limit| if self.ties.is_some() { SHARE_BEFORE_TIES * limit } else { limit })
    }

    /// The limit on oracle calls, if there is one and the algorithm keeps to it.
    pub fn binding_call_limit(&self) -> Option<u64> {
        let is_read = || SPECS.iter().any(|spec| spec.key == "call-limit" && spec.applies_to(self.algorithm));
        self.call_limit.filter(|_| is_read())
    }

    /// Whether an MCS algorithm takes its soft literals stratum by stratum.
    pub(crate) fn is_stratified(&self) -> bool {
        matches!(self.algorithm, Algorithm::Scld | Algorithm::GuidedScld)
            || self.stratify && self.algorithm != Algorithm::Cld
    }

    /// Whether a published MCS algorithm is steered, so that its name alone would mislead.
    pub fn is_steered(&self) -> bool {
        self.steering != Steering::Off && self.reads_steering()
    }

    pub(crate) fn steering_in_force(&self) -> Steering {
        if self.algorithm == Algorithm::GuidedScld { Steering::On } else { self.steering }
    }

    fn reads_steering(&self) -> bool {
        self.algorithm.enumerates_mcses() && self.algorithm != Algorithm::GuidedScld
    }

    /// What to call a run with these settings: the algorithm's name, with "(guided)" if it is steered.
    pub fn name(&self) -> String {
        self.qualify(self.algorithm.name())
    }

    /// Adds "(guided)" to a name for a steered run, unless it says so already.
    pub fn qualify(&self, name: &str) -> String {
        let is_clear = !self.is_steered() || name.contains("guided") || name.contains("steering");
        if is_clear { name.into() } else { format!("{name} (guided)") }
    }

    /// Gives the meaning to a file that does not mention `steering`. It was on by default when such files were made.
    pub fn steered_as_at_first(self) -> Self {
        if self.reads_steering() { Self { steering: Steering::On, ..self } } else { self }
    }

    /// The settings that differ from their defaults, as text.
    pub fn changed(&self) -> BTreeMap<String, String> {
        let defaults = Self::default();
        let changed = SPECS.iter().filter(|spec| self.get(spec.key) != defaults.get(spec.key));
        changed.filter_map(|spec| Some((spec.key.to_owned(), self.get(spec.key)?))).collect()
    }

    /// The defaults, with these keys set.
    pub fn from_pairs<K: AsRef<str>, V: AsRef<str>>(
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, SettingError> {
        let mut settings = Self::default();
        pairs.into_iter().try_for_each(|(key, value)| settings.set(key.as_ref(), value.as_ref()))?;
        Ok(settings)
    }
}

impl Serialize for Settings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut pairs = self.changed();
        pairs.extend(self.reads_steering().then(|| ("steering".into(), self.steering.name().into())));
        pairs.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Settings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let pairs = BTreeMap::<String, String>::deserialize(deserializer)?;
        let settings = Self::from_pairs(&pairs).map_err(serde::de::Error::custom)?;
        Ok(if pairs.contains_key("steering") { settings } else { settings.steered_as_at_first() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_reads_back() {
        let defaults = Settings::default();
        let pairs = SPECS.iter().map(|spec| (spec.key, defaults.get(spec.key).unwrap()));
        assert_eq!(Settings::from_pairs(pairs).unwrap(), defaults);
    }

    #[test]
    fn an_mcs_algorithm_is_plain_unless_an_earlier_file_left_its_steering_out() {
        let read = |json: &str| serde_json::from_str::<Settings>(json).unwrap();
        let plain = Settings::from_pairs([("algorithm", "scld")]).unwrap();
        assert_eq!(read(&serde_json::to_string(&plain).unwrap()).name(), "scld");
        assert_eq!(read(r#"{"algorithm": "scld"}"#), Settings { steering: Steering::On, ..plain });
        assert_eq!(read(r#"{"algorithm": "path-mcs"}"#).name(), "path-mcs (guided)");
        assert_eq!(read(r#"{"algorithm": "nsga2"}"#).changed().len(), 1);
    }

    #[test]
    fn a_bad_value_says_what_is_expected() {
        let error = Settings::from_pairs([("migration-budget", "NaN")]).unwrap_err();
        assert_eq!(error.to_string(), "`migration-budget` must be a number from 0 to 100, not `NaN`");
    }
}
