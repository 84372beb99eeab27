//! Clocks: a cheap one for spans, and the processor time that it is scaled to.

use std::time::{Duration, Instant};

/// A steadily rising count in no particular unit.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn ticks() -> u64 {
    // SAFETY: every x86-64 processor has the instruction, and it touches no memory.
    unsafe { std::arch::x86_64::_rdtsc() }
}

/// A steadily rising count in no particular unit.
#[cfg(not(target_arch = "x86_64"))]
fn ticks() -> u64 {
    since_first_call().as_nanos() as u64
}

#[cfg(not(all(unix, target_arch = "x86_64")))]
fn since_first_call() -> Duration {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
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

/// A lap this long, some 0.1 ms, is worth the system call that tells whether the thread was made to wait.
const LONG_LAP: u64 = 1 << 18;

/// Measures consecutive laps in ticks, without the time for which the thread was kept off the processor.
pub(super) struct Stopwatch {
    lap_start: u64,
    /// The three clocks at the end of the last long lap.
    checkpoint: (u64, Instant, Duration),
}

impl Stopwatch {
    pub(super) fn start() -> Stopwatch {
        let now = ticks();
        Stopwatch { lap_start: now, checkpoint: (now, Instant::now(), processor_time(Of::Thread)) }
    }

    #[inline]
    pub(super) fn lap(&mut self) -> u64 {
        let now = ticks();
        let lap = now.saturating_sub(std::mem::replace(&mut self.lap_start, now));
        if lap < LONG_LAP { lap } else { lap.saturating_sub(self.waited()) }
    }

    /// The ticks spent waiting since the checkpoint. A wait makes its own lap long, so they belong to the last.
    #[cold]
    fn waited(&mut self) -> u64 {
        let (old_ticks, old_instant, old_time) = std::mem::replace(self, Stopwatch::start()).checkpoint;
        let (ticks, instant, time) = self.checkpoint;
        let running = time.saturating_sub(old_time).div_duration_f64(instant - old_instant);
        (ticks.saturating_sub(old_ticks) as f64 * (1.0 - running)) as u64
    }
}
