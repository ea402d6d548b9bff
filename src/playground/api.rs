//! The questions that the page asks, as JSON in and JSON out. `page/api.js` has their shapes.
//!
//! Each question names its whole program, so a back end needs no sessions, and can be restarted.

use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use super::called_files::CalledFiles;
use super::program_spec::ProgramSpec;
use super::running::{self, Watch};
use super::stepping::KeptRuns;
use super::{catalogue, editing, exercise};

pub(super) const MAX_REQUEST_BYTES: usize = 1 << 20;
pub(super) const TOO_LARGE: &str =
    "the program and its input are over the playground's limit of 1 MiB";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Route {
    Catalogue,
    Check,
    Assist,
    Seek,
    History,
    Run,
    Exercise,
    Judge,
}

impl Route {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "catalogue" => Self::Catalogue,
            "check" => Self::Check,
            "assist" => Self::Assist,
            "seek" => Self::Seek,
            "history" => Self::History,
            "run" => Self::Run,
            "exercise" => Self::Exercise,
            "judge" => Self::Judge,
            _ => return None,
        })
    }
}

#[derive(Default)]
pub(crate) struct Playground {
    /// The program that the page starts with.
    opening: Option<ProgramSpec>,
    files: CalledFiles,
    runs: KeptRuns,
}

impl Playground {
    pub(crate) fn opening_with(program: ProgramSpec, files: CalledFiles) -> Self {
        Self { opening: Some(program), files, ..Self::default() }
    }

    /// The answer to a query, or why it is refused.
    pub(super) fn answer(
        &self,
        route: Route,
        query: &[u8],
        watch: Watch<'_>,
    ) -> Result<Json, String> {
        let files = &self.files;
        match route {
            Route::Catalogue => catalogue::catalogue(self.opening.as_ref()),
            Route::Check => editing::check(&parse(query)?, files),
            Route::Assist => editing::assist(&parse(query)?, files),
            Route::Seek => self.runs.seek(&parse(query)?, files),
            Route::History => self.runs.history(&parse(query)?, files),
            Route::Run => running::run(&parse(query)?, files, watch),
            Route::Exercise => exercise::describe(&parse(query)?),
            Route::Judge => exercise::judge(&parse(query)?, watch.interrupt),
        }
    }
}

/// What is sent in place of an answer that is refused.
pub(super) fn error_json(message: String) -> Json {
    json!({ "error": message })
}

fn parse<Query: DeserializeOwned>(query: &[u8]) -> Result<Query, String> {
    if query.len() > MAX_REQUEST_BYTES {
        return Err(TOO_LARGE.to_owned());
    }
    serde_json::from_slice(query).map_err(|error| format!("bad request: {error}"))
}
