//! `tests/links` holds links as they were first made. The browser tests open the same ones.

use std::fs;

use crate::support::{Sandbox, project};

const CUBES: &str = r#"[exercise]
title = "Cubes"
task = "Read a number, and print its **cube**: 2 → 8."
starter = "@:"

[[case]]
name = "two"
stdin = "2"
stdout = "8"
"#;

const WITH_FILES: &str = r#"[exercise]
title = "Cubes"

[[case]]
name = "three"
stdin-file = "data/3.in"
stdout-file = "data/3.out"
"#;

#[test]
fn links_keep_their_stored_form() {
    let folder = Sandbox::new();
    folder.write("cube.cases.toml", CUBES).write("windows.cases.toml", CUBES.replace('\n', "\r\n"));
    folder.write("set/files.cases.toml", WITH_FILES);
    folder.write("set/data/3.in", "3").write("set/data/3.out", "27");
    for (arguments, sample) in [
        ("--lang mawp --dialect 1.1 -e @!W: --input 12 --step 2", "v1-program"),
        ("cube.cases.toml --lang mawp", "v2-exercise"),
        ("windows.cases.toml --lang MAWP", "v2-exercise"),
        ("set/files.cases.toml", "v2-exercise-files"),
    ] {
        let stored = fs::read_to_string(project(&format!("tests/links/{sample}.txt"))).unwrap();
        folder
            .esorun(&format!("link {arguments} --base 'https://example.org/a b/#v1.old'"))
            .prints(&format!("https://example.org/a%20b/{}\n", stored.trim_end()));
    }
}

#[test]
fn a_link_that_would_not_open_is_refused() {
    let folder = Sandbox::new();
    folder.write("huge.b", "+".repeat(1 << 20)).write("files.cases.toml", WITH_FILES);
    folder.write("typo.cases.toml", CUBES.replace("stdout", "stdot"));
    folder.write("flag.cases.toml", format!("{CUBES}flags = ['--encoding', 'latin1']"));
    for (arguments, status, reason) in [
        ("huge.b", 4, "the playground takes only 1 MiB"),
        ("huge.b --base example.org", 2, "begins with https://"),
        ("files.cases.toml", 2, "3.in"),
        ("typo.cases.toml", 2, "did you mean `stdout`?"),
        ("flag.cases.toml", 2, "case `two`: cannot use `--encoding latin1`"),
        ("flag.cases.toml --eof 0", 2, "takes no input, step, options or arguments"),
    ] {
        folder.esorun(&format!("link {arguments}")).ends(status, "", reason);
    }
}

#[test]
fn leaving_out_a_called_file_is_warned_of() {
    let ran = Sandbox::new().esorun("link examples/wiwh-ih/encore.wiwh");
    assert!(ran.status == 0 && ran.stdout.starts_with("http://127.0.0.1:8642/#v1."));
    assert!(ran.stderr.contains("leaves out the files that the program calls"), "{}", ran.stderr);
}
