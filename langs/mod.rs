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

use crate::Lang;

pub(crate) static REGISTRY: &[Lang] = &[
    Lang::new(&mwot::Mwot),
    Lang::new(&mawp::Mawp),
    Lang::new(&wiwh::TEXT),
    Lang::new(&wiwh::VIDEO),
    Lang::new(&wordwang::Wordwang),
    Lang::new(&mott::Mott),
    Lang::new(&brainfuck::Brainfuck),
];
