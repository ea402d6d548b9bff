//! The conformance kits: a suite for each language, built in from `spec/`.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use crate::Lang;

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
