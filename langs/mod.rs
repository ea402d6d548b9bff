//! The built-in languages. A new one is a folder here and a line in the registry.
//!
//! Each folder has `mod.rs` with the [`Language`](crate::Language) itself, and then as it needs
//! them: `lexer`, `parse`, `lower`, `ir`, `machine`, `explain`, and the faster `vm` and `jit`.

pub(crate) mod brainfuck;
mod mawp;
mod mott;
pub(crate) mod mwot;
pub(crate) mod wiwh;
mod wordwang;

use std::path::Path;

use crate::Lang;

static REGISTRY: &[Lang] = &[
    Lang::new(&mwot::Mwot),
    Lang::new(&mawp::Mawp),
    Lang::new(&wiwh::TEXT),
    Lang::new(&wiwh::VIDEO),
    Lang::new(&wordwang::Wordwang),
    Lang::new(&mott::Mott),
    Lang::new(&brainfuck::Brainfuck),
];

impl Lang {
    /// The built-in languages.
    pub fn all() -> impl Iterator<Item = Self> {
        REGISTRY.iter().copied()
    }

    /// The built-in language with this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|lang| lang.about().name.eq_ignore_ascii_case(name))
    }

    /// The built-in language that a file's extension, in any case, belongs to.
    pub fn for_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::all().find(|lang| {
            lang.about().extensions.iter().any(|own| extension.eq_ignore_ascii_case(own))
        })
    }
}
