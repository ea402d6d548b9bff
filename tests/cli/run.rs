use std::io::{Read, Write};

use crate::support::{Sandbox, esorun, project};

#[test]
fn the_examples_and_the_rulings_hold_on_every_engine() {
    let paths = ["examples", "tests/cases"]
        .map(|path| shlex::try_quote(project(path).to_str().unwrap()).unwrap().into_owned());
    let ran = esorun(&format!("test --engine all {}", paths.join(" ")));
    assert_eq!(ran.status, 0, "{}", ran.transcript());
}

#[test]
fn the_language_comes_from_the_flag_or_the_extension() {
    let sandbox = Sandbox::new();
    sandbox.write("A.MAWP", "7:").write("plain", "7:");
    sandbox.esorun("run A.MAWP").prints("7");
    sandbox.write("a.mott", "P dott.").esorun("a.mott").prints(".\n");
    sandbox.write("a.wiwh-ih", "/ listen closely ::").esorun("a.wiwh-ih").prints("\0");
    sandbox.esorun("--lang MaWp plain").prints("7");
    sandbox.esorun("plain").ends(2, "", "cannot tell which language plain is in");
    sandbox.esorun("--lang mwap plain").ends(2, "", "did you mean `mawp`");
    sandbox.esorun("absent.mawp").ends(2, "", "cannot read absent.mawp");
}

#[test]
fn options_that_a_language_lacks_are_refused() {
    esorun("--lang mott --dialect 1.1 -e ''").ends(2, "", "mott has no option `--dialect`");
    esorun("--lang mawp --dialect guess -e '12M:'").prints("3");
    esorun("--lang mawp -e '' -- x").ends(2, "", "take no arguments");
    esorun("--lang mwot --cell-size 0 -e ''").ends(2, "", "a positive number or `none`");
    esorun("--lang wordwang --tape-size none -e ''").ends(2, "", "a positive number");
}

#[test]
fn a_link_gives_the_dialect_the_code_and_the_input() {
    esorun("'https://example.org/MAWP/v1.0?code=%40%3A%3A&input=47#top'").prints("74");
    esorun("'example.org/MAWP/v2.0/?code=1+2%2B:&input='").prints("3");
    esorun("'https://example.org/MAWP/v1.1/?code=@:&input=1' --input 2").prints("2");
    esorun("'https://example.org/MAWP/v2.1/?code=1'").ends(2, "", "`2.1`");
}

#[test]
fn check_reports_every_file_and_runs_none() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.b", ".[").write("spaced.mawp", "\"a\" :");
    sandbox.esorun("check bad.b spaced.mawp examples/mott/hello.mt").ends(3, "", "pushes 0");
}

#[test]
fn check_takes_folders_and_can_deny_warnings() {
    let sandbox = Sandbox::new();
    sandbox.write("class/a/ann.mt", "P dott").write("class/a/ann.out", "").write("class/bo.b", "+");
    sandbox.write("class/.git/x.b", "[").write("class/cy.txt", "[").write("empty/a.md", "");
    let ran = sandbox.esorun("check class");
    assert!(ran.stderr.contains("cy.txt was not checked") && !ran.stderr.contains("ann.out"));
    ran.ends(0, "", "no full stop");
    sandbox.esorun("check --quiet class").prints("");
    sandbox.esorun("check --deny-warnings --quiet class").ends(3, "", "ann.mt has 1 warning");
    sandbox.esorun("check --deny-warnings class/bo.b").prints("");
    sandbox.esorun("check --lang brainfuck class").ends(3, "", "cy.txt:1:1");
    sandbox.esorun("check class/bo.b class/cy.txt").ends(2, "", "which language class/cy.txt");
    sandbox.esorun("check empty").ends(2, "", "no program in empty");
}

#[test]
fn no_example_has_a_warning() {
    for lang in ["brainfuck", "mwot", "mawp", "wiwh-ih", "wordwang", "mott"] {
        esorun(&format!("check --deny-warnings --quiet examples/{lang}")).prints("");
    }
}

#[test]
fn a_prompt_shows_before_the_read() {
    let mut child = Sandbox::new().spawn("--lang mawp -e '7:@:'");
    let mut prompt = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.take().unwrap().write_all(b"42\n").unwrap();
    assert_eq!((&prompt, child.wait_with_output().unwrap().stdout), (b"7", b"42".to_vec()));
}

#[test]
#[cfg(unix)]
fn ctrl_c_loses_no_output_on_any_engine() {
    let sandbox = Sandbox::new();
    for engine in ["step", "vm", "jit"] {
        // The first buffer to arrive shows that the run has begun, and more output is still held back.
        let mut child = sandbox
            .spawn(&format!("--engine {engine} --lang brainfuck --cell-size 16 -e '-[.-]+[]'"));
        let mut output = vec![0; 1];
        child.stdout.as_mut().unwrap().read_exact(&mut output).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(500));
        sandbox.shell(&format!("kill -INT {}", child.id())).ok();
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), 1 + ended.stdout.len()), (Some(130), 65_535));
    }
}

#[test]
fn a_timeout_ends_a_blocked_read() {
    let mut child = Sandbox::new().spawn("--lang brainfuck -e '+.,' --timeout 0.2");
    let _kept_open = child.stdin.take();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stdout), (Some(4), vec![1]));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = Sandbox::new().spawn("--lang brainfuck -e '+[.]'");
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_not_the_programs_fault() {
    let sandbox = Sandbox::new();
    for command in [
        "examples/mott/hello.mt",
        "--lang mawp -e '::'",
        "explain examples/mott/hello.mt",
        "trace examples/mott/hello.mt",
        "langs",
        "completions bash",
        "man",
    ] {
        sandbox.shell(&format!("esorun {command} > /dev/full")).ends(
            2,
            "",
            "cannot write the output",
        );
    }
}

#[test]
#[cfg(unix)]
fn a_call_cannot_leave_its_folder_through_a_link() {
    let sandbox = Sandbox::new();
    sandbox.write("inner/encore.wiwh", sandbox.read("examples/wiwh-ih/encore.wiwh"));
    sandbox.esorun("inner/encore.wiwh").ends(3, "", "no such file");
    sandbox.esorun("inner/encore.wiwh --call-folder examples/wiwh-ih").prints("Hello!\nHello!\n");
    std::os::unix::fs::symlink("../examples/wiwh-ih/hello.wiwh", sandbox.path("inner/hello.wiwh"))
        .unwrap();
    sandbox.esorun("inner/encore.wiwh").ends(3, "", "outside the caller's folder");
}

#[test]
fn help_and_the_catalogues() {
    insta::assert_snapshot!("help", esorun("--help").stdout);
    insta::assert_snapshot!("langs", esorun("langs").stdout);
    assert!(esorun("completions zsh").stdout.contains("--cell-size"));
    assert!(esorun("man").stdout.contains(".SH \"ESORUN CONVERT\""));
}

#[test]
fn each_subcommand_describes_itself_as_the_list_does() {
    let help = esorun("--help").stdout;
    let list = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    for (name, description) in list.lines().filter_map(|line| line.trim().split_once(' ')) {
        let own = esorun(&format!("help {name}")).stdout;
        assert_eq!(own.lines().next(), Some(description.trim()), "{name}");
    }
}
