//! The tokens of WIWH-IH.

use logos::{Lexer, Logos};

use crate::Span;
use crate::source::Rgb;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
pub(super) enum Token {
    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token(",")]
    Comma,
    #[token("{:")]
    GroupStart,
    #[token(":}")]
    GroupEnd,
    #[token("->")]
    Arrow,
    #[token("::")]
    End,
    /// A coordinate. One too large to hold is far outside the corner anyway.
    #[regex("[0-9]+", |lexer| lexer.slice().parse().unwrap_or(u32::MAX))]
    Number(u32),
    #[regex(r"%\\?\[[0-9a-fA-F]{6}\]", colour)]
    Colour(Rgb),
    /// A `/`, and the span of the trimmed text after it.
    #[token("/", caption)]
    Caption(Span),
    Unknown,
}

/// The tokens from `start` on, and their spans.
pub(super) fn tokenize(text: &str, start: usize) -> (Vec<Token>, Vec<Span>) {
    let mut lexer = Token::lexer(text);
    lexer.bump(start);
    lexer.spanned().map(|(token, span)| (token.unwrap_or(Token::Unknown), Span::from(span))).unzip()
}

fn colour(lexer: &Lexer<'_, Token>) -> Option<Rgb> {
    Rgb::from_str_radix(lexer.slice().trim_matches(['%', '\\', '[', ']']), 16).ok()
}

/// Takes the text after a `/`. If it has a line to itself, and a line that starts with `::`
/// follows, it is that whole line. Otherwise it runs to the `::` on its line.
fn caption(lexer: &mut Lexer<'_, Token>) -> Span {
    let after_slash = lexer.remainder();
    let rest = after_slash.trim_start();
    let lead = after_slash.len() - rest.len();
    let mut length = length_before_end(rest);
    if after_slash[..lead].contains(['\n', '\r']) && length > 0 {
        let line = rest.find(['\n', '\r']).unwrap_or(rest.len());
        if rest[line..].trim_start().starts_with("::") {
            length = line;
        }
    }
    let text = rest[..length].trim_end();
    let start = lexer.span().end + lead;
    if !text.is_empty() {
        lexer.bump(lead + text.len());
    }
    Span::new(start, start + text.len())
}

/// The length of `text` before its line ends, or before a `::` that a label cannot be holding.
fn length_before_end(text: &str) -> usize {
    let ends_here = |index: usize| match text[index..].strip_prefix("::") {
        Some(after) => {
            after.chars().next().is_none_or(|next| next.is_whitespace() || "/({".contains(next))
        }
        None => !text[index..].starts_with(':'),
    };
    memchr::memchr3_iter(b':', b'\n', b'\r', text.as_bytes())
        .find(|&index| ends_here(index))
        .unwrap_or(text.len())
}
