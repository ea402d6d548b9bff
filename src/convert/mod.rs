//! Translation among bytes, brainfuck, MWOT and WIWH.
//!
//! Bytes, brainfuck and MWOT are three spellings of a stream of bits, so a `reader` of one feeds a
//! `sink` for another, in constant memory. WIWH is translated whole.

pub(crate) mod against;
pub(crate) mod decompile;
pub(crate) mod from_wiwh;
mod lexicon;
mod lines;
mod prose;
pub(crate) mod reader;
pub(crate) mod sink;
pub(crate) mod to_wiwh;
