//! Tape programs that always parse, under every kind of cell and tape.

#![no_main]

use esorun::{Lang, Options, Source};

#[rustfmt::skip]
const PIECES: [&str; 26] = [
    "+", "-", ">", "<", ".", ",", "[", "]", "-]", "[-]", "+++", ">>", "<<", "[>]", "[<<]", "[->+<]", "[-<++>]",
    "[->+>+<<]>>[-<<+>>]<<", "[-]]", "+>+>+>+>+>+>+>+>+>+>+", ">>>>>>>>>", "<<<<<<<<<", "[->>]", "[-<]",
    ">+<[->-]>[->]<<", "[->>+<-[>>>]>[[-<+>]>+>>]<<<<<]",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [cell, tape, edges, pieces @ ..] = bytes else { return };
    let pick = |byte: u8, choices: &[&'static str]| choices[usize::from(byte) % choices.len()];
    let options = Options::default()
        .with("cell-size", pick(*cell, &["8", "16", "32", "64", "1", "5", "40", "70", "none"]))
        .with("tape-size", pick(*tape, &["1000", "1", "2", "3", "7", "16", "33", "130", "none"]))
        .with("wraparound", pick(*edges, &["true", "false"]))
        .with("eof", pick(*edges / 2, &["none", "0", "-1"]));

    let (mut text, mut depth) = (String::new(), 0);
    for symbol in pieces.iter().flat_map(|&byte| pick(byte, &PIECES).chars()) {
        match symbol {
            '[' => depth += 1,
            ']' if depth == 0 => continue,
            ']' => depth -= 1,
            _ => {}
        }
        text.push(symbol);
    }
    text += &"]".repeat(depth);
    text += "<<.>.>.>.>.";
    let brainfuck = Lang::named("brainfuck").expect("a built-in language");
    esorun_fuzz::engines_agree(
        &brainfuck.compile(Source::new("fuzz", text), &options).expect("the brackets match"),
    );
});
