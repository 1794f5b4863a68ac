//! Controls that know nothing of optimisation. Their styles are in www/styles/controls.css.

mod buttons;
mod code;
mod dialog;
mod field;
mod icon;
mod menu;

pub use buttons::{FileButton, IconButton, Segmented, once};
pub use code::{CodeEditor, Cursor, Marks};
pub use dialog::Dialog;
pub use field::{Field, Select, use_id};
pub use icon::Icon;
pub use menu::{Menu, menu_item};
