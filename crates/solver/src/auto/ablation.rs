//! Lets `benches/ablation.mjs` switch the engines and tactics of `auto` off, one at a time.

use crate::search::Context;

/// Whether `part` runs, which it always does without the `ablation` feature. With it, the part that
/// `PARETOSCOPE_WITHOUT` names does not, and the result's `stats` name every part that was asked about.
#[inline]
pub fn uses(cx: &Context, part: &str) -> bool {
    static WITHOUT: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    !cfg!(feature = "ablation") || {
        cx.count(part, 1);
        part != WITHOUT.get_or_init(|| std::env::var("PARETOSCOPE_WITHOUT").unwrap_or_default())
    }
}
