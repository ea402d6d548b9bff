//! The example programs, which are built into the binary.

use std::path::Path;

use include_dir::{Dir, include_dir};

use crate::Lang;
use crate::language::Medium;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/examples");

#[derive(Clone, Copy)]
pub(crate) struct Example {
    pub(crate) path: &'static Path,
    pub(crate) lang: Lang,
    pub(crate) bytes: &'static [u8],
}

impl Example {
    /// The folder and the stem: `mott/hello`.
    pub(crate) fn name(&self) -> String {
        self.path.with_extension("").display().to_string()
    }

    /// The input that its golden output was made with.
    pub(crate) fn input(&self) -> &'static [u8] {
        FOLDER.get_file(self.path.with_extension("in")).map_or(&[], |file| file.contents())
    }

    /// What it does, from the table in the folder's README.
    pub(crate) fn summary(&self) -> &'static str {
        let readme =
            FOLDER.get_file("README.md").and_then(|file| file.contents_utf8()).unwrap_or_default();
        let row = readme
            .lines()
            .find_map(|line| line.strip_prefix(&format!("| `{}` |", self.path.display())));
        row.unwrap_or_default().trim_matches([' ', '|'])
    }

    pub(crate) fn is_text(&self) -> bool {
        self.lang.about().medium == Medium::Text
    }
}

/// Every example, by language, each language's hello first.
pub(crate) fn all() -> Vec<Example> {
    let files = FOLDER.dirs().flat_map(Dir::files);
    let examples = files.filter_map(|file| {
        Some(Example {
            path: file.path(),
            lang: Lang::for_path(file.path())?,
            bytes: file.contents(),
        })
    });
    let mut examples: Vec<Example> = examples.collect();
    examples.sort_by_key(|example| {
        (
            Lang::all().position(|lang| lang == example.lang),
            !example.name().ends_with("/hello"),
            example.path,
        )
    });
    examples
}

/// The examples that `name` could mean: by folder and stem, with or without the extension, by file
/// name, or by stem alone.
pub(crate) fn matching(name: &str) -> Vec<Example> {
    let name = Path::new(name.trim_start_matches("examples/"));
    let is_meant = |example: &Example| {
        example.path.ends_with(name) || example.path.with_extension("").ends_with(name)
    };
    all().into_iter().filter(is_meant).collect()
}
