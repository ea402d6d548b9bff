use std::process::Command;

use crate::support::{ESORUN, finish, project};

#[test]
#[ignore = "needs Chromium, Node and `npm ci`"]
fn the_playground_works_in_a_browser() {
    let mut node = Command::new("node");
    let ran = finish(
        node.args(["--test", "tests/browser/playground.test.js"])
            .env("ESORUN", ESORUN)
            .current_dir(project("")),
    );
    assert_eq!(ran.status, 0, "{}", ran.transcript());
}
