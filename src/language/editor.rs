//! What a language tells an editor: colours, and what could be written at the caret.

use crate::{Source, Span};

/// What kind of thing a piece of source does, in terms that suit any language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Computes, or changes a cell.
    Arithmetic,
    /// Moves a head, or rearranges a stack.
    Move,
    /// Reads or writes.
    Io,
    /// Tests, jumps, calls or halts, or is a place to jump to.
    Control,
    /// Is a value, or gives a value a name.
    Data,
    /// Is ignored.
    Comment,
    /// None of these.
    Plain,
}

impl Role {
    /// Its name in lower case, as for a style sheet.
    pub fn name(self) -> &'static str {
        match self {
            Self::Arithmetic => "arithmetic",
            Self::Move => "move",
            Self::Io => "io",
            Self::Control => "control",
            Self::Data => "data",
            Self::Comment => "comment",
            Self::Plain => "plain",
        }
    }
}

/// A stretch of source to colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// The text.
    pub span: Span,
    /// What it does.
    pub role: Role,
    /// A small mark to show with it, such as the bit of a MWOT word.
    pub tag: Option<&'static str>,
    /// Where several words make one instruction, that instruction's number, from 0.
    pub group: Option<usize>,
}

impl Highlight {
    /// Text with no tag and no group.
    pub fn new(span: Span, role: Role) -> Self {
        Self { span, role, tag: None, group: None }
    }

    /// Sets the tag.
    #[must_use]
    pub fn tagged(self, tag: &'static str) -> Self {
        Self { tag: Some(tag), ..self }
    }

    /// Sets the group.
    #[must_use]
    pub fn in_group(self, group: usize) -> Self {
        Self { group: Some(group), ..self }
    }
}

/// What could be written at a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NextWord {
    /// The word that the caret touches, or an empty span at the caret.
    pub span: Span,
    /// The part that a word here plays: "word 2 of 3 in instruction 5".
    pub heading: String,
    /// The forms that it could take.
    pub choices: Vec<Choice>,
}

impl NextWord {
    /// The most choices that are kept.
    const MAX_CHOICES: usize = 40;

    /// Help for the word at `span`. Only the first few dozen choices are taken.
    pub fn new(
        span: Span,
        heading: impl Into<String>,
        choices: impl IntoIterator<Item = Choice>,
    ) -> Self {
        let choices = choices.into_iter().take(Self::MAX_CHOICES).collect();
        Self { span, heading: heading.into(), choices }
    }
}

/// One thing that could be written, and what it would do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// What to write: a description such as "3–6 letters", or the very text in backticks.
    pub form: String,
    /// What it would do here.
    pub meaning: String,
    /// The colour that it would have.
    pub role: Role,
    /// Whether the word at the caret has this form now.
    pub current: bool,
}

impl Choice {
    /// A choice that is not the current one.
    pub fn new(form: impl Into<String>, meaning: impl Into<String>, role: Role) -> Self {
        Self { form: form.into(), meaning: meaning.into(), role, current: false }
    }

    /// Says whether the word at the caret has this form now.
    #[must_use]
    pub fn current_if(self, current: bool) -> Self {
        Self { current, ..self }
    }
}

/// How many of `words` come before the caret's word, and that word: the first that the caret
/// touches, or else an empty span at the caret.
pub(crate) fn word_at(caret: usize, words: impl IntoIterator<Item = Span>) -> (usize, Span) {
    let mut words = words.into_iter().peekable();
    let before = std::iter::from_fn(|| words.next_if(|word| word.end() < caret)).count();
    (before, words.next().filter(|word| word.start() <= caret).unwrap_or(Span::new(caret, caret)))
}

/// The highlights of `code`, with whatever is not blank between them as comments.
pub(crate) fn with_comments(
    source: &Source,
    code: impl IntoIterator<Item = Highlight>,
) -> impl Iterator<Item = Highlight> {
    let (text, mut gap_start) = (source.text(), 0);
    code.into_iter().map(Some).chain([None]).flat_map(move |next| {
        let gap_end = next.map_or(text.len(), |next| next.span.start());
        let comment = text[gap_start..gap_end].trim_start();
        let span = Span::new(0, comment.trim_end().len()).shifted(gap_end - comment.len());
        gap_start = next.map_or(gap_end, |next| next.span.end());
        (!comment.is_empty()).then(|| Highlight::new(span, Role::Comment)).into_iter().chain(next)
    })
}
