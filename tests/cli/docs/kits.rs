//! The conformance kits: each `spec/NAME.md` has its cases in `spec/NAME.cases.toml`.

use super::{cases, file_names, read, read_suite, text};

/// The sections whose rules no case can hold, since a case runs a text. `convert.rs` and `video.rs`
/// test them.
const NOT_RUN_AS_TEXT: [&str; 2] = ["Binary MWOT", "The video form"];

fn kit_names() -> Vec<String> {
    let pages = file_names("spec").into_iter().filter(|name| name != "README.md");
    let names: Vec<_> =
        pages.filter_map(|name| Some(name.strip_suffix(".md")?.to_owned())).collect();
    assert!(names.len() >= 6, "only {names:?} were found");
    names
}

/// The headings of a page, less those that only repeat or compare its rules.
fn sections_with_rules(page: &str) -> Vec<&str> {
    let headings = page.lines().filter_map(|line| line.strip_prefix("## "));
    headings
        .filter(|&heading| heading != "At a glance" && !heading.starts_with("Differences"))
        .collect()
}

#[test]
fn a_kit_has_the_sections_of_its_page_in_order() {
    for name in kit_names() {
        let page = read(&format!("spec/{name}.md"));
        let mut on_page = sections_with_rules(&page);
        on_page.retain(|heading| !NOT_RUN_AS_TEXT.contains(heading));

        let kit = read_suite(&format!("spec/{name}.cases.toml"));
        let mut in_kit: Vec<_> = cases(&kit).map(|case| text(case, "section")).collect();
        in_kit.dedup();
        assert_eq!(in_kit, on_page, "in {name}");
    }
}

#[test]
fn a_page_has_a_summary_and_shows_the_first_program_of_its_kit() {
    for name in kit_names() {
        let page = read(&format!("spec/{name}.md"));
        assert!(page.contains("\n## At a glance\n"), "{name}.md has no summary for the playground");

        let kit = read_suite(&format!("spec/{name}.cases.toml"));
        let program = text(cases(&kit).next().unwrap(), "source");
        assert!(page.contains(&format!("\n{program}\n```")), "{name}.md does not show {program}");
    }
}
