//! The conformance kits: a suite for each language, built in from `spec/`.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::case::{Bytes, Case, ProgramText};
use super::run::Checked;
use crate::{Interrupt, Lang, Link, LoadError, Loader, Source};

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
    let lang = case.language().ok_or("the case has no language")?;
    let Link { source, options, input } = match &case.program {
        Some(ProgramText::Inline(text)) => Link::new(Source::new("<source>", text)),
        Some(ProgramText::File(path)) => match lang.open_link(&path.to_string_lossy()) {
            Some(link) => link.map_err(|error| error.to_string())?,
            None => Link::new(BuiltIn.load(path).map_err(|error| error.to_string())?),
        },
        None => return Err("the case has no program".to_owned()),
    };
    // What the case says overrides what a link does.
    let linked = options.values().iter().map(|(name, value)| format!("--{name}={value}"));
    let flags = linked.chain(case.flags.iter().cloned()).collect();
    let case =
        Case { flags, stdin: case.stdin.clone().or(input.map(Bytes::Inline)), ..case.clone() };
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
