//! Text that was typed and not yet used.

use web_sys::Storage;

use crate::ui::browser::window;

/// It belongs to this tab, and outlasts the dialog and a reload.
#[derive(Clone, PartialEq)]
pub struct Draft(String);

impl Draft {
    /// The draft that began as this text.
    pub fn of(name: &str, bytes: usize) -> Self {
        Self(format!("paretoscope-draft {name} {bytes}"))
    }

    fn storage() -> Option<Storage> {
        window().session_storage().ok()?
    }

    pub fn get(&self) -> Option<String> {
        Self::storage()?.get_item(&self.0).ok()?
    }

    pub fn set(&self, text: Option<&str>) -> Option<()> {
        let storage = Self::storage()?;
        text.map_or_else(|| storage.remove_item(&self.0), |text| storage.set_item(&self.0, text)).ok()
    }
}
