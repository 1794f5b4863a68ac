//! The page's logic, in plain types. It knows neither Yew nor the browser, so it is tested natively; `ui` draws it,
//! and connects it to workers and storage.

pub mod choosing;
pub mod comparison;
pub mod drafts;
pub mod entrants;
pub mod experiment;
pub mod forms;
pub mod glossary;
pub mod graph;
pub mod lab;
pub mod lessons;
pub mod measures;
pub mod notices;
pub mod parts;
pub mod plot;
pub mod proofs;
pub mod record;
pub mod resources;
pub mod route;
pub mod run;
pub mod runs;
pub mod standings;
pub mod status;
pub mod stepping;
pub mod words;
pub mod work;

#[cfg(test)]
mod tests;
