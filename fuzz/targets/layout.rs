//! Fuzzes `bantam::fuzzing::layout`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bantam::fuzzing::layout(bytes));
