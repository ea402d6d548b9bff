use std::process::Command;

use crate::support::{ESORUN, finish, project};

/// `docs/playground.md` says how to run the same tests on the built site.
#[test]
#[ignore = "needs Chromium, Node and `npm ci`"]
fn the_playground_works_in_a_browser() {
    let mut npm = Command::new("npm");
    let ran = finish(
        npm.arg("test").env("ESORUN", ESORUN).env("PLAYGROUND", "serve").current_dir(project("")),
    );
    assert_eq!(ran.status, 0, "{}", ran.transcript());
}
