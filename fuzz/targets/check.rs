//! Fuzzes `bantam::fuzzing::check`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bantam::fuzzing::check(bytes));
