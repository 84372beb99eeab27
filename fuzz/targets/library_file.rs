//! Fuzzes `bantam::fuzzing::library_file`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bantam::fuzzing::library_file(bytes));
