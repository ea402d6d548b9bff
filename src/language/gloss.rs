//! Explanations.

use crate::Span;

/// What one piece of source means, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gloss {
    /// The piece: the same span that the machine reports when it is about to run it.
    pub span: Span,
    /// The steps from the text to its meaning, under [`About::derivation`](crate::About::derivation).
    pub derivation: Vec<String>,
    /// What it does, in a few words.
    pub meaning: String,
    /// The pieces that it can jump to. A jump backwards marks a loop.
    pub jumps: Vec<Span>,
}

impl Gloss {
    /// A piece that does not jump and needs no derivation.
    pub fn new(span: Span, meaning: impl Into<String>) -> Self {
        Self { span, derivation: Vec::new(), meaning: meaning.into(), jumps: Vec::new() }
    }

    /// Sets the derivation.
    #[must_use]
    pub fn derived(self, derivation: impl IntoIterator<Item = String>) -> Self {
        Self { derivation: derivation.into_iter().collect(), ..self }
    }

    /// Sets where it can jump to.
    #[must_use]
    pub fn jumping_to(self, jumps: impl IntoIterator<Item = Span>) -> Self {
        Self { jumps: jumps.into_iter().collect(), ..self }
    }
}
