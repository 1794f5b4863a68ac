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
