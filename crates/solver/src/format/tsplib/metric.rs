//! TSPLIB's ways of giving distances, as Reinelt's *TSPLIB 95* defines them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Euclidean,
    Ceiling,
    Manhattan,
    Maximum,
    /// Pseudo-Euclidean.
    Att,
    /// On the globe, from degrees and minutes.
    Geographical,
}

impl Metric {
    /// The metric of an `EDGE_WEIGHT_TYPE`, and how many coordinates it takes.
    pub fn named(name: &str) -> Option<(Self, usize)> {
        Some(match name {
            "EUC_2D" => (Self::Euclidean, 2),
            "EUC_3D" => (Self::Euclidean, 3),
            "CEIL_2D" => (Self::Ceiling, 2),
            "MAN_2D" => (Self::Manhattan, 2),
            "MAN_3D" => (Self::Manhattan, 3),
            "MAX_2D" => (Self::Maximum, 2),
            "MAX_3D" => (Self::Maximum, 3),
            "ATT" => (Self::Att, 2),
            "GEO" => (Self::Geographical, 2),
            _ => return None,
        })
    }

    /// A whole number.
    pub fn distance(self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let nearest = |length: f64| (length + 0.5).floor();
        let gaps = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let square: f64 = gaps.iter().map(|gap| gap * gap).sum();
        match self {
            Self::Euclidean => nearest(square.sqrt()),
            Self::Ceiling => square.sqrt().ceil(),
            Self::Manhattan => nearest(gaps.iter().sum()),
            Self::Maximum => nearest(gaps.into_iter().fold(0.0, f64::max)),
            Self::Att => (square / 10.0).sqrt().ceil(),
            Self::Geographical => {
                let [[north, east], [other_north, other_east]] =
                    [a, b].map(|place| [place[0], place[1]].map(radians));
                let [across, apart, together] =
                    [east - other_east, north - other_north, north + other_north].map(libm::cos);
                let cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
                (EARTH_RADIUS * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).floor()
            }
        }
    }
}

const EARTH_RADIUS: f64 = 6378.388;

/// From `DDD.MM`.
#[expect(clippy::approx_constant, reason = "the published tour lengths rest on this value of π")]
fn radians(angle: f64) -> f64 {
    3.141592 * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0
}

/// The cells that an `EDGE_WEIGHT_FORMAT` lists, in order. A column of one triangle is a row of the other.
pub fn cells(format: &str, cities: usize) -> Option<impl Iterator<Item = (usize, usize)> + use<>> {
    let has: fn(usize, usize) -> bool = match format {
        "FULL_MATRIX" => |_, _| true,
        "UPPER_ROW" | "LOWER_COL" => |row, column| row < column,
        "LOWER_ROW" | "UPPER_COL" => |row, column| row > column,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, column| row <= column,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, column| row >= column,
        _ => return None,
    };
    Some(
        (0..cities * cities)
            .map(move |cell| (cell / cities, cell % cities))
            .filter(move |&(row, column)| has(row, column)),
    )
}
