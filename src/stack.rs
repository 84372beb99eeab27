//! A stack that grows on demand, for recursion whose depth the input decides.

const RED_ZONE: usize = 256 * 1024;
const SEGMENT: usize = 16 * 1024 * 1024;

/// Runs `work`, on a new stack segment if the current one is nearly full.
#[inline(always)]
pub(crate) fn grow<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}
