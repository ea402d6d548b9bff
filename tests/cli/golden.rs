use crate::support::Sandbox;

fn case(name: &str, source: &str, rest: &str) -> String {
    format!("[[case]]\nname = '{name}'\nlang = 'brainfuck'\nsource = '{source}'\n{rest}\n")
}

#[test]
fn failures_show_what_cannot_be_seen() {
    let sandbox = Sandbox::new();
    let suite = [
        case("line ends", ",.,.", "stdin = \"a\\n\"\nstdout = \"a\\r\\n\""),
        case("it is\tbinary", "-.+.", "stdout-hex = 'ff01'"),
        case("space", ",.,.", "stdin = 'a '\nstdout = 'a'"),
        case("status", "[", ""),
        case("passes", "+.", "stdout-hex = '01'"),
    ];
    sandbox
        .write("t/a.cases.toml", suite.concat())
        .write("t/side.mawp", "7:")
        .write("t/side.OUT", "\u{feff}7\r\n");
    let report = sandbox.esorun("test t").stdout;
    insta::assert_snapshot!(report);

    let rerun = report
        .lines()
        .find_map(|line| line.strip_prefix("  rerun: ").filter(|line| line.contains("binary")))
        .unwrap();
    assert!(sandbox.shell(rerun).stdout.ends_with("0 passed, 1 failed\n"));
}

#[test]
fn a_case_that_hangs_floods_or_exhausts_memory_fails_alone() {
    let sandbox = Sandbox::new();
    let suite = [
        case("hang", "+[]", ""),
        case("flood", "+[.]", ""),
        case("memory", "+[>+]", "flags = ['--tape-size=none', '--max-memory=1M']"),
        case("fine", "", ""),
    ];
    let ran = sandbox
        .write("a.cases.toml", suite.concat())
        .esorun("test a.cases.toml --timeout 2 --jobs 4");
    let lines: Vec<&str> =
        ran.stdout.lines().filter(|line| !line.starts_with(' ') && !line.is_empty()).collect();
    let expected = [
        "FAIL a.cases.toml: hang: timed out after 2 s",
        "FAIL a.cases.toml: flood: stopped after writing 1 MiB more output than expected",
        "FAIL a.cases.toml: memory: status 4, expected 0",
        "1 passed, 3 failed",
    ];
    assert_eq!((ran.status, lines), (1, expected.to_vec()));
}

#[test]
fn update_changes_nothing_but_the_expectations() {
    let before = "# kept\n[[case]]\n  name = 'a'  # kept\n  stdout   = 'old' # kept\n  lang = 'mawp'\n  source = '7:'\n\n\
                  [[case]]\nname = 'b'\nlang = 'brainfuck'\nsource = '-.<' # kept\nflags = ['--wraparound=no'] # last\n\n\
                  [[case]]\nname = 'c'\nlang = 'mott'\nsource = 'I dott. I dott.'\nstdout = '''\nold\n'''\nstatus = 3\n";
    let after = before
        .replace("'old' #", "\"7\" #")
        .replace("# last\n", "# last\nstdout-hex = \"ff\"\nstatus = 1\n")
        .replace("'''\nold\n'''\nstatus = 3", "\"\"\"\n.\n.\n\"\"\"\nstatus = 0");
    let as_windows = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    for (before, after) in
        [(before.into(), after.clone().into_bytes()), (as_windows(before), as_windows(&after))]
    {
        let sandbox = Sandbox::new();
        sandbox.write("a.cases.toml", before).esorun("test a.cases.toml --update").ok();
        assert_eq!(sandbox.read("a.cases.toml"), after);
        sandbox.esorun("test a.cases.toml").prints("3 passed, 0 failed\n");
    }
}

#[test]
fn update_never_records_a_timed_out_run() {
    let (sandbox, suite) =
        (Sandbox::new(), case("own timeout", "+.[]", "flags = ['--timeout', '0.1']"));
    let ran = sandbox
        .write("a.cases.toml", &suite)
        .write("hang.b", "+.[]")
        .esorun("test --update --timeout 1 a.cases.toml hang.b");
    assert!(ran.stdout.ends_with("0 passed, 2 failed\n"), "{}", ran.stdout);
    assert_eq!((sandbox.text("a.cases.toml"), sandbox.path("hang.out").exists()), (suite, false));
}

#[test]
fn update_does_not_break_one_case_to_mend_another() {
    let sandbox = Sandbox::new();
    sandbox.write("t/a.mawp", "7:").write("t/a.mt", "I dott.").write("t/a.out", "7");
    assert!(sandbox.esorun("test t --update").stdout.ends_with("1 passed, 1 failed\n"));
    assert_eq!(sandbox.text("t/a.out"), "7");
}

#[test]
fn nothing_is_skipped_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "t/a.cases.toml",
        case("a", "", "stdot = ''") + &case("b", "", "stdin-hex = 'f'") + &case("c", "", ""),
    );
    sandbox
        .write("t/b.cases.toml", "[[case]\n")
        .write("t/lost.out", "")
        .write("t/untested.b", "")
        .write("t/.hidden/x.b", "");
    insta::assert_snapshot!(sandbox.esorun("test t").transcript());
    sandbox.write("both.cases.toml", case("a", "", "stdin = 'a'\nflags = ['--input=b']"));
    assert!(sandbox.esorun("test both.cases.toml").transcript().contains("would be ignored"));
    sandbox.esorun("test examples/mott --filter absent").ends(
        2,
        "0 passed, 0 failed\n",
        "no case was found",
    );
}

#[test]
fn junit_is_well_formed_whatever_was_printed() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.cases.toml", case("<&\"]]>", "+[.+]", "") + &case("fine", "", ""))
        .esorun("test a.cases.toml --junit out.xml");
    let xml = sandbox.text("out.xml");
    assert!(xml.chars().all(|character| character == '\n' || !character.is_control()));
    let (mut reader, mut opened) = (quick_xml::Reader::from_str(&xml), 0);
    while let event = reader.read_event().unwrap()
        && event != quick_xml::events::Event::Eof
    {
        opened += usize::from(matches!(
            event,
            quick_xml::events::Event::Start(_) | quick_xml::events::Event::Empty(_)
        ));
    }
    assert_eq!((opened, xml.matches("tests=\"2\" failures=\"1\"").count()), (5, 2));
}
