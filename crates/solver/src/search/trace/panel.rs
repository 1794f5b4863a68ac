//! An algorithm's state as pictures and small tables, in plain data.

use serde::{Deserialize, Serialize};

/// The most items that a panel should list; [`Panel::list`] and [`Group::new`] count the rest.
pub const MAX_ITEMS: usize = 60;

/// A piece of the algorithm's state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Panel {
    /// Literals or clauses in labelled rows.
    Chips { title: String, groups: Vec<Group> },
    /// Soft literals, a row for each stratum, in columns by state: satisfied, open and corrected. `counts`
    /// has the sizes of a row's three columns, and is all there is of a row whose chips are left out.
    Strata { title: String, groups: Vec<Group>, counts: Vec<[usize; 3]> },
    /// A bar for each soft clause, cut into the pieces that cores have split off; `more` were left out.
    Weights { title: String, bars: Vec<Bar>, more: usize },
    /// A search tree. Each node comes after its parent, and the root first.
    Tree { title: String, nodes: Vec<Node> },
    /// A placement of VMs; `more` servers were left out.
    Servers { title: String, servers: Vec<ServerTile>, more: usize },
    /// One small square for each part of a solution that has too many to name.
    Squares { title: String, states: Vec<ChipState> },
    /// Lines of text, such as blocking clauses; `more` were left out.
    List { title: String, items: Vec<String>, more: usize },
    /// Labelled values.
    Facts { title: String, rows: Vec<(String, String)> },
}

impl Panel {
    pub fn list(title: impl Into<String>, items: impl ExactSizeIterator<Item = String>) -> Self {
        let more = items.len().saturating_sub(MAX_ITEMS);
        Self::List { title: title.into(), items: items.take(MAX_ITEMS).collect(), more }
    }

    pub fn facts<L: Into<String>>(
        title: impl Into<String>,
        rows: impl IntoIterator<Item = (L, String)>,
    ) -> Self {
        Self::Facts {
            title: title.into(),
            rows: rows.into_iter().map(|(label, value)| (label.into(), value)).collect(),
        }
    }

    pub fn title(&self) -> &str {
        let (Self::Chips { title, .. }
        | Self::Strata { title, .. }
        | Self::Weights { title, .. }
        | Self::Tree { title, .. }
        | Self::Servers { title, .. }
        | Self::Squares { title, .. }
        | Self::List { title, .. }
        | Self::Facts { title, .. }) = self;
        title
    }

    /// All its chips, each with the server that it is on, if any.
    pub fn chips(&self) -> Vec<(&str, &Chip)> {
        match self {
            Self::Chips { groups, .. } | Self::Strata { groups, .. } => {
                groups.iter().flat_map(|group| &group.chips).map(|chip| ("", chip)).collect()
            }
            Self::Weights { bars, .. } => {
                bars.iter().flat_map(|bar| &bar.pieces).map(|(_, chip)| ("", chip)).collect()
            }
            Self::Servers { servers, .. } => {
                servers.iter().flat_map(|server| server.vms.iter().map(|vm| (&*server.name, vm))).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The texts of the chips that were not there, or not so, in the panels `before`.
pub fn changed_chips(before: &[Panel], now: &[Panel]) -> Vec<String> {
    let before: Vec<_> = before.iter().flat_map(Panel::chips).collect();
    let is_changed = |chip: &(&str, &Chip)| chip.1.state.is_news() && !before.contains(chip);
    now.iter().flat_map(Panel::chips).filter(is_changed).map(|(_, chip)| chip.text.clone()).collect()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub label: String,
    /// The algorithm is working on this row now.
    pub current: bool,
    pub chips: Vec<Chip>,
    /// Chips left out.
    pub more: usize,
}

impl Group {
    pub fn new(label: impl Into<String>, current: bool, chips: impl ExactSizeIterator<Item = Chip>) -> Self {
        let more = chips.len().saturating_sub(MAX_ITEMS);
        Self { label: label.into(), current, chips: chips.take(MAX_ITEMS).collect(), more }
    }
}

/// A literal, a clause or a VM. The page knows a chip by its text, and slides it to its place in the next step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chip {
    pub text: String,
    pub weight: Option<String>,
    pub state: ChipState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ChipState {
    Open,
    Satisfied,
    /// In the correction set.
    Corrected,
    /// In the current core.
    InCore,
    /// Not yet shown to the oracle: its stratum has not come up, or it is below the weight threshold.
    Waiting,
    /// Held at its value in the chosen solution.
    Fixed,
    Relaxed,
    /// It differs from the solution that the search began with.
    Moved,
}

impl ChipState {
    /// Whether a chip that enters this state should stand out, which it should not on going back to rest.
    pub fn is_news(self) -> bool {
        !matches!(self, Self::Open | Self::Waiting | Self::Fixed)
    }

    /// Its column in [`Panel::Strata`].
    pub fn column(self) -> usize {
        match self {
            Self::Satisfied => 0,
            Self::Corrected => 2,
            _ => 1,
        }
    }
}

/// A soft clause with all its weight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bar {
    pub label: String,
    /// Each with its weight, which is its length.
    pub pieces: Vec<(f64, Chip)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// The root names itself.
    pub parent: usize,
    /// The branches taken from the parent to here; a long run of them starts with a count.
    pub literals: Vec<String>,
    pub leaf: Option<Leaf>,
    /// The search is here, or below.
    pub current: bool,
}

/// How a branch ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Leaf {
    /// With its costs.
    Solution(String),
    Dominated,
    /// It stands for branches that are not drawn.
    Earlier,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ServerTile {
    pub name: String,
    /// The used fractions of CPU and memory.
    pub usage: [f64; 2],
    /// A VM that has left its server is [`ChipState::Moved`], and its weight says from where.
    pub vms: Vec<Chip>,
    /// VMs left out.
    pub more: usize,
}
