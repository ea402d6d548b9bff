//! Writing towards a target, in a language whose words spell something else.

use crate::Diagnostic;

/// What a draft is meant to spell.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Target<'a> {
    /// A program in the language that [`About::target`](crate::About::target) names.
    Text(&'a str),
    /// These very bytes.
    Bytes(&'a [u8]),
}

/// How much of a [`Target`] a draft spells.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many words are right, up to the first that is wrong or missing.
    pub right: usize,
    /// How many words the target takes.
    pub total: usize,
    /// One line on what is right and what remains.
    pub summary: String,
    /// The first wrong word, if there is one.
    pub mistake: Option<Diagnostic>,
    /// The next few pieces of the target, from the first wrong or missing word on.
    pub coming: Vec<Needed>,
}

/// A piece of a [`Target`] that is still to be spelt.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Needed {
    /// The instruction or byte.
    pub piece: String,
    /// The form of each word that it still needs.
    pub words: Vec<&'static str>,
}
