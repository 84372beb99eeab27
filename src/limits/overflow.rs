//! The last resort against recursion that is under no limit, such as a derived `Drop` of a deep value.
//!
//! Running off the stack cannot be unwound from. It can still end the run as a limit does, with a message.

use std::cell::Cell;
use std::ffi::{c_int, c_void};

use super::memory;

/// A fault this close to the end of the stack is an overflow.
const NEARBY: usize = 1 << 20;

thread_local! {
    static STACK_END: Cell<usize> = const { Cell::new(0) };
}

/// While it lives, the stack that it was made on is the one that is watched.
pub(crate) struct Watch(usize);

impl Watch {
    pub(crate) fn new() -> Watch {
        let here = 0u8;
        let end = stacker::remaining_stack().map_or(0, |left| (&raw const here).addr().saturating_sub(left));
        Watch(STACK_END.replace(end))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        STACK_END.set(self.0);
    }
}

extern "C" fn on_fault(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: under `SA_SIGINFO` the system passes a valid record, which for these signals has an address.
    let address = unsafe { (*info).si_addr() }.addr();
    if STACK_END.get() != 0 && address.abs_diff(STACK_END.get()) < NEARBY {
        memory::give_up("the stack is used up; something in this file is nested too deeply");
    }
    // SAFETY: both calls are allowed in a handler. The process then ends as it would have without one.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// The handler runs on the spare stack that the standard library gives each of its threads.
pub(crate) fn catch_overflows() {
    // SAFETY: all zeros is a valid `sigaction`, and the handler has the form that `SA_SIGINFO` asks for.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        for signal in [libc::SIGSEGV, libc::SIGBUS] {
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;
    use std::process::Command;

    use super::*;

    fn descend(depth: u64) -> u64 {
        if black_box(depth) == u64::MAX { 0 } else { black_box(descend(depth + 1)) + 1 }
    }

    #[test]
    fn an_overflow_ends_the_process_with_the_status_of_a_limit() {
        const NAME: &str = "limits::overflow::tests::an_overflow_ends_the_process_with_the_status_of_a_limit";
        if std::env::var_os("BANTAM_TEST_OVERFLOW").is_some() {
            catch_overflows();
            memory::Room::default().check("Deep.agda", || descend(0));
        }
        let mut command = Command::new(std::env::current_exe().unwrap());
        let output = command.args(["--exact", NAME]).env("BANTAM_TEST_OVERFLOW", "").output().unwrap();
        assert_eq!(output.status.code(), Some(4));
        assert!(output.stderr.starts_with(b"Deep.agda: error[limit]: the stack is used up"));
    }
}
