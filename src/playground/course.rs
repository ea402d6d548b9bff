//! The course, which is built in: `docs/lessons/LANG/STEP.cases.toml`, with a model answer beside each.

use include_dir::{Dir, File, include_dir};
use serde_json::{Value as Json, json};

use super::exercise;
use super::suite_spec::SuiteSpec;
use crate::Lang;

static LESSONS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/docs/lessons");

/// Each language that has a lesson, with its steps in order.
pub(super) fn course() -> Result<Json, String> {
    let lessons = Lang::all().filter_map(|lang| Some((lang, LESSONS.get_dir(lang.about().name)?)));
    lessons.map(|(lang, folder)| lesson(lang, folder)).collect()
}

fn lesson(lang: Lang, folder: &Dir<'_>) -> Result<Json, String> {
    let about = lang.about();
    let mut steps: Vec<(&str, &str)> = folder
        .files()
        .filter_map(|file| {
            let stem = file.path().file_name()?.to_str()?.strip_suffix(".cases.toml")?;
            Some((stem, file.contents_utf8()?))
        })
        .collect();
    steps.sort_unstable();
    let steps = steps.into_iter().map(|(stem, text)| {
        let id = format!("{}/{stem}", about.name);
        let answer = LESSONS.get_file(format!("{id}.{}", about.extensions[0]));
        let mut step = exercise::describe(&SuiteSpec::new(text))?;
        (step["id"], step["answer"]) = (id.into(), answer.and_then(File::contents_utf8).into());
        Ok(step)
    });
    Ok(json!({ "lang": about.name, "steps": steps.collect::<Result<Json, String>>()? }))
}
