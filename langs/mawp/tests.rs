//! Whole runs with known results, on every engine.

use super::Mawp;
use super::fixture::ir;
use super::machine::Machine;
use crate::language::machine::run_to_end;
use crate::{Engine, Language, Limits, Runtime};

/// The output, and then the message if the run stopped.
fn run(dialect: &str, text: &str, input: &[u8], max_memory: u64) -> String {
    let [step, vm, jit] = [Engine::Step, Engine::Vm, Engine::Jit].map(|engine| {
        let (ir, mut output) = (ir(dialect, text), Vec::new());
        let mut runtime =
            Runtime::new(input, &mut output, Limits { max_memory, ..Limits::default() });
        let ending = match engine {
            Engine::Step => run_to_end(&mut Machine::new(ir), &mut runtime),
            _ => Mawp.run(&ir, engine, &mut runtime),
        };
        runtime.flush().unwrap();
        drop(runtime);
        String::from_utf8(output).unwrap()
            + &ending.err().map_or(String::new(), |stop| stop.to_string())
    });
    assert_eq!((&vm, &jit), (&step, &step));
    step
}

#[test]
fn every_way_of_reading_decodes_text() {
    for input in [&b"\xef\xbb\xbf30\r\n"[..], b"\xff\xfe3\x000\0\r\0\n\0", b"\xfe\xff\x003\x000"] {
        assert_eq!(run("0.0", "|;|;", input, 1 << 20), "30");
        assert_eq!(run("0.1", "|_:;;", input, 1 << 20), "303");
        assert_eq!(run("1.0", "@_:::", input, 1 << 20), "303");
        assert_eq!(run("1.1", "@:", input, 1 << 20), "30");
        assert_eq!(run("2.0", "|_:;;", input, 1 << 20), "303");
    }
}

#[test]
fn lines_end_alike_wherever_the_input_is_cut() {
    let lines = "a\r\n\r\r\n\tb\rc\né\n".repeat(10_000);
    let expected = "a,\r,c\rb\t,é,".repeat(10_000);
    for padding in 1..16 {
        let input = "x".repeat(padding) + "\n" + &lines;
        assert!(run("1.1", "0|[%]|[[;]94W8M;|]", input.as_bytes(), 1 << 20) == expected);
        assert!(run("2.0", " 0|[`]|[[;]44;|]", input.as_bytes(), 1 << 20) == expected);
    }
}

#[test]
fn a_line_counts_against_the_memory_limit() {
    let stopped = run("1.1", "|;|;", b"a\n0123456789\n", 10);
    assert!(stopped.starts_with("athe memory limit was reached: the input"), "{stopped}");
}

#[test]
fn integers_are_exact_across_the_edges_of_a_word() {
    let around = |number: &str| run("1.1", "@!1M:25W;!1A:25W;7P:", number.as_bytes(), 1 << 20);
    for number in [(1 << 63) - (1 << 40), 1 << 63, 1 << 64, 1_u128 << 127] {
        for number in [number - 1, number] {
            assert_eq!(
                around(&number.to_string()),
                format!("{}\n{}\n{}", number + 1, number - 1, number / 7)
            );
        }
    }
    // -2⁶³ is a plain word, and its quotient by -1 is not.
    let lowest = "02!W!W!W!W!W!W2PA?1";
    assert_eq!(run("0.0", &format!("{lowest}01AP:"), b"", 1 << 20), "9223372036854775808");
    assert_eq!(run("0.0", &format!("{lowest}7P:"), b"", 1 << 20), "-1317624576693539402");
}

#[test]
fn the_memory_limit_counts_a_copied_value_once_and_garbage_never() {
    assert_eq!(run("2.0", "\"a\"1000*!!!!_:", b"", 2000), "6");
    assert_eq!(run("2.0", "50[\"a\"1000*`1-]:", b"", 2000), "0");
    let stopped = run("2.0", "\"a\"1000*1:\"b\"1000*2:", b"", 2000);
    assert!(stopped.starts_with("1the memory limit was reached"), "{stopped}");
}
