//! The default algorithm.

use super::{Context, Ending, mcs};
use crate::settings::{Algorithm, Settings};

pub async fn run(cx: &Context) -> Ending {
    mcs::run(cx, &Settings { algorithm: Algorithm::Scld, ..Settings::default() }).await
}
