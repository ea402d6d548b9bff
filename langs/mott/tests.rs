//! What the fast engines do without the stepping machine.

use std::io;
use std::sync::Arc;

use super::Mott;
use super::fast::FastProgram;
use super::machine::Machine;
use crate::language::NoFiles;
use crate::language::engine::FastPath;
use crate::{Context, Language, Limits, Machine as _, Runtime, Source};

/// Steps up to the label `Begins`, and returns the statement at which every fast engine then stops.
fn stops_at(text: &str, input: impl AsRef<[u8]>) -> String {
    let source = Arc::new(Source::new("test", text));
    let context = &mut Context::new(source.clone(), &NoFiles);
    let ir = Arc::new(Mott.lower(Mott.parse(&source, &(), context), &(), context));
    let runtime = &mut Runtime::new(input.as_ref(), io::sink(), Limits::default());
    let next = |machine: &Machine| ir.sources.text(machine.next_span().unwrap()).to_owned();
    let mut start = Machine::new(ir.clone());
    while !next(&start).starts_with("Begins") {
        start.step(runtime).unwrap();
    }
    let program = FastProgram::new(&ir, &start.variables);
    let mut machine = start.clone();
    (&program).run(&mut machine, runtime).unwrap();
    #[cfg(native_code)]
    {
        super::jit::compile(&program).unwrap().run(&mut start, runtime).unwrap();
        assert_eq!(start.pc, machine.pc);
    }
    next(&machine).trim_end_matches('.').to_owned()
}

#[test]
fn strings_are_compared() {
    let text = "r s one. r s two. word yes. Begins. Equal one two Agreed. Equal one word Agreed. \
        P spce. Agreed. P dott.";
    assert_eq!(stops_at(text, "a\na\n"), "P dott");
    assert_eq!(stops_at(text, "yes\nno\n"), "P dott");
    assert_eq!(stops_at(text, "a\nb\n"), "P spce");
}

#[test]
fn a_string_is_declared_over_a_literal_but_not_over_a_line() {
    let text = "r s line. word a. Begins. word b. line b. P dott.";
    assert_eq!(stops_at(text, "a\n"), "P dott");
    assert_eq!(stops_at(text, "c\n"), "line b");
}

#[test]
fn nan_is_a_number() {
    let text =
        "r N a. Begins. To a a b. Equal a b Agreed. Lower a b Agreed. P spce. Agreed. P dott.";
    assert_eq!(stops_at(text, "NaN\n"), "P spce");
}

#[test]
fn faults_are_left_to_the_machine() {
    for fault in [
        "Equal unit spce Begins",
        "Lower spce dott Begins",
        "Equal none none Begins",
        "To unit spce b",
        "To unit unit spce",
    ] {
        assert_eq!(stops_at(&format!("unit One. Begins. {fault}. P unit."), ""), fault);
    }
}

#[test]
fn both_kinds_of_read_see_text() {
    let text = "r N numb. r s line. word yes. five Five. Begins. Equal numb five Number. P spce. \
        Number. Equal line word Agreed. P newl. Agreed. P dott.";
    let utf16: Vec<u8> = "\u{feff}5\r\nyes".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(stops_at(text, utf16), "P dott");
    assert_eq!(stops_at(text, "\u{feff}5\nyes\n"), "P dott");
    assert_eq!(stops_at(text, "5\n\u{feff}yes\n"), "P newl");
}
