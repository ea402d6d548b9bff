//! Runs the conformance kits in WebAssembly, so that `tests/wasm/kits.js` can hold a build to them.

use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};

use crate::suite::{Bytes, Case, ProgramText, Suite, kit};
use crate::{Interrupt, Lang, Link, LoadError, Loader, Source};

/// The verdict on each case of a language's kit, on each engine that WebAssembly has.
pub(super) fn verdicts(lang: &str) -> Option<Json> {
    let suite = Suite::parse(lang, kit::read(&kit::path(Lang::named(lang)?)?)?);
    let cases = suite.cases.iter().filter(|case| case.skip.is_none());
    let verdicts = cases.flat_map(|case| {
        ["step", "vm"].map(|engine| {
            let failure = mismatch(case.clone(), engine).unwrap_or_else(Some);
            json!({ "name": case.name, "engine": engine, "failure": failure })
        })
    });
    Some(verdicts.collect())
}

fn mismatch(mut case: Case, engine: &str) -> Result<Option<String>, String> {
    let lang = case.language().ok_or("the case has no language")?;
    let link = match case.program.as_ref().ok_or("the case has no program")? {
        ProgramText::Inline(text) => Link::new(Source::new("<source>", text)),
        ProgramText::File(path) => match lang.open_link(&path.to_string_lossy()) {
            Some(link) => link.map_err(|error| error.to_string())?,
            None => Link::new(KitFiles.load(path).map_err(|error| error.to_string())?),
        },
    };
    // A later flag overrides an earlier one, as a case overrides its link.
    let implied = link.options.values().iter().map(|(name, value)| format!("--{name}={value}"));
    case.flags = implied.chain(case.flags).chain([format!("--engine={engine}")]).collect();
    case.stdin = case.stdin.or(link.input.map(Bytes::Inline));
    Ok(case.check(lang, link.source, &KitFiles, &kit::read, Interrupt::default())?.mismatch)
}

struct KitFiles;

impl Loader for KitFiles {
    fn resolve(&self, caller: &Source, name: &str) -> Result<PathBuf, LoadError> {
        Ok(caller.path().and_then(Path::parent).unwrap_or(Path::new("")).join(name))
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        let name = path.display().to_string();
        let missing = || LoadError::new(format!("cannot call `{name}`: there is no such file"));
        Ok(Source::from_bytes(&name, kit::read(path).ok_or_else(missing)?).with_path(path))
    }
}
