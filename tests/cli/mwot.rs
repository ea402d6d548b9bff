use crate::support::{MWOT, Ran, Sandbox};

fn mwot(line: &str, stdin: &str) -> Ran {
    Sandbox::new().piping(MWOT, line, stdin.as_bytes())
}

#[test]
fn translates() {
    mwot("-cb", "say it loud and round again").prints(".]\n");
    mwot("--compile --binary --source 'to a to to to to to a'", "").prints("A");
    mwot("-cy", "to a").ends(0, "@", "6 words short");
    mwot("-dbS -D Basic --width 7", "#!skip.\n-").prints("#!/usr/bin/env -S mwot -ib\nmm n n\n");
    mwot("-db -Dbasic --no-shebang-in --width NONE", "#!.").prints("n mm mm\n");
    mwot("-dy -D guide --cols 5 --vocab 'no yes'", "A")
        .prints("01000  no yes no no no\n001--  no no yes\n");
}

#[test]
fn runs() {
    mwot("-xb -e ,+.", "a").prints("b");
    mwot("-xb", ",.").prints("\0");
    mwot("-xb --eof=6_6 --cellsize none --totalcells 1_0 --wraparound N", ",.").prints("B");
    mwot("-xb --no-shebang-in --input z", "#!,.").prints("z");
    mwot("-ib examples/mwot/hello.mwot", "").prints("Hello!\n");
}

#[test]
fn has_the_originals_statuses() {
    for (line, status) in [
        ("", 1),
        ("-xb -e [", 1),
        ("-xb --wraparound no -e '<'", 1),
        ("-cb absent", 1),
        ("-xy", 2),
        ("-b", 2),
        ("-cb --cellsize 0", 2),
        ("-db --vocab 'a to'", 2),
    ] {
        assert_eq!(mwot(line, "").status, status, "{line}");
    }
}

#[test]
#[cfg(unix)]
fn a_script_runs_by_itself() {
    Sandbox::new()
        .shell("mwot -dbSX examples/brainfuck/hello.b -o script && ./script")
        .prints("Hello!\n");
}
