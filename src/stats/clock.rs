//! Clocks: a cheap one for spans, and the processor time that it is scaled to.

use std::time::Duration;

/// A steadily rising count in no particular unit.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn ticks() -> u64 {
    // SAFETY: every x86-64 processor has the instruction, and it touches no memory.
    unsafe { std::arch::x86_64::_rdtsc() }
}

/// A steadily rising count in no particular unit.
#[cfg(not(target_arch = "x86_64"))]
pub(super) fn ticks() -> u64 {
    since_first_call().as_nanos() as u64
}

#[cfg(not(all(unix, target_arch = "x86_64")))]
fn since_first_call() -> Duration {
    static START: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed()
}

/// The processor time that the calling thread has used.
#[cfg(unix)]
pub(crate) fn thread_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`, which is all that the call writes.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Elapsed time, where a thread's processor time is not to be had.
#[cfg(not(unix))]
pub(crate) fn thread_time() -> Duration {
    since_first_call()
}
