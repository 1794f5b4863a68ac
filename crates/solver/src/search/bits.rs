//! Small sets held in the bits of a word.

/// The positions of the bits that are set, lowest first.
#[inline]
pub fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        // The remainder changes nothing, but spares tables of 64 entries their bounds check.
        let bit = (mask != 0).then(|| (mask.trailing_zeros() % u64::BITS) as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}
