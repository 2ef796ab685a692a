//! Iterates over the edges of a closed polygon.

/// Pairs each corner with the next, and the last with the first.
pub(crate) fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}
