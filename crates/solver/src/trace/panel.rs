//! An algorithm's state as pictures and small tables, in plain data.

use serde::{Deserialize, Serialize};

/// The most items that a panel lists. The rest are only counted.
pub const MAX_ITEMS: usize = 60;

/// A piece of the algorithm's state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Panel {
    /// Literals or clauses in labelled rows.
    Chips {
        /// The panel's heading.
        title: String,
        /// The rows.
        groups: Vec<Group>,
    },
    /// Soft literals, a row for each stratum, in columns by state: satisfied, open and corrected. `counts`
    /// has the sizes of a row's three columns, and is all there is of a row whose chips are left out.
    Strata {
        /// The panel's heading.
        title: String,
        /// The rows.
        groups: Vec<Group>,
        /// For each row, the number of literals in each column.
        counts: Vec<[usize; 3]>,
    },
    /// A bar for each soft clause, cut into the pieces that cores have split off; `more` were left out.
    Weights {
        /// The panel's heading.
        title: String,
        /// The soft clauses that are shown.
        bars: Vec<Bar>,
        /// The number of those that are not.
        more: usize,
    },
    /// A search tree. Each node comes after its parent, and the root first.
    Tree {
        /// The panel's heading.
        title: String,
        /// The nodes that are drawn.
        nodes: Vec<Node>,
    },
    /// A placement of VMs; `more` servers were left out.
    Servers {
        /// The panel's heading.
        title: String,
        /// The servers that are shown.
        servers: Vec<ServerTile>,
        /// The number of those that are not.
        more: usize,
    },
    /// One small square for each part of a solution that has too many to name.
    Squares {
        /// The panel's heading.
        title: String,
        /// The state of each part.
        states: Vec<ChipState>,
    },
    /// Lines of text, such as blocking clauses; `more` were left out.
    List {
        /// The panel's heading.
        title: String,
        /// The lines that are shown.
        items: Vec<String>,
        /// The number of those that are not.
        more: usize,
    },
    /// Labelled values.
    Facts {
        /// The panel's heading.
        title: String,
        /// Each label with its value.
        rows: Vec<(String, String)>,
    },
}

impl Panel {
    pub(crate) fn list(title: impl Into<String>, items: impl ExactSizeIterator<Item = String>) -> Self {
        let more = items.len().saturating_sub(MAX_ITEMS);
        Self::List { title: title.into(), items: items.take(MAX_ITEMS).collect(), more }
    }

    pub(crate) fn facts<L: Into<String>>(
        title: impl Into<String>,
        rows: impl IntoIterator<Item = (L, String)>,
    ) -> Self {
        Self::Facts {
            title: title.into(),
            rows: rows.into_iter().map(|(label, value)| (label.into(), value)).collect(),
        }
    }

    /// The panel's heading.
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
pub(crate) fn changed_chips(before: &[Panel], now: &[Panel]) -> Vec<String> {
    let before: Vec<_> = before.iter().flat_map(Panel::chips).collect();
    let is_changed = |chip: &(&str, &Chip)| chip.1.state.is_news() && !before.contains(chip);
    now.iter().flat_map(Panel::chips).filter(is_changed).map(|(_, chip)| chip.text.clone()).collect()
}

/// A row of chips.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    /// What the row is called.
    pub label: String,
    /// The algorithm is working on this row now.
    pub current: bool,
    /// The chips that are shown.
    pub chips: Vec<Chip>,
    /// Chips left out.
    pub more: usize,
}

impl Group {
    pub(crate) fn new(
        label: impl Into<String>,
        current: bool,
        chips: impl ExactSizeIterator<Item = Chip>,
    ) -> Self {
        let more = chips.len().saturating_sub(MAX_ITEMS);
        Self { label: label.into(), current, chips: chips.take(MAX_ITEMS).collect(), more }
    }
}

/// A literal, a clause or a VM. The page knows a chip by its text, and slides it to its place in the next step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chip {
    /// What it is called.
    pub text: String,
    /// Its weight in words, if it has one.
    pub weight: Option<String>,
    /// Where it stands in the algorithm's work.
    pub state: ChipState,
}

/// Where a literal, a clause or a VM stands in an algorithm's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ChipState {
    /// It is not decided yet.
    Open,
    /// It holds, and has to keep holding.
    Satisfied,
    /// In the correction set.
    Corrected,
    /// In the current core.
    InCore,
    /// Not yet shown to the oracle: its stratum has not come up, or it is below the weight threshold.
    Waiting,
    /// Held at its value in the chosen solution.
    Fixed,
    /// It is free to change: WPM1 has relaxed the clause, or MO-LNS has freed the variable.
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
    /// What the clause is called.
    pub label: String,
    /// Each with its weight, which is its length.
    pub pieces: Vec<(f64, Chip)>,
}

/// A node of a search tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Node {
    /// The root names itself.
    pub parent: usize,
    /// The branches taken from the parent to here; a long run of them starts with a count.
    pub literals: Vec<String>,
    /// How the branch ended, if it ended here.
    pub leaf: Option<Leaf>,
    /// The search is here, or below.
    pub current: bool,
}

/// How a branch ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Leaf {
    /// With its costs.
    Solution(String),
    /// An archived point dominates everything below it.
    Dominated,
    /// It stands for branches that are not drawn.
    Earlier,
}

/// A server with the VMs that run on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ServerTile {
    /// What the server is called.
    pub name: String,
    /// The used fractions of CPU and memory.
    pub usage: [f64; 2],
    /// A VM that has left its server is [`ChipState::Moved`], and its weight says from where.
    pub vms: Vec<Chip>,
    /// VMs left out.
    pub more: usize,
}
