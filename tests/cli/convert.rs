use fastrand::Rng;

use crate::support::{ESORUN, Sandbox, esorun};

#[test]
fn bytes_survive_every_decompiler() {
    let (sandbox, mut random) = (Sandbox::new(), Rng::with_seed(1));
    for length in [0, 1, 2, 3, 5, 64, 9000] {
        let bytes: Vec<u8> = (0..length).map(|_| random.u8(..)).collect();
        for style in ["-D prose", "-D rand --width 1", "--vocab 'né, 日' --width none", "--cols 5"]
        {
            let words = sandbox
                .piping(
                    ESORUN,
                    &format!("convert --lang bytes - --to mwot --seed {} {style}", random.u32(..)),
                    &bytes,
                )
                .ok();
            assert_eq!(
                sandbox.piping(ESORUN, "convert --lang mwot - --to bytes", &words).ok(),
                bytes,
                "{style}"
            );
        }
    }
}

fn random_brainfuck(random: &mut Rng) -> String {
    let pieces = [
        "+",
        "++",
        "-",
        ">",
        "<",
        "<<",
        ".",
        ".",
        ",",
        "[-]",
        "[->+<]",
        "[<]",
        "[.-]",
        "[>[-<<+>>]<-]",
    ];
    (0..random.usize(..25)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

#[test]
fn brainfuck_keeps_its_text_and_behaviour_through_mwot_and_wiwh() {
    let (sandbox, mut random) = (Sandbox::new(), Rng::with_seed(2));
    for _ in 0..40 {
        let source = random_brainfuck(&mut random) + "\n";
        let expected = sandbox.write("0.b", &source).esorun("0.b --input hi").ok();
        for [from, to] in [
            ["0.b", "1.mwot"],
            ["1.mwot", "2.wiwh"],
            ["2.wiwh", "3.mwot"],
            ["3.mwot", "4.b"],
            ["4.b", "5.wiwh"],
            ["5.wiwh", "6.b"],
        ] {
            sandbox.esorun(&format!("convert {from} -o {to}")).ok();
            assert_eq!(
                sandbox.esorun(&format!("{to} --input hi")).ok(),
                expected,
                "{to} from {source}"
            );
        }
        assert_eq!(sandbox.text("6.b"), source);
    }
}

#[test]
fn wiwh_that_converts_keeps_its_behaviour() {
    let (sandbox, mut random, mut converted) = (Sandbox::new(), Rng::with_seed(3), 0);
    let plain =
        ["+1 semitone", "-1 semitone", "-1 semitone", "+1 cent", "-1 cent", "listen closely"];
    let loops = [
        "this sampled a# - b#|song: b#|BODY|fast-forward|song: a#",
        "this sampled a# - b#|song: b#|BODY|reversed|song: a#",
        "this sampled a# - b#|song: b#|BODY|listen closely|song: a#",
        "this sampled a# - b#|this sampled c# - d#|song: d#|reversed|song: a#|BODY|song: c#|song: b#",
        "this sampled a# - b#|this sampled c# - d#|song: d#|fast-forward|song: a#|BODY|song: c#|song: b#",
    ];
    for _ in 0..120 {
        let mut text = String::new();
        for number in 0..random.u8(1..3) {
            let mut some = || {
                (0..random.usize(1..4))
                    .map(|_| plain[random.usize(..plain.len())])
                    .collect::<Vec<_>>()
                    .join("|")
            };
            let (before, body) = (some(), some() + "|" + &text);
            text = format!(
                "{before}|{}",
                loops[random.usize(..loops.len())]
                    .replace('#', &number.to_string())
                    .replace("BODY", &body)
            );
        }
        sandbox
            .write("a.wiwh", format!("/ {} :: / listen closely ::", text.replace('|', " ::\n/ ")));
        let expected = sandbox.esorun("a.wiwh --max-steps 20000 --max-output 50 -- x");
        sandbox.esorun("convert a.wiwh -o a.b -- x").ok();
        if !expected.stderr.contains("step limit") {
            let ran = sandbox.esorun("a.b --tape-size none --max-output 50 --timeout 20");
            assert_eq!((ran.bytes, ran.status), (expected.bytes, expected.status), "{text}");
            converted += 1;
        }
    }
    assert!(converted > 60, "only {converted} were compared");
}

#[test]
fn what_brainfuck_cannot_do_is_pointed_at() {
    esorun("convert examples/wiwh-ih/encore.wiwh --to brainfuck").ends(
        3,
        "",
        "this calls another file",
    );
    esorun("convert --lang wiwh-ih -e '/ reversed :: / +1 cent ::' --to mwot").ends(
        3,
        "",
        "<text>:1:3",
    );
    esorun("convert examples/mott/hello.mt --to mwot").ends(2, "", "mott cannot be converted");
    esorun("convert examples/brainfuck/cat.b --to bytes").ends(2, "", "only to and from MWOT");
}

#[test]
fn a_seed_fixes_the_words() {
    let words = |seed: u32| {
        esorun(&format!("convert examples/brainfuck/hello.b --to mwot -D rand --seed {seed}")).ok()
    };
    assert_eq!(words(1), words(1));
    assert_ne!(words(1), words(2));
}

#[test]
fn a_failure_leaves_the_old_file_whole_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox
        .write("work/old", "kept")
        .write("work/bad.mwot", [&b"a be ".repeat(400_000)[..], b"\xff"].concat());
    sandbox.esorun("convert work/bad.mwot --to bytes -o work/old").ends(
        3,
        "",
        "byte 0xFF at offset 2000000",
    );
    assert_eq!(
        (sandbox.text("work/old"), sandbox.path("work").read_dir().unwrap().count()),
        ("kept".to_owned(), 2)
    );
}

#[test]
fn the_output_may_be_the_null_device() {
    let sandbox = Sandbox::new();
    let device = if cfg!(windows) { "NUL" } else { "/dev/null" };
    sandbox
        .esorun(&format!("convert examples/mwot/cat.mwot --to brainfuck -o {device}"))
        .prints("");
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn the_output_may_be_the_input_a_link_or_a_device() {
    let sandbox = Sandbox::new();
    sandbox
        .write("same", "+.")
        .esorun("convert --lang brainfuck same --to mwot -D basic -o same")
        .ok();
    assert_eq!(sandbox.text("same"), "mm n mm n mm mm\n");
    sandbox.shell("chmod 600 same; ln -s same link; esorun convert --lang mwot link --to brainfuck -o link; cat same; ls -l same | cut -c1-10").prints("+.\n-rw-------\n");
    sandbox.shell("esorun convert examples/mwot/cat.mwot --to brainfuck -o /dev/null && test -c /dev/null").ok();
}
