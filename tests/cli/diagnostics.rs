use crate::support::{Sandbox, esorun};

fn snapshot(name: &str, command: &str, source: &str) {
    let sandbox = Sandbox::new();
    sandbox.write(name, source);
    insta::assert_snapshot!(name, sandbox.esorun(&format!("{command} {name}")).transcript());
}

#[test]
fn source_errors() {
    snapshot("brackets.mwot", "run", "And round again we go east,\nstart the loop. Go");
    snapshot("brackets.mawp", "run", "1[2}3(");
    snapshot("typography.mawp", "check", "“Hi”: 5 –1\"open");
    snapshot(
        "sentences.mt",
        "check",
        "Multiply a b c.\nAdd one two.\nnumb Sevn..\nMaybe a b Finish.\nEqual numb numb Finsh.\nFinish now",
    );
    snapshot("words.ww", "check", "a!b question");
    snapshot(
        "commands.wiwh",
        "run",
        "/ +3 semitons ::\n/ lisen closely ::\n/ this sampled Echo - Lo Tide ::\n/ song: Low Tide ::\n/ artist: echo ::\n/ album: ECHO ::",
    );
    snapshot(
        "layout.wiwh",
        "run",
        "(1,1) → %[000001] / reversed ::\n(0,2) -> %[000001] / reversed ::\n(1,1) -> %[000001] (5,1) -> %[000001] / +1 cent ::\n/ reversed\n/ reversed ::",
    );
}

#[test]
fn faults() {
    snapshot("wall.mwot", "run --wraparound false", "Just one more, say it loud: we turn about.");
    snapshot("underflow.mawp", "run", "7:%5W");
    snapshot("unknown.mt", "run", "rate Two. I rate. To rate rtae more.");
    snapshot("missing.wiwh", "run", "/ this sampled a - nowhere ::\n/ song: a ::");
    snapshot("steps.b", "run --max-steps 3", "++++");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a\x1b[2J.wiwh", "/ \x1b]0;title\x07\u{9b}\u{202e} ::")
        .write("b.mt", "text \x1b[31m. \x1b text.");
    for command in ["'a\x1b[2J.wiwh'", "explain b.mt", "explain --ir b.mt", "trace b.mt"] {
        let shown = sandbox.esorun(command).transcript();
        assert!(
            shown.contains('␛') && !shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{shown:?}"
        );
    }
}

#[test]
fn places_count_graphemes_and_every_kind_of_line_end() {
    esorun("--lang brainfuck -e '\r\n\re\u{301}👩‍👩‍👧]'").ends(3, "", "<text>:3:3");
}
