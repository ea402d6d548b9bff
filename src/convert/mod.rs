//! Translation among bytes, brainfuck, MWOT and WIWH.
//!
//! Bytes, brainfuck and MWOT are three spellings of a stream of bits, so a `reader` of one feeds a
//! `sink` for another, in constant memory. WIWH is translated whole.

mod conversion;
mod decompile;
mod from_wiwh;
mod lexicon;
mod lines;
mod prose;
mod reader;
mod sink;
mod to_wiwh;

pub(crate) use conversion::{Error, Input, Outcome, Stream, Target, convert};
pub(crate) use decompile::{Decompiler, MAX_COLUMNS, Settings, Vocabulary};
pub(crate) use reader::Reading;
