//! The conformance kits: a suite for each language, built in from `spec/`.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::case::{Case, ProgramText};
use super::run::Checked;
use crate::{Interrupt, Lang, LoadError, Loader, Source};

/// The kits, and the files that their cases name or call.
pub(crate) static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/spec");

/// Where the language's kit is in [`FILES`]. Languages that share a page share a kit.
pub(crate) fn path(lang: Lang) -> Option<PathBuf> {
    let kin = Lang::all().filter(|other| other.about().spec == lang.about().spec);
    let mut paths =
        [lang].into_iter().chain(kin).map(|lang| format!("{}.cases.toml", lang.about().name));
    paths.find(|path| FILES.contains(path)).map(PathBuf::from)
}

pub(crate) fn read(path: &Path) -> Option<Vec<u8>> {
    Some(FILES.get_file(path)?.contents().to_vec())
}

/// Runs a kit's case in this process.
pub(crate) fn check(case: &Case) -> Result<Checked, String> {
    let source = match case.program.as_ref().ok_or("the case has no program")? {
        ProgramText::Inline(text) => Source::new("<source>", text),
        ProgramText::File(path) => BuiltIn.load(path).map_err(|error| error.to_string())?,
    };
    let lang = case.language().ok_or("the case has no language")?;
    case.check(lang, source, &BuiltIn, &read, Interrupt::default())
}

struct BuiltIn;

impl Loader for BuiltIn {
    fn resolve(&self, caller: &Source, name: &str) -> Result<PathBuf, LoadError> {
        Ok(caller.path().and_then(Path::parent).unwrap_or(Path::new("")).join(name))
    }

    fn load(&self, path: &Path) -> Result<Source, LoadError> {
        let name = path.display().to_string();
        let missing = || LoadError::new(format!("cannot call `{name}`: there is no such file"));
        Ok(Source::from_bytes(&name, read(path).ok_or_else(missing)?).with_path(path))
    }
}
