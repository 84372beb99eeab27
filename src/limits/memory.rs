//! The account of the process's memory, and `--max-memory`.
//!
//! The allocator and the growing stack keep the account. An allocator may not unwind, so the checker calls [`poll`]
//! wherever it counts steps, nodes or depth. The limit is on the whole process: whichever check finds it passed stops,
//! and is made again alone if others were running. So no module fails for its neighbour's appetite.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize};
use std::sync::{OnceLock, PoisonError, RwLock};

use super::overflow::Watch;
use super::{Exceeded, Size, system};

/// A thread adds to the shared total only this much at a time.
const BATCH: usize = 128 << 10;

pub(super) const REFUSED: &str =
    "the system has no more memory; under a lower --max-memory, the other modules are checked";

static USED: AtomicIsize = AtomicIsize::new(0);
static LIMIT: OnceLock<Size> = OnceLock::new();
/// The limit, once that is known. A run that stays below the first value never asks the system for its own.
static THRESHOLD: AtomicIsize = AtomicIsize::new(32 << 20);
/// Every check is to stop as if memory were short. While this holds, the threshold is below any use.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    Checking,
    Stopped,
}

thread_local! {
    static UNBOOKED: Cell<isize> = const { Cell::new(0) };
    static STATE: Cell<State> = const { Cell::new(State::Idle) };
    /// Whether this thread is in [`stoppable`].
    static MAY_STOP: Cell<bool> = const { Cell::new(false) };
    /// The start of the name of the file being checked, and its length, for when nothing can be allocated.
    static SUBJECT: Cell<([u8; 255], u8)> = const { Cell::new(([0; 255], 0)) };
}

/// Sets the limit, unless it is set already.
pub(crate) fn set_limit(limit: Size) {
    LIMIT.get_or_init(|| limit);
    self::limit();
}

pub(crate) fn limit() -> Size {
    let limit = *LIMIT.get_or_init(system::default_limit);
    THRESHOLD.store(isize::try_from(limit.0).unwrap_or(isize::MAX), SeqCst);
    if is_interrupted() {
        THRESHOLD.store(isize::MIN, SeqCst);
    }
    limit
}

/// Stops every check of the process at its next [`poll`], or lets checks run again. It rides on the memory limit so
/// that checking pays nothing for it. Whoever interrupts must throw away what ends while [`is_interrupted`] holds.
pub(crate) fn set_interrupted(is_interrupted: bool) {
    INTERRUPTED.store(is_interrupted, SeqCst);
    if is_interrupted {
        THRESHOLD.store(isize::MIN, SeqCst);
    }
}

pub(crate) fn is_interrupted() -> bool {
    INTERRUPTED.load(SeqCst)
}

/// Books bytes that are taken, or given back if the number is negative.
#[inline(always)]
pub(crate) fn book(bytes: isize) {
    UNBOOKED.with(|unbooked| {
        unbooked.set(unbooked.get() + bytes);
        if unbooked.get().unsigned_abs() >= BATCH {
            USED.fetch_add(unbooked.take(), Relaxed);
        }
    });
}

/// Unwinds with [`Exceeded::Memory`] if the process is past its limit and this thread is in [`stoppable`].
#[inline(always)]
pub(crate) fn poll() {
    if USED.load(Relaxed) > THRESHOLD.load(Relaxed) {
        stop_if_past();
    }
}

#[cold]
fn stop_if_past() {
    let is_past = USED.load(Relaxed).unsigned_abs() > limit().0 || is_interrupted();
    if is_past && MAY_STOP.get() && STATE.get() != State::Idle && !std::thread::panicking() {
        STATE.set(State::Stopped);
        Exceeded::Memory.abort();
    }
}

/// Runs a part of a [`Room::check`] that [`poll`] may end, and catches that. The work around it polls too, if only to
/// drop or compare a deep value, and is never stopped.
pub(crate) fn stoppable<T>(work: impl FnOnce() -> T) -> std::thread::Result<T> {
    let outer = MAY_STOP.replace(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    MAY_STOP.set(outer);
    result
}

/// Books a segment of stack that is about to be mapped. A refusal would be a panic there, so it is met here.
pub(crate) fn book_stack(bytes: usize) {
    if !system::can_map(bytes) {
        give_up(REFUSED);
    }
    book(bytes as isize);
}

/// Whether the limit has stopped the check that this thread is in.
pub(crate) fn has_stopped() -> bool {
    STATE.get() == State::Stopped
}

/// Ends the process with status 4, where unwinding is not possible. It takes no lock and allocates nothing.
#[cold]
pub(super) fn give_up(message: &str) -> ! {
    let (name, length) = SUBJECT.get();
    let place: &[u8] = if length == 0 { b"" } else { b": " };
    for part in [&name[..length.into()], place, b"error[limit]: ", message.as_bytes(), b"\n"] {
        // SAFETY: the pointer and the length are those of a live slice.
        unsafe { libc::write(libc::STDERR_FILENO, part.as_ptr().cast(), part.len()) };
    }
    // SAFETY: it takes no pointer and does not return. Unlike `exit`, it runs no handler that might allocate.
    unsafe { libc::_exit(4) }
}

/// The memory that the checks of one run share.
#[derive(Default)]
pub(crate) struct Room {
    /// Held for writing by a check that must be alone.
    door: RwLock<()>,
    entered: AtomicUsize,
    left: AtomicUsize,
}

impl Room {
    /// Runs `work` on `file` under the limit, and a second time alone if it was stopped in company.
    pub(crate) fn check<T>(&self, file: &str, work: impl Fn() -> T) -> T {
        let shared = self.door.read().unwrap_or_else(PoisonError::into_inner);
        let (left, number) = (self.left.load(Relaxed), self.entered.fetch_add(1, Relaxed));
        let (result, state) = attempt(file, &work);
        let was_alone = left == number && self.entered.load(Relaxed) == number + 1;
        self.left.fetch_add(1, Relaxed);
        if state != State::Stopped || was_alone {
            return result;
        }
        drop((result, shared));
        let _alone = self.door.write().unwrap_or_else(PoisonError::into_inner);
        attempt(file, &work).0
    }
}

fn attempt<T>(file: &str, work: impl Fn() -> T) -> (T, State) {
    let (mut name, length) = ([0; 255], file.floor_char_boundary(255));
    name[..length].copy_from_slice(&file.as_bytes()[..length]);
    SUBJECT.set((name, length as u8));
    STATE.set(State::Checking);
    let _watch = Watch::new();
    let result = work();
    USED.fetch_add(UNBOOKED.take(), Relaxed);
    SUBJECT.set((name, 0));
    (result, STATE.replace(State::Idle))
}
