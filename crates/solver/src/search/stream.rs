//! The random streams of a run. Each part of a search draws from its own, so a change to one leaves the
//! others' draws as they were.

/// Who draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// The order in which a loaded front enters the Pareto constraint's archive.
    LoadedFront,
    LnsRestarts,
    LnsNeighbourhoods,
    McsRounds,
    ProverPhases,
    Evolution,
    PlacementMoves,
    FormulaMoves,
    PackingMoves,
    CoveringMoves,
    TourMoves,
    IntegerNeighbourhoods,
    Dives,
}

impl Stream {
    /// Mixed into the seed, so a change of number changes runs. Streams that never meet in a run may share one.
    pub(super) fn number(self) -> u64 {
        match self {
            Self::LoadedFront | Self::LnsRestarts => 0,
            Self::LnsNeighbourhoods | Self::McsRounds => 1,
            Self::ProverPhases => 2,
            Self::Evolution => 30,
            Self::PlacementMoves => 31,
            Self::FormulaMoves => 32,
            Self::PackingMoves => 33,
            Self::TourMoves => 34,
            Self::CoveringMoves => 35,
            Self::IntegerNeighbourhoods => 36,
            Self::Dives => 41,
        }
    }
}
