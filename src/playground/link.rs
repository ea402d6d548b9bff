//! Links to the page: its address, `#`, a version, a full stop, and base64url of UTF-8 JSON.
//!
//! People keep these, so a change of form needs a new version. `page/link.js` reads them all.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value as Json, json};

use super::api::MAX_REQUEST_BYTES;
use super::program_spec::ProgramSpec;
use super::suite_spec::SuiteSpec;
use crate::Lang;
use crate::diagnostic::wording::{byte_size, counted};

/// The part from `#` on of a link that opens a program at a step.
pub(crate) fn to_program(program: &ProgramSpec, step: u64) -> Result<String, String> {
    let mut members = json!(program);
    members["step"] = step.into();
    fragment(1, &members)
}

/// The part from `#` on of a link that opens an exercise, perhaps in a chosen language.
pub(crate) fn to_exercise(suite: &SuiteSpec, lang: Option<Lang>) -> Result<String, String> {
    let mut members = json!({ "suite": suite.text });
    if !suite.files.is_empty() {
        members["files"] = json!(suite.files);
    }
    if let Some(lang) = lang {
        members["lang"] = lang.about().name.into();
    }
    fragment(2, &members)
}

fn fragment(version: u32, members: &Json) -> Result<String, String> {
    let text = members.to_string();
    if text.len() > MAX_REQUEST_BYTES {
        let (size, limit) = (counted(text.len(), "byte"), byte_size(MAX_REQUEST_BYTES as u64));
        return Err(format!("the link would hold {size}, and the playground takes only {limit}"));
    }
    Ok(format!("#v{version}.{}", URL_SAFE_NO_PAD.encode(text)))
}
