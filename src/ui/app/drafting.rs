//! Which dialog for writing a model is open.

use super::App;
use crate::front::Status;
use crate::ui::problem::Problem;
use crate::workbook::Sheet;
use crate::worker::wire::Content;

/// The name of a model or a table that starts from nothing.
pub const BLANK: &str = "model";
/// It stands between a workbook's name and a sheet's in the name of a table.
pub const SHEET: &str = " › ";
/// The key in the route's memory of the table whose dialog is open.
const TABLE: &str = "table";

#[derive(Clone, PartialEq)]
pub enum Drafting {
    /// Text for the editor. It `is_new` if it has not been an instance yet.
    Text { name: String, text: Content, is_new: bool },
    /// The table that the work has under this name.
    Table { name: String },
}

impl App {
    pub fn write_model(self) {
        self.drafting.set(Some(Drafting::Text { name: BLANK.into(), text: Content::text(""), is_new: true }));
    }

    /// Opens the instance in the editor.
    pub fn edit(self) {
        let text = |problem: Problem| Drafting::Text {
            name: problem.name.clone(),
            text: problem.text(),
            is_new: false,
        };
        self.drafting.set(self.problem().map(text));
    }

    /// Opens the dialog for the table of this name, with a new text or as it was left.
    pub fn open_table(self, name: &str, text: Option<String>) {
        text.into_iter().for_each(|text| self.change(|work| work.open_table(name, text)));
        self.set_drafting(Some(Drafting::Table { name: name.into() }));
    }

    /// Makes a table of each sheet of the workbook `name`, and opens the one at the place `first`.
    pub(super) fn open_sheets(self, name: &str, sheets: Vec<Sheet>, first: usize) -> Result<(), String> {
        let (shown, text) = sheets[first].clone();
        text.map_err(|cause| format!("{cause} (in the sheet {shown})"))?;
        self.change(|work| {
            for (sheet, text) in sheets {
                text.into_iter().for_each(|text| work.open_table(&format!("{name}{SHEET}{sheet}"), text));
            }
        });
        self.open_table(&format!("{name}{SHEET}{shown}"), None);
        Ok(())
    }

    /// A table's dialog is back after a reload.
    pub fn set_drafting(self, drafting: Option<Drafting>) {
        self.remember_here(TABLE, if let Some(Drafting::Table { name }) = &drafting { name } else { "" });
        self.drafting.set(drafting);
    }

    pub(super) fn follow_dialog(self) {
        let table = self.route.read().memory.get(TABLE).map(|name| Drafting::Table { name: name.clone() });
        if table.is_some() || matches!(*self.drafting.read(), Some(Drafting::Table { .. })) {
            self.drafting.set(table);
        }
    }

    /// Whether the run on show has found that the instance, as it stands, has no solution.
    pub fn is_refuted(self) -> bool {
        let state = self.solver.state().read();
        state.record.as_ref().is_some_and(|run| {
            run.status == Status::Infeasible
                && run.settings.locks.is_empty()
                && run.settings.limits.is_empty()
        })
    }
}
