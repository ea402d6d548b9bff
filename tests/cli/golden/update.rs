use super::{case, last_line};
use crate::support::Sandbox;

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
fn update_adds_keys_to_every_shape_of_case() {
    let defaults = "[defaults]\nname = 'n'\nlang = 'brainfuck'\nsource = '+++++++++.<'\n\
                    flags = ['--wraparound=no']\nstdout = 'shared'\n";
    let new = "stdout = \"\\t\", status = 1";
    let new_lines = new.replace(", ", "\n");
    for (before, after) in [
        ("case = [{ name = 'a' # why\n}]\n", format!("case = [{{ name = 'a', {new} # why\n}}]\n")),
        ("case = [{ name = 'a', }]\n", format!("case = [{{ name = 'a', {new}, }}]\n")),
        ("case = [{}]\n", format!("case = [{{ {new},}}]\n")),
        ("[[case]] # empty\n", format!("[[case]] # empty\n{new_lines}\n")),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.cases.toml", format!("{before}{defaults}"));
        let ran = sandbox.esorun("test a.cases.toml --update");
        let shown = "updated a.cases.toml: CASE\n  status 1, which was 0: the head moved off the left \
                     end of the tape\n  --- before\n  +++ after\n  - shared\n  + \\t\n1 passed, 0 failed\n";
        ran.prints(&shown.replace("CASE", if before.contains("name") { "a" } else { "n" }));
        assert_eq!(sandbox.text("a.cases.toml"), format!("{after}{defaults}"));
    }
}

#[test]
fn only_force_records_a_source_error_or_a_failure_that_erases_the_output() {
    for (typo, status) in [(",[.", 3), ("<,.", 1), ("+[],.", 4)] {
        let rest = "flags = ['--wraparound=no', '--max-steps=9']\nstdin = 'k'\nstdout = 'k'";
        let (sandbox, suite) = (Sandbox::new(), case("typo", typo, rest));
        let ran = sandbox.write("a.cases.toml", &suite).esorun("test a.cases.toml --update");
        assert!(ran.stdout.contains("only `--force` records"), "{}", ran.stdout);
        assert_eq!(
            (last_line(&ran), &sandbox.text("a.cases.toml")),
            ((1, "0 passed, 1 failed"), &suite)
        );
        sandbox.esorun("test a.cases.toml --update --force").ok();
        assert!(
            sandbox.text("a.cases.toml").ends_with(&format!("stdout = \"\"\nstatus = {status}\n"))
        );
    }
}

#[test]
fn update_keeps_what_passes_or_is_skipped_and_renews_stderr() {
    let kept = case("lines", "", "stdout = \"\\r\\n\"\ncompare = 'lines'")
        + &case("skipped", "", "stdout = 'one day'\nskip = true");
    let sandbox = Sandbox::new();
    sandbox.write("a.cases.toml", kept.clone() + &case("stderr", "", "stderr = 'old'"));
    sandbox.esorun("test a.cases.toml --update").ok();
    assert_eq!(sandbox.text("a.cases.toml"), kept + &case("stderr", "", "stderr = \"\""));
}

#[test]
fn update_spares_a_file_that_is_needed_as_it_is() {
    let shared = "stdout-file = 'data.txt'";
    let left_out = case("new", "+.", shared) + &case("left out", "", shared);
    let also_the_input = case("new", ",+.", &format!("stdin-file = 'data.txt'\n{shared}"));
    for (suite, neighbour) in [
        (left_out, ""),
        (also_the_input, ""),
        (case("new", "+.", shared), &*case("in another suite", "", shared)),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("a.cases.toml", suite)
            .write("b.cases.toml", neighbour)
            .write("data.txt", "x");
        let ran = sandbox.esorun("test a.cases.toml --update --filter new");
        assert_eq!((last_line(&ran), &*sandbox.text("data.txt")), ((1, "0 passed, 1 failed"), "x"));
    }
    let sandbox = Sandbox::new();
    sandbox.write("a.mawp", "7:").write("a.mt", "I dott.").write("a.out", "7");
    assert_eq!((sandbox.esorun("test --update a.mt").status, &*sandbox.text("a.out")), (1, "7"));
}
