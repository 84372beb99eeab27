//! A stack that grows on demand, for recursion whose depth the input decides.

use crate::limits::memory;
use crate::limits::overflow::Watch;

const RED_ZONE: usize = 256 * 1024;
const SEGMENT: usize = 16 * 1024 * 1024;

/// Runs `work`, on a new stack segment if the current one is nearly full. Segments count against `--max-memory`.
#[inline(always)]
pub(crate) fn grow<T>(work: impl FnOnce() -> T) -> T {
    memory::poll();
    if stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE) {
        return work();
    }
    let _segment = Segment::new();
    stacker::grow(SEGMENT, || {
        let _watch = Watch::new();
        work()
    })
}

/// A segment's entry in the account of memory.
struct Segment;

impl Segment {
    fn new() -> Segment {
        memory::book_stack(SEGMENT);
        Segment
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        memory::book(-(SEGMENT as isize));
    }
}
