//! Fuzzes `bantam::fuzzing::literate`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bantam::fuzzing::literate(bytes));
