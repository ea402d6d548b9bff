//! The tokens of MAWP. Whatever is none of these is a comment.

use logos::Logos;

/// A token of the dialects up to 1.1.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Classic {
    #[regex("[0-9]", |lexer| lexer.slice().as_bytes()[0] - b'0')]
    Digit(u8),
    #[regex(r"[MAWP%!:;.?|\[\]~()<>_{}@/\\]", |lexer| lexer.slice().as_bytes()[0])]
    Operator(u8),
}

/// A token of 2.0.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Modern {
    #[regex(" ?[0-9]+")]
    Number,
    #[token(" ")]
    BareSpace,
    #[regex(r#""[^"]*""#)]
    Text,
    #[regex(r#""[^"]*"#)]
    UnclosedText,
    #[regex("=[MAWP]", |lexer| lexer.slice().as_bytes()[1])]
    Assignment(u8),
    /// These assign nothing: the author's interpreter needs a single `=` and then the letter.
    #[regex("=+")]
    Equals,
    #[regex(r"[MAWP%!:;.?|\[\]~()<>_{}@/\\+*$`-]", |lexer| lexer.slice().as_bytes()[0])]
    Operator(u8),
}
