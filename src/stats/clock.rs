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

/// Whose processor time to read.
#[derive(Clone, Copy)]
pub(crate) enum Of {
    Thread,
    Process,
}

#[cfg(unix)]
pub(crate) fn processor_time(of: Of) -> Duration {
    let clock = match of {
        Of::Thread => libc::CLOCK_THREAD_CPUTIME_ID,
        Of::Process => libc::CLOCK_PROCESS_CPUTIME_ID,
    };
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`, which is all that the call writes.
    unsafe { libc::clock_gettime(clock, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Elapsed time, where processor time is not to be had.
#[cfg(not(unix))]
pub(crate) fn processor_time(_of: Of) -> Duration {
    since_first_call()
}
