//! What the page offers: the languages with their options and specs, the examples and the course.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};
use serde_json::{Value as Json, json};

use super::program_spec::ProgramSpec;
use super::{course, prose};
use crate::language::Medium;
use crate::teach::examples::{self, Example};
use crate::{About, Lang};

/// The heading of the part of a spec that fits beside the editor.
const REFERENCE_HEADING: &str = "## At a glance";

pub(super) fn catalogue(opening: Option<&ProgramSpec>) -> Result<Json, String> {
    let languages = Lang::all().map(Lang::about).filter(|about| about.medium == Medium::Text);
    let examples = examples::all().into_iter().filter(Example::is_text).map(|example| {
        let source = String::from_utf8_lossy(example.bytes);
        let program = ProgramSpec::new(
            example.lang.about().name,
            &source,
            &crate::Options::default(),
            example.input(),
        );
        json!({ "name": example.name(), "summary": example.summary(), "program": program })
    });
    Ok(json!({
        "languages": languages.map(language).collect::<Json>(),
        "examples": examples.collect::<Json>(),
        "course": course::course()?,
        "opening": opening,
    }))
}

fn language(about: About) -> Json {
    let options = about.options.iter().map(|option| {
        json!({
            "name": option.name,
            "help": option.help,
            "default": option.default,
            "suggestions": option.suggestions,
        })
    });
    let (_, from_reference) = about.spec.split_once(REFERENCE_HEADING).unwrap_or_default();
    json!({
        "name": about.name,
        "summary": about.summary,
        "extensions": about.extensions,
        "options": options.collect::<Json>(),
        "takesArguments": about.takes_arguments,
        "derivation": about.derivation,
        "target": about.target,
        "reference": prose::tree(from_reference.split("\n## ").next().unwrap_or_default()),
        "spec": prose::tree(about.spec),
        "specHtml": as_html(about.spec),
    })
}

/// Links become their text, since the files that they lead to are not served.
fn as_html(markdown: &str) -> String {
    let events = Parser::new_ext(markdown, Options::ENABLE_TABLES);
    let mut page = String::new();
    html::push_html(
        &mut page,
        events.filter(|event| {
            !matches!(event, Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link))
        }),
    );
    page
}
