//! Messages above the view, which stay until they are dismissed.

const MOST_NOTICES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Plain,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
}

impl Notice {
    /// Puts it last in the list, once. The oldest make way.
    pub fn add_to(self, notices: &mut Vec<Self>) {
        notices.retain(|other| *other != self);
        notices.push(self);
        notices.drain(..notices.len().saturating_sub(MOST_NOTICES));
    }
}

/// A way back from what has just happened, which the page offers for a moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offer {
    /// Brings back what was forgotten under this id.
    Undo(u64),
    /// Shows the user's own settings in place of a link's.
    OwnSettings,
}
