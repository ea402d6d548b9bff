use serde_json::{Value, json};

use crate::support::{Sandbox, esorun};

const PROGRAMS: [&str; 6] = [
    "mwot/cat.mwot",
    "mawp/root.mawp",
    "wiwh-ih/encore.wiwh",
    "wordwang/thirds.wordwang",
    "mott/countdown.mt",
    "brainfuck/cat.b",
];

#[test]
fn each_language_is_explained_and_traced() {
    for program in PROGRAMS {
        let language = program.split('/').next().unwrap();
        for (name, command) in
            [("explain", "explain"), ("ir", "explain --ir"), ("trace", "trace --to 12 --input 2")]
        {
            insta::assert_snapshot!(
                format!("{name}_{language}"),
                esorun(&format!("{command} examples/{program}")).transcript()
            );
        }
    }
}

#[test]
fn the_optimiser_solves_nested_loops_and_recovers_wiwhs() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.b", ",>,>,>,<<<[->[->+>+<<]>>[-<<+>>]<<<]>>.[>>]")
        .esorun("convert a.b -o a.wiwh")
        .ok();
    for program in ["a.b", "a.wiwh"] {
        let plan = sandbox.esorun(&format!("explain --ir {program}")).stdout;
        assert!(
            plan.contains("[0]*[1]")
                && plan.contains("scan +2")
                && !plan.contains("while")
                && !plan.contains("jump"),
            "{plan}"
        );
    }
}

#[test]
fn the_optimiser_skips_the_turns_of_a_subtraction_that_stops_at_zero() {
    let program = "-l brainfuck -e ',------>,-<[->>+<[->-]>[-<<[-]>>>]<<<]>.'";
    let plan = esorun(&format!("explain --ir {program}")).stdout;
    assert!(plan.contains("skip min([1], [0] - 1) turns of [0] += -1; [1] += -1"), "{plan}");
    for options in ["--engine vm --cell-size 64", "--engine vm --cell-size 50", "--cell-size 64"] {
        esorun(&format!("{program} --input '' --timeout 20 {options}")).prints("\x05");
    }
}

#[test]
fn corrections_and_programs_with_errors_are_explained() {
    let corrected = "{:(1,1)(9,1)(12,1)(14,1)(16,1)(17,1):} -> %[000001] / t1 cent ::";
    assert!(
        esorun(&format!("explain --lang wiwh-ih -e '{corrected}'"))
            .stdout
            .contains("correct it to `+1 cent`")
    );
    let ran = esorun("explain --lang mwot -e 'start the loop'");
    assert_eq!((ran.status, ran.stdout.contains("5 3 4")), (3, true));
}

#[test]
fn against_takes_bytes_too() {
    let sandbox = Sandbox::new();
    sandbox.write("target.txt", "A");
    let against = |draft: &str| {
        sandbox.esorun(&format!("explain --lang mwot -e '{draft}' --against target.txt"))
    };
    against("to a to").prints("3 words right so far; 5 words remain: even even even even odd\n");
    let wrong = against("to a to a");
    assert_eq!((wrong.status, wrong.stdout.contains("word 4, `a`, needs an even")), (1, true));
    assert!(against("to a to to to to to a more").stdout.contains("past the end"));
}

#[test]
fn a_json_trace_has_an_object_for_each_step() {
    let ran = esorun("trace --format json --lang brainfuck -e 'é-\n.[]' --max-steps 3");
    let steps: Vec<Value> =
        ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((ran.status, steps.len(), &steps[0]["column"]), (4, 3, &json!(2)));
    let expected = json!({
        "step": 2, "file": "<text>", "line": 2, "column": 1, "text": ".", "operation": "write the cell",
        "state": { "tape": { "first": 0, "head": 0, "cells": [255] } }, "output": "\u{fffd}", "output_hex": "ff",
    });
    assert_eq!(steps[1], expected);
}

#[test]
fn examples_are_listed_with_summaries_and_printed() {
    let list = esorun("examples").stdout;
    assert!(
        list.lines().count() > 24 && list.lines().all(|line| line.split_whitespace().count() > 2),
        "{list}"
    );
    Sandbox::new()
        .shell("esorun examples mott/hello | esorun --lang mott -")
        .prints("hello, world!\n");
    esorun("examples hello").ends(2, "", "choose mwot/hello");
}
