//! Fuzzes `bantam::fuzzing::lexer`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bantam::fuzzing::lexer(bytes));
