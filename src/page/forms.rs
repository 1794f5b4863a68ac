//! Settings as they are typed into a form.

use crate::format::typed;
use crate::settings::{Kind, SPECS, SettingError, Settings};

/// Changes a setting, or says what to enter instead. A list has an item for each of the `objectives`.
pub fn set_typed(settings: &mut Settings, key: &str, text: &str, objectives: usize) -> Result<(), String> {
    let spec = SPECS.iter().find(|spec| spec.key == key);
    let unit =
        spec.and_then(|spec| spec.label.strip_suffix(')')?.rsplit_once('(')).map_or("", |parts| parts.1);
    let plain = |text: &str| typed::plain(text, unit).unwrap_or_else(|| text.trim().into());
    let text = match spec.map(|spec| spec.kind) {
        Some(Kind::OptionalNumber) if text.trim() == "none" => String::new(),
        Some(Kind::Integer | Kind::Number | Kind::OptionalNumber) => plain(text),
        Some(Kind::Numbers) => {
            typed::items(text, Some(objectives)).into_iter().map(plain).collect::<Vec<_>>().join(",")
        }
        Some(Kind::Limits | Kind::Order) if text.contains(';') => {
            text.split(';').map(plain).collect::<Vec<_>>().join(",")
        }
        _ => text.into(),
    };
    settings.set(key, &text).map_err(|error| match error {
        SettingError::Invalid { expected, .. } => format!("Enter {expected}."),
        other => other.to_string(),
    })
}
