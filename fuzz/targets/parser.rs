//! Fuzzes `bantam::fuzzing::parser`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bantam::fuzzing::parser(bytes));
