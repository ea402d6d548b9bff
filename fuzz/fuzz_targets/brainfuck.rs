#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| esorun_fuzz::source("brainfuck", bytes));
