//! The user's own lessons, which the browser keeps as `1/lesson/NAME`.

use crate::ui::app::App;

const PREFIX: &str = "1/lesson/";

pub fn text(app: App, name: &str) -> Option<String> {
    app.storage.text(&format!("{PREFIX}{name}"))
}

/// Keeps a text, or forgets the lesson.
pub fn write(app: App, name: &str, text: Option<&str>) {
    app.storage.write(format!("{PREFIX}{name}"), text.map(Into::into));
}

/// The name and text of each, the newest first.
pub fn all(app: App) -> Vec<(String, String)> {
    let names = app.storage.names(PREFIX);
    names
        .iter()
        .rev()
        .filter_map(|name| Some((name[PREFIX.len()..].into(), app.storage.text(name)?)))
        .collect()
}

/// Gives the name under which the text is kept. It replaces nothing.
pub fn add(app: App, text: &str) -> String {
    all(app).into_iter().find(|kept| kept.1 == text).map(|kept| kept.0).unwrap_or_else(|| {
        let name = format!("my-{:012x}", js_sys::Date::now() as u64);
        write(app, &name, Some(text));
        name
    })
}
