//! What the page offers: the languages with their options and specs, and the examples.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};
use serde_json::{Value as Json, json};

use super::ProgramSpec;
use crate::Lang;
use crate::language::Medium;
use crate::teach::examples::{self, Example};

pub(super) fn catalogue(opening: Option<&ProgramSpec>) -> Json {
    let languages = Lang::all().map(Lang::about).filter(|about| about.medium == Medium::Text).map(|about| {
        let options = about.options.iter().map(|option| {
            json!({ "name": option.name, "help": option.help, "default": option.default, "suggestions": option.suggestions })
        });
        json!({
            "name": about.name,
            "summary": about.summary,
            "options": options.collect::<Json>(),
            "takesArguments": about.takes_arguments,
            "derivation": about.derivation,
            "specHtml": as_html(about.spec),
        })
    });
    let examples = examples::all().into_iter().filter(Example::is_text).map(|example| {
        let program = ProgramSpec {
            lang: example.lang.about().name.to_owned(),
            source: String::from_utf8_lossy(example.bytes).into_owned(),
            input: String::from_utf8_lossy(example.input()).into_owned(),
            ..ProgramSpec::default()
        };
        json!({ "name": example.name(), "summary": example.summary(), "program": program })
    });
    json!({ "languages": languages.collect::<Json>(), "examples": examples.collect::<Json>(), "opening": opening })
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
